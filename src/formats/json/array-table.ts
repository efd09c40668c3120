/** Tables with an array for each row. */
import { commonest, findTableStart, isBlank } from '../table/header.js';
import { BadRow, SAMPLE_ROWS, type Table, textOf } from '../table/table.js';
import { CellList } from './cell-list.js';
import type { Layout } from './layout.js';
import { EACH, type Path, Picker, Selection } from './picker.js';
import type { JsonFile } from './record-table.js';
import { type Rows, sampleOf, streamedTable } from './rows.js';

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

/** As in a sheet, a title may come first and the header may be missing. */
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
  const { header, firstRow } = findTableStart(head, commonest(head.map(({ length }) => length)).value, file.chosen);
  const start = firstRow === 0 ? 0 : numbers[firstRow - 1] + 1;
  const rows = arrayRows(file, path, (cells, _, row) => (row >= start && isRow(cells) ? cells : null));
  return streamedTable(file.isSequence ? 'JSON Lines' : 'JSON', header, rows);
}

/** Positions by id, as NetworkX has them. */
export function pairTable(file: JsonFile, { path, outline }: Layout): Promise<Table> {
  const header = ['id', 'x', 'y', ...((outline.items?.count ?? 0) > 2 * outline.count ? ['z'] : [])];
  const rows = arrayRows(file, path, (position, key) => [key, ...position]);
  return streamedTable('JSON positions by id', header, rows);
}

/** The orient "split" of pandas. */
export function splitTable(file: JsonFile, { path, outline }: Layout): Promise<Table> {
  const names = (outline.member('columns')?.items?.scalars ?? []).map(textOf);
  const indexed = outline.member('index') !== undefined && !names.includes('index');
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
