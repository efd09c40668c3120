/** Stores a column that --keep copies from the input to the output. */
import { TextList } from '../../base/texts.js';
import { type OutputCell, textOf, withDigits } from '../cells/cell.js';

/** A column of the input that is copied to the output, letter for letter. */
export class KeptColumn {
  /** Its name in the header, or one such as `column_3` where it has none. */
  readonly name: string;
  /** @internal */
  readonly texts = new TextList();
  /** @internal The column's place in the file. */
  readonly index: number;
  private holdsStrings = false;
  private holdsBooleans = false;
  private knownType: 'number' | 'boolean' | 'text' | null = null;

  /** @internal With `typed`, the file tells strings from numbers. */
  constructor(
    index: number,
    name: string,
    private readonly typed: boolean,
  ) {
    this.index = index;
    this.name = name;
  }

  /** @internal */
  push(cell: unknown): void {
    this.holdsStrings ||= this.typed && typeof cell === 'string' && cell !== '';
    this.holdsBooleans ||= typeof cell === 'boolean';
    const nested = typeof cell === 'object' && cell !== null && !(cell instanceof Date);
    this.texts.push(nested ? JSON.stringify(cell, withDigits) : typeof cell === 'string' ? cell : textOf(cell));
  }

  /**
   * The column's type. It is 'number' only if every cell prints back exactly as it was written, so 007 and 1.50 stay
   * text.
   */
  get type(): 'number' | 'boolean' | 'text' {
    if (this.knownType) return this.knownType;
    const fits = (text: string): boolean =>
      this.holdsBooleans
        ? text === 'true' || text === 'false'
        : Number.isFinite(Number(text)) && String(Number(text)) === text;
    let plain = !this.holdsStrings;
    for (let site = 0; plain && site < this.texts.length; site++) {
      const text = this.texts.at(site);
      plain = text === '' || fits(text);
    }
    return (this.knownType = !plain ? 'text' : this.holdsBooleans ? 'boolean' : 'number');
  }

  /** A site's cell; null if it is empty. */
  at(site: number): OutputCell {
    const text = this.texts.at(site);
    if (text === '') return null;
    return this.type === 'text' ? text : this.type === 'number' ? Number(text) : text === 'true';
  }
}
