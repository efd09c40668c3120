/**
 * Writes a number as the bytes that `String` gives for it, without making a string: the shortest decimal that rounds to
 * the number, and the nearest to it among those.
 *
 * The number is scaled by a power of ten into [10^16, 10^17), exactly, by Dekker's two-product. There, the decimals that
 * round to it lie within half an ulp, which is between 0.55 and 11.2. So they include an integer, and at most one multiple
 * of 100. The answer is the nearest multiple of 100, or else of 10, or else of 1, that is among them. Close calls, and
 * numbers too large or small to be scaled exactly, are left to the caller.
 */
import { POWERS_OF_TEN } from '../../geometry/decimal.js';

/** The most bytes that writing one number touches. */
export const NUMBER_BYTES = 32;

const [MINUS, POINT, ZERO] = [45, 46, 48];

/** The four digits of each integer below 10,000, as a little-endian word. */
const QUADS = new Int32Array(10_000);
for (let i = 0; i < QUADS.length; i++)
  QUADS[i] = i === 0 ? 0x30303030 : (QUADS[(i / 10) | 0] >>> 8) | ((ZERO + (i % 10)) << 24);

/** The powers of ten from 10^-6, below which `String` writes an exponent, to 10^15. */
const DECADES = Float64Array.from({ length: 22 }, (_, i) => Number(`1e${i - 6}`));

/** Half an ulp, for each binary exponent from -20. */
const HALF_ULPS = Float64Array.from({ length: 70 }, (_, i) => 2 ** (i - 20 - 53));

/** Veltkamp's constant, which splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** Far more than the one rounding error in the last eight digits, which is at most 2^-27. */
const MARGIN = 1e-6;

const BITS = new DataView(new ArrayBuffer(8));

/** 1 or 0, for a number of size below 10^16. V8 would compile a comparison to a branch, which could not be predicted here. */
const isNegative = (value: number): number => (Math.floor(value * 1e-16) | 0) & 1;

/** Writes a number at `at`, and returns where it ends; or -1 if the number is left to `String`. */
export function writeNumber(view: DataView, at: number, value: number): number {
  if (value < 0) view.setUint8(at++, MINUS);
  const size = Math.abs(value);
  if (size < 1e8 && (size | 0) === size) return writeInteger(view, at, size | 0);
  return size >= 1e-6 && size < 1e15 ? writeDecimal(view, at, size) : -1;
}

/** Writes an integer in [0, 10^8). */
function writeInteger(view: DataView, at: number, value: number): number {
  const upper = (value / 10_000) | 0;
  const first = upper > 0 ? upper : value;
  const zeros = +(first < 10) + +(first < 100) + +(first < 1000);
  view.setInt32(at, QUADS[first] >> (8 * zeros), true);
  if (upper === 0) return at + 4 - zeros;
  view.setInt32(at + 4 - zeros, QUADS[value - 10_000 * upper], true);
  return at + 8 - zeros;
}

/**
 * Writes a number in [10^-6, 10^15). Below a power of two the doubles lie twice as close, but that does not matter: every
 * power of two in this range has at most 15 digits, and so is itself the multiple of 100.
 */
function writeDecimal(view: DataView, at: number, value: number): number {
  BITS.setFloat64(0, value, true);
  const exponent = (BITS.getInt32(4, true) >> 20) - 1023;
  // 1233 / 4096 is just below the decimal logarithm of 2.
  let decade = (exponent * 1233) >> 12;
  decade += 1 - isNegative(value - DECADES[decade + 7]);
  const scale = POWERS_OF_TEN[16 - decade];

  const product = value * scale;
  const valueHigh = SPLITTER * value - (SPLITTER * value - value);
  const scaleHigh = SPLITTER * scale - (SPLITTER * scale - scale);
  const valueLow = value - valueHigh;
  const scaleLow = scale - scaleHigh;
  const error = valueHigh * scaleHigh - product + valueHigh * scaleLow + valueLow * scaleHigh + valueLow * scaleLow;

  // The scaled number is upper * 10^8 + rest, where rest may lie a little outside [0, 10^8).
  let upper = (product * 1e-8) | 0;
  const rest = product - upper * 1e8 + error;
  const halfUlp = HALF_ULPS[exponent + 20] * scale;
  const hundreds = 100 * Math.floor(rest * 0.01 + 0.5);
  const tens = 10 * Math.floor(rest * 0.1 + 0.5);
  const ones = Math.floor(rest + 0.5);
  const toHundreds = Math.abs(rest - hundreds);
  const toTens = Math.abs(rest - tens);
  if (Math.abs(toHundreds - halfUlp) < MARGIN || Math.abs(toTens - halfUlp) < MARGIN) return -1;
  if (toTens > 5 - MARGIN || Math.abs(rest - ones) > 0.5 - MARGIN) return -1;

  const takesTens = isNegative(toTens - halfUlp);
  let lower = toHundreds < halfUlp ? hundreds | 0 : (ones | 0) + takesTens * ((tens - ones) | 0);
  if (lower < 0 || lower >= 1e8) {
    const carry = lower < 0 ? -1 : 1;
    upper += carry;
    lower -= carry * 100_000_000;
  }
  const end = writeDigits(view, at, upper, lower, decade);
  // A last zero after a multiple of 10 or 1 would have made it a multiple of the next power.
  return toHundreds < halfUlp ? withoutLastZeros(view, end) : end - takesTens;
}

/** Writes the 17 digits of upper * 10^8 + lower, with a point, so that the first stands for 10^decade. */
function writeDigits(view: DataView, at: number, upper: number, lower: number, decade: number): number {
  // "0.000000", of which the digits overwrite what is not needed.
  view.setInt32(at, 0x30302e30, true);
  view.setInt32(at + 4, 0x30303030, true);
  const start = at + 1 + Math.max(0, -decade);
  const five = (upper / 10_000) | 0;
  const first = (five / 10_000) | 0;
  const four = (lower / 10_000) | 0;
  view.setUint8(start, ZERO + first);
  view.setInt32(start + 1, QUADS[five - 10_000 * first], true);
  view.setInt32(start + 5, QUADS[upper - 10_000 * five], true);
  view.setInt32(start + 9, QUADS[four], true);
  view.setInt32(start + 13, QUADS[lower - 10_000 * four], true);
  if (decade >= 0) {
    for (let i = at; i <= at + decade; i++) view.setUint8(i, view.getUint8(i + 1));
    view.setUint8(start + decade, POINT);
  }
  return start + 17;
}

function withoutLastZeros(view: DataView, end: number): number {
  while (view.getUint8(end - 1) === ZERO) end--;
  return view.getUint8(end - 1) === POINT ? end - 1 : end;
}
