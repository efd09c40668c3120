/**
 * Gives each site a position on a flat map. Sites on the sphere are projected, sites in a periodic box are wrapped into
 * it, and sites in space are seen from above.
 */
import { extent, gather } from '../../base/arrays.js';
import { wrapIntoPeriod } from '../../geometry/box.js';
import type { Geometry } from '../../graphs/geometry.js';
import { type Globe, globeFor } from './globe.js';

/** A periodic axis, in map units. */
export interface Period {
  length: number;
  /** Where the box starts. */
  side: number;
  /** Sites are wrapped into [cut, cut + length]. It equals `side`, except in an inset that looks across a side. */
  cut: number;
}

/**
 * The sites in map coordinates, which run right and down and are scaled to about 1, whatever the size of the input's.
 */
export interface Flattening {
  /** The map coordinates, indexed by site. */
  x: Float64Array;
  y: Float64Array;
  globe: Globe | null;
  /** The length of one map unit in the input's unit. On the sphere it is approximate. */
  unitLength: number;
  /** The input coordinates of the map's origin, in the plane. */
  origin: [number, number];
  /** The horizontal and the vertical period, or null for an axis that is not periodic. */
  periods: [Period | null, Period | null];
}

/** Finds map coordinates for the given sites. In the plane, all the other sites get theirs too. */
export function flatten(geometry: Geometry, sites: Int32Array): Flattening {
  if (geometry.sphereRadius === null) return flattenPlane(geometry);
  const size = geometry.x.length;
  return project(geometry, sites, { x: new Float64Array(size), y: new Float64Array(size) });
}

/** Projects some sites of the sphere around their own centre, and writes only their entries of `x` and `y`. */
export function project(geometry: Geometry, sites: Int32Array, { x, y }: Pick<Flattening, 'x' | 'y'>): Flattening {
  const [lon, lat] = [geometry.x, geometry.y].map((values) => gather(values, sites));
  const globe = globeFor(lon, lat);
  const projection = globe.make();
  sites.forEach((site, i) => ([x[site], y[site]] = projection([lon[i], lat[i]]) ?? [0, 0]));
  return { x, y, globe, unitLength: geometry.sphereRadius as number, origin: [0, 0], periods: [null, null] };
}

function flattenPlane({ x, y, r, box }: Geometry): Flattening {
  const [across, down] = [x, y].map((values, axis) => {
    const period = box?.[axis] ?? Infinity;
    if (period === Infinity) return { values, ends: extent(values), period };
    const low = lowSideOf(values, period);
    return { values: values.map((value) => imageOf(value, low, period)), ends: [low, low + period], period };
  });
  const [[west, east], [south, north]] = [across.ends, down.ends];
  const unitLength = Math.max(east - west, north - south) || (typeof r === 'number' ? r : r[0]) || 1;
  const periodOf = (period: number): Period | null =>
    period === Infinity ? null : { length: period / unitLength, side: 0, cut: 0 };
  return {
    x: across.values.map((value) => (value - west) / unitLength),
    y: down.values.map((value) => (north - value) / unitLength),
    globe: null,
    unitLength,
    origin: [west, north],
    periods: [periodOf(across.period), periodOf(down.period)],
  };
}

/**
 * The multiple of the period that, added to a difference along an axis, leads to the nearest image (the minimum-image
 * convention).
 */
export function imageShift(difference: number, period: Period | null): number {
  if (!period || Math.abs(difference) <= period.length / 2) return 0;
  return -period.length * Math.round(difference / period.length);
}

/**
 * A conventional origin is accepted if its box holds this share of the sites. The rest are taken to have crossed a
 * side.
 */
const NEARLY_ALL = 0.9;

/**
 * Guesses where a periodic box starts on one axis, as the input gives only its length. It tries 0, minus half the
 * period, and a multiple of the period, and otherwise centres the box on the sites.
 */
export function lowSideOf(values: Float64Array, period: number): number {
  const [least, most] = extent(values);
  const middle = least / 2 + most / 2;
  const fits = most - least <= period;
  const usual = [0, -period / 2, ...(fits ? [period * Math.floor(middle / period)] : [])];
  const held = usual.map((low) => values.reduce((sum, value) => sum + (isWithin(value, low, period) ? 1 : 0), 0));
  const best = Math.max(...held);
  if (best >= NEARLY_ALL * values.length || !fits) return usual[held.indexOf(best)];
  return middle - period / 2;
}

export function isWithin(value: number, low: number, period: number): boolean {
  return value >= low && value <= low + period;
}

/** The periodic image of a value inside the box. A value that lies on a side stays there. */
function imageOf(value: number, low: number, period: number): number {
  if (isWithin(value, low, period)) return value;
  return low + wrapIntoPeriod(wrapIntoPeriod(value, period) - low, period);
}
