/**
 * Sorts sites into the cells of a plan, in compressed sparse row form. The rows of all slabs and groups form one
 * sequence, in which a row's *key* is `(group * slabs + slab) * rows + rowInSlab`. Only occupied cells exist. They are
 * numbered by row, and then by column:
 *
 *     rowStart:  | first cell of row 0  | of row 1  | ... | cellCount |
 *     cellStart: | first slot of cell 0 | of cell 1 | ... | size |
 */
import { FloatList, groupBy, IntList } from '../../base/arrays.js';
import type { Axis, GridPlan } from './grid-plan.js';

export interface CellLayout {
  /** The site in each slot. */
  order: Int32Array;
  cellCount: number;
  cellStart: Int32Array;
  rowOf: Int32Array;
  columnOf: Int32Array;
  rowStart: Int32Array;
  /** The key of each row, if only the occupied rows are numbered. Null if a row's number is its key. */
  keys: Float64Array | null;
  /** Where the grid is well filled: how many occupied cells come before each position. Otherwise empty. */
  cellsBefore: Int32Array;
}

export function layOutCells(plan: GridPlan): CellLayout {
  const { columns, rows, slabs, groups } = plan;
  const size = columns.values.length;
  const rowCount = rows.count * (slabs?.count ?? 1) * (groups?.count ?? 1);
  const filled = rowCount * columns.count <= (slabs ? 8 : 3) * size;
  return filled ? layOutFilled(plan, rowCount) : layOutScattered(plan, rowCount);
}

function emptyCells(capacity: number): Pick<CellLayout, 'cellStart' | 'rowOf' | 'columnOf'> {
  return {
    cellStart: new Int32Array(capacity + 1),
    rowOf: new Int32Array(capacity),
    columnOf: new Int32Array(capacity),
  };
}

function layOutFilled(plan: GridPlan, rowCount: number): CellLayout {
  const columns = plan.columns.count;
  const { offsets, items: order } = groupBy(positionsOf(plan), rowCount * columns);
  const cells = emptyCells(Math.min(order.length, rowCount * columns));
  const { cellStart, rowOf, columnOf } = cells;
  const rowStart = new Int32Array(rowCount + 1);
  let cell = 0;
  // This turns `offsets` from counts of sites into counts of cells.
  for (let row = 0, position = 0; row < rowCount; row++) {
    for (let column = 0; column < columns; column++, position++) {
      const slot = offsets[position];
      offsets[position] = cell;
      if (slot === offsets[position + 1]) continue;
      cellStart[cell] = slot;
      rowOf[cell] = row;
      columnOf[cell++] = column;
    }
    rowStart[row + 1] = cell;
  }
  offsets[rowCount * columns] = cell;
  cellStart[cell] = order.length;
  return { ...cells, order, cellCount: cell, rowStart, keys: null, cellsBefore: offsets };
}

function positionsOf({ columns, rows, slabs, groups, bands }: GridPlan): Int32Array {
  const { values: u, low: lowU, perUnit: perU, count: width } = columns;
  const { values: v, low: lowV, perUnit: perV } = rows;
  const positions = new Int32Array(u.length);
  for (let i = 0; i < u.length; i++) {
    const rowInSlab = ((v[i] - lowV) * perV) | 0;
    positions[i] = rowInSlab * width + (((u[i] - lowU) * (bands ? bands.columnsPerUnit[rowInSlab] : perU)) | 0);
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

function layOutScattered(plan: GridPlan, rowCount: number): CellLayout {
  const { columns, rows, slabs, groups, bands } = plan;
  const rowInSlab = cellsAlong(rows);
  const column = bands
    ? rowInSlab.map((band, i) => (columns.values[i] - columns.low) * bands.columnsPerUnit[band])
    : cellsAlong(columns);
  const slab = slabs && cellsAlong(slabs);
  let order = groupBy(rowInSlab, rows.count, groupBy(column, columns.count).items).items;
  if (slab) order = groupBy(slab, slabs.count, order).items;
  if (groups) order = sortByGroup(order, groups.values);

  const cells = emptyCells(order.length);
  const { cellStart, rowOf, columnOf } = cells;
  const keys = rowCount > 2 * order.length + 4096 ? new FloatList() : null;
  const rowStart = new IntList(keys ? order.length : rowCount + 1);
  let cell = 0;
  for (let slot = 0, lastKey = -1; slot < order.length; slot++) {
    const site = order[slot];
    const plane = (groups ? groups.values[site] - groups.low : 0) * (slabs?.count ?? 1) + (slab ? slab[site] : 0);
    const key = plane * rows.count + rowInSlab[site];
    if (key === lastKey && column[site] === columnOf[cell - 1]) continue;
    if (key !== lastKey) keys?.push(key);
    while (rowStart.length < (keys ? keys.length : key + 1)) rowStart.push(cell);
    lastKey = key;
    cellStart[cell] = slot;
    rowOf[cell] = rowStart.length - 1;
    columnOf[cell++] = column[site];
  }
  while (rowStart.length <= (keys ? keys.length : rowCount)) rowStart.push(cell);
  cellStart[cell] = order.length;
  const cellsBefore = new Int32Array(0);
  return { ...cells, order, cellCount: cell, rowStart: rowStart.view(), keys: keys && keys.view(), cellsBefore };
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
