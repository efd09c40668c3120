import {
  linkRows,
  type Names,
  type Output,
  type OutputCell,
  remembered,
  rowsOf,
  siteColumns,
  sitesOf,
} from './output.js';

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. A plain number is safe. */
function csvCell(cell: OutputCell): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(cell);
  const formula = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) && !/^-(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(cell);
  const text = formula ? `'${cell}` : cell;
  // Quotes also keep a leading # from reading as a comment.
  return /[",;\t\r\n]|^[#%/]|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* writeCsv(output: Output, ids: Names, separator: string): Generator<string, void> {
  const idOf = (site: number): string => csvCell(ids.at(site));
  if (output.kind === 'links') {
    const name = remembered(idOf);
    yield `${['source', 'target', output.valueName].join(separator)}\n`;
    yield* linkRows(
      output,
      (source, target, value) => `${name(source)}${separator}${name(target)}${separator}${value ?? ''}\n`,
    );
  } else {
    const columns = siteColumns(output);
    yield `${['id', ...columns.map(([name]) => csvCell(name))].join(separator)}\n`;
    yield* rowsOf(
      sitesOf(output, ids.size),
      (site) => `${columns.reduce((row, [, cell]) => row + separator + csvCell(cell(site)), idOf(site))}\n`,
    );
  }
}
