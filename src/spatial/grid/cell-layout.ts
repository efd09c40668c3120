/**
 * Sorts sites into the cells of a plan. A *line* is one row of one slab of one group, and its *key* is
 * `(group * slabs + slab) * rows + row`. Only occupied cells exist. They are numbered by line, then column:
 *
 *     lineStart: | first cell of line 0 | of line 1 | ... | cellCount |
 *     cellStart: | first slot of cell 0 | of cell 1 | ... | size |
 */
import { FloatList, groupBy, IntList } from '../../base/arrays.js';
import type { Axis, GridPlan } from './grid-plan.js';

export interface CellLayout {
  /** The site in each slot. */
  order: Int32Array;
  cellCount: number;
  cellStart: Int32Array;
  lineOf: Int32Array;
  columnOf: Int32Array;
  lineStart: Int32Array;
  /** The key of each line, where only the occupied ones are numbered. Null where a line's number is its key. */
  keys: Float64Array | null;
  /** Where the grid is well filled: how many occupied cells come before each position. Otherwise empty. */
  cellsBefore: Int32Array;
}

export function layOutCells(plan: GridPlan): CellLayout {
  const { columns, rows, slabs, groups } = plan;
  const size = columns.values.length;
  const lines = rows.count * (slabs?.count ?? 1) * (groups?.count ?? 1);
  const filled = lines * columns.count <= (slabs ? 8 : 3) * size;
  return filled ? layOutFilled(plan, lines) : layOutScattered(plan, lines);
}

function emptyCells(capacity: number): Pick<CellLayout, 'cellStart' | 'lineOf' | 'columnOf'> {
  return {
    cellStart: new Int32Array(capacity + 1),
    lineOf: new Int32Array(capacity),
    columnOf: new Int32Array(capacity),
  };
}

function layOutFilled(plan: GridPlan, lines: number): CellLayout {
  const columns = plan.columns.count;
  const { offsets, items: order } = groupBy(positionsOf(plan), lines * columns);
  const cells = emptyCells(Math.min(order.length, lines * columns));
  const { cellStart, lineOf, columnOf } = cells;
  const lineStart = new Int32Array(lines + 1);
  let cell = 0;
  // This turns `offsets` from counts of sites into counts of cells.
  for (let line = 0, position = 0; line < lines; line++) {
    for (let column = 0; column < columns; column++, position++) {
      const slot = offsets[position];
      offsets[position] = cell;
      if (slot === offsets[position + 1]) continue;
      cellStart[cell] = slot;
      lineOf[cell] = line;
      columnOf[cell++] = column;
    }
    lineStart[line + 1] = cell;
  }
  offsets[lines * columns] = cell;
  cellStart[cell] = order.length;
  return { ...cells, order, cellCount: cell, lineStart, keys: null, cellsBefore: offsets };
}

function positionsOf({ columns, rows, slabs, groups, bands }: GridPlan): Int32Array {
  const { values: u, low: lowU, perUnit: perU, count: width } = columns;
  const { values: v, low: lowV, perUnit: perV } = rows;
  const positions = new Int32Array(u.length);
  for (let i = 0; i < u.length; i++) {
    const row = ((v[i] - lowV) * perV) | 0;
    positions[i] = row * width + (((u[i] - lowU) * (bands ? bands.columnsPerUnit[row] : perU)) | 0);
  }
  const area = width * rows.count;
  const volume = area * (slabs?.count ?? 1);
  if (slabs) addMultiples(positions, cellsAlong(slabs), 0, area);
  if (groups) addMultiples(positions, groups.values, groups.low, volume);
  return positions;
}

function addMultiples(sums: Int32Array, values: Int32Array, low: number, factor: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += (values[i] - low) * factor;
}

function cellsAlong({ values, low, perUnit }: Axis): Int32Array {
  const cells = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) cells[i] = (values[i] - low) * perUnit;
  return cells;
}

function layOutScattered(plan: GridPlan, lines: number): CellLayout {
  const { columns, rows, slabs, groups, bands } = plan;
  const row = cellsAlong(rows);
  const column = bands
    ? row.map((band, i) => (columns.values[i] - columns.low) * bands.columnsPerUnit[band])
    : cellsAlong(columns);
  const slab = slabs && cellsAlong(slabs);
  let order = groupBy(row, rows.count, groupBy(column, columns.count).items).items;
  if (slab) order = groupBy(slab, slabs.count, order).items;
  if (groups) order = sortByGroup(order, groups.values);

  const cells = emptyCells(order.length);
  const { cellStart, lineOf, columnOf } = cells;
  const keys = lines > 2 * order.length + 4096 ? new FloatList() : null;
  const lineStart = new IntList(keys ? order.length : lines + 1);
  let cell = 0;
  for (let slot = 0, lastKey = -1; slot < order.length; slot++) {
    const site = order[slot];
    const plane = (groups ? groups.values[site] - groups.low : 0) * (slabs?.count ?? 1) + (slab ? slab[site] : 0);
    const key = plane * rows.count + row[site];
    if (key === lastKey && column[site] === columnOf[cell - 1]) continue;
    if (key !== lastKey) keys?.push(key);
    while (lineStart.length < (keys ? keys.length : key + 1)) lineStart.push(cell);
    lastKey = key;
    cellStart[cell] = slot;
    lineOf[cell] = lineStart.length - 1;
    columnOf[cell++] = column[site];
  }
  while (lineStart.length <= (keys ? keys.length : lines)) lineStart.push(cell);
  cellStart[cell] = order.length;
  const cellsBefore = new Int32Array(0);
  return { ...cells, order, cellCount: cell, lineStart: lineStart.view(), keys: keys && keys.view(), cellsBefore };
}

/** Some sites in the order of their groups, and otherwise as given. It takes time for the sites, not for all groups. */
export function sortByGroup(sites: Int32Array, groups: Int32Array): Int32Array {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < sites.length; i++) {
    low = Math.min(low, groups[sites[i]]);
    high = Math.max(high, groups[sites[i]]);
  }
  if (!(high > low)) return sites;
  if (high > 4 * sites.length + 1024) return sites.slice().sort((a, b) => groups[a] - groups[b]);
  return groupBy(groups, high + 1, sites).items;
}
