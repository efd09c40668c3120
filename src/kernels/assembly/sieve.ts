/**
 * The loops of spatial/grid/sieve.ts. The caller copies the sites into an input buffer, a batch at a time.
 *
 *     memory: | input: x, y, z, cells, points | stencil | a point for each cell | a parent for each | an open bit for each |
 *     point:  | centrality, 10 bits | z | y | x, 7 bits each |
 *     entry of the stencil: | the offset to the key of a cell in reach | the same offset in cells along x | y | z |
 *
 * A *point* is a site's position within its cell, rounded down to one of 128 subcells along each axis. Its top bits are
 * greater the nearer it is to the cell's centre, so the greatest point of a cell is its most central. An empty cell's
 * point is 0. The parents form a union-find structure over the cells.
 */

export const BATCH: i32 = 2048;
export const MOST_OFFSETS: i32 = 1024;
export const CELLS: i32 = 24 * BATCH;
export const POINTS: i32 = CELLS + 4 * BATCH;
export const STENCIL: i32 = POINTS + 4 * BATCH;
export const TABLE: i32 = STENCIL + 16 * MOST_OFFSETS;

const BITS: i32 = 7;
const SUBCELLS: i32 = 1 << BITS;

let dimensions = 2;
let parents: usize = 0;
let openBits: usize = 0;

export function begin(cells: i32, axes: i32): void {
  dimensions = axes;
  parents = pointAt(cells);
  openBits = parentAt(cells);
  memory.fill(TABLE, 0, 4 * usize(cells));
  memory.fill(openBits, 0, (cells >> 3) + 1);
  for (let cell = 0; cell < cells; cell++) store<i32>(parentAt(cell), cell);
}

function pointAt(cell: i32): usize {
  return TABLE + 4 * usize(cell);
}

function parentAt(cell: i32): usize {
  return parents + 4 * usize(cell);
}

/** Adds one axis to the cells and the points in the input buffer. Axis 0 must come first. */
export function addAxis(count: i32, axis: i32, low: f64, perUnit: f64, stride: i32): void {
  for (let i = 0; i < count; i++) {
    // A whole number's low bits are those of its sum with 2^52.
    const subcells = reinterpret<i64>(
      floor((load<f64>(8 * (axis * BATCH + i)) - low) * perUnit * SUBCELLS) + 4503599627370496.0,
    );
    const subcell = i32(subcells) & (SUBCELLS - 1);
    const off = subcell - SUBCELLS / 2;
    const point = axis === 0 ? 1023 << (3 * BITS) : load<i32>(4 * i, POINTS);
    store<i32>(4 * i, load<i32>(4 * i, CELLS) + i32(subcells >> BITS) * stride, CELLS);
    store<i32>(4 * i, point + (subcell << (axis * BITS)) - (((off * off) >> 4) << (3 * BITS)), POINTS);
  }
}

/** Keeps the most central point in each cell. The code is branch-free, so that cache misses overlap. */
export function keepCentral(count: i32): void {
  for (let i = 0; i < count; i++) {
    const at = pointAt(load<i32>(4 * i, CELLS));
    const gain = load<i32>(4 * i, POINTS) - load<i32>(at);
    store<i32>(at, load<i32>(at) + (gain & ~(gain >> 31)));
  }
}

/** The root of a cell's set, which is its first cell. */
export function find(cell: i32): i32 {
  for (let above = load<i32>(parentAt(cell)); above !== cell; above = load<i32>(parentAt(cell))) {
    const next = load<i32>(parentAt(above));
    store<i32>(parentAt(cell), next);
    cell = next;
  }
  return cell;
}

export function join(a: i32, b: i32): void {
  const first = find(a);
  const second = find(b);
  store<i32>(parentAt(max(first, second)), min(first, second));
}

/**
 * Whether the sites of two points, wherever they lie within their subcells, are no further apart than a cell's
 * diagonal.
 */
function surelyLinked(point: i32, other: i32, entry: usize): bool {
  let apart = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const within = ((other >> (axis * BITS)) & (SUBCELLS - 1)) - ((point >> (axis * BITS)) & (SUBCELLS - 1));
    const subcells = abs(SUBCELLS * load<i32>(entry + 4 * axis, 4) + within) + 1;
    apart += subcells * subcells;
  }
  return apart <= dimensions * SUBCELLS * SUBCELLS;
}

/**
 * Joins each occupied cell to those at the first `entries` offsets of the stencil whose points are surely linked to its
 * own. It skips the cells in the set of `skipped`.
 */
export function joinCells(from: i32, to: i32, entries: i32, skipped: i32): void {
  for (let cell = from; cell < to; cell++) {
    const point = load<i32>(pointAt(cell));
    if (point === 0 || find(cell) === find(skipped)) continue;
    for (let entry: usize = STENCIL; entry < usize(STENCIL + 16 * entries); entry += 16) {
      const other = cell + load<i32>(entry);
      const otherPoint = load<i32>(pointAt(other));
      if (otherPoint !== 0 && find(other) !== find(cell) && surelyLinked(point, otherPoint, entry)) join(cell, other);
    }
  }
}

/**
 * Opens both cells of each pair that is within reach but in two sets, and returns how many pairs it met. It does not
 * search from the set of `skipped`, whose pairs are met from their other side.
 */
export function openCells(from: i32, to: i32, entries: i32, skipped: i32): i32 {
  let pairs = 0;
  for (let cell = from; cell < to; cell++) {
    if (load<i32>(pointAt(cell)) === 0 || find(cell) === find(skipped)) continue;
    for (let entry: usize = STENCIL; entry < usize(STENCIL + 16 * entries); entry += 16) {
      const other = cell + load<i32>(entry);
      if (load<i32>(pointAt(other)) === 0 || find(other) === find(cell)) continue;
      open(cell);
      open(other);
      pairs++;
    }
  }
  return pairs;
}

function open(cell: i32): void {
  store<u8>(openBits + (cell >> 3), i32(load<u8>(openBits + (cell >> 3))) | (1 << (cell & 7)));
}

/** Lists the sites of the input buffer whose cells are open, overwriting the buffer's points. Returns how many. */
export function listOpen(count: i32, firstSite: i32): i32 {
  let listed = 0;
  for (let i = 0; i < count; i++) {
    const cell = load<i32>(4 * i, CELLS);
    store<i32>(4 * listed, firstSite + i, POINTS);
    listed += (i32(load<u8>(openBits + (cell >> 3))) >> (cell & 7)) & 1;
  }
  return listed;
}

/**
 * Links each cell straight to its root, and clears the points. A root's point will now hold one more than its set's
 * label.
 */
export function beginLabels(cells: i32): void {
  for (let cell = 0; cell < cells; cell++) store<i32>(parentAt(cell), load<i32>(parentAt(load<i32>(parentAt(cell)))));
  memory.fill(TABLE, 0, 4 * usize(cells));
}

/** Turns the cells in the input buffer into labels, in the order that sets are met. Returns the new number of labels. */
export function label(count: i32, labels: i32): i32 {
  for (let i = 0; i < count; i++) store<i32>(4 * i, load<i32>(parentAt(load<i32>(4 * i, CELLS))), CELLS);
  for (let i = 0; i < count; i++) {
    const at = pointAt(load<i32>(4 * i, CELLS));
    if (load<i32>(at) === 0) store<i32>(at, ++labels);
    store<i32>(4 * i, load<i32>(at) - 1, CELLS);
  }
  return labels;
}
