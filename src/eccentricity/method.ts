import type { Work } from '../rounds/work.js';

/** One way to settle a block, in turns. What it learns serves the other methods too. */
export interface Method {
  /** An estimate of what it would cost to finish alone; `Infinity` if it has nothing to offer. */
  ahead(): number;
  /** What its next turn will cost, if that is more than a few searches. */
  stride?(): number;
  turn(): Work<void>;
}

/** How fast a method has closed sites, over its own turns. */
export class Pace {
  private readonly costs = [0];
  private readonly closings = [0];

  get spent(): number {
    return this.costs[this.costs.length - 1];
  }

  note(cost: number, closed: number): void {
    this.costs.push(cost + this.spent);
    this.closings.push(closed + this.closings[this.closings.length - 1]);
  }

  /** The cost of closing so many at the pace of the later half of the turns; 0 before the first. */
  costOf(open: number): number {
    const last = this.costs.length - 1;
    const since = last >> 1;
    return (open * (this.costs[last] - this.costs[since])) / Math.max(1, this.closings[last] - this.closings[since]);
  }
}
