/** How a file's coordinates become those that are measured in. */
import { InputError } from '../base/errors.js';
import type { CoordinateSystem } from '../formats/crs/system.js';
import { FROM_WEB_MERCATOR, fromAngles, type ToDegrees } from '../formats/crs/to-degrees.js';
import type { Table } from '../formats/table/table.js';
import { metresIn, unitOfMetres } from '../formats/cells/units.js';
import type { Places } from '../formats/write/features.js';
import { printable } from '../base/words.js';
import type { SiteColumnChoice } from './columns/choose-columns.js';
import { flaggedSystem, geometrySystem, isOnSphere } from './choose-system.js';
import type { ReadOptions } from './options.js';
import { chooseUnits, type Units } from './columns/measurement.js';

export interface Frame {
  /** Absent if there is none, or if --geo or --planar overrules it. */
  system: CoordinateSystem | undefined;
  /** Whether distances are measured on a sphere. */
  geo: boolean;
  /** Only where they are, and the file's numbers are not degrees. */
  toDegrees?: ToDegrees;
  units: Units;
}

export function chooseFrame(table: Table, choice: SiteColumnChoice, options: ReadOptions): Frame {
  const { position } = choice;
  const { geo } = position;
  const named = 'x' in position ? flaggedSystem(options) : geometrySystem(table, position.geometry, options);
  const system = (isOnSphere(named) ?? geo) === geo ? named : undefined;
  if (system && !options.planar) checkHorizontal(system, choice);
  const units = chooseUnits(table, choice, options, system);
  if (system?.kind === 'web-mercator' && isForGround(choice, options, units)) {
    const onSphere = { ...choice, position: { ...position, geo: true } };
    const ground = chooseUnits(table, onSphere, { ...options, unit: undefined }, undefined);
    return { system, geo: true, toDegrees: FROM_WEB_MERCATOR, units: ground };
  }
  const factor = (geo && system?.factor) || 1;
  return { system, geo, toDegrees: factor === 1 ? undefined : fromAngles(factor), units };
}

function checkHorizontal({ kind, name }: CoordinateSystem, { z }: SiteColumnChoice): void {
  if (kind === 'vertical')
    throw new InputError(`${printable(name)} is a system of heights: name that of the positions with --crs`);
  if (kind === 'geocentric' && z === null)
    throw new InputError(
      `${printable(name)} is geocentric, so x and y alone are no map: name the third column with --z, or convert the file, as with ogr2ogr -t_srs EPSG:4326`,
    );
}

/** Whether Web Mercator is undone: for a distance that has a unit, or that is to be found. Touching needs no sphere. */
function isForGround({ position, z }: SiteColumnChoice, options: ReadOptions, units: Units): boolean {
  if (options.planar || z !== null || options.box !== undefined || (options.shape ?? 'disk') !== 'disk') return false;
  if (options.positionsOnly) return true;
  if ('polygons' in position && position.polygons && !units.gap) return false;
  return (units.given ?? units.size) !== undefined;
}

/** The system in words, with what was made of it. */
export function describeFrame({ system, geo, toDegrees }: Frame): string | undefined {
  if (!system) return undefined;
  const { kind, name, code, factor } = system;
  const label = code && !name.includes(':') ? `${name} (${code.authority}:${code.number})` : name;
  const angles = !toDegrees ? 'degrees' : factor === 0.9 ? 'grads' : `units of ${factor} degrees`;
  const unit = factor ? `, in ${unitOfMetres(factor).replace('× ', 'units of ')}` : '';
  const meanings = {
    geographic: `longitude and latitude, in ${angles}`,
    projected: `projected${unit}`,
    'web-mercator': `Web Mercator, measured on the ${geo ? 'sphere' : 'map'}`,
    world: `a projection of the world${unit}`,
    local: `a local plane${unit}`,
    geocentric: `geocentric${unit}`,
    vertical: 'heights, taken as a plane',
    unknown: `unknown, taken as ${geo ? 'longitude and latitude' : 'a plane'}`,
  };
  return `${printable(label, 100)}: ${meanings[kind]}`;
}

/** @param own - The sites in the file's coordinates. */
export function placesOf(
  { system, geo, toDegrees, units }: Frame,
  own: Pick<Places, 'x' | 'y' | 'z' | 'geometries'>,
): Places {
  const metres = geo || !units.shown || units.assumed ? undefined : metresIn(units.base);
  return { ...own, system, degrees: geo && !toDegrees, metres };
}
