import { groupBy, IntList, lowerBound } from '../arrays.js';
import type { Disks } from '../geometry/disks.js';
import { countSteps } from '../steps.js';
import type { Chart } from './chart.js';

/** What a search needs beyond the cells themselves. */
export interface Surroundings {
  cellOf: Int32Array;
  /** Pairs (first, end) of slots that cover all that each cell can link to: `ranges[offsets[cell] .. offsets[cell + 1])`. */
  offsets: Int32Array;
  ranges: Int32Array;
}

/**
 * A grid whose cells are cliques (Diameter, section 6.3), for sites of equal or similar reach.
 * Only occupied cells exist. They are numbered by row, then column, and sites are renumbered into slots to match:
 *
 *     rowStart:  | first cell of row 0 | of row 1 | ... | cellCount |
 *     cellStart: | first slot of cell 0 | of cell 1 | ... | size |
 */
export class CliqueGrid {
  /** The disks, by slot. */
  readonly disks: Disks;
  /** The index, among the disks given, of the disk in each slot. */
  readonly order: Int32Array;
  readonly cellCount: number;
  readonly cellStart: Int32Array;
  /** Pairs (first, end) of cell numbers, as `findRuns` leaves them. */
  readonly runs: Int32Array;
  private readonly rowStart: Int32Array;
  private readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  /** Where the grid is well filled: how many occupied cells come before each position. Otherwise empty. */
  private readonly cellsBefore: Int32Array;
  private listed: Surroundings | null = null;

  constructor(
    disks: Disks,
    readonly chart: Chart,
  ) {
    const { rows, columns } = chart;
    const filled = rows * columns <= 3 * disks.size;
    const capacity = Math.min(disks.size, rows * columns);
    this.cellStart = new Int32Array(capacity + 1);
    this.rowOf = new Int32Array(capacity);
    this.columnOf = new Int32Array(capacity);
    this.rowStart = new Int32Array(rows + 1);
    this.runs = new Int32Array(4 * (2 * chart.rowReach + 1));
    if (filled) {
      const { offsets, items } = groupBy(positionsOf(chart), rows * columns);
      this.order = items;
      this.cellsBefore = offsets;
      this.cellCount = this.listFilledCells(offsets);
    } else {
      const [row, column] = rowsAndColumnsOf(chart);
      this.order = groupBy(row, rows, groupBy(column, columns).items).items;
      this.cellsBefore = new Int32Array(0);
      this.cellCount = this.listScatteredCells(row, column);
    }
    this.cellStart[this.cellCount] = disks.size;
    for (let row = 0; row < rows; row++) this.rowStart[row + 1] += this.rowStart[row];
    this.disks = disks.select(this.order);
    countSteps(disks.size);
  }

  /** Also turns `offsets` from counts of sites into counts of cells. */
  private listFilledCells(offsets: Int32Array): number {
    const { rows, columns } = this.chart;
    let cell = 0;
    for (let row = 0, position = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, position++) {
        const slot = offsets[position];
        offsets[position] = cell;
        if (slot < offsets[position + 1]) this.addCell(cell++, slot, row, column);
      }
    }
    return (offsets[rows * columns] = cell);
  }

  private listScatteredCells(rows: Int32Array, columns: Int32Array): number {
    let cell = 0;
    for (let slot = 0; slot < this.order.length; slot++) {
      const row = rows[this.order[slot]];
      const column = columns[this.order[slot]];
      if (cell === 0 || column !== this.columnOf[cell - 1] || row !== this.rowOf[cell - 1]) {
        this.addCell(cell++, slot, row, column);
      }
    }
    return cell;
  }

  private addCell(cell: number, slot: number, row: number, column: number): void {
    this.cellStart[cell] = slot;
    this.rowOf[cell] = row;
    this.columnOf[cell] = column;
    this.rowStart[row + 1]++;
  }

  /**
   * Finds the cells that a cell's sites can link to, itself included, and returns how many numbers of `runs` they
   * fill. The cell's own row comes first, then the rows before it, then, if `ahead`, the rows after it.
   */
  findRuns(cell: number, ahead: boolean): number {
    if (this.disks.curved) return this.findCurvedRuns(cell, ahead);
    // Square cells reach as many columns as rows.
    const { rowReach, rows, columns } = this.chart;
    const own = this.rowOf[cell];
    const first = Math.max(0, this.columnOf[cell] - rowReach);
    const last = Math.min(columns - 1, this.columnOf[cell] + rowReach);
    let used = 0;
    for (let row = own; row >= 0 && row >= own - rowReach; row--) used = this.addColumns(used, row, first, last);
    for (let row = own + 1; ahead && row < rows && row <= own + rowReach; row++)
      used = this.addColumns(used, row, first, last);
    return used;
  }

  private findCurvedRuns(cell: number, ahead: boolean): number {
    const { rowReach, rows, columnsPerUnit, sideReach, span } = this.chart;
    const own = this.rowOf[cell];
    const width = 1 / columnsPerUnit[own];
    const left = this.columnOf[cell] * width - sideReach[own];
    const right = left + width + 2 * sideReach[own];
    const whole = right - left >= 360;
    let used = 0;
    for (let step = 0; step <= (ahead ? 2 * rowReach : rowReach); step++) {
      const row = step <= rowReach ? own - step : own + step - rowReach;
      if (row < 0 || row >= rows) continue;
      used = this.addRun(used, row, whole || left < 0 ? 0 : left, whole || right > span ? span : right);
      if (whole) continue;
      if (left + 360 <= span) used = this.addRun(used, row, left + 360, span);
      else if (right >= 360) used = this.addRun(used, row, 0, Math.min(span, right - 360));
    }
    return used;
  }

  surroundings(): Surroundings {
    if (this.listed) return this.listed;
    const { cellStart, cellCount, runs } = this;
    const cellOf = new Int32Array(this.disks.size);
    const offsets = new Int32Array(cellCount + 1);
    const ranges = new IntList(10 * cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) cellOf[slot] = cell;
      for (let run = 0, used = this.findRuns(cell, true); run < used; run += 2) {
        if (runs[run] === runs[run + 1]) continue;
        ranges.push(cellStart[runs[run]]);
        ranges.push(cellStart[runs[run + 1]]);
      }
      offsets[cell + 1] = ranges.length;
    }
    return (this.listed = { cellOf, offsets, ranges: ranges.view() });
  }

  private addRun(used: number, row: number, left: number, right: number): number {
    const perUnit = this.chart.columnsPerUnit[row];
    return this.addColumns(used, row, (left * perUnit) | 0, (right * perUnit) | 0);
  }

  private addColumns(used: number, row: number, first: number, last: number): number {
    const { runs, cellsBefore, columnOf } = this;
    if (cellsBefore.length > 0) {
      runs[used] = cellsBefore[row * this.chart.columns + first];
      runs[used + 1] = cellsBefore[row * this.chart.columns + last + 1];
    } else {
      const rowEnd = this.rowStart[row + 1];
      let cell = (runs[used] = lowerBound(columnOf, this.rowStart[row], rowEnd, first));
      while (cell < rowEnd && columnOf[cell] <= last) cell++;
      runs[used + 1] = cell;
    }
    return used + 2;
  }
}

function positionsOf({ u, v, lowU, lowV, rowsPerUnit, columnsPerUnit, columns }: Chart): Int32Array {
  const positions = new Int32Array(u.length);
  for (let i = 0; i < u.length; i++) {
    const row = ((v[i] - lowV) * rowsPerUnit) | 0;
    positions[i] = row * columns + (((u[i] - lowU) * columnsPerUnit[row]) | 0);
  }
  return positions;
}

function rowsAndColumnsOf({ u, v, lowU, lowV, rowsPerUnit, columnsPerUnit }: Chart): [Int32Array, Int32Array] {
  const rows = new Int32Array(u.length);
  const columns = new Int32Array(u.length);
  for (let i = 0; i < u.length; i++) {
    rows[i] = (v[i] - lowV) * rowsPerUnit;
    columns[i] = (u[i] - lowU) * columnsPerUnit[rows[i]];
  }
  return [rows, columns];
}
