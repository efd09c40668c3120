/** Converts the numbers, decimals and times of binary formats to cell values. */
import { POWERS_OF_TEN } from '../../geometry/decimal.js';

/** The shortest decimal that rounds to this 32-bit number: 0.1, and not 0.10000000149. */
export function fromFloat32(value: number): number {
  const size = Math.abs(value);
  if (!(size >= 1e-4 && size < 1e6)) return shortest(value, Math.fround);
  // In this range the products are exact, and at most one six-digit decimal fits, so a shorter one is found with
  // trailing zeros.
  for (let places = 5 - Math.floor(Math.log10(size)); places <= 12; places++) {
    const decimal = Math.round(size * POWERS_OF_TEN[places]) / POWERS_OF_TEN[places];
    if (Math.fround(decimal) === size) return value < 0 ? -decimal : decimal;
  }
  return shortest(value, Math.fround);
}

/** A lazily filled table of the decimal for each non-negative 16-bit number. */
let halves: Float64Array | undefined;

/** The shortest decimal that rounds to the 16-bit floating-point number with these bits. */
export function fromFloat16(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  const size = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  halves ??= new Float64Array(0x8000);
  return sign * (halves[bits & 0x7fff] ||= shortest(size, roundToHalf));
}

function roundToHalf(size: number): number {
  const step = 2 ** (Math.max(-14, Math.floor(Math.log2(size))) - 10);
  const steps = size / step;
  return step * (steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps));
}

function shortest(value: number, round: (value: number) => number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (round(decimal) === value) return decimal;
  }
  return value;
}

/** Converts to a number, unless that would lose digits. */
export function fromInteger(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** `unscaled` / 10^`scale`: a number, or its text if a number would lose digits. */
export function fromDecimal(unscaled: bigint, scale: number): number | bigint | string {
  if (scale <= 0) return fromInteger(unscaled * 10n ** BigInt(-scale));
  const size = unscaled < 0n ? -unscaled : unscaled;
  if (size < 1e15) return Number(`${unscaled}e-${scale}`);
  const text = `${unscaled < 0n ? '-' : ''}${size / 10n ** BigInt(scale)}${fractionOf(size, scale)}`;
  return String(Number(text)) === text ? Number(text) : text;
}

/** The last `places` digits after a point, without trailing zeros; '' if all are zeros. */
function fractionOf(ticks: bigint, places: number): string {
  const rest = ticks % 10n ** BigInt(places);
  return rest === 0n ? '' : `.${String(rest).padStart(places, '0').replace(/0+$/, '')}`;
}

/** The ISO 8601 date of a day counted from 1970. Outside the range of `Date`, it returns the count itself. */
export function isoDate(days: number): string {
  const date = new Date(days * 86_400_000);
  return Number.isNaN(date.getTime()) ? String(days) : date.toISOString().split('T')[0];
}

/** Hours, minutes and seconds. A tick is 10^-`places` seconds. */
export function isoTime(ticks: bigint, places: number): string {
  const seconds = ticks / 10n ** BigInt(places);
  const parts = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n];
  return parts.map((part) => String(part).padStart(2, '0')).join(':') + fractionOf(ticks, places);
}

/** The date and time, without a zone, of ticks counted from 1970. */
export function isoTimestamp(ticks: bigint, places: number): string {
  const day = 86_400n * 10n ** BigInt(places);
  const time = ((ticks % day) + day) % day;
  return `${isoDate(Number((ticks - time) / day))}T${isoTime(time, places)}`;
}
