/**
 * The open targets in a binary tree that keeps together those with like hops from the landmarks. For each landmark, a node
 * knows the most hops to any of its targets, so one sum can settle a source against all of them.
 *
 * Node 1 has all targets, and node i has the two halves 2i and 2i + 1. It needs no coordinates.
 */
import { select } from '../base/arrays.js';
import type { Bounds, Landmark } from './bounds.js';

const LEAF_SIZE = 8;
/** A node is split along the landmark that spreads so many of its targets most. */
const SAMPLES = 6;

export class TargetTree {
  /** How many numbers have been looked at. */
  work = 0;
  readonly size: number;
  private readonly order: Int32Array;
  private readonly nodeCount: number;
  private depths = new Map<Landmark, Int32Array>();
  /** For the landmarks that can serve the source in hand: the hops that each leaves, and its two tables. */
  private readonly slack: number[] = [];
  private readonly byNode: Int32Array[] = [];
  private readonly byPlace: Int32Array[] = [];
  private serving = 0;
  /** The landmark that settled the last node, and is likely to settle the next. */
  private last = 0;

  constructor(private readonly bounds: Bounds) {
    this.order = bounds.targets.places.slice();
    this.size = this.order.length;
    this.nodeCount = 2 ** (33 - Math.clz32(Math.ceil(this.size / LEAF_SIZE)));
    this.split(0, this.size, Float64Array.from(bounds.lower));
  }

  /** An open target that no landmark shows to be within the source's need; or -1. */
  findUnsettled(source: number): number {
    const need = this.bounds.need(source);
    this.serving = 0;
    for (const landmark of this.bounds.landmarks) {
      if (landmark.to[source] > need) continue;
      this.slack[this.serving] = need - landmark.to[source];
      this.byNode[this.serving] = this.depths.get(landmark) ?? this.addDepths(landmark);
      this.byPlace[this.serving++] = landmark.from;
    }
    this.work += 4 * this.bounds.landmarks.length;
    return this.search(1, 0, this.size, source);
  }

  private search(node: number, from: number, to: number, source: number): number {
    if (this.settles(this.byNode, node)) return -1;
    if (to - from > LEAF_SIZE) {
      const middle = (from + to) >>> 1;
      const found = this.search(2 * node, from, middle, source);
      return found >= 0 ? found : this.search(2 * node + 1, middle, to, source);
    }
    for (let i = from; i < to; i++) {
      const target = this.order[i];
      if (target !== source && this.bounds.targets.has[target] === 1 && !this.settles(this.byPlace, target))
        return target;
    }
    return -1;
  }

  /** Whether some landmark's entry is within its slack. */
  private settles(tables: Int32Array[], at: number): boolean {
    const { slack, serving, last } = this;
    this.work++;
    if (last < serving && tables[last][at] <= slack[last]) return true;
    let i = serving - 1;
    while (i >= 0 && tables[i][at] > slack[i]) i--;
    this.work += serving - i;
    if (i >= 0) this.last = i;
    return i >= 0;
  }

  private addDepths(landmark: Landmark): Int32Array {
    const { landmarks } = this.bounds;
    if (this.depths.size > 1.25 * landmarks.length)
      this.depths = new Map([...this.depths].filter(([kept]) => landmarks.includes(kept)));
    const depths = new Int32Array(this.nodeCount);
    const fill = (node: number, from: number, to: number): number => {
      const middle = (from + to) >>> 1;
      let most = 0;
      if (to - from > LEAF_SIZE) most = Math.max(fill(2 * node, from, middle), fill(2 * node + 1, middle, to));
      else for (let i = from; i < to; i++) most = Math.max(most, landmark.from[this.order[i]]);
      depths[node] = most;
      return most;
    };
    fill(1, 0, this.size);
    this.work += 2 * this.size;
    this.depths.set(landmark, depths);
    return depths;
  }

  /** @param keys - Room for a number at each place. */
  private split(from: number, to: number, keys: Float64Array): void {
    if (to - from <= LEAF_SIZE) return;
    const { order } = this;
    const { landmarks } = this.bounds;
    const [first, second] = this.widestTwo(from, to);
    for (let i = from; i < to; i++) keys[order[i]] = first.from[order[i]] + second.from[order[i]] / 2 ** 20;
    const middle = (from + to) >>> 1;
    select(order, keys, from, to - 1, middle);
    this.work += 8 * (to - from) + SAMPLES * landmarks.length;
    this.split(from, middle, keys);
    this.split(middle, to, keys);
  }

  /** The two landmarks whose hops differ most among a sample of some targets. The second breaks the ties of the first. */
  private widestTwo(from: number, to: number): [Landmark, Landmark] {
    const { landmarks } = this.bounds;
    const widest: [Landmark, Landmark] = [landmarks[0], landmarks[0]];
    let [most, next] = [-1, -1];
    for (const landmark of landmarks) {
      let [sum, squares] = [0, 0];
      const base = landmark.from[this.order[from]];
      for (let i = 1; i <= SAMPLES; i++) {
        const hops = landmark.from[this.order[from + Math.floor((i * (to - from - 1)) / SAMPLES)]] - base;
        sum += hops;
        squares += hops * hops;
      }
      const spread = (SAMPLES + 1) * squares - sum * sum;
      if (spread > most) [widest[0], widest[1], most, next] = [landmark, widest[0], spread, most];
      else if (spread > next) [widest[1], next] = [landmark, spread];
    }
    return widest;
  }
}
