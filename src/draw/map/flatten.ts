import { extent, gather } from '../../base/arrays.js';
import { wrapIntoPeriod } from '../../geometry/space.js';
import type { Geometry } from '../../graphs/geometry.js';
import { type Globe, globeFor } from './globe.js';

/** A periodic axis, in map units. */
export interface Period {
  length: number;
  /** Where the box starts. */
  side: number;
  /** Sites are wrapped to lie from here on: from the side, except in a close-up that looks across it. */
  cut: number;
}

/** Map coordinates run right and down, and are of moderate size whatever the input's. */
export interface Flattening {
  /** By site. */
  x: Float64Array;
  y: Float64Array;
  globe: Globe | null;
  /** The length of one map unit; on the sphere, roughly. */
  unitLength: number;
  /** The input coordinates of the map's origin, in the plane. */
  origin: [number, number];
  /** Across and down; null where the axis is open. */
  periods: [Period | null, Period | null];
}

/** Lays these sites flat, at least. */
export function flatten(geometry: Geometry, sites: Int32Array): Flattening {
  if (geometry.sphereRadius === null) return flattenPlane(geometry);
  const size = geometry.x.length;
  return project(geometry, sites, { x: new Float64Array(size), y: new Float64Array(size) });
}

/** Projects some sites of the sphere around their own middle, and writes only their places in the columns. */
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

/** The whole periods to add to a difference along an axis, so that it leads to the nearest image. */
export function turnOf(difference: number, period: Period | null): number {
  if (!period || Math.abs(difference) <= period.length / 2) return 0;
  return -period.length * Math.round(difference / period.length);
}

/** A usual origin is kept if its box holds this share of the sites: the others have strayed over a side. */
const NEARLY_ALL = 0.9;

/** The low side of the box on one axis: 0, minus half the period or a multiple of it; else one that centres the sites. */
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

/** The image of a value in the box. One that lies on a side stays there. */
export function imageOf(value: number, low: number, period: number): number {
  if (isWithin(value, low, period)) return value;
  return low + wrapIntoPeriod(wrapIntoPeriod(value, period) - low, period);
}
