/**
 * The robust algorithms (Robust, sections 3 and 4), for links that are believed to come from a geometric graph.
 * Each gives the right answer, or proves the belief wrong. An answer does not prove it right.
 */
import { cycleShorterThan } from '../cycles/girth.js';
import { findTriangle } from '../cycles/triangles.js';
import { OptionError, UnsupportedError } from '../base/errors.js';
import {
  type AdjacencyLists,
  checkVertex,
  type ExplicitGraph,
  explicitGraph,
  hasListedLinks,
  isLists,
  listOf,
} from '../graphs/explicit-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { checkChoice, checkOptions } from '../base/options.js';
import { components } from '../components/components.js';
import type { Certificate } from './certificates.js';
import { directedTriangle } from './directed.js';
import { nonPlanarVertex } from './planarity.js';

/** The options of `robustTriangle` and `robustGirth`. */
export interface RobustOptions {
  /** By default 'unit-disk'; or, for a graph that is directed, 'transmission'. */
  assume?: 'unit-disk' | 'transmission';
}

/** A cycle; or that there is none; or proof that the graph is not of the class assumed. */
export type RobustResult =
  { kind: 'cycle'; cycle: Route } | { kind: 'none' } | { kind: 'outside-class'; certificate: Certificate };

/**
 * A triangle, or none, or a certificate (Robust, Theorems 3.3 and 4.4). For a unit-disk graph this reads O(n) entries
 * of the adjacency lists, however many links there are. For a transmission graph it takes O(n + m) time.
 *
 * @param input - A graph without coordinates, or adjacency lists, which must list an undirected link from both ends.
 * @param options - The class to `assume`.
 * @returns `{ kind: 'cycle', cycle }`, `{ kind: 'none' }` or `{ kind: 'outside-class', certificate }`. An answer does
 * not prove that the graph is of the class.
 * @throws `InputError` if a list names a site that does not exist.
 * @throws `OptionError` if `assume` is unknown, or does not fit the direction of the graph.
 * @throws `UnsupportedError` if the graph has coordinates.
 * @cost O(n) for a unit-disk graph, and O(n + m) for a transmission graph.
 * @example
 * ```ts
 * robustTriangle([[1, 2, 3, 4, 5, 6], [0], [0], [0], [0], [0], [0]], { assume: 'unit-disk' }).kind; // 'outside-class'
 * ```
 */
export function robustTriangle(input: Graph | AdjacencyLists, options: RobustOptions = {}): RobustResult {
  return triangleIn(input, checkOptions('robustTriangle', options, ['assume'])).result;
}

/**
 * A cycle of fewest links, or none, or a certificate (Robust, Theorem 3.4). For a unit-disk graph this too reads
 * O(n) entries of the lists.
 *
 * @param input - A graph without coordinates, or adjacency lists, which must list an undirected link from both ends.
 * @param options - The class to `assume`.
 * @returns `{ kind: 'cycle', cycle }`, `{ kind: 'none' }` or `{ kind: 'outside-class', certificate }`. An answer does
 * not prove that the graph is of the class.
 * @throws `InputError` if a list names a site that does not exist.
 * @throws `OptionError` if `assume` is unknown, or does not fit the direction of the graph.
 * @throws `UnsupportedError` if the graph has coordinates.
 * @cost For a unit-disk graph, O(n) reads and Õ(n^1.5) time. For a transmission graph, a girth above 3 takes O(nm log
 * n).
 * @example
 * ```ts
 * robustGirth([[1, 3], [0, 2], [1, 3], [2, 0]], { assume: 'unit-disk' }).kind; // 'cycle'
 * ```
 */
export function robustGirth(input: Graph | AdjacencyLists, options: RobustOptions = {}): RobustResult {
  const { result, graph } = triangleIn(input, checkOptions('robustGirth', options, ['assume']));
  if (result.kind !== 'none' || !graph) return result;
  // Without a triangle, a unit-disk graph is planar (Lemma 3.2).
  const { lists, vertexAt } = graph.lists.inDepthFirstOrder(graph.symmetric);
  const vertex = graph.directed ? -1 : nonPlanarVertex(lists);
  if (vertex < 0) return answer(cycleShorterThan(graph, Infinity, false));
  const { labels } = components(graph);
  return {
    kind: 'outside-class',
    certificate: {
      kind: 'non-planar',
      sites: [...labels.keys()].filter((site) => labels[site] === labels[vertexAt[vertex]]),
    },
  };
}

function answer(cycle: Route | null): RobustResult {
  return cycle ? { kind: 'cycle', cycle } : { kind: 'none' };
}

/** The result of the robust triangle search, and the graph if all its lists had to be read. */
function triangleIn(
  input: Graph | AdjacencyLists,
  { assume }: RobustOptions,
): { result: RobustResult; graph?: ExplicitGraph } {
  const given = isLists(input) ? undefined : checkGraph(input);
  if (given !== undefined && !hasListedLinks(given)) {
    throw new UnsupportedError(
      'this graph has coordinates, so its class is known: the robust algorithms (--assume) are for graphs without them',
    );
  }
  const directed =
    checkChoice('assume', assume ?? (given?.directed ? 'transmission' : 'unit-disk'), ['unit-disk', 'transmission']) ===
    'transmission';
  if (given && given.directed !== directed) {
    throw new OptionError(
      directed
        ? 'a transmission graph is directed: build this one with { directed: true }'
        : 'a unit-disk graph is undirected, and this one is directed: assume transmission',
    );
  }
  const whole = (): ExplicitGraph => given ?? explicitGraph(input as AdjacencyLists, { directed });
  const outcome = (found: number[] | Certificate | null, graph?: ExplicitGraph): RobustResult => {
    if (found && !Array.isArray(found)) return { kind: 'outside-class', certificate: found };
    return answer(
      found && (graph ? cycleOf(graph, found) : { sites: found.sort((a, b) => a - b), length: 3, hops: 3 }),
    );
  };

  const triangleOrStar = directed
    ? null
    : searchSixNeighbours(given ? readerOfGraph(given) : readerOfLists(input as AdjacencyLists));
  if (triangleOrStar) return { result: outcome(triangleOrStar, given) };
  const graph = whole();
  return { result: directed ? outcome(directedTriangle(graph), graph) : answer(findTriangle(graph)), graph };
}

/** Adjacency lists, read one entry at a time. */
interface ListReader {
  size: number;
  degree: (vertex: number) => number;
  entry: (vertex: number, place: number) => number;
}

function readerOfGraph({ lists }: ExplicitGraph): ListReader {
  return {
    size: lists.size,
    degree: (vertex) => lists.degree(vertex),
    entry: (vertex, place) => lists.targets[lists.offsets[vertex] + place],
  };
}

function readerOfLists(lists: AdjacencyLists): ListReader {
  const size = lists.length;
  return {
    size,
    degree: (vertex) => listOf(lists, vertex).length,
    entry: (vertex, place) => checkVertex(lists[vertex][place], size, vertex, 'neighbours'),
  };
}

/**
 * Among any six neighbours in a unit-disk graph, two are linked (Lemma 3.1). Returns such a triangle, or a star that
 * has none; or null if no vertex has six neighbours, and so there are few links.
 */
function searchSixNeighbours({ size, degree, entry }: ListReader): number[] | Certificate | null {
  for (let centre = 0; centre < size; centre++) {
    const count = degree(centre);
    if (count < 6) continue;
    const leaves: number[] = [];
    for (let place = 0; place < count && leaves.length < 6; place++) {
      const leaf = entry(centre, place);
      if (leaf !== centre && !leaves.includes(leaf)) leaves.push(leaf);
    }
    if (leaves.length < 6) continue;
    for (const leaf of leaves) {
      for (let place = 0, end = degree(leaf); place < end; place++) {
        const other = entry(leaf, place);
        if (other !== leaf && leaves.includes(other)) return [centre, leaf, other];
      }
    }
    return { kind: 'star', sites: [centre, ...leaves] };
  }
  return null;
}
