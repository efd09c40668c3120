/** Matrix Market: a sparse square matrix is a graph, and a dense one of two or three columns is a table. */
import { FloatList } from '../../base/arrays.js';
import { InputError } from '../../base/errors.js';
import { formatCount, quoted } from '../../base/words.js';
import type { Content, TextFile } from '../format.js';
import { SAMPLE_ROWS, type Table } from '../table/table.js';
import { forEachLine, type Words } from '../text/lines.js';
import { badLength, lengthAt } from './lengths.js';
import type { LinkFile, LinkSummary } from './link-file.js';
import { countAt } from './dimacs-metis.js';

const FORMAT = 'Matrix Market';
const BANNER =
  /^matrix\s+(coordinate|array)\s+(pattern|integer|unsigned-integer|real|double|complex)(?:\s+(general|symmetric|skew-symmetric|skew|hermitian))?$/;

interface Banner {
  dense: boolean;
  /** '' if the file has no banner. */
  field: string;
  symmetry: string;
}

export function openMatrixMarket(text: TextFile): Content | Promise<Content> {
  const banner = bannerOf(text.head);
  if (banner.dense) return readArray(text, banner);
  return { lacksColumns: true, readInto: (file) => readCoordinates(text, banner, file) };
}

function bannerOf(head: string): Banner {
  const line = /^\s*%+ ?MatrixMarket(.*)/i.exec(head)?.[1].trim().toLowerCase();
  if (line === undefined) return { dense: false, field: '', symmetry: 'general' };
  const [, layout, field, symmetry = 'general'] = BANNER.exec(line) ?? [];
  if (layout) return { dense: layout === 'array', field, symmetry };
  throw new InputError(
    `line 1: ${quoted(line)} is no kind of Matrix Market file that is known here: it must be like "matrix coordinate real general"`,
  );
}

const isData = ({ count, lead }: Words): boolean => count > 0 && lead !== '%' && lead !== '#';

/** "rows columns entries", then "row column [value]" for each entry. A symmetric matrix lists one triangle. */
async function readCoordinates(text: TextFile, { field, symmetry }: Banner, file: LinkFile): Promise<LinkSummary> {
  const general = symmetry === 'general';
  const asked = file.options.directed === true;
  // A complex number is no length, nor is a value whose mirror image is its negative.
  const measured = field !== 'pattern' && field !== 'complex' && !symmetry.startsWith('skew');
  let size = -1;
  let stated = 0;
  let entries = 0;
  let zeroLine = 0;
  await forEachLine(text.bytes, false, (words) => {
    if (!isData(words)) return;
    if (size < 0) {
      [size, stated] = squareSizeOf(words);
      return;
    }
    entries++;
    const row = words.whole(0);
    const column = words.whole(1);
    if (!(row >= 1 && row <= size && column >= 1 && column <= size))
      return file.reject(words, `does not start with a row and a column from 1 to ${formatCount(size)}: correct it`);
    const length = measured ? lengthAt(words, 2) : NaN;
    if (length === null) return file.reject(words, badLength(words.text(2)));
    if (length === 0 && row !== column) zeroLine ||= words.line;
    file.add(row - 1, column - 1, length, words.line);
    if (asked && !general && row !== column) file.add(column - 1, row - 1, length, words.line);
  });
  if (size < 0) throw new InputError('the file has only comments');

  const check = (): void => {
    file.checkCount('entries', stated, entries);
    if (zeroLine > 0)
      file.warn(`line ${zeroLine}: a stored 0 counts as a link: if it means that there is none, take such entries out`);
  };
  const directed = asked || (general && 'unless-mutual');
  return { format: FORMAT, size, directed, hasDiagonal: true, namesLengths: measured && field !== '', check };
}

function squareSizeOf(words: Words): [size: number, entries: number] {
  const [rows, columns, entries] = [countAt(words, 0), countAt(words, 1), words.whole(2)];
  if (Number.isNaN(rows + columns + entries))
    throw new InputError(`line ${words.line}: the numbers of rows, columns and entries must come first, as in "5 5 8"`);
  if (rows !== columns)
    throw new InputError(
      `line ${words.line}: the matrix is ${formatCount(rows)} × ${formatCount(columns)}, and that of a graph is square: for a bipartite graph, number the columns on from the rows`,
    );
  return [rows, entries];
}

/** "rows columns", then the values, a column at a time. */
async function readArray(text: TextFile, { field, symmetry }: Banner): Promise<Table> {
  const values = new FloatList();
  let rows = -1;
  let columns = 0;
  await forEachLine(text.bytes, false, (words) => {
    if (!isData(words)) return;
    if (rows < 0) {
      [rows, columns] = [countAt(words, 0), words.whole(1)];
      if (rows >= 0 && (columns === 2 || columns === 3) && symmetry === 'general' && field !== 'complex') return;
      throw new InputError(
        `line ${words.line}: a dense matrix is read only as sites, in 2 or 3 columns of real numbers: save a graph's matrix as a sparse one, in the coordinate format`,
      );
    }
    for (let word = 0; word < words.count; word++) {
      const value = lengthAt(words, word);
      if (value === null)
        throw new InputError(`line ${words.line}: ${quoted(words.text(word))} is not a number: correct it`);
      values.push(value);
    }
  });
  if (rows < 0) throw new InputError('the file has only comments');
  if (values.length !== rows * columns)
    throw new InputError(
      `the header says ${formatCount(rows)} × ${columns} values, but the file has ${formatCount(values.length)}: save it again`,
    );
  const rowAt = (row: number): number[] => Array.from({ length: columns }, (_, i) => values.values[i * rows + row]);
  return {
    format: `${FORMAT} array`,
    header: null,
    width: columns,
    sample: Array.from({ length: Math.min(rows, SAMPLE_ROWS) }, (_, row) => rowAt(row)),
    read(collector): void {
      for (let row = 0; row < rows; row++) collector.add(rowAt(row), () => `row ${row + 1}`);
    },
  };
}
