/** A listed graph's answers to the questions in questions.ts. Its slots are its vertices. */
import { identity } from '../../base/arrays.js';
import type { Monitor } from '../../base/monitor.js';
import type { Adjacency } from '../adjacency.js';
import type { Direction, Expander, GraphIndex, Lists, Unvisited } from './questions.js';

export class ListIndex implements GraphIndex {
  readonly size: number;
  readonly siteAt: Int32Array;
  readonly tree = null;
  private backward: Adjacency | null;

  constructor(
    private readonly forward: Adjacency,
    readonly symmetric: boolean,
    readonly monitor: Monitor,
  ) {
    this.size = forward.size;
    this.siteAt = identity(forward.size);
    this.backward = symmetric ? forward : null;
  }

  readonly lists: Lists = (direction) =>
    direction === 'out' ? this.forward : (this.backward ??= this.forward.reversed());

  /** The links among some of the vertices, numbered in the order given. */
  induced(vertices: Int32Array): ListIndex {
    return new ListIndex(this.forward.induced(vertices, this.symmetric), this.symmetric, this.monitor);
  }

  slotOf(site: number): number {
    return site;
  }

  linked(s: number, t: number): boolean {
    return this.forward.indexOf(s, t) >= 0;
  }

  length(s: number, t: number): number {
    return this.forward.length(s, t);
  }

  lowerBound(): number {
    return 0;
  }

  unvisited(): Unvisited {
    const removed = new Uint8Array(this.size);
    const found = new Int32Array(this.size);
    // Where each list's first vertex is that may still be live, so that asking for one at a time stays linear.
    const cursors = { out: this.lists('out').offsets.slice(), in: this.lists('in').offsets.slice() };
    const list = (s: number, direction: Direction, cap: number): number => {
      const { offsets, targets } = this.lists(direction);
      const cursor = cursors[direction];
      let count = 0;
      for (let i = cursor[s]; i < offsets[s + 1] && count < cap; i++) {
        if (removed[targets[i]] === 0) found[count++] = targets[i];
        else if (count === 0) cursor[s] = i + 1;
      }
      return count;
    };
    return { found, list, has: (slot) => removed[slot] === 0, remove: (slot) => void (removed[slot] = 1) };
  }

  expander(direction: Direction): Expander {
    return new ListExpander(this.lists(direction));
  }
}

class ListExpander implements Expander {
  private readonly removed: Uint8Array;

  constructor(private readonly lists: Adjacency) {
    this.removed = new Uint8Array(lists.size);
  }

  remove(slot: number): void {
    this.removed[slot] = 1;
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { removed } = this;
    const { offsets, targets } = this.lists;
    let length = to;
    for (let at = from; at < to; at++) {
      const s = queue[at];
      for (let i = offsets[s], end = offsets[s + 1]; i < end; i++) {
        const t = targets[i];
        if (removed[t] === 1) continue;
        removed[t] = 1;
        parent[t] = s;
        queue[length++] = t;
      }
    }
    return length;
  }

  restore(slots: Int32Array): void {
    for (let i = 0; i < slots.length; i++) this.removed[slots[i]] = 0;
  }
}
