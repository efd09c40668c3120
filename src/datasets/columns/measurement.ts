/**
 * Decides how distances are measured for a table of sites: in the plane or on a sphere, after what conversion of the
 * coordinates, and in which unit. It reconciles the coordinate system, the units in column names, and those in flags.
 */
import { InputError, OptionError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import { textOf } from '../../formats/cells/cell.js';
import {
  checkUnitOnSphere,
  findUnit,
  inUnit,
  isAngle,
  metresIn,
  parseDistance,
  parseUnit,
  type Unit,
  unitOfMetres,
} from '../../formats/cells/units.js';
import type { CoordinateSystem } from '../../formats/crs/system.js';
import { FROM_WEB_MERCATOR, fromAngles, type ToDegrees } from '../../formats/crs/to-degrees.js';
import { angleUnitOf, plainName } from '../../formats/table/column-names.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import type { Places } from '../../formats/write/features.js';
import { EARTH_RADIUS, SKY_RADIUS } from '../../geometry/sphere.js';
import type { ReadOptions } from '../options.js';
import { flaggedSystem, geometrySystem, isInSky, isOnSphere, type SiteColumnChoice } from './choose-columns.js';
import { allColumns, unitOf } from './find-columns.js';

export interface Measurement {
  /** The coordinate system. Absent if none is named, or if --geo or --planar overrules it. */
  system: CoordinateSystem | undefined;
  /** Whether distances are measured on a sphere. */
  geo: boolean;
  /** Converts the file's coordinates to degrees. Present only on a sphere, when they are not degrees already. */
  toDegrees?: ToDegrees;
  units: Units;
}

export function chooseMeasurement(table: Table, choice: SiteColumnChoice, options: ReadOptions): Measurement {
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

/**
 * Whether to unproject Web Mercator and measure on the sphere. That is done when a distance has a unit, or when the
 * command is to find a distance. Whether shapes touch can be tested on the map.
 */
function isForGround({ position, z }: SiteColumnChoice, options: ReadOptions, units: Units): boolean {
  if (options.planar || z !== null || options.box !== undefined || (options.shape ?? 'disk') !== 'disk') return false;
  if (options.positionsOnly) return true;
  if ('polygons' in position && position.polygons && !units.gap) return false;
  return (units.given ?? units.size) !== undefined;
}

/** Describes the coordinate system, and how it was interpreted, for the report. */
export function describeSystem({ system, geo, toDegrees }: Measurement): string | undefined {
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
  { system, geo, toDegrees, units }: Measurement,
  own: Pick<Places, 'x' | 'y' | 'z' | 'geometries'>,
): Places {
  const metres = geo || !units.shown || units.assumed ? undefined : metresIn(units.base);
  return { ...own, system, degrees: geo && !toDegrees, metres };
}

export interface Units {
  /** The unit of planar coordinates, and of all lengths. */
  base: Unit;
  /** `base`, or '' if nothing has a unit. */
  shown: string;
  /** Whether planar coordinates count as metres only because something else has a unit. */
  assumed: boolean;
  /** The sphere's radius in the unit `base`; undefined in the plane. */
  sphereRadius: number | undefined;
  /** The unit of the size column. */
  size: Unit | undefined;
  /** The range and the gap are converted to the unit `base`. */
  range: number | undefined;
  gap: number | undefined;
  /** The unit that the range or the gap was given in. */
  given: Unit | undefined;
}

function chooseUnits(
  table: Table,
  choice: SiteColumnChoice,
  options: ReadOptions,
  system: CoordinateSystem | undefined,
): Units {
  const { position } = choice;
  const [range, gap] = (['range', 'gap'] as const).map((name) => {
    const given = options[name];
    return given === undefined ? undefined : parseDistance(`--${name}`, given);
  });
  const given = range?.unit ?? gap?.unit;
  const sky = isInSky(position) && options.sphereRadius === undefined;
  const size = sizeUnitOf(table, choice, options, sky || isAngle(given));
  const angular = position.geo && (sky || isAngle(given ?? size));
  if (position.geo) {
    if (options.unit !== undefined)
      throw new OptionError('--unit is for x and y, and these coordinates are degrees: leave it out, or pass --planar');
    for (const [what, unit] of Object.entries({ '--range': range?.unit, '--gap': gap?.unit, 'the size column': size }))
      checkUnitOnSphere(what, unit);
  }

  const stated = position.geo
    ? angular
      ? 'deg'
      : 'm'
    : (systemUnitOf(system, options) ?? planarUnitOf(table, choice, options));
  const base = stated ?? 'm';
  const anyUnit = (given ?? size) !== undefined;
  return {
    base,
    shown: stated || anyUnit ? base : '',
    assumed: anyUnit && !stated,
    sphereRadius: !position.geo ? undefined : angular ? SKY_RADIUS : sphereRadiusOf(options, system),
    size,
    range: range && inUnit(range, base),
    gap: gap && inUnit(gap, base),
    given,
  };
}

function sphereRadiusOf({ sphereRadius }: ReadOptions, system: CoordinateSystem | undefined): number {
  if (sphereRadius === undefined) return system?.radius ?? EARTH_RADIUS;
  return inUnit(parseDistance('--sphere-radius', sphereRadius), 'm');
}

/**
 * The coordinate system's unit, which --unit must not contradict. All national definitions of the foot agree to 0.01%,
 * so that is the tolerance.
 */
function systemUnitOf(system: CoordinateSystem | undefined, options: ReadOptions): Unit | undefined {
  if (!system?.factor) return undefined;
  const unit = unitOfMetres(system.factor);
  const flagged = options.unit === undefined ? unit : parseUnit('--unit', options.unit);
  if (!isAngle(flagged) && Math.abs(metresIn(flagged) / system.factor - 1) < 1e-4) return unit;
  throw new OptionError(
    `--unit ${flagged} contradicts ${printable(system.name)}, which is in ${unit}: leave it out, or name the right system with --crs`,
  );
}

function sizeUnitOf(
  table: Table,
  { position, size }: SiteColumnChoice,
  { radiusUnit }: ReadOptions,
  angular: boolean,
): Unit | undefined {
  const flagged = radiusUnit === undefined ? undefined : parseUnit('--radius-unit', radiusUnit);
  if (!size) return undefined;
  const name = nameOf(table, size.index);
  const unit = flagged ?? (angular ? angleUnitOf(name) : undefined) ?? unitOf(table, size.index);
  if (position.geo && !unit && !angular && /°|(^|[^a-z])deg|arc ?(sec|min)/i.test(name)) {
    throw new OptionError(
      `column ${labelOf(table, size.index)} looks like degrees, and a radius must be a length: convert it (a degree is about 111.195 km), or pass --radius-unit, which also takes deg`,
    );
  }
  return unit;
}

/**
 * The unit of planar coordinates: from --unit, or from the columns' names, or from a column "Unit", which Imaris
 * writes.
 */
function planarUnitOf(table: Table, { position }: SiteColumnChoice, options: ReadOptions): Unit | undefined {
  if (options.unit !== undefined) return parseUnit('--unit', options.unit);
  if (!('x' in position)) return undefined;
  const [xUnit, yUnit] = [unitOf(table, position.x), unitOf(table, position.y)];
  if (xUnit && yUnit && xUnit !== yUnit)
    throw new OptionError(`x is in ${xUnit} and y in ${yUnit}: give both in one unit`);
  const column = allColumns(table).find((index) => plainName(nameOf(table, index)) === 'unit');
  const imaris = column !== undefined && plainName(nameOf(table, position.x)) === 'positionx';
  const spellings = new Set(imaris ? table.sample.map((cells) => textOf(cells[column])) : []);
  return xUnit ?? yUnit ?? (spellings.size === 1 ? findUnit([...spellings][0]) : undefined);
}
