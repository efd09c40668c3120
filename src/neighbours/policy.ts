/** What a caller tells the walk over neighbours (walk.ts): which links it wants, and what to do with them. */
import type { Direction } from '../graphs/indexes/questions.js';

/** Counts of pairs in bins of the squared chord. A squared chord's *step* is its multiple by `stepsPerSquare`, rounded to an integer. */
export interface Histogram {
  readonly stepsPerSquare: number;
  /** The bin of all that lies within `STEP_MARGIN` of each step, or -1 if there is no one bin. The last step stands for all later ones. */
  readonly table: Int32Array;
  readonly counts: Float64Array;
}

/** Half a step is for rounding to an integer, and the rest for the kernel's error. */
export const STEP_MARGIN = 0.75;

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
  /** Where rows are `slots` and all sites have one reach, the walk may count any pair in this, and leave it out of its row. */
  readonly histogram?: Histogram;
  /** Whether a slot is a source. By default all are. It is asked a little before the visit, and perhaps more than once. */
  wants?(slot: number): boolean;
  /** Gives the whole nodes of all sources that are visited until the next call. Without this, their sites are in the rows. */
  takeNodes?(nodes: Int32Array, count: number): void;
  /**
   * Whether a node that the sources reach all of may be whole, given bounds on the squared chords to its sites and the filter's
   * error bound. If not, the walk opens it. By default it may.
   */
  isWhole?(node: number, least: number, greatest: number, error: number): boolean;
  /** The same question, where the walk visits one source by itself. A policy answers both or neither. */
  isWholeFrom?(slot: number, node: number): boolean;
  /** Visits a source. The policy may overwrite `found`, as the next visit will. */
  takeRow(slot: number, found: Int32Array, count: number): void;
}
