/**
 * What the writers of GIS formats share: each row's geometry, in the input's own coordinates, and their coordinate
 * system.
 */
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';
import type { TextList } from '../../base/texts.js';
import type { CoordinateSystem } from '../crs/system.js';
import type { RawGeometry } from '../gis/geometries.js';

/** Where the sites are, in the coordinates of the input. */
export interface Places {
  x: Float64Array;
  y: Float64Array;
  z?: Float64Array;
  /** Whether x and y are longitude and latitude in degrees. */
  degrees: boolean;
  system?: CoordinateSystem;
  /** The metres in a unit of the plane, if that is known. */
  metres?: number;
  /** Each site's own geometry, as GeoJSON text. */
  geometries?: TextList;
}

type Position = [number, number, ...number[]];

function xOf({ x, degrees }: Places, site: number): number {
  return !degrees || x[site] === 180 ? x[site] : wrapLongitude(x[site]);
}

export function positionOf(places: Places, site: number): Position {
  const { y, z } = places;
  return z ? [xOf(places, site), y[site], z[site]] : [xOf(places, site), y[site]];
}

export function crossesAntimeridian(places: Places, source: number, target: number): boolean {
  return places.degrees && Math.abs(xOf(places, source) - xOf(places, target)) > 180;
}

export function siteGeometry(places: Places, site: number): RawGeometry {
  if (places.geometries) return JSON.parse(places.geometries.at(site)) as RawGeometry;
  return { type: 'Point', coordinates: positionOf(places, site) };
}

export function linkGeometry(places: Places, source: number, target: number): RawGeometry {
  const [a, b] = [positionOf(places, source), positionOf(places, target)];
  return crossesAntimeridian(places, source, target)
    ? acrossAntimeridian(a, b)
    : { type: 'LineString', coordinates: [a, b] };
}

/**
 * Well-known text for a local plane that is not georeferenced. Without a unit, it takes GeoPackage's name for an
 * undefined system.
 */
export function localPlane(metres: number | undefined): string {
  return metres === undefined
    ? 'LOCAL_CS["Undefined Cartesian SRS",UNIT["unknown",1]]'
    : `LOCAL_CS["Plane",UNIT["${metres === 1 ? 'metre' : `${metres} metres`}",${metres}]]`;
}

/** A link cut in two where its great circle meets the antimeridian (RFC 7946, section 3.1.9). */
function acrossAntimeridian(a: Position, b: Position): RawGeometry {
  if (Math.abs(a[0]) === 180) return { type: 'LineString', coordinates: [[-a[0], a[1]], b] };
  if (Math.abs(b[0]) === 180) return { type: 'LineString', coordinates: [a, [-b[0], b[1]]] };
  const [toA, toB] = [a, b].map(([lon]) => (180 - Math.abs(lon)) * RADIANS);
  const slope =
    (Math.tan(a[1] * RADIANS) * Math.sin(toB) + Math.tan(b[1] * RADIANS) * Math.sin(toA)) / Math.sin(toA + toB);
  const [edge, lat] = [180 * Math.sign(a[0]), Math.atan(slope) / RADIANS];
  return {
    type: 'MultiLineString',
    coordinates: [
      [a, [edge, lat]],
      [[-edge, lat], b],
    ],
  };
}
