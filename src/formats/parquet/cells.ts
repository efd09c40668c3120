/** What a stored value stands for, by Parquet's logical types and the converted types that came before them. */
import type { SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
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
import { parseWkb } from '../gis/wkb.js';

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

export function converterOf({ type, converted_type: old, logical_type: logical, scale }: SchemaElement): Converter {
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
