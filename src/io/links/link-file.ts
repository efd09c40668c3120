/** What the readers of graphs without coordinates have in common. */
import { InputError } from '../../errors.js';
import { type ExplicitGraph, LinkCollector } from '../../graphs/explicit-graph.js';
import { decode, encode, TextIndex, TextList } from '../../texts.js';
import type { Dataset } from '../dataset.js';
import { Ids } from '../ids.js';
import type { ReadOptions } from '../options.js';
import { afterLineEnd, isLineEnd, SPACE, TAB } from '../records.js';
import type { Source } from '../source.js';
import { readLines } from '../text-table.js';
import { formatCount, plural, quoted, someOf } from '../words.js';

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

/** A graph as it is being read. */
export class LinkFile {
  readonly links = new LinkCollector();
  /** Vertices that the file names, in the order that it first does. */
  readonly names = new TextIndex(new TextList());
  private readonly skipped: number[] = [];

  constructor(private readonly options: ReadOptions) {}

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
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  /** Warns if a header's count is none of those that it might mean. */
  checkCount(what: string, stated: number, ...actual: number[]): void {
    if (!actual.includes(stated))
      this.warn(`the header says ${formatCount(stated)} ${what}, but the file has ${formatCount(actual[0])}`);
  }

  dataset(graph: ExplicitGraph, format: string, columns = ''): Dataset {
    const {
      size,
      directed,
      dropped: { loops, repeats },
      lists,
    } = graph;
    if (size === 0) throw new InputError('the file has no vertices');
    const dropped = [loops > 0 && plural(loops, 'loop'), repeats > 0 && plural(repeats, 'repeated link')]
      .filter(Boolean)
      .join(' and ');
    if (dropped) this.warn(`dropped ${dropped}`);
    if (this.skipped.length > 0)
      this.warn(
        `skipped ${plural(this.skipped.length, 'bad line')} (${someOf(this.skipped.slice(0, 20).map(String), 20, this.skipped.length)})`,
      );
    if (this.links.measured > 0 && !lists.lengths)
      this.warn('some links have no weight, or a negative one, so every link counts as length 1');
    const listed = plural(linkCountOf(graph), directed ? 'directed link' : 'undirected link');
    return {
      graph,
      ids: new Ids(size, this.names.list.length > 0 ? this.names.list : null),
      unit: '',
      format,
      columns,
      rule: `the file's ${listed}, ${lists.lengths ? 'with its weights as lengths' : 'each of length 1'}${dropped && `; ${dropped} dropped`}`,
      skippedRows: Int32Array.from(this.skipped),
    };
  }
}

export function linkCountOf({ lists, directed }: ExplicitGraph): number {
  return lists.targets.length / (directed ? 1 : 2);
}
