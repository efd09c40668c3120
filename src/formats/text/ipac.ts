/**
 * IPAC tables, as NASA's astronomical archives write them. Keywords start with a backslash. Up to four lines then give
 * the columns' names, types, units and null values between bars, and the bars fix the columns of the rows below.
 */
import { decode } from '../../base/texts.js';
import { Source } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import type { Collector } from '../table/collector.js';
import { SAMPLE_ROWS, type Table } from '../table/table.js';
import { forEachLine, type Words } from './lines.js';
import { SPACE } from './records.js';

/** In Markdown the rows have bars too. The keywords, or the heading, may be longer than the head. */
export function isIpac({ head }: TextFile): boolean {
  if (!/^\s*[\\|]/.test(head)) return false;
  const lines = head.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const rest = lines.filter((line) => line[0] !== '\\');
  if (lines[0]?.[0] === '\\' && /^\\\w+ *=/m.test(head)) return rest.length === 0 || rest[0][0] === '|';
  const firstRow = rest.findIndex((line) => line[0] !== '|');
  if (firstRow < 0) return /^\|[ -]*(char|int|long|double|real|float)[ -]*\|/.test(rest[1] ?? '');
  return firstRow >= 1 && firstRow <= 4 && rest[firstRow][0] === ' ' && !rest[firstRow].includes('|');
}

/** Enough for the keywords and the first rows of a catalogue with hundreds of columns. */
const HEAD_BYTES = 2 ** 20;
const BAR = 124;

const isRow = (words: Words): boolean => words.count > 0 && !words.startsWith('\\') && !words.startsWith('|');

export async function openIpac({ bytes: text }: TextFile): Promise<Table> {
  const heading: string[][] = [];
  const bars: number[] = [];
  const bounds: number[] = [];
  const sample: string[][] = [];
  const cellsOf = (words: Words, columns: number[]): string[] => {
    const cells: string[] = [];
    words.cutColumns(bounds);
    for (const column of columns) {
      const cell = words.text(column);
      cells[column] = cell === (heading.at(3)?.[column] ?? 'null') ? '' : cell;
    }
    return cells;
  };
  await forEachLine(new Source([await text.peek(HEAD_BYTES)]), false, (words) => {
    const line = words.bytes.subarray(words.start, words.end);
    if (isRow(words)) return sample.push(cellsOf(words, [...(heading.at(0) ?? []).keys()])) < SAMPLE_ROWS;
    if (line[0] !== BAR || sample.length > 0) return true;
    if (heading.length === 0) {
      line.forEach((byte, at) => byte === BAR && bars.push(at));
      bounds.push(...bars.slice(1).flatMap((bar, i) => [bars[i] + 1, bar]));
    }
    const cells = decode(line).split('|').slice(1, bars.length);
    // Dashes may pad the names and types. In a null value, one is a sign.
    heading.push(cells.map((cell) => (heading.length < 2 ? cell.replaceAll(/^[ -]+|[ -]+$/g, '') : cell.trim())));
    return true;
  });

  const read = (collector: Collector): Promise<void> => {
    const columns = collector.wantedIndices();
    const edges = columns.flatMap((column) => [bars[column], bars[column + 1]]);
    collector.mark = 'point';
    return forEachLine(text, false, (words) => {
      if (!isRow(words)) return;
      const { bytes, start, end, line } = words;
      const place = (): string => `row ${collector.rows + 1} (line ${line})`;
      if (edges.some((at) => start + at < end && bytes[start + at] > SPACE))
        collector.reject(`${place()} has a cell that reaches below a bar of the header: align it`);
      else collector.add(cellsOf(words, columns), place);
    });
  };
  const [header = [], , units] = heading;
  return { format: 'IPAC table', header, units, width: header.length, sample, read };
}
