/**
 * Shortest cycles (Girth, section 3), in every model.
 *
 * Without a triangle a disk graph is plane (Lemma 2.1), so it has at most 3n links. With a shortest triangle of
 * perimeter W, a shorter cycle uses only links up to W / 2, and the packing lemma leaves O(n) of those. Either way
 * the links that matter can be listed.
 */
import { checkOptions, checkSite } from '../base/options.js';
import { strongRoots } from '../components/by-search.js';
import { Adjacency } from '../graphs/adjacency.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { shortestCycleThrough } from './cycle-through.js';
import { dissect } from './dissection.js';
import { listedGirth } from './listed-girth.js';
import type { Reduced } from './reduction.js';
import { CollectedLinks, reduceFor, searchTriangles } from './triangles.js';

/** The options of `girth`. */
export interface GirthOptions {
  /** Measure cycles by length, not by their number of links. */
  weighted?: boolean;
}

/** The options of `shortestCycle`. */
export interface CycleOptions extends GirthOptions {
  /** Only cycles through this site, which then comes first. */
  through?: number;
}

/**
 * A shortest cycle of at least three sites, or null (Girth, Theorems 3.1, 3.3 and 3.4, and their directed
 * counterparts).
 *
 * @param graph - The graph.
 * @param options - `weighted` measures by length, and `through` names a site that must be on the cycle.
 * @returns A route, or null.
 * @throws `OptionError` if `graph` is not a graph, a site does not exist, or an option has a bad value.
 * @throws `LimitError` if the links that must be listed are more than `limits.linksHeld`.
 * @cost Õ(nL + n^1.5), or Õ((nL)^1.5) if directed. Without coordinates, O(nm log n). Through a site: O(log n) searches
 * by hops; if weighted, one search, or two if directed.
 * @example
 * ```ts
 * shortestCycle(diskGraph({ x: [0, 1, 1, 0], y: [0, 0, 1, 1] }, { range: 1 }))?.sites; // [0, 1, 2, 3]
 * ```
 */
export function shortestCycle(graph: Graph, options: CycleOptions = {}): Route | null {
  const { weighted = false, through } = checkOptions('shortestCycle', options, ['weighted', 'through']);
  checkGraph(graph);
  if (through !== undefined) return shortestCycleThrough(graph, checkSite('through', through, graph.size), weighted);
  return new Cycles(graph, weighted).shortest(weighted);
}

/**
 * The number of links, or the length, of a shortest cycle; `Infinity` if there is none.
 *
 * @param graph - The graph.
 * @param options - `weighted` measures by length.
 * @returns The girth.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `LimitError` if the links that must be listed are more than `limits.linksHeld`.
 * @cost Õ(nL + n^1.5), or Õ((nL)^1.5) if directed. Without coordinates, O(nm log n).
 * @example
 * ```ts
 * girth(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 })); // Infinity
 * ```
 */
export function girth(graph: Graph, options: GirthOptions = {}): number {
  const { weighted = false } = checkOptions('girth', options, ['weighted']);
  const cycle = shortestCycle(graph, { weighted });
  return cycle ? cycle[weighted ? 'length' : 'hops'] : Infinity;
}

/** The shortest cycles of one graph, which share one search for a triangle. */
export class Cycles {
  /** Null if there is none. */
  readonly triangle: Route | null;
  private readonly reduced: Reduced;
  private readonly collected: CollectedLinks | undefined;

  /** @param shortest - Whether the triangle must be a shortest one, as it must for the weighted girth. */
  constructor(graph: Graph, shortest: boolean) {
    const collectsLinks = graph.symmetric && !graph.lists;
    const reduced = (this.reduced = reduceFor(graph, {
      onlyTriangles: false,
      anyWillDo: !shortest,
      maxLength: Infinity,
    }));
    this.collected = collectsLinks ? new CollectedLinks() : undefined;
    this.triangle = reduced.inWhole(searchTriangles(reduced.graph, Infinity, !shortest, this.collected));
  }

  shortest(weighted: boolean): Route | null {
    const { reduced, triangle } = this;
    if (triangle && (!weighted || triangle.length === 0)) return triangle;
    return (
      reduced.inWhole(cycleShorterThan(reduced.graph, triangle?.length ?? Infinity, weighted, this.collected)) ??
      triangle
    );
  }
}

/** A shortest cycle below the bound, in a graph that has no triangle below it. */
export function cycleShorterThan(
  graph: Graph,
  bound: number,
  weighted: boolean,
  collected?: CollectedLinks,
): Route | null {
  const index = graph.index();
  const local = graph.lists?.inDepthFirstOrder(graph.symmetric);
  const links = local
    ? local.lists.measured(weighted)
    : adjacencyOf(index, collected ?? listDirected(index, bound / 2), bound / 2, weighted);
  if (links.targets.length < 3) return null;
  const lowerBound = weighted ? (s: number, t: number): number => index.lowerBound(s, t) : (): number => 1;
  const { tree } = index;
  const slots = listedGirth(links, {
    symmetric: index.symmetric,
    bound,
    leastPossible: weighted ? 0 : 4,
    lowerBound,
    dissect: tree ? (slots) => dissect(tree.disks, slots, bound / 2) : undefined,
    monitor: graph.monitor,
  });
  return (
    slots &&
    cycleOf(
      graph,
      slots.map((slot) => (local?.vertexAt ?? index.siteAt)[slot]),
    )
  );
}

/** Adjacency lists of the collected links. If they are to be weighted, links longer than `maxLength` are left out. */
function adjacencyOf(index: GraphIndex, collected: CollectedLinks, maxLength: number, weighted: boolean): Adjacency {
  const [sources, targets] = [collected.sources.view(), collected.targets.view()];
  const lengths = weighted ? new Float64Array(sources.length) : null;
  let kept = lengths ? 0 : sources.length;
  for (let i = 0; lengths && i < sources.length; i++) {
    lengths[kept] = index.length(sources[i], targets[i]);
    if (lengths[kept] > maxLength * (1 + 2 ** -40)) continue;
    sources[kept] = sources[i];
    targets[kept++] = targets[i];
  }
  collected.sources.length = collected.targets.length = kept;
  return Adjacency.fromLinks(index.size, collected.sources.view(), collected.targets.view(), lengths, index.symmetric);
}

/** If a directed graph has more links than this for each site, only those within strong components are listed. */
const SPARSE = 8;

/**
 * Lists the links up to a length.
 * @param roots - Each slot's strong component. If given, only links within components of three or more sites are
 * listed.
 */
function listDirected(index: GraphIndex, maxLength: number, roots?: Int32Array): CollectedLinks {
  const { size } = index;
  const around = neighbourhoodOf(index, 'out');
  const collected = new CollectedLinks();
  const members = new Int32Array(roots ? size : 0);
  roots?.forEach((root) => members[root]++);

  // The largest disks have the last slots. Starting with them shows early whether there are too many links.
  for (let s = size - 1; s >= 0; s--) {
    if (roots && members[roots[s]] < 3) continue;
    for (let i = 0, count = around.all(s, maxLength); i < count; i++) {
      if (!roots || roots[around.found[i]] === roots[s]) collected.add(s, around.found[i]);
    }
    if (!roots && collected.sources.length > size + SPARSE * (size - s))
      return listDirected(index, maxLength, strongRoots(index));
  }
  return collected;
}
