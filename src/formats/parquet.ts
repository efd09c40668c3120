/** Parquet and GeoParquet. This file and its libraries load only when one is met. */
import { type FileMetaData, parquetMetadata, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError, LimitError } from '../errors.js';
import { limits } from '../limits.js';
import type { File } from './format.js';
import { isGeographic } from './json/crs.js';
import { tooLarge } from './source.js';
import { type Collector } from './collector.js';
import { SAMPLE_ROWS, type Table } from './table.js';
import { plural, printable } from '../words.js';

export async function openParquet({ bytes }: File): Promise<Table> {
  const file = (await bytes.whole()).buffer as ArrayBuffer;
  const metadata = await guarded(() => parquetMetadata(file));
  const rows = Number(metadata.num_rows);
  if (rows > limits.linksHeld)
    throw new LimitError(`the table has more than the limit of ${plural(limits.linksHeld, 'row')}`);
  if (metadata.row_groups.some((group) => Number(group.total_byte_size) > limits.documentBytes)) {
    throw tooLarge(limits.documentBytes, 'write it with smaller row groups');
  }
  const fields = await guarded(() => parquetSchema(metadata).children.map(({ element }) => element));
  const header = fields.map(({ name }) => name);
  const readRows = async (indices: number[], rowStart: number, rowEnd: number): Promise<unknown[][]> => {
    const columns = [...new Set(indices)].map((index) => header[index]);
    const records = await guarded(() => parquetReadObjects({ file, metadata, compressors, columns, rowStart, rowEnd }));
    return records.map((record) => {
      const cells: unknown[] = [];
      for (const index of indices) cells[index] = asWritten(record[header[index]], fields[index]);
      return cells;
    });
  };

  const read = async (collector: Collector): Promise<void> => {
    let start = 0;
    for (const group of metadata.row_groups) {
      const first = start;
      const batch = await readRows(collector.wantedIndices(), first, (start += Number(group.num_rows)));
      batch.forEach((cells, i) => collector.add(cells, () => `row ${first + i + 1}`));
    }
  };
  const geometry = await guarded(() => geometryColumn(metadata, header));
  // Only a geometry needs a look at its cells before the columns are chosen.
  const looked = header.flatMap((name, index) => (index === geometry?.column || /wkt|geom/i.test(name) ? [index] : []));
  const sample = looked.length > 0 && rows > 0 ? await readRows(looked, 0, Math.min(rows, SAMPLE_ROWS)) : [];
  return { format: geometry ? 'GeoParquet' : 'Parquet', header, width: header.length, sample, geometry, read };
}

/** The decimal that was meant: a 32-bit 0.1 is 0.1, and a DECIMAL has exactly its stated places. */
function asWritten(cell: unknown, { type, scale }: { type?: string; scale?: number }): unknown {
  if (typeof cell !== 'number' || !Number.isFinite(cell)) return cell;
  if (scale !== undefined && scale > 0 && scale <= 100) return Number(cell.toFixed(scale));
  for (let digits = 6; type === 'FLOAT' && digits <= 9; digits++) {
    if (Math.fround(Number(cell.toPrecision(digits))) === cell) return Number(cell.toPrecision(digits));
  }
  return cell;
}

interface GeoMetadata {
  primary_column: string;
  columns: Record<string, { crs?: { type?: string; id?: { authority: string; code: string | number } } | null }>;
}

/** In GeoParquet, a column without a `crs` is in longitude and latitude; one whose `crs` is null is in no known system. */
function geometryColumn({ key_value_metadata: pairs }: FileMetaData, header: string[]): Table['geometry'] {
  const text = pairs?.find(({ key }) => key === 'geo')?.value;
  if (!text) return undefined;
  const { primary_column: name, columns } = JSON.parse(text) as GeoMetadata;
  const { crs } = columns[name];
  const geo =
    crs === undefined || crs?.type === 'GeographicCRS' || isGeographic(`${crs?.id?.authority}:${crs?.id?.code}`);
  return header.includes(name) ? { column: header.indexOf(name), geo } : undefined;
}

async function guarded<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw new InputError(
      `the Parquet file is damaged, or uses a feature that cannot be read (${printable((error as Error).message, 120)}): save it again, or as CSV`,
    );
  }
}
