/**
 * The Yao-graph choice of a site's links: the nearest neighbour in each cone. It is fast, but has no proven time bound;
 * cell-search.ts is its fallback.
 */
import { IntList } from '../base/arrays.js';
import type { Budget } from '../base/monitor.js';
import { MISSES } from '../spatial/pruning/query.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { MAX_R, type SiteTree } from '../spatial/tree/site-tree.js';
import { type Cones, flatAxes, setTangentAxes, TOO_CLOSE } from './cones.js';

/**
 * Finds, in each cone around a site q, the nearest site r that links to q and, in a disk graph, is no smaller than q.
 * Any other such site p in the cone then links to r, so the link p -> q can be replaced by a route through r (Spanner,
 * Lemma 3.1).
 *
 * On the sphere the cones lie in the tangent plane at q. The lemma holds there too, because two sides and the angle
 * between them give a shorter third side on a sphere than in the plane.
 */
export class ConeSearch {
  /** The slots chosen by the last search. */
  readonly chosen = new IntList();
  /** The cones in which a neighbour has been found. */
  private readonly filled = new IntList();
  private readonly nearest: Int32Array;
  /** The squared chord to each cone's nearest site so far. */
  private readonly best: Float64Array;
  private readonly axes = flatAxes();
  private readonly query: RangeQuery;

  constructor(
    private readonly tree: SiteTree,
    private readonly cones: Cones,
  ) {
    this.nearest = new Int32Array(cones.count);
    this.best = new Float64Array(cones.count).fill(Infinity);
    this.query = new RangeQuery(tree, 'in');
  }

  /** Fills `chosen` for the slot q. Returns false if the budget ran out first, and `chosen` is then incomplete. */
  search(q: number, budget: Budget): boolean {
    const { query, tree, filled, best, chosen } = this;
    const { disks, bounds, right } = tree;
    const leastRadius = disks.rule.directed ? 0 : disks.r[q];
    chosen.length = filled.length = 0;
    let node = query.aim(q);
    if (disks.curved) setTangentAxes(this.axes, query);
    const before = query.budget.spent;
    const deadline = before + budget.left;
    for (let leaves = 0; node >= 0 && query.budget.spent < deadline; node = query.next()) {
      if (bounds[8 * node + MAX_R] < leastRadius || query.examine(node) === MISSES || !this.couldImprove(node))
        continue;
      if (right[node] !== 0) {
        query.openNearFirst(node);
        continue;
      }
      this.scan(node, q, leastRadius);
      // Once every cone has a neighbour, nothing beyond the farthest of them matters. Finding that one takes a pass
      // over all cones, so with many cones it is done only every few leaves.
      if (filled.length === best.length && ++leaves >= best.length / 32) {
        let worst = 0;
        for (let cone = 0; cone < best.length; cone++) worst = Math.max(worst, best[cone]);
        query.limitSquared(worst);
        leaves = 0;
      }
    }
    for (let i = 0; i < filled.length; i++) {
      chosen.push(this.nearest[filled.values[i]]);
      best[filled.values[i]] = Infinity;
    }
    query.refund(4 * chosen.length);
    budget.spend(query.budget.spent - before);
    return node < 0;
  }

  private scan(leaf: number, q: number, leastRadius: number): void {
    const { query, best, cones, axes } = this;
    const { x, y, z, r, curved } = this.tree.disks;
    const { x: qx, y: qy, z: qz, outerCutoff } = query;
    const tooCloseSquared = (TOO_CLOSE * query.error) ** 2;
    for (let t = this.tree.start[leaf], end = this.tree.end[leaf]; t < end; t++) {
      const dx = x[t] - qx;
      const dy = y[t] - qy;
      const dz = curved ? z[t] - qz : 0;
      const apart = dx * dx + dy * dy + dz * dz;
      if (apart > outerCutoff) continue;
      const cone = curved
        ? cones.of(dx * axes[0] + dy * axes[1] + dz * axes[2], dx * axes[3] + dy * axes[4] + dz * axes[5])
        : cones.of(dx, dy);
      if (apart >= best[cone] || r[t] < leastRadius || t === q || !query.reaches(t, apart)) continue;
      if (apart <= tooCloseSquared) this.chosen.push(t);
      else {
        if (best[cone] === Infinity) this.filled.push(cone);
        best[cone] = apart;
        this.nearest[cone] = t;
      }
    }
  }

  /** Whether the node's box comes nearer than the best so far in any cone that it meets. */
  private couldImprove(node: number): boolean {
    const { query, cones, best } = this;
    let apart = query.toBox(node);
    if (apart === 0) return true;
    const west = this.project(node, 0, 0);
    const east = this.project(node, 0, 1);
    const south = this.project(node, 3, 0);
    const north = this.project(node, 3, 1);
    // Seen from q, the box spans the cones from `cone` counter-clockwise to `last`. Two of its corners give them.
    let cone: number;
    let last: number;
    if (south > 0) {
      cone = cones.of(east, east > 0 ? south : north);
      last = cones.of(west, west < 0 ? south : north);
    } else if (north < 0) {
      cone = cones.of(west, west < 0 ? north : south);
      last = cones.of(east, east > 0 ? north : south);
    } else if (west > 0) {
      cone = cones.of(west, south);
      last = cones.of(west, north);
    } else if (east < 0) {
      cone = cones.of(east, north);
      last = cones.of(east, south);
    } else return true;
    for (let examined = false; ; cone = cone + 1 === best.length ? 0 : cone + 1) {
      if (!examined && best[cone] > apart && best[cone] < Infinity) {
        if (query.usesLiftedBoxes) apart = query.examineDistance(node);
        examined = true;
      }
      if (best[cone] > apart) return true;
      if (cone === last) return false;
    }
  }

  /** The least (side 0) or greatest (side 1) coordinate of the node's box along the axis that starts at `axes[axis]`. */
  private project(node: number, axis: number, side: number): number {
    const { axes, query } = this;
    const { bounds } = this.tree;
    const at = 8 * node;
    if (!this.tree.disks.curved) return axis === 0 ? bounds[at + side] - query.x : bounds[at + 2 + side] - query.y;
    return (
      axes[axis] * (bounds[at + (side ^ +(axes[axis] < 0))] - query.x) +
      axes[axis + 1] * (bounds[at + 2 + (side ^ +(axes[axis + 1] < 0))] - query.y) +
      axes[axis + 2] * (bounds[at + 4 + (side ^ +(axes[axis + 2] < 0))] - query.z)
    );
  }
}
