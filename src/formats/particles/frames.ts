/**
 * What the trajectory formats share. A file is a series of frames, each with a heading and then a line for each
 * particle.
 */
import { InputError } from '../../base/errors.js';
import { encode } from '../../base/texts.js';
import { formatCount, plural } from '../../base/words.js';
import { Source } from '../bytes/source.js';
import { readDecimal } from '../cells/numbers.js';
import type { Collector } from '../table/collector.js';
import type { Table } from '../table/table.js';
import { forEachLine, headLines, type Words } from '../text/lines.js';
import { SPACE } from '../text/records.js';

/** What a frame's heading says. */
export interface Frame {
  count: number;
  /** The names of the columns. The coordinates are x, y and perhaps z. */
  columns: string[];
  /** The box's sides, `Infinity` where open; null without a box. */
  box: number[] | null;
  /** For the columns that are fractions of the box: how to turn one into a coordinate. */
  unscale?: Map<number, (fraction: number) => number>;
  warning?: string;
}

/** Takes a heading line by line, and returns the frame at its last one. Returns 'idle' at a line that starts none. */
export type HeadingReader = (words: Words) => Frame | 'idle' | undefined;

/**
 * A table of particles, with one more column, `frame`, counted from 0.
 * @param first - The first frame's heading.
 */
export function particleTable(format: string, text: Source, first: Frame, readHeading: HeadingReader): Table {
  const header = [...first.columns, 'frame'];
  const [x, y, z] = ['x', 'y', 'z'].map((name) => header.indexOf(name));
  const read = async (collector: Collector): Promise<void> => {
    const reader = new FrameReader(first.columns, collector, readHeading);
    collector.mark = 'point';
    await forEachLine(text, false, (words) => reader.take(words));
    reader.finish();
  };
  const coordinates = { x, y, z: z < 0 ? undefined : z };
  return { format, header, width: header.length, sample: [], coordinates, read };
}

const POINT = 46;

class FrameReader {
  private frame: Frame | null = null;
  private number = -1;
  private numberBytes: Uint8Array = new Uint8Array(0);
  private left = 0;
  private readonly row = new Uint8Array(4096);
  private readonly cells: number[] = [];
  private inHeading = false;
  /** Whether --by or --where uses the column `frame`. If not, only the first frame is read. */
  private readonly readsAll: boolean;
  /** The latest frame from which a particle was kept, to check that all such frames have the same box. */
  private keptFrame: { number: number; box: string } | null = null;

  constructor(
    private readonly columns: string[],
    private readonly collector: Collector,
    private readonly readHeading: HeadingReader,
  ) {
    this.readsAll = collector.selectsBy(columns.length);
  }

  /** Returns false when no more is wanted. */
  take(words: Words): boolean {
    if (this.left > 0) this.takeParticle(words, this.frame as Frame);
    else if (this.number === 0 && !this.readsAll && words.count > 0 && this.startsFrame(words)) {
      this.collector.warn(
        'frames',
        'the file has several frames, and only the first was read: --by frame reads all, and --where frame=N one, counted from 0',
      );
      return false;
    } else {
      const frame = this.readHeading(words);
      this.inHeading = frame === undefined;
      if (typeof frame === 'object') this.begin(frame, words.line);
    }
    return true;
  }

  finish(): void {
    if (this.left > 0 || this.inHeading) {
      const missing =
        this.left > 0
          ? `${formatCount(this.left)} of its ${plural(this.frame?.count ?? 0, 'particle')}`
          : 'the rest of its heading';
      throw new InputError(
        `the file is cut off: frame ${this.number + +this.inHeading} lacks ${missing}. Complete that frame, or remove it`,
      );
    }
  }

  /**
   * Whether a line starts another heading. Any other text throws, since the frame then has more particles than it
   * declares.
   */
  private startsFrame(words: Words): boolean {
    return this.readHeading(words) !== 'idle';
  }

  private begin(frame: Frame, line: number): void {
    if (frame.columns.join() !== this.columns.join())
      throw new InputError(
        `line ${line}: frame ${this.number + 1} has other columns than the first: save it by itself`,
      );
    if (frame.warning) this.collector.warn('heading', frame.warning);
    this.frame = frame;
    this.left = frame.count;
    this.numberBytes = encode(String(++this.number));
  }

  private takeParticle(words: Words, frame: Frame): void {
    const { collector, columns } = this;
    const before = collector.size;
    const { line, count } = words;
    this.left--;
    if (count < columns.length) {
      const problem = `has ${plural(count, 'cell')} where a particle has ${columns.length}: correct it, or the frame's count`;
      return collector.reject(`line ${line} ${problem}`);
    }
    if (!this.addPlain(words)) {
      const cells = [
        ...columns.map((_, i) => words.text(i).replace(/(?<=^[\d.+-]+)d(?=[+-]?\d+$)/i, 'e')),
        String(this.number),
      ];
      collector.add(cells, () => `line ${line}`);
    }
    if (collector.size === before) return;
    for (let i = 0; frame.unscale && i < collector.numbers.length; i++) {
      const { values } = collector.numbers[i];
      values[before] = frame.unscale.get(collector.wantedNumbers[i].index)?.(values[before]) ?? values[before];
    }
    if (this.keptFrame?.number !== this.number) this.noteBox(frame, line);
  }

  /**
   * The fast path: appends the frame's number to a copy of the line, and passes the bytes to the collector. Returns
   * false if it cannot.
   */
  private addPlain({ bytes, spans }: Words): boolean {
    const { collector, row, cells, numberBytes } = this;
    const width = this.columns.length;
    const length = spans[2 * width - 1] - spans[0];
    if (!collector.takesPlainRows || length + numberBytes.length + 2 > row.length) return false;
    let bits = 0;
    for (let i = 0; i < length; i++) {
      row[i] = bytes[spans[0] + i];
      bits |= row[i];
    }
    for (let i = 0; i < numberBytes.length; i++) row[length + 1 + i] = numberBytes[i];
    row[length] = row[length + 1 + numberBytes.length] = SPACE;
    for (let i = 0; i < 2 * width; i++) cells[i] = spans[i] - spans[0];
    cells[2 * width] = length + 1;
    cells[2 * width + 1] = length + 1 + numberBytes.length;
    for (let i = 0; i < collector.values.length; i++) {
      const { index } = collector.wantedNumbers[i];
      if (readDecimal(row, cells[2 * index], POINT, collector.values, i) !== cells[2 * index + 1]) return false;
    }
    return bits < 128 && collector.addPlain(row, cells);
  }

  private noteBox({ box }: Frame, line: number): void {
    if (this.keptFrame && this.keptFrame.box !== String(box))
      this.collector.boxFault ||= `line ${line}: the box of frame ${this.number} differs from that of frame ${this.keptFrame.number}, and one graph has one box: read a frame at a time with --where frame=N`;
    this.keptFrame = { number: this.number, box: String(box) };
    this.collector.box = box;
  }
}

/** Peeks at the first frame's heading, without consuming the text. */
export async function firstHeading(text: Source, readHeading: HeadingReader): Promise<Frame> {
  const frames: Frame[] = [];
  await forEachLine(new Source([await headLines(text)]), false, (words) => {
    const frame = readHeading(words);
    if (typeof frame === 'object') frames.push(frame);
    return frames.length === 0;
  });
  if (frames.length === 0) throw new InputError('the file is cut off before its first particle: save it again');
  return frames[0];
}
