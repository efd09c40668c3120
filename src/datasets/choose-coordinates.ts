/** Which two columns hold the coordinates, and whether they lie in the plane, on a globe or in the sky. */
import { InputError, OptionError } from '../base/errors.js';
import { kindShownBy } from '../formats/cells/angles.js';
import { plainName, type Role } from '../formats/table/column-names.js';
import { labelOf, nameOf, type Table, textOf } from '../formats/table/table.js';
import { asFlagValue } from '../base/words.js';
import { flaggedSystem, isOnSphere } from './choose-system.js';
import { candidates, chosenColumn, describeColumns, holdsNumbers, namedColumn } from './columns/find-columns.js';
import type { ReadOptions } from './options.js';

export interface Coordinates {
  x: number;
  y: number;
  geo: boolean;
  /** Whether they are right ascension and declination. */
  sky?: boolean;
}

const PAIRS = { plane: ['x', 'y'], globe: ['lon', 'lat'], sky: ['ra', 'dec'] } as const;

type Surface = keyof typeof PAIRS;

/** Whether the options ask for the sphere, for the plane, or for neither. */
export function surfaceAsked(options: ReadOptions): boolean | undefined {
  const geo = options.geo === true || options.sphereRadius !== undefined;
  if (geo && options.planar) throw new OptionError('--planar cannot go with --geo or --sphere-radius: pass one');
  return options.planar ? false : geo || undefined;
}

export function chooseCoordinates(table: Table, options: ReadOptions): Coordinates {
  const asked = surfaceAsked(options) ?? isOnSphere(flaggedSystem(options));
  const flagged = (Object.keys(PAIRS) as Surface[]).filter((surface) =>
    PAIRS[surface].some((role) => options[role] !== undefined),
  );
  if (flagged.length > 1)
    throw new OptionError('pass --x and --y, or --lon and --lat, or --ra and --dec, not some of each');
  const surface = flagged.at(0) ?? (table.coordinates ? 'plane' : likelySurface(table, asked));
  const inOneCell = flagged.length === 0 && !table.coordinates && pairInOneCell(table, surface, asked);
  if (inOneCell) return inOneCell;

  const [x, y] = PAIRS[surface].map((role) => {
    const index =
      chosenColumn(table, `--${role}`, options[role]) ??
      (role === 'x' || role === 'y' ? table.coordinates?.[role] : undefined) ??
      namedColumn(table, [role], role, `--${role}`);
    if (index !== undefined) return index;
    const columns = describeColumns(table, (column) => holdsNumbers(table, column));
    throw new InputError(
      `the file has no column for ${role}: name the coordinates with --x and --y, or --lon and --lat (${columns})`,
    );
  });
  if (x === y) throw new OptionError(`both coordinates are column ${labelOf(table, x)}: choose two columns`);
  const geo = asked ?? surface !== 'plane';
  return { x, y, geo, sky: geo && surface === 'sky' };
}

/** How well the names of the columns speak for a pair of coordinates: 0 unless both are there. */
export function strengthOf(table: Table, roles: readonly Role[]): number {
  const found = roles.map((role) => candidates(table, [role]));
  if (found.some(({ indices }) => indices.length === 0)) return 0;
  return found.reduce((sum, { exact, rank }) => sum + (exact ? 4 : rank > 0 ? 3 : 2), 0);
}

function likelySurface(table: Table, asked: boolean | undefined): Surface {
  const [plane, globe, sky] = Object.values(PAIRS).map((roles) => strengthOf(table, roles));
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

/** Where no two columns are coordinates: the two numbers of one cell, if its name or its letters give their order. */
function pairInOneCell(table: Table, surface: Surface, asked: boolean | undefined): Coordinates | undefined {
  if (!table.parts || strengthOf(table, PAIRS[surface]) > 0) return undefined;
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
