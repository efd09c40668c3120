/** The bytes of one JSON token, and the value that they stand for. */
import { POWERS_OF_TEN } from '../../geometry/decimal.js';
import { decode } from '../../base/texts.js';

export type Scalar = string | number | bigint | boolean | null;

const ENDS_WORD = new Uint8Array(256).fill(1, 0, 33);
for (const sign of ',:[]{}"') ENDS_WORD[sign.charCodeAt(0)] = 1;

export function endOfWord(bytes: Uint8Array, from: number): number {
  let at = from + 1;
  if (ENDS_WORD[bytes[from]]) return at;
  while (at < bytes.length && !ENDS_WORD[bytes[at]]) at++;
  return at;
}

function endOfDigits(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && bytes[at] >= 0x30 && bytes[at] <= 0x39) at++;
  return at;
}

/** Whether a token is a number, one of JSON's three words, or one of those that Python adds. */
export function isWord(bytes: Uint8Array, from: number, to: number): boolean {
  const start = bytes[from] === 0x2d ? from + 1 : from;
  let at = endOfDigits(bytes, start, to);
  if (at === start) return /^(true|false|null|NaN|-?Infinity)$/.test(decode(bytes.subarray(from, to)));
  if (bytes[start] === 0x30 && at > start + 1) return false;
  if (at < to && bytes[at] === 0x2e) {
    const fraction = at + 1;
    at = endOfDigits(bytes, fraction, to);
    if (at === fraction) return false;
  }
  return at === to || /^e[+-]?\d+$/i.test(decode(bytes.subarray(at, to)));
}

/** The value of a valid token. NaN and Infinity are null, and an integer that a double may round is a bigint. */
export function scalarAt(bytes: Uint8Array, from: number, to: number): Scalar {
  const first = bytes[from];
  if (first === 0x22) {
    const text = decode(bytes.subarray(from + 1, to - 1));
    return text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text;
  }
  if (first === 0x74 || first === 0x66) return first === 0x74;
  return bytes[to - 1] > 0x39 ? null : numberAt(bytes, from, to);
}

/** Up to 15 digits and their power of ten are both exact, so one division rounds correctly. */
function numberAt(bytes: Uint8Array, from: number, to: number): Scalar {
  const negative = bytes[from] === 0x2d;
  let at = negative ? from + 1 : from;
  if (to - at <= 15) {
    let digits = 0;
    let decimals = 0;
    for (; at < to && bytes[at] <= 0x39; at++) {
      if (bytes[at] === 0x2e) decimals = to - at - 1;
      else digits = 10 * digits + (bytes[at] - 0x30);
    }
    if (at === to) return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
  }
  const text = decode(bytes.subarray(from, to));
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || /[.e]/i.test(text)) return value;
  return Number.isFinite(value) ? BigInt(text) : text;
}

const recentKeys = new Array<string>(1024).fill('');

/** The same few names come in every record, so each is decoded once and then recognised. */
export function keyAt(bytes: Uint8Array, from: number, to: number): string {
  const length = to - from - 2;
  let hash = 0;
  for (let at = from + 1; at < to - 1; at++) {
    if (bytes[at] === 0x5c || bytes[at] > 127) return scalarAt(bytes, from, to) as string;
    hash = (31 * hash + bytes[at]) & 1023;
  }
  const recent = recentKeys[hash];
  let same = recent.length === length;
  for (let i = 0; same && i < length; i++) same = recent.charCodeAt(i) === bytes[from + 1 + i];
  return same ? recent : (recentKeys[hash] = decode(bytes.subarray(from + 1, to - 1)));
}
