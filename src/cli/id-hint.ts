/** When a flag names no id, but a cell of another column. */
import { statSync } from 'node:fs';
import type { Dataset } from '../datasets/dataset.js';
import { openFile } from '../datasets/files/read-file.js';
import { columnsHolding } from '../datasets/columns/find-cell.js';
import type { ReadOptions } from '../datasets/options.js';
import { OptionError } from '../base/errors.js';
import { asFlagValue, quoted } from '../base/words.js';

const ID_FLAGS = ['from', 'to', 'through'] as const;

type IdFlags = Partial<Record<(typeof ID_FLAGS)[number], string | string[]>>;

/** Refuses such a flag, and says which --id to pass. Of a pipe, which cannot be read again, only the first rows are searched. */
export async function checkIdFlags(dataset: Dataset, file: string, flags: ReadOptions & IdFlags): Promise<void> {
  for (const flag of dataset.columnsShowing ? ID_FLAGS : []) {
    const id = [flags[flag] ?? []].flat().find((one) => !dataset.ids.has(one));
    if (id === undefined) continue;
    const text = id.trim().normalize();
    let columns = dataset.columnsShowing?.(text) ?? [];
    if (columns.length === 0 && file !== '-' && statSync(file, { throwIfNoEntry: false })?.isFile())
      columns = await columnsHolding(await openFile(file), file, flags, text);
    const other = columns.find((column) => !dataset.columns.includes(`id = ${quoted(column)}`));
    const hint = other === undefined ? '' : `. Column ${quoted(other)} has it: pass --id ${asFlagValue(other)}`;
    throw new OptionError(`--${flag}: ${dataset.ids.faultOf(id)}${hint}`);
  }
}
