import { InputError } from '../../base/errors.js';
import { Source } from '../bytes/source.js';
import { forEachLine } from '../text/lines.js';
import { headLines } from '../text/text-table.js';
import type { Frame, HeadingReader } from './frames.js';

/** The first frame's heading, without using up the text. */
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
