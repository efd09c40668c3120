/** Writes results as GraphML. */
import { escapeMarkup } from '../../base/markup.js';
import { type Chunk, linkRows, type Output, rowsOf, siteColumns, sitesOf } from './output.js';
import { idText, linkIdText, type Names } from './site-texts.js';
import { TextBuffer } from './text-buffer.js';
import type { OutputCell } from '../cells/cell.js';

const TYPES = { number: 'double', boolean: 'boolean', text: 'string' };

const NODE = TextBuffer.of('    <node id="');
const EDGE = TextBuffer.of('    <edge source="');
const TARGET = TextBuffer.of('" target="');
const TAG_END = TextBuffer.of('">');
const DATA_END = TextBuffer.of('</data>');
const NODE_END = TextBuffer.of('</node>\n');
const EDGE_END = TextBuffer.of('</edge>\n');

const dataTag = (key: string): TextBuffer => TextBuffer.of(`<data key="${key}">`);

function appendData(out: TextBuffer, tag: TextBuffer, cell: OutputCell): void {
  if (typeof cell === 'number') out.append(tag).number(cell).append(DATA_END);
  else if (cell !== null)
    out
      .append(tag)
      .text(escapeMarkup(String(cell)))
      .append(DATA_END);
}

/** A table of links becomes a graph on all the sites. A table of sites becomes nodes, with its links if it has any. */
export function* writeGraphml(
  output: Output,
  ids: Names,
  attributes: Record<string, (site: number) => number>,
  sitesDirected: boolean,
): Generator<Chunk, void> {
  const own = siteColumns(output);
  const given = Object.entries(attributes).filter(([name]) => !own.some(([other]) => other === name));
  const columns: [string, (site: number) => OutputCell][] = [...given, ...own];
  const keptAs = new Map(
    output.kept?.map(({ name, column }, i) => [name, { id: `kept${i}`, type: TYPES[column.type] }]),
  );
  const results = new Map(own);
  const holdsIntegers = (name: string): boolean => {
    const cellOf = results.get(name);
    if (!cellOf) return false;
    for (const site of sitesOf(output.kind === 'sites' ? output : {}, ids.size)) {
      const cell = cellOf(site);
      if (typeof cell === 'number' && cell !== (cell | 0)) return false;
    }
    return true;
  };
  const typeOf = (name: string): string =>
    keptAs.get(name)?.type ??
    (name === 'parent' || name === 'role' ? 'string' : holdsIntegers(name) ? 'int' : 'double');
  // A key's id must be an XML name, which a column's name need not be.
  const keyOf = (name: string, owner: string): string =>
    (owner === 'node' && keptAs.get(name)?.id) ||
    (/^\w+$/.test(name) ? name : `column${own.findIndex(([other]) => other === name)}`);
  const key = (name: string, owner: string, type: string): string =>
    `  <key id="${keyOf(name, owner)}" for="${owner}" attr.name="${escapeMarkup(name)}" attr.type="${type}"/>\n`;
  const links = output.kind === 'links' ? output : output.links;
  const directed = links?.directed ?? sitesDirected;

  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield columns.map(([name]) => key(name, 'node', typeOf(name))).join('');
  if (links) yield key(links.valueName, 'edge', 'double');
  if (links?.distance) yield key('distance', 'edge', 'double');
  yield `  <graph edgedefault="${directed ? 'directed' : 'undirected'}">\n`;
  const nodeId = idText(ids, escapeMarkup);
  const tagged = columns.map(([name, cellOf]) => ({ tag: dataTag(keyOf(name, 'node')), cellOf }));
  yield* rowsOf(sitesOf(output.kind === 'sites' ? output : {}, ids.size), (out, site) => {
    nodeId(out.append(NODE), site);
    out.append(TAG_END);
    for (const { tag, cellOf } of tagged) appendData(out, tag, cellOf(site));
    out.append(NODE_END);
  });
  if (links) {
    const id = linkIdText(ids, escapeMarkup);
    const [valueTag, distanceTag] = [links.valueName, 'distance'].map(dataTag);
    const { distance } = links;
    yield* linkRows(links, [id], (out, source, target, value) => {
      id.write(out.append(EDGE), source);
      id.write(out.append(TARGET), target);
      out.append(TAG_END);
      if (Number.isFinite(value)) out.append(valueTag).number(value).append(DATA_END);
      if (distance) appendData(out, distanceTag, distance(source, target));
      out.append(EDGE_END);
    });
  }
  yield '  </graph>\n</graphml>\n';
}
