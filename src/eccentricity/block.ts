/** Sources and targets that are settled together, and the searches that all methods share. */
import { gatherInts, identity } from '../base/arrays.js';
import type { Allocate, Job, Work } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { Bounds, type Landmark } from './bounds.js';
import type { Findings } from './findings.js';
import { runSurveyJob } from './jobs.js';
import type { Extent, SearchJob } from './search-job.js';

/** The whole graph, or a subgraph in which the hops that are still wanted are the same. */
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
  /** How many targets there are, and which members are both a source and a target: 1 for those. */
  readonly targetCount: number;
  readonly inCore: Uint8Array;
  /** An estimate of the cost still to come, for the progress shown. */
  ahead = 0;
  readonly members: Int32Array;
  private readonly mayShare: boolean;
  private readonly ways: number;
  private rows: Int32Array = new Int32Array(0);

  /**
   * @param members - Slots of the piece, in increasing order.
   * @param ends - In a directed graph, the places of the sources and of the targets. Otherwise all members are both.
   */
  constructor(
    readonly findings: Findings,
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
    const known = ends && findings.goal.all ? gatherInts(findings.least, this.wholeSlots()) : new Int32Array(length);
    const bounds = new Bounds(findings, known, ends?.sources.slice() ?? identity(length), ends?.targets ?? null);
    this.bounds = bounds;
    this.inCore = ends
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

  /** Runs jobs: on any threads, if workers can index this piece. */
  *run(jobs: Job[]): Work<unknown[]> {
    if (this.mayShare) return yield { jobs, ahead: this.ahead };
    if (this.findings.takePause()) yield { jobs: [], ahead: this.ahead };
    return jobs.map((job) => runSurveyJob(this.workspace, job));
  }

  /** Lets progress be shown, and the work be stopped. */
  *pause(): Work<void> {
    yield* this.run([]);
  }

  /** Searches from some members, and takes in the results. */
  *search(places: number[]): Work<Landmark[]> {
    const { members, ways, findings, piece } = this;
    const space = ways * members.length;
    if (this.rows.length < places.length * space)
      this.rows = this.mayShare
        ? new Int32Array(this.allocate(4 * places.length * space))
        : new Int32Array(places.length * space);
    // A job should outweigh the message that carries it, and an even number of them shares out best.
    const count = Math.min(places.length, 2 * Math.ceil((places.length * space) / (2 * JOB_COST)));
    const jobs = Array.from({ length: count }, (_, job): SearchJob => {
      const [from, to] = [job, job + 1].map((end) => Math.floor((end * places.length) / count));
      const sources = places.slice(from, to).map((place) => members[place]);
      return { kind: 'search', cost: sources.length * space, sources, members, rows: this.rows.subarray(from * space) };
    });

    const results = ((yield* this.run(jobs)) as Extent[][][]).flat();
    return results.map(([out, back], i) => {
      const slot = wholeSlotOf(piece, members[places[i]]);
      findings.witness(out.hops, slot, wholeSlotOf(piece, out.farthest));
      if (back) findings.witness(back.hops, wholeSlotOf(piece, back.farthest), slot);
      findings.spent += Math.max(members.length, out.visited + (back?.visited ?? 0));
      const from = this.rows.slice(i * space, i * space + members.length);
      const landmark = { from, to: back ? this.rows.slice(i * space + members.length, (i + 1) * space) : from };
      this.bounds.learn(places[i], out.hops, landmark);
      return landmark;
    });
  }

  shared(values: Int32Array): Int32Array {
    const copy = new Int32Array(this.allocate(values.byteLength));
    copy.set(values);
    return copy;
  }
}
