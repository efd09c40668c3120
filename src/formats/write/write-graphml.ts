/** Writes results as GraphML. */
import { escapeMarkup } from '../../base/markup.js';
import { linkRows, type Names, type Output, memoized, rowsOf, siteColumns, sitesOf } from './output.js';
import type { OutputCell } from '../cells/cell.js';

const TYPES = { number: 'double', boolean: 'boolean', text: 'string' };

/** A table of links becomes a graph on all the sites. A table of sites becomes nodes, with its links if it has any. */
export function* writeGraphml(
  output: Output,
  ids: Names,
  attributes: Record<string, (site: number) => number>,
  sitesDirected: boolean,
): Generator<string, void> {
  const own = siteColumns(output);
  const given = Object.entries(attributes).filter(([name]) => !own.some(([other]) => other === name));
  const columns: [string, (site: number) => OutputCell][] = [...given, ...own];
  const keptAs = new Map(
    output.kept?.map(({ name, column }, i) => [name, { id: `kept${i}`, type: TYPES[column.type] }]),
  );
  const typeOf = (name: string): string =>
    keptAs.get(name)?.type ??
    (name === 'parent' || name === 'role' ? 'string' : own.some(([other]) => other === name) ? 'int' : 'double');
  // A key's id must be an XML name, which a column's name need not be.
  const keyOf = (name: string, owner: string): string => (owner === 'node' && keptAs.get(name)?.id) || name;
  const key = (name: string, owner: string, type: string): string =>
    `  <key id="${keyOf(name, owner)}" for="${owner}" attr.name="${escapeMarkup(name)}" attr.type="${type}"/>\n`;
  const data = (name: string, cell: OutputCell, owner = 'node'): string =>
    cell === null ? '' : `<data key="${keyOf(name, owner)}">${escapeMarkup(String(cell))}</data>`;
  const idOf = memoized((site) => escapeMarkup(ids.at(site)));
  const links = output.kind === 'links' ? output : output.links;
  const directed = links?.directed ?? sitesDirected;

  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield columns.map(([name]) => key(name, 'node', typeOf(name))).join('');
  if (links) yield key(links.valueName, 'edge', 'double');
  if (links?.distance) yield key('distance', 'edge', 'double');
  yield `  <graph edgedefault="${directed ? 'directed' : 'undirected'}">\n`;
  const node = (site: number): string =>
    `    <node id="${idOf(site)}">${columns.map(([name, cell]) => data(name, cell(site))).join('')}</node>\n`;
  yield* rowsOf(sitesOf(output.kind === 'sites' ? output : {}, ids.size), node);
  if (links) {
    yield* linkRows(
      links,
      (s, t, value) =>
        `    <edge source="${idOf(s)}" target="${idOf(t)}">${data(links.valueName, value, 'edge')}${data('distance', links.distance?.(s, t) ?? null, 'edge')}</edge>\n`,
    );
  }
  yield '  </graph>\n</graphml>\n';
}
