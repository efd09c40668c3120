import { escapeMarkup } from '../../markup.js';
import { linkRows, type Names, type Output, type OutputCell, remembered, rowsOf, sitesOf } from './output.js';

/** A table of links becomes a graph on all the sites. A table of sites becomes nodes alone. */
export function* writeGraphml(
  output: Output,
  ids: Names,
  attributes: Record<string, (site: number) => number>,
  sitesDirected: boolean,
): Generator<string, void> {
  const own = Object.entries(output.kind === 'sites' ? output.columns : {});
  const columns: [string, (site: number) => OutputCell][] = [...Object.entries(attributes), ...own];
  const typeOf = (name: string): string =>
    name === 'parent' ? 'string' : own.some(([other]) => other === name) ? 'int' : 'double';
  const key = (name: string, owner: string, type: string): string =>
    `  <key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>\n`;
  const data = (name: string, cell: OutputCell): string =>
    cell === null ? '' : `<data key="${name}">${escapeMarkup(String(cell))}</data>`;
  const idOf = remembered((site) => escapeMarkup(ids.at(site)));
  const directed = output.kind === 'links' ? output.directed : sitesDirected;

  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield columns.map(([name]) => key(name, 'node', typeOf(name))).join('');
  if (output.kind === 'links') yield key(output.valueName, 'edge', 'double');
  yield `  <graph edgedefault="${directed ? 'directed' : 'undirected'}">\n`;
  const node = (site: number): string =>
    `    <node id="${idOf(site)}">${columns.map(([name, cell]) => data(name, cell(site))).join('')}</node>\n`;
  yield* rowsOf(sitesOf(output.kind === 'sites' ? output : {}, ids.size), node);
  if (output.kind === 'links') {
    yield* linkRows(
      output,
      (s, t, value) => `    <edge source="${idOf(s)}" target="${idOf(t)}">${data(output.valueName, value)}</edge>\n`,
    );
  }
  yield '  </graph>\n</graphml>\n';
}
