/** Edge lists as NetworkX and SNAP write them, and tables with the columns source and target. */
import { limits } from '../../limits.js';
import { candidates } from '../choose-columns.js';
import { namesColumns } from '../column-names.js';
import type { Dataset } from '../dataset.js';
import { parseNumber } from '../numbers.js';
import type { ReadOptions } from '../options.js';
import { endColumns } from '../read-pairs.js';
import type { Source } from '../source.js';
import { Collector, labelOf, type Table, textOf } from '../table.js';
import { forEachLine, LinkFile, linkCountOf } from './link-file.js';

/** A line is "u v", "u v weight", "u v {'weight': w}", or "u" alone for an isolated vertex. */
export async function readEdgeList(text: Source, head: string, options: ReadOptions): Promise<Dataset> {
  const file = new LinkFile(options);
  const rows = head.split(/[\r\n]+/).filter((line) => /^\s*[^\s#%]/.test(line)).slice(0, -1);
  let first = true;
  await forEachLine(text, rows.length > 0 && rows.every((line) => /\S *\t+ *\S/.test(line)), (words) => {
    if (words.count === 0 || words.lead === '#' || words.lead === '%') return;
    const header = first && /^(source|src|from)/i.test(words.text(0)) && namesColumns([words.text(0), words.text(1)], []);
    first = false;
    if (header) return;
    const source = file.vertexOf(words, 0);
    if (words.count === 1 || words.bytes[words.spans[2]] === 35) return;
    const rest = words.text(2, words.count - 1);
    const weight = rest.startsWith('{') ? (/['"](?:length|weight)['"]: *(?:np\.\w+\()?([^,})]+)/.exec(rest)?.[1] ?? '') : rest.replace(/\s*#.*/, '');
    file.links.add(source, file.vertexOf(words, 1), weight === '' ? NaN : parseNumber(weight, 'point'));
  });

  const graph = file.links.graph(file.names.list.length, options.directed ?? false, false);
  const [, nodes, edges] = /^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)/im.exec(head) ?? [];
  if (nodes) file.checkCount('vertices', Number(nodes), graph.size);
  if (edges) file.checkCount('links', Number(edges), file.links.count, linkCountOf(graph));
  // SNAP writes this above undirected graphs too, so it settles nothing.
  if (!graph.directed && /^#\s*Directed graph/im.test(head)) file.warn('a comment calls the graph directed: pass --directed to read it so');
  return file.dataset(graph, 'edge list');
}

/** Whether a table lists links, and not sites. */
export function isLinkTable(table: Table): boolean {
  const has = (...roles: Parameters<typeof candidates>[1]): boolean => roles.every((role) => candidates(table, [role]).exact);
  return has('source', 'target') && !has('x', 'y') && !has('lon', 'lat');
}

/** A row with an empty target is an isolated vertex. */
export async function readLinkTable(table: Table, options: ReadOptions): Promise<Dataset> {
  const [source, target] = endColumns(table);
  const index = candidates(table, ['length']).indices.at(0);
  const weights = index === undefined ? [] : [{ index, label: labelOf(table, index) }];
  const collector = await new Collector(table, { texts: [source, { ...target, required: false }, ...weights], most: limits.linksHeld }, options).collect();
  const [sources, targets, lengths] = collector.texts;
  const commas = options.decimal === 'comma' || (index !== undefined && table.sample.some((cells) => /^\d+,\d+$/.test(textOf(cells[index]))));

  const file = new LinkFile(options);
  for (let row = 0; row < sources.length; row++) {
    const from = file.names.intern(sources.bytes, sources.startOf(row), sources.ends.values[row]);
    if (targets.startOf(row) === targets.ends.values[row]) continue;
    const to = file.names.intern(targets.bytes, targets.startOf(row), targets.ends.values[row]);
    file.links.add(from, to, lengths ? parseNumber(lengths.at(row), commas ? 'comma' : 'point') : NaN);
  }
  const columns = `source = ${source.label}, target = ${target.label}${weights.length > 0 ? `, length = ${weights[0].label}` : ''}`;
  const graph = file.links.graph(file.names.list.length, options.directed ?? false, false);
  return { ...file.dataset(graph, table.format, columns), skippedRows: collector.skipped.toArray() };
}
