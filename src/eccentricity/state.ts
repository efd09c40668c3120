/**
 * What a computation of eccentricities is asked for, and what it has found so far over all blocks. Sites are given by
 * their slots in the whole graph.
 */

export interface Goal {
  /** Whether every eccentricity is wanted, or only the greatest. */
  all: boolean;
  /** How far an answer may exceed the truth: 0 or 2 hops. */
  tolerance: number;
  /** The methods that may be used. */
  methods: readonly MethodName[];
  clusterSize: number | undefined;
  /** Once `spent` reaches this, the computation stops, and reports the bounds that it has. */
  budget: number;
}

export type MethodName = 'bounding' | 'covering' | 'hubs' | 'degrees' | 'passes' | 'clustering';

export class State {
  /**
   * For each slot, a lower bound on its eccentricity, and the answer so far. Both are empty if only the diameter is
   * wanted. In a directed graph a site can be a source in several blocks, each of which can only raise them.
   */
  readonly least: Int32Array;
  readonly eccentricities: Int32Array;
  /** Bounds on the diameter, and two slots that are `lower` hops apart. */
  lower = 0;
  upper = 0;
  ends: [number, number] = [0, 0];
  connected = true;
  /** The work so far, counted in sites visited by searches, or in work that takes as long. */
  spent = 0;
  private paused = 0;

  constructor(
    readonly goal: Goal,
    size: number,
  ) {
    this.least = new Int32Array(goal.all ? size : 0);
    this.eccentricities = new Int32Array(goal.all ? size : 0);
  }

  get overBudget(): boolean {
    return this.spent >= this.goal.budget;
  }

  /** Whether a set of this many sites, which reach only each other, could change the answer. */
  matters(reach: number): boolean {
    return reach - 1 > (this.goal.all ? 0 : this.lower);
  }

  /** Records that two slots are this many hops apart, which is a lower bound on the diameter. */
  witness(hops: number, from: number, to: number): void {
    if (hops > this.lower) [this.lower, this.ends] = [hops, [from, to]];
    this.upper = Math.max(this.upper, hops);
  }

  /** Records a lower and an upper bound on the most hops from a slot to the targets of one block. */
  record(slot: number, least: number, most: number): void {
    if (!this.goal.all) return;
    this.least[slot] = Math.max(this.least[slot], least);
    this.eccentricities[slot] = Math.max(this.eccentricities[slot], most);
  }

  /**
   * Whether enough work has been done since the last pause to pause again and report progress. If so, the caller must
   * pause.
   */
  takePause(): boolean {
    if (this.spent - this.paused < 1e6) return false;
    this.paused = this.spent;
    return true;
  }
}
