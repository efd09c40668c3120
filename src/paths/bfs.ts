/** `bfsTree`: the number of hops from some sources to every site, by breadth-first search. */
import { checkBound, checkChoice, checkOptions, checkSite } from '../base/options.js';
import { checkDisks, hasPositions } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { searchIndexOf } from '../graphs/indexes/search-index.js';
import { hasCones } from '../spanners/spanner.js';
import { Search } from './search.js';
import { bfsThroughSpanner } from './spanner-bfs.js';

/** The result of `bfsTree`, by site. */
export interface BfsTree {
  /** Each site's number of links from the nearest source; -1 where unreached. */
  hops: Int32Array;
  /** The site that each was reached from; -1 at a source and where unreached. */
  parent: Int32Array;
}

/** The options of `bfsTree`. */
export interface BfsOptions {
  /**
   * 'direct', the default and the faster, searches the index. 'spanner' goes through a spanner (Spanner, Theorem 2.2).
   * Disk graphs with unequal radii, and all graphs in space or in a box, are searched directly either way. Shapes and
   * explicit graphs refuse it.
   */
  method?: 'direct' | 'spanner';
  /** Leave sites further than this unreached. */
  maxHops?: number;
}

/**
 * Exact hop counts from a site, or from the nearest of several, without listing links.
 *
 * @param graph - The graph.
 * @param source - The index of a site, or a list of them.
 * @param options - The `method`, and `maxHops` to stop at.
 * @returns Each site's `hops` and `parent`, both -1 where unreached.
 * @throws `OptionError` if `graph` is not a graph, a site does not exist, or an option has a bad value.
 * @throws `UnsupportedError` if `method` is 'spanner', and the graph is not a disk or transmission graph.
 * @cost O(n log n) for equal disks on the grid in the plane, and Õ(nL²) for any disks, squares or diamonds, or a
 * transmission graph.
 * @example
 * ```ts
 * Array.from(bfsTree(diskGraph({ x: [0, 1, 2, 9], y: [0, 0, 0, 0] }, { range: 1 }), 0).hops); // [0, 1, 2, -1]
 * ```
 */
export function bfsTree(graph: Graph, source: number | ArrayLike<number>, options: BfsOptions = {}): BfsTree {
  const { size } = checkGraph(graph);
  const { method = 'direct', maxHops = Infinity } = options;
  const sources = typeof source === 'object' && source !== null ? Array.from(source) : [source];
  for (const site of sources) checkSite('source', site, size);
  checkBound('maxHops', maxHops);
  checkOptions('bfsTree', options, ['method', 'maxHops'], {
    method:
      method === 'spanner' &&
      ignoresMethod(graph) &&
      'disks of unequal radii, sites in space or in a box, and those with times or between, are searched directly',
  });
  if (checkChoice('method', method, ['direct', 'spanner']) === 'spanner' && !ignoresMethod(graph)) {
    const refusal = 'the spanner method needs a spanner, which only disks have: use the direct method';
    return bfsThroughSpanner(checkDisks(graph, refusal), sources, maxHops);
  }

  const index = searchIndexOf(graph);
  const { siteAt } = index;
  const search = new Search(index).start(sources.map((site) => index.slotOf(site)));
  search.finish(maxHops);
  const tree = { hops: new Int32Array(size), parent: new Int32Array(size) };
  for (let slot = 0; slot < size; slot++) {
    const hops = (tree.hops[siteAt[slot]] = search.hops[slot]);
    tree.parent[siteAt[slot]] = hops > 0 ? siteAt[search.parent[slot]] : -1;
  }
  return tree;
}

/**
 * Whether the graph is one of disks that is searched directly even if the spanner method is asked for. Lemma 4.1 of
 * Spanner, on which that method rests, is not known to hold for such graphs.
 */
export function ignoresMethod(graph: Graph): boolean {
  if (!hasPositions(graph) || graph.geometry.shape !== 'disk') return false;
  const { round, uniform } = graph.disks.rule;
  return !(round && (graph.directed || uniform) && hasCones(graph));
}
