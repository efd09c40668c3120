/**
 * Decides the shape of a site tree. From the root down, the sites are split in three stages:
 *
 *     1. by group, since no link joins two groups; or with times by slab, since links join only adjacent slabs;
 *     2. into *size classes* of similar radius, since one large disk would loosen the radius bound of every node above it;
 *     3. by position, as in a k-d tree.
 *
 * In stage 3, a long range of sites is sorted in Morton (Z) order and split at the highest bit in which its keys
 * differ, which is several times faster than selecting medians. A short range, or one in which most sites share a key,
 * is split at the median. The depth thus stays logarithmic whatever the spread: one sort adds at most 30 levels, and
 * leaves at most half of its sites to any later sort.
 */
import { gatherInts, identity, IntList, lowerBound, select } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { type Keyed, sortByKeys } from '../../base/radix-sort.js';
import { sortByGroup } from '../grid/cell-layout.js';

/** A leaf's sites fit in the bits of one mask. */
const LEAF_SIZE = 16;

/** A tree of fewer sites is split at medians alone. In a larger one, so is a range of fewer than the second number. */
const LEAST_SORTED = 1024;
const LEAST_RESORTED = 48;
const KEY_BITS = 30;

/** A size class takes the radii up to this many times the median of the sites that have no class yet. */
const CLASS_RATIO = 4;
const MOST_CLASSES = 12;
/** When no more than this many large sites remain, they form one last size class. */
const LEAST_CLASSIFIED = 256;

/** Nodes in preorder: the left child of a node is the next node. Node i holds `order[start[i] .. end[i])`. */
export interface TreeLayout {
  order: Int32Array;
  start: Int32Array;
  end: Int32Array;
  /** The right child, or 0 in a leaf. */
  right: Int32Array;
  parent: Int32Array;
  /** The root of each size class, in increasing order. The nodes above these split the sites by group and by radius. */
  roots: Int32Array;
  depth: number;
}

/** What is known about a range that waits to be split. */
const UNSORTED = 0;
const SORTED = 1;
const IDENTICAL = 2;
const ONE_CLASS = 3;
const MIXED_SIZES = 4;
const GROUPS = 5;

export function layOutTree(disks: Disks): TreeLayout {
  const splitter = new Splitter(disks);
  const [start, end, right, parent] = [new IntList(), new IntList(), new IntList(), new IntList()];
  const waiting = [0, disks.size, -1, GROUPS, 1];
  const roots = new IntList();
  let [depth, firstClass] = [0, 0];
  while (waiting.length > 0) {
    const level = waiting.pop() as number;
    let state = waiting.pop() as number;
    const above = waiting.pop() as number;
    const to = waiting.pop() as number;
    const from = waiting.pop() as number;
    const node = start.length;
    start.push(from);
    end.push(to);
    right.push(0);
    parent.push(above);
    if (node !== above + 1) right.values[above] = node;
    depth = Math.max(depth, level);
    if (state === GROUPS) {
      const second = splitter.splitGroups(from, to);
      if (second < to) {
        waiting.push(second, to, node, GROUPS, level + 1, from, second, node, GROUPS, level + 1);
        continue;
      }
      state = disks.rule.uniform ? ONE_CLASS : MIXED_SIZES;
      firstClass = roots.length;
    }
    const mayDivide = state === MIXED_SIZES && to - from > LEAF_SIZE && roots.length - firstClass < MOST_CLASSES;
    const worthIt = roots.length === firstClass || to - from > LEAST_CLASSIFIED;
    const large = mayDivide && worthIt ? splitter.splitLarge(from, to) : to;
    if (large < to) {
      waiting.push(large, to, node, MIXED_SIZES, level + 1, from, large, node, ONE_CLASS, level + 1);
      continue;
    }
    if (state >= ONE_CLASS) roots.push(node);
    if (to - from <= LEAF_SIZE) continue;
    const middle = splitter.split(from, to, state);
    waiting.push(middle, to, node, splitter.state, level + 1, from, middle, node, splitter.state, level + 1);
  }
  const { order } = splitter;
  return {
    order,
    start: start.toArray(),
    end: end.toArray(),
    right: right.toArray(),
    parent: parent.toArray(),
    roots: roots.toArray(),
    depth,
  };
}

class Splitter {
  readonly order: Int32Array;
  /** What is known about the two halves of the last split. */
  state = UNSORTED;
  /** The group, or slab, at each place of the order. */
  private readonly groups: Int32Array | null;
  private readonly axes: readonly Float64Array[];
  private readonly low = new Float64Array(4);
  private readonly width = new Float64Array(4);
  private readonly keys: Int32Array;
  private readonly scratch: Keyed;

  constructor(private readonly disks: Disks) {
    const sorted = disks.size >= LEAST_SORTED ? disks.size : 0;
    const slabs = disks.rule.contacts?.slabs;
    const groups = slabs && disks.origin ? gatherInts(slabs, disks.origin) : (slabs ?? disks.groups);
    this.order = groups ? sortByGroup(identity(disks.size), groups) : identity(disks.size);
    this.groups = groups && gatherInts(groups, this.order);
    this.axes = disks.axes;
    this.keys = new Int32Array(sorted);
    this.scratch = { keys: new Int32Array(sorted), items: new Int32Array(sorted) };
  }

  /** Where the later half of a range's groups starts; `to` if it has only one. */
  splitGroups(from: number, to: number): number {
    const { groups } = this;
    if (!groups || from === to || groups[from] === groups[to - 1]) return to;
    return lowerBound(groups, from, to, (groups[from] + groups[to - 1] + 1) >> 1);
  }

  /** Moves the much larger sites of a range to its end, and returns where they start. */
  splitLarge(from: number, to: number): number {
    const { order } = this;
    const { r, rule } = this.disks;
    const samples = Math.min(to - from, 255);
    const sample = Float64Array.from(
      { length: samples },
      (_, i) => r[order[from + Math.floor((i * (to - from)) / samples)]],
    );
    const most = CLASS_RATIO * (sample.sort()[samples >> 1] + rule.gap);
    for (let i = to - 1; i >= from; i--) {
      const site = order[i];
      if (r[site] <= most) continue;
      order[i] = order[--to];
      order[to] = site;
    }
    return to;
  }

  /** Rearranges a range into two, and returns where the second starts. */
  split(from: number, to: number, state: number): number {
    const { keys, axes, width } = this;
    const middle = (from + to) >>> 1;
    this.state = state;
    if (state === IDENTICAL) return middle;
    if (state === SORTED && keys[from] !== keys[to - 1]) return this.splitSorted(from, to);

    let widest = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      const known = to - from === this.disks.size ? this.disks.knownExtents?.[axis] : null;
      if (known) [this.low[axis], width[axis]] = [known[0], known[1] - known[0]];
      else this.measure(axes[axis], axis, from, to);
      if (width[axis] > width[widest]) widest = axis;
    }
    if (width[widest] === 0) {
      this.measure(this.disks.r, 3, from, to);
      this.state = width[3] === 0 ? IDENTICAL : UNSORTED;
      if (width[3] > 0) select(this.order, this.disks.r, from, to - 1, middle);
      return middle;
    }
    if (to - from >= LEAST_RESORTED && keys.length > 0 && width[widest] > 2 ** -1000) {
      this.computeKeys(from, to, width[widest]);
      if (!hasMajority(keys, from, to)) {
        sortByKeys({ keys, items: this.order }, this.scratch, from, to, KEY_BITS);
        this.state = SORTED;
        return this.splitSorted(from, to);
      }
    }
    this.state = UNSORTED;
    select(this.order, axes[widest], from, to - 1, middle);
    return middle;
  }

  private splitSorted(from: number, to: number): number {
    const { keys } = this;
    const bit = 31 - Math.clz32(keys[from] ^ keys[to - 1]);
    return lowerBound(keys, from, to, (keys[to - 1] >> bit) << bit);
  }

  private measure(values: Float64Array, axis: number, from: number, to: number): void {
    const { order } = this;
    let low = Infinity;
    let high = -Infinity;
    for (let i = from; i < to; i++) {
      const value = values[order[i]];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    this.low[axis] = low;
    this.width[axis] = high - low;
  }

  /** 30-bit Z-order keys within a square or cube of this side. */
  private computeKeys(from: number, to: number, side: number): void {
    const { order, keys, low } = this;
    const { x, y, z, spatial } = this.disks;
    const step = (spatial ? 1023.5 : 32767.5) / side;
    for (let i = from; i < to; i++) {
      const site = order[i];
      const a = ((x[site] - low[0]) * step) | 0;
      const b = ((y[site] - low[1]) * step) | 0;
      keys[i] = spatial
        ? spreadThrice(a) | (spreadThrice(b) << 1) | (spreadThrice(((z[site] - low[2]) * step) | 0) << 2)
        : spreadTwice(a) | (spreadTwice(b) << 1);
    }
  }
}

function spreadTwice(bits: number): number {
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

function spreadThrice(bits: number): number {
  bits = (bits | (bits << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Whether one key fills more than half of a range, by Boyer and Moore's vote. */
function hasMajority(keys: Int32Array, from: number, to: number): boolean {
  let leader = 0;
  let lead = 0;
  for (let i = from; i < to; i++) {
    if (lead === 0) leader = keys[i];
    lead += keys[i] === leader ? 1 : -1;
  }
  let count = 0;
  for (let i = from; i < to; i++) if (keys[i] === leader) count++;
  return 2 * count > to - from;
}
