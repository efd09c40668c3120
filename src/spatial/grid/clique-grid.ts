/**
 * The clique grid (the Diameter paper, section 6.3): a grid whose cells are so small that the sites in each are all
 * linked. It serves sites of equal or similar reach. Its one query is which occupied cells are within reach of a cell.
 * The cells of a row are numbered consecutively, so the answer is a few *runs*, or ranges of cell numbers.
 */
import { inverseOf, lowerBound } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { type CellLayout, layOutCells } from './cell-layout.js';
import type { Axis, GridPlan } from './grid-plan.js';

/** What a search needs beyond the cells themselves. */
export interface Surroundings {
  cellOf: Int32Array;
  /** Pairs (first, end) of slots that cover all that each cell can link to: `ranges[offsets[cell] .. offsets[cell + 1])`. */
  offsets: Int32Array;
  ranges: Int32Array;
}

/** The sites are renumbered into slots, cell by cell; cell-layout.ts says how. */
export class CliqueGrid {
  /** The disks, by slot. */
  readonly disks: Disks;
  /** The index, among the disks given, of the disk in each slot. */
  readonly order: Int32Array;
  readonly cellCount: number;
  readonly cellStart: Int32Array;
  /** Pairs (first, end) of cell numbers, as `findRuns` leaves them. */
  readonly runs: Int32Array;
  private readonly layout: CellLayout;
  /** The stencil: the offsets from a row to the rows in its reach, nearest first, as pairs (slabs, rows). */
  private readonly shifts: Int32Array;
  /**
   * A cache of the last call of `findRows`: its arguments, and the occupied rows that it found, each with its place in
   * its slab.
   */
  private row = -1;
  private ahead = false;
  private nearCount = 0;
  private readonly nearRows: Int32Array;
  private readonly nearBands: Int32Array;
  /** Where each shift last led among the keys. */
  private readonly cursors: Int32Array;
  /** Kept here by the first breadth-first search, for later ones. */
  surroundings: Surroundings | null = null;
  /** The slot of each of the disks given. */
  readonly slotOf: (site: number) => number;

  constructor(
    disks: Disks,
    readonly plan: GridPlan,
  ) {
    this.layout = layOutCells(plan);
    this.order = this.layout.order;
    this.slotOf = inverseOf(this.order);
    this.cellCount = this.layout.cellCount;
    this.cellStart = this.layout.cellStart;
    const shifts = stepsAlong(plan.slabs).flatMap((slabs) => stepsAlong(plan.rows).map((rows) => [slabs, rows]));
    this.shifts = Int32Array.from(shifts.sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).flat());
    this.nearRows = new Int32Array(shifts.length);
    this.nearBands = new Int32Array(shifts.length);
    this.cursors = new Int32Array(shifts.length);
    this.runs = new Int32Array(4 * shifts.length);
    this.disks = disks.select(this.order);
    disks.monitor.countSteps(disks.size);
  }

  /**
   * Writes to `runs` the cells that a cell's sites can link to, itself included, and returns how many entries they
   * fill. The cell's own row comes first. Without `ahead`, the rows after it are left out.
   */
  findRuns(cell: number, ahead: boolean): number {
    const { rowOf, columnOf } = this.layout;
    if (rowOf[cell] !== this.row || ahead !== this.ahead) this.findRows(rowOf[cell], ahead);
    if (this.plan.bands) return this.findCurvedRuns(columnOf[cell], this.plan.bands);
    const { reach, count } = this.plan.columns;
    let used = 0;
    const first = Math.max(0, columnOf[cell] - reach);
    const last = Math.min(count - 1, columnOf[cell] + reach);
    for (let i = 0; i < this.nearCount; i++) used = this.addColumns(used, this.nearRows[i], first, last);
    return used;
  }

  /** Like `findRuns`, but only a few of the cells that touch this one: in its own row, and in two before it. */
  findNearestRuns(cell: number): number {
    const { rowOf, columnOf } = this.layout;
    if (rowOf[cell] !== this.row || this.ahead) this.findRows(rowOf[cell], false);
    const first = Math.max(0, columnOf[cell] - 1);
    const last = Math.min(this.plan.columns.count - 1, columnOf[cell] + 1);
    let used = 0;
    for (let i = 0; i < 3 && i < this.nearCount; i++) used = this.addColumns(used, this.nearRows[i], first, last);
    return used;
  }

  private findRows(row: number, ahead: boolean): void {
    const { shifts, plan } = this;
    const { keys, rowStart } = this.layout;
    const key = keys ? keys[row] : row;
    const rowInSlab = key % plan.rows.count;
    const slab = plan.slabs ? ((key - rowInSlab) / plan.rows.count) % plan.slabs.count : 0;
    this.row = row;
    this.ahead = ahead;
    this.nearCount = 0;
    for (let i = 0; i < this.nearRows.length; i++) {
      const otherSlab = plan.slabs ? moveAlong(plan.slabs, slab, shifts[2 * i]) : 0;
      const otherInSlab = moveAlong(plan.rows, rowInSlab, shifts[2 * i + 1]);
      const otherKey = key + (otherSlab - slab) * plan.rows.count + (otherInSlab - rowInSlab);
      if (otherSlab < 0 || otherInSlab < 0 || (otherKey > key && !ahead)) continue;
      const other = keys ? this.findKey(keys, otherKey, i) : otherKey;
      if (other < 0 || rowStart[other] === rowStart[other + 1]) continue;
      this.nearRows[this.nearCount] = other;
      this.nearBands[this.nearCount++] = otherInSlab;
    }
  }

  /**
   * The row with a key, or -1. Rows are asked for in order, so it is mostly just after the last one found for this
   * shift.
   */
  private findKey(keys: Float64Array, key: number, shift: number): number {
    const from = this.cursors[shift];
    const to = Math.min(keys.length, from + 8);
    const near = (from === 0 || keys[from - 1] < key) && (to === keys.length || keys[to - 1] >= key);
    let [row, end] = near ? [from, to] : [0, keys.length];
    while (row < end) {
      const middle = (row + end) >>> 1;
      if (keys[middle] < key) row = middle + 1;
      else end = middle;
    }
    this.cursors[shift] = row;
    return row < keys.length && keys[row] === key ? row : -1;
  }

  private findCurvedRuns(column: number, { columnsPerUnit, sideReach }: NonNullable<GridPlan['bands']>): number {
    const { span } = this.plan.columns;
    const own = this.nearBands[0];
    const width = 1 / columnsPerUnit[own];
    const left = column * width - sideReach[own];
    const right = left + width + 2 * sideReach[own];
    const whole = right - left >= 360;
    const from = whole || left < 0 ? 0 : left;
    const to = whole || right > span ? span : right;
    let used = 0;
    for (let i = 0; i < this.nearCount; i++) {
      const row = this.nearRows[i];
      const perUnit = columnsPerUnit[this.nearBands[i]];
      used = this.addColumns(used, row, (from * perUnit) | 0, (to * perUnit) | 0);
      if (whole) continue;
      if (left + 360 <= span) used = this.addColumns(used, row, ((left + 360) * perUnit) | 0, (span * perUnit) | 0);
      else if (right >= 360) used = this.addColumns(used, row, 0, (Math.min(span, right - 360) * perUnit) | 0);
    }
    return used;
  }

  private addColumns(used: number, row: number, first: number, last: number): number {
    const { runs } = this;
    const { cellsBefore, columnOf, rowStart } = this.layout;
    if (cellsBefore.length > 0) {
      runs[used] = cellsBefore[row * this.plan.columns.count + first];
      runs[used + 1] = cellsBefore[row * this.plan.columns.count + last + 1];
    } else {
      const rowEnd = rowStart[row + 1];
      let cell = lowerBound(columnOf, rowStart[row], rowEnd, first);
      runs[used] = cell;
      while (cell < rowEnd && columnOf[cell] <= last) cell++;
      runs[used + 1] = cell;
    }
    return used + 2;
  }
}

/** The steps along an axis that lead to cells in reach. */
function stepsAlong(axis: Axis | null): number[] {
  if (!axis) return [0];
  const length = 2 * axis.reach + 1;
  return Array.from({ length }, (_, i) => i - (length >> 1));
}

/** The cell so many steps on, or -1. */
function moveAlong({ count }: Axis, cell: number, steps: number): number {
  return cell + steps < count && cell + steps >= 0 ? cell + steps : -1;
}
