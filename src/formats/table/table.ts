/** What every tabular format comes to. */
import { quoted } from '../../base/words.js';
import type { Collector } from './collector.js';
import type { DecimalMark } from '../cells/numbers.js';

/** A table whose first rows have been looked at, and whose columns are yet to be chosen. */
export interface Table {
  /** The format, in words. */
  format: string;
  /** The layer that was taken, in a format that has layers. */
  layer?: string;
  /** That of the file's name. */
  extension?: string;
  /** Null if there is no header. */
  header: string[] | null;
  width: number;
  sample: unknown[][];
  /** More columns, numbered on from `width`: each is one of the numbers in a cell of the table's own. */
  parts?: { name: string; column: number; part: number }[];
  /** Whether the format tells a string of digits from a number. */
  typed?: boolean;
  /** Whether it is CSV or the like, where diskgraph puts an apostrophe before a formula. */
  delimited?: boolean;
  /** The decimal mark that a number like 1,234 has here, if the format settles that. */
  usualMark?: DecimalMark;
  /** Where the format itself says that a column holds geometries; and whether they are degrees, unless a known system says. */
  geometry?: { column: number; geo: boolean };
  /** The coordinate system's code or definition, as the file gives it; '' if it could give one, and does not. */
  crs?: string;
  /** The columns that come from nested values. The others come first; with `onlyByName`, these need a flag. */
  nested?: { columns: ReadonlySet<number>; onlyByName: boolean };
  /** Where the format itself says which columns are the coordinates. */
  coordinates?: { x: number; y: number; z?: number };
  /** The name of the metric that the file asks for, if that is not the straight line or the great circle. */
  metric?: string;
  /** Whether its name, its comments or a flag say that its rows are links. */
  listsLinks?: boolean;
  read(collector: Collector): Promise<void> | void;
}

/** A row that its reader already knows to be bad. */
export class BadRow {
  constructor(readonly problem: string) {}
}

/** A column's name, or '' if it has none. */
export function nameOf({ header, parts, width }: Table, index: number): string {
  return parts?.[index - width]?.name ?? header?.[index] ?? '';
}

export function labelOf(table: Table, index: number): string {
  return nameOf(table, index) ? quoted(nameOf(table, index)) : String(index + 1);
}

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

/** How many rows a table shows before its columns are chosen. */
export const SAMPLE_ROWS = 200;
