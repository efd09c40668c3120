/** The apostrophe that keeps a spreadsheet from running a cell of CSV, and how to take it off again. */

/** A plain negative number is safe. */
export function isFormula(text: string): boolean {
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !/^-(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** An id that has apostrophes before a formula gets one more, so that no two ids are written alike. */
export function guardedId(id: string): string {
  return isFormula(id.startsWith("'") ? id.replace(/^'+/, '') : id) ? `'${id}` : id;
}

/** The id that `guardedId` writes as this text; or the text, if there is none. */
export function unguardedId(text: string): string {
  return text.startsWith("'") && guardedId(text.slice(1)) === text ? text.slice(1) : text;
}
