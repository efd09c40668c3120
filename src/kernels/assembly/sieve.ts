/**
 * The loops of spatial/grid/sieve.ts. Sites come in through a window, a batch at a time.
 *
 *     memory: | window: x, y, z, cells, marks | moves | a mark for each cell | a parent for each | a bit for each, if it is open |
 *     mark:   | centrality, 10 bits | z | y | x, 7 bits each, as steps within the cell |      0 where a cell is empty
 *     move:   | the offset to a cell in reach | and in cells along x | y | z |
 */

export const BATCH: i32 = 2048;
export const MOST_MOVES: i32 = 1024;
export const CELLS: i32 = 24 * BATCH;
export const MARKS: i32 = CELLS + 4 * BATCH;
export const MOVES: i32 = MARKS + 4 * BATCH;
export const TABLE: i32 = MOVES + 16 * MOST_MOVES;

const BITS: i32 = 7;
const STEPS: i32 = 1 << BITS;

let dimensions = 2;
let parents: usize = 0;
let openBits: usize = 0;

export function begin(cells: i32, axes: i32): void {
  dimensions = axes;
  parents = markAt(cells);
  openBits = parentAt(cells);
  memory.fill(TABLE, 0, 4 * usize(cells));
  memory.fill(openBits, 0, (cells >> 3) + 1);
  for (let cell = 0; cell < cells; cell++) store<i32>(parentAt(cell), cell);
}

function markAt(cell: i32): usize {
  return TABLE + 4 * usize(cell);
}

function parentAt(cell: i32): usize {
  return parents + 4 * usize(cell);
}

/** Adds one axis to the cells and the marks in the window. The first axis must come first. */
export function addAxis(count: i32, axis: i32, low: f64, perUnit: f64, stride: i32): void {
  for (let i = 0; i < count; i++) {
    // A whole number's low bits are those of its sum with 2^52.
    const steps = reinterpret<i64>(
      floor((load<f64>(8 * (axis * BATCH + i)) - low) * perUnit * STEPS) + 4503599627370496.0,
    );
    const step = i32(steps) & (STEPS - 1);
    const off = step - STEPS / 2;
    const mark = axis === 0 ? 1023 << (3 * BITS) : load<i32>(4 * i, MARKS);
    store<i32>(4 * i, load<i32>(4 * i, CELLS) + i32(steps >> BITS) * stride, CELLS);
    store<i32>(4 * i, mark + (step << (axis * BITS)) - (((off * off) >> 4) << (3 * BITS)), MARKS);
  }
}

/** Keeps the greatest mark in each cell. That takes no branch, so that reads from far apart overlap. */
export function keepCentral(count: i32): void {
  for (let i = 0; i < count; i++) {
    const at = markAt(load<i32>(4 * i, CELLS));
    const gain = load<i32>(4 * i, MARKS) - load<i32>(at);
    store<i32>(at, load<i32>(at) + (gain & ~(gain >> 31)));
  }
}

/** The first cell of a cell's set. */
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

/** Whether the sites of two marks, wherever they are within their steps, are no further apart than a cell's diagonal. */
function surelyLinked(mark: i32, other: i32, move: usize): bool {
  let apart = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const within = ((other >> (axis * BITS)) & (STEPS - 1)) - ((mark >> (axis * BITS)) & (STEPS - 1));
    const steps = abs(STEPS * load<i32>(move + 4 * axis, 4) + within) + 1;
    apart += steps * steps;
  }
  return apart <= dimensions * STEPS * STEPS;
}

/** Tries the first so many moves from each occupied cell, but for those in the set of `anchor`. */
export function joinCells(from: i32, to: i32, moves: i32, anchor: i32): void {
  for (let cell = from; cell < to; cell++) {
    const mark = load<i32>(markAt(cell));
    if (mark === 0 || find(cell) === find(anchor)) continue;
    for (let move: usize = MOVES; move < usize(MOVES + 16 * moves); move += 16) {
      const other = cell + load<i32>(move);
      const otherMark = load<i32>(markAt(other));
      if (otherMark !== 0 && find(other) !== find(cell) && surelyLinked(mark, otherMark, move)) join(cell, other);
    }
  }
}

/** Opens each pair of cells in reach that are in two sets, from the side that is not that of `anchor`. Returns how many. */
export function openCells(from: i32, to: i32, moves: i32, anchor: i32): i32 {
  let pairs = 0;
  for (let cell = from; cell < to; cell++) {
    if (load<i32>(markAt(cell)) === 0 || find(cell) === find(anchor)) continue;
    for (let move: usize = MOVES; move < usize(MOVES + 16 * moves); move += 16) {
      const other = cell + load<i32>(move);
      if (load<i32>(markAt(other)) === 0 || find(other) === find(cell)) continue;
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

/** Lists, in place of the window's marks, those of its sites whose cells are open. Returns how many. */
export function listOpen(count: i32, firstSite: i32): i32 {
  let listed = 0;
  for (let i = 0; i < count; i++) {
    const cell = load<i32>(4 * i, CELLS);
    store<i32>(4 * listed, firstSite + i, MARKS);
    listed += (i32(load<u8>(openBits + (cell >> 3))) >> (cell & 7)) & 1;
  }
  return listed;
}

/** Points each cell at the first of its set, and empties it: a first cell's mark will be one more than its set's label. */
export function beginLabels(cells: i32): void {
  for (let cell = 0; cell < cells; cell++) store<i32>(parentAt(cell), load<i32>(parentAt(load<i32>(parentAt(cell)))));
  memory.fill(TABLE, 0, 4 * usize(cells));
}

/** Turns the cells in the window into labels, in the order that sets are met. Returns the new number of labels. */
export function label(count: i32, labels: i32): i32 {
  for (let i = 0; i < count; i++) store<i32>(4 * i, load<i32>(parentAt(load<i32>(4 * i, CELLS))), CELLS);
  for (let i = 0; i < count; i++) {
    const at = markAt(load<i32>(4 * i, CELLS));
    if (load<i32>(at) === 0) store<i32>(at, ++labels);
    store<i32>(4 * i, load<i32>(at) - 1, CELLS);
  }
  return labels;
}
