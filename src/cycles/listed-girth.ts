import { groupBy } from '../arrays.js';
import type { Adjacency } from '../graphs/adjacency.js';
import { totalLength } from '../graphs/route.js';
import { Core } from './core.js';
import { DirectedSearch, UndirectedSearch } from './cycle-searches.js';

export interface ListedGirthOptions {
  symmetric: boolean;
  /** Only a cycle shorter than this is wanted. */
  bound: number;
  /** No cycle is shorter than this, so one of this length ends the search. */
  floor: number;
  beeline: (s: number, t: number) => number;
}

/**
 * A shortest cycle of a listed graph, or null if none beats the bound.
 *
 * Search from a vertex, as far as the best cycle allows; then delete the vertex, and all that is no longer on a
 * cycle. Chains vanish with their ends, so only junctions are searched from, and hubs go first. Where the girth is
 * long, the searches are large trees: deleting a tree's centroid, a separator of one vertex, halves the later ones.
 */
export function listedGirth(links: Adjacency, options: ListedGirthOptions): number[] | null {
  const reversed = options.symmetric ? links : links.reversed();
  const symmetric = options.symmetric || reversed.equals(links);
  const core = new Core(links, symmetric ? links : reversed);
  const search = symmetric ? new UndirectedSearch(links, core.gone) : new DirectedSearch(links, core.gone, options.beeline);
  let { bound } = options;
  let best: number[] | null = null;

  const searchFrom = (root: number): void => {
    const cycle = search.from(root, bound);
    const length = cycle ? totalLength(cycle, true, (s, t) => links.length(s, t)) : Infinity;
    if (length < bound) [best, bound] = [cycle, length];
    core.remove(root);
  };
  const order = byDegree(links);
  for (let i = 0; i < order.length && bound > options.floor; i++) {
    if (core.gone[order[i]] === 1) continue;
    searchFrom(order[i]);
    const centroid = search.centroid();
    if (centroid >= 0 && core.gone[centroid] === 0) searchFrom(centroid);
  }
  return best;
}

/** Vertices by falling degree, in classes coarse enough to keep neighbours near each other in the order. */
function byDegree(links: Adjacency): Int32Array {
  const classes = new Int32Array(links.size);
  for (let vertex = 0; vertex < links.size; vertex++) classes[vertex] = Math.clz32(Math.max(0, links.degree(vertex) - 1));
  return groupBy(classes, 33).items;
}
