/** Parquet and GeoParquet. The file is held packed, and the wanted columns are read side by side, a page of each at a time. */
import { parquetMetadata, parquetSchema } from 'hyparquet';
import { DiskGraphError, InputError, LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { plural, printable } from '../../base/words.js';
import type { Collector } from '../table/collector.js';
import type { File } from '../format.js';
import { SAMPLE_ROWS, type Table } from '../table/table.js';
import { columnName, type ColumnReader, columnReader, columnsOf } from './columns.js';
import { geometryColumn } from './geoparquet.js';

/** Few enough rows that their cells die young. */
const BATCH = 512;

export async function openParquet({ bytes }: File): Promise<Table> {
  const file = await bytes.whole();
  const metadata = guarded(() => parquetMetadata(file.buffer as ArrayBuffer));
  const rows = guarded(() => metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0));
  if (rows > limits.linksHeld)
    throw new LimitError(`the table has more than the limit of ${plural(limits.linksHeld, 'row')}`);
  if (!(rows >= 0)) throw unreadable('its rows are not counted');
  const declared = guarded(() => geometryColumn(metadata));
  const columns = guarded(() => columnsOf(parquetSchema(metadata), declared?.name));
  const header = columns.map(columnName);
  const geometry =
    declared && header.includes(declared.name)
      ? { column: header.indexOf(declared.name), geo: declared.crs === undefined }
      : undefined;

  const readerOf = (index: number): ColumnReader => {
    const next = guarded(() => columnReader(file, metadata, columns[index]));
    const convert = index === geometry?.column ? declared?.fromNative : undefined;
    return (count) => guarded(() => (convert ? next(count).map(convert) : next(count)));
  };

  const sample = Array.from({ length: Math.min(rows, SAMPLE_ROWS) }, () => header.map((): unknown => null));
  for (let index = 0; index < header.length && rows > 0; index++) {
    try {
      const cells = readerOf(index)(sample.length);
      sample.forEach((row, i) => (row[index] = cells[i]));
    } catch (error) {
      // A column that cannot be read is a fault only once it is wanted.
      if (index === geometry?.column) throw error;
    }
  }

  const read = (collector: Collector): void => {
    const wanted = collector.wantedIndices();
    const readers = wanted.map(readerOf);
    const cells = header.map((): unknown => null);
    let row = 0;
    const place = (): string => `row ${row + 1}`;
    while (row < rows) {
      const count = Math.min(BATCH, rows - row);
      const batch = readers.map((next) => next(count));
      for (let i = 0; i < count; i++, row++) {
        for (let k = 0; k < wanted.length; k++) cells[wanted[k]] = batch[k][i];
        collector.add(cells, place);
      }
    }
  };
  return {
    format: geometry ? 'GeoParquet' : 'Parquet',
    header,
    width: header.length,
    sample,
    geometry,
    crs: geometry && declared?.crs,
    typed: true,
    read,
  };
}

function unreadable(reason: string): InputError {
  return new InputError(
    `the Parquet file is damaged, or uses a feature that cannot be read (${printable(reason, 120)}): save it again, or as CSV`,
  );
}

function guarded<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof DiskGraphError ? error : unreadable((error as Error).message);
  }
}
