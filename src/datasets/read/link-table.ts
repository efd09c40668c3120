/** Tables with the columns source and target. */
import { geometryType } from '../../formats/gis/geometries.js';
import { plainName, type Role, wordsOf } from '../../formats/table/column-names.js';
import { hexHeader } from '../../formats/gis/hex-wkb.js';
import { bestOf, lengthName, RANK_OF_LENGTH } from '../../formats/links/lengths.js';
import type { LinkFile } from '../../formats/links/link-file.js';
import type { Listed } from '../../formats/links/link-list.js';
import { parseNumber } from '../../formats/cells/numbers.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import type { Wanted } from '../../formats/table/wants.js';
import { isFormula, unguardedId } from '../../formats/write/formulas.js';
import { TextList } from '../../base/texts.js';
import { checkSomeKept, describeWhere } from '../columns/collect-sites.js';
import { candidates, unitOf } from '../columns/find-columns.js';
import { LinkRows } from '../link-rows.js';
import type { ReadOptions } from '../options.js';
import { endColumns } from '../read-pairs.js';
import { filtersOf } from '../columns/selection.js';

const APOSTROPHE = 39;

const END_WORDS = /^(start|end|mid|middle|orig|origin|dest|destination|src|dst|from|to)$/;

/** Whether a table lists links. One with a position for each row is sites, even if it has u and v, or origin and destination. */
export function isLinkTable(table: Table): boolean {
  const ends = (['source', 'target'] as const).map((role) => candidates(table, [role]));
  if (!ends.every(({ exact }) => exact)) return false;
  const isSite = (cell: unknown): boolean => /Point|Polygon/.test(geometryType(cell) ?? '') && !hexHeader(cell);
  if (table.coordinates || table.sample.some((cells) => cells.some(isSite))) return false;
  const endNames = ends.map(({ indices }) => plainName(nameOf(table, indices[0])));
  // Beside a length, or beside source and target, a longer name is more likely that of a link's end or middle.
  const likelyLinks = candidates(table, ['length']).exact || /^(source,target|from,to)$/.test(endNames.join());
  const isPosition = (role: Role): boolean => {
    const { indices, exact } = candidates(table, [role]);
    if (exact || likelyLinks) return exact;
    return (
      indices.length === 1 &&
      !wordsOf(nameOf(table, indices[0])).some((word) => END_WORDS.test(word) || endNames.includes(word))
    );
  };
  const pairs: Role[][] = [
    ['x', 'y'],
    ['lon', 'lat'],
    ['ra', 'dec'],
  ];
  return !pairs.some((pair) => pair.every(isPosition));
}

/** A column named length, else the first weight or distance; or, without a header, the third. */
function lengthColumn(table: Table, prefersDistance: boolean): number | undefined {
  if (!table.header) return table.width > 2 ? 2 : undefined;
  const { indices } = candidates(table, ['length']);
  const names = indices.map((index) => lengthName(nameOf(table, index), prefersDistance));
  const best = bestOf(names);
  return indices.at(best && (prefersDistance || best.rank === RANK_OF_LENGTH) ? names.indexOf(best) : 0);
}

/** Gephi's column that says whether each link has a direction. */
function typeColumn({ header }: Table): number | undefined {
  const index = header?.findIndex((name) => plainName(name) === 'type') ?? -1;
  return index < 0 ? undefined : index;
}

/** A row with an empty target is an isolated vertex. */
export async function readLinkTable(table: Table, file: LinkFile): Promise<Listed> {
  const options: ReadOptions = file.options;
  const [source, target] = endColumns(table);
  const [length, type] = [lengthColumn(table, file.prefersDistance), typeColumn(table)].map(
    (index): Wanted | undefined => (index === undefined ? undefined : { index, label: labelOf(table, index) }),
  );
  const filters = filtersOf(table, options);
  const rows = new LinkRows(table, { source, target: { ...target, required: false }, length, type }, filters, file);
  await rows.collect();
  if (filters.length > 0) checkSomeKept(rows, options);
  const types = type && directionsIn(rows.texts[rows.texts.length - 1]);
  addLinks(rows, length, types, file);
  for (const row of rows.skipped.view()) file.skipped.push(row);
  for (const name of rows.legacyTexts) file.noteLegacyName(name);

  const columns = [
    `source = ${source.label}`,
    `target = ${target.label}`,
    length && `length = ${length.label}`,
    types && `direction = ${type.label}`,
    describeWhere(rows, options),
  ];
  return {
    format: table.format,
    columns: columns.filter(Boolean).join(', '),
    size: file.names.list.length,
    directed: options.directed === true || types !== undefined,
    unit: length && unitOf(table, length.index),
    namesLengths: length !== undefined && table.header !== null,
    names: namesAsWritten(table, file.names.list),
  };
}

/** The column, if any of its rows is directed. */
function directionsIn(types: TextList): TextList | undefined {
  for (let row = 0; row < types.length; row++) if (/^directed$/i.test(types.at(row))) return types;
  return undefined;
}

function addLinks(rows: LinkRows, column: Wanted | undefined, types: TextList | undefined, file: LinkFile): void {
  const [sources, targets, lengths] = rows.texts;
  for (let row = 0; row < sources.length; row++) {
    const from = file.names.intern(sources.bytes, sources.startOf(row), sources.ends.values[row]);
    if (targets.startOf(row) === targets.ends.values[row]) continue;
    const to = file.names.intern(targets.bytes, targets.startOf(row), targets.ends.values[row]);
    let length = NaN;
    if (column) {
      const text = lengths.at(row);
      const place = (): string => `row ${rows.rowNumbers?.values[row] ?? row + 1}, column ${column.label}`;
      length = parseNumber(text, rows.mark ?? rows.settleMark(text, place));
    }
    file.links.add(from, to, length);
    if (types && from !== to && /^(undirected|mutual)$/i.test(types.at(row))) file.links.add(to, from, length);
  }
}

/** In a table that diskgraph may have written, which has its header and no bare formula, names lose their guarding apostrophe. */
function namesAsWritten(table: Table, names: TextList): TextList {
  if (!table.delimited || !/^source,target,(length|hops)$/.test(table.header?.join() ?? '')) return names;
  if (!names.packed().bytes.includes(APOSTROPHE)) return names;
  const plain = new TextList();
  for (let vertex = 0; vertex < names.length; vertex++) {
    const name = names.at(vertex);
    if (isFormula(name)) return names;
    plain.push(unguardedId(name));
  }
  return plain;
}
