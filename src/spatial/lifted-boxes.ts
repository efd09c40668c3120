/**
 * Tighter bounds for tree nodes that many queries just fail to reach.
 *
 * Lift a site at T with radius b to (T, b, |T|^2 - b^2), as in Girth, section 5.2. Whether a query reaches it is
 * then the sign of a linear function. Sites along any line or circle, and disks that graze one point, lift to a
 * flat set, so a box *oriented* along that set bounds the function almost exactly, at any rotation, where an
 * axis-parallel box in the plane is off by its own width.
 *
 * A box is fitted only to a node that has been opened about as often as it has sites, so fitting costs at most a
 * constant times the work already wasted there. The boxes only ever prune; they decide no close call.
 */
import { FloatList } from '../arrays.js';
import { ROUNDING } from '../geometry/predicates.js';
import type { LiveSites } from './live-sites.js';
import type { SiteTree } from './site-tree.js';

/** What a query knows about itself. It reaches a site with radius b within the arc or distance `own + b`. */
export interface LiftedQuery {
  x: number;
  y: number;
  z: number;
  own: number;
  slack: number;
}

export const MISSES = -1;
export const UNKNOWN = 0;
export const COVERS = 1;

const DIMENSIONS = 5;
const LEAST_SITES = 16;
/** Sites count as flat if their third axis is shorter than this share of their spread. */
const FLAT = 0.2;

/*
 * A box: | x y z b | spread rank leftover | then for each of `rank` axes: | direction (5) | low high |
 * (x, y, z, b) is one of its sites. The others are taken relative to it and divided by `spread`.
 */
const SPREAD = 4;
const RANK = 5;
const LEFTOVER = 6;
const HEADER = 7;
const AXIS = DIMENSIONS + 2;

/** A box that settles fewer than one test in `REWARD` is set aside until its next fit. */
const REWARD = 8;
const MOST_CREDIT = 120;

export class LiftedBoxes {
  private readonly store = new FloatList();
  private readonly boxAt: Int32Array;
  private readonly credit: Int8Array;
  private readonly openings: Float64Array;
  private readonly fits: Uint8Array;
  private lifted = new Float64Array(0);
  /** Bounds on the squared chord less the squared reach, as `evaluate` leaves them. */
  private least = 0.5;
  private most = 0.5;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
  ) {
    this.boxAt = new Int32Array(tree.nodeCount);
    this.credit = new Int8Array(tree.nodeCount);
    this.openings = new Float64Array(tree.nodeCount);
    this.fits = new Uint8Array(tree.nodeCount);
  }

  /** Notes that a costly query had to open this node. A refit leaves out the sites removed since the last one. */
  opened(node: number): void {
    const size = this.tree.end[node] - this.tree.start[node];
    if (size < LEAST_SITES || ++this.openings[node] < (size / 2 + 16) * (1 << (2 * this.fits[node]))) return;
    if (this.fits[node] > 0 && !this.live) this.credit[node] = MOST_CREDIT;
    else this.fit(node);
    this.fits[node] = Math.min(15, this.fits[node] + 1);
  }

  /** Whether the query surely misses, or surely covers, all live sites of the node. */
  test(node: number, query: LiftedQuery): number {
    if (this.credit[node] <= 0) return UNKNOWN;
    this.evaluate(this.boxAt[node], query, query.own);
    const verdict = this.least > 0 ? MISSES : this.most < 0 ? COVERS : UNKNOWN;
    this.credit[node] = Math.min(MOST_CREDIT, this.credit[node] + (verdict === UNKNOWN ? -1 : REWARD));
    return verdict;
  }

  /** A squared chord that no site of the node is nearer than. The boxes must be of positions alone. */
  nearest(node: number, query: LiftedQuery): number {
    const at = this.boxAt[node];
    const box = this.store.values;
    // Around sites that fill an area, the plain box is as good.
    if (
      this.credit[node] <= 0 ||
      (box[at + RANK] > 2 && box[at + HEADER + 3 * AXIS - 1] - box[at + HEADER + 3 * AXIS - 2] > FLAT)
    )
      return 0;
    this.evaluate(at, query, 0);
    return this.least;
  }

  private evaluate(at: number, query: LiftedQuery, own: number): void {
    const box = this.store.values;
    const { disks } = this.tree;
    const x = query.x - box[at];
    const y = query.y - box[at + 1];
    const z = query.z - box[at + 2];
    const reach = own + box[at + 3];
    const spread = box[at + SPREAD];
    const turn = reach + (this.withRadii ? spread : 0);
    this.least = this.most = 0;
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
      low += rate * box[i + (rate > 0 ? 5 : 6)];
      high += rate * box[i + (rate > 0 ? 6 : 5)];
    }
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z) + reach + 3 * spread;
    const slack = ROUNDING * size + query.slack;
    const margin = (8 * size + slack) * slack + 2 * size * spread * box[at + LEFTOVER];
    const base = x * x + y * y + z * z - chord * chord;
    this.least = base + spread * low - margin;
    this.most = base + spread * high + bend + margin;
  }

  private fit(node: number): void {
    const { store, tree } = this;
    const size = tree.end[node] - tree.start[node];
    if (this.lifted.length < DIMENSIONS * size) this.lifted = new Float64Array(DIMENSIONS * size);
    const at = store.length;
    const used = this.lift(node);
    this.credit[node] = used === 0 ? 0 : MOST_CREDIT;
    if (used === 0) return;

    // Each axis points at the site that the axes before it explain least. What they explain is subtracted, so
    // every site is the sum of its parts and its leftover, however the rounding bends the axes.
    let worst = this.subtractAxis(used, -1);
    let rank = 0;
    for (; rank < DIMENSIONS && this.norm(worst) > ROUNDING / 4; rank++) {
      const norm = this.norm(worst);
      for (let k = 0; k < DIMENSIONS; k++) store.push(this.lifted[worst + k] / norm);
      store.push(0);
      store.push(0);
      worst = this.subtractAxis(used, store.length - AXIS);
    }
    store.values[at + RANK] = rank;
    store.values[at + LEFTOVER] = this.norm(worst);
    this.boxAt[node] = at;
  }

  /** Lifts the node's live sites and writes the box's header. Returns how many numbers they fill, or 0 if no box is possible. */
  private lift(node: number): number {
    const { lifted, live, tree } = this;
    const { x, y, z, r, curved, frame } = tree.disks;
    let first = -1;
    let used = 0;
    let spread = frame.tiny + 2 ** -500;
    for (let slot = tree.start[node]; slot < tree.end[node]; slot++) {
      if (live && !live.has(slot)) continue;
      if (first < 0) first = slot;
      lifted[used] = x[slot] - x[first];
      lifted[used + 1] = y[slot] - y[first];
      lifted[used + 2] = curved ? z[slot] - z[first] : 0;
      lifted[used + 3] = this.withRadii ? r[slot] - r[first] : 0;
      for (let k = 0; k < 4; k++) spread = Math.max(spread, Math.abs(lifted[used + k]));
      used += DIMENSIONS;
    }
    if (first < 0) return 0;
    for (let i = 0; i < used; i += DIMENSIONS) {
      for (let k = 0; k < 4; k++) lifted[i + k] /= spread;
      lifted[i + 4] = lifted[i] ** 2 + lifted[i + 1] ** 2 + lifted[i + 2] ** 2 - lifted[i + 3] ** 2;
    }
    const header = [x[first], y[first], curved ? z[first] : 0, this.withRadii ? r[first] : 0, spread, 0, 0];
    for (const value of header) this.store.push(value);
    return used;
  }

  /** Takes out of every site its part along the axis stored at `axis`, if any. Returns the site with most left. */
  private subtractAxis(used: number, axis: number): number {
    const { lifted } = this;
    const box = this.store.values;
    let worst = 0;
    let most = -1;
    for (let i = 0; i < used; i += DIMENSIONS) {
      if (axis >= 0) {
        let part = 0;
        for (let k = 0; k < DIMENSIONS; k++) part += lifted[i + k] * box[axis + k];
        for (let k = 0; k < DIMENSIONS; k++) lifted[i + k] -= part * box[axis + k];
        if (part < box[axis + 5]) box[axis + 5] = part;
        if (part > box[axis + 6]) box[axis + 6] = part;
      }
      const left = this.norm(i);
      if (left > most) {
        most = left;
        worst = i;
      }
    }
    return worst;
  }

  private norm(at: number): number {
    let sum = 0;
    for (let k = 0; k < DIMENSIONS; k++) sum += this.lifted[at + k] * this.lifted[at + k];
    return Math.sqrt(sum);
  }
}
