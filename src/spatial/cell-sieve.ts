/**
 * Joins most cells of a well-filled clique grid without sorting its sites. Each cell keeps only where its most central site is,
 * and cells are joined where those are surely linked. What that leaves open concerns few cells, and only their sites are fetched.
 *
 *     a cell's word: | centrality, 10 bits | z | y | x, 7 bits each, as steps within the cell |      0 where it is empty
 *
 * The table has empty margins, so the cells in reach of any cell are at fixed offsets.
 */
import { extent, IntList, UnionFind } from '../arrays.js';
import { inBatches } from '../progress.js';
import { allowed, countSteps } from '../steps.js';
import type { Axis, Chart } from './chart.js';

const BITS = 7;
const STEPS = 1 << BITS;
const CENTRALITY = 1 << (3 * BITS);

/** With more cells to a site than this, the central sites alone would not hang together. */
const MOST_CELLS_PER_SITE = { flat: 0.5, spatial: 1.8 };

/** In cells. Only on the sphere, towards a pole, can a link be longer. */
const MOST_REACH = 6;

/** For each cell in reach: | its offset in the table | and in steps along x | y | z | */
type Offsets = Int32Array;

export class CellSieve {
  /** Each site's cell. */
  readonly cellOf: Int32Array;
  /** Sets of cells that are known to be joined. */
  readonly sets: UnionFind;
  private readonly words: Int32Array;
  private readonly dimensions: number;
  private readonly around: Offsets;
  /** The cells just before a cell, along each axis. */
  private readonly before: Offsets;

  /** Null where the grid is not open and well filled. */
  static of(chart: Chart): CellSieve | null {
    const columns = chart.bands ? evenColumns(chart.columns, chart.bands) : chart.columns;
    const axes = [columns, chart.rows, ...(chart.layers ? [chart.layers] : [])];
    if (axes.some(({ wraps, reach }) => wraps || reach > MOST_REACH)) return null;
    const { length } = chart.columns.values;
    const groups = chart.groups?.count ?? 1;
    const cells = axes.reduce((product, { count }) => product * count, groups);
    const withMargins = axes.reduce((product, { count, reach }) => product * (count + reach), groups);
    const most = allowed(MOST_CELLS_PER_SITE[chart.layers ? 'spatial' : 'flat']) * length;
    return cells <= most && withMargins <= 2 * most + 1024 ? new CellSieve(axes, chart.groups) : null;
  }

  private constructor(axes: Axis[], groups: Chart['groups']) {
    const strides = [1];
    for (const { count, reach } of axes) strides.push(strides[strides.length - 1] * (count + reach));
    const volume = strides[axes.length];
    const margin = axes.reduce((sum, { reach }, i) => sum + reach * strides[i], 0);
    const cellOf = (this.cellOf = new Int32Array(axes[0].values.length));
    this.words = new Int32Array(volume * (groups?.count ?? 1) + 2 * margin);
    this.sets = new UnionFind(this.words.length);
    this.dimensions = axes.length;
    const shifts = shiftsInReach(axes);
    const offsetsOf = (some: number[][]): Offsets =>
      Int32Array.from(
        some.flatMap(([x, y, z = 0]) => [x + y * strides[1] + z * strides[2], x * STEPS, y * STEPS, z * STEPS]),
      );
    this.around = offsetsOf(shifts);
    this.before = offsetsOf(shifts.filter((shift) => Math.hypot(...shift) < 1.5 && shift.findLast(Boolean) === -1));

    let batch = new Int32Array(0);
    inBatches('Placing sites', cellOf.length, (from, to) => {
      if (batch.length < to - from) batch = new Int32Array(to - from);
      batch.fill(1023 * CENTRALITY);
      cellOf.fill(margin, from, to);
      axes.forEach((axis, i) => addAxis(axis, strides[i], i * BITS, cellOf, batch, from, to));
      if (groups) for (let i = from; i < to; i++) cellOf[i] += (groups.values[i] - groups.low) * volume;
      keepCentral(this.words, cellOf, batch, from, to);
    });
    countSteps(cellOf.length);
  }

  /** Joins what it can. Returns the sites of all cells that have a cell of another set in reach: any other link is within a set. */
  sift(): Int32Array {
    const { words, sets } = this;
    inBatches('Joining cells', words.length, (from, to) => this.joinBefore(from, to));
    // Each pair of cells from two sets has a stray, whichever set they are strays from; the largest leaves fewest.
    const anchor = this.likelyLargest();
    const strays = this.outside(anchor);
    for (const cell of strays) this.join(cell, this.around);
    const open = new Int32Array((words.length >> 5) + 1);
    const giant = sets.find(anchor);
    let any = false;
    for (const cell of strays) if (sets.find(cell) !== giant) any = this.markOpen(cell, open) || any;
    const sites = new IntList();
    if (any) inBatches('Fetching sites', this.cellOf.length, (from, to) => fetch(this.cellOf, open, from, to, sites));
    return sites.view();
  }

  private joinBefore(from: number, to: number): void {
    const { words, before } = this;
    for (let cell = from; cell < to; cell++) if (words[cell] !== 0) this.join(cell, before);
  }

  private join(cell: number, offsets: Offsets): void {
    const { words, sets } = this;
    let root = sets.find(cell);
    for (let i = 0; i < offsets.length; i += 4) {
      const other = cell + offsets[i];
      if (words[other] === 0) continue;
      const otherRoot = sets.find(other);
      if (otherRoot !== root && this.surelyLinked(words[cell], words[other], offsets, i))
        root = sets.joinRoots(root, otherRoot);
    }
  }

  /** Whether the two sites, wherever they are within their steps, are no further apart than a cell's diagonal. */
  private surelyLinked(word: number, other: number, offsets: Offsets, at: number): boolean {
    let apart = 0;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const shift = axis * BITS;
      const steps =
        Math.abs(offsets[at + 1 + axis] + ((other >> shift) & (STEPS - 1)) - ((word >> shift) & (STEPS - 1))) + 1;
      apart += steps * steps;
    }
    return apart <= this.dimensions * STEPS * STEPS;
  }

  /** The root of some set; if one holds most sites, then very likely of that. */
  private likelyLargest(): number {
    const { cellOf, sets } = this;
    return Int32Array.from({ length: 63 }, (_, i) =>
      sets.find(cellOf[Math.floor((i * cellOf.length) / 63)]),
    ).sort()[31];
  }

  /** The occupied cells outside a set. */
  private outside(root: number): Int32Array {
    const { words, sets } = this;
    const strays = new IntList();
    inBatches('Joining cells', words.length, (from, to) => {
      for (let cell = from; cell < to; cell++) if (sets.find(cell) !== root && words[cell] !== 0) strays.push(cell);
    });
    return strays.view();
  }

  /** Sets the bits of a cell and of those in its reach that are in other sets. Returns whether there are any. */
  private markOpen(cell: number, open: Int32Array): boolean {
    const { words, sets, around } = this;
    const root = sets.find(cell);
    let any = false;
    for (let i = 0; i < around.length; i += 4) {
      const other = cell + around[i];
      if (words[other] === 0 || sets.find(other) === root) continue;
      open[other >> 5] |= 1 << other;
      any = true;
    }
    if (any) open[cell >> 5] |= 1 << cell;
    return any;
  }
}

/** On the sphere: columns as narrow as those of the band nearest the equator, and with the reach of that nearest a pole. */
function evenColumns(columns: Axis, bands: NonNullable<Chart['bands']>): Axis {
  const perUnit = extent(bands.columnsPerUnit)[1];
  const far = extent(bands.sideReach)[1];
  const count = Math.floor(columns.span * perUnit) + 1;
  return { ...columns, perUnit, count, reach: Math.floor(far * perUnit) + 1, wraps: columns.span + far >= 360 };
}

/** The moves from a cell to the others in its reach, nearest first. */
function shiftsInReach(axes: Axis[]): number[][] {
  const all = axes.reduce<number[][]>(
    (shifts, { reach }) =>
      shifts.flatMap((shift) => Array.from({ length: 2 * reach + 1 }, (_, i) => [...shift, i - reach])),
    [[]],
  );
  return all.sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(1);
}

/** Adds one axis to the cells of some sites, and to their words in `batch`. */
function addAxis(
  { values, low, perUnit }: Axis,
  stride: number,
  shift: number,
  cellOf: Int32Array,
  batch: Int32Array,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) {
    const place = (values[i] - low) * perUnit;
    const cell = place | 0;
    const step = ((place - cell) * STEPS) | 0;
    const off = step - STEPS / 2;
    cellOf[i] += Math.imul(cell, stride);
    batch[i - from] += (step << shift) - ((Math.imul(off, off) >> 4) << (3 * BITS));
  }
}

/** Keeps the greatest word in each cell. That takes no branch, so that reads from far apart overlap. */
function keepCentral(words: Int32Array, cellOf: Int32Array, batch: Int32Array, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const cell = cellOf[i];
    const gain = (batch[i - from] - words[cell]) | 0;
    words[cell] += gain & ~(gain >> 31);
  }
}

function fetch(cellOf: Int32Array, open: Int32Array, from: number, to: number, sites: IntList): void {
  for (let site = from; site < to; site++) if ((open[cellOf[site] >> 5] >> cellOf[site]) & 1) sites.push(site);
}
