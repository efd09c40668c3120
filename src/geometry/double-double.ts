/**
 * The second filter, for near ties. It compares the lengths of two vectors whose components are sums of decimals, in double-double
 * arithmetic (Dekker, 1971): each number is a pair of doubles, high and low, which hold about 30 digits between them.
 *
 * That tells apart what floating point has left of a tie. A true tie is settled too, because decimals have at most 17 digits: two
 * sums that differ by less than the last digit of their smallest term are equal. What is still open comes back as `NaN`.
 */
import { scaleDecimals, scaleShortDecimals } from './decimal.js';

/** What rounding takes from `a + b`, exactly (Knuth). */
function sumError(a: number, b: number): number {
  const part = a + b - a;
  return a - (a + b - part) + (b - part);
}

/** What rounding takes from `a * b`, exactly (Dekker). */
function productError(a: number, b: number): number {
  const aHigh = 134217729 * a - (134217729 * a - a);
  const bHigh = 134217729 * b - (134217729 * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** A residual in fixed point, with 600 bits after the point. */
function slowResidualOf(value: number): number {
  const { integers, exponent } = scaleDecimals([value, 1]);
  return Number((integers[0] << 600n) / 10n ** BigInt(-exponent) - BigInt(value * 2 ** 600)) / 2 ** 600;
}

/** Entry 2 * (p + 100) is the double nearest to 10^p, and the next is its residual. Each is filled in when it is first needed. */
const powers = new Float64Array(440);
const bytes = new DataView(new ArrayBuffer(8));
/** A double times this is just over half of its last place, and at most a whole one (Rump and others, 2009). */
const HALF_PLACE = 2 ** -53 + 2 ** -105;

function powerAt(exponent: number): number {
  const at = 2 * (exponent + 100);
  if (powers[at] === 0) powers[at + 1] = slowResidualOf((powers[at] = Number(`1e${exponent}`)));
  return at;
}

/**
 * The *residual* of a positive double: its printed decimal less the double itself, to within 2^-96 of the value. It is `NaN` outside
 * the range from 1e-100 to 1e100.
 *
 * Scaled to 17 digits, the printed decimal is the nearest multiple of 100 if that rounds to the value; or else of 10; or else of 1.
 */
export function residualOf(value: number): number {
  if (value < 1e11 && Math.floor(16 * value) === 16 * value) return 0;
  if (!(value > 1e-100 && value < 1e100)) return NaN;
  bytes.setFloat64(0, value);
  // 78913 / 2^18 is log10(2).
  const exponent = 16 - ((((bytes.getUint16(0) >> 4) - 1023) * 78913) >> 18);
  let at = powerAt(exponent);
  if (value * powers[at] > 1e17) at = powerAt(exponent - 1);
  const power = powers[at];
  const scaled = value * power;
  // A multiple of 400 of this size is exact.
  const last = scaled - 400 * Math.floor(scaled * 0.0025) + (productError(value, power) + value * powers[at + 1]);
  // Half the distances to the next doubles. They differ at a power of two.
  const above = 0.5 * power * (value + value * HALF_PLACE - value);
  const below = 0.5 * power * (value - (value - value * HALF_PLACE));
  let step = 100;
  let off = 100 * Math.floor(last * 0.01 + 0.5) - last;
  if (Math.abs(off) > above + 1e-9) off = (step = 10) * Math.floor(last * 0.1 + 0.5) - last;
  if (Math.abs(off) > above + 1e-9) off = (step = 1) * Math.floor(last + 0.5) - last;
  return Math.abs(off) + 1e-9 < Math.min(below, 0.5 * step) ? off / power : slowResidualOf(value);
}

/** V8 compiles the address of an array into the code only if the array has a buffer of its own. */
function scratch(length: number): Float64Array {
  return new Float64Array(new ArrayBuffer(8 * length));
}

/** Components 0 to 2 are those of the first vector, and 3 to 5 those of the second. */
const high = scratch(6);
const low = scratch(6);
/** How far each component can be off. It is 0 only for one that has no terms, or has cancelled. */
const errors = scratch(6);
/** A component is a sum of up to five *terms*: decimals, each with a whole factor. */
const decimals = new Float64Array(30);
const factors = new Float64Array(30);
const componentOf = new Int32Array(30);
let termCount = 0;
/** The smallest decimal in any of the sums. */
const smallest = scratch(1);

/** Near ties keep meeting the same numbers, so residuals are memoised in a direct-mapped cache: | value | residual | ... */
const cache = new Float64Array(2 * 4096);
const words = new Int32Array(decimals.buffer);

export function clearTerms(): void {
  termCount = 0;
}

export function addTerm(component: number, factor: number, value: number): void {
  if (factor * value === 0) return;
  componentOf[termCount] = component;
  factors[termCount] = value < 0 ? -factor : factor;
  decimals[termCount++] = Math.abs(value);
}

function sumTerms(): void {
  for (let i = 0; i < 6; i++) high[i] = low[i] = errors[i] = 0;
  smallest[0] = Infinity;
  for (let k = 0; k < termCount; k++) {
    const i = componentOf[k];
    const value = decimals[k];
    const factor = factors[k];
    const at = 2 * (Math.imul(words[2 * k] ^ words[2 * k + 1], 0x9e3779b1) >>> 20);
    if (cache[at] !== value) cache[at + 1] = residualOf((cache[at] = value));
    const sum = high[i] + factor * value;
    let rest = low[i] + factor * cache[at + 1] + sumError(high[i], factor * value);
    if (Math.abs(factor) > 2) rest += productError(factor, value);
    high[i] = sum + rest;
    low[i] = sumError(sum, rest);
    errors[i] += 2 ** -94 * Math.abs(factor * value) + 1e-300;
    if (value < smallest[0]) smallest[0] = value;
  }
}

/** The sign of a difference of sums of the decimals, given to within an error. */
function signOf(value: number, error: number): number {
  if (Math.abs(value) > error) return value > 0 ? 1 : -1;
  return Math.abs(value) + error < 1e-17 * smallest[0] ? 0 : NaN;
}

function isZero(i: number): boolean {
  return Math.abs(high[i]) <= errors[i] && 3 * errors[i] < 1e-17 * smallest[0];
}

/** The sign of the absolute value of a component, less that of another. */
function compareComponents(i: number, j: number): number {
  const lows = (high[i] < 0 ? -low[i] : low[i]) - (high[j] < 0 ? -low[j] : low[j]);
  return signOf(Math.abs(high[i]) - Math.abs(high[j]) + lows, errors[i] + errors[j]);
}

/** The sign of the larger of components 0 and 1, less component 3, all as absolute values. */
export function compareLargest(): number {
  sumTerms();
  return Math.max(compareComponents(0, 3), compareComponents(1, 3));
}

/** The sign of the first vector's length less that of the second. */
export function compareLengths(): number {
  sumTerms();
  // Equal components cancel, and take their errors with them.
  for (let j = 3; j < 6; j++) {
    for (let i = 0; i < 3 && errors[j] > 0; i++) {
      if (errors[i] === 0 || compareComponents(i, j) !== 0) continue;
      errors[i] = errors[j] = 0;
    }
  }
  let total = 0;
  let rest = 0;
  let error = 0;
  for (let i = 0; i < 6; i++) {
    if (errors[i] === 0 || isZero(i)) continue;
    // This is `productError` for a square, written out because V8 would not inline it.
    const value = high[i];
    const upper = 134217729 * value - (134217729 * value - value);
    const lower = value - upper;
    const square = value * value;
    const sign = i < 3 ? 1 : -1;
    rest +=
      sumError(total, sign * square) +
      sign * (upper * upper - square + 2 * upper * lower + lower * lower + 2 * value * low[i]);
    total += sign * square;
    error += errors[i] * (3 * Math.abs(high[i]) + errors[i]);
  }
  return error === 0 || Math.abs(total + rest) > error ? Math.sign(total + rest) : compareShortLengths();
}

/** For ties such as 3, 4, 5. If each component is a short decimal, they scale to integers whose squares a double can add exactly. */
function compareShortLengths(): number {
  // A component is the printed decimal of its high part if the low part is the residual of that.
  for (let i = 0; i < 6; i++) {
    const size = Math.abs(high[i]);
    if (errors[i] === 0 || isZero(i)) high[i] = 0;
    else if (
      !(Math.abs(low[i] - Math.sign(high[i]) * residualOf(size)) + 2 * errors[i] < 1e-17 * Math.min(size, smallest[0]))
    )
      return NaN;
  }
  if (!scaleShortDecimals(high)) return NaN;
  const first = high[0] * high[0] + high[1] * high[1] + high[2] * high[2];
  const second = high[3] * high[3] + high[4] * high[4] + high[5] * high[5];
  return first + second < 2 ** 53 ? Math.sign(first - second) : NaN;
}
