/** Sites at the door: columns or objects in, checked copies out. */
import { InputError, LimitError, OptionError } from '../../base/errors.js';
import { extentOfColumn } from '../../geometry/extents.js';
import type { Positions } from '../../geometry/place.js';
import { EARTH_RADIUS } from '../../geometry/sphere.js';
import { limits } from '../../base/limits.js';
import { show } from '../../base/options.js';
import { checkDimensions, readBox, readGroups, type SpaceOptions } from './setting.js';

/** Columns of equal length, which are copied and never modified. Radii on the sphere are metres. */
export type SiteColumns =
  | { x: ArrayLike<number>; y: ArrayLike<number>; z?: ArrayLike<number>; r?: ArrayLike<number> }
  | { lon: ArrayLike<number>; lat: ArrayLike<number>; r?: ArrayLike<number> };

/** One site: a position in the plane, in space or in degrees on the sphere, and perhaps a radius. */
export type Site = { x: number; y: number; z?: number; r?: number } | { lon: number; lat: number; r?: number };

/** Sites as columns, which are quicker, or as objects. */
export type Sites = SiteColumns | readonly Site[];

type Name = 'x' | 'y' | 'z' | 'lon' | 'lat' | 'r' | 'inner' | 'outer';

function columnOf(sites: Sites, name: Name): ArrayLike<unknown> | undefined {
  if (!Array.isArray(sites)) return (sites as Partial<Record<Name, ArrayLike<number>>>)[name];
  const objects = sites as (Partial<Record<Name, number>> | undefined)[];
  if (objects.length > 0 && !objects.some((site) => site?.[name] !== undefined)) return undefined;
  return Array.from(objects, (site) => site?.[name]);
}

const donated = new WeakSet<Float64Array>();

/** Marks a column that its owner will never change, so that the next graph need not copy it. */
export function donate(column: Float64Array): Float64Array {
  donated.add(column);
  return column;
}

function copyColumn(column: ArrayLike<unknown>, name: Name, size: number): Float64Array {
  if (typeof column !== 'object' || typeof column?.length !== 'number') {
    throw new InputError(`must be an array of numbers, not ${show(column)}`, { column: name });
  }
  if (column.length !== size) {
    throw new InputError(`has ${column.length} values for ${size} sites: give every column one value a site`, {
      column: name,
    });
  }
  if (size > limits.sites) throw new LimitError(`${size} sites are more than the limit of ${limits.sites}`);
  if (column instanceof Float64Array) return donated.delete(column) ? column : new Float64Array(column);
  const copy = new Float64Array(size);
  for (let site = 0; site < size; site++) {
    const value = column[site];
    if (typeof value !== 'number')
      throw new InputError(`${show(value)} is not a number: give every site one`, { site, column: name });
    copy[site] = value;
  }
  return copy;
}

/** Checks that all values lie in [least, most], and returns the largest absolute value. */
function checkColumn(values: Float64Array, column: Name, least: number, most: number): number {
  const [low, high] = extentOfColumn(values);
  if (low >= least && high <= most) return Math.max(0, -low, high);
  const site = values.findIndex((value) => !(value >= least && value <= most));
  throw new InputError(faultOf(values[site], column), { site, column });
}

/** Why a value does not fit its column, and what to do about it; or '' if it fits. */
export function faultOf(value: number, column: Name): string {
  if (!Number.isFinite(value)) return `${value} is not a finite number: correct it, or leave the site out`;
  if (value < 0 && (column === 'r' || column === 'inner' || column === 'outer'))
    return `the radius ${value} is negative: use 0 or more`;
  if (column === 'lat' && Math.abs(value) > 90)
    return `the latitude ${value} is past 90 degrees: are longitude and latitude swapped?`;
  if (column === 'lon' && Math.abs(value) > 360)
    return `the longitude ${value} is past 360 degrees: are these planar coordinates?`;
  if (Math.abs(value) > limits.magnitude) return `${value} is past the limit of ${limits.magnitude}: use a larger unit`;
  return '';
}

export function checkSphereRadius(radius: number = EARTH_RADIUS): number {
  if (typeof radius === 'number' && radius >= 1e-100 && radius <= 1e100) return radius;
  throw new OptionError(`the sphere's radius must be a number from 1e-100 to 1e100, not ${show(radius)}`);
}

export function readPositions(sites: Sites, options: SpaceOptions): Positions {
  const { sphereRadius } = options;
  const hint = 'give { x, y } or { lon, lat }, as columns or as an array of objects';
  if (typeof sites !== 'object' || sites === null)
    throw new InputError(`${show(sites)} is not a set of sites: ${hint}`);
  const [x, y] = [columnOf(sites, 'x'), columnOf(sites, 'y')];
  const [lon, lat] = [columnOf(sites, 'lon'), columnOf(sites, 'lat')];
  if (x && y && lon && lat && x.length > 0)
    throw new InputError(`the sites have both x, y and lon, lat: pass one pair`);
  const curved = !(x && y) || (sphereRadius !== undefined && Boolean(lon && lat));
  const [first, second] = curved ? [lon, lat] : [x, y];
  if (!first || !second) throw new InputError(`the sites have no coordinates: ${hint}`);
  if (!curved && sphereRadius !== undefined)
    throw new OptionError('sphereRadius needs sites with lon and lat, not x and y');

  const u = copyColumn(first, curved ? 'lon' : 'x', first.length);
  const v = copyColumn(second, curved ? 'lat' : 'y', first.length);
  const most = limits.magnitude;
  const magnitude = curved
    ? Math.max(checkColumn(v, 'lat', -90, 90), checkColumn(u, 'lon', -360, 360))
    : Math.max(checkColumn(u, 'x', -most, most), checkColumn(v, 'y', -most, most));
  const groups = readGroups(options.groups, u.length);
  const positions = {
    x: u,
    y: v,
    sphereRadius: curved ? checkSphereRadius(sphereRadius) : null,
    magnitude,
    ...(groups && { groups }),
  };
  const inSpace = checkDimensions(options.dimensions);
  if (curved && (inSpace || options.box !== undefined))
    throw new OptionError(
      `longitude and latitude lie on a sphere, which has no ${inSpace ? 'third dimension' : 'box'}: use x and y`,
    );
  const box = readBox(options.box, inSpace ? 3 : 2);
  if (!inSpace) return { ...positions, ...(box && { box }) };
  const heights = columnOf(sites, 'z');
  if (!heights) throw new InputError('the sites have no z: give each one, or leave out dimensions: 3');
  const z = copyColumn(heights, 'z', u.length);
  return { ...positions, z, ...(box && { box }), magnitude: Math.max(magnitude, checkColumn(z, 'z', -most, most)) };
}

export function readRadii(sites: Sites, size: number, name: 'r' | 'inner' | 'outer' = 'r'): Float64Array {
  const column = columnOf(sites, name) ?? (size === 0 ? [] : undefined);
  if (!column && name !== 'r')
    throw new InputError(`the shapes have no ${name} radii: give each an inner and an outer one`);
  if (!column)
    throw new InputError('the sites have no radii and there is no range: give each site an r, or pass { range }');
  const radii = copyColumn(column, name, size);
  checkColumn(radii, name, 0, limits.magnitude);
  return radii;
}
