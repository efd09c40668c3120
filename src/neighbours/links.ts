/** The public questions about links: counting them, streaming them without ever holding them all, and listing them whole. */
import { IntList, lookUpRange } from '../base/arrays.js';
import { LimitError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { inBatches } from '../base/progress.js';
import { formatCount } from '../base/words.js';
import { checkChoice, checkOptions, checkSite } from '../base/options.js';
import { Adjacency } from '../graphs/adjacency.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import { bySite, bySlot, type Direction } from '../graphs/indexes/questions.js';
import { countAll } from './counting.js';
import { finishLinks } from './lengths.js';
import { type Rows, runsOf } from './runs.js';
import { walk } from './walk.js';

/** The options of `degrees` and `neighbours`. */
export interface DirectionOptions {
  /** Follow links from the site ('out', the default) or to it ('in'). */
  direction?: 'out' | 'in';
}

export function directionOf(caller: string, options: DirectionOptions): Direction {
  const { direction = 'out' } = checkOptions(caller, options, ['direction']);
  return checkChoice('direction', direction, ['out', 'in']);
}

/**
 * Each site's number of neighbours. Blocks of sites that are all in reach are counted at once.
 *
 * @param graph - The graph.
 * @param options - With one-way links, the `direction` to follow.
 * @returns A count for each site.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @cost About √d steps a site at an even degree d in the plane, but up to a step for each link with dense unequal
 * radii, `times` or `between`.
 * @example
 * ```ts
 * Array.from(degrees(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 }))); // [1, 2, 1]
 * ```
 */
export function degrees(graph: Graph, options: DirectionOptions = {}): Int32Array {
  const index = checkGraph(graph).index();
  return bySite(index, countAll(index, { direction: directionOf('degrees', options) }).counts);
}

/**
 * The number of links. A two-way link is one in an undirected graph and two in a directed one.
 *
 * @param graph - The graph.
 * @returns The count.
 * @throws `OptionError` if `graph` is not a graph.
 * @cost About √d steps a site at an even degree d in the plane, but up to a step for each link with dense unequal
 * radii, `times` or `between`.
 * @example
 * ```ts
 * countLinks(diskGraph({ x: [0, 0.1, 0.2, 0.3], y: [0, 0, 0, 0] }, { range: 0.1 })); // 3
 * ```
 */
export function countLinks(graph: Graph): number {
  checkOptions('countLinks', arguments[1], []);
  const { lists } = checkGraph(graph);
  if (lists) return lists.targets.length / (graph.directed ? 1 : 2);
  const { total } = countAll(graph.index(), { once: graph.symmetric });
  return graph.directed && graph.symmetric ? 2 * total : total;
}

/**
 * One site's neighbours, in increasing order.
 *
 * @param graph - The graph.
 * @param site - The index of the site.
 * @param options - With one-way links, the `direction` to follow.
 * @returns Their indices.
 * @throws `OptionError` if `graph` is not a graph, a site does not exist, or an option has a bad value.
 * @cost No bound is stated.
 * @example
 * ```ts
 * Array.from(neighbours(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 }), 1)); // [0, 2]
 * ```
 */
export function neighbours(graph: Graph, site: number, options: DirectionOptions = {}): Int32Array {
  checkSite('site', site, checkGraph(graph).size);
  const direction = directionOf('neighbours', options);
  return (graph.listers[direction] ??= neighbourLister(graph, direction))(site).slice();
}

/** A function that lists any site's neighbours in increasing order. Its result is overwritten by its next call. */
export function neighbourLister(graph: Graph, direction: Direction): (site: number) => Int32Array {
  const index = graph.index();
  const around = neighbourhoodOf(index, direction);
  return (site) => {
    const found = around.found.subarray(0, around.all(index.slotOf(site), Infinity));
    for (let i = 0; i < found.length; i++) found[i] = index.siteAt[found[i]];
    return found.sort();
  };
}

/** Links as columns of equal length. */
export interface LinkBatch {
  /** The site that each link starts at. */
  sources: Int32Array;
  /** The site that each link ends at. */
  targets: Int32Array;
  /** Each link's length. */
  lengths: Float64Array;
}

export const BATCH = 16_384;

/**
 * Every link, in batches, sorted by source and then target. An undirected link comes once, from its lower end.
 *
 * @param graph - The graph.
 * @returns A generator of columns: `sources`, `targets` and `lengths`.
 * @throws `OptionError` if `graph` is not a graph.
 * @cost Time grows with the number of links. It holds at most 12 links for each site, or 4 million if that is more.
 * @example
 * ```ts
 * const [batch] = linkBatches(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 }));
 * Array.from(batch.targets); // [1, 2]
 * ```
 */
export function* linkBatches(graph: Graph): Generator<LinkBatch, void> {
  checkOptions('linkBatches', arguments[1], []);
  yield* batchesOf(graph, runsOf(checkGraph(graph).index(), !graph.directed));
}

/** The links in some runs of a graph's rows, in batches. */
export function* batchesOf(graph: Graph, runs: Iterable<Rows>): Generator<LinkBatch, void> {
  let batch = new Batch();
  for (const rows of runs) {
    for (let source = batch.fill(rows, rows.from); batch.count === BATCH; source = batch.fill(rows, source)) {
      yield batch.finish(graph);
      batch = new Batch();
    }
  }
  if (batch.count > 0) yield batch.finish(graph);
}

class Batch {
  count = 0;
  private readonly sources = new Int32Array(BATCH);
  private readonly targets = new Int32Array(BATCH);

  /** Moves links out of the rows, from this source on, until the batch is full or they are empty. Returns the source to go on from. */
  fill({ to, spans, targets: stored }: Rows, source: number): number {
    const { sources, targets } = this;
    let { count } = this;
    for (; source < to; source++) {
      const start = spans[2 * source];
      const end = Math.min(spans[2 * source + 1], start + BATCH - count);
      for (let i = start; i < end; i++, count++) {
        sources[count] = source;
        targets[count] = i;
      }
      spans[2 * source] = end;
      if (count === BATCH) break;
    }
    // The rows are scattered. In a loop that only fetches, their cache misses overlap.
    lookUpRange(stored, targets, this.count, count);
    this.count = count;
    return source;
  }

  finish(graph: Graph): LinkBatch {
    const { count } = this;
    const [sources, targets] = [this.sources, this.targets].map((sites) =>
      count < BATCH ? sites.slice(0, count) : sites,
    );
    const lengths = new Float64Array(count);
    finishLinks(graph, sources, targets, lengths);
    return { sources, targets, lengths };
  }
}

/** Some of a graph's links, or pairs of its sites, in the same order and form. */
export function* sortedBatches(graph: Graph, some: Omit<LinkBatch, 'lengths'>): Generator<LinkBatch, void> {
  const { offsets, targets } = Adjacency.fromLinks(graph.size, some.sources, some.targets, null, false);
  const [starts, ends] = [new IntList(BATCH), new IntList(BATCH)];
  for (let source = 0; source < graph.size; source++) {
    for (let i = offsets[source]; i < offsets[source + 1]; i++) {
      if (!graph.directed && targets[i] < source) continue;
      starts.push(source);
      ends.push(targets[i]);
      if (starts.length < BATCH) continue;
      yield withLengths(graph, starts.toArray(), ends.toArray());
      starts.length = ends.length = 0;
    }
  }
  if (starts.length > 0) yield withLengths(graph, starts.toArray(), ends.toArray());
}

export function withLengths(graph: Graph, sources: Int32Array, targets: Int32Array): LinkBatch {
  const lengths = new Float64Array(sources.length);
  for (let i = 0; i < sources.length; i++) lengths[i] = graph.measure(sources[i], targets[i]);
  return { sources, targets, lengths };
}

/** One link, between sites given by their indices. */
export interface Link {
  /** The site that it starts at; in an undirected graph, the lower one. */
  source: number;
  /** The site that it ends at. */
  target: number;
  /** The distance between the two, or the length that was listed. */
  length: number;
}

/**
 * Every link, one at a time, in the order of {@link linkBatches}.
 *
 * @param graph - The graph.
 * @returns A generator of `{ source, target, length }`.
 * @throws `OptionError` if `graph` is not a graph.
 * @cost Time grows with the number of links. It holds at most 12 links for each site, or 4 million if that is more.
 * @example
 * ```ts
 * const [first] = links(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 }));
 * first; // { source: 0, target: 1, length: 1 }
 * ```
 */
export function* links(graph: Graph): Generator<Link, void> {
  checkOptions('links', arguments[1], []);
  for (const { sources, targets, lengths } of linkBatches(graph)) {
    for (let i = 0; i < sources.length; i++) yield { source: sources[i], target: targets[i], length: lengths[i] };
  }
}

/** The options of `adjacency`. */
export interface AdjacencyOptions {
  /** Whether to give each link's length too. By default, no. */
  lengths?: boolean;
}

/** All links, in compressed sparse row form. */
export interface AdjacencyRows {
  /** The neighbours of site s are `targets[offsets[s] .. offsets[s + 1])`. */
  offsets: Int32Array;
  /** Each site's neighbours, in increasing order. */
  targets: Int32Array;
  /** The length of the link to each target; null unless asked for. */
  lengths: Float64Array | null;
}

/**
 * Every site's neighbours at once. A two-way link is in the rows of both its ends, and a one-way link in that of its source.
 * The links are counted first, and more than `limits.linksHeld` are refused.
 *
 * @param graph - The graph.
 * @param options - Whether to give `lengths`.
 * @returns `offsets`, `targets` and any `lengths`. The neighbours of site s are
 * `targets[offsets[s] .. offsets[s + 1])`, in increasing order.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `LimitError` if there are more than `limits.linksHeld` links.
 * @cost Time and memory grow with the number of links.
 * @example
 * ```ts
 * Array.from(adjacency(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 })).targets); // [1, 0, 2, 1]
 * ```
 */
export function adjacency(graph: Graph, options: AdjacencyOptions = {}): AdjacencyRows {
  const { size, directed } = checkGraph(graph);
  const { lengths = false } = checkOptions('adjacency', options, ['lengths']);
  const index = graph.index();
  const most = limits.linksHeld * (directed ? 1 : 2);
  const { counts, total } = countAll(index, { most });
  if (total > most) {
    throw new LimitError(
      `there are more than the limit of ${formatCount(limits.linksHeld)} links to hold at once: stream them with linkBatches`,
    );
  }
  const offsets = new Int32Array(size + 1);
  offsets.set(bySite(index, counts), 1);
  for (let site = 0; site < size; site++) offsets[site + 1] += offsets[site];
  const starts = bySlot(index, offsets);
  const targets = new Int32Array(total);
  const takeRow = (slot: number, found: Int32Array, count: number): void => {
    for (let i = 0, start = starts[slot]; i < count; i++) targets[start + i] = found[i];
  };
  walk(index, { direction: 'out', rows: 'sorted', once: false, stage: 'Listing links', takeRow });
  const rows = { offsets, targets, lengths: lengths ? new Float64Array(total) : null };
  finishRows(graph, rows);
  return rows;
}

function finishRows(graph: Graph, { offsets, targets, lengths }: AdjacencyRows): void {
  const sources = new Int32Array(BATCH);
  let source = 0;
  const finish = (from: number, to: number): void => {
    for (let i = from; lengths && i < to; i++) {
      while (offsets[source + 1] <= i) source++;
      sources[i - from] = source;
    }
    finishLinks(graph, sources, targets.subarray(from, to), lengths && lengths.subarray(from, to));
  };
  inBatches('Finishing links', targets.length, finish, BATCH);
}
