/** Edge lists as NetworkX and SNAP write them. */
import { namesColumns } from '../column-names.js';
import type { TextFile } from '../format.js';
import { parseNumber } from '../numbers.js';
import { forEachLine } from '../text/lines.js';
import type { LinkFile } from './link-file.js';
import type { Listed } from './link-list.js';

/** A line is "u v", "u v weight", "u v {'weight': w}", or "u" alone for an isolated vertex. */
export async function readEdgeList({ bytes: text, head }: TextFile, file: LinkFile): Promise<Listed> {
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

  const directed = file.options.directed ?? false;
  const size = file.names.list.length;
  const check = (links: number): void => {
    const [, nodes, edges] = /^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)/im.exec(head) ?? [];
    if (nodes) file.checkCount('vertices', Number(nodes), size);
    if (edges) file.checkCount('links', Number(edges), file.links.count, links);
    // SNAP writes this above undirected graphs too, so it settles nothing.
    if (!directed && /^#\s*Directed graph/im.test(head))
      file.warn('a comment calls the graph directed: pass --directed to read it so');
  };
  return { format: 'edge list', size, directed, check };
}
