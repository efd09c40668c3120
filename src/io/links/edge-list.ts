/** Edge lists as NetworkX and SNAP write them, and tables with the columns source and target. */
import { limits } from '../../limits.js';
import { candidates } from '../choose-columns.js';
import { namesColumns, plainName } from '../column-names.js';
import type { Dataset } from '../dataset.js';
import { markOf, parseNumber } from '../numbers.js';
import type { ReadOptions } from '../options.js';
import { endColumns } from '../read-pairs.js';
import type { Source } from '../source.js';
import { Collector, labelOf, type Table, textOf } from '../table.js';
import { forEachLine, LinkFile, linkCountOf } from './link-file.js';

/** A line is "u v", "u v weight", "u v {'weight': w}", or "u" alone for an isolated vertex. */
export async function readEdgeList(text: Source, head: string, options: ReadOptions): Promise<Dataset> {
  const file = new LinkFile(options);
  const rows = head
    .split(/[\r\n]+/)
    .filter((line) => /^\s*[^\s#%]/.test(line))
    .slice(0, -1);
  let first = true;
  await forEachLine(text, rows.length > 0 && rows.every((line) => /\S *\t+ *\S/.test(line)), (words) => {
    if (words.count === 0 || words.lead === '#' || words.lead === '%') return;
    const [from, to] = first ? [words.text(0), words.text(1)] : ['', ''];
    first = false;
    // Vertices may be called u and v, too, but not above a line of numbers.
    if (from && namesColumns([from, to], []) && (from.length > 1 || /^\s*\d+\s+\d+/.test(rows[1] ?? ''))) return;
    const source = file.vertexOf(words, 0);
    if (words.count === 1 || words.bytes[words.spans[2]] === 35) return;
    const rest = words.text(2, words.count - 1);
    const weight = rest.startsWith('{')
      ? (/['"](?:length|weight)['"]: *(?:np\.\w+\()?([^,})]+)/.exec(rest)?.[1] ?? '')
      : words.text(2);
    file.links.add(source, file.vertexOf(words, 1), weight === '' ? NaN : parseNumber(weight, 'point'));
  });

  const graph = file.links.graph(file.names.list.length, options.directed ?? false, false);
  const [, nodes, edges] = /^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)/im.exec(head) ?? [];
  if (nodes) file.checkCount('vertices', Number(nodes), graph.size);
  if (edges) file.checkCount('links', Number(edges), file.links.count, linkCountOf(graph));
  // SNAP writes this above undirected graphs too, so it settles nothing.
  if (!graph.directed && /^#\s*Directed graph/im.test(head))
    file.warn('a comment calls the graph directed: pass --directed to read it so');
  return file.dataset(graph, 'edge list');
}

/** Whether a table lists links, and not sites. */
export function isLinkTable(table: Table): boolean {
  const has = (...roles: Parameters<typeof candidates>[1]): boolean =>
    roles.every((role) => candidates(table, [role]).exact);
  return has('source', 'target') && !has('x', 'y') && !has('lon', 'lat');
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
export async function readLinkTable(table: Table, options: ReadOptions): Promise<Dataset> {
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

  const file = new LinkFile(options);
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
  const graph = file.links.graph(file.names.list.length, options.directed === true || types !== undefined, false);
  return { ...file.dataset(graph, table.format, columns.join(', ')), skippedRows: collector.skipped.toArray() };
}
