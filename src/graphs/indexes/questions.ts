/**
 * The few questions that algorithms ask of a graph. Each algorithm is written once, against these.
 *
 * An index numbers the sites in its own order, for the sake of the cache. Those numbers are *slots*; algorithms
 * work in slots and translate at the door. Questions are asked per site or per frontier, never per candidate pair.
 */
import { gatherInts } from '../../base/arrays.js';
import { inBatches } from '../../base/progress.js';
import type { Direction } from '../../spatial/tree/range-query.js';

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
  /** The input index of the site in each slot. */
  readonly siteAt: Int32Array;
  slotOf(site: number): number;
  expander(direction: Direction): Expander;
  /** If there is a faster way than searching: for each slot, one fixed slot of its component. */
  componentRoots?(): Int32Array;
}

/** Lists the neighbours of one slot at a time into `found`, and returns how many there are. */
export interface Neighbourhood {
  readonly found: Int32Array;
  /** How many steps its questions have taken beyond listing their answers. */
  readonly steps: number;
  /** May include links longer than `maxLength`, but in a geometric graph only by a rounding error. */
  all(s: number, maxLength: number): number;
  /** The same, but at most `cap`, and only those after s in a fixed order: by radius, or else by degree. */
  larger(s: number, maxLength: number, cap: number): number;
  /** Counts without listing. */
  count(s: number): number;
}

/** Slots that can be removed, and listed as neighbours of one that has been. */
export interface Unvisited {
  readonly found: Int32Array;
  has(slot: number): boolean;
  remove(slot: number): void;
  /** Lists up to `cap` live neighbours into `found`, and returns how many. */
  list(s: number, direction: Direction, cap: number): number;
}

/** The relaxation step of Dijkstra's algorithm. */
export interface Relaxer {
  readonly found: Int32Array;
  /** The best length so far to each slot. The caller sets it to -Infinity where it is final. */
  readonly tentative: Float64Array;
  /**
   * Lowers `tentative` along the links from s, which lies at `distance`, and lists the slots that changed.
   * Lengths past `bound` need not be recorded. `via` is the slot that s was last relaxed from, or -1.
   */
  relax(s: number, distance: number, via: number, bound: number): number;
}

export interface GraphIndex extends SearchIndex {
  /** Whether every link goes both ways. */
  readonly symmetric: boolean;
  /** Whether lengths are distances between positions, and so obey the triangle inequality. */
  readonly geometric: boolean;
  linked(s: number, t: number): boolean;
  /** The length of a link. */
  length(s: number, t: number): number;
  /** A length that no route from s to t is shorter than. */
  lowerBound(s: number, t: number): number;
  /** A length that no link from s is longer than. */
  longestLink(s: number): number;
  /** Whether three links are together at most a bound, exactly; on the sphere, by their rounded sum, which is given. */
  perimeterAtMost(s: number, t: number, u: number, rounded: number, bound: number): boolean;
  /** Where sites have radii: the slots in the order that `Neighbourhood.larger` goes by. */
  byRadius?(): Int32Array;
  /** Where it is cheap to tell: 1 for some slots, such that every triangle has two of them. */
  triangleCorners?(): Uint8Array | null;
  /** Each slot's number of neighbours. */
  degrees(direction: Direction): Int32Array;
  /** If all links go both ways, each counts once. */
  countLinks(): number;
  neighbourhood(direction: Direction): Neighbourhood;
  unvisited(): Unvisited;
  relaxer(): Relaxer;
}

/** Turns values by site into values by slot. */
export function bySlot({ siteAt }: SearchIndex, values: Int32Array): Int32Array {
  return gatherInts(values, siteAt);
}

/** Turns values by slot into values by site. */
export function bySite({ siteAt }: SearchIndex, values: Int32Array): Int32Array {
  const result = new Int32Array(siteAt.length);
  inBatches('Putting sites in order', siteAt.length, (from, to) => scatterRange(values, siteAt, result, from, to));
  return result;
}

function scatterRange(values: Int32Array, siteAt: Int32Array, result: Int32Array, from: number, to: number): void {
  for (let slot = from; slot < to; slot++) result[siteAt[slot]] = values[slot];
}
