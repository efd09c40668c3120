/** What the readers of graphs without coordinates have in common. */
import { InputError } from '../../errors.js';
import { encode, TextIndex, TextList } from '../../texts.js';
import type { FormatOptions } from '../format.js';
import type { Words } from '../text/lines.js';
import { formatCount, quoted } from '../../words.js';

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
