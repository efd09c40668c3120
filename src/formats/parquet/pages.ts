/**
 * Decompresses the pages of a Parquet column chunk, one at a time. Plain strings are sliced on demand, so a huge page
 * needs no object for each. The public interface of hyparquet decodes whole chunks, so this calls its inner modules, and
 * package.json pins its version.
 */
import type { ColumnMetaData, DataReader, Encoding, SchemaElement, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { crc32 } from '../../base/crc32.js';
import { limits } from '../../base/limits.js';
import { tooLarge, viewOf } from '../bytes/source.js';
import { checkBounds } from './damage.js';

/** Returns a stored value, given its index among those that are not null. */
type Values = (index: number) => unknown;

/** Dremel's encoding: an entry starts a row if its repetition level is 0, and has a value if its definition level is the greatest. */
export interface Page {
  entries: number;
  /** Null where the schema allows only 0. */
  repetitions: Uint8Array | null;
  definitions: Uint8Array | null;
  values: Values;
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: viewOf(bytes), offset: 0 };
}

/** Early versions of parquet-mr left the header of the dictionary page out of a chunk's size. */
const UNCOUNTED_BYTES = 100;

/**
 * Throws if the pages disagree with their checksums, or with what the footer says of them.
 * @param path - From the schema's root to the column.
 * @param rows - Those of the chunk's row group.
 */
export function* pagesOf(
  file: Uint8Array,
  chunk: ColumnMetaData,
  path: SchemaTree[],
  rows: number,
): Generator<Page, void> {
  const { element } = path[path.length - 1];
  const [mostRepeated, mostDefined] = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  const unpack = (bytes: Uint8Array, size: number): Uint8Array => decompressPage(bytes, size, chunk.codec, compressors);
  const reader = readerOf(file);
  reader.offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = Math.min(file.length, reader.offset + Number(chunk.total_compressed_size) + UNCOUNTED_BYTES);
  let dictionary: Values | undefined;
  let rowsSeen = 0;

  for (let left = Number(chunk.num_values); left > 0;) {
    const header = parquetHeader(reader);
    const { compressed_page_size: packedSize, uncompressed_page_size: size } = header;
    if (!(packedSize >= 0 && reader.offset + packedSize <= end)) throw new Error('a page ends early');
    if (size > limits.documentBytes && size > chunk.total_uncompressed_size)
      throw new Error('a page is larger than its column');
    if (size > limits.documentBytes) throw tooLarge(limits.documentBytes, 'write it with smaller row groups');
    const packed = file.subarray(reader.offset, (reader.offset += packedSize));
    if (header.crc !== undefined && header.crc >>> 0 !== crc32(packed)) throw new Error('a page fails its checksum');
    if (header.dictionary_page_header) {
      const count = header.dictionary_page_header.num_values;
      if (count > 8 * size) throw new Error('a dictionary ends early');
      dictionary = valuesOf(unpack(packed, size), count, 'PLAIN', element);
      continue;
    }
    const second = header.data_page_header_v2;
    const data = second ?? header.data_page_header;
    if (header.type === 'INDEX_PAGE') continue;
    if (!data) throw new Error('a page is of no known kind');
    const entries = data.num_values;
    if (!(entries >= 0 && entries <= left)) throw new Error('a page has too many values');
    left -= entries;

    // Version 1 packs the levels with the values, each after its length. Version 2 leaves them unpacked.
    const bytes = second ? packed : unpack(packed, size);
    const levels = readerOf(bytes);
    const repetitions = readLevels(levels, mostRepeated, entries, second?.repetition_levels_byte_length);
    const definitions = readLevels(levels, mostDefined, entries, second?.definition_levels_byte_length);
    let rest = bytes.subarray(levels.offset);
    if (second && second.is_compressed !== false && size > levels.offset) rest = unpack(rest, size - levels.offset);
    const count = definitions?.reduce((sum, level) => sum + (level === mostDefined ? 1 : 0), 0) ?? entries;
    if (definitions?.some((level) => level > mostDefined)) throw new Error('a level is out of range');
    rowsSeen += repetitions?.reduce((sum, level) => sum + (level === 0 ? 1 : 0), 0) ?? entries;
    if (left === 0 && rowsSeen !== rows) throw new Error('a column does not have its stated rows');
    // Writers differ over whether an empty list is a null.
    if (!repetitions && count < entries && (second?.num_nulls === 0 || chunk.statistics?.null_count === 0n))
      throw new Error('a column has nulls, and says that it has none');
    const stored = count === 0 ? () => null : valuesOf(rest, count, data.encoding, element);
    const values = data.encoding.endsWith('_DICTIONARY') ? lookUp(stored, dictionary) : stored;
    checkBounds(values, count, chunk);
    yield { entries, repetitions, definitions, values };
  }
}

function lookUp(indices: Values, dictionary: Values | undefined): Values {
  return (index) => dictionary?.(indices(index) as number);
}

function readLevels(reader: DataReader, most: number, count: number, length: number | undefined): Uint8Array | null {
  const end = reader.offset + (length ?? 0);
  const levels = most > 0 ? new Uint8Array(count) : null;
  if (levels) readRleBitPackedHybrid(reader, 32 - Math.clz32(most), levels, length);
  if (length !== undefined) reader.offset = end;
  return levels;
}

function valuesOf(bytes: Uint8Array, count: number, encoding: Encoding, element: SchemaElement): Values {
  const { type = 'BYTE_ARRAY', type_length: length = 0 } = element;
  if (encoding === 'PLAIN' && type === 'BYTE_ARRAY') return byteArrays(bytes, count);
  if (encoding === 'PLAIN' && type === 'FIXED_LEN_BYTE_ARRAY') {
    if (count * length > bytes.length) throw new Error('a page ends early');
    return (index) => (index < count ? bytes.subarray(index * length, (index + 1) * length) : undefined);
  }
  if (encoding === 'PLAIN_DICTIONARY' || encoding === 'RLE_DICTIONARY') {
    // The library would use a plain array, which a damaged run length makes grow until memory runs out.
    const indices = new Int32Array(count);
    if (bytes[0] > 32) throw new Error('an index is too wide');
    if (bytes[0] !== 0) readRleBitPackedHybrid(readerOf(bytes.subarray(1)), bytes[0], indices, bytes.length - 1);
    return (index) => indices[index];
  }
  // With an empty path, the library reads no levels.
  const { dataPage } = readDataPage(
    bytes,
    { num_values: count, encoding, definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' },
    { type, element, schemaPath: [], pathInSchema: [], codec: 'UNCOMPRESSED', parsers: DEFAULT_PARSERS },
  );
  return (index): unknown => dataPage[index];
}

/** Indexes PLAIN byte arrays, each of which is a four-byte length followed by its bytes. */
function byteArrays(bytes: Uint8Array, count: number): Values {
  const view = viewOf(bytes);
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) {
    const end = starts[i] + 4 + view.getUint32(starts[i], true);
    if (end > bytes.length) throw new Error('a page ends early');
    starts[i + 1] = end;
  }
  return (index) => (index < count ? bytes.subarray(starts[index] + 4, starts[index + 1]) : undefined);
}
