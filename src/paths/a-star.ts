import { Heap } from '../base/heap.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { relaxerOf } from '../graphs/indexes/relaxer.js';
import { chainTo } from '../graphs/route.js';

/** A search for the shortest way to `goal`, in slots. */
export interface RouteQuery {
  /** Where a route may start, and the length that it has there. */
  starts: Iterable<number>;
  entryLength: (slot: number) => number;
  goal: number;
  /** What it costs to end at a slot: `Infinity` where a route may not, and never less than the beeline to the goal. */
  exitLength: (slot: number) => number;
  /** Only routes shorter than this are wanted. */
  bound: number;
  /** A slot to keep out of. */
  avoid?: number;
}

/** Dijkstra's algorithm guided by the straight line to the goal (A*). Returns null if nothing beats the bound. */
export function aStar(network: GraphIndex, query: RouteQuery): { slots: number[]; length: number } | null {
  const { goal, avoid } = query;
  const relaxer = relaxerOf(network);
  const { tentative, found } = relaxer;
  const parent = new Int32Array(network.size);
  const heap = new Heap(network.size);
  if (avoid !== undefined) tentative[avoid] = -Infinity;
  for (const slot of query.starts) {
    parent[slot] = -1;
    tentative[slot] = query.entryLength(slot);
    heap.lower(slot, tentative[slot] + network.lowerBound(slot, goal));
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
      const estimate = tentative[next] + network.lowerBound(next, goal);
      parent[next] = slot;
      if (estimate < best) heap.lower(next, estimate);
    }
  }
  return last < 0 ? null : { slots: chainTo(parent, last), length: best };
}
