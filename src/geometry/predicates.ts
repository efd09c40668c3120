/**
 * Exact tests on distances in flat space of two or three dimensions, open or periodic. They work on the printed decimals of the
 * input, and have the last word on whatever the floating-point filter (filter.ts) leaves open. In a periodic box the distance is
 * to the nearest image. A second filter (double-double.ts) settles nearly all of them, and big integers the rest.
 */
import type { Monitor } from '../base/monitor.js';
import { scaleDecimals } from './decimal.js';
import { addTerm, clearTerms, compareLargest, compareLengths } from './double-double.js';
import type { Lattice } from './lattice.js';

/** Positions as they were given. */
export interface FlatSpace {
  /** Two or three columns. */
  axes: readonly Float64Array[];
  /** Null in open space. */
  lattice: Lattice | null;
  /** Counts the tests as steps. */
  monitor: Monitor;
}

/** The unit ball of the norm that a link is measured in. */
export type Ball = 'disk' | 'square' | 'diamond';

/** The second filter counts as one step, and big integers take about this many times as long. */
const STEPS_BY_INTEGERS = 32;

/**
 * The absolute differences of some pairs of sites along each axis, and some further numbers, all scaled to integers by
 * one power of ten.
 */
function exactOffsets(
  { axes, lattice, monitor }: FlatSpace,
  pairs: [number, number][],
  numbers: number[],
): { offsets: bigint[][]; numbers: bigint[] } {
  monitor.countSteps(STEPS_BY_INTEGERS);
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
  clearTerms();
  const isNearest = addOffset(space, s, t, 0, ball);
  addTerm(3, 1, first);
  addTerm(3, 1, second);
  addTerm(3, 1, third);
  const order = ball === 'disk' ? compareLengths() : compareLargest();
  if (order <= 0 || (order > 0 && isNearest)) return order <= 0;
  return withinReachByIntegers(space, ball, s, t, [first, second, third]);
}

/**
 * Hands the second filter the offset from an image of t to s, as the components from `first` on. For a diamond, which is in the open
 * plane, the first component is the offset's whole norm. Returns whether that image is surely the nearest.
 */
function addOffset({ axes, lattice, monitor }: FlatSpace, s: number, t: number, first: number, ball: Ball): boolean {
  monitor.countSteps(1);
  let apart = 0;
  let error = 2 ** -1000;
  for (let axis = 0; axis < axes.length; axis++) {
    const own = axes[axis][s];
    const other = axes[axis][t];
    if (own === other) continue;
    const component = ball === 'diamond' ? first : first + axis;
    const sign = ball === 'diamond' && own < other ? -1 : 1;
    addTerm(component, sign, own);
    addTerm(component, -sign, other);
    apart += Math.abs(own - other);
    error += 2 ** -44 * (Math.abs(own) + Math.abs(other));
  }
  if (!lattice || apart + error < 0.499 * lattice.shortest) return true;

  const { image, edges } = lattice;
  const [x, y, z] = axes;
  image.find(x[s] - x[t], y[s] - y[t], z ? z[s] - z[t] : 0);
  for (let edge = 0; edge < axes.length; edge++) {
    const times = image.offset[3 + edge];
    // Beyond 2^40 the multiples of the edges might be rounded.
    if (!(Math.abs(times) < 2 ** 40)) return false;
    for (let axis = 0; axis < axes.length; axis++) addTerm(first + axis, -times, edges[edge]?.[axis] ?? 0);
  }
  return image.isSure(error);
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
  clearTerms();
  const order = addOffset(space, s, t, 0, 'disk') && addOffset(space, s, u, 3, 'disk') ? compareLengths() : NaN;
  if (!Number.isNaN(order)) return order;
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
