import { FloatList, IntList } from '../../base/arrays.js';
import { TextList } from '../../base/texts.js';
import { withDigits } from '../table/table.js';

const [EMPTY, NUMBER, STRING, BIGINT, OTHER] = [0, 1, 2, 3, 4];

/** A column of JSON values, off the heap. Each has a kind, and a number: itself, or the index of its text. */
export class CellList {
  private readonly kinds = new IntList();
  private readonly numbers = new FloatList();
  private readonly texts = new TextList();

  get length(): number {
    return this.kinds.length;
  }

  set(row: number, cell: unknown): void {
    while (this.length <= row) {
      this.kinds.push(EMPTY);
      this.numbers.push(0);
    }
    if (cell === null || typeof cell === 'number') {
      this.kinds.values[row] = cell === null ? EMPTY : NUMBER;
      this.numbers.values[row] = cell ?? 0;
      return;
    }
    const kind = typeof cell === 'string' ? STRING : typeof cell === 'bigint' ? BIGINT : OTHER;
    this.kinds.values[row] = kind;
    this.numbers.values[row] = this.texts.length;
    this.texts.push(
      typeof cell === 'string' || typeof cell === 'bigint' ? String(cell) : JSON.stringify(cell, withDigits),
    );
  }

  at(row: number): unknown {
    const kind = row < this.length ? this.kinds.values[row] : EMPTY;
    if (kind === EMPTY) return null;
    if (kind === NUMBER) return this.numbers.values[row];
    const text = this.texts.at(this.numbers.values[row]);
    return kind === STRING ? text : kind === BIGINT ? BigInt(text) : JSON.parse(text);
  }
}
