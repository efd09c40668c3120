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
import type { Projection } from '../../formats/crs/projection.js';
import type { CoordinateSystem } from '../../formats/crs/system.js';
import { FROM_WEB_MERCATOR, fromAngles, type ToDegrees } from '../../formats/crs/to-degrees.js';
import { angleUnitOf, plainName } from '../../formats/table/column-names.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import type { Places } from '../../formats/write/features.js';
import { EARTH_RADIUS, SKY_RADIUS } from '../../geometry/sphere.js';
import { flagsGiven, type ReadOptions } from '../options.js';
import { flaggedSystem, geometrySystem, isInSky, isOnSphere, type SiteColumnChoice } from './choose-columns.js';
import { allColumns, unitOf } from './find-columns.js';

export interface Measurement {
  /** The coordinate system. Absent if none is named, or if --geo or --planar overrules it. */
  system: CoordinateSystem | undefined;
  /** Whether distances are measured on a sphere. */
  geo: boolean;
  /** Converts the file's coordinates to degrees. Present only on a sphere, when they are not degrees already. */
  toDegrees?: ToDegrees;
  /** The system's projection, if it is to be undone or its scale is to be checked. */
  projection?: Projection;
  units: Units;
}

export async function chooseMeasurement(
  table: Table,
  choice: SiteColumnChoice,
  options: ReadOptions,
): Promise<Measurement> {
  if (options.ground && options.planar) throw new OptionError('--planar cannot go with --ground: pass one');
  const { position } = choice;
  const { geo } = position;
  const named = 'x' in position ? flaggedSystem(options) : geometrySystem(table, position.geometry, options);
  const system = (isOnSphere(named) ?? geo) === geo ? named : undefined;
  if (system && !options.planar) checkHorizontal(system, choice);
  const units = chooseUnits(table, choice, options, system);
  if (geo) {
    const factor = system?.factor ?? 1;
    return { system, geo, toDegrees: factor === 1 ? undefined : fromAngles(factor), units };
  }
  const isWebMercator = system?.kind === 'web-mercator';
  const mayUndo = !options.planar && flagsAgainstGround(choice, options) === '';
  const hasUnit = hasDistanceWithUnit(choice, options, units);
  const isNeeded = options.ground || (!options.planar && (hasUnit || system?.kind === 'world'));
  const projection = isWebMercator ? WEB_MERCATOR : system && isNeeded ? await loadProjection(system) : undefined;
  if (options.ground) checkGround(system, projection, flagsAgainstGround(choice, options));
  else if (!(isWebMercator && mayUndo && isForGround(choice, options, units))) {
    // Typed back with a unit, a length would count on the ground. So one on this map is shown without.
    return { system, geo, projection, units: isWebMercator && mayUndo ? { ...units, shown: '' } : units };
  }
  const onSphere = { ...choice, position: { ...position, geo: true } };
  const ground = chooseUnits(table, onSphere, { ...options, unit: undefined }, system);
  return { system, geo: true, toDegrees: projection?.toDegrees, projection, units: ground };
}

const WEB_MERCATOR: Projection = { method: 'Web Mercator', toDegrees: FROM_WEB_MERCATOR };

async function loadProjection(system: CoordinateSystem): Promise<Projection | undefined> {
  if (system.kind !== 'projected' && system.kind !== 'world') return undefined;
  const { projectionOf } = await import('../../formats/crs/projection.js');
  return projectionOf(system);
}

/** The flags that need a plane, or ''. */
export function flagsAgainstGround({ z }: SiteColumnChoice, { shape, box }: ReadOptions): string {
  return flagsGiven({ shape: shape === 'disk' ? undefined : shape, z: z ?? undefined, box }, ['shape', 'z', 'box']);
}

/** Says that a projection cannot be undone, and names it. */
export function cannotUndo({ name }: CoordinateSystem, { method }: Projection): string {
  return `the projection of ${printable(name)}${method && `, ${printable(method)},`} cannot be undone here`;
}

export const CONVERT = 'convert the file, as with ogr2ogr -t_srs EPSG:4326 NEW.gpkg FILE';

function checkGround(system: CoordinateSystem | undefined, projection: Projection | undefined, unfit: string): void {
  if (!system || !projection) {
    const found = !system ? 'none is named' : `${printable(system.name)} is ${system.kind}`;
    throw new OptionError(
      `--ground needs a projected coordinate system, and ${found}: name it with --crs EPSG:N, or pass --geo for longitude and latitude`,
    );
  }
  if (!projection.toDegrees) throw new OptionError(`--ground: ${cannotUndo(system, projection)}: ${CONVERT}`);
  if (unfit)
    throw new OptionError(`--ground measures on the sphere, where ${unfit} cannot apply: pass one or the other`);
}

/** The error for a position that has no longitude and latitude. */
export function offMapError({ system }: Measurement, x: number, y: number): InputError {
  return new InputError(
    `(${x}, ${y}) is off the map of ${system?.kind === 'web-mercator' ? 'Web Mercator' : printable(system?.name ?? '')}: correct it, or name the right system with --crs, or measure on the map, with --planar and no --ground`,
  );
}

function checkHorizontal({ kind, name }: CoordinateSystem, { z }: SiteColumnChoice): void {
  if (kind === 'vertical')
    throw new InputError(`${printable(name)} is a system of heights: name that of the positions with --crs`);
  if (kind === 'geocentric' && z === null)
    throw new InputError(
      `${printable(name)} is geocentric, so x and y alone are no map: name the third column with --z, or convert the file, as with ogr2ogr -t_srs EPSG:4326`,
    );
}

/** Whether a distance is given with a unit, or is to be found and shown with one. */
export function hasDistanceWithUnit({ position, size }: SiteColumnChoice, options: ReadOptions, units: Units): boolean {
  if (options.positionsOnly || options.ownDistances || units.size) return true;
  if ('polygons' in position && position.polygons) return Boolean(units.gap && units.given);
  return units.given !== undefined || (!size && units.range === undefined && units.gap === undefined);
}

/**
 * Whether to undo Web Mercator unasked. A command's own distances follow a rule that is given in bare numbers, and so
 * stay on the map.
 */
function isForGround(choice: SiteColumnChoice, options: ReadOptions, units: Units): boolean {
  const isBare = Boolean(units.range || units.gap || choice.size) && (units.given ?? units.size) === undefined;
  return hasDistanceWithUnit(choice, options, units) && (options.positionsOnly === true || !isBare);
}

/** Describes the coordinate system, and how it was interpreted, for the report. */
export function describeSystem({ system, geo, toDegrees }: Measurement): string | undefined {
  if (!system) return undefined;
  const { kind, name, code, factor } = system;
  const label = code && !name.includes(':') ? `${name} (${code.authority}:${code.number})` : name;
  const angles = !toDegrees ? 'degrees' : factor === 0.9 ? 'grads' : `units of ${factor} degrees`;
  const unit = factor ? `, in ${unitOfMetres(factor).replace('× ', 'units of ')}` : '';
  const undone = geo ? ', measured on the sphere' : '';
  const meanings = {
    geographic: `longitude and latitude, in ${angles}`,
    projected: `projected${unit}${undone}`,
    'web-mercator': `Web Mercator, measured on the ${geo ? 'sphere' : 'map'}`,
    world: `a projection of the world${unit}${undone}`,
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
