/** Collects the rows of a table of links, and checks each length while its place is known. */
import { Collector } from '../formats/table/collector.js';
import { isMissing, isUsable, parseLength, plainNumber } from '../formats/links/lengths.js';
import type { LinkFile } from '../formats/links/link-file.js';
import { isNumeric, markOf } from '../formats/cells/numbers.js';
import { type Table, textOf } from '../formats/table/table.js';
import type { Filter, WantedText } from '../formats/table/wants.js';
import { limits } from '../base/limits.js';

export interface LinkColumns {
  source: WantedText;
  target: WantedText;
  length?: WantedText;
  type?: WantedText;
}

/** `texts` holds the columns that there are, in the order source, target, length, type. */
export class LinkRows extends Collector {
  /** Whether the lengths have shown a number. Until then, other text may be a label and no mistake. */
  private measured: boolean;

  constructor(
    table: Table,
    private readonly columns: LinkColumns,
    private readonly conditions: Filter[],
    private readonly file: LinkFile,
  ) {
    const { source, target, length, type } = columns;
    const texts = [source, target, length ?? [], type ?? []].flat();
    super(table, { texts, filters: conditions, most: limits.linksHeld }, file.options);
    this.measured = length !== undefined && table.sample.some((cells) => isNumeric(cells[length.index]));
  }

  override addPlain(bytes: Uint8Array, spans: ArrayLike<number>): boolean {
    const { length } = this.columns;
    if (length) {
      const from = spans[2 * length.index];
      const to = spans[2 * length.index + 1];
      const known = this.file.lengthFault !== '' && from === to;
      if (!known && !isUsable(plainNumber(bytes, from, to, this.mark))) return false;
    }
    return super.addPlain(bytes, spans);
  }

  override add(row: readonly unknown[], place: () => string): void {
    const { source, target, length } = this.columns;
    const [from, to] = [textOf(row[source.index]), textOf(row[target.index])];
    const chosen = this.conditions.every(({ index, passes }) => passes(textOf(row[index]), this.mark));
    if (length && chosen && from !== '' && to !== '' && from !== to) {
      const text = textOf(row[length.index]);
      const value = this.lengthIn(text);
      if (value === null && this.measured) this.file.noteBadLength(`${place()}, column ${length.label}`, text);
      if (!isUsable(value ?? NaN) && this.file.lengthFault === '')
        this.file.noteUnusableLength(`${place()}, column ${length.label}`, value ?? NaN);
      this.measured ||= !Number.isNaN(value ?? NaN);
    }
    super.add(row, place);
  }

  /** The first number that proves a decimal mark settles it. */
  private lengthIn(text: string): number | null {
    if (isMissing(text)) return NaN;
    const mark = this.mark ?? markOf(text);
    if (mark !== 'either') this.mark = mark;
    return parseLength(text, this.mark ?? 'point');
  }
}
