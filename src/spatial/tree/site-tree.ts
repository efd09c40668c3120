/**
 * The site tree: a k-d tree of the sites, whose nodes also bound their radii. It is the index that serves any radii and
 * shapes. tree-layout.ts decides its splits, and range-query.ts searches it.
 */
import { IntList, lowerBound } from '../../base/arrays.js';
import { inBatches } from '../../base/progress.js';
import type { Disks } from '../../geometry/disks.js';
import { maxDistance, minDistance } from '../../geometry/filter.js';
import { layOutTree } from './tree-layout.js';

/** Offsets into a node's eight bounds. */
export const MIN_X = 0;
export const MAX_X = 1;
export const MIN_Y = 2;
export const MAX_Y = 3;
export const MIN_Z = 4;
export const MAX_Z = 5;
export const MIN_R = 6;
export const MAX_R = 7;

/**
 * The sites are renumbered into *slots*, so that each node holds a contiguous range of them. A node has eight bounds,
 * which fill one cache line:
 *
 *     bounds: | minX maxX minY maxY minZ maxZ minR maxR | minX ...
 *
 * minR is the least inner radius, and maxR the greatest outer radius. No other site of a node's size class lies
 * strictly inside the node's bounding box.
 */
export class SiteTree {
  /** The disks, by slot. */
  readonly disks: Disks;
  /** The index, among the disks given, of the disk in each slot. */
  readonly order: Int32Array;
  readonly nodeCount: number;
  readonly depth: number;
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** The right child, or 0 in a leaf. The left child is the next node. */
  readonly right: Int32Array;
  readonly parent: Int32Array;
  readonly leafOf: Int32Array;
  /** The root of each size class, in increasing order; and the group, or with times the slab, of each. */
  readonly roots: Int32Array;
  private readonly groups: Int32Array;
  readonly bounds: Float64Array;
  /** 1 where all of a node's disks are the same disk, so that one decision serves for all. */
  readonly identical: Uint8Array;
  /** With times, and with `between`: the least and the greatest value in each node, one after the other. */
  readonly timeBounds: Float64Array | undefined;
  readonly betweenBounds: Float64Array | undefined;

  constructor(disks: Disks) {
    const layout = layOutTree(disks);
    this.order = layout.order;
    this.disks = disks.select(layout.order);
    this.nodeCount = layout.start.length;
    this.depth = layout.depth;
    this.start = layout.start;
    this.end = layout.end;
    this.right = layout.right;
    this.parent = layout.parent;
    this.roots = layout.roots;
    const { groups, rule } = this.disks;
    this.groups = this.roots.map(
(root) => rule.contacts?.slabs?.[this.disks.originOf(this.start[root])] ?? groups?.[this.start[root]] ?? 0);
    this.leafOf = new Int32Array(disks.size);
    this.bounds = new Float64Array(8 * this.nodeCount);
    this.identical = new Uint8Array(this.nodeCount);
    this.computeBounds();
    this.timeBounds = rule.contacts?.times && this.boundsOf(rule.contacts.times);
    this.betweenBounds = rule.contacts?.between && this.boundsOf(rule.contacts.between);
    disks.monitor.countSteps(disks.size);
  }

  /** The number of the first size class of this group or a later one. */
  firstClassOf(group: number): number {
    return lowerBound(this.groups, 0, this.roots.length, group);
  }

  /** Half the diagonal of a node's box. */
  radiusOf(node: number): number {
    const { bounds } = this;
    const dx = bounds[8 * node + MAX_X] - bounds[8 * node + MIN_X];
    const dy = bounds[8 * node + MAX_Y] - bounds[8 * node + MIN_Y];
    const dz = bounds[8 * node + MAX_Z] - bounds[8 * node + MIN_Z];
    return Math.sqrt(dx * dx + dy * dy + dz * dz) / 2;
  }

  /** Each node's extent in a column of the input. */
  private boundsOf(values: ArrayLike<number>): Float64Array {
    const { start, end, parent, right, disks } = this;
    const bounds = new Float64Array(2 * this.nodeCount).map((_, i) => (i & 1 ? -Infinity : Infinity));
    const widen = (node: number, low: number, high = low): void => {
      bounds[2 * node] = Math.min(bounds[2 * node], low);
      bounds[2 * node + 1] = Math.max(bounds[2 * node + 1], high);
    };
    for (let node = this.nodeCount - 1; node >= 0; node--) {
      for (let slot = start[node]; right[node] === 0 && slot < end[node]; slot++) widen(node, values[disks.originOf(slot)]);
      if (node > 0) widen(parent[node], bounds[2 * node], bounds[2 * node + 1]);
    }
    return bounds;
  }

  private computeBounds(): void {
    const { disks, nodeCount } = this;
    const { round, uniform } = disks.rule;
    const { scale } = disks.metric;
    const bound = (offset: number, lows: Float64Array, highs: Float64Array): void =>
      inBatches('Bounding nodes', nodeCount, (from, to) => boundLeaves(this, offset, lows, highs, from, to));
    disks.axes.forEach((values, axis) => bound(2 * axis, values, values));
    if (!uniform) bound(MIN_R, disks.inner, disks.r);
    // Scaling down, or wrapping into a box, may round two different disks to one.
    const lossless = round && (disks.curved || (scale >= 1 && !disks.metric.input.lattice));
    inBatches('Bounding nodes', nodeCount, (from, to) => {
      for (let node = nodeCount - 1 - from; node >= nodeCount - to; node--) this.finishNode(node, lossless);
    });
  }

  /**
   * Completes a node's bounds from those of its children, which must be complete, and notes whether its disks are
   * identical.
   */
  private finishNode(node: number, lossless: boolean): void {
    const { bounds, leafOf } = this;
    const [at, other] = [8 * node, 8 * this.right[node]];
    if (other === 0) for (let slot = this.start[node], end = this.end[node]; slot < end; slot++) leafOf[slot] = node;
    for (let i = 0; other !== 0 && i < 8; i += 2) {
      bounds[at + i] = Math.min(bounds[at + 8 + i], bounds[other + i]);
      bounds[at + i + 1] = Math.max(bounds[at + 9 + i], bounds[other + i + 1]);
    }
    let same = lossless;
    for (let i = 0; same && i < 8; i += 2) same = bounds[at + i] === bounds[at + i + 1];
    if (same) this.identical[node] = 1;
  }
}

/**
 * Sets one pair of bounds in each leaf of a range of nodes. The comparisons are unpredictable, so the code is
 * branch-free.
 */
function boundLeaves(
  tree: SiteTree,
  offset: number,
  lows: Float64Array,
  highs: Float64Array,
  from: number,
  to: number,
): void {
  const { start, end, right, bounds } = tree;
  for (let node = from; node < to; node++) {
    if (right[node] !== 0) continue;
    let lowest = start[node];
    let highest = lowest;
    for (let slot = lowest + 1, stop = end[node]; slot < stop; slot++) {
      lowest = (lowest + ((slot - lowest) & -+(lows[slot] < lows[lowest]))) | 0;
      highest = (highest + ((slot - highest) & -+(highs[slot] > highs[highest]))) | 0;
    }
    bounds[8 * node + offset] = lows.length > 0 ? lows[lowest] : Infinity;
    bounds[8 * node + offset + 1] = highs.length > 0 ? highs[highest] : -Infinity;
  }
}

/** The least squared chord between the boxes of two nodes, in open space. */
export function minChordSquared({ bounds, disks }: SiteTree, node: number, other: number): number {
  const a = 8 * node;
  const b = 8 * other;
  const dx = minDistance(bounds[a + MIN_X], bounds[a + MAX_X], bounds[b + MIN_X], bounds[b + MAX_X]);
  const dy = minDistance(bounds[a + MIN_Y], bounds[a + MAX_Y], bounds[b + MIN_Y], bounds[b + MAX_Y]);
  if (!disks.spatial) return dx * dx + dy * dy;
  const dz = minDistance(bounds[a + MIN_Z], bounds[a + MAX_Z], bounds[b + MIN_Z], bounds[b + MAX_Z]);
  return dx * dx + dy * dy + dz * dz;
}

/** The greatest squared chord between the boxes of two nodes, in open space. */
export function maxChordSquared({ bounds, disks }: SiteTree, node: number, other: number): number {
  const a = 8 * node;
  const b = 8 * other;
  const dx = maxDistance(bounds[a + MIN_X], bounds[a + MAX_X], bounds[b + MIN_X], bounds[b + MAX_X]);
  const dy = maxDistance(bounds[a + MIN_Y], bounds[a + MAX_Y], bounds[b + MIN_Y], bounds[b + MAX_Y]);
  if (!disks.spatial) return dx * dx + dy * dy;
  const dz = maxDistance(bounds[a + MIN_Z], bounds[a + MAX_Z], bounds[b + MIN_Z], bounds[b + MAX_Z]);
  return dx * dx + dy * dy + dz * dz;
}

/** The highest nodes within a size class that have at most so many sites, in the order of their slots. They hold all sites. */
export function blocksOf({ start, end, right, roots }: SiteTree, most: number): Int32Array {
  const blocks = new IntList();
  const waiting = Array.from(roots).reverse();
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (end[node] - start[node] > most) waiting.push(right[node], node + 1);
    else if (end[node] > start[node]) blocks.push(node);
  }
  return blocks.view();
}
