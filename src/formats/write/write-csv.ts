/**
 * Writes results as CSV or TSV. Text that a spreadsheet would run as a formula is escaped with an apostrophe, which
 * `unguardedId` removes when the file is read back.
 */
import type { OutputCell } from '../cells/cell.js';
import { linkRows, type Names, type Output, memoized, rowsOf, siteColumns, sitesOf } from './output.js';

const guardedText = (text: string): string => (isFormula(text) ? `'${text}` : text);

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
function csvCell(cell: OutputCell, guarded: (text: string) => string = guardedText): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(cell);
  const text = guarded(cell);
  // Quotes also keep a leading # from reading as a comment.
  return /[",;\t\r\n]|^[#%/]|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* writeCsv(output: Output, ids: Names, separator: string): Generator<string, void> {
  const idOf = (site: number): string => csvCell(ids.at(site), guardedId);
  if (output.kind === 'links') {
    const name = memoized(idOf);
    const { distance } = output;
    yield `${['source', 'target', output.valueName, ...(distance ? ['distance'] : [])].join(separator)}\n`;
    yield* linkRows(
      output,
      (source, target, value) =>
        `${name(source)}${separator}${name(target)}${separator}${value ?? ''}${distance ? separator + distance(source, target) : ''}\n`,
    );
  } else {
    const columns = siteColumns(output);
    const guards = columns.map(([name]) => (Object.hasOwn(output.columns, name) ? guardedId : guardedText));
    yield `${['id', ...columns.map(([name]) => csvCell(name))].join(separator)}\n`;
    yield* rowsOf(
      sitesOf(output, ids.size),
      (site) =>
        `${columns.reduce((row, [, cell], i) => row + separator + csvCell(cell(site), guards[i]), idOf(site))}\n`,
    );
  }
}

/** Whether a spreadsheet would treat this text as a formula. A plain negative number is safe. */
export function isFormula(text: string): boolean {
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !/^-(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** An id that has apostrophes before a formula gets one more, so that no two ids are written alike. */
function guardedId(id: string): string {
  return isFormula(id.startsWith("'") ? id.replace(/^'+/, '') : id) ? `'${id}` : id;
}

/** The id that `guardedId` writes as this text; or the text, if there is none. */
export function unguardedId(text: string): string {
  return text.startsWith("'") && guardedId(text.slice(1)) === text ? text.slice(1) : text;
}
