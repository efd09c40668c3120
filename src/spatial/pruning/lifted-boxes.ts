/**
 * Oriented bounding boxes of lifted sites, for tree nodes that many queries just fail to reach.
 *
 * The *lifting map* sends a site at T with radius b to (T, b, |T|^2 - b^2), as in the Girth paper, section 5.2. Whether
 * a query reaches the site is then the sign of a linear function. Sites along a line or a circle, and disks that almost
 * touch one point, lift to a nearly flat set. A box oriented along that set bounds the function almost exactly, whereas
 * an axis-parallel box in the plane is off by its own width.
 *
 *     box:  | x y z b | spread | rank | residual | axis 0 | ... | axis rank - 1 |
 *     axis: | direction (5) | low | high |
 *
 * (x, y, z, b) is one of the sites. The others are taken relative to it, divided by `spread`, and then lifted. Each is
 * a linear combination of the axes, with coefficients between their `low` and `high`, plus a vector no longer than
 * `residual`.
 *
 * A node gets a box only when it has been opened about as often as it has sites, so fitting costs at most a constant
 * times the work already wasted there. The boxes only prune; they decide no close call.
 */
import { FloatList } from '../../base/arrays.js';
import type { Disks, QueryDisk } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/filter.js';
import { type LiveSites, slotsOf } from '../tree/live-sites.js';
import type { SiteTree } from '../tree/site-tree.js';
import { COVERS, MISSES, UNKNOWN, type Verdict } from './query.js';

const DIMENSIONS = 5;

/** Offsets into a box, and into one of its axes. */
const SPREAD = 4;
const RANK = 5;
const RESIDUAL = 6;
const HEADER = 7;

const LOW = DIMENSIONS;
const HIGH = DIMENSIONS + 1;
const AXIS = DIMENSIONS + 2;

const LEAST_SITES = 16;
/** Sites count as flat if their third axis is shorter than this share of their spread. */
const FLAT = 0.2;

/**
 * A box's *hit score* rises by this when it settles a query, and falls by 1 when it does not. At 0 the box is not
 * consulted again until its next fit.
 */
const HIT_SCORE = 8;
const MOST_SCORE = 120;

/** The least and the greatest that the squared chord, less the squared reach, can be in a box. */
const excess = new Float64Array(2);

export class LiftedBoxes {
  private readonly store = new FloatList();
  private readonly scratch = new Float64Array(2 ** 12);
  /** For each node: where its box starts in the store, its hit score, and how often it was opened and fitted. */
  private readonly boxAt: Int32Array;
  private readonly score: Int8Array;
  private readonly openings: Float64Array;
  private readonly fits: Uint8Array;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
  ) {
    this.boxAt = new Int32Array(tree.nodeCount);
    this.score = new Int8Array(tree.nodeCount);
    this.openings = new Float64Array(tree.nodeCount);
    this.fits = new Uint8Array(tree.nodeCount);
  }

  /** Whether the query surely misses, or surely covers, all live sites of the node. */
  verdict(node: number, query: QueryDisk): Verdict {
    if (this.score[node] <= 0) return UNKNOWN;
    this.bound(this.boxAt[node], query, query.own, excess);
    return excess[0] > 0 ? MISSES : excess[1] < 0 ? COVERS : UNKNOWN;
  }

  /** A squared chord that no site of the node is nearer than. The boxes must be of positions alone. */
  nearest(node: number, query: QueryDisk): number {
    // Around sites that fill an area, the plain box is as good.
    if (this.score[node] <= 0 || !this.isFlat(this.boxAt[node])) return 0;
    this.bound(this.boxAt[node], query, 0, excess);
    return excess[0];
  }

  /** Notes whether a node's box settled a query. */
  record(node: number, verdict: Verdict): void {
    const { score } = this;
    if (score[node] > 0) score[node] = Math.min(MOST_SCORE, score[node] + (verdict === UNKNOWN ? -1 : HIT_SCORE));
  }

  /**
   * Notes that an overdrawn query had to open a node, and fits the node's box when that is due. Refits back off
   * exponentially.
   */
  charge(node: number): void {
    const { tree, live, fits } = this;
    const size = tree.end[node] - tree.start[node];
    if (size < LEAST_SITES || ++this.openings[node] < (size / 2 + 16) * (1 << (2 * fits[node]))) return;
    this.score[node] = MOST_SCORE;
    fits[node] = Math.min(15, fits[node] + 1);
    // A refit gains only by leaving out the sites removed since the last one.
    if (fits[node] > 1 && !live) return;
    const sites = slotsOf(tree, node, live);
    tree.disks.monitor.countSteps(size);
    tree.disks.monitor.record('pruning: lifted box');
    this.boxAt[node] = this.store.length;
    if (sites.length > 0) fitLiftedBox(this.store, tree.disks, sites, this.withRadii, this.scratch);
    else this.score[node] = 0;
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
    const longest = reach + (this.withRadii ? spread : 0);
    into[0] = into[1] = 0;
    if (disks.curved && longest >= Math.PI) return;
    // On the sphere, a further radius b makes the squared chord chord^2 + 2 b sin(reach) + c b^2, with
    // c between cos(longest) and 1.
    const slope = disks.curved ? Math.sin(reach) : reach;
    const bend = disks.curved && this.withRadii ? (longest * longest * spread * spread) / 2 : 0;
    const chord = disks.chord(reach);

    let low = 0;
    let high = 0;
    for (let i = at + HEADER, end = i + AXIS * box[at + RANK]; i < end; i += AXIS) {
      const rate = spread * box[i + 4] - 2 * (x * box[i] + y * box[i + 1] + z * box[i + 2] + slope * box[i + 3]);
      low += rate * box[i + (rate > 0 ? LOW : HIGH)];
      high += rate * box[i + (rate > 0 ? HIGH : LOW)];
    }
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z) + reach + 3 * spread;
    const error = ROUNDING * size + query.error;
    const margin = (8 * size + error) * error + 2 * size * spread * box[at + RESIDUAL];
    const base = x * x + y * y + z * z - chord * chord;
    into[0] = base + spread * low - margin;
    into[1] = base + spread * high + bend + margin;
  }
}

/**
 * Appends to `store` the box of one or more sites. Without `withRadii`, all radii are taken as 0. `scratch` is used if
 * it is large enough.
 */
function fitLiftedBox(
  store: FloatList,
  disks: Disks,
  sites: Int32Array,
  withRadii: boolean,
  scratch: Float64Array,
): void {
  const length = DIMENSIONS * sites.length;
  const lifted = length <= scratch.length ? scratch.subarray(0, length) : new Float64Array(length);
  const box = store.length;
  pushHeader(store, disks, sites, withRadii, lifted);

  // This is Gram-Schmidt with pivoting: each axis points at the site with the largest residual, and every site's
  // component along it is subtracted. A site is thus the sum of its components and its residual, even if rounding
  // leaves the axes skew.
  let worst = longestOf(lifted);
  let rank = 0;
  for (; rank < DIMENSIONS && normAt(lifted, worst) > ROUNDING / 4; rank++) {
    const norm = normAt(lifted, worst);
    for (let k = 0; k < DIMENSIONS; k++) store.push(lifted[worst + k] / norm);
    store.push(0);
    store.push(0);
    subtractAxis(lifted, store.values, store.length - AXIS);
    worst = longestOf(lifted);
  }
  store.values[box + RANK] = rank;
  store.values[box + RESIDUAL] = normAt(lifted, worst);
}

/** Appends the header of a box to `store`, and writes the lifted sites to `lifted`. */
function pushHeader(store: FloatList, disks: Disks, sites: Int32Array, withRadii: boolean, lifted: Float64Array): void {
  const { x, y, z, r, spatial, metric } = disks;
  const first = sites[0];
  let spread = metric.errorFloor + 2 ** -500;
  for (let i = 0, at = 0; i < sites.length; i++, at += DIMENSIONS) {
    lifted[at] = x[sites[i]] - x[first];
    lifted[at + 1] = y[sites[i]] - y[first];
    lifted[at + 2] = spatial ? z[sites[i]] - z[first] : 0;
    lifted[at + 3] = withRadii ? r[sites[i]] - r[first] : 0;
    for (let k = 0; k < 4; k++) spread = Math.max(spread, Math.abs(lifted[at + k]));
  }
  for (let at = 0; at < lifted.length; at += DIMENSIONS) {
    for (let k = 0; k < 4; k++) lifted[at + k] /= spread;
    lifted[at + 4] = lifted[at] ** 2 + lifted[at + 1] ** 2 + lifted[at + 2] ** 2 - lifted[at + 3] ** 2;
  }
  const header = [x[first], y[first], spatial ? z[first] : 0, withRadii ? r[first] : 0, spread, 0, 0];
  for (const value of header) store.push(value);
}

/** Takes out of every site its part along the axis at `box[axis]`, and widens that axis's range to hold the part. */
function subtractAxis(lifted: Float64Array, box: Float64Array, axis: number): void {
  for (let at = 0; at < lifted.length; at += DIMENSIONS) {
    let part = 0;
    for (let k = 0; k < DIMENSIONS; k++) part += lifted[at + k] * box[axis + k];
    for (let k = 0; k < DIMENSIONS; k++) lifted[at + k] -= part * box[axis + k];
    if (part < box[axis + LOW]) box[axis + LOW] = part;
    if (part > box[axis + HIGH]) box[axis + HIGH] = part;
  }
}

function longestOf(lifted: Float64Array): number {
  let longest = 0;
  let most = -1;
  for (let at = 0; at < lifted.length; at += DIMENSIONS) {
    const norm = normAt(lifted, at);
    if (norm <= most) continue;
    most = norm;
    longest = at;
  }
  return longest;
}

function normAt(lifted: Float64Array, at: number): number {
  let sum = 0;
  for (let k = 0; k < DIMENSIONS; k++) sum += lifted[at + k] * lifted[at + k];
  return Math.sqrt(sum);
}
