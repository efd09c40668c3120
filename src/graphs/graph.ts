import { OptionError } from '../base/errors.js';
import { checkSite } from '../base/options.js';
import type { GraphIndex, SearchIndex } from './indexes/questions.js';

/** What decides a graph's links. */
export type Model = 'disk' | 'transmission' | 'shape' | 'explicit';

/** A graph on sites numbered as in the input. It never changes, and builds its indexes when first asked. */
export abstract class Graph {
  /** The number of sites. */
  abstract readonly size: number;
  /** What decides its links. */
  abstract readonly model: Model;
  /** Whether a link has a direction. */
  abstract readonly directed: boolean;

  /** Whether there is a link from s to t. */
  linked(s: number, t: number): boolean {
    return checkSite('s', s, this.size) !== checkSite('t', t, this.size) && this.hasLink(s, t);
  }

  /** The distance between two sites. In an explicit graph: the length of their link, or `Infinity`. */
  length(s: number, t: number): number {
    return this.measure(checkSite('s', s, this.size), checkSite('t', t, this.size));
  }

  /** @internal Whether every link goes both ways, which a directed graph's may. */
  abstract readonly symmetric: boolean;
  /** @internal */
  abstract hasLink(s: number, t: number): boolean;
  /** @internal */
  abstract measure(s: number, t: number): number;
  /** @internal */
  abstract index(): GraphIndex;
  /** @internal The fastest index for breadth-first searches. */
  abstract searchIndex(): SearchIndex;
  /** @internal The same graph, with the slots of `searchable()` as its sites. */
  abstract inSearchOrder(): Graph;
  /** @internal The graph induced on these sites, numbered in the order given. */
  abstract subgraph(sites: Int32Array): Graph;
}

/** Checks the first argument of a public function. */
export function checkGraph(graph: Graph): Graph {
  if (graph instanceof Graph) return graph;
  throw new OptionError(
    'the first argument must be a graph: make one with diskGraph, transmissionGraph, shapeGraph or explicitGraph',
  );
}
