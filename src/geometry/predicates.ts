/**
 * Exact tests on distances in flat space of two or three dimensions, open or periodic. They work on the printed decimals of the
 * input, and have the last word on whatever the floating-point filter (metric.ts) leaves open. In a periodic box the distance is
 * to the nearest image.
 */
import { scaleDecimals, scaleShortDecimals } from './decimal.js';

/** Positions as they were given. */
export interface FlatSpace {
  /** Two or three columns. */
  axes: readonly Float64Array[];
  /** For each axis, its period; 0 where it is open. */
  periods: readonly number[];
}

/** The unit ball of the norm that a link is measured in. */
export type Ball = 'disk' | 'square' | 'diamond';

/**
 * The absolute differences of some pairs of sites along each axis, and some further numbers, all scaled to integers by
 * one power of ten.
 */
function exactOffsets(
  { axes, periods }: FlatSpace,
  pairs: [number, number][],
  numbers: number[],
): { offsets: bigint[][]; numbers: bigint[] } {
  const ends = pairs.flatMap(([s, t]) => axes.flatMap((values) => [values[s], values[t]]));
  const { integers } = scaleDecimals([...periods, ...ends, ...numbers]);
  const offsets = pairs.map((_, pair) =>
    axes.map((__, axis) => {
      const at = axes.length * (1 + 2 * pair) + 2 * axis;
      const period = integers[axis];
      let apart = integers[at] < integers[at + 1] ? integers[at + 1] - integers[at] : integers[at] - integers[at + 1];
      if (period > 0n) apart %= period;
      return period > 0n && 2n * apart > period ? period - apart : apart;
    }),
  );
  return { offsets, numbers: integers.slice(periods.length + ends.length) };
}

function squaredLength(offsets: bigint[]): bigint {
  return offsets.reduce((sum, offset) => sum + offset * offset, 0n);
}

/** Integers up to this have squares of which a double can add three exactly. */
const SQUARABLE = 2 ** 25;

/** Scratch space: | the three parts of the reach | s, t and the period, for each axis on which s and t differ | */
const terms = new Float64Array(12);

/** The one exact link test: whether the distance from s to t, in a ball's norm, is at most `first + second + third`. */
export function withinReach(
  space: FlatSpace,
  ball: Ball,
  s: number,
  t: number,
  first: number,
  second: number,
  third: number,
): boolean {
  const { axes, periods } = space;
  terms[0] = first;
  terms[1] = second;
  terms[2] = third;
  let count = 3;
  for (let axis = 0; axis < axes.length; axis++) {
    const values = axes[axis];
    if (values[s] === values[t]) continue;
    terms[count++] = values[s];
    terms[count++] = values[t];
    terms[count++] = periods[axis];
  }
  if (count === 3) return true;
  // On a lattice every link is a tie. Its decimals are short, so they scale to integers that doubles hold exactly.
  if (scaleShortDecimals(terms, count)) {
    const reach = terms[0] + terms[1] + terms[2];
    let sum = 0;
    let squared = 0;
    for (let at = 3; at < count; at += 3) {
      const period = terms[at + 2];
      let apart = Math.abs(terms[at] - terms[at + 1]);
      if (period > 0) apart = Math.min(apart % period, period - (apart % period));
      if (apart > reach) return false;
      sum += apart;
      squared += apart * apart;
    }
    if (sum <= reach || ball === 'square') return true;
    if (ball === 'diamond') return false;
    if (reach <= SQUARABLE) return squared <= reach * reach;
  }
  return withinReachByIntegers(space, ball, s, t, [first, second, third]);
}

function withinReachByIntegers(space: FlatSpace, ball: Ball, s: number, t: number, parts: number[]): boolean {
  const { offsets, numbers } = exactOffsets(space, [[s, t]], parts);
  const reach = numbers[0] + numbers[1] + numbers[2];
  if (ball === 'square') return offsets[0].every((offset) => offset <= reach);
  if (ball === 'diamond') return offsets[0].reduce((sum, offset) => sum + offset) <= reach;
  return squaredLength(offsets[0]) <= reach * reach;
}

/** The sign of the distance from s to t, less that from s to u. */
export function compareDistances(space: FlatSpace, s: number, t: number, u: number): number {
  if (space.axes.every((values) => values[t] === values[u])) return 0;
  const [first, second] = exactOffsets(
    space,
    [
      [s, t],
      [s, u],
    ],
    [],
  ).offsets.map(squaredLength);
  return first === second ? 0 : first > second ? 1 : -1;
}

/** Whether the perimeter of a triangle is at most a bound. */
export function perimeterAtMost(space: FlatSpace, s: number, t: number, u: number, bound: number): boolean {
  const { offsets, numbers } = exactOffsets(
    space,
    [
      [s, t],
      [t, u],
      [u, s],
    ],
    [bound],
  );
  const [a, b, c] = offsets.map(squaredLength);
  // √a + √b <= bound - √c is squared three times. Each time, the side without a root must not be negative.
  const squared = numbers[0] ** 2n;
  const once = squared + c - a - b;
  const twice = once * once - 4n * a * b - 4n * squared * c;
  return squared >= c && once >= 0n && twice >= 0n && 64n * squared * a * b * c <= twice * twice;
}

const wrapped = new Float64Array(3);

/** The image of a value in [0, period), to within a few last places of the period, however far outside it lies. */
export function wrapIntoPeriod(value: number, period: number): number {
  if (value >= 0 && value < period) return value;
  wrapped[0] = value;
  wrapped[1] = period;
  wrapped[2] = 1;
  let image: number;
  if (scaleShortDecimals(wrapped)) image = (((wrapped[0] % wrapped[1]) + wrapped[1]) % wrapped[1]) / wrapped[2];
  else if (Math.abs(value) < 4 * period) image = value - period * Math.floor(value / period);
  else {
    const { integers, exponent } = scaleDecimals([value, period]);
    image = Number(`${((integers[0] % integers[1]) + integers[1]) % integers[1]}e${exponent}`);
  }
  return image > 0 && image < period ? image : 0;
}
