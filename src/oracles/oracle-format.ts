/**
 * The saved oracle. docs/formats.md describes it for other programs. All numbers are little-endian.
 *
 *     | "DGORACLE" | version | method | array count | flags | (element type, length) for each array |
 *     | each array, padded to 8 bytes | CRC-32 of all before it |
 */
import { crc32 } from '../base/crc32.js';
import { InputError, LimitError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { arraysOf, FIELDS, type OracleArray, type OracleData } from './oracle-data.js';

const MAGIC = [...'DGORACLE'].map((letter) => letter.charCodeAt(0));
/** Version 2 adds the flags. An oracle that needs none is saved as version 1, which every release reads. */
const VERSION = 2;
const EXACT = 1;
const HEADER = 24;
const METHODS = ['patterns', 'labels'] as const;
const TYPES = [Uint8Array, Uint16Array, Uint32Array, Int16Array, Int32Array] as const;

/** The sites' ids in UTF-8: id i is `bytes[ends[i - 1] .. ends[i])`. Both are empty if there are none. */
export interface PackedIds {
  ends: Int32Array;
  bytes: Uint8Array;
}

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

export function encodeOracle(data: OracleData, ids: PackedIds): Uint8Array {
  const arrays: OracleArray[] = [...arraysOf(data), ids.ends, ids.bytes];
  let at = HEADER + 8 * arrays.length;
  const length = arrays.reduce((sum, array) => sum + padded(array.byteLength), at + 4);
  if (length > 2 * limits.oracleBytes)
    throw new LimitError('the oracle and its ids are too large to save: use shorter ids');
  const bytes = new Uint8Array(length);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  const words = [
    data.exact ? VERSION : 1,
    METHODS.indexOf(data.method),
    arrays.length,
    data.exact ? EXACT : 0,
    ...arrays.flatMap((array) => [TYPES.findIndex((Type) => array instanceof Type), array.length]),
  ];
  words.forEach((word, i) => view.setUint32(8 + 4 * i, word, true));
  for (const array of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
    at += padded(array.byteLength);
  }
  view.setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

export function decodeOracle(bytes: Uint8Array): { data: OracleData; ids: PackedIds } {
  const damaged = (how: string): InputError => new InputError(`the oracle is ${how}: copy it again, or build it anew`);
  if (bytes.length === 0 || !MAGIC.every((byte, i) => i >= bytes.length || bytes[i] === byte)) {
    throw new InputError('this is not a diskgraph oracle: make one with "diskgraph oracle FILE --out ORACLE"');
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const word = (at: number): number => {
    if (at + 4 > bytes.length) throw damaged('cut off');
    return view.getUint32(at, true);
  };
  if (word(8) > VERSION)
    throw new InputError(
      `the oracle is in format ${word(8)}, from a newer diskgraph; this one reads formats up to ${VERSION}: upgrade diskgraph, or build the oracle anew`,
    );
  const method = METHODS[word(12)];
  if (word(8) === 0 || !method || word(16) !== FIELDS[method].length + 2) throw damaged('damaged');

  let at = HEADER + 8 * word(16);
  const spans = Array.from({ length: word(16) }, (_, i) => {
    const Type = TYPES[word(HEADER + 8 * i)];
    if (!Type) throw damaged('damaged');
    const span = { Type, start: at, size: Type.BYTES_PER_ELEMENT * word(HEADER + 8 * i + 4) };
    at += padded(span.size);
    return span;
  });
  if (at + 4 > bytes.length) throw damaged('cut off, or damaged');
  if (at + 4 < bytes.length || word(at) !== crc32(bytes.subarray(0, at)))
    throw damaged('damaged (its checksum is wrong)');

  const arrays = spans.map(
    ({ Type, start, size }) => new Type(new Uint8Array(bytes.subarray(start, start + size)).buffer),
  );
  const data = {
    method,
    exact: word(8) > 1 && (word(20) & EXACT) !== 0,
    ...Object.fromEntries(FIELDS[method].map((name, i) => [name, arrays[i]])),
  } as OracleData;
  const [ends, text] = arrays.slice(-2) as [Int32Array, Uint8Array];
  if (!isConsistent(data) || (ends.length > 0 && ends.length !== data.slotOf.length))
    throw damaged('damaged (its parts do not fit together)');
  return { data, ids: { ends, bytes: text } };
}

/**
 * Checks just enough for every query to terminate, whatever wrote the file. Accidental damage is left to the checksum.
 */
function isConsistent(data: OracleData): boolean {
  const size = data.slotOf.length;
  if (!data.slotOf.every((slot) => slot >= 0 && slot < size)) return false;
  if (data.method === 'patterns')
    return [data.componentOf, data.placeOf, data.clusterOf, data.columnOf].every(({ length }) => length === size);
  const { pieceOf, parent, entries, labelAt, labels } = data;
  return (
    pieceOf.length === size &&
    parent.every((above, piece) => above >= -1 && above < piece) &&
    pieceOf.every(
      (piece, slot) => piece >= 0 && piece < parent.length && labelAt[slot] + entries[piece] <= labels.length,
    )
  );
}
