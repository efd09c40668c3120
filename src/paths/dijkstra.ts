/**
 * The search by length that all algorithms share: Dijkstra's algorithm. With a goal it is A*, guided by the index's
 * lower bound on the length still to go, which for sites with coordinates is the straight-line distance.
 */
import { Heap } from '../base/heap.js';
import type { Direction, GraphIndex } from '../graphs/indexes/questions.js';
import { type Relaxer, relaxerOf } from '../graphs/indexes/relaxer.js';

/** A search over the slots of an index, which settles one slot at a time. */
export class Dijkstra {
  /** The length of the shortest route to each settled slot, and Infinity at the others. */
  readonly distance: Float64Array;
  /** The slot before each settled one on its route, or -1 at a source. */
  readonly parent: Int32Array;
  private readonly heap: Heap;
  private readonly relaxer: Relaxer;

  constructor(
    private readonly index: GraphIndex,
    sources: Iterable<number>,
    direction: Direction = 'out',
    private readonly goal = -1,
  ) {
    this.relaxer = relaxerOf(index, direction);
    this.distance = new Float64Array(index.size).fill(Infinity);
    this.parent = this.relaxer.parent;
    this.heap = new Heap(index.size);
    for (const source of sources) {
      this.relaxer.tentative[source] = 0;
      this.heap.lower(source, this.stillToGo(source));
    }
  }

  /** The distance of the next slot, with what it still has to go to the goal; or Infinity if none is left. */
  least(): number {
    return this.heap.size > 0 ? this.heap.least() : Infinity;
  }

  /** How many slots have been reached but not settled. */
  get waiting(): number {
    return this.heap.size;
  }

  /**
   * Settles the next slot, and returns it. Routes longer than `bound` may be dropped, so it must never grow. The search
   * does not go on from a slot that `opposite`, a search from the goal, has settled.
   */
  settle(bound: number, opposite?: Dijkstra): number {
    const { relaxer, heap } = this;
    const { tentative, found } = relaxer;
    const slot = heap.pop();
    const distance = (this.distance[slot] = tentative[slot]);
    tentative[slot] = -Infinity;
    if (opposite && opposite.distance[slot] < Infinity) return slot;
    // The margin keeps a route of exactly that length, whichever way its sums round.
    const changed = relaxer.relax(slot, distance, bound * (1 + 2 ** -40));
    for (let i = 0; i < changed; i++) {
      const estimate = tentative[found[i]] + this.stillToGo(found[i]);
      if (estimate <= bound) heap.lower(found[i], estimate);
    }
    return slot;
  }

  private stillToGo(slot: number): number {
    return this.goal < 0 ? 0 : this.index.lowerBound(slot, this.goal);
  }
}
