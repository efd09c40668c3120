/** The rows of units, types or dashes that catalogues, data loggers and databases put between a header and its data. */
import { textOf } from '../cells/cell.js';
import { isNumeric } from '../cells/numbers.js';
import { findAngleUnit, findUnit } from '../cells/units.js';

export interface Subheader {
  rows: string[][];
  /** The unit of each column, without brackets; or ''. */
  units?: string[];
}

const MOST_ROWS = 4;

const TYPE =
  /^<?(u?int(eger)?|long|short|(big|small)int|float|double|real|dbl|num(eric|ber)?|decimal|char(acter)?|chr|varchar|str(ing)?|text|object|fct|factor|bool(ean)?|lgl|logical|date(time)?|dttm|time(stamp)?|[if](?=\d\d))\d*(\([\d, ]+\))?>?$/i;

/** The units of coordinates that are neither a length nor a plain angle. */
const OTHER_UNIT =
  /^(deg(rees?)?[ _]?([ne]|north|east|e[5-7])|decimal[ _]degrees|dd|rad(ians?)?|h|hrs?|hours?|[hd]:?m:?s|(hh|dd):mm:ss.*|semicircles|px|pix(els?)?|[km]?pc|au)$/i;

const withoutBrackets = (cell: string): string => cell.replace(/^[([{"']\s*(.*?)\s*[)\]}"']$/, '$1');

export function isUnit(cell: string): boolean {
  const unit = withoutBrackets(cell);
  return (findUnit(unit) ?? findAngleUnit(unit)) !== undefined || OTHER_UNIT.test(unit);
}

export function isRule(cells: string[]): boolean {
  return cells.every((cell) => /^[-=:+| ]*$/.test(cell)) && cells.some((cell) => /[-=]{2}|:-|-:/.test(cell));
}

/**
 * A row counts as units or types only by what it has above columns of numbers, so that a first row of data with missing
 * values is reported rather than dropped.
 * @param below - The rows below a header of this width.
 */
export function findSubheader(below: readonly (readonly unknown[])[], width: number): Subheader {
  const texts = below.slice(0, 20).map((cells) => cells.map(textOf));
  const measured = Array.from({ length: width }, (_, column) => column).filter((column) =>
    texts.some((cells) => cells.length === width && /^[+-]?\.?\d/.test(cells[column])),
  );
  const found: Subheader = { rows: [] };
  for (const cells of texts.slice(0, MOST_ROWS)) {
    if (measured.length === 0 || cells.some(isNumeric)) break;
    // Where spaces separate the cells, a column of names has none in the row of units.
    const aligned =
      cells.length === measured.length
        ? Array.from({ length: width }, (_, column) => cells[measured.indexOf(column)] ?? '')
        : cells;
    const isTypes = measured.some((column) => aligned[column]) && cells.every((cell) => cell === '' || TYPE.test(cell));
    if (!found.units && aligned.length === width && measured.some((column) => isUnit(aligned[column])))
      found.units = aligned.map(withoutBrackets);
    else if (!isRule(cells) && !isTypes) break;
    found.rows.push(cells);
  }
  return found;
}
