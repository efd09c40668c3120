/**
 * What the readers of graphs without coordinates share: a `LinkList` reads its links into a `LinkFile`, and returns a
 * `LinkSummary`.
 */
import { InputError } from '../../base/errors.js';
import { encode, isUtf8, TextIndex, TextList } from '../../base/texts.js';
import { formatCount, quoted } from '../../base/words.js';
import type { Unit } from '../cells/units.js';
import type { FormatOptions } from '../options.js';
import type { Words } from '../text/lines.js';
import { badLength, isUsable } from './lengths.js';

/** A file that lists links. */
export interface LinkList {
  /** Whether the format has no columns, so that --where cannot apply. */
  lacksColumns?: boolean;
  readInto: (file: LinkFile) => Promise<LinkSummary>;
}

/** What a reader reports after the last link. */
export interface LinkSummary {
  /** The format, in words; and which columns were taken for what, if there was a choice. */
  format: string;
  columns?: string;
  size: number;
  /** With "unless-mutual", the graph is undirected if every link has a reverse link of the same length. */
  directed: boolean | 'unless-mutual';
  /** Whether the format lists an undirected link from both its ends. */
  fromBothEnds?: boolean;
  /** Whether a loop is usual in the format, as a matrix's diagonal is. */
  hasDiagonal?: boolean;
  /** Whether the file announces lengths, so that it is worth a warning if no link has one. */
  namesLengths?: boolean;
  unit?: Unit;
  /** The vertices' names, if they differ from those in the `LinkFile`. */
  names?: TextList;
  /** Compares the file's header with the number of distinct links. They are mutual if each was given once from each end. */
  check?: (links: number, mutual: boolean) => void;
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

/**
 * The state of a file of links while it is read. It numbers the vertices, forwards links to a sink, and records
 * problems.
 */
export class LinkFile {
  /** The vertices' names, in order of first appearance. */
  readonly names = new TextIndex(new TextList());
  /**
   * The numbers of the bad rows or lines that were left out. `skippedLines` counts those that were lines rather than a
   * table's rows.
   */
  readonly skipped: number[] = [];
  skippedLines = 0;
  /** Some of the names that were not in UTF-8, as Windows-1252 reads them. */
  readonly legacyNames = new Set<string>();
  /** The first link without a length that can be used, in words; or ''. */
  lengthFault = '';
  private readonly ascii = new Uint8Array(64);

  /** @param prefersDistance - Whether a distance comes before a weight, as it does for a threshold. */
  constructor(
    readonly links: LinkSink,
    readonly options: FormatOptions,
    readonly prefersDistance = false,
  ) {}

  /** @param length - NaN where there is none. */
  add(source: number, target: number, length: number, line: number): void {
    if (this.lengthFault === '' && source !== target && !isUsable(length))
      this.noteUnusableLength(`line ${line}`, length);
    this.links.add(source, target, length);
  }

  noteUnusableLength(place: string, length: number): void {
    const problem = Number.isNaN(length) ? 'no length' : length < 0 ? 'a negative length' : 'too large a length';
    this.lengthFault ||= `${place}: the link has ${problem}`;
  }

  /** Notes text in the place of a length. Returns NaN, as the link then has none. */
  noteBadLength(place: string, text: string): number {
    this.lengthFault ||= `${place}: the link ${badLength(text)}`;
    return NaN;
  }

  noteLegacyName(name: string): void {
    if (this.legacyNames.size < 1000) this.legacyNames.add(name);
  }

  vertexNamed(name: string): number {
    const { ascii } = this;
    let at = 0;
    for (; at < name.length && at < ascii.length && name.charCodeAt(at) < 128; at++) ascii[at] = name.charCodeAt(at);
    if (at === name.length) return this.names.intern(ascii, 0, at);
    const bytes = encode(name.normalize());
    return this.names.intern(bytes, 0, bytes.length);
  }

  vertexOf(words: Words, word: number): number {
    const { bytes, spans } = words;
    const from = spans[2 * word];
    const to = spans[2 * word + 1];
    let at = from;
    while (at < to && bytes[at] < 128) at++;
    if (at === to) return this.names.intern(bytes, from, to);
    const name = words.text(word);
    const known = this.names.list.length;
    const vertex = this.vertexNamed(name);
    if (vertex === known && !isUtf8(bytes.subarray(from, to))) this.noteLegacyName(name);
    return vertex;
  }

  /** Throws for a bad line or, with --skip-bad-rows, records that it was left out. */
  reject(words: Words, problem: string): void {
    this.rejectLine(words.line, `${quoted(words.text(0, words.count - 1))} ${problem}`);
  }

  rejectLine(line: number, message: string): void {
    if (!this.options.skipBadRows)
      throw new InputError(`line ${line}: ${message} (--skip-bad-rows goes on without such lines)`);
    this.skipped.push(line);
    this.skippedLines++;
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  /** Warns if the count in a header matches none of the ways to count that it might mean. */
  checkCount(what: string, stated: number, ...actual: number[]): void {
    if (!actual.includes(stated))
      this.warn(`the header says ${formatCount(stated)} ${what}, but the file has ${formatCount(actual[0])}`);
  }
}
