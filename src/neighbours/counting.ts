/** The walk's policy for counting neighbours. A whole node counts by its size. */
import type { Direction, GraphIndex } from '../graphs/indexes/questions.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import type { Policy } from './policy.js';
import { walk } from './walk.js';

export interface CountOptions extends Partial<Pick<Policy, 'direction' | 'once' | 'enough' | 'stage'>> {
  /** The count is abandoned once the total is above this. */
  most?: number;
  /** For a join: the slots that are sources. See `Policy.across`. */
  across?: (slot: number) => boolean;
}

/** Each slot's number of neighbours, and the total. */
export function countAll(index: GraphIndex, options: CountOptions): { counts: Int32Array; total: number } {
  const counter = new Counter(index, options);
  walk(index, counter);
  return counter;
}

class Counter implements Policy {
  readonly rows = 'count';
  readonly direction: Direction;
  readonly once: boolean;
  readonly enough: number;
  readonly stage: string;
  readonly counts: Int32Array;
  readonly across: boolean;
  total = 0;
  private readonly isSource: CountOptions['across'];
  private readonly most: number;
  private covered = 0;

  constructor(
    private readonly index: GraphIndex,
    {
      direction = 'out',
      once = false,
      enough = Infinity,
      stage = 'Counting links',
      most = Infinity,
      across,
    }: CountOptions,
  ) {
    this.direction = direction;
    this.once = once;
    this.enough = enough;
    this.stage = stage;
    this.most = most;
    this.across = across !== undefined;
    this.isSource = across;
    this.counts = new Int32Array(index.size);
  }

  wants(slot: number): boolean {
    return this.total <= this.most && (!this.isSource || this.isSource(slot));
  }

  takeNodes(nodes: Int32Array, count: number): void {
    const { start, end } = this.index.tree as SiteTree;
    this.covered = 0;
    for (let i = 0; i < count; i++) this.covered += end[nodes[i]] - start[nodes[i]];
  }

  takeRow(slot: number, _: Int32Array, count: number): void {
    this.total += this.counts[slot] = this.covered + count;
  }
}
