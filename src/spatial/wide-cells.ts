/**
 * Cells at least as wide as a distance, so that sites within it are in cells that touch. Where sites are sparse, that is far
 * less to look at than the cliques around a clique. Only keys are kept, so empty space costs nothing:
 *
 *     key = ((group * layers + layer) * rows + row) * columns + column
 *
 * Each count includes one empty cell at its end, so the cells that touch a cell are at fixed offsets from its key. The sphere
 * is seen along one axis, which only brings sites closer.
 */
import { extent, identity, IntList, lowerBound, sampleOf } from '../arrays.js';
import { beyond, type Disks } from '../geometry/disks.js';
import { ROUNDING } from '../geometry/predicates.js';
import { inBatches, reportProgress } from '../progress.js';
import { bitsFor, type Keyed, sortByKeys } from '../radix.js';
import { allowed, countSteps } from '../steps.js';

/** A cell with more sites than this is a crowd. Its pairs are left to the caller, which bounds those that are tried. */
const ROOM = 16;
/** Keys, with any offset, stay small integers. */
const MOST_KEYS = 2 ** 30;
/** One site in so many is looked at first. If more than this share of those have company in their cells, no more are. */
const THINNING = 32;
const MOST_IN_COMPANY = 0.22;
const PAIRS_IN_BATCH = 2048;

interface Direction {
  values: Float64Array;
  low: number;
  /** What a step along it adds to a key. */
  stride: number;
}

interface Plan {
  directions: Direction[];
  perUnit: number;
  groups: Int32Array | null;
  groupStride: number;
  keyCount: number;
  /** Squared chords above this are too long. */
  farthest: number;
}

/** Gets `pairs[0 .. length)`: | s t | s t | ... */
export type PairTaker = (pairs: Int32Array, length: number) => void;

/**
 * Hands over, once each, all pairs of one group whose chord may be at most this, but for some pairs among the sites that it
 * returns: those in and beside crowds. Returns null, having handed over nothing, if the sites are not sparse.
 */
export function listNearPairs(disks: Disks, chord: number, take: PairTaker): Int32Array | null {
  const plan = planFor(disks, chord);
  if (!plan || isCrowded(plan, disks.size)) return null;
  reportProgress('Sorting sites', 0);
  const sorted = sortedCells(plan, identity(disks.size));
  const [, row, layer] = plan.directions.map(({ stride }) => stride);
  const earlierLines = layer ? [row, layer - row, layer, layer + row] : [row];
  const { left, count } = setCrowdsAside(sorted, earlierLines);
  const lister = new PairLister(disks, sorted, plan.farthest, take);
  const starts = earlierLines.map(() => 0);
  inBatches('Linking sites', count, (from, to) => {
    lister.listOwnLine(from, to);
    earlierLines.forEach((offset, i) => (starts[i] = lister.listLine(from, to, offset, starts[i])));
  });
  lister.flush();
  countSteps(disks.size);
  return left;
}

function planFor(disks: Disks, chord: number): Plan | null {
  if (disks.periods || disks.size === 0) return null;
  const all = (disks.spatial ? [disks.x, disks.y, disks.z] : [disks.x, disks.y]).map((values) => {
    const [low, high] = extent(values);
    return { values, low, span: high - low, magnitude: Math.max(-low, high) };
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
    const directions = axes.map(({ values, low, span }) => {
      const direction = { values, low, stride };
      stride *= Math.floor(span * perUnit) + 2;
      return direction;
    });
    const keyCount = stride * groupCount;
    if (keyCount <= MOST_KEYS)
      return {
        directions,
        perUnit,
        groups: disks.groups,
        groupStride: stride,
        keyCount,
        farthest: beyond(chord, slack),
      };
    side *= 1.05 * Math.cbrt(keyCount / MOST_KEYS);
  }
}

function isCrowded(plan: Plan, size: number): boolean {
  if (allowed(ROOM) === 0 || size > ROOM * plan.keyCount) return true;
  const { keys } = sortedCells(plan, sampleOf(size, THINNING));
  let inCompany = 0;
  for (let i = 1; i < keys.length - 1; i++) if (keys[i] === keys[i - 1] || keys[i] === keys[i + 1]) inCompany++;
  return inCompany > MOST_IN_COMPANY * keys.length;
}

function sortedCells({ directions, perUnit, groups, groupStride, keyCount }: Plan, sites: Int32Array): Keyed {
  const { length } = sites;
  const cells = { keys: new Int32Array(length), items: sites };
  inBatches('Sorting sites', length, (from, to) => {
    for (const direction of directions) addCells(cells, from, to, direction, perUnit);
    if (groups) for (let i = from; i < to; i++) cells.keys[i] += groups[sites[i]] * groupStride;
  });
  sortByKeys(cells, { keys: new Int32Array(length), items: new Int32Array(length) }, 0, length, bitsFor(keyCount));
  return cells;
}

function addCells({ keys, items }: Keyed, from: number, to: number, direction: Direction, perUnit: number): void {
  const { values, low, stride } = direction;
  for (let i = from; i < to; i++) keys[i] += Math.imul((values[items[i]] - low) * perUnit, stride);
}

/** Lists the sites in and beside crowds, and moves the `count` sites that are in no crowd to the front. */
function setCrowdsAside({ keys, items }: Keyed, earlierLines: number[]): { left: Int32Array; count: number } {
  const { length } = keys;
  const offsets = [0, ...earlierLines, ...earlierLines.map((offset) => -offset)];
  const [left, crowds] = [new IntList(), new IntList()];
  const taken = new Uint8Array(length);
  for (let from = nextCrowd(keys, 0); from < length;) {
    const to = lowerBound(keys, from, length, keys[from] + 1);
    crowds.push(from);
    crowds.push(to);
    for (const offset of offsets) {
      const middle = keys[from] + offset;
      for (let i = lowerBound(keys, 0, length, middle - 1); i < length && keys[i] <= middle + 1; i++) {
        if (taken[i] === 0) left.push(items[i]);
        taken[i] = 1;
      }
    }
    from = nextCrowd(keys, to);
  }
  crowds.push(length);
  let count = crowds.values[0];
  for (let i = 1; i < crowds.length; i += 2) {
    const [from, to] = [crowds.values[i], crowds.values[i + 1]];
    keys.copyWithin(count, from, to);
    items.copyWithin(count, from, to);
    count += to - from;
  }
  return { left: left.view(), count };
}

/** Where the first crowd from here on starts, or the length. */
function nextCrowd(keys: Int32Array, from: number): number {
  for (let i = from + ROOM; i < keys.length; i++) if (keys[i] === keys[i - ROOM]) return i - ROOM;
  return keys.length;
}

/** Pairs each site with the earlier ones in the cells that touch its own. Distances are taken a batch at a time, so that reads overlap. */
class PairLister {
  private readonly pairs = new Int32Array(2 * (PAIRS_IN_BATCH + 3 * ROOM));
  private length = 0;

  constructor(
    private readonly disks: Disks,
    private readonly sorted: Keyed,
    private readonly farthest: number,
    private readonly take: PairTaker,
  ) {}

  listOwnLine(from: number, to: number): void {
    const { pairs } = this;
    const { keys, items } = this.sorted;
    let { length } = this;
    for (let s = from; s < to; s++) {
      for (let t = s - 1, least = keys[s] - 1; t >= 0 && keys[t] >= least; t--) {
        pairs[length++] = items[s];
        pairs[length++] = items[t];
      }
      if (length >= 2 * PAIRS_IN_BATCH) length = this.flush(length);
    }
    this.length = length;
  }

  /** The line whose keys are `offset` less. Its cells are looked for from `start` on; returns where to go on from. */
  listLine(from: number, to: number, offset: number, start: number): number {
    const { pairs } = this;
    const { keys, items } = this.sorted;
    let { length } = this;
    for (let s = from; s < to; s++) {
      const middle = keys[s] - offset;
      while (keys[start] < middle - 1) start++;
      for (let t = start; keys[t] <= middle + 1; t++) {
        pairs[length++] = items[s];
        pairs[length++] = items[t];
      }
      if (length >= 2 * PAIRS_IN_BATCH) length = this.flush(length);
    }
    this.length = length;
    return start;
  }

  /** Hands over those of the pairs so far that are near, and returns the new length. */
  flush(length = this.length): number {
    const { pairs, disks, farthest } = this;
    let kept = 0;
    for (let i = 0; i < length; i += 2) {
      const s = (pairs[kept] = pairs[i]);
      const t = (pairs[kept + 1] = pairs[i + 1]);
      kept += 2 * +(disks.chordSquared(s, t) <= farthest);
    }
    countSteps(length / 32);
    this.take(pairs, kept);
    return 0;
  }
}
