/** Excel workbooks: which sheet holds the sites, and where on it the table starts. */
import { InputError, OptionError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import type { Collector } from '../table/collector.js';
import { namesColumns } from '../table/column-names.js';
import type { File } from '../format.js';
import { findTableStart } from '../table/header.js';
import { SAMPLE_ROWS, type Table } from '../table/table.js';
import { textOf } from '../cells/cell.js';
import type { Zip, ZipEntry } from '../bytes/zip.js';
import { type Row, rowsOf } from './rows.js';
import { readWorkbook, type Sheet, type Workbook } from './workbook.js';

/** How many rows a title and a header may take. */
const HEADING_ROWS = 60;

export async function openXlsx(zip: Zip, main: ZipEntry, { chosen, options }: File): Promise<Table> {
  const workbook = await readWorkbook(zip, main);
  const sheet = options.sheet === undefined ? await likelySheet(workbook, chosen) : namedSheet(workbook, options.sheet);
  const isComment = ({ cells }: Row): boolean =>
    options.comments !== false && cells.length === 1 && textOf(cells[0]).startsWith('#');

  const head = await firstRows(sheet, workbook, HEADING_ROWS + SAMPLE_ROWS, isComment);
  if (head.length === 0) throw new InputError(`the sheet ${quoted(sheet.name)} is empty: choose another with --sheet`);
  const width = Math.max(...head.map(({ cells }) => cells.length));
  const grid = head.map(({ cells }) => Array.from({ length: width }, (_, column) => cells[column] ?? null));
  const { header, subheader, firstRow } = findTableStart(grid, width, chosen);

  const read = async (collector: Collector): Promise<void> => {
    const wanted = [...collector.wantedNumbers, ...collector.wantedTexts].map(({ index }) => index);
    let met = 0;
    for await (const rows of rowsOf(sheet, workbook)) {
      for (const row of rows) {
        if (isComment(row) || met++ < firstRow) continue;
        const place = (): string => `row ${row.number} of the sheet`;
        if (row.uncalculated && wanted.some((index) => index < width && row.cells[index] === undefined)) {
          collector.warn(
            'formula',
            `${place()} has a formula that was saved without its value: open the workbook in a spreadsheet program, and save it`,
          );
        }
        if (row.cells.length > 0) collector.add(row.cells, place);
      }
    }
  };
  const sample = grid.slice(firstRow, firstRow + SAMPLE_ROWS).filter((cells) => cells.some((cell) => cell !== null));
  return {
    format: `Excel, sheet ${quoted(sheet.name)}`,
    header,
    units: subheader?.units,
    width,
    sample,
    typed: true,
    read,
  };
}

async function firstRows(
  sheet: Sheet,
  workbook: Workbook,
  count: number,
  skips?: (row: Row) => boolean,
): Promise<Row[]> {
  const first: Row[] = [];
  for await (const rows of rowsOf(sheet, workbook)) {
    for (const row of rows) if (!skips?.(row) && first.push(row) === count) return first;
  }
  return first;
}

function namesOf(sheets: Sheet[]): string {
  return sheets.map(({ name }) => quoted(name)).join(', ');
}

function namedSheet({ sheets }: Workbook, choice: string | number): Sheet {
  const sheet = sheets.find(({ name }) => name === choice) ?? sheets[Number(choice) - 1];
  if (!sheet)
    throw new OptionError(`--sheet: there is no sheet ${quoted(String(choice))}: the sheets are ${namesOf(sheets)}`);
  if (sheet.hasCells) return sheet;
  const others = namesOf(sheets.filter(({ hasCells }) => hasCells));
  throw new OptionError(
    `--sheet: ${quoted(sheet.name)} is a chart, or has no cells${others && `: choose from ${others}`}`,
  );
}

async function likelySheet(workbook: Workbook, chosen: readonly string[]): Promise<Sheet> {
  const filled: Sheet[] = [];
  const headed: Sheet[] = [];
  for (const sheet of workbook.sheets.filter(({ hasCells }) => hasCells)) {
    const rows = await firstRows(sheet, workbook, 50);
    if (rows.length > 0) filled.push(sheet);
    if (rows.some(({ cells }) => namesColumns(Object.values(cells).map(textOf), chosen))) headed.push(sheet);
  }
  const likely = headed.length > 0 ? headed : filled;
  const visible = likely.filter(({ hidden }) => !hidden);
  if (likely.length === 1) return likely[0];
  if (visible.length === 1) return visible[0];
  throw new InputError(
    likely.length === 0
      ? 'the workbook is empty'
      : `the sites could be on any of the sheets ${namesOf(likely)}: choose with --sheet`,
  );
}
