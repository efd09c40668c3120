/**
 * Splits delimited text into records and cells, with quoting as in RFC 4180. This is the slow, general path;
 * row-reader.ts has the fast ones.
 */
import { decode } from '../../base/texts.js';

export const TAB = 9;
export const LINE_FEED = 10;
const RETURN = 13;
/** As a separator, this means any run of spaces and tabs. */
export const SPACE = 32;
export const QUOTE = 34;

export interface TextRecord {
  cells: string[];
  /** Whether the line starts with #, % or //. Its cells are then those of what follows the marker. */
  comment: boolean;
  /** Whether text follows a comment's marker with no space, as in a hashtag. */
  glued: boolean;
  /** Whether a quote ran on to a later line, and stopped there in the middle of a cell. */
  strayQuote: boolean;
  /** Where the next record starts, and how many lines further on that is. */
  end: number;
  lines: number;
}

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

/** Where the next line starts, given where this one ends. */
export function afterLineEnd(bytes: Uint8Array, at: number): number {
  return bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
}

/** Instruments, and programs in C, leave a stray NUL where they mean nothing, so it counts as a space. */
export function isPadding(byte: number): boolean {
  return byte === SPACE || byte === 0;
}

export function skipBlanks(bytes: Uint8Array, at: number, separator: number): number {
  while (isPadding(bytes[at]) || (bytes[at] === TAB && separator !== TAB)) at++;
  return at;
}

export function endsCell(byte: number, separator: number): boolean {
  return byte === separator || byte === LINE_FEED || byte === RETURN || (byte === TAB && separator === SPACE);
}

export function startsComment(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 35 || bytes[at] === 37 || (bytes[at] === 47 && bytes[at + 1] === 47);
}

export interface Syntax {
  separator: number;
  /** Whether a line that starts with #, % or // is a comment. */
  comments: boolean;
}

/**
 * The record at `at`, or null if a quote is still open at `limit`. The byte before `limit` must end a line.
 * @param oneLine - Take a quote that does not close on its line as part of the text.
 */
export function splitRecord(
  bytes: Uint8Array,
  at: number,
  limit: number,
  { separator, comments }: Syntax,
  oneLine = false,
): TextRecord | null {
  at = skipBlanks(bytes, at, separator);
  const comment = comments && startsComment(bytes, at);
  if (comment) at += bytes[at] === 47 ? 2 : 1;
  const glued = comment && bytes[at] > SPACE;
  const cells: string[] = [];
  let [lines, strayQuote] = [1, false];
  for (;;) {
    at = skipBlanks(bytes, at, separator);
    if (separator === SPACE && isLineEnd(bytes[at])) break;
    let [cell, breaks] = ['', 0];
    if (bytes[at] === QUOTE && !comment) {
      let end = at + 1;
      for (; end < limit && (bytes[end] !== QUOTE || bytes[end + 1] === QUOTE); end += bytes[end] === QUOTE ? 2 : 1) {
        if (isLineEnd(bytes[end]) && afterLineEnd(bytes, end) === end + 1 && ++breaks && oneLine) break;
      }
      if (end >= limit && !oneLine) return null;
      if (breaks === 0 || !oneLine) {
        cell = decode(bytes.subarray(at + 1, end)).replaceAll('""', '"');
        at = end + 1;
        lines += breaks;
      }
    }
    const start = at;
    while (!endsCell(bytes[at], separator)) at++;
    const tail = decode(bytes.subarray(start, at));
    strayQuote ||= breaks > 0 && !oneLine && tail.trim() !== '';
    cells.push((cell + tail).replaceAll('\0', ' ').trim());
    if (isLineEnd(bytes[at])) break;
    at++;
  }
  return { cells, comment, glued, strayQuote, end: afterLineEnd(bytes, at), lines };
}

/** The line at `at` as a record by itself, whatever quote it leaves open. */
export function firstLineOf(bytes: Uint8Array, at: number, limit: number, syntax: Syntax): TextRecord {
  return splitRecord(bytes, at, limit, syntax, true) as TextRecord;
}

/** Where the last whole line of `bytes[0 .. length)` ends. A final return may yet be followed by a line feed. */
export function lastLineEnd(bytes: Uint8Array, length: number): number {
  let end = bytes[length - 1] === RETURN ? length - 1 : length;
  while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
  return end;
}
