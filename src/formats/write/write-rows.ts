/** Writes tables whose rows are neither sites nor links, such as summaries, as CSV or JSON. */
import { OptionError } from '../../base/errors.js';
import { extensionOf } from '../../base/words.js';
import type { OutputCell } from '../cells/cell.js';
import { type Chunk, rowsOf } from './output.js';
import { csvText } from './write-csv.js';

export interface PlainTable {
  header: string[];
  rows: Iterable<OutputCell[]>;
}

/** Refuses a name that asks for a format with no place for such a table. */
export function checkPlainName(flag: string, name: string): void {
  if (
    /^(xlsx?|ods|parquet|shp|gpkg|geojson|kml|g(raph)?ml|gexf|xml|gal|gwt|svg|png|pdf|html?|zip)$/.test(
      extensionOf(name),
    )
  )
    throw new OptionError(
      `${flag}: this table cannot be written as .${extensionOf(name)}: use .csv, .tsv, .json or .jsonl`,
    );
}

export function* writeRows(name: string, { header, rows }: PlainTable): Generator<Chunk, void> {
  const extension = extensionOf(name);
  const objectOf = (row: OutputCell[]): string =>
    JSON.stringify(Object.fromEntries(header.map((key, i) => [key, row[i]])));
  if (extension === 'json') {
    let count = 0;
    yield '[';
    yield* rowsOf(rows, (out, row) => out.text(`${count++ > 0 ? ',' : ''}\n${objectOf(row)}`));
    yield '\n]\n';
  } else if (/^(jsonl|ndjson)$/.test(extension)) yield* rowsOf(rows, (out, row) => out.text(`${objectOf(row)}\n`));
  else {
    const separator = extension === 'tsv' ? '\t' : ',';
    const lineOf = (row: OutputCell[]): string =>
      `${row.map((cell) => (typeof cell === 'string' ? csvText(cell) : cell)).join(separator)}\n`;
    yield lineOf(header);
    yield* rowsOf(rows, (out, row) => out.text(lineOf(row)));
  }
}
