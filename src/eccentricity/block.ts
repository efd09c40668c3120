/**
 * A *block* is a set of sources and a set of targets, such that every source reaches every target. Its *members* are
 * the sites of both sets, and a member's *place* is its position in their list. A block is *settled* when the most hops
 * from each source to a target are known as well as the answer requires.
 *
 * This file has the searches that all methods run on a block, and the interface of a method.
 */
import { gatherInts, identity } from '../base/arrays.js';
import type { Allocate, Job, Work } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { Bounds, type Landmark } from './bounds.js';
import { type Extent, runEccentricityJob, type SearchJob } from './jobs.js';
import type { State } from './state.js';

/** The graph in which a block is searched: the whole graph, or a subgraph that preserves the distances still wanted. */
export interface Piece {
  workspace: Workspace;
  /** The slot in the whole graph of each of its slots; null in the whole graph. */
  wholeSlots: Int32Array | null;
}

export function wholeSlotOf({ wholeSlots }: Piece, slot: number): number {
  return wholeSlots ? wholeSlots[slot] : slot;
}

/** A smaller block is searched on the calling thread. */
export const SMALL_BLOCK = 500;
/** About how many sites the searches of one job visit. */
const JOB_COST = 4e5;

export class Block {
  readonly bounds: Bounds;
  readonly workspace: Workspace;
  /** About how many sites a search visits, both ways together. */
  readonly searchCost: number;
  /** The number of targets. */
  readonly targetCount: number;
  /** For each place, 1 if the member is both a source and a target. */
  readonly isSourceAndTarget: Uint8Array;
  /** An estimate of the cost still to come, for the progress shown. */
  remainingCost = 0;
  readonly members: Int32Array;
  /** Whether the block's jobs may run on other threads. */
  private readonly mayShare: boolean;
  /** The number of searches from each landmark: 2 in a directed graph, for the two directions, and otherwise 1. */
  private readonly ways: number;
  private rows: Int32Array = new Int32Array(0);

  /**
   * @param members - Slots of the piece, in increasing order.
   * @param ends - In a directed graph, the places of the sources and of the targets. Otherwise all members are both.
   */
  constructor(
    readonly state: State,
    private readonly piece: Piece,
    members: Int32Array,
    private readonly allocate: Allocate,
    ends?: { sources: Int32Array; targets: Int32Array },
  ) {
    const { length } = members;
    this.workspace = piece.workspace;
    this.mayShare = length >= SMALL_BLOCK && !piece.wholeSlots;
    this.members = this.mayShare ? this.shared(members) : members;
    this.ways = ends ? 2 : 1;
    this.searchCost = ends ? ends.sources.length + ends.targets.length : length;
    this.targetCount = ends?.targets.length ?? length;
    const known = ends && state.goal.all ? gatherInts(state.least, this.wholeSlots()) : new Int32Array(length);
    const bounds = new Bounds(state, known, ends?.sources.slice() ?? identity(length), ends?.targets ?? null);
    this.bounds = bounds;
    this.isSourceAndTarget = ends
      ? bounds.sources.has.map((has, place) => has & bounds.targets.has[place])
      : bounds.sources.has.slice();
  }

  /** A member's radius, or 0. Of sites that are equally well placed, the larger makes the better landmark. */
  radiusOf(place: number): number {
    return this.workspace.graph.disks?.r[this.members[place]] ?? 0;
  }

  wholeSlots(): Int32Array {
    return this.piece.wholeSlots ? gatherInts(this.piece.wholeSlots, this.members) : this.members;
  }

  /**
   * Runs jobs. They go to other threads only for a large block of the whole graph, since workers have no index of a
   * subgraph.
   */
  *run(jobs: Job[]): Work<unknown[]> {
    if (this.mayShare) return yield { jobs, remainingCost: this.remainingCost };
    if (this.state.takePause()) yield { jobs: [], remainingCost: this.remainingCost };
    return jobs.map((job) => runEccentricityJob(this.workspace, job));
  }

  /** Lets progress be shown, and the work be stopped. */
  *pause(): Work<void> {
    yield* this.run([]);
  }

  /** Searches from the members at some places, which makes them landmarks, and updates the bounds. */
  *search(places: number[]): Work<Landmark[]> {
    const { members, ways, state } = this;
    const space = ways * members.length;
    if (this.rows.length < places.length * space)
      this.rows = this.mayShare
        ? new Int32Array(this.allocate(4 * places.length * space))
        : new Int32Array(places.length * space);
    // A job should cost more than the message that sends it, and an even number of jobs divides best among threads.
    const count = Math.min(places.length, 2 * Math.ceil((places.length * space) / (2 * JOB_COST)));
    const jobs = Array.from({ length: count }, (_, job): SearchJob => {
      const [from, to] = [job, job + 1].map((end) => Math.floor((end * places.length) / count));
      const sources = places.slice(from, to).map((place) => members[place]);
      return { kind: 'search', cost: sources.length * space, sources, members, rows: this.rows.subarray(from * space) };
    });

    const results = ((yield* this.run(jobs)) as Extent[][][]).flat();
    return results.map(([out, back], i) => {
      this.witness(out.hops, members[places[i]], out.farthest);
      if (back) this.witness(back.hops, back.farthest, members[places[i]]);
      state.spent += Math.max(members.length, out.visited + (back?.visited ?? 0));
      const from = this.rows.slice(i * space, i * space + members.length);
      const landmark = { from, to: back ? this.rows.slice(i * space + members.length, (i + 1) * space) : from };
      this.bounds.addLandmark(places[i], out.hops, landmark);
      return landmark;
    });
  }

  /** Records that two slots of the piece are this many hops apart. */
  witness(hops: number, from: number, to: number): void {
    this.state.witness(hops, wholeSlotOf(this.piece, from), wholeSlotOf(this.piece, to));
  }

  /** A copy that other threads can read and write. */
  shared(values: Int32Array): Int32Array {
    const copy = new Int32Array(this.allocate(values.byteLength));
    copy.set(values);
    return copy;
  }
}

/**
 * An algorithm that settles a block in a series of short turns. The bounds that it finds serve the other methods too.
 */
export interface Method {
  /** An estimate of its cost to settle the block alone, or `Infinity` if it can make no progress. */
  remainingCost(): number;
  /** What its next turn will cost, if that is more than a few searches. */
  nextTurnCost?(): number;
  turn(): Work<void>;
}

/** Measures how fast a method closes sites, to estimate its remaining cost. */
export class ClosingRate {
  private readonly costs = [0];
  private readonly closings = [0];

  get spent(): number {
    return this.costs[this.costs.length - 1];
  }

  /** Records one turn. */
  note(cost: number, closed: number): void {
    this.costs.push(cost + this.spent);
    this.closings.push(closed + this.closings[this.closings.length - 1]);
  }

  /**
   * The cost of closing this many sites, at the rate of the later half of the turns so far. It is 0 before the first
   * turn.
   */
  costOf(open: number): number {
    const last = this.costs.length - 1;
    const since = last >> 1;
    return (open * (this.costs[last] - this.costs[since])) / Math.max(1, this.closings[last] - this.closings[since]);
  }
}
