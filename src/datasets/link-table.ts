/** Tables with the columns source and target. */
import { geometryType } from '../formats/geometries.js';
import { Collector } from '../formats/collector.js';
import { plainName, type Role, wordsOf } from '../formats/column-names.js';
import type { LinkFile } from '../formats/links/link-file.js';
import type { Listed } from '../formats/links/link-list.js';
import { markOf, parseNumber } from '../formats/numbers.js';
import { labelOf, nameOf, type Table, textOf } from '../formats/table.js';
import { limits } from '../limits.js';
import { candidates } from './find-columns.js';
import { endColumns } from './read-pairs.js';

/** Whether a table lists links. One with a position for each row is sites, even if it has u and v, or origin and destination. */
export function isLinkTable(table: Table): boolean {
  const ends = (['source', 'target'] as const).map((role) => candidates(table, [role]));
  if (!ends.every(({ exact }) => exact)) return false;
  if (
    table.coordinates ||
    table.sample.some((cells) => cells.some((cell) => /Point|Polygon/.test(geometryType(cell) ?? '')))
  )
    return false;
  const endNames = ends.map(({ indices }) => plainName(nameOf(table, indices[0])));
  // Beside source and target, a longer name is more likely that of a link's end or middle.
  const isPosition = (role: Role): boolean => {
    const { indices, exact, rank } = candidates(table, [role]);
    if (exact) return true;
    const own = indices.length === 1 && !wordsOf(nameOf(table, indices[0])).some((word) => endNames.includes(word));
    return own && (rank > 1 || endNames.join() !== 'source,target');
  };
  const pairs: Role[][] = [
    ['x', 'y'],
    ['lon', 'lat'],
    ['ra', 'dec'],
  ];
  return !pairs.some((pair) => pair.every(isPosition));
}

/** A column named length, else weight or distance; or, without a header, the third. */
function lengthColumn(table: Table): number | undefined {
  if (!table.header) return table.width > 2 ? 2 : undefined;
  const { indices } = candidates(table, ['length']);
  return indices.find((index) => plainName(table.header?.[index] ?? '').startsWith('length')) ?? indices.at(0);
}

/** Gephi's column that says whether each link has a direction. */
function typeColumn({ header, sample }: Table): number | undefined {
  const index = header?.findIndex((name) => plainName(name) === 'type') ?? -1;
  return sample.some((cells) => /^directed$/i.test(textOf(cells[index]))) ? index : undefined;
}

/** A row with an empty target is an isolated vertex. */
export async function readLinkTable(table: Table, file: LinkFile): Promise<Listed> {
  const { options } = file;
  const [source, target] = endColumns(table);
  const [weight, type] = [lengthColumn(table), typeColumn(table)].map((index) =>
    index === undefined ? [] : [{ index, label: labelOf(table, index) }],
  );
  const collector = await new Collector(
    table,
    { texts: [source, { ...target, required: false }, ...weight, ...type], most: limits.linksHeld },
    options,
  ).collect();
  const [sources, targets, ...more] = collector.texts;
  const [lengths, types] = [
    weight.length > 0 ? more[0] : undefined,
    type.length > 0 ? more[more.length - 1] : undefined,
  ];
  for (let row = 0; lengths && row < lengths.length && collector.mark === null; row++) {
    if (markOf(lengths.at(row)) !== 'either') collector.settleMark(lengths.at(row), () => '');
  }

  for (let row = 0; row < sources.length; row++) {
    const from = file.names.intern(sources.bytes, sources.startOf(row), sources.ends.values[row]);
    if (targets.startOf(row) === targets.ends.values[row]) continue;
    const to = file.names.intern(targets.bytes, targets.startOf(row), targets.ends.values[row]);
    const length = lengths
      ? parseNumber(
          lengths.at(row),
          collector.settleMark(lengths.at(row), () => `row ${row + 1}, column ${weight[0].label}`),
        )
      : NaN;
    file.links.add(from, to, length);
    if (types && from !== to && /^(undirected|mutual)$/i.test(types.at(row))) file.links.add(to, from, length);
  }
  const columns = [
    `source = ${source.label}`,
    `target = ${target.label}`,
    ...weight.map(({ label }) => `length = ${label}`),
    ...type.map(({ label }) => `direction = ${label}`),
  ];
  for (const row of collector.skipped.view()) file.skipped.push(row);
  const directed = options.directed === true || types !== undefined;
  return { format: table.format, columns: columns.join(', '), size: file.names.list.length, directed };
}
