/** What all kinds of graph have in common: the public face, and what the floors above may ask of any of them. */
import { OptionError } from '../base/errors.js';
import type { Monitor } from '../base/monitor.js';
import { checkSite } from '../base/options.js';
import type { Disks } from '../geometry/disks.js';
import type { CliqueGrid } from '../spatial/grid/clique-grid.js';
import type { Adjacency } from './adjacency.js';
import type { Geometry } from './geometry.js';
import type { Direction, GraphIndex, SearchIndex } from './indexes/questions.js';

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
  abstract readonly monitor: Monitor;
  /** @internal Where the sites have positions: those and the link rule, as given. */
  readonly geometry?: Geometry;
  /** @internal The same, as the indexes see them. */
  readonly disks?: Disks;
  /** @internal Where the sites have no positions: the links, as given. */
  readonly lists?: Adjacency;
  /** @internal The listers that `neighbours` has made. Each takes O(n) memory to make, so they are kept. */
  readonly listers: Partial<Record<Direction, (site: number) => Int32Array>> = {};

  /** @internal What `searchIndexOf` has made. */
  searchIndex?: SearchIndex;

  /** @internal `linked`, without checks. */
  abstract hasLink(s: number, t: number): boolean;
  /** @internal `length`, without checks. */
  abstract measure(s: number, t: number): number;
  /** @internal The index that answers every question: a site tree, or lists of links. */
  abstract index(): GraphIndex;
  /** @internal The clique grid, where the reaches are similar enough for one. It only serves searches, but is faster at them. */
  abstract grid(): CliqueGrid | null;
  /** @internal The graph induced on these sites, numbered in the order given. */
  abstract subgraph(sites: Int32Array): Graph;
}

/** Whether an argument is a graph, and not bare sites or lists. */
export function isGraph(input: unknown): input is Graph {
  return input instanceof Graph;
}

/** Checks the first argument of a public function. */
export function checkGraph(graph: Graph): Graph {
  if (isGraph(graph)) return graph;
  throw new OptionError(
    'the first argument must be a graph: make one with diskGraph, transmissionGraph, shapeGraph or explicitGraph',
  );
}
