/** Whether the first line of an edge list is a header or a link. */
import { namesColumns, readHeader } from '../table/column-names.js';
import type { TextFile } from '../format.js';
import { isNumeric } from '../cells/numbers.js';
import type { Table } from '../table/table.js';
import { sniffDialect } from '../text/dialect.js';
import { headLines, textTable } from '../text/text-table.js';

type Row = readonly string[];

export function namesEnds(cells: Row): boolean {
  const roles = readHeader(cells).map(({ role }) => role);
  return roles.includes('source') && roles.includes('target');
}

export function hasNumberedVertices(rows: readonly Row[]): boolean {
  return rows.length > 0 && rows.every(([from, to = '0']) => /^\d+$/.test(from) && /^\d*$/.test(to));
}

/** A header has no length, and its names are no vertices of the rows below. */
export function isHeader(first: Row, below: readonly Row[]): boolean {
  const ends = first.slice(0, 2);
  if (ends.length < 2 || first.some((cell) => isNumeric(cell) || cell.startsWith('{'))) return false;
  if (below.some((row) => ends.includes(row[0]) || ends.includes(row[1]))) return false;
  const third = below.some((row) => isNumeric(row[2])) && first.length > 2;
  if (third && readHeader(first).some(({ role }) => role === 'length')) return true;
  if (hasNumberedVertices(below.slice(0, 1)) && namesColumns(ends, [])) return true;
  // Vertices may be called u and v, too.
  return namesEnds(ends) && (ends[0].length > 1 || third);
}

/** An edge list with commas is a table, whose first row stays a link even if it is made of words like "geometry". */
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
