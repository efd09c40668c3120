/**
 * Empty balls, which let a tight cluster of queries share the work of ruling out a node.
 *
 * A node that is opened often is scanned once, to find the largest ball around the current query that none of its disks
 * enter. A later query whose disk lies inside that ball misses the node, and one distance shows it. This works even for
 * a node whose sites surround the queries, where any bounding box fails.
 */
import type { QueryDisk } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/filter.js';
import type { LiveSites } from '../tree/live-sites.js';
import type { SiteTree } from '../tree/site-tree.js';

const LEAST_SITES = 64;
/** So many sites are scanned in the time of a step. */
const SITES_PER_STEP = 8;

export class EmptyBalls {
  /** | x y z radius | for each node. The radius is 0 where there is no ball. */
  private readonly balls: Float64Array;
  /** How often each node was opened since its ball was last of use. It is scanned when that is a power of two. */
  private readonly openings: Int32Array;
  /**
   * The steps taken beyond the budget, less those spent on scans. No scan starts while it is negative, so scans at most
   * double the work.
   */
  private credit = 0;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
  ) {
    this.balls = new Float64Array(4 * tree.nodeCount);
    this.openings = new Int32Array(tree.nodeCount);
  }

  /** Returns true if the query surely reaches no live site of the node, and notes that the ball was of use. */
  consult(node: number, query: QueryDisk): boolean {
    const { balls } = this;
    const clearance = balls[4 * node + 3] - query.own * (1 + ROUNDING) - 2 * query.error;
    if (clearance <= 0) return false;
    const dx = query.x - balls[4 * node];
    const dy = query.y - balls[4 * node + 1];
    const dz = query.z - balls[4 * node + 2];
    const chord = this.tree.disks.chord(clearance);
    if (dx * dx + dy * dy + dz * dz >= chord * chord) return false;
    this.openings[node] = 0;
    return true;
  }

  /** Notes that a query past its budget had to open a node, and gives the node a ball around it when that is due. */
  charge(node: number, query: QueryDisk): void {
    const { tree, openings } = this;
    this.credit++;
    if (tree.end[node] - tree.start[node] < LEAST_SITES || this.credit < 0) return;
    const count = ++openings[node];
    if (count >= 4 && (count & (count - 1)) === 0) this.scan(node, query);
  }

  private scan(node: number, query: QueryDisk): void {
    const { tree, live, withRadii } = this;
    const { x, y, z, r, curved, spatial, metric } = tree.disks;
    let radius = curved ? Math.PI : Infinity;
    let slot = tree.start[node];
    for (; slot < tree.end[node] && radius > query.own; slot++) {
      if (live && !live.has(slot)) continue;
      const chord = Math.sqrt(
        (x[slot] - query.x) ** 2 + (y[slot] - query.y) ** 2 + (spatial ? (z[slot] - query.z) ** 2 : 0),
      );
      const least = Math.max(0, chord * (1 - 2 * ROUNDING) - 2 * query.error);
      radius = Math.min(radius, metric.reachOf(least) - (withRadii ? r[slot] : 0));
    }
    const steps = (slot - tree.start[node]) / SITES_PER_STEP;
    this.credit -= steps;
    tree.disks.monitor.countSteps(steps);
    if (radius <= query.own) return;
    this.balls.set([query.x, query.y, query.z, radius], 4 * node);
    tree.disks.monitor.record('pruning: empty ball');
  }
}
