/**
 * Shortest routes by length. The search is A*: Dijkstra's algorithm, guided by the index's lower bound on the length
 * still to go, which for sites with coordinates is the straight-line distance.
 */
import { Heap } from '../base/heap.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { relaxerOf } from '../graphs/indexes/relaxer.js';
import { chainTo } from '../graphs/route.js';

/** A request for the shortest route to `goal`. All sites are given as slots of the index. */
export interface RouteQuery {
  /** The slots at which a route may start. `entryLength` gives the length that it already has there. */
  starts: Iterable<number>;
  entryLength: (slot: number) => number;
  goal: number;
  /**
   * The length added for ending at a slot. It is `Infinity` where a route may not end, and never less than the index's
   * lower bound from that slot to the goal.
   */
  exitLength: (slot: number) => number;
  /** Only routes shorter than this are wanted. */
  bound: number;
  /** A slot that the route must not visit. */
  avoid?: number;
}

/** The shortest route that the query allows, or null if none is shorter than its bound. */
export function aStar(index: GraphIndex, query: RouteQuery): { slots: number[]; length: number } | null {
  const { goal, avoid } = query;
  const relaxer = relaxerOf(index);
  const { tentative, found } = relaxer;
  const parent = new Int32Array(index.size);
  const heap = new Heap(index.size);
  if (avoid !== undefined) tentative[avoid] = -Infinity;
  for (const slot of query.starts) {
    parent[slot] = -1;
    tentative[slot] = query.entryLength(slot);
    heap.lower(slot, tentative[slot] + index.lowerBound(slot, goal));
  }

  let best = query.bound;
  let last = -1;
  while (heap.size > 0 && heap.least() < best) {
    const slot = heap.pop();
    const distance = tentative[slot];
    tentative[slot] = -Infinity;
    const total = distance + query.exitLength(slot);
    if (total < best) [best, last] = [total, slot];
    const changed = relaxer.relax(slot, distance, parent[slot], best);
    for (let i = 0; i < changed; i++) {
      const next = found[i];
      const estimate = tentative[next] + index.lowerBound(next, goal);
      parent[next] = slot;
      if (estimate < best) heap.lower(next, estimate);
    }
  }
  return last < 0 ? null : { slots: chainTo(parent, last), length: best };
}
