/** SQLite's variable-length integers and records (https://sqlite.org/fileformat2.html, 1.6 and 2.1). */
import { encode } from '../../base/texts.js';

export type SqlValue = null | number | string | Uint8Array;

/** Seven bits a byte, the highest first. A ninth byte, which only negative numbers need here, has eight. */
export function varint(value: number): number[] {
  if (value < 0) {
    const bits = BigInt.asUintN(64, BigInt(value));
    const high = Array.from({ length: 8 }, (_, i) => Number((bits >> BigInt(57 - 7 * i)) & 127n) | 128);
    return [...high, Number(bits & 255n)];
  }
  const bytes = [value % 128];
  for (let rest = value; (rest = Math.floor(rest / 128)) > 0;) bytes.unshift((rest % 128) | 128);
  return bytes;
}

const [NULL, INT32, INT64, DOUBLE, BLOB, TEXT] = [0, 4, 6, 7, 12, 13];

function serialType(value: SqlValue, length: number): number {
  if (value === null) return NULL;
  if (typeof value !== 'number') return 2 * length + (typeof value === 'string' ? TEXT : BLOB);
  return !Number.isSafeInteger(value) ? DOUBLE : (value | 0) === value ? INT32 : INT64;
}

/** The header's size, each value's type, and then the values. */
export function record(values: SqlValue[]): Uint8Array {
  const bodies = values.map((value) => (typeof value === 'string' ? encode(value) : value));
  const lengths = bodies.map((body) => (typeof body !== 'number' ? (body?.length ?? 0) : (body | 0) === body ? 4 : 8));
  const types = values.map((value, i) => serialType(value, lengths[i]));
  const header = types.flatMap(varint);
  let at = header.length + 1;
  while (header.length + varint(at).length > at) at++;
  const bytes = new Uint8Array(lengths.reduce((sum, length) => sum + length, at));
  const view = new DataView(bytes.buffer);
  bytes.set([...varint(at), ...header]);
  bodies.forEach((body, i) => {
    if (typeof body !== 'number') bytes.set(body ?? [], at);
    else if (types[i] === INT32) view.setInt32(at, body);
    else if (types[i] === INT64) view.setBigInt64(at, BigInt(body));
    else view.setFloat64(at, body);
    at += lengths[i];
  });
  return bytes;
}
