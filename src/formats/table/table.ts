/**
 * The `Table` that every tabular format is read into. Reading has two steps: a reader returns the header and a sample
 * of rows; then, once columns are chosen, `read` streams all rows to a collector.
 */
import { quoted } from '../../base/words.js';
import { type CellPart, isCoordinate, partsOf, withParts } from '../cells/cell.js';
import type { RowSource } from './collector.js';

/** A table whose first rows have been looked at, and whose columns are yet to be chosen. */
export interface Table extends RowSource {
  /** The format, in words. */
  format: string;
  /** The layer that was taken, in a format that has layers. */
  layer?: string;
  /** The extension of the file's name. */
  extension?: string;
  /** Null if there is no header. */
  header: string[] | null;
  /** The unit of each column, or '', where the file states it apart from the name. */
  units?: string[];
  /** Whether it is CSV or the like, where diskgraph puts an apostrophe before a formula. */
  delimited?: boolean;
  /**
   * The geometry column, if the format declares one. `geo` says whether to assume degrees when no known coordinate
   * system is named.
   */
  geometry?: { column: number; geo: boolean };
  /**
   * The coordinate system's code or definition, as the file gives it; '' if the format has a place for one that is left
   * empty.
   */
  crs?: string;
  /**
   * The columns that come from nested values. Top-level columns are preferred to them; with `onlyByName`, only a flag
   * can choose them.
   */
  nested?: { columns: ReadonlySet<number>; onlyByName: boolean };
  /** Where the format itself says which columns are the coordinates. */
  coordinates?: { x: number; y: number; z?: number };
  /** The name of the metric that the file asks for, if that is not the straight line or the great circle. */
  metric?: string;
  /** Whether its name, its comments or a flag say that its rows are links. */
  listsLinks?: boolean;
  /** Frees what the reader holds open besides its source. No row can be read afterwards. */
  close?: () => void;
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

/** How many rows a table shows before its columns are chosen. */
export const SAMPLE_ROWS = 200;

/**
 * Adds a virtual column for each number in cells such as "50.1, 8.2", named like location.1 and location.2.
 * @param chosen - Column names that the user gave. Naming a part splits even a cell like "3,4", which could be one
 * number.
 */
export function withCellParts(table: Table, chosen: readonly string[]): Table {
  const parts: CellPart[] = [];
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
