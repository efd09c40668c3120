/** A table's cell as text, and the splitting of a cell that holds two or three numbers, such as "50.1, 8.2". */
import { parseAngle } from './angles.js';
import { isNumeric } from './numbers.js';

/** The value of a cell in an output table. Null is an empty cell. */
export type OutputCell = string | number | boolean | null;

export function textOf(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString();
  if (typeof cell === 'string') return cell.trim();
  if (typeof cell === 'number' || typeof cell === 'bigint' || typeof cell === 'boolean') return String(cell);
  return Array.isArray(cell) ? '[…]' : '{…}';
}

/** A replacer for `JSON.stringify`, which otherwise throws on a bigint. */
export function withDigits(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

/** A virtual column that holds one of the numbers in another column's cells, such as `location.2` for "50.1, 8.2". */
export interface CellPart {
  name: string;
  column: number;
  /** Which of the cell's numbers it holds, counted from 0. */
  part: number;
}

export const isCoordinate = (text: string): boolean =>
  isNumeric(text) || (['lat', 'lon'] as const).some((kind) => Number.isFinite(parseAngle(text, kind)));

/** These are tried in order, so that a decimal comma or a space within an angle does not split a number. */
const SEPARATORS = [/[;|/]/, /,\s+/, /(?<=[NS])\s*,?\s*(?=\d)/, /,?\s*(?=[EW]\s*\d)/, /(?<!\s)\s+/, /,/];

/** The numbers in a cell, or null if it does not hold two or three. */
export function partsOf(cell: unknown): unknown[] | null {
  if (Array.isArray(cell)) return cell.length >= 2 && cell.length <= 3 && cell.every(isNumeric) ? cell : null;
  if (typeof cell !== 'string' || cell.length > 120 || /^\s*\d+(\/\d+)+\s*$/.test(cell)) return null;
  const inner = cell.trim().replace(/^[([{]\s*(.*?)\s*[)\]}]$/, '$1');
  for (const separator of SEPARATORS) {
    const parts = inner.split(separator).map((part) => part.trim());
    if (parts.length >= 2 && parts.length <= 3 && parts.every(isCoordinate)) return parts;
  }
  return null;
}

/**
 * Appends the virtual columns to a row. A cell that cannot be split is copied into them whole, so that the error
 * message can quote it.
 */
export function withParts(
  { width, parts = [] }: { width: number; parts?: CellPart[] },
  cells: readonly unknown[],
): unknown[] {
  const all = Array.from({ length: width }, (_, column) => cells[column]);
  let numbers: unknown[] | null = null;
  for (const { column, part } of parts) {
    if (part === 0) numbers = partsOf(cells[column]);
    all.push(numbers ? numbers[part] : isNumeric(cells[column]) && part > 0 ? '' : cells[column]);
  }
  return all;
}
