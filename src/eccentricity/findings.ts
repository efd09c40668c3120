/** What a survey wants, and what it has found so far. Sites go by their slots in the whole graph. */

export interface Goal {
  /** Every eccentricity, or only the greatest. */
  all: boolean;
  /** How far apart bounds may stay: 0 or 2. */
  gap: number;
  /** The methods that may be used. */
  methods: readonly MethodName[];
  clusterSize: number | undefined;
  /** How much may be spent before the rest is left to bounds. */
  budget: number;
}

export type MethodName = 'bounding' | 'covering' | 'hubs' | 'degrees' | 'clustering';

export class Findings {
  /**
   * By slot, if all eccentricities are wanted: hops that the site is known to need, and the answer. A site of a directed
   * graph is settled against one set of targets after another, and each can only raise these.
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

  /** Whether sites that reach at most so many, themselves included, could change the answer. */
  matters(reach: number): boolean {
    return reach - 1 > (this.goal.all ? 0 : this.lower);
  }

  /** Notes two slots that are so many hops apart. */
  witness(hops: number, from: number, to: number): void {
    if (hops > this.lower) [this.lower, this.ends] = [hops, [from, to]];
    this.upper = Math.max(this.upper, hops);
  }

  /** Notes bounds on a slot's hops to some of its targets. */
  record(slot: number, least: number, most: number): void {
    if (!this.goal.all) return;
    this.least[slot] = Math.max(this.least[slot], least);
    this.eccentricities[slot] = Math.max(this.eccentricities[slot], most);
  }

  /** Whether the calling thread has worked long enough to let progress be shown. If so, it is taken to do that now. */
  takePause(): boolean {
    if (this.spent - this.paused < 1e6) return false;
    this.paused = this.spent;
    return true;
  }
}
