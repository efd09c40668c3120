/** Ways to look at a column as its rows go by, without keeping it. */
import { encode } from '../../base/texts.js';

export interface Watch {
  readonly index: number;
  /** A quick test on a cell's bytes. False if `see` would learn nothing from it. */
  mayMatter(bytes: Uint8Array, from: number, to: number): boolean;
  /** @param size - How many rows are kept so far, with this one. */
  see(text: string, size: number): void;
}

function holds(bytes: Uint8Array, from: number, to: number, text: Uint8Array): boolean {
  if (to - from !== text.length) return false;
  for (let i = 0; i < text.length; i++) if (bytes[from + i] !== text[i]) return false;
  return true;
}

/** Gathers a column's different values, until it has seen enough to tell whether they vary and repeat. */
export class ValueWatch implements Watch {
  readonly values = new Set<string>();
  /** How many rows it took to see enough; `Infinity` until then. */
  rowsSeen = Infinity;
  /** How many of those were empty. */
  empty = 0;
  private last = '';
  private lastBytes: Uint8Array = new Uint8Array(0);

  constructor(readonly index: number) {}

  mayMatter(bytes: Uint8Array, from: number, to: number): boolean {
    return this.rowsSeen === Infinity && (from === to || !holds(bytes, from, to, this.lastBytes));
  }

  see(text: string, size: number): void {
    if (this.rowsSeen < Infinity) return;
    if (text === '') this.empty++;
    if (text === '' || text === this.last) return;
    this.values.add(text);
    this.last = text;
    this.lastBytes = encode(text);
    if (this.values.size >= 5000 || (size > 10_000 && this.values.size > 1)) this.rowsSeen = size;
  }
}

/** Looks for one text. */
export class TextWatch implements Watch {
  found = false;
  private readonly bytes: Uint8Array;

  constructor(
    readonly index: number,
    private readonly text: string,
  ) {
    this.bytes = encode(text);
  }

  mayMatter(bytes: Uint8Array, from: number, to: number): boolean {
    // A text beyond ASCII may be spelled in other bytes.
    return this.bytes.length > this.text.length || holds(bytes, from, to, this.bytes);
  }

  see(text: string): void {
    this.found ||= text.normalize() === this.text;
  }
}

const SUMMARY = /^((grand|sub)[ -]?)?(total(s|e|es)?|sum|summe|gesamt|mean|average|avg|median)[ :.]*(\(.*\))?$/i;

/** Notes the last row that calls itself a total or a mean. */
export class SummaryWatch implements Watch {
  last: { text: string; site: number } | null = null;

  constructor(readonly index: number) {}

  mayMatter(bytes: Uint8Array, from: number, to: number): boolean {
    if (bytes[from + 2] <= 64) return false;
    const initial = bytes[from] | 32;
    const fits = initial === 116 || initial === 115 || initial === 103 || initial === 109 || initial === 97;
    return fits && to - from >= 3 && to - from <= 24;
  }

  see(text: string, size: number): void {
    if (text.length <= 24 && SUMMARY.test(text)) this.last = { text, site: size - 1 };
  }
}
