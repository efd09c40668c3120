/**
 * Turns a function that streams a JSON file's rows into a `Table`. It is called once for the sample, and again for all
 * rows.
 */
import type { Collector } from '../table/collector.js';
import { BadRow, SAMPLE_ROWS, type Table } from '../table/table.js';

export interface Request {
  /** The columns to fill in; null for all. */
  wanted: readonly number[] | null;
  /** Receives each row. The array is reused, so it must be copied to be kept. */
  take: (row: unknown[] | BadRow, place: () => string) => void;
  /** If set, reading may stop once it returns true. */
  enough?: () => boolean;
}

export type Rows = (request: Request) => Promise<void>;

export async function sampleOf(rows: Rows): Promise<unknown[][]> {
  const sample: unknown[][] = [];
  const enough = (): boolean => sample.length === SAMPLE_ROWS;
  const take = (row: unknown[] | BadRow): void => {
    if (Array.isArray(row) && !enough()) sample.push([...row]);
  };
  await rows({ wanted: null, take, enough });
  return sample;
}

export async function streamedTable(format: string, header: string[] | null, rows: Rows): Promise<Table> {
  const sample = await sampleOf(rows);
  const read = (collector: Collector): Promise<void> =>
    rows({
      wanted: collector.wantedIndices(),
      take: (row, place) =>
        row instanceof BadRow ? collector.reject(`${place()}: ${row.problem}`) : collector.add(row, place),
    });
  const width = header?.length ?? Math.max(0, ...sample.map((cells) => cells.length));
  return { format, header, width, sample, typed: true, read };
}

/**
 * Names the extra columns that hold the rows' keys: `id`, unless the rows have an id; and `index`, if they do or the
 * user asks for it.
 */
export function keyColumns(names: readonly string[], ownId: boolean, chosen: readonly string[]): string[] {
  const index = names.includes('index') ? 'key' : 'index';
  return [...(ownId ? [] : ['id']), ...(ownId || chosen.includes(index) ? [index] : [])].filter(
    (name) => !names.includes(name),
  );
}
