/** CSV, TSV and space-separated text, streamed into typed columns with no string or object for a plain row. */
import { LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { formatBytes, plural } from '../../base/words.js';
import type { Collector } from '../table/collector.js';
import type { TextFile } from '../format.js';
import { concatenate, type Source } from '../bytes/source.js';
import type { Table } from '../table/table.js';
import { type Dialect, SEPARATORS, sniffDialect } from './dialect.js';
import { isLineEnd, lastLineEnd, LINE_FEED, startsComment } from './records.js';
import { RowReader, type TextTableOptions } from './row-reader.js';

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

export async function openTextTable({ bytes: text, chosen, options }: TextFile): Promise<Table> {
  return textTable(text, sniffDialect(await headLines(text), chosen, options.comments));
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
  return { format, header, width, sample, delimited: true, usualMark: separator === 59 ? 'comma' : undefined, read };
}

/** What a consumer of lines returns to stop the reading. */
export const ENOUGH = -1;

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
    if (used === ENOUGH) return;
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
