/**
 * Reads *bare* rows of delimited text (formats/text/bare-rows.ts): whole, with no quotes and no padding, as programs write them.
 *
 *     memory: | powers of ten | uses | bounds | numbers | spans | ends | packed | text ... |
 *
 * Each column has a *use*: its place among the wanted numbers, or one of the codes below. `numbers` has a column for each of
 * those, and `spans` has the start and end in the text of each cell, row by row.
 */

export const IGNORED: i32 = -1;
export const TEXT: i32 = -2;
export const REQUIRED_TEXT: i32 = -3;

export const MOST_NUMBERS: i32 = 4;
export const MOST_CELLS: i32 = 16384;
export const MOST_ROWS: i32 = 2048;
export const MOST_BYTES: i32 = 1 << 17;

export const USES: i32 = 256;
export const BOUNDS: i32 = USES + MOST_CELLS;
export const NUMBERS: i32 = BOUNDS + 16 * MOST_NUMBERS;
export const SPANS: i32 = NUMBERS + 8 * MOST_NUMBERS * MOST_ROWS;
export const ENDS: i32 = SPANS + 8 * MOST_CELLS;
export const PACKED: i32 = ENDS + 4 * MOST_ROWS;
export const BYTES: i32 = PACKED + MOST_BYTES + 16;

const LINE_FEED: u32 = 10;
const RETURN: u32 = 13;
const SPACE: u32 = 32;
const QUOTE: u32 = 34;
const HASH: u32 = 35;
const PERCENT: u32 = 37;
const PLUS: u32 = 43;
const MINUS: u32 = 45;
const SLASH: u32 = 47;
const ZERO: u32 = 48;
const LETTER_E: u32 = 101;

/** Where the reading stands. */
let position = 0;

export function stoppedAt(): i32 {
  return position;
}

function byteAt(at: i32): u32 {
  return load<u8>(at, BYTES);
}

function isLineEnd(byte: u32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

/** Reads rows from `at` until one is not bare, or is out of bounds. The text must end with a line. Returns how many it read. */
export function readRows(at: i32, limit: i32, width: i32, separator: u32, mark: u32): i32 {
  const most = min(MOST_ROWS, MOST_CELLS / width);
  let rows = 0;
  for (; rows < most && at < limit; rows++) {
    const end = readRow(at, rows, width, separator, mark);
    if (end < 0) break;
    at = end + (byteAt(end) === RETURN && byteAt(end + 1) === LINE_FEED ? 2 : 1);
  }
  position = at;
  return rows;
}

/** Returns where the row's line ends, or -1. */
function readRow(at: i32, row: i32, width: i32, separator: u32, mark: u32): i32 {
  // These may start a comment.
  if (byteAt(at) === HASH || byteAt(at) === PERCENT || byteAt(at) === SLASH) return -1;
  for (let column = 0; column < width; column++) {
    const use = i32(load<i8>(column, USES));
    const start = at;
    if (use >= 0) {
      const value = readDecimal(at, mark);
      if (!(value >= load<f64>(16 * use, BOUNDS) && value <= load<f64>(16 * use, BOUNDS + 8))) return -1;
      store<f64>(8 * (use * MOST_ROWS + row), value, NUMBERS);
      at = position;
    } else {
      at = skipText(at, use, separator);
      if (at < 0) return -1;
    }
    store<i32>(8 * (row * width + column), start, SPANS);
    store<i32>(8 * (row * width + column), at, SPANS + 4);
    if (column === width - 1 ? !isLineEnd(byteAt(at)) : byteAt(at) !== separator) return -1;
    at++;
  }
  return at - 1;
}

/** Returns where the cell stops, at a separator or a control character; or -1. A text that is kept must be ASCII. */
function skipText(start: i32, use: i32, separator: u32): i32 {
  let at = start;
  let bits: u32 = 0;
  for (; byteAt(at) !== separator && byteAt(at) >= SPACE; at++) bits |= byteAt(at);
  if (at === start) return separator === SPACE || use === REQUIRED_TEXT ? -1 : at;
  if (byteAt(start) === QUOTE || byteAt(start) === SPACE) return -1;
  return use !== IGNORED && (bits > 127 || byteAt(at - 1) === SPACE) ? -1 : at;
}

/** The digits read so far, as one number. It holds 19 of them, not counting zeros in front. */
let digits: u64 = 0;

/** Appends a run of digits, eight at a time while there are so many, and returns where it ends. */
function readDigits(at: i32): i32 {
  let value = digits;
  for (; value < 10_000_000_000; at += 8) {
    const eight = load<u64>(at, BYTES) - 0x3030303030303030;
    if (((eight | (eight + 0x7676767676767676)) & 0x8080808080808080) !== 0) break;
    const twos = (eight * 10 + (eight >> 8)) & 0x00ff00ff00ff00ff;
    const fours = (twos * 100 + (twos >> 16)) & 0x0000ffff0000ffff;
    value = value * 100_000_000 + ((fours * 10_000 + (fours >> 32)) & 0xffffffff);
  }
  // One digit too many is left unread, and so spoils the row.
  for (; byteAt(at) - ZERO <= 9 && value < 1_000_000_000_000_000_000; at++) value = 10 * value + u64(byteAt(at) - ZERO);
  digits = value;
  return at;
}

/** The decimal at `at`, correctly rounded; NaN if there is none, or it cannot be rounded for sure. Sets `position` to its end. */
function readDecimal(at: i32, mark: u32): f64 {
  const negative = byteAt(at) === MINUS;
  const first = at + i32(negative);
  digits = 0;
  at = readDigits(first);
  let places = 0;
  let none = at === first;
  if (byteAt(at) === mark) {
    const fraction = at + 1;
    at = readDigits(fraction);
    places = at - fraction;
    none = none && places === 0;
  }
  if ((byteAt(at) | 32) === LETTER_E) {
    const sign = byteAt(++at);
    if (sign === MINUS || sign === PLUS) at++;
    const start = at;
    let exponent = 0;
    for (; byteAt(at) - ZERO <= 9 && exponent < 1000; at++) exponent = 10 * exponent + i32(byteAt(at) - ZERO);
    none = none || at === start;
    places += sign === MINUS ? exponent : -exponent;
  }
  position = at;
  if (none || places > 22 || places < (digits < 1 << 53 ? -22 : 0)) return NaN;
  const value = places < 0 ? f64(digits) * load<f64>(-8 * places) : divide(digits, load<f64>(8 * places));
  return negative ? -value : value;
}

/** In double-double arithmetic; NaN if the quotient is too near a tie to round. */
function divide(whole: u64, divisor: f64): f64 {
  const head = f64(whole);
  const quotient = head / divisor;
  const back = quotient * divisor;
  const correction = (head - back - productError(quotient, divisor, back) + f64(i64(whole - u64(head)))) / divisor;
  const doubt = quotient * 2.117582368135751e-22;
  const value = quotient + (correction + doubt);
  return value === quotient + (correction - doubt) ? value : NaN;
}

/** a * b - product, exactly, by Dekker's splitting. */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = 134217729 * a - (134217729 * a - a);
  const bHigh = 134217729 * b - (134217729 * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Copies one column's cells end to end into `packed`, and notes where each ends, counting from `offset`. Returns their length. */
export function packTexts(rows: i32, width: i32, column: i32, offset: i32): i32 {
  let length = 0;
  for (let row = 0; row < rows; row++) {
    const start = load<i32>(8 * (row * width + column), SPANS);
    const size = load<i32>(8 * (row * width + column), SPANS + 4) - start;
    for (let i = 0; i < size; i += 16) v128.store(length + i, v128.load(start + i, BYTES), PACKED);
    length += size;
    store<i32>(4 * row, offset + length, ENDS);
  }
  return length;
}
