/**
 * Reads the rows of delimited text into a collector, by the fastest of three paths that accepts each row:
 * 1. Rows without quotes or padding are parsed in bulk (bare-rows.ts).
 * 2. Other rows of simple decimals and ASCII text are parsed in place (`scanPlainRow`).
 * 3. The rest are split into strings (records.ts). Only this path reports bad rows.
 */
import { isUtf8 } from '../../base/texts.js';
import { plural } from '../../base/words.js';
import { isNumeric, readDecimal } from '../cells/numbers.js';
import type { Collector } from '../table/collector.js';
import { isBlank } from '../table/header.js';
import { type BareRows, withBareRows } from './bare-rows.js';
import type { Dialect } from './dialect.js';
import {
  afterLineEnd,
  endsCell,
  firstLineOf,
  isLineEnd,
  QUOTE,
  skipBlanks,
  SPACE,
  splitRecord,
  startsComment,
  type TextRecord,
} from './records.js';

export interface TextTableOptions {
  /** A line that ends the table. */
  endsAt?: RegExp;
}

/** Codes in `uses`. A wanted number's column holds its index in `wantedNumbers` instead. */
const IGNORED = -1;
const TEXT = -2;

/**
 * A bulk read of fewer rows than this is not worth its overhead. After each one, bulk reading backs off exponentially,
 * up to `MAX_BACK_OFF` lines.
 */
const SHORT_RUN = 16;
const MAX_BACK_OFF = 4096;

export class RowReader {
  line: number;
  private ended = false;
  private readonly separator: number;
  private readonly uses: Int8Array;
  /** Where each cell of the current row starts and ends. */
  private readonly spans: Int32Array;
  /** The fewest cells that hold all the wanted ones. */
  private readonly needed: number;
  private readonly textColumns: number[];
  private readonly plainRows: boolean;
  private mark = -1;
  /** The line at which bulk reading is next tried, and the current back-off in lines. */
  private nextTry = 0;
  private backOff = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly collector: Collector,
    private readonly options: TextTableOptions,
  ) {
    this.line = dialect.line;
    this.separator = dialect.separator;
    this.uses = new Int8Array(dialect.width).fill(IGNORED);
    this.textColumns = collector.textIndices();
    for (const index of this.textColumns) this.uses[index] = TEXT;
    collector.wantedNumbers.forEach(({ index }, i) => (this.uses[index] = i));
    this.spans = new Int32Array(2 * dialect.width);
    this.needed = collector.neededWidth();
    this.plainRows = collector.takesPlainRows;
    this.noteMark();
  }

  read(bytes: Uint8Array, limit: number, final: boolean): number {
    const read = (bare: BareRows | null): number => this.readRows(bytes, limit, final, bare);
    return withBareRows(bytes.subarray(0, limit), this.dialect.width, this.collector, read);
  }

  private readRows(bytes: Uint8Array, limit: number, final: boolean, bare: BareRows | null): number {
    let at = 0;
    while (at < limit && !this.ended) {
      if (this.plainRows && (at = this.readPlainRows(bytes, at, limit, bare)) >= limit) break;
      let record = splitRecord(bytes, at, limit, this.dialect);
      if (record?.lines === 1) this.take(record);
      else if (record?.strayQuote || (!record && final) || this.swallowsRows(bytes, at, limit, record)) {
        this.collector.reject(
          `line ${this.line}: a quote opens here and never closes: close it, or double it if it is part of the text`,
        );
        record = firstLineOf(bytes, at, limit, this.dialect);
      } else if (record) this.take(record);
      else return at;
      this.noteLegacyTexts(record, bytes, at);
      at = record.end;
      this.line += record.lines;
    }
    return limit;
  }

  /** Whether a multi-line record starts with lines that are each a valid row, which suggests an unclosed quote. */
  private swallowsRows(bytes: Uint8Array, at: number, limit: number, record: TextRecord | null): boolean {
    // Without numbers to go by, two lines of prose could pass for rows.
    for (let lines = this.collector.wantedNumbers.length > 0 ? 2 : 3; lines > 0; lines--) {
      if (at >= (record?.end ?? limit)) return false;
      const { cells, end } = firstLineOf(bytes, at, limit, this.dialect);
      if (!this.looksLikeRow(cells)) return false;
      at = end;
    }
    return true;
  }

  private looksLikeRow(cells: string[]): boolean {
    const { wantedNumbers, wantedTexts } = this.collector;
    return (
      cells.length === this.dialect.width &&
      wantedNumbers.every(
        ({ index, parse }) => isNumeric(cells[index]) || Number.isFinite(parse?.(cells[index] ?? '')),
      ) &&
      wantedTexts.every(({ index, required }) => !required || cells[index] !== '')
    );
  }

  private noteLegacyTexts({ cells, end, comment }: TextRecord, bytes: Uint8Array, at: number): void {
    const { legacyTexts } = this.collector;
    for (const index of comment || legacyTexts.size >= 1000 ? [] : this.textColumns) {
      if (/[^\0-\x7f]/.test(cells[index] ?? '') && !isUtf8(bytes.subarray(at, end))) legacyTexts.add(cells[index]);
    }
  }

  /** Reads rows by the two fast paths, and returns the start of the first row that neither accepts. */
  private readPlainRows(bytes: Uint8Array, at: number, limit: number, bare: BareRows | null): number {
    const { collector, spans } = this;
    while (at < limit) {
      if (bare && this.line >= this.nextTry) {
        at = this.readBareRows(bare, at);
        continue;
      }
      const end = this.scanPlainRow(bytes, at);
      if (end < 0 || !collector.addPlain(bytes, spans)) break;
      at = afterLineEnd(bytes, end);
      this.line++;
    }
    return at;
  }

  private readBareRows(bare: BareRows, at: number): number {
    const end = bare.read(at, this.separator, this.mark);
    if (bare.rows > 0) this.collector.addBatch(bare);
    this.line += bare.rows;
    this.backOff = bare.rows < SHORT_RUN ? Math.min(MAX_BACK_OFF, 2 * this.backOff + 1) : 0;
    this.nextTry = this.line + this.backOff;
    return end;
  }

  /** Fills `values` and `spans` from a row of plain numbers and ASCII ids. Returns where its line ends, or -1. */
  private scanPlainRow(bytes: Uint8Array, at: number): number {
    const { separator, uses, mark, spans } = this;
    const { values } = this.collector;
    if (startsComment(bytes, skipBlanks(bytes, at, separator)) && this.dialect.comments) return -1;
    for (let column = 0; ; column++) {
      const use = uses[column];
      at = skipBlanks(bytes, at, separator);
      const quoted = bytes[at] === QUOTE;
      const start = quoted ? ++at : at;
      if (use >= 0) {
        if ((at = readDecimal(bytes, at, mark, values, use)) < 0) return -1;
      } else {
        let bits = 0;
        if (quoted) for (; bytes[at] !== QUOTE && !isLineEnd(bytes[at]); at++) bits |= bytes[at];
        else for (; !endsCell(bytes[at], separator); at++) bits |= bytes[at];
        if (at === start) {
          if (separator === SPACE) return -1;
        } else if (use === TEXT && (bits > 127 || bytes[start] <= SPACE || bytes[at - 1] <= SPACE)) return -1;
      }
      spans[2 * column] = start;
      spans[2 * column + 1] = at;
      if (quoted && bytes[at++] !== QUOTE) return -1;
      if (column === uses.length - 1) return isLineEnd(bytes[(at = skipBlanks(bytes, at, separator))]) ? at : -1;
      if (separator !== SPACE) at = skipBlanks(bytes, at, separator);
      if (!endsCell(bytes[at], separator) || isLineEnd(bytes[at++])) return -1;
    }
  }

  private take({ cells, comment, glued }: TextRecord): void {
    const { collector, line, options } = this;
    const { width, header, subheader } = this.dialect;
    // Files that were joined end to end repeat their header.
    const isRepeated = (row: string[]): boolean => row.every((name, i) => name === cells[i]);
    if (header && (isRepeated(header) || subheader?.rows.some(isRepeated))) return;
    if (
      comment &&
      this.looksLikeRow(cells) &&
      (collector.wantedNumbers.length > 0 || (glued && this.separator !== SPACE))
    ) {
      collector.warn(
        'comment',
        `line ${line} was skipped as a comment, though it looks like a row: to keep it, pass --no-comments, or put its first cell in quotes`,
      );
    }
    if (comment || isBlank(cells) || (this.ended = options.endsAt?.test(cells[0]) ?? false)) return;
    const place = (): string => `row ${collector.rows + 1} (line ${line})`;
    const count = `${plural(cells.length, 'cell')} where ${header ? 'the header has' : 'other rows have'} ${width}`;
    if (!isBlank(cells.slice(width))) {
      return collector.reject(`${place()} has ${count}: put quotes around any cell that holds the separator`);
    }
    if (cells.length < width && cells.length >= this.needed) {
      if (this.separator === SPACE) return collector.reject(`${place()} has ${count}: fill in the missing one`);
      collector.warn('short', `${place()} has ${count}; the missing ones were taken to be the last`);
    }
    collector.add(cells, place);
    this.noteMark();
  }

  private noteMark(): void {
    const mark = { point: 46, comma: 44, none: -1 }[this.collector.mark ?? 'none'];
    this.mark = mark === this.separator ? -1 : mark;
  }
}
