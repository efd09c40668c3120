/** Warnings about the coordinate system: that it is unknown, contradicts the data, or distorts distances. */
import { extent } from '../../base/arrays.js';
import { printable } from '../../base/words.js';
import { WEB_MERCATOR_RADIUS } from '../../formats/crs/to-degrees.js';
import { hasPositions } from '../../graphs/geometric-graph.js';
import { nameScore, surfaceAsked } from '../columns/choose-columns.js';
import type { Dataset } from '../dataset.js';
import type { Doubt, Reading } from './reading.js';

function fitsDegrees({ places }: Reading): boolean {
  const [[west, east], [south, north]] = [extent(places.x), extent(places.y)];
  return west >= -180 && east <= 360 && south >= -90 && north <= 90;
}

export const unknownSystem: Doubt = (reading) => {
  const { table, choice, options, units, measurement } = reading;
  if (surfaceAsked(options) !== undefined || options.unit !== undefined) return undefined;
  const taken = measurement.geo ? 'longitude and latitude' : `a plane${units.assumed ? ' in metres' : ''}`;
  const remedy = `so the coordinates are taken as ${taken}: name the system with --crs EPSG:N, or pass --geo, or --planar and --unit`;
  if (measurement.system?.kind === 'unknown')
    return `the coordinate system ${printable(measurement.system.name)} is unknown, ${remedy}`;
  if (measurement.system || table.crs !== '' || 'x' in choice.position) return undefined;
  if (!units.given && !units.size && !fitsDegrees(reading)) return undefined;
  return `the file's coordinate system is unknown, as it names none, ${remedy}`;
};

/** --crs names a projection for columns that are called, and look like, longitude and latitude. */
export const degreesAsProjected: Doubt = (reading) => {
  const { table, choice, options, measurement } = reading;
  const { position } = choice;
  if (!measurement.system || position.geo || !('x' in position) || options.planar || !fitsDegrees(reading))
    return undefined;
  if (options.lon === undefined && (nameScore(table, ['x', 'y']) > 0 || !nameScore(table, ['lon', 'lat'])))
    return undefined;
  return `the coordinates look like degrees, but are read in ${printable(measurement.system.name)}: --crs names the system that they are in, and converts nothing, so leave it out; or --planar says that they are projected`;
};

export const distortedMap: Doubt = ({ choice, options, units, measurement, places }) => {
  const { system } = measurement;
  if (!system || options.planar || !(units.range || units.gap || choice.size || options.positionsOnly))
    return undefined;
  if (system.kind === 'world')
    return `${printable(system.name)} is a projection of the world, on which distances can be far from those on the ground: convert the file, as with ogr2ogr -t_srs EPSG:4326, or pass --planar to measure on the map`;
  if (system.kind !== 'web-mercator') return undefined;
  if (measurement.geo) {
    const isBare = (distance: unknown): boolean => Number(distance) > 0;
    if (!isBare(options.range) && !isBare(options.gap) && !(choice.size && !units.size)) return undefined;
    return 'Web Mercator is measured on the sphere here, so the distances without a unit count as metres on the ground too: give each a unit, or pass --planar to measure on the map';
  }
  const [south, north] = extent(places.y);
  const scale = Math.cosh(Math.max(-south, north) / WEB_MERCATOR_RADIUS);
  return `distances are measured on the map of Web Mercator, where they are up to ${Number(scale.toPrecision(3))} times those on the ground here: for the ground, give a unit, as in 500m or --radius-unit m, without --shape, --z or --box; --planar says that the map is meant`;
};

/**
 * Warns if a command's distance flag is in Web Mercator map units while the links are measured on the ground, or the
 * reverse.
 */
export function mercatorDoubt({ graph, places }: Dataset, flag: string, hasUnit: boolean): string | undefined {
  if (places?.system?.kind !== 'web-mercator' || !hasPositions(graph)) return undefined;
  if (hasUnit === (graph.geometry.sphereRadius !== null)) return undefined;
  return hasUnit
    ? `${flag} has a unit, but is measured on the map of Web Mercator, as the links are: give the range or gap a unit too, or leave this one out`
    : `${flag} has no unit, but counts as metres on the ground, as Web Mercator is measured on the sphere here: give it a unit, or pass --planar`;
}
