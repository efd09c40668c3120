/** CSV, TSV and space-separated text, streamed into typed columns with no string or object for a plain row. */
import { InputError, LimitError } from '../../errors.js';
import { limits } from '../../limits.js';
import { type Dialect, SEPARATORS, sniffDialect } from './dialect.js';
import type { TextFile } from '../format.js';
import { isBlank } from '../header.js';
import { isNumeric, readDecimal } from '../numbers.js';
import {
  afterLineEnd,
  endsCell,
  isLineEnd,
  lastLineEnd,
  LINE_FEED,
  QUOTE,
  skipBlanks,
  SPACE,
  splitRecord,
  startsComment,
  type TextRecord,
} from './records.js';
import { concatenate, type Source } from '../source.js';
import type { Collector } from '../collector.js';
import type { Table } from '../table.js';
import { formatBytes, plural } from '../../words.js';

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

export async function openTextTable({ bytes: text, chosen }: TextFile): Promise<Table> {
  return textTable(text, sniffDialect(await headLines(text), chosen));
}

export interface TextTableOptions {
  /** A line that ends the table. */
  endsAt?: RegExp;
  /** Whether rows may have any number of cells after the wanted ones. */
  ragged?: boolean;
}

export function textTable(text: Source, dialect: Dialect, options: TextTableOptions = {}): Table {
  const { separator, header, width, sample, titleLines } = dialect;
  const kind = `${SEPARATORS.get(separator) ?? `"${String.fromCharCode(separator)}"`}-separated text`;
  const title = titleLines > 0 ? `, below a title of ${plural(titleLines, 'line')}` : '';
  const read = async (collector: Collector): Promise<void> => {
    const reader = new RowReader(dialect, collector, options);
    text.skip(dialect.start);
    await readLines(
      text,
      (bytes, limit, final) => reader.read(bytes, limit, final),
      () => reader.line,
    );
  };
  const format = `${kind}${header ? '' : ' with no header'}${title}`;
  return { format, header, width, sample, usualMark: separator === 59 ? 'comma' : undefined, read };
}

/**
 * Feeds whole lines, `bytes[0 .. limit)`, to `consume`, which returns how many bytes it used. The rest comes again
 * with more. `line` says which line is next, for a message.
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

/** What to do with a column: nothing, or the number of a wanted number, or `TEXT` plus that of a wanted text. */
const IGNORED = -1;
const TEXT = 64;

class RowReader {
  line: number;
  private ended = false;
  private readonly separator: number;
  private readonly uses: Int8Array;
  private readonly spans: Int32Array;
  /** The fewest cells that hold all the wanted ones. */
  private readonly needed: number;
  private readonly plainRows: boolean;
  private mark = -1;

  constructor(
    private readonly dialect: Dialect,
    private readonly collector: Collector,
    private readonly options: TextTableOptions,
  ) {
    const { wantedNumbers, wantedTexts, other } = collector;
    const indices = collector.wantedIndices();
    this.line = dialect.line;
    this.separator = dialect.separator;
    this.uses = new Int8Array(dialect.width).fill(IGNORED);
    wantedNumbers.forEach(({ index }, i) => (this.uses[index] = i));
    wantedTexts.forEach(({ index }, i) => (this.uses[index] = TEXT + i));
    this.spans = new Int32Array(2 * wantedTexts.length);
    this.needed = Math.max(...indices) + 1;
    this.plainRows = !other && !wantedTexts.some(({ fault }) => fault) && new Set(indices).size === indices.length;
    this.noteMark();
  }

  read(bytes: Uint8Array, limit: number, final: boolean): number {
    let at = 0;
    while (at < limit && !this.ended) {
      if (this.plainRows && (at = this.readPlainRows(bytes, at, limit)) >= limit) break;
      const record = splitRecord(bytes, at, limit, this.separator);
      if (!record && final)
        throw new InputError(
          `line ${this.line}: a quote opens here and never closes: close it, or double it if it is part of the text`,
        );
      if (!record) return at;
      this.take(record);
      at = record.end;
      this.line += record.lines;
    }
    return limit;
  }

  /** Reads rows until one is out of the ordinary, and returns where that one starts. */
  private readPlainRows(bytes: Uint8Array, at: number, limit: number): number {
    const { collector, spans } = this;
    const { texts } = collector;
    while (at < limit) {
      const end = this.scanPlainRow(bytes, at);
      if (end < 0 || !collector.keepValues()) break;
      for (let i = 0; i < texts.length; i++) texts[i].pushBytes(bytes, spans[2 * i], spans[2 * i + 1]);
      at = afterLineEnd(bytes, end);
      this.line++;
    }
    return at;
  }

  /** Fills `values` and `spans` from a row of plain numbers and ASCII ids. Returns where its line ends, or -1. */
  private scanPlainRow(bytes: Uint8Array, at: number): number {
    const { separator, uses, mark, spans } = this;
    const { values } = this.collector;
    if (startsComment(bytes, skipBlanks(bytes, at, separator))) return -1;
    for (let column = 0; ; column++) {
      const use = uses[column];
      at = skipBlanks(bytes, at, separator);
      const quoted = bytes[at] === QUOTE;
      const start = quoted ? ++at : at;
      if (use !== IGNORED && use < TEXT) {
        if ((at = readDecimal(bytes, at, mark, values, use)) < 0) return -1;
      } else {
        let bits = 0;
        if (quoted) for (; bytes[at] !== QUOTE && !isLineEnd(bytes[at]); at++) bits |= bytes[at];
        else for (; !endsCell(bytes[at], separator); at++) bits |= bytes[at];
        if (use !== IGNORED) {
          if (bits > 127 || at === start || bytes[start] <= SPACE || bytes[at - 1] <= SPACE) return -1;
          spans[2 * (use - TEXT)] = start;
          spans[2 * (use - TEXT) + 1] = at;
        } else if (at === start && separator === SPACE) return -1;
      }
      if (quoted && bytes[at++] !== QUOTE) return -1;
      if (column === uses.length - 1) return isLineEnd(bytes[(at = skipBlanks(bytes, at, separator))]) ? at : -1;
      if (separator !== SPACE) at = skipBlanks(bytes, at, separator);
      if (!endsCell(bytes[at], separator) || isLineEnd(bytes[at++])) return -1;
    }
  }

  private take({ cells, comment }: TextRecord): void {
    const { collector, line, options } = this;
    const { width, header } = this.dialect;
    if (
      comment &&
      cells.length === width &&
      collector.wantedNumbers.length > 0 &&
      collector.wantedNumbers.every(({ index }) => isNumeric(cells[index]))
    ) {
      collector.warn(
        'comment',
        `line ${line} was skipped as a comment, though it looks like a row: to keep it, put its first cell in quotes`,
      );
    }
    if (comment || isBlank(cells) || (this.ended = options.endsAt?.test(cells[0]) ?? false)) return;
    // Files that were joined end to end repeat their header.
    if (header?.every((name, i) => name === cells[i])) return;
    const place = (): string => `row ${collector.rows + 1} (line ${line})`;
    const count = `${plural(cells.length, 'cell')} where ${header ? 'the header has' : 'other rows have'} ${width}`;
    if (!options.ragged && !isBlank(cells.slice(width))) {
      return collector.reject(`${place()} has ${count}: put quotes around any cell that holds the separator`);
    }
    if (!options.ragged && cells.length < width && cells.length >= this.needed) {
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
