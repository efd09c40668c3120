/** CSV, TSV and space-separated text, streamed into typed columns with no string or object for a plain row. */
import { plural } from '../../base/words.js';
import type { Source } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import type { Collector } from '../table/collector.js';
import { namesColumns } from '../table/column-names.js';
import { isRule } from '../table/subheader.js';
import type { Table } from '../table/table.js';
import { type Dialect, SEPARATORS, sniffDialect } from './dialect.js';
import { headLines, readLines } from './lines.js';
import { RowReader, type TextTableOptions } from './row-reader.js';

export async function openTextTable({ bytes: text, chosen, options }: TextFile): Promise<Table> {
  const dialect = sniffDialect(await headLines(text), chosen, options.comments);
  return { ...textTable(text, dialect), irregular: isIrregular(dialect, chosen) };
}

/** Whether no header names coordinates, and many of the rows, or several of the first, have another width than the rest. */
function isIrregular({ header, width, sample }: Dialect, chosen: readonly string[]): boolean {
  const misfits = (rows: string[][]): number => rows.filter((cells) => cells.length !== width).length;
  if (header && namesColumns(header, chosen)) return false;
  return misfits(sample.slice(0, 8)) >= 2 || misfits(sample) >= Math.max(2, sample.length / 4);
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
  // Semicolons suggest a spreadsheet with decimal commas, but not above dashes, which is how VizieR writes.
  const usualMark = separator === 59 && !dialect.subheader?.rows.some(isRule) ? 'comma' : undefined;
  return { format, header, units: dialect.subheader?.units, width, sample, delimited: true, usualMark, read };
}
