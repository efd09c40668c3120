/** Works out, from the start of a text table, what separates its cells and where its rows begin. */
import { decode } from '../../base/texts.js';
import { namesColumns } from '../table/column-names.js';
import { commonest, findTableStart, isBlank } from '../table/header.js';
import { isNumeric } from '../cells/numbers.js';
import { firstLineOf, SPACE, splitRecord, type Syntax, TAB, type TextRecord } from './records.js';
import type { Subheader } from '../table/subheader.js';
import { SAMPLE_ROWS } from '../table/table.js';

export const SEPARATORS = new Map([
  [TAB, 'tab'],
  [59, 'semicolon'],
  [124, 'bar'],
  [44, 'comma'],
  [SPACE, 'space'],
]);

/** How many rows each separator is tried on. */
const RATED_ROWS = 40;

export interface Dialect extends Syntax {
  header: string[] | null;
  subheader?: Subheader;
  width: number;
  sample: string[][];
  /** The byte, and the 1-based line, at which the rows begin. */
  start: number;
  line: number;
  /** How many lines of a title were passed over. */
  titleLines: number;
}

interface Located extends TextRecord {
  start: number;
  line: number;
}

/** @param head - Whole lines. */
export function sniffDialect(head: Uint8Array, chosen: readonly string[], comments = true): Dialect {
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*(\r\n|\r|\n)/i.exec(decode(head.subarray(0, 64)));
  const [start, line] = declared ? [declared[0].length, 2] : [0, 1];
  const present = [...SEPARATORS.keys()].filter((separator) => separator === SPACE || head.includes(separator));
  const readings = (declared ? [declared[1].charCodeAt(0)] : present).map((separator) => {
    const rows = firstRecords(head, start, line, { separator, comments }, RATED_ROWS).filter(isRow);
    return {
      separator,
      ...rate(
        rows.map((row) => row.cells),
        chosen,
      ),
    };
  });
  const { separator, width } = readings.reduce((best, next) => (next.score > best.score ? next : best));
  const records = firstRecords(head, start, line, { separator, comments }, SAMPLE_ROWS);
  const rows = records.filter(isRow);

  const found = findTableStart(
    rows.map((row) => row.cells),
    width,
    chosen,
  );
  const last = found.header ? rows[found.firstRow - 1] : undefined;
  // Without a header or title, start at the top, so that leading comments that look like rows get their warning.
  const begin = last
    ? { start: last.end, line: last.line + last.lines }
    : ((found.firstRow > 0 ? rows[found.firstRow] : undefined) ?? { start, line });
  const above = records.filter((record) => record.comment && record.start < (rows[found.firstRow]?.start ?? 0));
  let header = found.header ?? commentedHeader(head, above, separator, width, chosen);
  const sample = rows.slice(found.firstRow).map((row) => row.cells);
  // R's write.table names every column but the first, which holds quoted row names.
  const rowNames = sample.length > 0 && head[rows[found.firstRow].start] === 34 && head[last?.start ?? -1] === 34;
  if (header && rowNames && sample.every((cells) => cells.length === (header?.length ?? 0) + 1))
    header = ['', ...header];
  const titleLines = found.firstRow - (found.header ? 1 : 0) - (found.subheader?.rows.length ?? 0);
  return {
    separator,
    comments,
    header,
    subheader: found.subheader,
    width: header?.length ?? width,
    sample,
    start: begin.start,
    line: begin.line,
    titleLines,
  };
}

/** Words which show that a comment such as "x and y" is prose rather than a header. */
const PROSE =
  /^(and|or|vs\.?|by|in|of|the|then|only|are|is|for|data|list|table|pairs?|values|positions?|locations?|coord(inate)?s|points|sites)$|^\W*$|:$/i;

/** NumPy, gnuplot and SNAP put the header in a comment, and not always with the separator of the rows. */
function commentedHeader(
  head: Uint8Array,
  comments: Located[],
  own: number,
  width: number,
  chosen: readonly string[],
): string[] | null {
  for (const { start } of comments.slice(-40).reverse()) {
    for (const separator of [own, ...SEPARATORS.keys()]) {
      const { cells } = splitRecord(head, start, head.length, { separator, comments: true }) as TextRecord;
      const names = withUnitsJoined([
        cells[0]?.replace(/^([#%!]+|(columns?|fields|format) ?:)\s*/i, '') ?? '',
        ...cells.slice(1),
      ]);
      const fitting = [cells, names, names.slice(1)].find(
        (some, i) => some.length === width && (i < 2 || names[0] === ''),
      );
      const plain = fitting === cells && separator === own;
      if (fitting && namesColumns(fitting, chosen) && (plain || !fitting.some((name) => PROSE.test(name))))
        return fitting;
    }
  }
  return null;
}

/** "x [m] y [m]", split at its spaces, is two names. */
function withUnitsJoined(words: string[]): string[] {
  const names: string[] = [];
  for (const word of words)
    names.push(/^[([].*[)\]]$/.test(word) && names.length > 0 ? `${names.pop()} ${word}` : word);
  return names;
}

function isRow(record: TextRecord): boolean {
  return !record.comment && !isBlank(record.cells);
}

function firstRecords(head: Uint8Array, start: number, line: number, syntax: Syntax, count: number): Located[] {
  const records: Located[] = [];
  for (let rows = 0; start < head.length && rows < count;) {
    const whole = splitRecord(head, start, head.length, syntax);
    const record = whole && !whole.strayQuote ? whole : firstLineOf(head, start, head.length, syntax);
    records.push(Object.assign(record, { start, line }));
    if (isRow(record)) rows++;
    [start, line] = [record.end, line + record.lines];
  }
  return records;
}

/** Scores a candidate separator. The right one gives rows of equal width, a recognisable header, and numeric cells. */
function rate(rows: string[][], chosen: readonly string[]): { width: number; score: number } {
  const { value: width, count } = commonest(rows.map((cells) => cells.length).filter((length) => length >= 2));
  const isNamed = (): boolean =>
    rows.slice(0, 10).some((cells) => cells.length === Math.max(1, width) && namesColumns(cells, chosen));
  if (count === 0) return { width: 1, score: rows[0]?.join().search(/[\s,;|]/) < 0 && isNamed() ? Infinity : 0 };
  const cells = rows.filter((row) => row.length === width).flat();
  const numeric = cells.filter(isNumeric).length / cells.length;
  return { width, score: count * (1 + numeric / 4) * (isNamed() ? 2 : 1) };
}
