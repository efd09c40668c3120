/** Which columns hold the sites. Where two readings are plausible, this asks for a flag. */
import { InputError, OptionError } from '../../base/errors.js';
import { plainName, readName } from '../../formats/table/column-names.js';
import { geometryType, isOnePoint } from '../../formats/gis/geometries.js';
import { hexHeader } from '../../formats/gis/hex-wkb.js';
import { isNumeric } from '../../formats/cells/numbers.js';
import { labelOf, nameOf, type Table, textOf } from '../../formats/table/table.js';
import { checkChoice } from '../../base/options.js';
import { chooseCoordinates, type Coordinates, surfaceAsked } from '../choose-coordinates.js';
import { flaggedSystem, geometrySystem, isOnSphere } from '../choose-system.js';
import {
  allColumns,
  candidates,
  choosesNone,
  chosenColumn,
  describeColumns,
  holdsNumbers,
  namedColumn,
} from './find-columns.js';
import { COORDINATE_OPTIONS, type ReadOptions } from '../options.js';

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
  /** Whether the coordinates were told by their places alone. */
  guessed: boolean;
  /** Whether a right ascension that is a plain number is in hours. */
  hours: boolean;
}

function chooseIdColumn(table: Table, options: ReadOptions): number | undefined {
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
  const id = chooseIdColumn(table, options) ?? guess?.id ?? null;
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

  const size =
    chooseSize(table, options, sky) ??
    (guess && table.width === guess.x + (z === null ? 3 : 4) && !by.includes(table.width - 1)
      ? { index: table.width - 1, role: 'radius' as const }
      : null);
  if (size || options.radiiOptional) return { ...choice, size };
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
  return /(h|hrs?|hours?)$/.test(plainName(nameOf(table, column)));
}

export function isInSky(position: PositionChoice): position is Coordinates & { sky: true } {
  return 'sky' in position && position.sky === true;
}

/** In the sky a column r is a magnitude, so there only a flag names a size. */
function chooseSize(table: Table, options: ReadOptions, sky: boolean): SizeColumn | null {
  if (options.radius !== undefined && options.diameter !== undefined)
    throw new OptionError('pass --radius or --diameter, not both');
  const diameter = chosenColumn(table, '--diameter', options.diameter);
  if (diameter !== undefined) return { index: diameter, role: 'diameter' };
  const radius = chosenColumn(table, '--radius', options.radius);
  const index =
    radius ??
    (sky ? undefined : namedColumn(table, ['radius', 'diameter', 'range'], 'the size', '--radius or --diameter'));
  if (index === undefined) return null;
  const { role } = readName(nameOf(table, index));
  return { index, role: role === 'range' || (role === 'diameter' && radius === undefined) ? role : 'radius' };
}

/** Hexadecimal digits could be anything, so they count only where nothing else gives a position. */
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

/** A column of geometries, unless they are points and the table has columns for their coordinates too. */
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
  // GeoJSON is in degrees; well-known text only if it says so.
  const degrees =
    isOnSphere(geometrySystem(table, geometry, options)) ?? table.geometry?.geo ?? typeof first !== 'string';
  return { geometry, polygons, geo: surfaceAsked(options) ?? degrees };
}

/** Geometries are shapes if any is more than a point, or if a gap is all that there is to link them by. */
function holdsShapes(table: Table, column: number, options: ReadOptions): boolean {
  if ((options.range ?? options.radius ?? options.diameter) !== undefined) return false;
  const cells = table.sample.map((row) => row[column]).filter(geometryType);
  if (cells.some((cell) => !isOnePoint(cell))) return true;
  return options.gap !== undefined && candidates(table, ['radius', 'diameter', 'range']).indices.length === 0;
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

  const [second] = sample.map((cells) => textOf(cells[1])).filter(Boolean);
  if (words && width >= 2 && width <= 3 && second !== undefined && !isNumeric(second) && !/\d\s*[°º]/.test(second))
    throw new InputError(`the file has no header, and its first two columns hold no coordinates. ${IF_LINKS}`);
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
    `the file has ${width} columns and no header, so it is not clear which hold the coordinates: choose by number, as in ${example}${width === 3 ? `. ${IF_LINKS}` : ''}`,
  );
}
