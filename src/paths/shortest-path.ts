/** `shortestPath`: one path between two sites, by breadth-first search and, if lengths count, then by A*. */
import { checkOptions, checkSite } from '../base/options.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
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
 * @param graph - The graph.
 * @param from - The index of the first site.
 * @param to - The index of the last site.
 * @param options - `weighted` measures by length.
 * @returns A route, or null. Its `length` is the sum of its links' lengths, even if the search was by hops.
 * @throws `OptionError` if `graph` is not a graph, a site does not exist, or an option has a bad value.
 * @cost By hops, that of `bfsTree`. By length, about √d steps a site at a degree of d in the plane, which is an
 * estimate; at worst it looks at every link.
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
  const shorter = leastLength(index, index.slotOf(from), index.slotOf(to), fewest.length);
  return shorter
    ? pathOf(
        graph,
        shorter.map((slot) => index.siteAt[slot]),
      )
    : fewest;
}

/**
 * The slots of the shortest route, if it is shorter than `bound`.
 *
 * A* settles nearly all of a crowd that lies before a detour, and little of one that lies after it. So once its front
 * is far wider than in a sparse graph, a search from the other end takes every second turn. Neither goes on from the
 * other's slots, and the first to run out has proved the best meeting (Kwa's BS*).
 */
function leastLength(index: GraphIndex, start: number, goal: number, bound: number): number[] | null {
  const out = new Dijkstra(index, [start], 'out', goal);
  const crowd = index.tree ? 8 * Math.sqrt(index.size) : Infinity;
  while (out.waiting <= crowd) {
    if (out.least() >= bound) return null;
    if (out.settle(bound) === goal) return chainTo(out.parent, goal);
  }
  const back = new Dijkstra(index, [goal], 'in', start);
  let meeting = -1;
  for (let turn = 0; out.least() < bound && back.least() < bound; turn++) {
    const slot = turn % 2 === 0 ? back.settle(bound, out) : out.settle(bound, back);
    const length = out.distance[slot] + back.distance[slot];
    if (length < bound) [bound, meeting] = [length, slot];
  }
  return meeting < 0 ? null : chainTo(out.parent, meeting).concat(chainTo(back.parent, meeting).reverse().slice(1));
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
