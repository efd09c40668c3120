/**
 * Cells at least as wide as a distance, so that sites within it are in cells that touch. Where sites are sparse, that is far
 * less to look at than the cliques around a clique. Only keys are kept, so empty space costs nothing:
 *
 *     key = ((group * layers + layer) * rows + row) * columns + column
 *
 * Each count includes one empty cell at its end, so the cells that touch a cell are at fixed offsets from its key. The sphere
 * is seen along one axis, which only brings sites closer.
 */
import { extent, IntList, lowerBound, sampleOf } from '../arrays.js';
import { beyond, type Disks, within } from '../geometry/disks.js';
import { extentOfColumn } from '../geometry/extents.js';
import { ROUNDING } from '../geometry/predicates.js';
import { BATCH, inBatches } from '../progress.js';
import { bitsFor } from '../radix.js';
import { allowed, countSteps } from '../steps.js';
import { type SortedPositions, sortPositions } from './sorted-positions.js';

/** A cell with more sites than this is a crowd. Its pairs are left to the caller, which bounds those that are tried. */
const ROOM = 16;
/** Keys, with any offset, stay small integers. */
const MOST_KEYS = 2 ** 30;
/** One site in so many is looked at first. If more than this share of those have company in their cells, no more are. */
const THINNING = 32;
const MOST_IN_COMPANY = 0.22;

interface Direction {
  axis: number;
  low: number;
  /** What a step along it adds to a key. */
  stride: number;
}

interface Plan {
  directions: Direction[];
  perUnit: number;
  groupStride: number;
  keyCount: number;
  /** The absolute part of the filter's error bound, for all sites. */
  slack: number;
}

/** Gets `pairs[0 .. length)`, which are slots: | s t | s t | ... */
export type PairTaker = (pairs: Int32Array, length: number) => void;

export class WideCells {
  /** The site in each slot. Those in crowds come last. */
  readonly order: Int32Array;
  /** The sites in no crowd, by slot. */
  readonly disks: Disks;
  /** The sites in and beside crowds. */
  readonly crowded: Int32Array;
  /** A squared chord below this is surely within the one given. */
  readonly surely: number;
  private readonly farthest: number;
  private readonly keys: Int32Array;
  /** How much less the keys are in each earlier line that touches a line. */
  private readonly earlierLines: number[];

  /** Cells for pairs up to this chord; null where the sites are not sparse at that scale, or are in a periodic box. */
  static of(disks: Disks, chord: number): WideCells | null {
    const plan = planFor(disks, chord);
    return plan && !isCrowded(disks, plan) ? new WideCells(disks, chord, plan) : null;
  }

  private constructor(disks: Disks, chord: number, plan: Plan) {
    const sorted = sortedCells(disks, plan);
    const [, row, layer] = plan.directions.map(({ stride }) => stride);
    this.earlierLines = layer ? [row, layer - row, layer, layer + row] : [row];
    const { crowded, count } = setCrowdsAside(sorted, this.earlierLines);
    this.order = sorted.items;
    this.keys = sorted.keys;
    this.crowded = crowded;
    this.disks = disks.select(this.order.subarray(0, count), sorted.columns.map((values) => values.subarray(0, count)));
    this.surely = within(chord, plan.slack);
    this.farthest = beyond(chord, plan.slack);
    countSteps(disks.size);
  }

  /** Hands over, once each, all pairs of one group that may be within the chord, but for those with a site in a crowd. */
  listPairs(take: PairTaker): void {
    const { disks, keys, farthest } = this;
    const pairs = new Int32Array(2 * 3 * ROOM * Math.min(BATCH, disks.size));
    const starts = new Int32Array(Math.min(BATCH, disks.size));
    const offsets = [0, ...this.earlierLines];
    const cursors = offsets.map(() => 0);
    inBatches('Linking sites', disks.size, (from, to) =>
      offsets.forEach((offset, line) => {
        cursors[line] = findStarts(keys, offset, cursors[line], from, to, starts);
        take(pairs, listLine(disks, keys, offset, starts, from, to, farthest, pairs));
      }),
    );
    countSteps(disks.size);
  }
}

function planFor(disks: Disks, chord: number): Plan | null {
  if (disks.periods || disks.size === 0) return null;
  const all = disks.axes.map((values, axis) => {
    const [low, high] = extentOfColumn(values);
    return { axis, low, span: high - low, magnitude: Math.max(-low, high) };
  });
  const slack =
    ROUNDING * (disks.curved ? 4 : all.reduce((sum, { magnitude }) => sum + magnitude, 0)) + disks.frame.tiny;
  const axes = disks.curved ? all.sort((a, b) => b.span - a.span).slice(0, 2) : all;
  const groupCount = disks.groups ? extent(disks.groups)[1] + 1 : 1;
  if (groupCount * 3 ** axes.length > MOST_KEYS) return null;
  // The margin covers the filter's error and the rounding of cell numbers.
  const narrowest = chord + 4 * (slack + ROUNDING * chord);
  for (let side = Math.max(narrowest, ...axes.map(({ span }) => span / MOST_KEYS)); ;) {
    const perUnit = 1 / side;
    let stride = 1;
    const directions = axes.map(({ axis, low, span }) => {
      const direction = { axis, low, stride: stride | 0 };
      stride *= Math.floor(span * perUnit) + 2;
      return direction;
    });
    const keyCount = stride * groupCount;
    if (keyCount <= MOST_KEYS)
      return {
        directions,
        perUnit,
        groupStride: stride,
        keyCount,
        slack,
      };
    side *= 1.05 * Math.cbrt(keyCount / MOST_KEYS);
  }
}

function isCrowded(disks: Disks, plan: Plan): boolean {
  if (allowed(ROOM) === 0 || disks.size > ROOM * plan.keyCount) return true;
  const { keys } = sortedCells(disks.select(sampleOf(disks.size, THINNING)), plan);
  let inCompany = 0;
  for (let i = 1; i < keys.length - 1; i++) if (keys[i] === keys[i - 1] || keys[i] === keys[i + 1]) inCompany++;
  return inCompany > MOST_IN_COMPANY * keys.length;
}

function sortedCells({ axes, groups }: Disks, { directions, perUnit, groupStride, keyCount }: Plan): SortedPositions {
  return sortPositions(axes, bitsFor(keyCount), (columns, sites, keys, from, to) => {
    for (const { axis, low, stride } of directions) addCells(columns[axis], low, perUnit, stride, keys, from, to);
    if (groups) for (let i = from; i < to; i++) keys[i] += groups[sites ? sites[i] : i] * groupStride;
  });
}

function addCells(values: Float64Array, low: number, perUnit: number, stride: number, keys: Int32Array, from: number, to: number): void {
  for (let i = from; i < to; i++) keys[i] += Math.imul((values[i] - low) * perUnit, stride);
}

/** Lists the sites in and beside crowds, and moves the `count` sites that are in no crowd to the front. Only those keep their keys and coordinates. */
function setCrowdsAside({ keys, items, columns }: SortedPositions, earlierLines: number[]): { crowded: Int32Array; count: number } {
  const { length } = keys;
  const offsets = [0, ...earlierLines, ...earlierLines.map((offset) => -offset)];
  const [crowded, inCrowds, crowds] = [new IntList(), new IntList(), new IntList()];
  const taken = new Uint8Array(length);
  for (let from = nextCrowd(keys, 0); from < length;) {
    const to = lowerBound(keys, from, length, keys[from] + 1);
    crowds.push(from);
    crowds.push(to);
    for (let i = from; i < to; i++) inCrowds.push(items[i]);
    for (const offset of offsets) {
      const middle = keys[from] + offset;
      for (let i = lowerBound(keys, 0, length, middle - 1); i < length && keys[i] <= middle + 1; i++) {
        if (taken[i] === 0) crowded.push(items[i]);
        taken[i] = 1;
      }
    }
    from = nextCrowd(keys, to);
  }
  crowds.push(length);
  let count = crowds.values[0];
  for (let i = 1; i < crowds.length; i += 2) {
    const [from, to] = [crowds.values[i], crowds.values[i + 1]];
    for (const values of [keys, items, ...columns]) values.copyWithin(count, from, to);
    count += to - from;
  }
  items.set(inCrowds.view(), count);
  return { crowded: crowded.view(), count };
}

/** Where the first crowd from here on starts, or the length. */
function nextCrowd(keys: Int32Array, from: number): number {
  for (let i = from + ROOM; i < keys.length; i++) if (keys[i] === keys[i - ROOM]) return i - ROOM;
  return keys.length;
}

/**
 * For each slot, the first whose key is at least its own, less the offset, less 1. This merges the keys with themselves, from
 * `cursor` on, with no branch to guess. Returns where the next batch goes on.
 */
function findStarts(keys: Int32Array, offset: number, cursor: number, from: number, to: number, starts: Int32Array): number {
  for (let s = from; s < to; ) {
    starts[s - from] = cursor;
    const behind = (keys[cursor] - keys[s] + offset + 1) >>> 31;
    cursor = (cursor + behind) | 0;
    s = (s + 1 - behind) | 0;
  }
  return cursor;
}

/** Lists the near pairs of some slots with the earlier ones in three cells of one line. Returns how many numbers they take. */
function listLine(
  { x, y, z, spatial }: Disks,
  keys: Int32Array,
  offset: number,
  starts: Int32Array,
  from: number,
  to: number,
  farthest: number,
  pairs: Int32Array,
): number {
  let length = 0;
  for (let s = from; s < to; s++) {
    const last = keys[s] - offset + 1;
    for (let t = starts[s - from]; t < s && keys[t] <= last; t++) {
      const dx = x[s] - x[t];
      const dy = y[s] - y[t];
      const dz = spatial ? z[s] - z[t] : 0;
      pairs[length] = s;
      pairs[length + 1] = t;
      length = (length + 2 * +(dx * dx + dy * dy + dz * dz <= farthest)) | 0;
    }
  }
  return length;
}
