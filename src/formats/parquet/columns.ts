/** Flattens a Parquet schema into columns, reads their cells in batches of rows, and converts the stored values. */
import type { DecodedArray, FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getMaxDefinitionLevel } from 'hyparquet/src/schema.js';
import { DiskGraphError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import {
  fromDecimal,
  fromFloat16,
  fromFloat32,
  fromInteger,
  isoDate,
  isoTime,
  isoTimestamp,
} from '../cells/binary-values.js';
import { parseWkb } from '../gis/geometries.js';
import { Damage } from './damage.js';
import { type Page, pagesOf } from './pages.js';

/** The nodes from the schema's root down to a column. */
export type Path = SchemaTree[];

/** Gives the cells of the next rows. */
export type ColumnReader = (rows: number) => unknown[];

const last = (path: Path): SchemaTree => path[path.length - 1];
const isVariant = ({ element }: SchemaTree): boolean => element.logical_type?.type === 'VARIANT';

export function columnName(path: Path): string {
  return last(path).path.join('.');
}

function descend(path: Path, enters: (node: SchemaTree) => boolean): Path[] {
  const node = last(path);
  return node.children.length > 0 && enters(node)
    ? node.children.flatMap((child) => descend([...path, child], enters))
    : [path];
}

/** A struct's fields are columns, unless it is named `whole`. A list or a map is one cell. */
export function columnsOf(root: SchemaTree, whole: string | undefined): Path[] {
  const isStruct = ({ element, path }: SchemaTree): boolean =>
    !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED' && path[0] !== whole;
  return root.children.flatMap((child) => descend([root, child], isStruct));
}

export function columnReader(file: Uint8Array, metadata: FileMetaData, path: Path): ColumnReader {
  const node = last(path);
  const leaves = descend(path, () => true).map((leaf) => new Leaf(file, metadata, leaf));
  if (node.children.length === 0 && node.element.repetition_type !== 'REPEATED') return (rows) => leaves[0].flat(rows);
  // Each optional struct above the column wraps its cell in an array, which is empty where the struct is null.
  const depth = getMaxDefinitionLevel(path.slice(0, -1));
  return (rows) => {
    const parts = new Map(leaves.map((leaf) => [columnName(leaf.path), leaf.nested(rows)]));
    assembleNested(parts, node, DEFAULT_PARSERS, depth);
    let cells = parts.get(columnName(path)) as unknown[];
    for (let level = 0; level < depth; level++) cells = cells.map((cell) => (cell as unknown[] | undefined)?.[0]);
    return cells;
  };
}

function* allPages(file: Uint8Array, metadata: FileMetaData, path: Path): Generator<Page, void> {
  const names = last(path).path;
  for (const group of metadata.row_groups) {
    const chunk = group.columns.find(({ meta_data: about }) =>
      names.every((name, i) => about?.path_in_schema[i] === name),
    );
    if (!chunk?.meta_data || chunk.file_path) throw new Error(`the column ${columnName(path)} is not in this file`);
    try {
      yield* pagesOf(file, chunk.meta_data, path, Number(group.num_rows));
    } catch (error) {
      const { message } = error as Error;
      throw error instanceof DiskGraphError || message.startsWith('parquet unsupported') ? error : new Damage(message);
    }
  }
}

/** A cursor in one leaf column, which advances through its pages and row groups. */
class Leaf {
  private readonly pages: Iterator<Page, void>;
  private readonly convert: Converter;
  private readonly defined: number;
  private page: Page = { entries: 0, repetitions: null, definitions: null, values: () => null };
  private entry = 0;
  private value = 0;

  constructor(
    file: Uint8Array,
    metadata: FileMetaData,
    readonly path: Path,
  ) {
    const { element } = last(path);
    const isEncoded =
      path.some(isVariant) && element.type === 'BYTE_ARRAY' && !element.logical_type && !element.converted_type;
    this.pages = allPages(file, metadata, path);
    this.convert = isEncoded ? (bytes: Uint8Array) => bytes : converterOf(element);
    this.defined = getMaxDefinitionLevel(path);
  }

  /** Reads the next rows of a column that has one entry in each row. */
  flat(rows: number): unknown[] {
    const cells: unknown[] = [];
    while (cells.length < rows) {
      if (!this.hasEntry()) throw new Error('a column ends early');
      cells.push(this.takeDefinition() === this.defined ? this.takeValue() : null);
    }
    return cells;
  }

  /** Reads the next rows of a column that may be repeated or nested. A row may continue on the next page. */
  nested(rows: number): DecodedArray {
    const [repetitions, definitions, values]: [number[], number[], unknown[]] = [[], [], []];
    let started = 0;
    while (this.hasEntry()) {
      const repetition = this.page.repetitions?.[this.entry] ?? 0;
      if (repetition === 0 && ++started > rows) break;
      const definition = this.takeDefinition();
      repetitions.push(repetition);
      definitions.push(definition);
      if (definition === this.defined) values.push(this.takeValue());
    }
    if (started < rows) throw new Error('a column ends early');
    return assembleLists([], definitions, repetitions, values, this.path);
  }

  private hasEntry(): boolean {
    while (this.entry === this.page.entries) {
      const next = this.pages.next();
      if (next.done) return false;
      this.page = next.value;
      this.entry = this.value = 0;
    }
    return true;
  }

  private takeDefinition(): number {
    const entry = this.entry++;
    return this.page.definitions?.[entry] ?? 0;
  }

  private takeValue(): unknown {
    const stored = this.page.values(this.value++);
    if (stored === undefined) throw new Damage('a value is missing');
    return this.convert(stored as never);
  }
}

export type Converter = (stored: never) => unknown;

const PLACES: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const JULIAN_1970 = 2_440_588n;

/** Big-endian two's complement. */
function integerOf(bytes: Uint8Array): bigint {
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n),
  );
}

/** Chooses how to turn a stored value into a cell, from its logical type or the older converted type. */
function converterOf({ type, converted_type: old, logical_type: logical, scale }: SchemaElement): Converter {
  const kind: string = logical?.type ?? old ?? '';
  if (kind === 'DECIMAL') {
    const places = logical?.type === 'DECIMAL' ? logical.scale : (scale ?? 0);
    if (!(Math.abs(places) <= 1000)) throw new Error(`a decimal has ${places} places`);
    return (value: number | bigint | Uint8Array) =>
      fromDecimal(value instanceof Uint8Array ? integerOf(value) : BigInt(value), places);
  }
  if (kind === 'DATE') return isoDate;
  if (kind.startsWith('TIME')) {
    const timed = logical?.type === 'TIME' || logical?.type === 'TIMESTAMP' ? logical : null;
    const places = PLACES[timed?.unit ?? kind.split('_')[1]];
    if (!kind.startsWith('TIMESTAMP')) return (ticks: number | bigint) => isoTime(BigInt(ticks), places);
    const zone = timed?.isAdjustedToUTC === false ? '' : 'Z';
    return (ticks: bigint) => isoTimestamp(ticks, places) + zone;
  }
  if (kind === 'FLOAT16') return (bytes: Uint8Array) => fromFloat16(bytes[0] | (bytes[1] << 8));
  if (kind === 'GEOMETRY' || kind === 'GEOGRAPHY') return parseWkb;
  if (kind === 'UUID') return (bytes: Uint8Array): unknown => DEFAULT_PARSERS.uuidFromBytes(bytes);
  if (kind === 'JSON') return (bytes: Uint8Array): unknown => DEFAULT_PARSERS.jsonFromBytes(bytes);
  if (kind === 'BSON' || kind === 'INTERVAL') throw new Error(`a column of type ${kind}`);

  const unsigned = logical?.type === 'INTEGER' ? !logical.isSigned : kind.startsWith('UINT');
  switch (type) {
    case 'FLOAT':
      return fromFloat32;
    case 'INT32':
      return (value: number) => (unsigned ? value >>> 0 : value);
    case 'INT64':
      return (value: bigint) => fromInteger(unsigned ? BigInt.asUintN(64, value) : value);
    case 'INT96':
      // A Julian day above the nanoseconds within it.
      return (value: bigint) =>
        isoTimestamp(((value >> 64n) - JULIAN_1970) * 86_400_000_000_000n + BigInt.asUintN(64, value), 9);
    case 'BYTE_ARRAY':
      return decode;
    case 'FIXED_LEN_BYTE_ARRAY':
      return (bytes: Uint8Array) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    default:
      return (value: unknown) => value;
  }
}
