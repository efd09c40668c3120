/** Builds an SQLite database in memory, a table at a time (https://sqlite.org/fileformat2.html). */
import { LimitError } from '../../base/errors.js';
import { encode } from '../../base/texts.js';
import { record, type SqlValue, varint } from './sqlite-record.js';

const PAGE = 4096;
const FILE_HEADER = 100;
/** The page at 1 GiB is reserved for locks. */
const MOST_PAGES = 2 ** 30 / PAGE;
/** A table's leaf holds all of a record up to the first size, and otherwise at least the second. */
const [MOST_LOCAL, LEAST_LOCAL] = [PAGE - 35, Math.floor(((PAGE - 12) * 32) / 255) - 23];
/** An interior cell and its pointer take at most 15 bytes. */
const MOST_CHILDREN = 256;
const [TABLE_INTERIOR, INDEX_LEAF, TABLE_LEAF] = [5, 10, 13];

export type Row = [rowid: number, values: SqlValue[]];

interface Subtree {
  page: number;
  lastRowid: number;
}

function bigEndian(value: number, bytes = 4): number[] {
  return [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255].slice(4 - bytes);
}

/** A page has its header at `start`, then a pointer to each cell; the cells fill it from the end. */
function treePage(type: number, cells: ArrayLike<number>[], rightmost = 0, start = 0): Uint8Array {
  const page = new Uint8Array(PAGE);
  const pointers = start + (type === TABLE_INTERIOR ? 12 : 8);
  let end = PAGE;
  cells.forEach((cell, i) => {
    end -= cell.length;
    page.set(cell, end);
    page.set(bigEndian(end, 2), pointers + 2 * i);
  });
  page.set([type, 0, 0, ...bigEndian(cells.length, 2), ...bigEndian(end, 2)], start);
  if (type === TABLE_INTERIOR) page.set(bigEndian(rightmost), start + 8);
  return page;
}

export class SqliteFile {
  /** Page n is `pages[n - 1]`. The first is made last. */
  private readonly pages: Uint8Array[] = [new Uint8Array(0)];
  private readonly schema: SqlValue[][] = [];

  /** Stores a table's rows, which come in order of rowid, and returns its root page. An INTEGER PRIMARY KEY holds null. */
  addRows(rows: Iterable<Row>): number {
    return this.addTree(this.cellsOf(rows));
  }

  addTable(name: string, columns: string, root: number): void {
    this.schema.push(['table', name, name, root, `CREATE TABLE ${name} (${columns})`]);
  }

  /** A table of one row, with the index that SQLite expects for each UNIQUE or PRIMARY KEY, whose short values are `keys`. */
  addKeyedRow(name: string, columns: string, values: SqlValue[], keys: SqlValue[][]): void {
    this.addTable(name, columns, this.addRows([[1, values]]));
    keys.forEach((key, i) => {
      const entry = record([...key, 1]);
      const root = this.addPage(treePage(INDEX_LEAF, [[...varint(entry.length), ...entry]]));
      this.schema.push(['index', `sqlite_autoindex_${name}_${i + 1}`, name, root, null]);
    });
  }

  /** The file's pages. */
  finish(applicationId: number, userVersion: number): Uint8Array[] {
    const cells = [...this.cellsOf(this.schema.map((values, i): Row => [i + 1, values]))];
    const fits = cells.reduce((size, [, cell]) => size + cell.length + 2, FILE_HEADER + 8) <= PAGE;
    const contents = cells.map(([, cell]) => cell);
    // Page 1 alone may be an interior page with no cell.
    const first = fits
      ? treePage(TABLE_LEAF, contents, 0, FILE_HEADER)
      : treePage(TABLE_INTERIOR, [], this.addTree(cells), FILE_HEADER);
    first.set([...encode('SQLite format 3\0'), ...bigEndian(PAGE, 2), 1, 1, 0, 64, 32, 32]);
    const fields = {
      changeCount: [24, 1],
      pageCount: [28, this.pages.length],
      schemaCookie: [40, 1],
      schemaFormat: [44, 4],
      utf8: [56, 1],
      userVersion: [60, userVersion],
      applicationId: [68, applicationId],
      validForChange: [92, 1],
      sqliteVersion: [96, 3_008_000],
    };
    for (const [offset, value] of Object.values(fields)) first.set(bigEndian(value), offset);
    this.pages[0] = first;
    return this.pages;
  }

  private addPage(page: Uint8Array): number {
    if (this.pages.length === MOST_PAGES)
      throw new LimitError('the GeoPackage would be past the limit of 1 GiB: write .geojson or .csv');
    return this.pages.push(page);
  }

  /** Each row's leaf cell. What does not fit goes to a chain of overflow pages, which each start with the next one's number. */
  private *cellsOf(rows: Iterable<Row>): Generator<[rowid: number, cell: Uint8Array], void> {
    for (const [rowid, values] of rows) {
      const payload = record(values);
      const { length } = payload;
      const filling = LEAST_LOCAL + ((length - LEAST_LOCAL) % (PAGE - 4));
      const local = length <= MOST_LOCAL ? length : filling <= MOST_LOCAL ? filling : LEAST_LOCAL;
      const head = [...varint(length), ...varint(rowid)];
      const cell = new Uint8Array(head.length + local + (local < length ? 4 : 0));
      cell.set(head);
      cell.set(payload.subarray(0, local), head.length);
      if (local < length) cell.set(bigEndian(this.pages.length + 1), cell.length - 4);
      for (let from = local; from < length; from += PAGE - 4) {
        const page = new Uint8Array(PAGE);
        if (from + PAGE - 4 < length) page.set(bigEndian(this.pages.length + 2));
        page.set(payload.subarray(from, from + PAGE - 4), 4);
        this.addPage(page);
      }
      yield [rowid, cell];
    }
  }

  /** Builds a table's b-tree from its leaves up, and returns its root. */
  private addTree(cells: Iterable<[rowid: number, cell: Uint8Array]>): number {
    let level: Subtree[] = [];
    let leaf: Uint8Array[] = [];
    let [used, lastRowid] = [8, 0];
    const closeLeaf = (): void => {
      level.push({ page: this.addPage(treePage(TABLE_LEAF, leaf)), lastRowid });
      [leaf, used] = [[], 8];
    };
    for (const [rowid, cell] of cells) {
      if (used + cell.length + 2 > PAGE) closeLeaf();
      leaf.push(cell);
      used += cell.length + 2;
      lastRowid = rowid;
    }
    closeLeaf();
    while (level.length > 1) level = this.addParents(level);
    return level[0].page;
  }

  /** The children are shared out evenly, so that no parent has only one. */
  private addParents(level: Subtree[]): Subtree[] {
    const count = Math.ceil(level.length / MOST_CHILDREN);
    const startOf = (parent: number): number => Math.floor((parent * level.length) / count);
    return Array.from({ length: count }, (_, parent) => {
      const children = level.slice(startOf(parent), startOf(parent + 1));
      const last = children.pop() as Subtree;
      const cells = children.map(({ page, lastRowid }) => [...bigEndian(page), ...varint(lastRowid)]);
      return { page: this.addPage(treePage(TABLE_INTERIOR, cells, last.page)), lastRowid: last.lastRowid };
    });
  }
}
