/** Objects of columns. Each is an array; or, as pandas writes by default, an object from the rows' keys to cells. */
import { TextList } from '../../base/texts.js';
import { SAMPLE_ROWS, type Table } from '../table/table.js';
import { CellList } from './cell-list.js';
import { hasId } from './fields.js';
import type { Layout } from './layout.js';
import { EACH, Picker, Selection } from './picker.js';
import type { JsonFile } from './record-table.js';
import { keyColumns, type Rows, streamedTable } from './rows.js';

/** The keys of rows. Columns nearly always list them in one order, so a map is made only when one does not. */
class RowKeys {
  readonly list = new TextList();
  private rows: Map<string, number> | null = null;

  constructor(private readonly most: number) {}

  /** The row of a column's key number `position`. Past the most rows, it is that most. */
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

export function columnTable({ pass, chosen }: JsonFile, { path, outline }: Layout): Promise<Table> {
  const ofKind = (kind: string): string[] =>
    outline.entries().flatMap(([name, member]) => (member.kind === kind ? [name] : []));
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
