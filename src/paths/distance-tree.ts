/** `distanceTree`: the length of the shortest route from some sources to every site. */
import { checkBound, checkOptions, checkSite } from '../base/options.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { Dijkstra } from './dijkstra.js';

/** The result of `distanceTree`, by site. */
export interface DistanceTree {
  /** The length of each site's shortest route from the nearest source; Infinity where unreached. */
  distance: Float64Array;
  /** The site before each on that route; -1 at a source and where unreached. */
  parent: Int32Array;
}

/** The options of `distanceTree`. */
export interface DistanceTreeOptions {
  /** Leave sites whose route is longer than this unreached. */
  maxLength?: number;
}

/**
 * The shortest routes by length from a site, or from the nearest of several, without listing links.
 *
 * @param graph - The graph.
 * @param source - The index of a site, or a list of them.
 * @param options - `maxLength` to stop at.
 * @returns Each site's `distance` and `parent`: `Infinity` and -1 where unreached.
 * @throws `OptionError` if `graph` is not a graph, a site does not exist, or an option has a bad value.
 * @cost About √d steps a site at a degree of d in the plane, which is an estimate; at worst it looks at every link.
 * @example
 * ```ts
 * Array.from(distanceTree(diskGraph({ x: [0, 3, 3], y: [0, 0, 4] }, { range: 4 }), 0).distance); // [0, 3, 7]
 * ```
 */
export function distanceTree(
  graph: Graph,
  source: number | ArrayLike<number>,
  options: DistanceTreeOptions = {},
): DistanceTree {
  const { size } = checkGraph(graph);
  const { maxLength = Infinity } = checkOptions('distanceTree', options, ['maxLength']);
  const sources = typeof source === 'object' && source !== null ? Array.from(source) : [source];
  for (const site of sources) checkSite('source', site, size);
  checkBound('maxLength', maxLength);

  const index = graph.index();
  const { siteAt } = index;
  const search = new Dijkstra(
    index,
    sources.map((site) => index.slotOf(site)),
  );
  const tree = { distance: new Float64Array(size).fill(Infinity), parent: new Int32Array(size).fill(-1) };
  while (search.least() < Infinity) {
    const slot = search.settle(maxLength);
    tree.distance[siteAt[slot]] = search.distance[slot];
    if (search.parent[slot] >= 0) tree.parent[siteAt[slot]] = siteAt[search.parent[slot]];
  }
  return tree;
}
