/** Excel workbooks. This file and its libraries load only when one is met. */
import { unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { DiskGraphError, InputError, OptionError } from '../errors.js';
import { limits } from '../limits.js';
import { namesColumns } from './column-names.js';
import type { File } from './format.js';
import { gridTable, isBlank } from './header.js';
import { tooLarge } from './source.js';
import { type Table, textOf } from './table.js';
import { printable, quoted } from '../words.js';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

export async function openXlsx({ bytes, chosen, options }: File): Promise<Table> {
  const { sheet, data } = chooseSheet(await readSheets(await bytes.whole()), chosen, options.sheet);
  return gridTable(`Excel, sheet ${quoted(sheet)}`, data, (i) => `row ${i + 1} of the sheet`, chosen);
}

async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    let unpacked = 0;
    let workbook = false;
    // The filter sees every entry's name and size, and unpacks none.
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        unpacked += originalSize;
        workbook ||= name.startsWith('xl/');
        return false;
      },
    });
    if (!workbook)
      throw new InputError(
        'the file is a zip archive, but not an Excel workbook: unpack it, or save it as xlsx or CSV',
      );
    if (unpacked > limits.documentBytes) throw tooLarge(limits.documentBytes, 'save it as CSV, which streams');
    return await readWorkbook(bytes.slice().buffer);
  } catch (error) {
    if (error instanceof DiskGraphError) throw error;
    throw new InputError(
      `the workbook is damaged or cut off (${printable((error as Error).message, 120)}): save it again`,
    );
  }
}

function chooseSheet(sheets: Sheet[], chosen: readonly string[], choice: string | number | undefined): Sheet {
  const names = (some: Sheet[]): string => some.map(({ sheet }) => quoted(sheet)).join(', ');
  if (choice !== undefined) {
    const sheet = sheets.find(({ sheet: name }) => name === choice) ?? sheets[Number(choice) - 1];
    if (sheet) return sheet;
    throw new OptionError(`--sheet: there is no sheet ${quoted(String(choice))}: the sheets are ${names(sheets)}`);
  }
  const filled = sheets.filter(({ data }) => !data.every(isBlank));
  const headed = filled.filter(({ data }) =>
    data.slice(0, 50).some((cells) => namesColumns(cells.map(textOf), chosen)),
  );
  const likely = headed.length > 0 ? headed : filled;
  if (likely.length === 1) return likely[0];
  throw new InputError(
    likely.length === 0
      ? 'the workbook is empty'
      : `the sites could be on any of the sheets ${names(likely)}: choose with --sheet`,
  );
}
