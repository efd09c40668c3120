/**
 * Reads JSON tables that are not lists of records: an array for each row, positions by id, the "split" orient of
 * pandas, or an object of columns.
 */
import { FloatList, IntList } from '../../base/arrays.js';
import { TextList } from '../../base/texts.js';
import { textOf, withDigits } from '../cells/cell.js';
import { commonest, findTableStart, isBlank } from '../table/header.js';
import { BadRow, SAMPLE_ROWS, type Table } from '../table/table.js';
import { hasId, type Layout } from './layout.js';
import type { JsonFile } from './passes.js';
import { EACH, type Path, Picker, Selection } from './picker.js';
import { keyColumns, type Rows, sampleOf, streamedTable } from './rows.js';

/** @param cellsOf - Gives null for an array that is no row. */
function arrayRows(
  { pass, isSequence }: JsonFile,
  path: Path,
  cellsOf: (array: unknown[], key: string, row: number) => unknown[] | BadRow | null,
): Rows {
  return ({ take, enough }) => {
    const root = new Selection();
    const selection = root.at(path);
    let [count, lineNow] = [0, 0];
    const place = (): string => (isSequence ? `line ${lineNow}` : `row ${count}`);
    const misfit = new BadRow('it is not an array, as the first one is: correct it');
    selection.whole = true;
    selection.take = (value, key, line): void => {
      const row = Array.isArray(value) ? cellsOf(value, key, count) : value instanceof BadRow ? value : misfit;
      count++;
      lineNow = line;
      if (row) take(row, place);
    };
    return pass(new Picker(root, selection.take), enough);
  };
}

/** An array for each row. As in a spreadsheet, a title may come first, and the header may be missing. */
export async function arrayTable(file: JsonFile, { path }: Layout): Promise<Table> {
  const isRow = (cells: unknown[]): boolean =>
    !isBlank(cells) && !(textOf(cells[0]).startsWith('#') && isBlank(cells.slice(1)));
  const numbers: number[] = [];
  const head = await sampleOf(
    arrayRows(file, path, (cells, _, row) => {
      if (!isRow(cells)) return null;
      numbers.push(row);
      return cells;
    }),
  );
  const { header, subheader, firstRow } = findTableStart(
    head,
    commonest(head.map(({ length }) => length)).value,
    file.chosen,
  );
  const start = firstRow === 0 ? 0 : numbers[firstRow - 1] + 1;
  const rows = arrayRows(file, path, (cells, _, row) => (row >= start && isRow(cells) ? cells : null));
  return { ...(await streamedTable(file.isSequence ? 'JSON Lines' : 'JSON', header, rows)), units: subheader?.units };
}

/** Positions by id, as NetworkX has them. */
export function pairTable(file: JsonFile, { path, schema }: Layout): Promise<Table> {
  const header = ['id', 'x', 'y', ...((schema.items?.count ?? 0) > 2 * schema.count ? ['z'] : [])];
  const rows = arrayRows(file, path, (position, key) => [key, ...position]);
  return streamedTable('JSON positions by id', header, rows);
}

/** The orient "split" of pandas. */
export function splitTable(file: JsonFile, { path, schema }: Layout): Promise<Table> {
  const names = (schema.member('columns')?.items?.scalars ?? []).map(textOf);
  const indexed = schema.member('index') !== undefined && !names.includes('index');
  const misfit = new BadRow(`it does not have a cell for each of the ${names.length} columns: correct it`);
  const rows: Rows = async (request) => {
    const index = new CellList();
    if (indexed && (request.wanted?.includes(names.length) ?? true)) {
      const root = new Selection();
      const selection = root.at([...path, 'index', EACH]);
      selection.whole = true;
      selection.take = (cell): void => index.set(index.length, cell);
      await file.pass(new Picker(root), request.enough && ((): boolean => index.length >= SAMPLE_ROWS));
    }
    const cellsOf = (cells: unknown[], _: string, row: number): unknown[] | BadRow =>
      cells.length !== names.length ? misfit : indexed ? [...cells, index.at(row)] : cells;
    await arrayRows(file, [...path, 'data', EACH], cellsOf)(request);
  };
  return streamedTable('JSON', indexed ? [...names, 'index'] : names, rows);
}

/**
 * Numbers the rows by their keys. Columns nearly always list the keys in the same order, so a map is built only when
 * one does not.
 */
class RowKeys {
  readonly list = new TextList();
  private rows: Map<string, number> | null = null;

  constructor(private readonly most: number) {}

  /** The row for the key at `position` in its column. Returns `most` for a new key once that many rows exist. */
  rowOf(key: string, position: number): number {
    const { list } = this;
    if (!this.rows && position < list.length && list.at(position) !== key)
      this.rows = new Map(Array.from({ length: list.length }, (_, row) => [list.at(row), row]));
    const known = this.rows ? this.rows.get(key) : position < list.length ? position : undefined;
    if (known !== undefined || list.length === this.most) return known ?? this.most;
    this.rows?.set(key, list.length);
    list.push(key);
    return list.length - 1;
  }
}

/** An object of columns. Each is an array or, as pandas writes by default, an object from row keys to cells. */
export function columnTable({ pass, chosen }: JsonFile, { path, schema }: Layout): Promise<Table> {
  const ofKind = (kind: string): string[] =>
    schema.entries().flatMap(([name, member]) => (member.kind === kind ? [name] : []));
  const keyed = ofKind('array').length === 0;
  const names = ofKind(keyed ? 'object' : 'array');
  const header = [...names, ...(keyed ? keyColumns(names, hasId(names), chosen) : [])];

  const rows: Rows = async ({ wanted, take, enough }) => {
    const columns = wanted ?? header.map((_, column) => column);
    const most = enough ? SAMPLE_ROWS : Infinity;
    const keys = new RowKeys(most);
    const root = new Selection();
    let count = 0;
    // Unwanted columns are counted too, since a row that only they have lacks its other cells.
    const lists = names.map((name, column) => {
      const list = columns.includes(column) ? new CellList() : null;
      const selection = root.at([...path, name, EACH]);
      let position = 0;
      selection.whole = list !== null;
      selection.take = (cell, key): void => {
        const row = keyed ? keys.rowOf(key, position) : position;
        position++;
        if (row >= most) return;
        list?.set(row, cell);
        count = Math.max(count, row + 1);
      };
      return list;
    });
    await pass(new Picker(root));
    const cells: unknown[] = header.map(() => null);
    for (let row = 0; row < count; row++) {
      for (const column of columns) cells[column] = column < names.length ? lists[column]?.at(row) : keys.list.at(row);
      take(cells, () => `row ${row + 1}`);
    }
  };
  return streamedTable('JSON columns', header, rows);
}

const [EMPTY, NUMBER, STRING, BIGINT, OTHER] = [0, 1, 2, 3, 4];

/**
 * A column of JSON values in typed arrays, outside the JavaScript heap. Each has a kind, and a number: the value
 * itself, or the index of its text.
 */
class CellList {
  private readonly kinds = new IntList();
  private readonly numbers = new FloatList();
  private readonly texts = new TextList();

  get length(): number {
    return this.kinds.length;
  }

  set(row: number, cell: unknown): void {
    while (this.length <= row) {
      this.kinds.push(EMPTY);
      this.numbers.push(0);
    }
    if (cell === null || typeof cell === 'number') {
      this.kinds.values[row] = cell === null ? EMPTY : NUMBER;
      this.numbers.values[row] = cell ?? 0;
      return;
    }
    const kind = typeof cell === 'string' ? STRING : typeof cell === 'bigint' ? BIGINT : OTHER;
    this.kinds.values[row] = kind;
    this.numbers.values[row] = this.texts.length;
    this.texts.push(
      typeof cell === 'string' || typeof cell === 'bigint' ? String(cell) : JSON.stringify(cell, withDigits),
    );
  }

  at(row: number): unknown {
    const kind = row < this.length ? this.kinds.values[row] : EMPTY;
    if (kind === EMPTY) return null;
    if (kind === NUMBER) return this.numbers.values[row];
    const text = this.texts.at(this.numbers.values[row]);
    return kind === STRING ? text : kind === BIGINT ? BigInt(text) : JSON.parse(text);
  }
}
