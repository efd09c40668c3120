/** A sheet's XML as rows of cells. */
import { fromInteger } from '../cells/binary-values.js';
import { damaged } from '../bytes/source.js';
import { dateCell } from './dates.js';
import { RichText, type Sheet, withoutEscapes, type Workbook } from './workbook.js';
import { type Attributes, scanInSteps, type XmlHandler } from './xml.js';

export interface Row {
  /** As the sheet shows it, from 1. */
  number: number;
  /** A sparse array, so that a cell in a distant column costs no more than a near one. */
  cells: unknown[];
  /** Whether a formula in it was saved without its value. */
  uncalculated: boolean;
}

/** Column XFD is the last. */
const COLUMNS = 16_384;

/** The rows, a few at a time, but for those that are empty or hold only errors such as #N/A. */
export async function* rowsOf(sheet: Sheet, workbook: Workbook): AsyncGenerator<Row[], void> {
  const gatherer = new RowGatherer(workbook);
  const steps = scanInSteps(sheet.open(), gatherer);
  while (!(await steps.next()).done) yield gatherer.rows.splice(0);
}

/** The 0-based column of a reference such as "AB12"; -1 if it has no letters. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; i < reference.length && reference.charCodeAt(i) > 64; i++)
    column = 26 * column + (reference.charCodeAt(i) & 31);
  return column - 1;
}

class RowGatherer implements XmlHandler {
  readonly rows: Row[] = [];
  private row: Row = { number: 0, cells: [], uncalculated: false };
  private readonly inline = new RichText();
  private inData = false;
  private inValue = false;
  private hasFormula = false;
  /** Whether the current row holds anything but errors. */
  private filled = false;
  private column = -1;
  private type = '';
  private style = 0;
  private value = '';

  constructor(private readonly workbook: Workbook) {}

  open(name: string, attributes: Attributes): void {
    if (!this.inData) this.inData = name === 'sheetData';
    else if (name === 'c') this.openCell(attributes);
    else if (name === 'v') this.inValue = true;
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'row') this.openRow(attributes);
    else this.inline.open(name);
  }

  text(text: string): void {
    if (this.inValue) this.value += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    if (!this.inData) return;
    if (name === 'v') this.inValue = false;
    else if (name === 'c') this.closeCell();
    else if (name === 'sheetData') this.inData = false;
    else if (name !== 'row') this.inline.close(name);
    else if (this.filled || this.row.uncalculated) this.rows.push(this.row);
  }

  /** A row or a cell that does not give its place follows the one before. */
  private openRow(attributes: Attributes): void {
    this.row = { number: Number(attributes.get('r')) || this.row.number + 1, cells: [], uncalculated: false };
    this.column = -1;
    this.filled = false;
  }

  private openCell(attributes: Attributes): void {
    const reference = attributes.get('r');
    this.column = reference ? columnOf(reference) : this.column + 1;
    if (this.column < 0 || this.column >= COLUMNS)
      throw damaged('workbook', `a cell of row ${this.row.number} is in no column`);
    this.type = attributes.get('t') ?? 'n';
    this.style = Number(attributes.get('s') ?? 0);
    this.value = '';
    this.hasFormula = false;
  }

  private closeCell(): void {
    const cell = this.cell();
    if (typeof cell !== 'string' || cell.trim() !== '') {
      this.row.cells[this.column] = cell;
      this.filled ||= this.type !== 'e';
    } else if (this.hasFormula && this.type === 'n') this.row.uncalculated = true;
  }

  private cell(): unknown {
    const { type, value, workbook } = this;
    const inline = this.inline.take();
    if (inline !== '' || value.trim() === '') return inline;
    if (type === 'n') return this.numberCell();
    if (type === 'b') return /1|true/i.test(value);
    // A formula's text, an error such as #N/A, or a date that is in ISO 8601 already.
    if (type !== 's') return withoutEscapes(value);
    const index = Number(value);
    if (!(Number.isInteger(index) && index >= 0 && index < workbook.strings.length))
      throw damaged('workbook', `a text of row ${this.row.number} is missing`);
    return workbook.strings.at(index);
  }

  private numberCell(): unknown {
    const { value, workbook } = this;
    const number = Number(value);
    if (Number.isNaN(number)) return value;
    const kind = workbook.dateStyles[this.style];
    if (kind) return dateCell(number, kind, workbook.from1904);
    return Math.abs(number) >= 2 ** 53 && /^-?\d{1,40}$/.test(value) ? fromInteger(BigInt(value)) : number;
  }
}
