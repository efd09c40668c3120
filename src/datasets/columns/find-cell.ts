/**
 * Searches a table for a text. When a user names a site that is not among the ids, this finds the column to suggest for
 * --id.
 */
import { DiskGraphError } from '../../base/errors.js';
import { Collector } from '../../formats/table/collector.js';
import { openContent } from '../../formats/registry.js';
import type { Source } from '../../formats/bytes/source.js';
import type { Table } from '../../formats/table/table.js';
import { textOf } from '../../formats/cells/cell.js';
import { TextWatch } from './watches.js';
import { allColumns } from './find-columns.js';
import { openDatabase } from '../files/sqlite.js';
import { chosenNames, type ReadOptions } from '../options.js';

function flagValues({ header }: Pick<Table, 'header'>, indices: number[]): string[] {
  return indices.map((index) => header?.[index] || String(index + 1));
}

/**
 * Returns a function that lists the columns whose sampled rows hold a text, named as a flag would name them. It retains
 * only the sample, not the table.
 */
export function finderFor({ header, sample, width }: Table): (text: string) => string[] {
  return (text) => {
    const holds = (index: number): boolean => sample.some((cells) => textOf(cells[index]).normalize() === text);
    return flagValues({ header }, allColumns({ width }).filter(holds));
  };
}

/** Lists the columns that hold a text in any row, by reading the file again. */
export async function columnsHolding(
  source: Source,
  name: string,
  options: ReadOptions,
  text: string,
): Promise<string[]> {
  const quiet = { ...options, skipBadRows: true, onWarning: undefined };
  let close: Table['close'];
  try {
    const table = await openContent(source, name, quiet, chosenNames(options), openDatabase);
    if ('readInto' in table) return [];
    close = table.close;
    const watches = allColumns(table).map((index) => new TextWatch(index, text));
    await new Collector(table, { watches }, quiet).collect();
    return flagValues(
      table,
      watches.filter(({ found }) => found).map(({ index }) => index),
    );
  } catch (error) {
    if (error instanceof DiskGraphError) return [];
    throw error;
  } finally {
    close?.();
    await source.close();
  }
}
