/** Reads the formats in which each frame has a heading that gives its count, columns and box: XYZ and LAMMPS dumps. */
import { InputError } from '../../base/errors.js';
import { Source } from '../bytes/source.js';
import type { Table } from '../table/table.js';
import { forEachLine, headLines, type Words } from '../text/lines.js';
import type { Box } from './box.js';
import { cutOff, type Frames, type LineReader, type ParticleLayout, particlesLeft, particleTable } from './frames.js';

/** What a frame's heading says. */
export interface Frame extends ParticleLayout {
  count: number;
  box: Box | null;
  /** For the columns that are fractions of the box: how to find the coordinate from a particle's line. */
  unscale?: Map<number, (words: Words) => number>;
  warning?: string;
}

/** Takes a heading line by line, and returns the frame at its last one. Returns 'idle' at a line that starts none. */
export type HeadingReader = (words: Words) => Frame | 'idle' | undefined;

export async function headedTable(format: string, text: Source, headingReader: () => HeadingReader): Promise<Table> {
  const first = await firstHeading(text, headingReader());
  return particleTable(format, text, first, (frames) => new HeadedReader(frames, headingReader()));
}

/** Peeks at the first frame's heading, without consuming the text. */
async function firstHeading(text: Source, readHeading: HeadingReader): Promise<Frame> {
  const frames: Frame[] = [];
  await forEachLine(new Source([await headLines(text)]), false, (words) => {
    const frame = readHeading(words);
    if (typeof frame === 'object') frames.push(frame);
    return frames.length === 0;
  });
  if (frames.length === 0) throw new InputError('the file is cut off before its first particle: save it again');
  return frames[0];
}

class HeadedReader implements LineReader {
  private frame: Frame | null = null;
  private left = 0;
  private inHeading = false;

  constructor(
    private readonly frames: Frames,
    private readonly readHeading: HeadingReader,
  ) {}

  take(words: Words): boolean {
    if (this.left > 0) {
      this.takeParticle(words, this.frame as Frame);
      return true;
    }
    // Text that starts no heading throws here, since the frame then has more particles than it declares.
    const frame = this.readHeading(words);
    if (frame === 'idle') return true;
    if (!this.inHeading && !this.frames.begin()) return false;
    this.inHeading = frame === undefined;
    if (frame) this.expect(frame, words.line);
    return true;
  }

  finish(): void {
    if (this.inHeading) throw cutOff(this.frames.number, 'the rest of its heading');
    if (this.left > 0) throw cutOff(this.frames.number, particlesLeft(this.left, this.frame?.count ?? 0));
  }

  private expect(frame: Frame, line: number): void {
    const { columns, number, collector } = this.frames;
    if (frame.columns.join() !== columns.join())
      throw new InputError(`line ${line}: frame ${number} has other columns than the first: save it by itself`);
    if (frame.warning) collector.warn('heading', frame.warning);
    this.frame = frame;
    this.left = frame.count;
  }

  private takeParticle(words: Words, { unscale, box }: Frame): void {
    const { numbers, wantedNumbers, size } = this.frames.collector;
    if (this.frames.add(words) && unscale) {
      for (let i = 0; i < numbers.length; i++) {
        const { values } = numbers[i];
        values[size] = unscale.get(wantedNumbers[i].index)?.(words) ?? values[size];
      }
    }
    if (--this.left === 0) this.frames.end(box);
  }
}
