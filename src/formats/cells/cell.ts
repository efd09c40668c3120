/** Cells that hold two or three numbers, such as "50.1, 8.2". Each number is a column of its own: location.1, location.2. */
import { parseAngle } from './angles.js';
import { isNumeric } from './numbers.js';
import type { Table } from '../table/table.js';

const isCoordinate = (text: string): boolean =>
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

/**
 * The table with a column for each such number, after its own.
 * @param chosen - Column names that the user gave. Those part even a cell like "3,4", which could be one number.
 */
export function withCellParts(table: Table, chosen: readonly string[]): Table {
  const parts: NonNullable<Table['parts']> = [];
  const rows = table.sample.slice(0, 40);
  for (let column = 0; column < table.width; column++) {
    const name = table.header?.[column] || String(column + 1);
    const asked = chosen.includes(`${name}.1`) || chosen.includes(`${name}.2`);
    const cells = rows.map((cells) => cells[column]).filter((cell) => cell !== '' && (cell ?? null) !== null);
    const splits = (cell: unknown): boolean => asked || typeof cell !== 'string' || !isCoordinate(cell);
    const counts = cells.map((cell) => (typeof cell !== 'number' && splits(cell) ? (partsOf(cell)?.length ?? 0) : 0));
    if (2 * counts.filter(Boolean).length <= cells.length || table.header?.includes(`${name}.1`)) continue;
    for (let part = 0; part < Math.max(...counts); part++) parts.push({ name: `${name}.${part + 1}`, column, part });
  }
  if (parts.length === 0) return table;
  const whole = { ...table, parts };
  return { ...whole, sample: table.sample.map((cells) => withParts(whole, cells)) };
}

/** A row, with the table's parts after its own cells. A cell that does not part stands for each of them, to be reported. */
export function withParts({ width, parts = [] }: Table, cells: readonly unknown[]): unknown[] {
  const all = Array.from({ length: width }, (_, column) => cells[column]);
  let numbers: unknown[] | null = null;
  for (const { column, part } of parts) {
    if (part === 0) numbers = partsOf(cells[column]);
    all.push(numbers ? numbers[part] : isNumeric(cells[column]) && part > 0 ? '' : cells[column]);
  }
  return all;
}
