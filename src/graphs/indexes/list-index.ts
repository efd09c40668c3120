/** A listed graph's answers to the questions in network.ts. Its slots are its vertices. */
import { identity } from '../../base/arrays.js';
import { sumAtMost } from '../../geometry/decimal.js';
import { ROUNDING } from '../../geometry/predicates.js';
import type { Adjacency } from '../adjacency.js';
import type { Direction, Neighbourhood, GraphIndex, Unvisited, Relaxer, Expander } from './questions.js';

export class ListIndex implements GraphIndex {
  readonly size: number;
  readonly siteAt: Int32Array;
  readonly geometric = false;
  private backward: Adjacency | null;

  constructor(
    private readonly forward: Adjacency,
    readonly symmetric: boolean,
  ) {
    this.size = forward.size;
    this.siteAt = identity(forward.size);
    this.backward = symmetric ? forward : null;
  }

  lists(direction: Direction): Adjacency {
    return direction === 'out' ? this.forward : (this.backward ??= this.forward.reversed());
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

  longestLink(): number {
    return Infinity;
  }

  perimeterAtMost(s: number, t: number, u: number, rounded: number, bound: number): boolean {
    if (Math.abs(rounded - bound) > ROUNDING * rounded + 1e-320) return rounded <= bound;
    return sumAtMost([this.length(s, t), this.length(t, u), this.length(u, s)], bound);
  }

  /** A triangle has a link within one level of a breadth-first search. A grid of streets has none. */
  triangleCorners(): Uint8Array | null {
    if (!this.symmetric) return null;
    const { offsets, targets } = this.forward;
    const [levels, queue] = [new Int32Array(this.size), new Int32Array(this.size)];
    const corners = new Uint8Array(this.size);
    for (let root = 0, head = 0, tail = 0; root < this.size; root++) {
      if (levels[root] > 0) continue;
      levels[root] = 1;
      for (queue[tail++] = root; head < tail; head++) {
        const s = queue[head];
        for (let i = offsets[s]; i < offsets[s + 1]; i++) {
          const t = targets[i];
          if (levels[t] === levels[s]) corners[s] = 1;
          if (levels[t] > 0) continue;
          levels[t] = levels[s] + 1;
          queue[tail++] = t;
        }
      }
    }
    return corners;
  }

  degrees(direction: Direction): Int32Array {
    const { offsets } = this.lists(direction);
    return offsets.subarray(1).map((end, s) => end - offsets[s]);
  }

  countLinks(): number {
    return this.forward.offsets[this.size] / (this.symmetric ? 2 : 1);
  }

  neighbourhood(direction: Direction): Neighbourhood {
    const { offsets, targets } = this.lists(direction);
    const [out, into] = [this.lists('out'), this.lists('in')];
    const found = new Int32Array(this.size);
    // Taking each triangle from its vertex of least degree bounds the work by m^1.5.
    const larger = (s: number): number => {
      const own = out.degree(s) + into.degree(s);
      let count = 0;
      for (let i = offsets[s]; i < offsets[s + 1]; i++) {
        if ((out.degree(targets[i]) + into.degree(targets[i]) - own || targets[i] - s) > 0) found[count++] = targets[i];
      }
      return count;
    };
    const count = (s: number): number => offsets[s + 1] - offsets[s];
    const all = (s: number): number => {
      for (let i = offsets[s]; i < offsets[s + 1]; i++) found[i - offsets[s]] = targets[i];
      return count(s);
    };
    return { found, steps: 0, all, larger: (s, _, cap) => Math.min(cap, larger(s)), count };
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

  relaxer(): Relaxer {
    const { offsets, targets, lengths } = this.forward;
    const found = new Int32Array(this.size);
    const tentative = new Float64Array(this.size).fill(Infinity);
    const relax = (s: number, distance: number): number => {
      let count = 0;
      for (let i = offsets[s]; i < offsets[s + 1]; i++) {
        const through = distance + (lengths ? lengths[i] : 1);
        if (through >= tentative[targets[i]]) continue;
        tentative[targets[i]] = through;
        found[count++] = targets[i];
      }
      return count;
    };
    return { found, tentative, relax };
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
