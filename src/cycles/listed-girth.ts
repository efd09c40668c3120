import { groupBy, identity } from '../base/arrays.js';
import type { Adjacency } from '../graphs/adjacency.js';
import { ListIndex } from '../graphs/indexes/list-index.js';
import { totalLength } from '../graphs/route.js';
import { reportItem } from '../base/progress.js';
import { strongRoots } from '../components/by-search.js';
import type { Monitor } from '../base/monitor.js';
import { Core } from './two-core.js';
import { DirectedSearch, UndirectedSearch } from './cycle-searches.js';

export interface ListedGirthOptions {
  symmetric: boolean;
  monitor: Monitor;
  /** Only a cycle shorter than this is wanted. */
  bound: number;
  /** No cycle is shorter than this, so one of this length ends the search. */
  floor: number;
  beeline: (s: number, t: number) => number;
  /** Where vertices have positions: orders some of them by nested dissection. */
  dissect?: (vertices: Int32Array) => Int32Array;
}

/** How many states directed searches may settle, for each vertex and link, before strong components are found anew. */
const BETWEEN_PRUNINGS = 4;
/** How many all searches may settle, for each vertex and link, before the rest go in the order of a dissection. */
const ALLOWANCE = 24;

/**
 * A shortest cycle of a listed graph, or null if none beats the bound.
 *
 * Search from a vertex, as far as the best cycle allows; then delete the vertex, and all that is no longer on a
 * cycle. Chains vanish with their ends, so only junctions are searched from, and hubs go first. Where the girth is
 * long, the searches are large trees: deleting a tree's centroid, a separator of one vertex, halves the later ones.
 *
 * A directed search would flood all that lies downstream, so links between strong components are dropped: at the
 * start, and again whenever the searches have cost more than that does.
 *
 * None of that has a proven bound, so past a budget the order of the searches is taken from separators.
 */
export function listedGirth(all: Adjacency, options: ListedGirthOptions): number[] | null {
  let { bound, dissect } = options;
  const { monitor } = options;
  let allowance = monitor.scaleBudget(ALLOWANCE * (all.size + all.targets.length)) - 1;
  let dissected: Int32Array | null = null;
  let best: number[] | null = null;
  for (let left: Adjacency | null = all; left;) {
    const links: Adjacency = options.symmetric ? left : withinStrongComponents(left, monitor);
    const reversed = options.symmetric ? links : links.reversed();
    const symmetric = options.symmetric || reversed.equals(links);
    const core = new Core(links, symmetric ? links : reversed);
    const search = symmetric
      ? new UndirectedSearch(links, core.gone)
      : new DirectedSearch(links, core.gone, options.beeline);
    const searchFrom = (root: number): void => {
      if (root < 0 || core.gone[root] === 1) return;
      const cycle = search.from(root, bound);
      const length = cycle ? totalLength(cycle, true, (s, t) => links.length(s, t)) : Infinity;
      if (length < bound) [best, bound] = [cycle, length];
      core.remove(root);
    };

    if (dissect && allowance < 0) {
      dissected = dissect(identity(links.size).filter((vertex) => core.gone[vertex] === 0));
      monitor.record('girth: nested dissection');
      dissect = undefined;
    }
    const order = dissected ?? byDegree(links);
    const budget = Math.min(
      symmetric ? Infinity : BETWEEN_PRUNINGS * (links.size + links.targets.length),
      dissect ? allowance : Infinity,
    );
    for (let i = 0; i < order.length && bound > options.floor && search.work <= budget; i++) {
      reportItem('Searching for cycles', i, order.length);
      if (core.gone[order[i]] === 1) continue;
      searchFrom(order[i]);
      searchFrom(search.centroid());
    }
    allowance -= search.work;
    monitor.countSteps(search.work);
    left = search.work > budget ? links.keeping((s, t) => core.gone[s] + core.gone[t] === 0) : null;
  }
  return best;
}

function withinStrongComponents(links: Adjacency, monitor: Monitor): Adjacency {
  if (links.targets.length === 0) return links;
  const roots = strongRoots(new ListIndex(links, false, monitor));
  return links.keeping((s, t) => roots[s] === roots[t]);
}

/** Vertices by falling degree, in classes coarse enough to keep neighbours near each other in the order. */
function byDegree(links: Adjacency): Int32Array {
  const classes = new Int32Array(links.size);
  for (let vertex = 0; vertex < links.size; vertex++)
    classes[vertex] = Math.clz32(Math.max(0, links.degree(vertex) - 1));
  return groupBy(classes, 33).items;
}
