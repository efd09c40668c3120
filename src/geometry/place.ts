/** Places input columns in index units, and gives them their exact rule. */
import { extent } from '../arrays.js';
import { Disks, type Frame } from './disks.js';
import { type Ball, UNDERFLOW, withinReach } from './predicates.js';
import { arcBetween, unitVectors } from './sphere.js';

/** Positions in input units. */
export interface Positions {
  u: Float64Array;
  v: Float64Array;
  /** Null in the plane. Otherwise u and v are degrees. */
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

interface Placed extends Pick<Frame, 'curved' | 'scale' | 'tiny' | 'u' | 'v'> {
  x: Float64Array;
  y: Float64Array;
  z?: Float64Array;
  /** A reach, in index units, that covers all sites. Longer ones are cut to it, which keeps squares finite. */
  longest: number;
}

function placePositions({ u, v, sphereRadius, magnitude }: Positions): Placed {
  if (sphereRadius !== null) {
    const [x, y, z] = unitVectors(u, v);
    return { curved: true, scale: 1 / sphereRadius, tiny: 0, u, v, x, y, z, longest: 4 };
  }
  // Scaling by a power of two is exact, and keeps squares from overflowing or vanishing.
  const extreme = magnitude > 2 ** 480 || (magnitude > 0 && magnitude < 2 ** -100);
  const scale = extreme ? 2 ** Math.min(1000, 480 - Math.ceil(Math.log2(magnitude))) : 1;
  const scaled = (column: Float64Array): Float64Array => (extreme ? column.map((value) => value * scale) : column);
  const tiny = Math.max(UNDERFLOW, 2 ** -1070 * scale);
  return { curved: false, scale, tiny, u, v, x: scaled(u), y: scaled(v), longest: 8 * (magnitude * scale + tiny) };
}

function placeRadii(r: Float64Array, { scale, longest }: Placed): Float64Array {
  if (scale === 1 && extent(r)[1] <= longest) return r;
  const placed = new Float64Array(r.length);
  for (let i = 0; i < r.length; i++) placed[i] = Math.min(r[i] * scale, longest);
  return placed;
}

function frameOf({ curved, scale, tiny, u, v }: Placed, rest: Omit<Frame, keyof Placed>): Frame {
  const { gap, directed, uniform, round, ball, decide } = rest;
  return { curved, scale, gap, tiny, directed, uniform, round, ball, u, v, decide };
}

/** The exact rule for balls of one norm in the plane. */
export function ballRule(ball: Ball, { u, v }: Positions, { r, gap, directed }: Reach): Frame['decide'] {
  if (typeof r === 'number') return (s, t) => withinReach(ball, u[s], v[s], u[t], v[t], r, 0, gap);
  return (s, t) => withinReach(ball, u[s], v[s], u[t], v[t], r[s], directed ? 0 : r[t], gap);
}

/** Disks in the plane, or caps on the sphere. */
export function placeDisks(positions: Positions, reach: Reach): Disks {
  const placed = placePositions(positions);
  const { x, y, z, scale, longest } = placed;
  const { r, gap, directed } = reach;
  const reachOf = (s: number, t: number): number => (typeof r === 'number' ? r : r[s] + (directed ? 0 : r[t])) + gap;
  const decide: Frame['decide'] = z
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
  return new Disks(frameOf(placed, rest), { x, y, z, r: radii, inner: radii });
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
  const { x, y, z } = placed;
  const sure = placeRadii(inner, placed).map((radius) => (radius > 0 ? radius : -Infinity));
  const frame = frameOf(placed, { gap: 0, directed: false, uniform: false, round: false, ball, decide });
  return new Disks(frame, { x, y, z, r: placeRadii(outer, placed), inner: sure });
}
