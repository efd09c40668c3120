/** What the first lines of an edge list show about all of them. */
import type { TextFile } from '../format.js';
import { type DecimalMark, isNumeric, markOf } from '../cells/numbers.js';
import { hasNumberedVertices, isHeader, namesEnds } from './edge-header.js';
import { bestOf, type LengthName, lengthName } from './lengths.js';

export interface EdgeLayout {
  /** Whether tabs part the words, so that names may have spaces; and whether any does. */
  byTabs: boolean;
  spacedNames: boolean;
  /** The first line that is no comment, if it is a header. */
  header: string[] | null;
  /** The word that holds the length, and what a header calls it. */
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

/** Every link has a tab. The last line may be one name with spaces. */
function isTabbed(lines: string[]): boolean {
  const hasTab = (line: string): boolean => line.includes('\t');
  if (lines.length > 1 && lines.slice(0, -1).every(hasTab)) return true;
  return lines.some(hasTab) && lines.every((line) => hasTab(line) || !line.includes(' '));
}
