/**
 * Streams a text file in whole lines, and splits a line into words for the formats that are separated by white space.
 */
import { LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { decode } from '../../base/texts.js';
import { formatBytes } from '../../base/words.js';
import { concatenate, type Source } from '../bytes/source.js';
import { afterLineEnd, isLineEnd, isPadding, lastLineEnd, LINE_FEED, SPACE, startsComment, TAB } from './records.js';

/** The file's first whole lines: enough to hold a header and some rows, however long they are. */
export async function headLines(text: Source): Promise<Uint8Array> {
  for (let size = 2 ** 16; ; size *= 8) {
    const head = await text.peek(size);
    if (head.length < size) return concatenate([head, Uint8Array.of(LINE_FEED)]);
    const lines = head.subarray(0, lastLineEnd(head, head.length));
    let rows = 0;
    for (let at = 0; at < lines.length && rows < 20; at++) {
      if (!isLineEnd(lines[at]) && (at === 0 || isLineEnd(lines[at - 1])) && !startsComment(lines, at)) rows++;
    }
    if (rows >= 20 || (rows > 0 && size > limits.lineBytes)) return lines;
    if (size > limits.lineBytes) throw lineTooLong(1);
  }
}

/** A consumer of lines returns this to stop the reading. */
const STOP_READING = -1;

/**
 * Feeds whole lines, `bytes[0 .. limit)`, to `consume`, which returns how many bytes it used. The unused bytes are
 * offered again with the next chunk. `line` gives the next line's number, for a message.
 */
export async function readLines(
  text: Source,
  consume: (bytes: Uint8Array, limit: number, final: boolean) => number,
  line: () => number,
): Promise<void> {
  let buffer = new Uint8Array(0);
  let length = 0;
  // After a record proves unfinished, wait for twice as much, so that a long one is not scanned again and again.
  let enough = 0;
  for await (const chunk of text) {
    if (length + chunk.length + 2 > buffer.length) {
      const larger = new Uint8Array(2 * (length + chunk.length + 2));
      larger.set(buffer.subarray(0, length));
      buffer = larger;
    }
    buffer.set(chunk, length);
    length += chunk.length;
    if (length < enough) continue;
    buffer[length] = 0;
    const used = consume(buffer, lastLineEnd(buffer, length), false);
    if (used === STOP_READING) return;
    buffer.copyWithin(0, used, length);
    length -= used;
    if (length > limits.lineBytes) throw lineTooLong(line());
    enough = Math.min(2 * length, limits.lineBytes + 1);
  }
  // DOS ended text files with Ctrl-Z.
  if (buffer[length - 1] === 26) length--;
  buffer.set([LINE_FEED, 0], length);
  consume(buffer, length + 1, true);
}

function lineTooLong(line: number): LimitError {
  return new LimitError(
    `line ${line} is longer than the limit of ${formatBytes(limits.lineBytes)}: is this a table, and is every quote closed?`,
  );
}

/** One line, cut into words. The same object serves for every line. */
export class Words {
  /** The line's 1-based number. */
  line = 0;
  count = 0;
  bytes: Uint8Array = new Uint8Array(0);
  /** The line is `bytes[start .. end)`. */
  start = 0;
  end = 0;
  /** Word i is `bytes[spans[2i] .. spans[2i + 1])`. */
  readonly spans: number[] = [];

  /** @param byTabs - Whether spaces may be part of a word. */
  constructor(private readonly byTabs: boolean) {}

  /** Cuts the line at `at`, and returns where it ends. */
  cut(bytes: Uint8Array, at: number): number {
    const { spans, byTabs } = this;
    this.bytes = bytes;
    this.line++;
    this.start = at;
    for (this.count = 0; ; this.count++) {
      while (isPadding(bytes[at]) || bytes[at] === TAB) at++;
      if (isLineEnd(bytes[at])) return (this.end = at);
      spans[2 * this.count] = at;
      while (bytes[at] !== TAB && !isLineEnd(bytes[at]) && (byTabs || bytes[at] !== SPACE)) at++;
      let end = at;
      while (isPadding(bytes[end - 1])) end--;
      spans[2 * this.count + 1] = end;
    }
  }

  /** Cuts the same line again, into fixed columns: word i is what lies from `bounds[2i]` up to `bounds[2i + 1]`. */
  cutColumns(bounds: readonly number[]): void {
    const { bytes, spans, start, end } = this;
    this.count = bounds.length / 2;
    for (let i = 0; i < bounds.length; i += 2) {
      let from = Math.min(end, start + bounds[i]);
      let to = Math.min(end, start + bounds[i + 1]);
      while (from < to && isPadding(bytes[from])) from++;
      while (from < to && isPadding(bytes[to - 1])) to--;
      spans[i] = from;
      spans[i + 1] = to;
    }
  }

  /** Whether the line starts with this ASCII text, in its very first column. */
  startsWith(text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.bytes[this.start + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /** The line, without the white space around it. */
  all(): string {
    return this.text(0, this.count - 1);
  }

  /** The line's first character, or ''. */
  get lead(): string {
    return this.count === 0 ? '' : String.fromCharCode(this.bytes[this.spans[0]]);
  }

  /** The words from `first` to `last`, with what lies between them. */
  text(first: number, last = first): string {
    return first < this.count ? decode(this.bytes.subarray(this.spans[2 * first], this.spans[2 * last + 1])) : '';
  }

  /** A word that is all digits, as a number; otherwise NaN. */
  whole(word: number): number {
    let value = word < this.count ? 0 : NaN;
    for (let at = this.spans[2 * word]; at < this.spans[2 * word + 1]; at++) {
      const digit = this.bytes[at] - 48;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
    }
    return value;
  }
}

/** Stops early if `visit` returns false. */
export async function forEachLine(
  text: Source,
  byTabs: boolean,
  visit: (words: Words) => boolean | void,
): Promise<void> {
  const words = new Words(byTabs);
  const consume = (bytes: Uint8Array, limit: number, final: boolean): number => {
    // `readLines` appended a line feed to the last chunk, which must not count as an empty line.
    for (let at = 0; at < (final ? limit - 1 : limit);) {
      at = afterLineEnd(bytes, words.cut(bytes, at));
      if (visit(words) === false) return STOP_READING;
    }
    return limit;
  };
  await readLines(text, consume, () => words.line + 1);
}
