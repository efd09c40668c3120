/**
 * Turns the input into `Disks`, in two steps. `placePositions` converts the positions into index units (see metric.ts).
 * One of `placeDisks`, `placeBalls` and `placeShapes` then adds the radii and the rule that links two sites.
 */
import { extent, type Extent } from '../base/arrays.js';
import type { Monitor } from '../base/monitor.js';
import { PeriodicBox, wrapIntoBox } from './box.js';
import type { Contacts } from './contacts.js';
import { Disks, type LinkRule, type Placement } from './disks.js';
import { ROUNDING } from './filter.js';
import { Lattice } from './lattice.js';
import { Metric } from './metric.js';
import { type Ball, type FlatSpace, withinReach } from './predicates.js';
import { arcBetween, unitVectors } from './sphere.js';

/** Positions in input units. */
export interface Positions {
  x: Float64Array;
  y: Float64Array;
  /** Only in space. */
  z?: Float64Array;
  /** The length of each edge of a periodic box; `Infinity` where it is open. */
  box?: Float64Array;
  /** Only if the box is tilted: its edges, one after another. */
  boxVectors?: Float64Array;
  /** Each site's group, numbered from 0. */
  groups?: Int32Array;
  /** Null in flat space. Otherwise x and y are degrees. */
  sphereRadius: number | null;
  /** The largest absolute coordinate. */
  magnitude: number;
}

/** How far sites reach, in input units: by their radii, or all by one range. */
export interface Reach {
  r: Float64Array | number;
  gap: number;
  directed: boolean;
}

/** @param extents - Those of x, y and any z, if the caller has them. */
export function placePositions(positions: Positions, monitor: Monitor, extents: Extent[] | null = null): Placement {
  const { x, y, z, sphereRadius, groups = null } = positions;
  const given = z ? [x, y, z] : [x, y];
  const lattice = latticeOf(positions);
  const input = { axes: given, lattice, monitor };
  if (sphereRadius !== null) {
    const metric = new Metric(input, true, 1 / sphereRadius, 1, null);
    return { metric, monitor, axes: unitVectors(x, y), knownExtents: null, groups };
  }
  const wrapped = lattice && wrapIntoBox(given, extents ?? given.map(extent), lattice);
  const { axes, magnitude } = wrapped ?? { axes: given, magnitude: positions.magnitude };
  // Scaling by a power of two is exact, and keeps squares from overflowing or vanishing.
  const extreme = magnitude > 2 ** 480 || (magnitude > 0 && magnitude < 2 ** -100);
  const scale = extreme ? 2 ** Math.min(1000, 480 - Math.ceil(Math.log2(magnitude))) : 1;
  const scaled = extreme ? axes.map((values) => values.map((value) => value * scale)) : axes;
  const box = wrapped?.sides.length ? new PeriodicBox(wrapped, scale) : null;
  const metric = new Metric(input, false, scale, magnitude, box);
  const unchanged = scaled.every((values, axis) => values === given[axis]);
  return { metric, monitor, axes: scaled, knownExtents: unchanged ? extents : null, groups };
}

export function latticeOf({ box, boxVectors }: Pick<Positions, 'box' | 'boxVectors'>): Lattice | null {
  if (!box) return null;
  const edgeOf = (length: number, i: number): number[] =>
    [0, 1, 2].map((axis) =>
      boxVectors && axis < box.length ? boxVectors[i * box.length + axis] : axis === i ? length : 0,
    );
  return new Lattice(Array.from(box, (length, i) => (length < Infinity ? edgeOf(length, i) : null)));
}

function placeRadii(r: Float64Array, { scale, longestReach }: Metric): Float64Array {
  if (scale === 1 && extent(r)[1] <= longestReach) return r;
  const placed = new Float64Array(r.length);
  for (let i = 0; i < r.length; i++) placed[i] = Math.min(r[i] * scale, longestReach);
  return placed;
}

/** The exact test for balls of one norm in flat space. */
function ballTest(ball: Ball, space: FlatSpace, { r, gap, directed }: Reach): LinkRule['decide'] {
  if (typeof r === 'number') return (s, t) => withinReach(space, ball, s, t, r, 0, gap);
  return (s, t) => withinReach(space, ball, s, t, r[s], directed ? 0 : r[t], gap);
}

/** Disks in the plane, balls in space, or caps on the sphere. */
export function placeDisks(placement: Placement, reach: Reach): Disks {
  const { metric } = placement;
  const { scale, longestReach } = metric;
  const [x, y, z] = placement.axes;
  const { r, gap, directed } = reach;
  const reachOf = (s: number, t: number): number => (typeof r === 'number' ? r : r[s] + (directed ? 0 : r[t])) + gap;
  const decide: LinkRule['decide'] = metric.curved
    ? (s, t) => arcBetween(x, y, z, s, t) / scale <= reachOf(s, t)
    : ballTest('disk', metric.input, reach);

  const uniform = typeof r === 'number' || r.every((radius) => radius === r[0]);
  const common = uniform && x.length > 0 ? reachOf(0, 0) : gap;
  const radii = uniform ? new Float64Array(x.length) : placeRadii(r, metric);
  const rule: LinkRule = {
    gap: Math.min(common * scale, longestReach),
    directed: directed && !uniform,
    uniform,
    round: true,
    ball: 'disk',
    outlineOf: undefined,
    decide,
  };
  return new Disks(placement, rule, radii, radii);
}

/** Shapes, each of which holds one disk around its position and lies in another. An inner radius of 0 promises nothing. */
export interface BoundedShapes {
  inner: Float64Array;
  outer: Float64Array;
  ball?: Ball;
  outlineOf?: LinkRule['outlineOf'];
  decide: LinkRule['decide'];
}

export function placeShapes(
  placement: Placement,
  { inner, outer, ball = 'disk', outlineOf, decide }: BoundedShapes,
): Disks {
  const sure = placeRadii(inner, placement.metric).map((radius) => (radius > 0 ? radius : -Infinity));
  const rule = { gap: 0, directed: false, uniform: false, round: false, ball, outlineOf, decide };
  return new Disks(placement, rule, placeRadii(outer, placement.metric), sure);
}

/** Axis-parallel squares, or diamonds, in the open plane: the balls of the maximum norm and of the L1 norm. */
export function placeBalls(
  placement: Placement,
  ball: 'square' | 'diamond',
  reach: Reach,
  outlineOf: LinkRule['outlineOf'],
): Disks {
  const { input } = placement.metric;
  const [x, y] = input.axes;
  const { r, gap } = reach;
  const half = x.map((_, site) => (typeof r === 'number' ? r / 2 : r[site]) + gap / 2);
  const [inner, outer] =
    ball === 'square' ? [half, half.map((side) => side * Math.SQRT2)] : [half.map((tip) => tip * Math.SQRT1_2), half];
  const exact = ballTest(ball, input, reach);
  // The indexes filter by disks, which leaves far more than near ties, so a filter in the ball's own norm comes first.
  const decide = (s: number, t: number): boolean => {
    const dx = Math.abs(x[s] - x[t]);
    const dy = Math.abs(y[s] - y[t]);
    const apart = ball === 'square' ? Math.max(dx, dy) : dx + dy;
    const most = (typeof r === 'number' ? r : r[s] + r[t]) + gap;
    const error = ROUNDING * (Math.abs(x[s]) + Math.abs(y[s]) + most) + 1e-320;
    return Math.abs(apart - most) > error ? apart < most : exact(s, t);
  };
  return placeShapes(placement, { inner, outer, ball, outlineOf, decide });
}

/** The same disks, which must be in input order, with only the links that `contacts` allows. */
export function restricted(disks: Disks, contacts: Contacts | undefined): Disks {
  if (!contacts) return disks;
  const { gap, directed } = disks.rule;
  const rule: LinkRule = {
    gap,
    directed,
    uniform: false,
    round: false,
    ball: 'disk',
    contacts,
    decide: (s, t) => contacts.allows(s, t) && disks.linked(s, t),
  };
  return new Disks(disks, rule, disks.r, new Float64Array(disks.size).fill(-Infinity));
}
