/** The girth of a graph whose links are held in adjacency lists. girth.ts reduces a geometric graph to this case. */
import { groupBy, identity } from '../base/arrays.js';
import type { Adjacency } from '../graphs/adjacency.js';
import { ListIndex } from '../graphs/indexes/list-index.js';
import { totalLength } from '../graphs/route.js';
import { reportItem } from '../base/progress.js';
import { strongRoots } from '../components/by-search.js';
import type { Monitor } from '../base/monitor.js';
import { dissectListed } from './listed-dissection.js';
import { Core } from './two-core.js';
import { DirectedSearch, UndirectedSearch } from './cycle-searches.js';

export interface ListedGirthOptions {
  symmetric: boolean;
  monitor: Monitor;
  /** Only a cycle shorter than this is wanted. */
  bound: number;
  /** No cycle is shorter than this, so finding one of this length ends the search. */
  leastPossible: number;
  /** A length that no route from s to t is shorter than. */
  lowerBound: (s: number, t: number) => number;
  /**
   * Puts some vertices in nested-dissection order. It is given only if the vertices have positions.
   * Without it, an undirected graph is dissected by its links.
   */
  dissect?: (vertices: Int32Array) => Int32Array;
}

/** How many states directed searches may settle, for each vertex and link, before strong components are found anew. */
const BETWEEN_PRUNINGS = 4;
/**
 * How many states all searches together may settle, for each vertex and link, before the order changes to nested
 * dissection.
 */
const ALLOWANCE = 24;

/**
 * A shortest cycle, or null if none is shorter than the bound.
 *
 * We search from a vertex, out to the distance that the best cycle so far allows. Then we delete that vertex, and every
 * vertex that this leaves on no cycle. A chain of vertices of degree 2 vanishes with its end, so searches start only at
 * junctions, those of high degree first. Where the girth is long, each search covers a large tree. The centroid of that
 * tree is then searched from and deleted next, which halves the later trees.
 *
 * A directed search would visit everything downstream of its root. So links between strong components are dropped at
 * the start, and again whenever the searches have cost more than finding those components does.
 *
 * None of this has a proven bound. Past a budget, the remaining vertices are taken in nested-dissection order, which
 * does.
 */
export function listedGirth(all: Adjacency, options: ListedGirthOptions): number[] | null {
  let { bound, dissect } = options;
  const { monitor } = options;
  // A dissection by links takes about sqrt(n) passes over them, so the searches may first spend as much.
  const passes = dissect ? ALLOWANCE : Math.sqrt(all.size);
  let allowance = monitor.scaleBudget(passes * (all.size + all.targets.length)) - 1;
  if (options.symmetric) dissect ??= (vertices) => dissectListed(all, vertices, monitor);
  let dissected: Int32Array | null = null;
  let best: number[] | null = null;
  for (let left: Adjacency | null = all; left;) {
    const links: Adjacency = options.symmetric ? left : withinStrongComponents(left, monitor);
    const reversed = options.symmetric ? links : links.reversed();
    const symmetric = options.symmetric || reversed.equals(links);
    const core = new Core(links, symmetric ? links : reversed);
    const search = symmetric
      ? new UndirectedSearch(links, core.deleted)
      : new DirectedSearch(links, core.deleted, options.lowerBound);
    const searchFrom = (root: number): void => {
      if (root < 0 || core.deleted[root] === 1) return;
      const cycle = search.from(root, bound);
      const length = cycle ? totalLength(cycle, true, (s, t) => links.length(s, t)) : Infinity;
      if (length < bound) [best, bound] = [cycle, length];
      core.remove(root);
    };

    if (dissect && allowance < 0) {
      dissected = dissect(identity(links.size).filter((vertex) => core.deleted[vertex] === 0));
      monitor.record('girth: nested dissection');
      dissect = undefined;
    }
    const order = dissected ?? byDegree(links);
    const budget = Math.min(
      symmetric ? Infinity : BETWEEN_PRUNINGS * (links.size + links.targets.length),
      dissect ? allowance : Infinity,
    );
    for (let i = 0; i < order.length && bound > options.leastPossible && search.work <= budget; i++) {
      reportItem('Searching for cycles', i, order.length);
      if (core.deleted[order[i]] === 1) continue;
      searchFrom(order[i]);
      searchFrom(search.centroid());
    }
    allowance -= search.work;
    monitor.countSteps(search.work);
    left = search.work > budget ? links.keeping((s, t) => core.deleted[s] + core.deleted[t] === 0) : null;
  }
  return best;
}

function withinStrongComponents(links: Adjacency, monitor: Monitor): Adjacency {
  if (links.targets.length === 0) return links;
  const roots = strongRoots(new ListIndex(links, false, monitor));
  return links.keeping((s, t) => roots[s] === roots[t]);
}

/**
 * The vertices by decreasing degree, rounded to a power of two. The rounding keeps most neighbours close together in
 * the order.
 */
function byDegree(links: Adjacency): Int32Array {
  const classes = new Int32Array(links.size);
  for (let vertex = 0; vertex < links.size; vertex++)
    classes[vertex] = Math.clz32(Math.max(0, links.degree(vertex) - 1));
  return groupBy(classes, 33).items;
}
