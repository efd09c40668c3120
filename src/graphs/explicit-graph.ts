/** Graphs without coordinates, whose links are listed by the caller. */
import { FloatList, IntList } from '../base/arrays.js';
import { InputError, LimitError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { Monitor } from '../base/monitor.js';
import { checkCount, checkOptions, show } from '../base/options.js';
import { Adjacency } from './adjacency.js';
import { ListIndex } from './indexes/list-index.js';
import { Graph } from './graph.js';

/** Each vertex's neighbours, by index. An undirected link is listed from both of its ends. */
export type AdjacencyLists = ArrayLike<ArrayLike<number>>;

/** Link i goes from `sources[i]` to `targets[i]`. Without `lengths`, every link has length 1. */
export interface LinkArrays {
  /** The vertex that each link starts at. */
  sources: ArrayLike<number>;
  /** The vertex that each link ends at. */
  targets: ArrayLike<number>;
  /** Each link's length: finite, and 0 or more. Of links that repeat, the shortest is kept. */
  lengths?: ArrayLike<number>;
  /** The number of vertices. By default, one more than the highest index. */
  size?: number;
}

/** The part of a graphology graph that is read. Lengths come from the attribute `length` or `weight`, if all links have one. */
export interface GraphologyLike {
  /** 'directed', 'undirected' or 'mixed'. */
  type: string;
  /** The keys of the nodes. Vertices are numbered in this order. */
  nodes(): string[];
  /** Visits every edge. */
  forEachEdge(
    visit: (
      edge: string,
      attributes: Record<string, unknown>,
      source: string,
      target: string,
      a: unknown,
      b: unknown,
      undirected: boolean,
    ) => void,
  ): void;
}

/** The options of `explicitGraph`. */
export interface ExplicitOptions {
  /** Whether links have a direction. By default they do not, unless a graphology graph has some that do. */
  directed?: boolean;
}

/** A graph without coordinates, whose links are listed. */
export class ExplicitGraph extends Graph {
  /** The number of vertices. */
  readonly size: number;
  /** What decides its links. */
  readonly model = 'explicit';
  /** Whether a link has a direction. */
  readonly directed: boolean;
  /** How many of the links given were left out. */
  readonly dropped: { loops: number; repeats: number };
  /** Each vertex's key, if the graph came from graphology. */
  keys: readonly string[] | null = null;
  /** @internal */
  readonly symmetric: boolean;
  /** @internal */
  declare readonly lists: Adjacency;
  /** @internal */
  readonly monitor: Monitor;
  private listed: ListIndex | null = null;

  /** @internal */
  constructor(lists: Adjacency, directed: boolean, dropped = { loops: 0, repeats: 0 }, monitor = new Monitor()) {
    super();
    this.size = lists.size;
    this.directed = directed;
    this.dropped = dropped;
    this.symmetric = !directed;
    this.lists = lists;
    this.monitor = monitor;
  }

  /** @internal */
  hasLink(s: number, t: number): boolean {
    return this.lists.indexOf(s, t) >= 0;
  }

  /** @internal */
  measure(s: number, t: number): number {
    return this.lists.length(s, t);
  }

  /** @internal */
  index(): ListIndex {
    return (this.listed ??= new ListIndex(this.lists, this.symmetric, this.monitor));
  }

  /** @internal */
  grid(): null {
    return null;
  }

  /** @internal Lengths are not kept. */
  subgraph(sites: Int32Array): ExplicitGraph {
    return this.over(this.lists.induced(sites, this.symmetric).measured(false));
  }

  /** @internal The graph of some links that were made from this one's. */
  over(lists: Adjacency): ExplicitGraph {
    return new ExplicitGraph(lists, this.directed, undefined, this.monitor);
  }
}

/** Whether a graph was given as its links. */
export function hasListedLinks(graph: Graph): graph is ExplicitGraph {
  return graph.lists !== undefined;
}

/** Gathers links one at a time. */
export class LinkCollector {
  /** One more than the highest vertex so far. */
  size = 0;
  /** How many links were given, loops and repeats included. */
  count = 0;
  /** How many of them came with a length. */
  measured = 0;
  private readonly sources = new IntList();
  private readonly targets = new IntList();
  private lengths: FloatList | null = new FloatList();

  /** Lengths are kept only if every link has one that is 0 or more. */
  add(source: number, target: number, length = NaN): void {
    if (++this.count > limits.linksHeld)
      throw new LimitError(`there are more than the limit of ${limits.linksHeld} links`);
    if (source >= this.size || target >= this.size) this.size = Math.max(source, target) + 1;
    if (!Number.isNaN(length)) this.measured++;
    if (source === target) return;
    this.sources.push(source);
    this.targets.push(target);
    if (length >= 0 && length <= limits.magnitude) this.lengths?.push(length);
    else this.lengths = null;
  }

  /** @param fromBothEnds - Whether an undirected link is meant to be given twice, so that this is no repeat. */
  graph(size: number, directed: boolean, fromBothEnds: boolean): ExplicitGraph {
    if (size > limits.sites) throw new LimitError(`${size} vertices are more than the limit of ${limits.sites}`);
    const [sources, targets] = [this.sources.view(), this.targets.view()];
    const lengths = this.measured > 0 ? (this.lengths?.view() ?? null) : null;
    const lists = Adjacency.fromLinks(size, sources, targets, lengths, !directed);
    const distinct = directed
      ? lists.targets.length
      : fromBothEnds
        ? Adjacency.fromLinks(size, sources, targets, null, false).targets.length
        : lists.targets.length / 2;
    return new ExplicitGraph(lists, directed, {
      loops: this.count - sources.length,
      repeats: sources.length - distinct,
    });
  }
}

export function checkVertex(value: number, size: number, site: number, column: string): number {
  if (Number.isInteger(value) && value >= 0 && value < size) return value;
  throw new InputError(`${show(value)} is not a vertex: use an index from 0 to ${size - 1}`, { site, column });
}

export function isLists(input: unknown): input is AdjacencyLists {
  return typeof input === 'object' && typeof (input as AdjacencyLists | null)?.length === 'number';
}

/** One vertex's list, checked to be one. */
export function listOf(lists: AdjacencyLists, vertex: number): ArrayLike<number> {
  const list = lists[vertex];
  if (isLists(list)) return list;
  throw new InputError(`${show(list)} is not a list of neighbours: give an empty one for an isolated vertex`, {
    site: vertex,
  });
}

/**
 * A graph from its links. Loops and repeated links are dropped, and counted in `dropped`; isolated vertices are kept.
 *
 * @param input - Adjacency lists, `{ sources, targets, lengths, size }` or a graphology graph.
 * @param options - Whether the links are `directed`.
 * @returns The graph. Without lengths, every link has length 1.
 * @throws `InputError` if a link names a vertex that does not exist, or has an unusable length.
 * @throws `LimitError` if there are more than `limits.sites` vertices or `limits.linksHeld` links.
 * @cost Every link is held in memory.
 * @example
 * ```ts
 * explicitGraph({ sources: [0, 1, 1], targets: [1, 0, 1], size: 3 }).dropped; // { loops: 1, repeats: 1 }
 * ```
 */
export function explicitGraph(
  input: AdjacencyLists | LinkArrays | GraphologyLike,
  options: ExplicitOptions = {},
): ExplicitGraph {
  const { directed } = checkOptions('explicitGraph', options, ['directed']);
  if (isLists(input)) return fromLists(input, directed ?? false);
  if (typeof (input as GraphologyLike | null)?.forEachEdge === 'function')
    return fromGraphology(input as GraphologyLike, directed);
  if (isLists((input as LinkArrays | null)?.sources)) return fromArrays(input as LinkArrays, directed ?? false);
  throw new InputError('give adjacency lists, or { sources, targets }, or a graphology graph');
}

function fromLists(lists: AdjacencyLists, directed: boolean): ExplicitGraph {
  const links = new LinkCollector();
  const size = lists.length;
  for (let vertex = 0; vertex < size; vertex++) {
    const list = listOf(lists, vertex);
    for (let i = 0; i < list.length; i++) links.add(vertex, checkVertex(list[i], size, vertex, 'neighbours'));
  }
  return links.graph(size, directed, true);
}

function fromArrays({ sources, targets, lengths, size }: LinkArrays, directed: boolean): ExplicitGraph {
  if (targets?.length !== sources.length || (lengths && lengths.length !== sources.length)) {
    throw new InputError('sources, targets and lengths must have one value for each link');
  }
  const most = size === undefined ? limits.sites : checkCount('size', size, 0);
  const links = new LinkCollector();
  for (let i = 0; i < sources.length; i++) {
    if (lengths && !(typeof lengths[i] === 'number' && lengths[i] >= 0 && lengths[i] <= limits.magnitude)) {
      throw new InputError(`${show(lengths[i])} is not a length: use a finite number, 0 or more`, {
        site: i,
        column: 'lengths',
      });
    }
    links.add(checkVertex(sources[i], most, i, 'sources'), checkVertex(targets[i], most, i, 'targets'), lengths?.[i]);
  }
  return links.graph(size ?? links.size, directed, false);
}

function fromGraphology(input: GraphologyLike, asked: boolean | undefined): ExplicitGraph {
  const keys = input.nodes();
  const places = new Map(keys.map((key, place) => [key, place]));
  let anyDirected = input.type === 'directed';
  input.forEachEdge((...edge) => (anyDirected ||= !edge[6]));
  const directed = asked ?? anyDirected;
  const links = new LinkCollector();
  input.forEachEdge((_, { length, weight }, source, target, _a, _b, undirected) => {
    const [s, t] = [places.get(source) as number, places.get(target) as number];
    const value = typeof length === 'number' ? length : typeof weight === 'number' ? weight : NaN;
    links.add(s, t, value);
    if (directed && undirected && s !== t) links.add(t, s, value);
  });
  return Object.assign(links.graph(keys.length, directed, false), { keys });
}
