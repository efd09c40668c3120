/**
 * The questions that algorithms ask of a graph's index, whether that is a site tree, a clique grid or lists of links. Those that
 * every program needs are methods. The others are functions in the files beside this one, so that a bundler can drop them.
 *
 * An index numbers the sites in its own order, for the sake of the cache. Those numbers are *slots*; algorithms work in slots, and
 * translate their results back. A question is asked for each site or frontier, never for each candidate pair.
 */
import { gatherInts } from '../../base/arrays.js';
import type { Monitor } from '../../base/monitor.js';
import { inBatches } from '../../base/progress.js';
import type { Disks } from '../../geometry/disks.js';
import type { Direction } from '../../spatial/tree/range-query.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';
import type { Adjacency } from '../adjacency.js';

export type { Direction };

/** Breadth-first steps over the slots that have not been removed. */
export interface Expander {
  remove(slot: number): void;
  /**
   * Appends to `queue`, and removes, every live slot that the frontier `queue[from .. to)` reaches, setting its
   * `parent`. Returns the new length of the queue. The frontier must have been removed already.
   */
  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number;
  /** Brings back the removed slots, all of which must be listed. */
  restore(removed: Int32Array): void;
}

/** A graph that can be searched breadth first. */
export interface SearchIndex {
  readonly size: number;
  readonly monitor: Monitor;
  /** The disks by slot, if the index holds any. */
  readonly disks?: Disks;
  /** The input index of the site in each slot. */
  readonly siteAt: Int32Array;
  slotOf(site: number): number;
  expander(direction: Direction): Expander;
}

/** Slots that can be removed, and listed as neighbours of one that has been. */
export interface Unvisited {
  readonly found: Int32Array;
  has(slot: number): boolean;
  remove(slot: number): void;
  /** Lists up to `cap` live neighbours into `found`, and returns how many. */
  list(s: number, direction: Direction, cap: number): number;
}

/** The links out of each slot, or those into it. */
export type Lists = (direction: Direction) => Adjacency;

/** An index that answers every question. */
export interface GraphIndex extends SearchIndex {
  /** Whether every link goes both ways. */
  readonly symmetric: boolean;
  /** An index has one of these two. The lengths of a site tree obey the triangle inequality; those of lists need not. */
  readonly tree: SiteTree | null;
  readonly lists: Lists | null;
  linked(s: number, t: number): boolean;
  /** The length of a link. */
  length(s: number, t: number): number;
  /** A lower bound on the length of any route from s to t. */
  lowerBound(s: number, t: number): number;
  unvisited(): Unvisited;
}

/** Turns values by site into values by slot. */
export function bySlot({ siteAt }: Pick<SearchIndex, 'siteAt'>, values: Int32Array): Int32Array {
  return gatherInts(values, siteAt);
}

/** Turns values by slot into values by site. */
export function bySite({ siteAt }: Pick<SearchIndex, 'siteAt'>, values: Int32Array): Int32Array {
  const result = new Int32Array(siteAt.length);
  inBatches('Putting sites in order', siteAt.length, (from, to) => scatterRange(values, siteAt, result, from, to));
  return result;
}

function scatterRange(values: Int32Array, siteAt: Int32Array, result: Int32Array, from: number, to: number): void {
  for (let slot = from; slot < to; slot++) result[siteAt[slot]] = values[slot];
}
