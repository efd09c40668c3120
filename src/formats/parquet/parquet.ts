/**
 * Reads Parquet and GeoParquet. The file stays compressed in memory, and the wanted columns advance together, with one
 * page of each decompressed at a time.
 */
import { type FileMetaData, parquetMetadata, parquetSchema } from 'hyparquet';
import { DiskGraphError, InputError, LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { plural, printable } from '../../base/words.js';
import type { File } from '../format.js';
import { GEOMETRY_TYPES } from '../gis/geometries.js';
import type { Collector } from '../table/collector.js';
import { SAMPLE_ROWS, type Table } from '../table/table.js';
import { countRows, Damage } from './damage.js';
import { columnName, type ColumnReader, columnReader, columnsOf } from './columns.js';

/**
 * The rows in a batch: few enough that their cells are freed by the garbage collector's cheap young-generation pass.
 */
const BATCH = 512;

export async function openParquet({ bytes }: File): Promise<Table> {
  const file = await bytes.whole();
  const metadata = guarded(() => parquetMetadata(file.buffer as ArrayBuffer));
  const rows = guarded(() => countRows(metadata));
  if (rows > limits.linksHeld)
    throw new LimitError(`the table has more than the limit of ${plural(limits.linksHeld, 'row')}`);
  const declared = guarded(() => geometryColumn(metadata));
  const columns = guarded(() => columnsOf(parquetSchema(metadata), declared?.name));
  const header = columns.map(columnName);
  const geometry =
    declared && header.includes(declared.name)
      ? { column: header.indexOf(declared.name), geo: declared.crs === undefined || declared.spherical }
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
      // A feature that cannot be read is a fault only once its column is wanted. Damage could change which are chosen.
      if (index === geometry?.column || error instanceof Damage) throw error;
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

interface GeoMetadata {
  primary_column: string;
  columns: Record<string, { encoding?: string; crs?: object | string | null }>;
}

export interface GeometryColumn {
  name: string;
  /** A code or a definition; '' for no known system; absent for longitude and latitude. */
  crs?: string;
  /** Whether its type is GEOGRAPHY, whose coordinates are angles in any system. */
  spherical: boolean;
  /** Turns a cell into GeoJSON, where the column is not in well-known binary. */
  fromNative?: (cell: unknown) => unknown;
}

/** The native encodings nest lists as GeoJSON does, around structs of x, y and perhaps z. */
function coordinatesOf(cell: unknown): unknown {
  if (Array.isArray(cell)) return cell.map(coordinatesOf);
  const { x, y, z } = cell as { x: number; y: number; z?: number };
  return z === undefined ? [x, y] : [x, y, z];
}

/**
 * Finds a column of Parquet's own type GEOMETRY or GEOGRAPHY: that of this name, or else the first. Its `crs` is "srid:N",
 * "projjson:KEY" with a key of the file's metadata, or the code or the definition itself.
 */
function typedColumn(metadata: FileMetaData, name: string): GeometryColumn | undefined {
  const columns = columnsOf(parquetSchema(metadata), undefined).flatMap((path) => {
    const type = path[path.length - 1].element.logical_type;
    if (type?.type !== 'GEOMETRY' && type?.type !== 'GEOGRAPHY') return [];
    const [, prefix = '', rest = ''] = /^(srid|projjson):(.*)$/is.exec(type.crs ?? '') ?? [];
    let crs = type.crs || undefined;
    if (prefix.toLowerCase() === 'srid') crs = Number(rest) > 0 ? `EPSG:${Number(rest)}` : '';
    else if (prefix) crs = valueOf(metadata, rest) ?? '';
    return [{ name: columnName(path), crs, spherical: type.type === 'GEOGRAPHY' }];
  });
  return columns.find((column) => column.name === name) ?? columns.at(0);
}

function valueOf({ key_value_metadata: pairs }: FileMetaData, name: string): string | undefined {
  return pairs?.find(({ key }) => key === name)?.value;
}

/**
 * Reads GeoParquet's metadata, or without that goes by the columns' types. A column without a `crs` is in longitude and
 * latitude; one whose `crs` is null is in no known system.
 */
function geometryColumn(metadata: FileMetaData): GeometryColumn | undefined {
  const text = valueOf(metadata, 'geo');
  if (!text) return typedColumn(metadata, 'geometry');
  const { primary_column: name, columns } = JSON.parse(text) as GeoMetadata;
  const { crs, encoding } = columns[name];

  const type = GEOMETRY_TYPES.find((known) => known.toLowerCase() === encoding);
  const stated = crs === null ? '' : typeof crs === 'object' ? JSON.stringify(crs) : crs;
  const typed = typedColumn(metadata, name);
  const own = typed?.name === name ? typed : undefined;
  return {
    name,
    crs: stated || (own?.crs ?? stated),
    spherical: own?.spherical ?? false,
    fromNative: type ? (cell) => cell && { type, coordinates: coordinatesOf(cell) } : undefined,
  };
}
