/** Finds a table's header and its first row of data, below any title. */
import { partsOf, textOf } from '../cells/cell.js';
import { namesColumns, plainName } from './column-names.js';
import { isNumeric } from '../cells/numbers.js';
import { findSubheader, isUnit, type Subheader } from './subheader.js';

export interface TableStart {
  header: string[] | null;
  subheader?: Subheader;
  /** The first row of data. The rows before it, but for the header and the subheader, are a title. */
  firstRow: number;
}

export function isBlank(cells: readonly unknown[]): boolean {
  return cells.every((cell) => textOf(cell) === '');
}

/**
 * A row with two numbers always counts as data, never as a title, so that a bad first row is reported rather than
 * dropped.
 * @param width - How many cells most rows have.
 * @param chosen - Column names that the user gave.
 */
export function findTableStart(
  rows: readonly (readonly unknown[])[],
  width: number,
  chosen: readonly string[],
): TableStart {
  const numbers = rows.slice(0, 60).map((cells) => cells.filter(isNumeric).length);
  const texts = (row: number): string[] => rows[row].map(textOf);
  const firstData = numbers.findIndex((count) => count >= 2);
  const candidates = rows.slice(0, firstData < 0 ? 20 : firstData + 1).map((_, row) => row);
  // A title may mention x and y too, so a row as wide as the table comes first.
  const named = candidates
    .filter((row) => namesColumns(texts(row), chosen))
    // Below the names, units such as degrees_east and degrees_north are no second header.
    .filter((row, i) => i === 0 || texts(row).filter(isUnit).length < 2);
  const headedBy = (row: number): TableStart => {
    const subheader = findSubheader(rows.slice(row + 1), rows[row].length);
    return { header: texts(row), subheader, firstRow: row + 1 + subheader.rows.length };
  };
  // Below a header of source and target, a link may well run from u to v.
  const headsLinks = (row: number): boolean =>
    ['source', 'target'].every((name) => texts(row).map(plainName).includes(name));
  const header =
    named.find((row) => rows[row].length === width && headsLinks(row)) ??
    named.findLast((row) => rows[row].length === width && (firstData >= 0 || row === named[0])) ??
    named[0];
  if (header !== undefined) return headedBy(header);

  const filled = (row: number): number => texts(row).filter(Boolean).length;
  const first = candidates.find(
    (row) =>
      row === firstData || (rows[row].length === width && (numbers[row] > 0 || filled(row) >= Math.min(2, width))),
  );
  if (first === undefined) return { header: null, firstRow: 0 };
  // pandas names columns 0, 1, ... after a nameless index.
  if (texts(first).every((text, i) => text === (i === 0 ? '' : String(i - 1))) && width > 2)
    return { header: texts(first).map(() => ''), firstRow: first + 1 };
  const holdsPair = (row: number): boolean => rows[row].some((cell) => partsOf(cell) !== null);
  const isHeader =
    numbers[first] === 0 &&
    (numbers.some((count) => count > 0) || (!holdsPair(first) && candidates.some(holdsPair))) &&
    !texts(first).some((text) => /^(nan|na|null)$/i.test(text));
  return isHeader ? headedBy(first) : { header: null, firstRow: first };
}

/** The most frequent value, and how often it occurs. In a tie, it is the last to reach that count. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  let best = { value: 0, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best.count) best = { value, count };
  }
  return best;
}
