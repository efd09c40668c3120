/**
 * Writes results as CSV or TSV. Text that a spreadsheet would run as a formula is escaped with an apostrophe, which
 * `unguardedId` removes when the file is read back.
 */
import type { OutputCell } from '../cells/cell.js';
import { type Chunk, linkRows, type Output, rowsOf, siteColumns, sitesOf } from './output.js';
import { idText, linkIdText, type Names } from './site-texts.js';
import type { TextBuffer } from './text-buffer.js';

const LINE_FEED = 10;

const guardedText = (text: string): string => (isFormula(text) ? `'${text}` : text);

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
export function csvText(cell: string, guarded: (text: string) => string = guardedText): string {
  const text = guarded(cell);
  // Quotes also keep a leading # from reading as a comment.
  return /[",;\t\r\n]|^[#%/]|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function appendCell(out: TextBuffer, cell: OutputCell, guarded: (text: string) => string): void {
  if (typeof cell === 'number') out.number(cell);
  else if (cell !== null) out.text(typeof cell === 'string' ? csvText(cell, guarded) : String(cell));
}

export function* writeCsv(output: Output, ids: Names, separator: ',' | '\t'): Generator<Chunk, void> {
  const escapeId = (id: string): string => csvText(id, guardedId);
  const between = separator.charCodeAt(0);
  if (output.kind === 'links') {
    const id = linkIdText(ids, escapeId);
    const { distance, more = [] } = output;
    yield `${['source', 'target', output.valueName, ...(distance ? ['distance'] : []), ...more.map(([name]) => csvText(name))].join(separator)}\n`;
    yield* linkRows(output, [id], (out, source, target, value) => {
      id.write(out, source);
      id.write(out.byte(between), target);
      out.byte(between);
      if (Number.isFinite(value)) out.number(value);
      if (distance) out.byte(between).number(distance(source, target));
      for (let i = 0; i < more.length; i++) appendCell(out.byte(between), more[i][1](source, target), guardedText);
      out.byte(LINE_FEED);
    });
  } else {
    const id = idText(ids, escapeId);
    const columns = siteColumns(output).map(([name, cellOf]) => ({
      name,
      cellOf,
      guarded: Object.hasOwn(output.columns, name) ? guardedId : guardedText,
    }));
    yield `${['id', ...columns.map(({ name }) => csvText(name))].join(separator)}\n`;
    yield* rowsOf(sitesOf(output, ids.size), (out, site) => {
      id(out, site);
      for (const { cellOf, guarded } of columns) appendCell(out.byte(between), cellOf(site), guarded);
      out.byte(LINE_FEED);
    });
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
