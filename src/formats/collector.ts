/** How a table's rows become typed columns. */
import { FloatList, IntList } from '../arrays.js';
import { InputError, LimitError } from '../errors.js';
import { limits } from '../limits.js';
import { TextList } from '../texts.js';
import { plural, printable, quoted, someOf } from '../words.js';
import { type DecimalMark, markOf, parseNumber } from './numbers.js';
import { type Table, textOf } from './table.js';

/** A column to collect. */
export interface Wanted {
  index: number;
  label: string;
}

export interface WantedNumber extends Wanted {
  least: number;
  most: number;
  /** What is wrong with a value outside those bounds. */
  fault: (value: number) => string;
}

export interface WantedText extends Wanted {
  /** Whether an empty cell makes a bad row. */
  required?: boolean;
  /** Whether it says which group a row is in. */
  groups?: boolean;
  /** What else is wrong with a text, or ''. */
  fault?: (text: string) => string;
}

/** A column that a function takes in cell by cell. It throws an `InputError`, having kept nothing, at a bad one. */
export interface WantedCell extends Wanted {
  take: (cell: unknown) => void;
}

export interface Wants {
  numbers?: WantedNumber[];
  texts?: WantedText[];
  other?: WantedCell;
  /** The most rows there may be. */
  most?: number;
}

export interface CollectOptions {
  skipBadRows?: boolean;
  decimal?: DecimalMark;
  onWarning?: (message: string) => void;
}

const EMPTY = 'the cell is empty: fill it in';

/** Gathers the wanted cells of each row, and deals with bad rows. */
export class Collector {
  readonly wantedNumbers: WantedNumber[];
  readonly wantedTexts: WantedText[];
  readonly other: WantedCell | undefined;
  readonly numbers: FloatList[];
  readonly texts: TextList[];
  /** The numbers of the row in hand. */
  readonly values: Float64Array;
  /** The 1-based numbers of the rows left out. */
  readonly skipped = new IntList();
  /** How many rows have been met, kept or not. */
  rows = 0;
  /** How many of them were kept. */
  size = 0;
  /** The periodic box that the file gives for the rows kept, `Infinity` where it is open; and why there is no one such box. */
  box: number[] | null = null;
  boxFault = '';
  /** Whether rows can be taken straight from their bytes. */
  readonly takesPlainRows: boolean;
  /** Null until a number shows it. */
  mark: DecimalMark | null;
  private firstFault = '';
  private readonly warned = new Set<string>();
  private readonly most: number;

  constructor(
    private readonly table: Table,
    wants: Wants,
    private readonly options: CollectOptions,
  ) {
    this.wantedNumbers = wants.numbers ?? [];
    this.wantedTexts = wants.texts ?? [];
    this.other = wants.other;
    this.most = wants.most ?? limits.sites;
    this.numbers = this.wantedNumbers.map(() => new FloatList());
    this.texts = this.wantedTexts.map(() => new TextList());
    this.values = new Float64Array(this.numbers.length);
    const numbered = new Set(this.wantedNumbers.map(({ index }) => index));
    this.takesPlainRows =
      !this.other && !this.wantedTexts.some(({ fault }) => fault) && numbered.size === this.values.length;
    const marks = table.sample
      .flatMap((row) => this.wantedNumbers.map(({ index }) => row[index]))
      .map((cell) => (typeof cell === 'string' ? markOf(cell) : null));
    this.mark = options.decimal ?? marks.find((mark) => mark === 'point' || mark === 'comma') ?? null;
  }

  /** Reads the whole table. */
  async collect(): Promise<this> {
    await this.table.read(this);
    const { length } = this.skipped;
    if (length > 0) {
      const which = someOf(Array.from(this.skipped.view().subarray(0, 20), String), 20, length);
      this.options.onWarning?.(`skipped ${plural(length, 'bad row')} (${which}); the first: ${this.firstFault}`);
    }
    return this;
  }

  wantedIndices(): number[] {
    return [...this.wantedNumbers, ...this.wantedTexts, ...(this.other ? [this.other] : [])].map(({ index }) => index);
  }

  /** Warns once for each kind of thing. */
  warn(kind: string, message: string): void {
    if (!this.warned.has(kind)) this.options.onWarning?.(message);
    this.warned.add(kind);
  }

  /** The fewest cells that hold all the wanted ones. */
  neededWidth(): number {
    return Math.max(...this.wantedIndices()) + 1;
  }

  /** Whether rows are grouped by this column. */
  selectsBy(column: number): boolean {
    return this.wantedTexts.some(({ index, groups }) => groups && index === column);
  }

  /**
   * Takes a row whose numbers are in `values`, and whose cell i is the ASCII text `bytes[spans[2i] .. spans[2i + 1])`.
   * Returns false, having kept nothing, if anything about it is wrong.
   */
  addPlain(bytes: Uint8Array, spans: ArrayLike<number>): boolean {
    const { values, wantedNumbers, wantedTexts, texts } = this;
    for (let i = 0; i < values.length; i++)
      if (!(values[i] >= wantedNumbers[i].least && values[i] <= wantedNumbers[i].most)) return false;
    for (let i = 0; i < texts.length; i++) {
      const { index, required } = wantedTexts[i];
      if (required && spans[2 * index] === spans[2 * index + 1]) return false;
    }
    this.keepValues();
    for (let i = 0; i < texts.length; i++)
      texts[i].pushBytes(bytes, spans[2 * wantedTexts[i].index], spans[2 * wantedTexts[i].index + 1]);
    return true;
  }

  private keepValues(): void {
    const { values, numbers } = this;
    for (let i = 0; i < values.length; i++) numbers[i].push(values[i]);
    this.rows++;
    if (++this.size > this.most)
      throw new LimitError(`the table has more than the limit of ${plural(this.most, 'row')}`);
  }

  /** Takes any row. `place` names it, for a message. */
  add(cells: readonly unknown[], place: () => string): void {
    for (const [i, wanted] of this.wantedNumbers.entries()) {
      const problem = this.readNumber(cells[wanted.index], i, place);
      if (problem) return this.reject(`${place()}, column ${wanted.label}: ${problem}`);
    }
    const texts = this.wantedTexts.map(({ index }) => textOf(cells[index]).normalize());
    for (const [i, { required, fault, label }] of this.wantedTexts.entries()) {
      const problem = required && texts[i] === '' ? EMPTY : fault?.(texts[i]);
      if (problem) return this.reject(`${place()}, column ${label}: ${problem}`);
    }
    try {
      this.other?.take(cells[this.other.index]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const id = texts[0] ? ` (id ${quoted(texts[0])})` : '';
      return this.reject(`${place()}${id}, column ${this.other?.label}: ${error.problem}`);
    }
    this.keepValues();
    texts.forEach((text, i) => this.texts[i].push(text));
  }

  /** Stops at a bad row, or leaves it out. */
  reject(message: string): void {
    if (!this.options.skipBadRows) throw new InputError(`${message} (--skip-bad-rows goes on without such rows)`);
    this.firstFault ||= message;
    this.skipped.push(++this.rows);
  }

  /** Sets `values[i]`, or says why not. */
  private readNumber(cell: unknown, i: number, place: () => string): string {
    const wanted = this.wantedNumbers[i];
    const text = typeof cell === 'number' ? '' : textOf(cell);
    if (typeof cell !== 'number' && text === '') return EMPTY;
    const value = (this.values[i] =
      typeof cell === 'number'
        ? cell
        : parseNumber(
            text,
            this.settleMark(text, () => `${place()}, column ${wanted.label}`),
          ));
    if (text !== '' && Number.isNaN(value)) return whyNoNumber(text, this.mark);
    return value >= wanted.least && value <= wanted.most ? '' : wanted.fault(value);
  }

  /** The mark to read a number with. The first number that has one settles it for all. */
  settleMark(text: string, place: () => string): DecimalMark {
    return (this.mark ??= this.markShown(text, place)) ?? 'point';
  }

  private markShown(text: string, place: () => string): DecimalMark | null {
    const mark = markOf(text);
    if (mark !== 'either') return mark;
    if (text.includes('.')) {
      if (this.table.usualMark === 'comma')
        this.warn(
          'mark',
          `${place()}: reading ${text} with a decimal point; if it groups thousands, pass --decimal comma`,
        );
      return 'point';
    }
    if (this.table.usualMark === 'comma') return 'comma';
    throw new InputError(
      `${place()}: the comma in ${quoted(text)} may be a decimal mark or may group thousands: pass --decimal comma or --decimal point`,
    );
  }
}

function whyNoNumber(text: string, mark: DecimalMark | null): string {
  if (markOf(text) !== null)
    return `${quoted(text)} does not have the decimal ${mark} of the other numbers: use one mark throughout`;
  if (/\d\s*[°º′']\s*\d|\d\s*°?\s*[NSEW]$/.test(text))
    return `${printable(text)} is not in signed decimal degrees: write 12°30′ W as -12.5`;
  return `${quoted(text)} is not a number: correct it`;
}
