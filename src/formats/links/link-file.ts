/** What the readers of graphs without coordinates have in common. */
import { InputError } from '../../errors.js';
import { decode, encode, TextIndex, TextList } from '../../texts.js';
import type { FormatOptions } from '../format.js';
import { afterLineEnd, isLineEnd, SPACE, TAB } from '../text/records.js';
import type { Source } from '../source.js';
import { readLines } from '../text/text-table.js';
import { formatCount, quoted } from '../../words.js';

/** One line, cut into words. The same object serves for every line. */
export class Words {
  /** The line's 1-based number. */
  line = 0;
  count = 0;
  bytes: Uint8Array = new Uint8Array(0);
  /** Word i is `bytes[spans[2i] .. spans[2i + 1])`. */
  readonly spans: number[] = [];

  /** @param byTabs - Whether spaces may be part of a word. */
  constructor(private readonly byTabs: boolean) {}

  /** Cuts the line at `at`, and returns where it ends. */
  cut(bytes: Uint8Array, at: number): number {
    const { spans, byTabs } = this;
    this.bytes = bytes;
    this.line++;
    for (this.count = 0; ; this.count++) {
      while (bytes[at] === SPACE || bytes[at] === TAB) at++;
      if (isLineEnd(bytes[at])) return at;
      spans[2 * this.count] = at;
      while (bytes[at] !== TAB && !isLineEnd(bytes[at]) && (byTabs || bytes[at] !== SPACE)) at++;
      let end = at;
      while (bytes[end - 1] === SPACE) end--;
      spans[2 * this.count + 1] = end;
    }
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

export async function forEachLine(text: Source, byTabs: boolean, visit: (words: Words) => void): Promise<void> {
  const words = new Words(byTabs);
  const consume = (bytes: Uint8Array, limit: number, final: boolean): number => {
    // The line end that closes the last chunk was added, and is no line by itself.
    for (let at = 0; at < (final ? limit - 1 : limit); visit(words)) at = afterLineEnd(bytes, words.cut(bytes, at));
    return limit;
  };
  await readLines(text, consume, () => words.line + 1);
}

/** Takes links one at a time. */
export interface LinkSink {
  /** One more than the highest vertex so far. */
  readonly size: number;
  /** How many links were given, loops and repeats included. */
  readonly count: number;
  /** @param length - NaN where there is none. */
  add(source: number, target: number, length: number): void;
}

/** Links as they are being read. */
export class LinkFile {
  /** Vertices that the file names, in the order that it first does. */
  readonly names = new TextIndex(new TextList());
  /** The rows of a table, or the lines of another file, that were left out; and how many were lines. */
  readonly skipped: number[] = [];
  skippedLines = 0;

  constructor(
    readonly links: LinkSink,
    readonly options: FormatOptions,
  ) {}

  vertexNamed(name: string): number {
    const bytes = encode(name.normalize());
    return this.names.intern(bytes, 0, bytes.length);
  }

  vertexOf(words: Words, word: number): number {
    const { bytes, spans } = words;
    for (let at = spans[2 * word]; at < spans[2 * word + 1]; at++)
      if (bytes[at] > 127) return this.vertexNamed(words.text(word));
    return this.names.intern(bytes, spans[2 * word], spans[2 * word + 1]);
  }

  /** Stops at a bad line, or leaves it out. */
  reject(words: Words, problem: string): void {
    if (!this.options.skipBadRows) {
      throw new InputError(
        `line ${words.line}: ${quoted(words.text(0, words.count - 1))} ${problem} (--skip-bad-rows goes on without such lines)`,
      );
    }
    this.skipped.push(words.line);
    this.skippedLines++;
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  /** Warns if a header's count is none of those that it might mean. */
  checkCount(what: string, stated: number, ...actual: number[]): void {
    if (!actual.includes(stated))
      this.warn(`the header says ${formatCount(stated)} ${what}, but the file has ${formatCount(actual[0])}`);
  }
}
