/** Checks the sites that a caller gives, as columns or as objects, and copies them into typed columns. */
import { extent, type Extent } from '../../base/arrays.js';
import { InputError, LimitError, OptionError } from '../../base/errors.js';
import { limits, PAST_THE_LIMIT } from '../../base/limits.js';
import { checkDistance, show } from '../../base/options.js';
import { magnitudeOf } from '../../geometry/box.js';
import type { ContactRule } from '../../geometry/contacts.js';
import type { Positions } from '../../geometry/place.js';
import { EARTH_RADIUS } from '../../geometry/sphere.js';
import { checkDimensions, type GroupOptions, readBox, readGroups, type SpaceOptions } from './setting.js';

/** Columns of equal length, which are copied and never modified. Radii on the sphere are metres. */
export type SiteColumns =
  | { x: ArrayLike<number>; y: ArrayLike<number>; z?: ArrayLike<number>; r?: ArrayLike<number> }
  | { lon: ArrayLike<number>; lat: ArrayLike<number>; r?: ArrayLike<number> };

/** One site: a position in the plane, in space or in degrees on the sphere, and perhaps a radius. */
export type Site = { x: number; y: number; z?: number; r?: number } | { lon: number; lat: number; r?: number };

/** Sites as columns, which are quicker, or as objects. */
export type Sites = SiteColumns | readonly Site[];

type Name = 'times' | 'x' | 'y' | 'z' | 'lon' | 'lat' | 'r' | 'inner' | 'outer';

function columnOf(sites: Sites, name: Name): ArrayLike<unknown> | undefined {
  if (!Array.isArray(sites)) return (sites as Partial<Record<Name, ArrayLike<number>>>)[name];
  const objects = sites as (Partial<Record<Name, number>> | undefined)[];
  if (objects.length > 0 && !objects.some((site) => site?.[name] !== undefined)) return undefined;
  return Array.from(objects, (site) => site?.[name]);
}

function copyColumn(column: ArrayLike<unknown>, name: Name, size: number, adopt = false): Float64Array {
  if (typeof column !== 'object' || typeof column?.length !== 'number') {
    throw new InputError(`must be an array of numbers, not ${show(column)}`, { column: name });
  }
  if (column.length !== size) {
    throw new InputError(`has ${column.length} values for ${size} sites: give every column one value a site`, {
      column: name,
    });
  }
  if (size > limits.sites)
    throw new LimitError(`${size} sites are more than the limit of ${limits.sites}${PAST_THE_LIMIT}`);
  if (column instanceof Float64Array) return adopt ? column : new Float64Array(column);
  const copy = new Float64Array(size);
  for (let site = 0; site < size; site++) {
    const value = column[site];
    if (typeof value !== 'number')
      throw new InputError(`${show(value)} is not a number: give every site one`, { site, column: name });
    copy[site] = value;
  }
  return copy;
}

/** Checks that all values lie in [least, most], and returns their extent. */
function checkColumn(values: Float64Array, column: Name, least: number, most: number): Extent {
  const [low, high] = extent(values);
  if (low >= least && high <= most) return [low, high];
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

/** The checked options that say which pairs may be linked. Those not given are left out. */
export function readPairing(
  options: GroupOptions,
  size: number,
  adopt = false,
): Pick<Positions, 'groups'> & ContactRule {
  const groups = readGroups(options.groups, size);
  const between = readGroups(options.between, size, 'between');
  const pairing = { ...(groups && { groups }), ...(between && { between }) };
  if (options.times === undefined && options.within === undefined) return pairing;
  if (options.times === undefined || options.within === undefined)
    throw new OptionError('times and within go together: give both');
  const times = copyColumn(options.times, 'times', size, adopt);
  checkColumn(times, 'times', -limits.magnitude, limits.magnitude);
  return { ...pairing, times, within: checkDistance('within', options.within) };
}

/** The checked positions, and the extent of each of their columns. */
export function readPositions(
  sites: Sites,
  options: SpaceOptions,
): { positions: Positions & ContactRule; extents: Extent[] } {
  const { sphereRadius, adopt } = options;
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

  const u = copyColumn(first, curved ? 'lon' : 'x', first.length, adopt);
  const v = copyColumn(second, curved ? 'lat' : 'y', first.length, adopt);
  const most = limits.magnitude;
  const extents = curved
    ? [checkColumn(v, 'lat', -90, 90), checkColumn(u, 'lon', -360, 360)].reverse()
    : [checkColumn(u, 'x', -most, most), checkColumn(v, 'y', -most, most)];
  const pairing = readPairing(options, u.length, adopt);
  const radius = curved ? checkSphereRadius(sphereRadius) : null;
  const inSpace = checkDimensions(options.dimensions);
  if (curved && (inSpace || options.box !== undefined))
    throw new OptionError(
      `longitude and latitude lie on a sphere, which has no ${inSpace ? 'third dimension' : 'box'}: use x and y`,
    );
  const box = readBox(options, inSpace ? 3 : 2);
  const heights = inSpace ? columnOf(sites, 'z') : undefined;
  if (inSpace && !heights) throw new InputError('the sites have no z: give each one, or leave out dimensions: 3');
  const z = heights && copyColumn(heights, 'z', u.length, adopt);
  if (z) extents.push(checkColumn(z, 'z', -most, most));
  const magnitude = magnitudeOf(extents);
  const optional = { ...pairing, ...(z && { z }), ...box };
  return { positions: { x: u, y: v, sphereRadius: radius, magnitude, ...optional }, extents };
}

export function hasRadii(sites: Sites): boolean {
  return typeof sites === 'object' && sites !== null && columnOf(sites, 'r') !== undefined;
}

export function readRadii(sites: Sites, size: number, name: 'r' | 'inner' | 'outer', adopt = false): Float64Array {
  const column = columnOf(sites, name) ?? (size === 0 ? [] : undefined);
  if (!column && name !== 'r')
    throw new InputError(`the shapes have no ${name} radii: give each an inner and an outer one`);
  if (!column)
    throw new InputError('the sites have no radii and there is no range: give each site an r, or pass { range }');
  const radii = copyColumn(column, name, size, adopt);
  checkColumn(radii, name, 0, limits.magnitude);
  return radii;
}
