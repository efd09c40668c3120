/**
 * Shortest cycles (Girth, section 3), in every model.
 *
 * Without a triangle a disk graph is plane (Lemma 2.1), so it has at most 3n links. With a shortest triangle of
 * perimeter W, a shorter cycle uses only links up to W / 2, and the packing lemma leaves O(n) of those. Either way
 * the links that matter can be listed.
 */
import { FloatList, IntList } from '../arrays.js';
import { LimitError } from '../errors.js';
import { Adjacency } from '../graphs/adjacency.js';
import { ExplicitGraph } from '../graphs/explicit-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import type { Network } from '../graphs/network.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { limits } from '../limits.js';
import { checkSite } from '../options.js';
import { strongRoots } from '../reach/components.js';
import { shortestCycleThrough } from './cycle-through.js';
import { listedGirth } from './listed-girth.js';
import { findTriangle, shortestTriangle } from './triangles.js';

export interface GirthOptions {
  /** Measure cycles by length, not by their number of links. */
  weighted?: boolean;
}

export interface CycleOptions extends GirthOptions {
  /** Only cycles through this site, which then comes first. */
  through?: number;
}

/**
 * A shortest cycle of at least three sites, or null (Girth, Theorems 3.1, 3.3 and 3.4, and their directed
 * counterparts).
 *
 * @example
 * ```ts
 * shortestCycle(diskGraph({ x: [0, 1, 1, 0], y: [0, 0, 1, 1] }, { range: 1 }))?.sites; // [0, 1, 2, 3]
 * ```
 */
export function shortestCycle(graph: Graph, { weighted = false, through }: CycleOptions = {}): Route | null {
  checkGraph(graph);
  if (through !== undefined) return shortestCycleThrough(graph, checkSite('through', through, graph.size), weighted);
  return shortestCycleGiven(graph, weighted ? shortestTriangle(graph) : findTriangle(graph), weighted);
}

/**
 * The number of links, or the length, of a shortest cycle; `Infinity` if there is none.
 *
 * @example
 * ```ts
 * girth(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 })); // Infinity
 * ```
 */
export function girth(graph: Graph, { weighted = false }: GirthOptions = {}): number {
  const cycle = shortestCycle(graph, { weighted });
  return cycle ? cycle[weighted ? 'length' : 'hops'] : Infinity;
}

/** A shortest cycle, given the outcome of the search for a triangle: if `weighted`, for a shortest one. */
export function shortestCycleGiven(graph: Graph, triangle: Route | null, weighted: boolean): Route | null {
  if (triangle && (!weighted || triangle.length === 0)) return triangle;
  const network = graph.network();
  const bound = triangle ? triangle.length : Infinity;
  const local = graph instanceof ExplicitGraph ? graph.localised() : null;
  const links = local ? local.lists.measured(weighted) : listShortLinks(network, bound / 2, weighted);
  if (links.targets.length < 3) return triangle;
  const beeline = weighted ? (s: number, t: number): number => network.beeline(s, t) : (): number => 1;
  const slots = listedGirth(links, { symmetric: network.symmetric, bound, floor: weighted ? 0 : 4, beeline });
  return slots ? cycleOf(graph, slots.map((slot) => (local?.vertexAt ?? network.siteAt)[slot])) : triangle;
}

/** Past this many links a site, a directed graph is first cut down to its strong components. */
const SPARSE = 8;

function listShortLinks(network: Network, maxLength: number, weighted: boolean, roots?: Int32Array): Adjacency {
  const { size, symmetric } = network;
  const around = network.neighbourhood('out');
  const [sources, targets, lengths] = [new IntList(), new IntList(), new FloatList()];
  const members = new Int32Array(roots ? size : 0);
  roots?.forEach((root) => members[root]++);

  // The largest disks have the last slots. Starting with them shows early whether there are too many links.
  for (let s = size - 1; s >= 0; s--) {
    if (roots && members[roots[s]] < 3) continue;
    const count = symmetric ? around.larger(s, maxLength, size) : around.all(s, maxLength);
    for (let i = 0; i < count; i++) {
      const t = around.found[i];
      if (roots && roots[t] !== roots[s]) continue;
      sources.push(s);
      targets.push(t);
      if (weighted) lengths.push(network.length(s, t));
    }
    if (!symmetric && !roots && sources.length > size + SPARSE * (size - s)) {
      return listShortLinks(network, maxLength, weighted, strongRoots(network));
    }
    if (sources.length > limits.linksHeld) throw new LimitError(`the girth needs more than the limit of ${limits.linksHeld} links in memory`);
  }
  return Adjacency.fromLinks(size, sources.view(), targets.view(), weighted ? lengths.view() : null, symmetric);
}
