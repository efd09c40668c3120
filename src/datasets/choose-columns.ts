/** Which columns hold the sites. Where two readings are plausible, this asks for a flag. */
import { InputError, OptionError } from '../errors.js';
import { plainName, readName, type Role } from '../formats/column-names.js';
import { geometryType } from '../formats/geometries.js';
import { isNumeric } from '../formats/numbers.js';
import type { ColumnChoice, ReadOptions } from './options.js';
import { labelOf, type Table, textOf } from '../formats/table.js';
import type { Unit } from '../formats/units.js';
import { plural, quoted, someOf } from '../words.js';

export interface SizeColumn {
  index: number;
  role: 'radius' | 'diameter' | 'range';
}

/** Two columns of coordinates, or one of geometries. */
export type PositionChoice = { geo: boolean } & ({ x: number; y: number } | { geometry: number; polygons: boolean });

export interface SiteColumnChoice {
  position: PositionChoice;
  z: number | null;
  size: SizeColumn | null;
  id: number | null;
  /** The columns that make groups. */
  by: number[];
}

export function describeColumns(table: Table): string {
  if (!table.header) return `it has ${plural(table.width, 'column')} and no header, so choose by number`;
  return `its columns are ${someOf(
    table.header.map((_, index) => labelOf(table, index)),
    24,
  )}`;
}

export function unitOf({ header }: Table, index: number): Unit | undefined {
  return header ? readName(header[index]).unit : undefined;
}

/** The column that a flag names, if it was given. */
function chosenColumn(table: Table, flag: string, choice: ColumnChoice | undefined): number | undefined {
  if (choice === undefined) return undefined;
  const name = String(choice).trim();
  const names = typeof choice === 'number' ? [] : (table.header ?? []);
  for (const same of [(other: string) => other === name, (other: string) => plainName(other) === plainName(name)]) {
    const matches = names.flatMap((other, index) => (same(other) ? [index] : []));
    if (matches.length > 1)
      throw new InputError(
        `${flag}: columns ${matches[0] + 1} and ${matches[1] + 1} are both named ${quoted(name)}: choose by number`,
      );
    if (matches.length === 1) return matches[0];
  }
  if (/^[1-9]\d*$/.test(name) && Number(name) <= table.width) return Number(name) - 1;
  throw new OptionError(`${flag}: the file has no column ${quoted(name)}: ${describeColumns(table)}`);
}

/** The columns whose names have one of these roles: those that say nothing else, if there are any. */
export function candidates(table: Table, roles: readonly Role[]): { indices: number[]; exact: boolean } {
  const named = (table.header ?? [])
    .map((name, index) => ({ index, ...readName(name) }))
    .filter(({ role }) => role && roles.includes(role));
  const exact = named.filter((column) => column.exact);
  return { indices: (exact.length > 0 ? exact : named).map(({ index }) => index), exact: exact.length > 0 };
}

/** The one column with one of these roles, if there is any. */
export function namedColumn(table: Table, roles: readonly Role[], what: string, flags: string): number | undefined {
  const { indices } = candidates(table, roles);
  if (indices.length <= 1) return indices[0];
  throw new InputError(
    `${what} could be column ${indices.map((index) => labelOf(table, index)).join(' or ')}: choose with ${flags}`,
  );
}

function chooseIdColumn(table: Table, options: ReadOptions): number | undefined {
  return chosenColumn(table, '--id', options.id) ?? namedColumn(table, ['id'], 'the id', '--id');
}

/** Whether the options ask for the sphere, for the plane, or for neither. */
function surfaceAsked(options: ReadOptions): boolean | undefined {
  const geo = options.geo === true || options.sphereRadius !== undefined;
  if (geo && options.planar) throw new OptionError('--planar cannot go with --geo or --sphere-radius: pass one');
  return options.planar ? false : geo || undefined;
}

export function chooseSiteColumns(table: Table, options: ReadOptions): SiteColumnChoice {
  const flagged = [options.x, options.y, options.lon, options.lat].some((choice) => choice !== undefined);
  const geometry = flagged || table.coordinates ? undefined : chooseGeometry(table, options);
  const needsSize = options.range === undefined && !options.positionsOnly && !geometry?.polygons;
  const guess = table.header === null && !flagged && !geometry ? guessUnnamed(table, options, needsSize) : undefined;
  const position =
    geometry ??
    (guess ? { x: guess.x, y: guess.x + 1, geo: surfaceAsked(options) ?? false } : chooseCoordinates(table, options));
  const id = chooseIdColumn(table, options) ?? guess?.id ?? null;
  const z = chosenColumn(table, '--z', options.z) ?? (position.geo ? undefined : table.coordinates?.z) ?? null;
  if (z !== null && position.geo)
    throw new OptionError('--z is for x and y: longitude and latitude lie on a sphere, where a height plays no part');
  if ('x' in position && (z === position.x || z === position.y))
    throw new OptionError(`z and another coordinate are both column ${labelOf(table, z)}: choose three columns`);
  const by = [options.by ?? []].flat().map((choice) => chosenColumn(table, '--by', choice) as number);
  if (!needsSize) return { position, z, size: null, id, by };

  const size =
    chooseSize(table, options) ??
    (guess && table.width === guess.x + (z === null ? 3 : 4) && !by.includes(table.width - 1)
      ? { index: table.width - 1, role: 'radius' as const }
      : null);
  if (size || options.radiiOptional) return { position, z, size, id, by };
  const reading =
    guess?.id === 0 && table.width === 3
      ? 'its columns look like id, x, y; if they are x, y, r, pass --x 1 --y 2 --radius 3'
      : describeColumns(table);
  throw new InputError(
    `the file has no radius column, and there is no range: pass --range D to link all pairs within D, or --radius COLUMN (${reading})`,
  );
}

function chooseSize(table: Table, options: ReadOptions): SizeColumn | null {
  if (options.radius !== undefined && options.diameter !== undefined)
    throw new OptionError('pass --radius or --diameter, not both');
  const diameter = chosenColumn(table, '--diameter', options.diameter);
  if (diameter !== undefined) return { index: diameter, role: 'diameter' };
  const radius = chosenColumn(table, '--radius', options.radius);
  const index = radius ?? namedColumn(table, ['radius', 'diameter', 'range'], 'the size', '--radius or --diameter');
  if (index === undefined) return null;
  const { role } = readName(table.header?.[index] ?? '');
  return { index, role: role === 'range' || (role === 'diameter' && radius === undefined) ? role : 'radius' };
}

/** A column of geometries, unless they are points and the table has columns for their coordinates too. */
function chooseGeometry(table: Table, options: ReadOptions): Extract<PositionChoice, { geometry: number }> | undefined {
  const holding = [
    ...new Set(
      table.sample.slice(0, 20).flatMap((cells) => cells.flatMap((cell, index) => (geometryType(cell) ? [index] : []))),
    ),
  ];
  const declared = chosenColumn(table, '--geometry', options.geometry) ?? table.geometry?.column;
  if (declared === undefined && holding.length > 1) {
    throw new InputError(
      `the geometry could be column ${holding.map((index) => labelOf(table, index)).join(' or ')}: choose with --geometry`,
    );
  }
  const geometry = declared ?? holding.at(0);
  if (geometry === undefined) return undefined;
  const first = table.sample.map((cells) => cells[geometry]).find(geometryType);
  const polygons = geometryType(first)?.endsWith('Polygon') ?? false;
  if (declared === undefined && !polygons && candidates(table, ['x', 'lon']).exact) return undefined;
  // GeoJSON is in degrees; well-known text only if it says so.
  const degrees = table.geometry?.geo ?? (typeof first !== 'string' || /^\s*SRID=4\d{3};/i.test(first));
  return { geometry, polygons, geo: surfaceAsked(options) ?? degrees };
}

function chooseCoordinates(table: Table, options: ReadOptions): { x: number; y: number; geo: boolean } {
  const asked = surfaceAsked(options);
  const planarFlags = options.x !== undefined || options.y !== undefined;
  const geoFlags = options.lon !== undefined || options.lat !== undefined;
  if (planarFlags && geoFlags) throw new OptionError('pass --x and --y, or --lon and --lat, not some of each');

  const geo = geoFlags || (!planarFlags && !table.coordinates && prefersDegrees(table, asked));
  const [x, y] = (geo ? (['lon', 'lat'] as const) : (['x', 'y'] as const)).map((role) => {
    const index =
      chosenColumn(table, `--${role}`, options[role]) ??
      (role === 'x' || role === 'y' ? table.coordinates?.[role] : undefined) ??
      namedColumn(table, [role], role, `--${role}`);
    if (index !== undefined) return index;
    throw new InputError(
      `the file has no column for ${role}: name the coordinates with --x and --y, or --lon and --lat (${describeColumns(table)})`,
    );
  });
  if (x === y) throw new OptionError(`both coordinates are column ${labelOf(table, x)}: choose two columns`);
  return { x, y, geo: asked ?? geo };
}

function prefersDegrees(table: Table, asked: boolean | undefined): boolean {
  const strength = (roles: Role[]): number =>
    roles
      .map((role) => candidates(table, [role]))
      .reduce((sum, { indices, exact }) => sum + (indices.length === 0 ? 0 : exact ? 4 : 3), 0);
  const [degrees, plain] = [strength(['lon', 'lat']), strength(['x', 'y'])];
  if (asked !== undefined && Math.min(degrees, plain) >= 6) return asked;
  if (degrees !== plain || degrees < 6) return degrees > plain;
  throw new InputError(
    'the file has both x, y and longitude, latitude: pass --planar for the first pair or --geo for the second',
  );
}

/** Without a header: x y, x y r, id x y, or id x y r, with any --z after y. Returns where x is. */
function guessUnnamed(table: Table, options: ReadOptions, needsSize: boolean): { x: number; id: number | undefined } {
  const { sample, width } = table;
  const first = sample.map((cells) => textOf(cells[0]));
  const counts =
    first.length > 1 && /^[01]$/.test(first[0]) && first.every((text, i) => Number(text) === Number(first[0]) + i);
  const words = first.length > 0 && first.every((text) => !isNumeric(text));
  const distinctIntegers =
    first.length > 2 && first.every((text) => /^\d+$/.test(text)) && new Set(first).size === first.length;
  const fractions = sample.some((cells) => /[.,]/.test(textOf(cells[1])));
  const sizeFlag = String(options.radius ?? options.diameter ?? '');

  const z = Number(options.z);
  if (z === 3 || z === 4) return { x: z - 3, id: z === 4 && options.by === undefined ? 0 : undefined };
  if (width === 2 || (width === 3 && sizeFlag === '3')) return { x: 0, id: undefined };
  if ((width === 3 || width === 4) && (counts || words || String(options.id) === '1')) return { x: 1, id: 0 };
  if (width === 3 && !(distinctIntegers && (fractions || !needsSize))) return { x: 0, id: undefined };
  if (width < 2)
    throw new InputError(
      'the file has fewer than two columns: a site needs two coordinates, separated by a comma, a semicolon, a tab or spaces',
    );
  const example = width === 3 ? '--id 1 --x 2 --y 3, or --x 1 --y 2 --radius 3' : '--x 2 --y 3, or --lon 2 --lat 3';
  throw new InputError(
    `the file has ${width} columns and no header, so it is not clear which hold the coordinates: choose by number, as in ${example}`,
  );
}
