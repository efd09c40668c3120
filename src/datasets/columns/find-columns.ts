/** Looks up a table's columns, by the name or number in a flag, or by the role that their names suggest. */
import { InputError, OptionError } from '../../base/errors.js';
import { plainName, readHeader, readName, type Role } from '../../formats/table/column-names.js';
import { isNumeric } from '../../formats/cells/numbers.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import { findAngleUnit, findUnit, type Unit } from '../../formats/cells/units.js';
import { plural, quoted, someOf } from '../../base/words.js';
import type { ColumnChoice, ReadOptions } from '../options.js';

const MOST_NAMED = 16;

/** The indices of the file's columns, without the virtual ones for parts of cells. */
export function allColumns({ width }: Pick<Table, 'width'>): number[] {
  return Array.from({ length: width }, (_, index) => index);
}

/** Some of a table's columns, for a message. Of many, those that `likely` picks come first. */
export function describeColumns(table: Table, likely: (index: number) => boolean = () => true): string {
  if (!table.header) return `it has ${plural(table.width, 'column')} and no header, so choose by number`;
  const all = allColumns(table);
  const sorted = all.length > MOST_NAMED ? [...all.filter(likely), ...all.filter((index) => !likely(index))] : all;
  const labels = sorted.map((index) => labelOf(table, index));
  return `its columns are ${someOf(labels, MOST_NAMED)}`;
}

export function holdsNumbers({ sample }: Table, index: number): boolean {
  return sample.slice(0, 20).some((cells) => isNumeric(cells[index]));
}

export function unitOf(table: Table, index: number): Unit | undefined {
  const stated = table.units?.[index] ?? '';
  return findUnit(stated) ?? findAngleUnit(stated) ?? readName(nameOf(table, index)).unit;
}

/** The columns with this very name; or else with this name but for case and punctuation. */
export function columnsNamed(table: Table, name: string): number[] {
  const indices = Array.from({ length: table.width + (table.parts?.length ?? 0) }, (_, index) => index);
  const exact = indices.filter((index) => name !== '' && nameOf(table, index) === name);
  if (exact.length > 0 || /^\d*$/.test(name) || plainName(name) === '') return exact;
  return indices.filter((index) => plainName(nameOf(table, index)) === plainName(name));
}

/** The column that a flag names, if it was given. */
export function chosenColumn(table: Table, flag: string, choice: ColumnChoice | undefined): number | undefined {
  if (choice === undefined) return undefined;
  const name = String(choice).trim();
  const matches = typeof choice === 'number' ? [] : columnsNamed(table, name);
  if (matches.length > 1)
    throw new InputError(
      `${flag}: columns ${matches[0] + 1} and ${matches[1] + 1} are both named ${quoted(name)}: choose by number`,
    );
  if (matches.length === 1) return matches[0];
  if (/^[1-9]\d*$/.test(name) && Number(name) <= table.width) return Number(name) - 1;
  const similar = (index: number): boolean => plainName(nameOf(table, index)).includes(plainName(name));
  throw new OptionError(`${flag}: the file has no column ${quoted(name)}: ${describeColumns(table, similar)}`);
}

/** Whether a flag says "none", and no column has that name. */
export function choosesNone(table: Table, choice: ColumnChoice | undefined): boolean {
  return choice === 'none' && columnsNamed(table, choice).length === 0;
}

/** Whether --radius none says that no column is a size. */
export function choosesNoSize(table: Table, { radius, diameter }: ReadOptions): boolean {
  return choosesNone(table, radius ?? diameter);
}

/**
 * The best-ranked columns whose names suggest one of these roles. `exact` is true for a name like "lon", and false for
 * one like "dme_longitude".
 */
export function candidates(table: Table, roles: readonly Role[]): { indices: number[]; exact: boolean; rank: number } {
  const all = readHeader(table.header ?? [])
    .map((name, index) => ({ index, ...name }))
    .filter(({ role }) => role && roles.includes(role));
  const own = all.filter(({ index }) => !table.nested?.columns.has(index));
  const named = own.length > 0 || table.nested?.onlyByName ? own : all;
  const rank = named.reduce((most, column) => Math.max(most, column.rank), -1);
  const best = named.filter((column) => column.rank === rank);
  return { indices: best.map(({ index }) => index), exact: best.some(({ exact }) => exact), rank };
}

/** The one column with one of these roles, if there is any. */
export function namedColumn(table: Table, roles: readonly Role[], what: string, flags: string): number | undefined {
  const { indices } = candidates(table, roles);
  if (indices.length <= 1) return indices[0];
  const labels = indices.map((index) => labelOf(table, index));
  const few = labels.length <= 4 ? labels.join(' or ') : `${labels.slice(0, 4).join(' or ')}, among others`;
  throw new InputError(`${what} could be column ${few}: choose with ${flags}`);
}
