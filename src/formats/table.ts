/** What every tabular format comes to. */
import { quoted } from '../words.js';
import type { Collector } from './collector.js';
import type { DecimalMark } from './numbers.js';

/** A table whose first rows have been looked at, and whose columns are yet to be chosen. */
export interface Table {
  /** The format, in words. */
  format: string;
  /** Null if there is no header. */
  header: string[] | null;
  width: number;
  sample: unknown[][];
  /** The decimal mark that a number like 1,234 has here, if the format settles that. */
  usualMark?: DecimalMark;
  /** Where the format itself says that a column holds geometries, and whether they are in degrees. */
  geometry?: { column: number; geo: boolean };
  /** Where the format itself says which columns are the coordinates. */
  coordinates?: { x: number; y: number; z?: number };
  /** Whether its name, its comments or a flag say that its rows are links. */
  listsLinks?: boolean;
  read(collector: Collector): Promise<void> | void;
}

/** A row that its reader already knows to be bad. */
export class BadRow {
  constructor(readonly problem: string) {}
}

export function labelOf({ header }: Table, index: number): string {
  return header?.[index] ? quoted(header[index]) : String(index + 1);
}

export function textOf(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString();
  if (typeof cell === 'string') return cell.trim();
  if (typeof cell === 'number' || typeof cell === 'bigint' || typeof cell === 'boolean') return String(cell);
  return Array.isArray(cell) ? '[…]' : '{…}';
}

/** How many rows a table shows before its columns are chosen. */
export const SAMPLE_ROWS = 200;

/** A table whose rows are all in memory. `row` gives null for one that is no row at all, such as an empty one. */
export function tableOf(
  format: string,
  header: string[] | null,
  count: number,
  row: (index: number) => unknown[] | BadRow | null,
  place: (index: number) => string,
): Table {
  const sample: unknown[][] = [];
  for (let i = 0; i < count && sample.length < SAMPLE_ROWS; i++) {
    const cells = row(i);
    if (Array.isArray(cells)) sample.push(cells);
  }
  const read = (collector: Collector): void => {
    for (let i = 0; i < count; i++) {
      const cells = row(i);
      if (cells instanceof BadRow) collector.reject(`${place(i)}: ${cells.problem}`);
      else if (cells) collector.add(cells, () => place(i));
    }
  };
  return { format, header, width: header?.length ?? Math.max(0, ...sample.map((cells) => cells.length)), sample, read };
}
