/** Places input columns in index units, and gives them their exact rule. */
import { Disks, type Frame } from './disks.js';
import { extentOfColumn } from './extents.js';
import { type Ball, ROUNDING, UNDERFLOW, withinReach } from './predicates.js';
import { type FlatSpace, withinReachIn, wrapIntoPeriod } from './space.js';
import { arcBetween, unitVectors } from './sphere.js';

/** Positions in input units. */
export interface Positions {
  x: Float64Array;
  y: Float64Array;
  /** Only in space. */
  z?: Float64Array;
  /** For each axis, its period; `Infinity` where it is open. */
  box?: Float64Array;
  /** Each site's group, numbered from 0. */
  groups?: Int32Array;
  /** Null in flat space. Otherwise x and y are degrees. */
  sphereRadius: number | null;
  /** The largest absolute coordinate. */
  magnitude: number;
}

/** How far sites reach: by their radii, or all by one range. */
export interface Reach {
  r: Float64Array | number;
  gap: number;
  directed: boolean;
}

interface Placed extends Pick<Frame, 'curved' | 'periods' | 'scale' | 'tiny' | 'input'> {
  /** Two or three columns. */
  axes: readonly Float64Array[];
  /** A reach, in index units, that covers all sites. Longer ones are cut to it, which keeps squares finite. */
  longest: number;
}

export function spaceOf({ x, y, z, box }: Positions): FlatSpace {
  const axes = z ? [x, y, z] : [x, y];
  return { axes, periods: axes.map((_, axis) => (box && box[axis] < Infinity ? box[axis] : 0)) };
}

/**
 * Brings each periodic axis within one period, which need not start at 0. An axis on which the sites then span well under
 * half of it is as good as open.
 */
function unwind({ axes, periods }: FlatSpace): { axes: Float64Array[]; periods: number[]; magnitude: number } {
  const unwound = { axes: [...axes], periods: [Infinity, Infinity, Infinity], magnitude: 0 };
  axes.forEach((values, axis) => {
    const period = periods[axis];
    let [low, high] = extentOfColumn(values);
    if (period > 0 && (high - low >= period || Math.max(-low, high) > 2 * period)) {
      unwound.axes[axis] = values.map((value) => wrapIntoPeriod(value, period));
      unwound.periods[axis] = period;
      [low, high] = [0, period];
    } else if (period > 0 && high - low > 0.49 * period) unwound.periods[axis] = period;
    unwound.magnitude = Math.max(unwound.magnitude, -low, high);
  });
  return unwound;
}

function placePositions(positions: Positions): Placed {
  const { sphereRadius, box } = positions;
  const input = spaceOf(positions);
  if (sphereRadius !== null) {
    const axes = unitVectors(positions.x, positions.y);
    return { curved: true, periods: null, scale: 1 / sphereRadius, tiny: 0, input, axes, longest: 4 };
  }
  const { axes, periods, magnitude } = box ? unwind(input) : { ...input, periods: [], magnitude: positions.magnitude };
  // Scaling by a power of two is exact, and keeps squares from overflowing or vanishing.
  const extreme = magnitude > 2 ** 480 || (magnitude > 0 && magnitude < 2 ** -100);
  const scale = extreme ? 2 ** Math.min(1000, 480 - Math.ceil(Math.log2(magnitude))) : 1;
  // A link across a side has the rounding of the far side, of the period and of the wrapping in it.
  const around = periods.reduce((sum, period) => sum + (period < Infinity ? period * scale : 0), 0);
  const tiny = Math.max(UNDERFLOW, 2 ** -1070 * scale) + 4 * ROUNDING * around;
  return {
    curved: false,
    periods: around > 0 ? Float64Array.from(periods, (period) => period * scale) : null,
    scale,
    tiny,
    input,
    axes: extreme ? axes.map((values) => values.map((value) => value * scale)) : axes,
    longest: 8 * (magnitude * scale + tiny),
  };
}

function placeRadii(r: Float64Array, { scale, longest }: Placed): Float64Array {
  if (scale === 1 && extentOfColumn(r)[1] <= longest) return r;
  const placed = new Float64Array(r.length);
  for (let i = 0; i < r.length; i++) placed[i] = Math.min(r[i] * scale, longest);
  return placed;
}

function frameOf(
  { curved, periods, scale, tiny, input, axes }: Placed,
  rest: Omit<Frame, keyof Placed | 'spatial'>,
): Frame {
  const { gap, directed, uniform, round, ball, decide } = rest;
  const spatial = axes.length === 3;
  return { curved, spatial, periods, scale, gap, tiny, directed, uniform, round, ball, input, decide };
}

/** The exact rule for balls of one norm in flat space. Only disks can be in space or in a box. */
export function ballRule(ball: Ball, positions: Positions, { r, gap, directed }: Reach): Frame['decide'] {
  const { x, y, z, box } = positions;
  if (z || box) {
    const space = spaceOf(positions);
    if (typeof r === 'number') return (s, t) => withinReachIn(space, s, t, r, 0, gap);
    return (s, t) => withinReachIn(space, s, t, r[s], directed ? 0 : r[t], gap);
  }
  if (typeof r === 'number') return (s, t) => withinReach(ball, x[s], y[s], x[t], y[t], r, 0, gap);
  return (s, t) => withinReach(ball, x[s], y[s], x[t], y[t], r[s], directed ? 0 : r[t], gap);
}

/** Disks in the plane, balls in space, or caps on the sphere. */
export function placeDisks(positions: Positions, reach: Reach): Disks {
  const placed = placePositions(positions);
  const { axes, scale, longest, curved } = placed;
  const [x, y, z] = axes;
  const { r, gap, directed } = reach;
  const reachOf = (s: number, t: number): number => (typeof r === 'number' ? r : r[s] + (directed ? 0 : r[t])) + gap;
  const decide: Frame['decide'] = curved
    ? (s, t) => arcBetween(x, y, z, s, t) / scale <= reachOf(s, t)
    : ballRule('disk', positions, reach);

  const uniform = typeof r === 'number' || r.every((radius) => radius === r[0]);
  const common = uniform && x.length > 0 ? reachOf(0, 0) : gap;
  const radii = uniform ? new Float64Array(x.length) : placeRadii(r, placed);
  const rest = {
    gap: Math.min(common * scale, longest),
    directed: directed && !uniform,
    uniform,
    round: true,
    ball: 'disk' as const,
    decide,
  };
  return new Disks(frameOf(placed, rest), { x, y, z, r: radii, inner: radii, groups: positions.groups });
}

/** Shapes, each between two disks around its position. An inner radius of 0 promises nothing. */
export interface Sandwich {
  inner: Float64Array;
  outer: Float64Array;
  ball?: Ball;
  decide: Frame['decide'];
}

export function placeShapes(positions: Positions, { inner, outer, ball = 'disk', decide }: Sandwich): Disks {
  const placed = placePositions(positions);
  const [x, y, z] = placed.axes;
  const sure = placeRadii(inner, placed).map((radius) => (radius > 0 ? radius : -Infinity));
  const frame = frameOf(placed, { gap: 0, directed: false, uniform: false, round: false, ball, decide });
  return new Disks(frame, { x, y, z, r: placeRadii(outer, placed), inner: sure, groups: positions.groups });
}
