import { decode } from '../../base/texts.js';
import type { Source } from '../bytes/source.js';
import { afterLineEnd, isLineEnd, SPACE, TAB } from './records.js';
import { ENOUGH, readLines } from './text-table.js';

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

/** Stops early if `visit` returns false. */
export async function forEachLine(
  text: Source,
  byTabs: boolean,
  visit: (words: Words) => boolean | void,
): Promise<void> {
  const words = new Words(byTabs);
  const consume = (bytes: Uint8Array, limit: number, final: boolean): number => {
    // The line end that closes the last chunk was added, and is no line by itself.
    for (let at = 0; at < (final ? limit - 1 : limit);) {
      at = afterLineEnd(bytes, words.cut(bytes, at));
      if (visit(words) === false) return ENOUGH;
    }
    return limit;
  };
  await readLines(text, consume, () => words.line + 1);
}
