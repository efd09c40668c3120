/**
 * Infers an edge list's layout from its first lines: the separator, whether there is a header, and which column holds
 * lengths.
 */
import { type DecimalMark, isNumeric, markOf } from '../cells/numbers.js';
import type { TextFile } from '../format.js';
import { namesColumns, readHeader } from '../table/column-names.js';
import type { Table } from '../table/table.js';
import { sniffDialect } from '../text/dialect.js';
import { headLines } from '../text/lines.js';
import { textTable } from '../text/text-table.js';
import { bestOf, type LengthName, lengthName } from './lengths.js';

export interface EdgeLayout {
  /** Whether words are separated by tabs, so that names may contain spaces; and whether any name does. */
  byTabs: boolean;
  spacedNames: boolean;
  /** The first line that is no comment, if it is a header. */
  header: string[] | null;
  /** The index of the word that holds the length, and its name in the header. */
  column: number;
  named: LengthName | undefined;
  mark: DecimalMark;
  /** Whether any link has a number for a length. If none has, other text there is a label. */
  measured: boolean;
  /** Whether vertices are whole numbers. */
  numbered: boolean;
  /** How many words each link has, or 0 if that varies. */
  width: number;
}

export function isComment(firstWord: string): boolean {
  return firstWord[0] === '#' || firstWord[0] === '%' || firstWord === '//';
}

export function edgeLayoutOf({ head, options }: TextFile, prefersDistance: boolean): EdgeLayout {
  const all = head.split(/[\r\n]+/).map((line) => line.trim());
  // A long head may end in the middle of a line.
  const lines = (head.length > 4000 && all.length > 1 ? all.slice(0, -1) : all).filter(Boolean);
  const hasComments = options.comments !== false;
  const isData = (line: string): boolean => !hasComments || !isComment(line.split(/\s/, 1)[0]);
  const data = lines.filter(isData);
  const byTabs = isTabbed(data);
  const wordsOf = (line: string): string[] =>
    (hasComments ? line.replace(/\s#(\s.*)?$/, '').trimEnd() : line)
      .split(byTabs ? '\t' : /[ \t]/)
      .map((word) => word.trim())
      .filter(Boolean);
  const rows = data.map(wordsOf);
  const header = rows.length > 0 && isHeader(rows[0], rows.slice(1)) ? rows[0] : null;
  const links = rows.slice(header ? 1 : 0).filter((row) => row.length > 1);

  const above = lines.slice(0, Math.max(0, lines.findIndex(isData))).map((line) => line.replace(/^[#%/\s]+/, ''));
  const titles = header ?? above.map(wordsOf).findLast((words) => namesEnds(words.slice(0, 2))) ?? [];
  const names = titles
    .join('\t')
    .replace(/\t(?=[([])/g, ' ')
    .split('\t');
  const fits = header !== null || links.some((row) => row.length === names.length);
  const named = fits ? bestOf(names.slice(2).map((name) => lengthName(name, prefersDistance))) : undefined;
  const column = named ? names.indexOf(named.name, 2) : 2;
  const lengths = links.map((row) => row[column] ?? '');
  const marks = lengths.map(markOf);
  return {
    byTabs,
    spacedNames: rows.some((row) => row.slice(0, 2).some((name) => name.includes(' '))),
    header,
    column,
    named,
    mark: options.decimal ?? (marks.includes('comma') && !marks.includes('point') ? 'comma' : 'point'),
    measured:
      lengths.some(isNumeric) ||
      data.some((line) => /(length|weight|distance)[^'"]{0,20}['"]: *(np\.\w+\()?-?[\d.]/i.test(line)),
    numbered: hasNumberedVertices(links),
    width: links.every((row) => row.length === links[0].length) ? (links[0]?.length ?? 0) : 0,
  };
}

/** Whether every link's line has a tab. The last line is exempt, as it may be a single name with spaces. */
function isTabbed(lines: string[]): boolean {
  const hasTab = (line: string): boolean => line.includes('\t');
  if (lines.length > 1 && lines.slice(0, -1).every(hasTab)) return true;
  return lines.some(hasTab) && lines.every((line) => hasTab(line) || !line.includes(' '));
}

type Row = readonly string[];

function namesEnds(cells: Row): boolean {
  const roles = readHeader(cells).map(({ role }) => role);
  return roles.includes('source') && roles.includes('target');
}

function hasNumberedVertices(rows: readonly Row[]): boolean {
  return rows.length > 0 && rows.every(([from, to = '0']) => /^\d+$/.test(from) && /^\d*$/.test(to));
}

/**
 * Whether the first line is a header: it holds no number, its words are not vertices below, and they read as column
 * names.
 */
function isHeader(first: Row, below: readonly Row[]): boolean {
  const ends = first.slice(0, 2);
  if (ends.length < 2 || first.some((cell) => isNumeric(cell) || cell.startsWith('{'))) return false;
  if (below.some((row) => ends.includes(row[0]) || ends.includes(row[1]))) return false;
  const third = below.some((row) => isNumeric(row[2])) && first.length > 2;
  if (third && readHeader(first).some(({ role }) => role === 'length')) return true;
  if (hasNumberedVertices(below.slice(0, 1)) && namesColumns(ends, [])) return true;
  // Vertices may be called u and v, too.
  return namesEnds(ends) && (ends[0].length > 1 || third);
}

/**
 * Opens an edge list with commas as a table. Its first row may be a link even though its words look like column names.
 */
export async function openSeparatedEdges({ bytes: text, head, chosen, options }: TextFile): Promise<Table> {
  const dialect = sniffDialect(await headLines(text), chosen, options.comments);
  const { header, sample } = dialect;
  if (!header || /^"?sep=/i.test(head)) return textTable(text, dialect);
  const recurs = sample.some((row) => row.slice(0, 2).some((name) => name !== '' && header.slice(0, 2).includes(name)));
  const isLink = namesEnds(header)
    ? (recurs && header.length === 2) || isNumeric(header[2])
    : !hasNumberedVertices(sample) && isNumeric(header[2]) === sample.some((row) => isNumeric(row[2]));
  const bare = { ...dialect, header: null, sample: [header, ...sample], start: 0, line: 1, titleLines: 0 };
  return textTable(text, isLink ? bare : dialect);
}
