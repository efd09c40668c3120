/** Exports a graph in the JSON format of the graphology library. */
import { checkOptions } from '../base/options.js';
import { LimitError, OptionError } from '../base/errors.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { countLinks, links } from './links.js';

/** What graphology's `Graph.from` and `import` take. */
export interface GraphologyJson {
  /** The kind of graph: simple, and directed or not. */
  options: { type: 'directed' | 'undirected'; multi: false; allowSelfLoops: false };
  /** The graph's own attributes: its `model`. */
  attributes: Record<string, unknown>;
  /** The sites in input order, with their coordinates and radii if they have any. */
  nodes: { key: string; attributes: Record<string, number> }[];
  /** The links, between the keys of nodes. */
  edges: { source: string; target: string; attributes: { length: number } }[];
}

/** Each link becomes two objects on the JavaScript heap, which is far smaller than memory. */
const MOST_LINKS = 10_000_000;

/** A site's position and radius, by name. */
export function siteAttributes(graph: Graph): Record<string, (site: number) => number> {
  if (!graph.geometry) return {};
  const { x, y, z, r, sphereRadius } = graph.geometry;
  const [first, second] = sphereRadius === null ? ['x', 'y'] : ['lon', 'lat'];
  return {
    [first]: (site) => x[site],
    [second]: (site) => y[site],
    ...(z && { z: (site: number) => z[site] }),
    ...(typeof r === 'number' ? {} : { r: (site: number) => r[site] }),
  };
}

/**
 * The graph in graphology's JSON, with every link listed. Node keys are `ids`, or else the indices as text.
 *
 * @param graph - The graph.
 * @param options - The `ids` of the sites.
 * @returns An object for graphology's `import`.
 * @throws `OptionError` if `graph` is not a graph, or `ids` are not one different text for each site.
 * @throws `LimitError` if there are more than 10 million links.
 * @cost Time grows with the number of links.
 * @example
 * ```ts
 * toGraphology(diskGraph({ x: [0, 1], y: [0, 0] }, { range: 1 })).edges.length; // 1
 * ```
 */
export function toGraphology(graph: Graph, options: { ids?: ArrayLike<string> } = {}): GraphologyJson {
  const { ids } = checkOptions('toGraphology', options, ['ids']);
  const keys = Array.from({ length: checkGraph(graph).size }, (_, site) => String(ids ? ids[site] : site));
  if (ids && (ids.length !== graph.size || new Set(keys).size < graph.size))
    throw new OptionError(`ids must be ${graph.size} different texts, one for each site`);
  const count = countLinks(graph);
  if (count > MOST_LINKS)
    throw new LimitError(
      `${count} links are more than the limit of ${MOST_LINKS} for graphology: stream them with linkBatches`,
    );
  const attributes = Object.entries(siteAttributes(graph));
  return {
    options: { type: graph.directed ? 'directed' : 'undirected', multi: false, allowSelfLoops: false },
    attributes: { model: graph.model },
    nodes: keys.map((key, site) => ({
      key,
      attributes: Object.fromEntries(attributes.map(([name, of]) => [name, of(site)])),
    })),
    edges: Array.from(links(graph), ({ source, target, length }) => ({
      source: keys[source],
      target: keys[target],
      attributes: { length },
    })),
  };
}
