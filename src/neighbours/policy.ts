/** What a caller tells the walk over neighbours (walk.ts): which links it wants, and what to do with them. */
import type { Direction } from '../graphs/indexes/questions.js';

/**
 * The walk visits each *source* once, in about the order of the slots. A source's neighbours come in two parts: *whole nodes* of the
 * site tree, all of whose sites it reaches, and its *row*, which has the rest one by one. Neither part ever holds the source itself.
 */
export interface Policy {
  readonly direction: Direction;
  /**
   * What a row holds: only its `count`; its `slots`, in any order; or its slots `sorted` by their sites, in which case the policy takes
   * no whole nodes. A neighbour's *key* is its site if rows are sorted, and otherwise its slot.
   */
  readonly rows: 'count' | 'slots' | 'sorted';
  /** Leaves out the neighbours whose keys are less than the source's, so that a two-way link is met at one of its ends. */
  readonly once: boolean;
  /** Whether each source lies outside the nodes of the group that it is labelled with, as in a join (join/disk-join.ts). */
  readonly across?: boolean;
  /** When counting, the walk may stop at this many neighbours of a source. By default it finds all. */
  readonly enough?: number;
  /** The name under which progress is reported, if it is to be. */
  readonly stage?: string;
  /** Whether a slot is a source. By default all are. It is asked a little before the visit, and perhaps more than once. */
  wants?(slot: number): boolean;
  /** Gives the whole nodes of all sources that are visited until the next call. Without this, their sites are in the rows. */
  takeNodes?(nodes: Int32Array, count: number): void;
  /** Visits a source. The next visit overwrites `found`. */
  takeRow(slot: number, found: Int32Array, count: number): void;
}
