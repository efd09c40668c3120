/** Well-known binary in hexadecimal digits, as PostGIS writes a geometry to CSV or JSON, or with \x a bytea. */
import { InputError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import type { RawGeometry } from './geometries.js';
import { parseWkb, wkbHeader, type WkbHeader } from './wkb.js';

/** The byte order, the type, and an SRID or the start of what follows. */
const START = /^\s*(?:\\x)?(0[01][\da-f]{16})/i;
/** In digits: a plain point, which is the shortest geometry but for empty ones; and one with an SRID, a height and a measure. */
const [SHORTEST, LONGEST_POINT] = [42, 82];
/** The fewest digits of a MultiPoint with two points. One with a single point has fewer, whatever it holds. */
const TWO_POINTS = 102;

function bytesOf(digits: string): Uint8Array {
  // The codes of 0 to 9 end in their values, and those of a to f, in either case, in their values less 9.
  const valueAt = (at: number): number => (digits.charCodeAt(at) & 15) + 9 * (digits.charCodeAt(at) >> 6);
  return new Uint8Array(digits.length >> 1).map((_, i) => 16 * valueAt(2 * i) + valueAt(2 * i + 1));
}

function digitsOf(cell: string): string {
  return cell.trim().replace(/^\\x/i, '');
}

/** Undefined unless the cell looks like a geometry. A padded number or a string of bits may start like one, but has another length. */
export function hexHeader(cell: unknown): WkbHeader | undefined {
  if (typeof cell !== 'string' || cell.length < SHORTEST) return undefined;
  const start = START.exec(cell)?.[1];
  const header = start === undefined ? undefined : wkbHeader(bytesOf(start));
  return header?.type === 'Point' && digitsOf(cell).length > LONGEST_POINT ? undefined : header;
}

export function hasSeveralPoints(multiPoint: string): boolean {
  return digitsOf(multiPoint).length >= TWO_POINTS;
}

export function parseHexWkb(cell: string): RawGeometry {
  const digits = digitsOf(cell);
  try {
    if (digits.length % 2 === 0 && !/[^\da-f]/i.test(digits)) return parseWkb(bytesOf(digits));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new InputError(`the well-known binary ${quoted(digits)} is damaged or cut off: export it again`);
}
