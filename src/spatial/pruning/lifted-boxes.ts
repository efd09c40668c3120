/**
 * Tighter bounds for tree nodes that many queries just fail to reach.
 *
 * Once sites are lifted (lifted-fit.ts), whether a query reaches one is the sign of a linear function. Sites along any
 * line or circle, and disks that graze one point, lift to a flat set, so a box *oriented* along that set bounds the
 * function almost exactly, at any rotation, where an axis-parallel box in the plane is off by its own width.
 *
 * A box is fitted only to a node that has been opened about as often as it has sites, so fitting costs at most a
 * constant times the work already wasted there. The boxes only ever prune; they decide no close call.
 */
import { FloatList } from '../../base/arrays.js';
import type { QueryDisk } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/metric.js';
import { type LiveSites, slotsOf } from '../tree/live-sites.js';
import type { SiteTree } from '../tree/site-tree.js';
import { AXIS, fitLiftedBox, HEADER, HIGH, LOW, RANK, RESIDUAL, SPREAD } from './lifted-fit.js';
import { COVERS, MISSES, UNKNOWN, type Verdict } from './query.js';

const LEAST_SITES = 16;
/** Sites count as flat if their third axis is shorter than this share of their spread. */
const FLAT = 0.2;

/** A box earns this much trust by settling a query, and loses 1 by failing to. Without trust it waits for its next fit. */
const TRUST = 8;
const MOST_TRUST = 120;

/** The least and the greatest that the squared chord, less the squared reach, can be in a box. */
const excess = new Float64Array(2);

export class LiftedBoxes {
  private readonly store = new FloatList();
  private readonly scratch = new Float64Array(2 ** 12);
  /** For each node: where its box starts in the store, its trust, and how often it was opened and fitted. */
  private readonly boxAt: Int32Array;
  private readonly trust: Int8Array;
  private readonly openings: Float64Array;
  private readonly fits: Uint8Array;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
  ) {
    this.boxAt = new Int32Array(tree.nodeCount);
    this.trust = new Int8Array(tree.nodeCount);
    this.openings = new Float64Array(tree.nodeCount);
    this.fits = new Uint8Array(tree.nodeCount);
  }

  /** Whether the query surely misses, or surely covers, all live sites of the node. */
  verdict(node: number, query: QueryDisk): Verdict {
    if (this.trust[node] <= 0) return UNKNOWN;
    this.bound(this.boxAt[node], query, query.own, excess);
    return excess[0] > 0 ? MISSES : excess[1] < 0 ? COVERS : UNKNOWN;
  }

  /** A squared chord that no site of the node is nearer than. The boxes must be of positions alone. */
  nearest(node: number, query: QueryDisk): number {
    // Around sites that fill an area, the plain box is as good.
    if (this.trust[node] <= 0 || !this.isFlat(this.boxAt[node])) return 0;
    this.bound(this.boxAt[node], query, 0, excess);
    return excess[0];
  }

  /** Notes whether a node's box settled a query. */
  record(node: number, verdict: Verdict): void {
    const { trust } = this;
    if (trust[node] > 0) trust[node] = Math.min(MOST_TRUST, trust[node] + (verdict === UNKNOWN ? -1 : TRUST));
  }

  /** Notes that a query past its budget had to open a node, and fits its box when that is due: ever more seldom. */
  charge(node: number): void {
    const { tree, live, fits } = this;
    const size = tree.end[node] - tree.start[node];
    if (size < LEAST_SITES || ++this.openings[node] < (size / 2 + 16) * (1 << (2 * fits[node]))) return;
    this.trust[node] = MOST_TRUST;
    fits[node] = Math.min(15, fits[node] + 1);
    // A refit gains only by leaving out the sites removed since the last one.
    if (fits[node] > 1 && !live) return;
    const sites = slotsOf(tree, node, live);
    tree.disks.monitor.countSteps(size);
    tree.disks.monitor.record('pruning: lifted box');
    this.boxAt[node] = this.store.length;
    if (sites.length > 0) fitLiftedBox(this.store, tree.disks, sites, this.withRadii, this.scratch);
    else this.trust[node] = 0;
  }

  private isFlat(at: number): boolean {
    const box = this.store.values;
    const third = at + HEADER + 2 * AXIS;
    return box[at + RANK] <= 2 || box[third + HIGH] - box[third + LOW] <= FLAT;
  }

  /** Writes bounds on the squared chord less the squared reach, over the box at `at`, for a query of radius `own`. */
  private bound(at: number, query: QueryDisk, own: number, into: Float64Array): void {
    const box = this.store.values;
    const { disks } = this.tree;
    const x = query.x - box[at];
    const y = query.y - box[at + 1];
    const z = query.z - box[at + 2];
    const reach = own + box[at + 3];
    const spread = box[at + SPREAD];
    const turn = reach + (this.withRadii ? spread : 0);
    into[0] = into[1] = 0;
    if (disks.curved && turn >= Math.PI) return;
    // On the sphere, a further radius b makes the squared chord chord^2 + 2 b sin(reach) + c b^2, with
    // c between cos(turn) and 1.
    const slope = disks.curved ? Math.sin(reach) : reach;
    const bend = disks.curved && this.withRadii ? (turn * turn * spread * spread) / 2 : 0;
    const chord = disks.chord(reach);

    let low = 0;
    let high = 0;
    for (let i = at + HEADER, end = i + AXIS * box[at + RANK]; i < end; i += AXIS) {
      const rate = spread * box[i + 4] - 2 * (x * box[i] + y * box[i + 1] + z * box[i + 2] + slope * box[i + 3]);
      low += rate * box[i + (rate > 0 ? LOW : HIGH)];
      high += rate * box[i + (rate > 0 ? HIGH : LOW)];
    }
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z) + reach + 3 * spread;
    const slack = ROUNDING * size + query.error;
    const margin = (8 * size + slack) * slack + 2 * size * spread * box[at + RESIDUAL];
    const base = x * x + y * y + z * z - chord * chord;
    into[0] = base + spread * low - margin;
    into[1] = base + spread * high + bend + margin;
  }
}
