/** The values that GraphML's edges have under one name. NetworkX declares a key for each type that they come in. */
import { FloatList } from '../../base/arrays.js';
import type { Unit } from '../cells/units.js';
import { type LengthName, parseLength } from './lengths.js';

export class EdgeValues implements LengthName {
  readonly name: string;
  readonly rank: number;
  readonly unit: Unit | undefined;
  /** For each edge; NaN where it has no number. */
  readonly values = new FloatList();
  /** Whether any value is a number; and whether any is given at all. */
  measured = false;
  given = false;
  /** The first edge whose value is some other text. */
  firstBad: { edge: number; line: number; text: string } | null = null;
  private usual = NaN;

  /** @param edges - How many came before the key. */
  constructor({ name, rank, unit }: LengthName, edges: number) {
    [this.name, this.rank, this.unit] = [name, rank, unit];
    while (this.values.length < edges) this.values.push(NaN);
  }

  setDefault(text: string): void {
    const value = parseLength(text) ?? NaN;
    if (Number.isNaN(value)) return;
    this.usual = value;
    this.measured = true;
  }

  addEdge(): void {
    this.values.push(this.usual);
  }

  /** Sets the value of the last edge. An empty one leaves the default. */
  set(text: string, line: number): void {
    this.given = true;
    if (text === '') return;
    const edge = this.values.length - 1;
    const value = parseLength(text);
    this.values.values[edge] = value ?? NaN;
    this.measured ||= !Number.isNaN(value ?? NaN);
    if (value === null) this.firstBad ??= { edge, line, text };
  }
}
