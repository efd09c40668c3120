/** Counting and streaming links, without ever holding them all. */
import { sumOf } from '../base/arrays.js';
import { checkChoice, checkOptions, checkSite } from '../base/options.js';
import { Adjacency } from '../graphs/adjacency.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import { bySite, type Direction } from '../graphs/indexes/questions.js';
import { countAll } from './counting.js';

/** The options of `degrees` and `neighbours`. */
export interface DirectionOptions {
  /** Follow links from the site ('out', the default) or to it ('in'). */
  direction?: 'out' | 'in';
}

function directionOf(caller: string, options: DirectionOptions): Direction {
  const { direction = 'out' } = checkOptions(caller, options, ['direction']);
  return checkChoice('direction', direction, ['out', 'in']);
}

/** Each site's number of neighbours. Blocks of sites that are all in reach are counted at once. */
export function degrees(graph: Graph, options: DirectionOptions = {}): Int32Array {
  const index = checkGraph(graph).index();
  return bySite(index, countAll(index, directionOf('degrees', options), false));
}

/**
 * The number of links. A two-way link is one in an undirected graph and two in a directed one.
 *
 * @example
 * ```ts
 * countLinks(diskGraph({ x: [0, 0.1, 0.2, 0.3], y: [0, 0, 0, 0] }, { range: 0.1 })); // 3
 * ```
 */
export function countLinks(graph: Graph): number {
  checkOptions('countLinks', arguments[1], []);
  const { lists } = checkGraph(graph);
  if (lists) return lists.targets.length / (graph.directed ? 1 : 2);
  const total = sumOf(countAll(graph.index(), 'out', graph.symmetric));
  return graph.directed && graph.symmetric ? 2 * total : total;
}

/** One site's neighbours, in increasing order. */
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

const BATCH = 16_384;

/** Every link, in batches, sorted by source and then target. An undirected link comes once, from its lower end. */
export function* linkBatches(graph: Graph): Generator<LinkBatch, void> {
  checkOptions('linkBatches', arguments[1], []);
  yield* batchesOf(graph, neighbourLister(checkGraph(graph), 'out'));
}

/** Some of a graph's links, or pairs of its sites, in the same order and form. */
export function* sortedBatches(graph: Graph, some: Omit<LinkBatch, 'lengths'>): Generator<LinkBatch, void> {
  const { offsets, targets } = Adjacency.fromLinks(graph.size, some.sources, some.targets, null, false);
  yield* batchesOf(graph, (site) => targets.subarray(offsets[site], offsets[site + 1]));
}

function* batchesOf(graph: Graph, list: (site: number) => Int32Array): Generator<LinkBatch, void> {
  let sources = new Int32Array(BATCH);
  let targets = new Int32Array(BATCH);
  let count = 0;
  for (let source = 0; source < graph.size; source++) {
    const found = list(source);
    for (let i = 0; i < found.length; i++) {
      if (!graph.directed && found[i] < source) continue;
      sources[count] = source;
      targets[count++] = found[i];
      if (count < BATCH) continue;
      yield withLengths(graph, sources, targets);
      [sources, targets, count] = [new Int32Array(BATCH), new Int32Array(BATCH), 0];
    }
  }
  if (count > 0) yield withLengths(graph, sources.slice(0, count), targets.slice(0, count));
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

/** Every link, one at a time, in the order of {@link linkBatches}. */
export function* links(graph: Graph): Generator<Link, void> {
  checkOptions('links', arguments[1], []);
  for (const { sources, targets, lengths } of linkBatches(graph)) {
    for (let i = 0; i < sources.length; i++) yield { source: sources[i], target: targets[i], length: lengths[i] };
  }
}
