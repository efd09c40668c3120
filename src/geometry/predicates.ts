/**
 * Exact tests on distances in flat space of two or three dimensions, open or periodic. They work on the printed decimals of the
 * input, and have the last word on whatever the floating-point filter (metric.ts) leaves open. In a periodic box the distance is
 * to the nearest image.
 */
import { scaleDecimals, scaleShortDecimals } from './decimal.js';
import type { Lattice, NearestImage } from './lattice.js';

/** Positions as they were given. */
export interface FlatSpace {
  /** Two or three columns. */
  axes: readonly Float64Array[];
  /** Null in open space. */
  lattice: Lattice | null;
}

/** The unit ball of the norm that a link is measured in. */
export type Ball = 'disk' | 'square' | 'diamond';

/**
 * The absolute differences of some pairs of sites along each axis, and some further numbers, all scaled to integers by
 * one power of ten.
 */
function exactOffsets(
  { axes, lattice }: FlatSpace,
  pairs: [number, number][],
  numbers: number[],
): { offsets: bigint[][]; numbers: bigint[] } {
  const ends = pairs.flatMap(([s, t]) => [0, 1, 2].flatMap((axis) => [axes[axis]?.[s] ?? 0, axes[axis]?.[t] ?? 0]));
  const { integers, exponent } = scaleDecimals([...ends, ...numbers, ...(lattice?.decimals ?? [])]);
  const offsets = pairs.map((_, pair) => {
    const offset = [0, 2, 4].map((at) => integers[6 * pair + at] - integers[6 * pair + at + 1]);
    return (lattice?.nearest(offset, exponent) ?? offset).map((apart) => (apart < 0n ? -apart : apart));
  });
  return { offsets, numbers: integers.slice(ends.length) };
}

function squaredLength(offsets: bigint[]): bigint {
  return offsets.reduce((sum, offset) => sum + offset * offset, 0n);
}

/** Integers up to this have squares of which a double can add three exactly. */
const SQUARABLE = 2 ** 25;

/**
 * Scratch space. The reach, and then the offset along each axis, is a sum of *terms*: decimals, each with a whole factor. In a box
 * the edges that lead to the image are among them. Sum i ends at `ends[i]`.
 */
const terms = new Float64Array(18);
const factors = new Float64Array(18);
const ends = new Int32Array(4);

function addTerm(count: number, factor: number, value: number): number {
  terms[count] = value;
  factors[count] = factor;
  return factor === 0 || value === 0 ? count : count + 1;
}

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
  const { axes, lattice } = space;
  const isNearest = !lattice || findImage(axes, lattice.image, s, t);
  let count = (ends[0] = addTerm(addTerm(addTerm(0, 1, first), 1, second), 1, third));
  for (let axis = 0; axis < axes.length; axis++) {
    const values = axes[axis];
    if (values[s] !== values[t]) count = addTerm(addTerm(count, 1, values[s]), -1, values[t]);
    for (let edge = 0; lattice && edge < axes.length; edge++)
      count = addTerm(count, -lattice.image.offset[3 + edge], lattice.edges[edge]?.[axis] ?? 0);
    ends[axis + 1] = count;
  }
  const within = count === ends[0] || withinByShortDecimals(ball, axes.length);
  if (within === true || (within === false && isNearest)) return within;
  return withinReachByIntegers(space, ball, s, t, [first, second, third]);
}

/** Finds an image of t that is near s, and returns whether it is surely the nearest. */
function findImage([x, y, z]: FlatSpace['axes'], image: NearestImage, s: number, t: number): boolean {
  const dz = z ? z[s] - z[t] : 0;
  image.find(x[s] - x[t], y[s] - y[t], dz);
  const own = Math.abs(x[s]) + Math.abs(y[s]) + (z ? Math.abs(z[s]) : 0);
  const other = Math.abs(x[t]) + Math.abs(y[t]) + (z ? Math.abs(z[t]) : 0);
  // Beyond 2^40 the multiples of the edges might be rounded.
  const most = Math.max(Math.abs(image.offset[3]), Math.abs(image.offset[4]), Math.abs(image.offset[5]));
  if (!(most < 2 ** 40)) image.offset.fill(0);
  return most < 2 ** 40 && image.isSure(2 ** -44 * (own + other) + 2 ** -1000);
}

/** On a lattice every link is a tie. Its decimals are short, so they scale to integers that doubles hold exactly. Null if they are not. */
function withinByShortDecimals(ball: Ball, dimensions: number): boolean | null {
  if (!scaleShortDecimals(terms, ends[dimensions])) return null;
  let [reach, largest, sum, squared] = [0, 0, 0, 0];
  for (let i = 0, at = 0; i <= dimensions; i++) {
    let total = 0;
    let size = 0;
    for (; at < ends[i]; at++) {
      total += factors[at] * terms[at];
      size += Math.abs(factors[at] * terms[at]);
    }
    if (size >= 2 ** 53) return null;
    if (i === 0) reach = total;
    else {
      largest = Math.max(largest, Math.abs(total));
      sum += Math.abs(total);
      squared += total * total;
    }
  }
  if (largest > reach) return false;
  if (sum <= reach || ball === 'square') return true;
  if (ball === 'diamond') return false;
  return reach <= SQUARABLE ? squared <= reach * reach : null;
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
