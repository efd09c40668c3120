/**
 * What the formats of particles share. A file is a series of frames, each with a line for each particle and perhaps a
 * box. A reader finds those, and hands them to `Frames`.
 */
import { InputError } from '../../base/errors.js';
import { encode } from '../../base/texts.js';
import { formatCount, plural } from '../../base/words.js';
import type { Source } from '../bytes/source.js';
import { readDecimal } from '../cells/numbers.js';
import type { Unit } from '../cells/units.js';
import type { Collector } from '../table/collector.js';
import type { Table } from '../table/table.js';
import { forEachLine, type Words } from '../text/lines.js';
import { SPACE } from '../text/records.js';
import type { Box } from './box.js';

export interface ParticleLayout {
  /** The names of the columns. The coordinates are x, y and perhaps z. */
  columns: string[];
  /** The unit of the coordinates, if the file has one. */
  unit?: Unit;
}

/** A format's state while it reads one file. */
export interface LineReader {
  /** Returns false when no more is wanted. */
  take(words: Words): boolean;
  /** Is called after the last line that was taken. */
  finish(): void;
}

/** A table of particles, with one more column, `frame`, counted from 0. */
export function particleTable(
  format: string,
  text: Source,
  { columns, unit }: ParticleLayout,
  readerFor: (frames: Frames) => LineReader,
): Table {
  const header = [...columns, 'frame'];
  const [x, y, z] = ['x', 'y', 'z'].map((name) => header.indexOf(name));
  const read = async (collector: Collector): Promise<void> => {
    const reader = readerFor(new Frames(columns, collector));
    collector.mark = 'point';
    await forEachLine(text, false, (words) => reader.take(words));
    reader.finish();
  };
  const coordinates = { x, y, z: z < 0 ? undefined : z };
  const units = unit && header.map((name) => (/^[xyz]$/.test(name) ? unit : ''));
  return { format, header, units, width: header.length, sample: [], coordinates, read };
}

export function cutOff(frame: number, missing: string): InputError {
  return new InputError(`the file is cut off: frame ${frame} lacks ${missing}. Complete that frame, or remove it`);
}

export function particlesLeft(left: number, count: number): string {
  return `${formatCount(left)} of its ${plural(count, 'particle')}`;
}

const POINT = 46;

/** Passes particles to a collector, frame by frame, with the boxes of the frames in use. */
export class Frames {
  /** The current frame, counted from 0. */
  number = -1;
  private numberBytes: Uint8Array = new Uint8Array(0);
  /** How many particles were kept before the current frame. */
  private keptBefore = 0;
  private readonly row = new Uint8Array(4096);
  private readonly cells: number[] = [];

  constructor(
    readonly columns: string[],
    readonly collector: Collector,
  ) {}

  /** Starts the next frame. Returns false, with a warning, if it is the second and neither --by nor --where wants it. */
  begin(): boolean {
    if (this.number === 0 && !this.collector.selectsBy(this.columns.length)) {
      this.collector.warn(
        'frames',
        'the file has several frames, and only the first was read: --by frame reads all, and --where frame=N one, counted from 0',
      );
      return false;
    }
    this.numberBytes = encode(String(++this.number));
    this.keptBefore = this.collector.size;
    return true;
  }

  /** Takes a particle, whose cells are the words of a line. Returns whether it was kept. */
  add(words: Words): boolean {
    const { collector, columns } = this;
    const before = collector.size;
    const { line, count } = words;
    if (count < columns.length) {
      const problem = `has ${plural(count, 'cell')} where a particle has ${columns.length}: correct it, or the frame's count`;
      collector.reject(`line ${line} ${problem}`);
    } else if (!this.addPlain(words)) {
      const cells = columns.map((_, i) => words.text(i).replace(/(?<=^[\d.+-]+)d(?=[+-]?\d+$)/i, 'e'));
      collector.add([...cells, String(this.number)], () => `line ${line}`);
    }
    return collector.size > before;
  }

  /** Ends the current frame, which has this box. */
  end(box: Box | null): void {
    const { collector, number } = this;
    if (collector.size > this.keptBefore) collector.boxes.push({ frame: number, box });
  }

  /**
   * The fast path: copies the cells and the frame's number into one row, with a space after each, and passes its bytes
   * to the collector. Returns false if it cannot.
   */
  private addPlain({ bytes, spans, start, end }: Words): boolean {
    const { collector, row, cells, numberBytes } = this;
    const width = this.columns.length;
    if (!collector.takesPlainRows || end - start + width + numberBytes.length + 1 > row.length) return false;
    let bits = 0;
    let length = 0;
    for (let i = 0; i < 2 * width; i += 2) {
      cells[i] = length;
      for (let at = spans[i], to = spans[i + 1]; at < to; at++) bits |= row[length++] = bytes[at];
      cells[i + 1] = length;
      row[length++] = SPACE;
    }
    cells[2 * width] = length;
    for (let i = 0; i < numberBytes.length; i++) row[length++] = numberBytes[i];
    cells[2 * width + 1] = length;
    row[length] = SPACE;
    for (let i = 0; i < collector.values.length; i++) {
      const { index } = collector.wantedNumbers[i];
      if (readDecimal(row, cells[2 * index], POINT, collector.values, i) !== cells[2 * index + 1]) return false;
    }
    return bits < 128 && collector.addPlain(row, cells);
  }
}
