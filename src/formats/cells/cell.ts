/** Cells that hold two or three numbers, such as "50.1, 8.2". Each number is a column of its own: location.1, location.2. */
import { parseAngle } from './angles.js';
import { isNumeric } from './numbers.js';

/** Null is an empty cell. */
export type OutputCell = string | number | boolean | null;

export function textOf(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString();
  if (typeof cell === 'string') return cell.trim();
  if (typeof cell === 'number' || typeof cell === 'bigint' || typeof cell === 'boolean') return String(cell);
  return Array.isArray(cell) ? '[…]' : '{…}';
}

/** For `JSON.stringify`, which refuses long integers. */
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

/** Tried in turn, so that decimal commas and the spaces within an angle do not part a number. */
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

/** A row, with the table's parts after its own cells. A cell that does not part stands for each of them, to be reported. */
export function withParts({ width, parts = [] }: { width: number; parts?: CellPart[] }, cells: readonly unknown[]): unknown[] {
  const all = Array.from({ length: width }, (_, column) => cells[column]);
  let numbers: unknown[] | null = null;
  for (const { column, part } of parts) {
    if (part === 0) numbers = partsOf(cells[column]);
    all.push(numbers ? numbers[part] : isNumeric(cells[column]) && part > 0 ? '' : cells[column]);
  }
  return all;
}
