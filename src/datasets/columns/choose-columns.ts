/**
 * Decides which columns of a table hold the sites' positions, sizes, ids and groups, and whether the positions lie in
 * the plane, on a globe or in the sky. Flags come first, then what the format declares, then the columns' names, and
 * last their order. Where two interpretations are plausible, it throws an error that names the flag to pass.
 */
import { InputError, OptionError } from '../../base/errors.js';
import { checkChoice } from '../../base/options.js';
import { asFlagValue, quoted } from '../../base/words.js';
import { kindShownBy } from '../../formats/cells/angles.js';
import { textOf } from '../../formats/cells/cell.js';
import { isNumeric } from '../../formats/cells/numbers.js';
import { isAngle, parseDistance } from '../../formats/cells/units.js';
import { identifySystem } from '../../formats/crs/identify.js';
import type { CoordinateSystem } from '../../formats/crs/system.js';
import { geometryType, hexHeader, isOnePoint, sridOf } from '../../formats/gis/geometries.js';
import { checkRegular } from '../../formats/table/collector.js';
import { plainName, readName, type Role } from '../../formats/table/column-names.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import { COORDINATE_OPTIONS, type ReadOptions } from '../options.js';
import {
  allColumns,
  candidates,
  choosesNone,
  choosesNoSize,
  chosenColumn,
  describeColumns,
  holdsNumbers,
  namedColumn,
  unitOf,
} from './find-columns.js';

export interface SizeColumn {
  index: number;
  role: 'radius' | 'diameter' | 'range';
}

/** Two columns of coordinates, or one of geometries. */
export type PositionChoice = Coordinates | { geo: boolean; geometry: number; polygons: boolean };

export interface SiteColumnChoice {
  position: PositionChoice;
  z: number | null;
  size: SizeColumn | null;
  id: number | null;
  /** The columns that make groups. */
  by: number[];
  /** Whether the table has no header, so that the coordinates were guessed from the order of the columns. */
  guessed: boolean;
  /** Whether a right ascension that is a plain number is in hours. */
  hours: boolean;
}

function chooseIdColumn(table: Table, options: ReadOptions): number | undefined {
  if (choosesNone(table, options.id)) return undefined;
  return chosenColumn(table, '--id', options.id) ?? namedColumn(table, ['id'], 'the id', '--id');
}

export function chooseSiteColumns(table: Table, options: ReadOptions): SiteColumnChoice {
  const flagged = COORDINATE_OPTIONS.some((name) => options[name] !== undefined);
  const geometry = flagged || table.coordinates ? undefined : chooseGeometry(table, options);
  const needsSize = options.range === undefined && !options.positionsOnly && !geometry?.polygons;
  const guess =
    table.header === null &&
    !flagged &&
    !geometry &&
    (!table.parts || allColumns(table).filter((index) => holdsNumbers(table, index)).length >= 2)
      ? guessUnnamed(table, options, needsSize)
      : undefined;
  const position: PositionChoice =
    geometry ??
    (guess
      ? { x: guess.x, y: guess.x + 1, geo: surfaceAsked(options) ?? isOnSphere(flaggedSystem(options)) ?? false }
      : chooseCoordinates(table, options));
  const id = chooseIdColumn(table, options) ?? (options.id === undefined ? guess?.id : undefined) ?? null;
  const z = choosesNone(table, options.z)
    ? null
    : (chosenColumn(table, '--z', options.z) ?? (position.geo ? undefined : table.coordinates?.z) ?? null);
  if (z !== null && position.geo)
    throw new OptionError('--z is for x and y: longitude and latitude lie on a sphere, where a height plays no part');
  if ('x' in position && (z === position.x || z === position.y))
    throw new OptionError(`z and another coordinate are both column ${labelOf(table, z)}: choose three columns`);
  const by = [options.by ?? []]
    .flat()
    .filter((choice) => !choosesNone(table, choice))
    .map((choice) => chosenColumn(table, '--by', choice) as number);
  const sky = isInSky(position);
  const choice = {
    position,
    z,
    id,
    by,
    guessed: guess !== undefined,
    hours: sky && isInHours(table, position.x, options),
  };
  if (!needsSize) return { ...choice, size: null };

  const sizeless = choosesNoSize(table, options);
  const size =
    chooseSize(table, options, sky) ??
    (guess && !sizeless && table.width === guess.x + (z === null ? 3 : 4) && !by.includes(table.width - 1)
      ? { index: table.width - 1, role: 'radius' as const }
      : null);
  if (size || options.radiiOptional) return { ...choice, size };
  if (sizeless)
    throw new OptionError('no column is a size, and there is no range: pass --range D to link all pairs within D');
  checkRegular(table);
  const reading =
    guess?.id === 0 && table.width === 3
      ? 'its columns look like id, x, y; if they are x, y, r, pass --x 1 --y 2 --radius 3'
      : describeColumns(table, (index) => holdsNumbers(table, index));
  throw new InputError(
    `the file has no radius column, and there is no range: pass --range D to link all pairs within D, or --radius COLUMN; "diskgraph FILE" helps to choose a range (${reading})${guess ? `. ${IF_LINKS}` : ''}`,
  );
}

const IF_LINKS = 'If its rows are links, pass --format edges';

function isInHours(table: Table, column: number, { raUnit }: ReadOptions): boolean {
  if (raUnit !== undefined) return checkChoice('--ra-unit', raUnit, ['deg', 'hours']) === 'hours';
  const unit = table.units?.[column];
  return unit ? /^(h|hrs?|hours?)$/i.test(unit) : /(h|hrs?|hours?)$/.test(plainName(nameOf(table, column)));
}

export function isInSky(position: PositionChoice): position is Coordinates & { sky: true } {
  return 'sky' in position && position.sky === true;
}

/** In an astronomical catalogue a column named r is a magnitude, so there only a flag can choose the size column. */
function chooseSize(table: Table, options: ReadOptions, sky: boolean): SizeColumn | null {
  if (options.radius !== undefined && options.diameter !== undefined)
    throw new OptionError('pass --radius or --diameter, not both');
  if (choosesNoSize(table, options)) return null;
  const diameter = chosenColumn(table, '--diameter', options.diameter);
  if (diameter !== undefined) return { index: diameter, role: 'diameter' };
  const radius = chosenColumn(table, '--radius', options.radius);
  const flags = `--radius or --diameter${options.radiiOptional ? ', or pass --radius none' : ''}`;
  const index = radius ?? (sky ? undefined : namedColumn(table, ['radius', 'diameter', 'range'], 'the size', flags));
  if (index === undefined) return null;
  const { role } = readName(nameOf(table, index));
  return { index, role: role === 'range' || (role === 'diameter' && radius === undefined) ? role : 'radius' };
}

/**
 * The columns whose first cells hold geometries. Hexadecimal WKB is easily mistaken, so it counts only if nothing else
 * gives a position.
 */
function geometryColumns(table: Table): number[] {
  const rows = table.sample.slice(0, 20);
  const holding = (fits: (cell: unknown) => unknown): number[] =>
    allColumns(table).filter(
      (index) =>
        rows.some((cells) => fits(cells[index])) && !(table.nested?.onlyByName && table.nested.columns.has(index)),
    );
  const plain = holding((cell) => geometryType(cell) && !hexHeader(cell));
  const placed = plain.length > 0 || candidates(table, ['x', 'lon', 'ra']).indices.length > 0;
  return placed ? plain : holding(hexHeader);
}

/**
 * Chooses the column of geometries. Returns undefined if there is none, or if it holds no polygons and the table also
 * has coordinate columns.
 */
function chooseGeometry(table: Table, options: ReadOptions): Extract<PositionChoice, { geometry: number }> | undefined {
  const holding = geometryColumns(table);
  const declared = chosenColumn(table, '--geometry', options.geometry) ?? table.geometry?.column;
  if (declared === undefined && holding.length > 1) {
    throw new InputError(
      `the geometry could be column ${holding.map((index) => labelOf(table, index)).join(' or ')}: choose with --geometry`,
    );
  }
  const geometry = declared ?? holding.at(0);
  if (geometry === undefined) return undefined;
  const first = table.sample.map((cells) => cells[geometry]).find(geometryType);
  const areas = geometryType(first)?.endsWith('Polygon') ?? false;
  if (declared === undefined && !areas && candidates(table, ['x', 'lon']).exact) return undefined;
  const polygons = areas || holdsShapes(table, geometry, options);
  // GeoJSON is in degrees by default. Well-known text is in degrees only if its coordinate system says so.
  const degrees =
    isOnSphere(geometrySystem(table, geometry, options)) ?? table.geometry?.geo ?? typeof first !== 'string';
  return { geometry, polygons, geo: surfaceAsked(options) ?? degrees };
}

/**
 * Whether to link geometries edge to edge: if any is more than a single point, or if there is a gap but no size or
 * range.
 */
function holdsShapes(table: Table, column: number, options: ReadOptions): boolean {
  const sizeless = choosesNoSize(table, options);
  if (options.range !== undefined || (!sizeless && (options.radius ?? options.diameter) !== undefined)) return false;
  const cells = table.sample.map((row) => row[column]).filter(geometryType);
  if (cells.some((cell) => !isOnePoint(cell))) return true;
  return (
    options.gap !== undefined &&
    !options.unlinked &&
    (sizeless || candidates(table, ['radius', 'diameter', 'range']).indices.length === 0)
  );
}

/**
 * Guesses the columns of a table without a header: x y, x y r, id x y, or id x y r, with any --z after y. The column of
 * y follows that of x.
 */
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

  const [second] = sample.map((cells) => textOf(cells[1])).filter(Boolean);
  if (words && width >= 2 && width <= 3 && second !== undefined && !isNumeric(second) && !/\d\s*[°º]/.test(second)) {
    checkRegular(table);
    throw new InputError(`the file has no header, and its first two columns hold no coordinates. ${IF_LINKS}`);
  }
  const z = Number(options.z);
  if (z === 3 || z === 4) return { x: z - 3, id: z === 4 && options.by === undefined ? 0 : undefined };
  if (width === 2 || (width === 3 && sizeFlag === '3')) return { x: 0, id: undefined };
  if ((width === 3 || width === 4) && (counts || words || String(options.id) === '1')) return { x: 1, id: 0 };
  if (width === 3 && !(distinctIntegers && (fractions || !needsSize))) return { x: 0, id: undefined };
  checkRegular(table);
  if (width < 2)
    throw new InputError(
      'the file has fewer than two columns: a site needs two coordinates, separated by a comma, a semicolon, a tab or spaces',
    );
  const example = width === 3 ? '--id 1 --x 2 --y 3, or --x 1 --y 2 --radius 3' : '--x 2 --y 3, or --lon 2 --lat 3';
  throw new InputError(
    `the file has ${width} columns and no header, so it is not clear which hold the coordinates: choose by number, as in ${example}${width === 3 ? `. ${IF_LINKS}` : ''}`,
  );
}

export interface Coordinates {
  x: number;
  y: number;
  geo: boolean;
  /** Whether they are right ascension and declination. */
  sky?: boolean;
}

const PAIRS = { plane: ['x', 'y'], globe: ['lon', 'lat'], sky: ['ra', 'dec'] } as const;

type Surface = keyof typeof PAIRS;

/** True if the options ask for the sphere, false if they ask for the plane, and otherwise undefined. */
export function surfaceAsked(options: ReadOptions): boolean | undefined {
  const geo = options.geo === true || (options.sphereRadius !== undefined && !options.ground);
  if (geo && options.planar) throw new OptionError('--planar cannot go with --geo or --sphere-radius: pass one');
  return options.planar ? false : geo || undefined;
}

function chooseCoordinates(table: Table, options: ReadOptions): Coordinates {
  const asked = surfaceAsked(options) ?? isOnSphere(flaggedSystem(options));
  const flagged = (Object.keys(PAIRS) as Surface[]).filter((surface) =>
    PAIRS[surface].some((role) => options[role] !== undefined),
  );
  if (flagged.length > 1)
    throw new OptionError('pass --x and --y, or --lon and --lat, or --ra and --dec, not some of each');
  const surface = flagged.at(0) ?? (table.coordinates ? 'plane' : likelySurface(table, asked, options));
  const inOneCell = flagged.length === 0 && !table.coordinates && pairInOneCell(table, surface, asked);
  if (inOneCell) return inOneCell;

  const [x, y] = PAIRS[surface].map((role) => {
    const index =
      chosenColumn(table, `--${role}`, options[role]) ??
      (role === 'x' || role === 'y' ? table.coordinates?.[role] : undefined) ??
      namedColumn(table, [role], role, `--${role}`);
    if (index !== undefined) return index;
    checkRegular(table);
    const columns = describeColumns(table, (column) => holdsNumbers(table, column));
    throw new InputError(
      `the file has no column for ${role}: name the coordinates with --x and --y, or --lon and --lat (${columns})`,
    );
  });
  if (x === y) throw new OptionError(`both coordinates are column ${labelOf(table, x)}: choose two columns`);
  const geo = asked ?? (surface !== 'plane' || /^degrees?[ _]?e(ast)?$/i.test(table.units?.[x] ?? ''));
  return { x, y, geo, sky: geo && surface === 'sky' };
}

/** Scores how closely the header's names match a pair of coordinates. The score is 0 unless both are present. */
export function nameScore(table: Table, roles: readonly Role[]): number {
  const found = roles.map((role) => candidates(table, [role]));
  if (found.some(({ indices }) => indices.length === 0)) return 0;
  return found.reduce((sum, { exact, rank }) => sum + (exact ? 4 : rank > 0 ? 3 : 2), 0);
}

/** The names of ecliptic, galactic and supergalactic longitudes. */
const CELESTIAL = /^(ecl|(s|super)?gal|(e|g|sg)lon)|(ecl(iptic)?|gal(actic)?)$/;

/** Whether the range or the gap is an angle that x cannot be compared with. */
function asksForAngle(table: Table, { range, gap }: ReadOptions): boolean {
  const given = range ?? gap;
  if (given === undefined || !isAngle(parseDistance(range === undefined ? '--gap' : '--range', given).unit))
    return false;
  return !candidates(table, ['x']).indices.some((index) => isAngle(unitOf(table, index)));
}

function likelySurface(table: Table, asked: boolean | undefined, options: ReadOptions): Surface {
  const [plane, anyGlobe, sky] = Object.values(PAIRS).map((roles) => nameScore(table, roles));
  const isCelestial = (index: number): boolean => CELESTIAL.test(plainName(nameOf(table, index)));
  const globe = sky > 0 && candidates(table, ['lon']).indices.every(isCelestial) ? 0 : anyGlobe;
  if (sky > 0 && globe === 0 && (asked ?? (options.unit === undefined && asksForAngle(table, options)))) return 'sky';
  if (plane === 0 && globe === 0) {
    const has = (roles: readonly Role[]): boolean => candidates(table, roles).indices.length > 0;
    return sky > 0 ? 'sky' : has(PAIRS.globe) && !has(PAIRS.plane) ? 'globe' : 'plane';
  }
  if (asked !== undefined && plane > 0 && globe > 0) return asked ? 'globe' : 'plane';
  if (plane !== globe) return globe > plane ? 'globe' : 'plane';
  throw new InputError(
    'the file has both x, y and longitude, latitude: pass --planar for the first pair or --geo for the second',
  );
}

/**
 * Handles a table whose coordinates share a cell, as in "50.1, 8.2". The column's name or hemisphere letters must show
 * their order.
 */
function pairInOneCell(table: Table, surface: Surface, asked: boolean | undefined): Coordinates | undefined {
  if (!table.parts || nameScore(table, PAIRS[surface]) > 0) return undefined;
  const firsts = table.parts.flatMap(({ part, column }, i) => (part === 0 ? [{ x: table.width + i, column }] : []));
  const known = firsts.flatMap(({ x, column }): Coordinates[] => {
    const name = plainName(nameOf(table, column));
    const shown = table.sample.map((cells) => kindShownBy(textOf(cells[x]))).find(Boolean);
    if (shown === 'lat' || (!shown && /lat.*(lon|lng)/.test(name))) return [{ x: x + 1, y: x, geo: asked ?? true }];
    if (shown === 'lon' || /(lon|lng).*lat/.test(name)) return [{ x, y: x + 1, geo: asked ?? true }];
    return /^xyz?$/.test(name) ? [{ x, y: x + 1, geo: asked ?? false }] : [];
  });
  if (known.length === 1) return known[0];
  const { x, column } =
    firsts.find((first) => /loc|pos|coord|geo|point/i.test(nameOf(table, first.column))) ?? firsts[0];
  const [first, second] = [x, x + 1].map((index) => asFlagValue(nameOf(table, index)));
  throw new InputError(
    `column ${labelOf(table, column)} has two numbers in each cell, and their order is not clear: pass --lat ${first} --lon ${second}, or --lon ${first} --lat ${second}, or --x and --y`,
  );
}

export function flaggedSystem({ crs }: ReadOptions): CoordinateSystem | undefined {
  if (crs === undefined) return undefined;
  const system = identifySystem(String(crs));
  if (system.kind !== 'unknown' || system.code) return system;
  throw new OptionError(
    `--crs: ${quoted(String(crs))} is not a coordinate system: give a code like EPSG:25832, or well-known text`,
  );
}

export function firstSrid(table: Table, column: number): number | undefined {
  return sridOf(table.sample.map((cells) => cells[column]).find(geometryType));
}

/**
 * The coordinate system of a geometry column: that of --crs, or else the file's, or else the first row's SRID. The
 * file's applies only to the column that the format declares.
 */
export function geometrySystem(table: Table, column: number, options: ReadOptions): CoordinateSystem | undefined {
  const words = (table.geometry?.column === column && table.crs) || firstSrid(table, column);
  return flaggedSystem(options) ?? (words ? identifySystem(String(words)) : undefined);
}

/** Whether a system means the sphere or the plane; undefined if it settles nothing. */
export function isOnSphere(system: CoordinateSystem | undefined): boolean | undefined {
  return !system || system.kind === 'unknown' ? undefined : system.kind === 'geographic';
}
