/** CSV, TSV and space-separated text, streamed into typed columns with no string or object for a plain row. */
import { plural } from '../../base/words.js';
import type { Source } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import type { Collector } from '../table/collector.js';
import type { Table } from '../table/table.js';
import { type Dialect, SEPARATORS, sniffDialect } from './dialect.js';
import { headLines, readLines } from './lines.js';
import { RowReader, type TextTableOptions } from './row-reader.js';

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
