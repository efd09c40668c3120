/** A table whose rows are streamed anew each time that they are asked for. */
import type { Collector } from '../table/collector.js';
import { BadRow, SAMPLE_ROWS, type Table } from '../table/table.js';

export interface Request {
  /** The columns to fill in; null for all. */
  wanted: readonly number[] | null;
  /** Gets each row, whose cells it must not hold on to. */
  take: (row: unknown[] | BadRow, place: () => string) => void;
  /** Set where only the first rows are needed. */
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

/** The columns for the keys of rows: `id` unless the rows have their own, and else, or on request, `index`. */
export function keyColumns(names: readonly string[], ownId: boolean, chosen: readonly string[]): string[] {
  const index = names.includes('index') ? 'key' : 'index';
  return [...(ownId ? [] : ['id']), ...(ownId || chosen.includes(index) ? [index] : [])].filter(
    (name) => !names.includes(name),
  );
}
