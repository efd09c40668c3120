/** `shortestPath`: one path between two sites, by breadth-first search and, if lengths count, then by A*. */
import { checkOptions, checkSite } from '../base/options.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { searchIndexOf } from '../graphs/indexes/search-index.js';
import { chainTo, pathOf, type Route } from '../graphs/route.js';
import { Dijkstra } from './dijkstra.js';
import { Search } from './search.js';

/** The options of `shortestPath`. */
export interface PathOptions {
  /** Find the least length, not the fewest links. */
  weighted?: boolean;
}

/**
 * A path with the fewest links, or of least length; null if there is none.
 *
 * @example
 * ```ts
 * shortestPath(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 }), 0, 2)?.sites; // [0, 1, 2]
 * ```
 */
export function shortestPath(graph: Graph, from: number, to: number, options: PathOptions = {}): Route | null {
  const { weighted = false } = checkOptions('shortestPath', options, ['weighted']);
  checkSite('from', from, checkGraph(graph).size);
  checkSite('to', to, graph.size);
  // The search by hops is near-linear at any density. It settles whether there is a path, and bounds its length.
  const fewest = fewestHops(graph, from, to);
  if (!weighted || !fewest) return fewest;

  const index = graph.index();
  const goal = index.slotOf(to);
  const search = new Dijkstra(index, [index.slotOf(from)], 'out', goal);
  while (search.least() < fewest.length) {
    if (search.settle(fewest.length) !== goal) continue;
    return pathOf(graph, chainTo(search.parent, goal).map((slot) => index.siteAt[slot]));
  }
  return fewest;
}

function fewestHops(graph: Graph, from: number, to: number): Route | null {
  const index = searchIndexOf(graph);
  const goal = index.slotOf(to);
  const search = new Search(index).start([index.slotOf(from)]);
  while (search.hops[goal] < 0) if (!search.advance()) return null;
  return pathOf(
    graph,
    chainTo(search.parent, goal).map((slot) => index.siteAt[slot]),
  );
}
