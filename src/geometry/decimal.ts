/** A number means the decimal that JavaScript prints for it. This file turns such decimals into integers. */

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** Two different decimals of at most 15 digits never round to one double. */
const SHORT = 1e15;

/**
 * Multiplies the first `count` values in place by the least power of ten that makes all of them integers below 10^15.
 * Returns false, leaving them as they were, if there is none.
 *
 * If m / 10^k rounds to v and m is short, then m / 10^k is the decimal printed for v.
 */
export function scaleShortDecimals(values: Float64Array, count = values.length): boolean {
  let places = 0;
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    while (Math.floor(value * POWERS_OF_TEN[places] + 0.5) / POWERS_OF_TEN[places] !== value) {
      if (++places === POWERS_OF_TEN.length || Math.abs(value) * POWERS_OF_TEN[places] >= SHORT) return false;
    }
    largest = Math.max(largest, Math.abs(value));
  }
  const power = POWERS_OF_TEN[places];
  if (largest * power >= SHORT) return false;
  for (let i = 0; i < count; i++) values[i] = Math.floor(values[i] * power + 0.5);
  return true;
}

/** Decimals over one power of ten: value i is `integers[i] * 10^exponent`. */
export interface ScaledDecimals {
  integers: bigint[];
  exponent: number;
}

/** The printed decimals of any finite values, exactly. */
export function scaleDecimals(values: Iterable<number>): ScaledDecimals {
  const parts = Array.from(values, (value) => {
    const [mantissa, power] = value.toExponential().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
  });
  const exponent = Math.min(...parts.map((part) => part.exponent));
  return { integers: parts.map((part) => part.digits * 10n ** BigInt(part.exponent - exponent)), exponent };
}

const factors = new Float64Array(2);

/**
 * `value * numerator / denominator`, rounded once if the value is a short decimal and the others are integers:
 * 1.1 km is 1100 m, not 1100.0000000000002.
 */
export function rescaleDecimal(value: number, numerator: number, denominator: number): number {
  if (numerator === denominator) return value;
  factors[0] = value;
  factors[1] = 1;
  if (scaleShortDecimals(factors) && Math.abs(factors[0] * numerator) < 2 ** 53) {
    return (factors[0] * numerator) / (factors[1] * denominator);
  }
  return value * (numerator / denominator);
}

/** Between these, `scaleShortDecimals` accepts every decimal of at most 15 digits. */
const isModerate = (value: number): boolean => Math.abs(value) >= 1e-8 && Math.abs(value) < SHORT;

/**
 * The product of two finite decimals, rounded once: 0.7 times 3 is 2.1, not 2.0999999999999996. A factor of more than 15
 * digits has been rounded already, and may be multiplied in binary, which is many times faster.
 */
export function multiplyDecimals(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  let digits = 1;
  let places = 0;
  for (let i = 0; i < 2; i++) {
    const value = (factors[0] = i === 0 ? a : b);
    if (scaleShortDecimals(factors, 1)) digits *= factors[0];
    else if (isModerate(value)) return a * b;
    else digits = Infinity;
    places += Math.round(Math.log10(factors[0] / value));
  }
  if (Math.abs(digits) < 2 ** 53 && places < POWERS_OF_TEN.length) return digits / POWERS_OF_TEN[places];
  const { integers, exponent } = scaleDecimals([a, b]);
  return Number(`${integers[0] * integers[1]}e${2 * exponent}`);
}

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

/** The double that lies `steps` places above a value that is 0 or more. */
export function stepDouble(value: number, steps: 1 | -1): number {
  double[0] = value + 0;
  bits[0] += BigInt(steps);
  return double[0];
}

/** Whether a sum is at most a bound, exactly. */
export function sumAtMost(values: number[], bound: number): boolean {
  const [most, ...parts] = scaleDecimals([bound, ...values]).integers;
  return parts.reduce((sum, part) => sum + part, 0n) <= most;
}
