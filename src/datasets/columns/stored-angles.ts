/** Columns of longitude or latitude that are not in degrees: in radians, or in integers as GPS receivers keep them. */
import { InputError } from '../../base/errors.js';
import { textOf } from '../../formats/cells/cell.js';
import { parseNumber } from '../../formats/cells/numbers.js';
import { wordsOf } from '../../formats/table/column-names.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';

/** No projection of the Earth has a northing of so many metres or feet. */
const PAST_ANY_MAP = 9e7;

/** For longitude and for latitude, how many of the column's units make a degree; undefined if it is in degrees. */
export function unitsPerDegree(table: Table, { x, y }: { x: number; y: number }): (number | undefined)[] {
  const values = table.sample
    .flatMap((cells) => [cells[x], cells[y]])
    .map((cell) => Math.abs(parseNumber(textOf(cell).replace(',', '.'), 'point')))
    .filter(Number.isFinite);
  return [x, y].map((column) => divisorOf(table, column, values));
}

/** @param values - The sizes of the first values of both columns. */
function divisorOf(table: Table, column: number, values: number[]): number | undefined {
  const name = nameOf(table, column);
  const unit = table.units?.[column]?.toLowerCase() || (wordsOf(name).at(-1) ?? '');
  const areWhole = values.every(Number.isInteger);
  const largest = Math.max(0, ...values);
  // A column often keeps its name when its values are converted.
  if (/^rad(ians?)?$/.test(unit)) return largest <= 6.2832 ? Math.PI / 180 : undefined;
  if (!areWhole && largest <= 360) return undefined;
  const power = /(?:^1?|lat|lon|lng|long|itude|deg[ _]?)e([5-7])$/.exec(unit);
  if (power) return 10 ** Number(power[1]);
  if (/^semicircles?$/.test(unit)) return 2 ** 31 / 180;
  if (/^micro(deg|degrees)$/.test(unit)) return 1e6;
  // Meshtastic writes latitudeI, and MAVLink lat_int.
  if (/(itude ?i|(lat|lon) int)$/.test(wordsOf(name).join(' ')) && largest > 360) return 1e7;
  const huge = values.filter((value) => value > PAST_ANY_MAP);
  if (areWhole && huge.length > values.length / 4)
    throw new InputError(
      `column ${labelOf(table, column)} looks like degrees stored as integers, but does not say how: end the names of both coordinates in _e7 if they are degrees times 1e7, or else in _e6 or _semicircles`,
    );
  return undefined;
}
