/**
 * Searches for a short cycle from one vertex of a graph with adjacency lists, out to a bound on its length.
 * listed-girth.ts chooses the vertices.
 */
import { IntList } from '../base/arrays.js';
import type { Adjacency } from '../graphs/adjacency.js';
import { chainTo } from '../graphs/route.js';
import { Heap } from '../base/heap.js';

/**
 * Dijkstra's algorithm over *states*. Each vertex has `2^shift` of them, and each holds one route from the root to the
 * vertex.
 */
abstract class CycleSearch {
  /** How many states all runs have settled. */
  work = 0;
  /** The states settled by the last run, each after its parent. */
  protected readonly settled = new IntList();
  protected readonly distance: Float64Array;
  protected readonly parent: Int32Array;
  protected readonly heap: Heap;
  /** A state belongs to the current run if its stamp is at least `run`, and is settled if above it. */
  protected readonly stamp: Int32Array;
  protected run = 0;
  private readonly weight: Int32Array;

  constructor(
    protected readonly links: Adjacency,
    protected readonly deleted: Uint8Array,
    private readonly shift: number,
  ) {
    const states = links.size << shift;
    this.distance = new Float64Array(states);
    this.parent = new Int32Array(states);
    this.stamp = new Int32Array(states);
    this.weight = new Int32Array(states);
    this.heap = new Heap(states);
  }

  /** If a cycle through the root is shorter than the bound, returns a cycle that is no longer than that one. */
  abstract from(root: number, bound: number): number[] | null;

  /** The vertex that splits the last run's search tree most evenly; or -1 if the tree was too small to matter. */
  centroid(): number {
    const { weight, parent } = this;
    const { values, length } = this.settled;
    if (length < 64) return -1;
    for (let i = 0; i < length; i++) weight[values[i]] = 1;
    for (let i = length - 1; i > 0; i--) {
      if (2 * weight[values[i]] > length) return values[i] >> this.shift;
      weight[parent[values[i]]] += weight[values[i]];
    }
    return -1;
  }

  protected begin(state: number): void {
    this.run += 2;
    this.settled.length = 0;
    this.heap.clear();
    this.reach(state, 0, -1);
  }

  protected reach(state: number, distance: number, parent: number): void {
    this.stamp[state] = this.run;
    this.distance[state] = distance;
    this.parent[state] = parent;
    this.heap.lower(state, distance);
  }

  protected settle(): number {
    const state = this.heap.pop();
    this.work++;
    this.stamp[state]++;
    this.settled.push(state);
    return state;
  }

  protected distanceOf(state: number): number {
    return this.stamp[state] < this.run ? Infinity : this.distance[state];
  }
}

/**
 * A shortest cycle through the root consists of two paths of the shortest-path tree and one more link (Girth, Lemma
 * 3.2). Neither path is longer than half the cycle, so the search stops at half the bound.
 */
export class UndirectedSearch extends CycleSearch {
  constructor(links: Adjacency, deleted: Uint8Array) {
    super(links, deleted, 0);
  }

  from(root: number, bound: number): number[] | null {
    const { heap, distance, parent, stamp, deleted } = this;
    const { offsets, targets, lengths } = this.links;
    let left = -1;
    let right = -1;
    this.begin(root);
    while (heap.size > 0 && 2 * heap.least() < bound) {
      const vertex = this.settle();
      for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
        const next = targets[i];
        if (deleted[next] === 1 || next === parent[vertex]) continue;
        const through = distance[vertex] + (lengths ? lengths[i] : 1);
        if (stamp[next] <= this.run) {
          if (2 * through < bound && through < this.distanceOf(next)) this.reach(next, through, vertex);
        } else if (through + distance[next] < bound) {
          bound = through + distance[next];
          left = vertex;
          right = next;
        }
      }
    }
    if (left < 0) return null;
    const down = chainTo(parent, left);
    const up = chainTo(parent, right);
    let fork = 0;
    while (fork + 1 < up.length && down[fork + 1] === up[fork + 1]) fork++;
    return down.slice(fork).concat(up.slice(fork + 1).reverse());
  }
}

/**
 * In a directed graph, root -> v -> root does not count as a cycle. So each vertex keeps the two shortest routes to it
 * that leave the root by different links. If the vertex links to the root, at least one of the two closes a proper
 * cycle.
 */
export class DirectedSearch extends CycleSearch {
  private readonly firstStep: Int32Array;

  /** @param lowerBound - A length that no route between two vertices is shorter than. */
  constructor(
    links: Adjacency,
    deleted: Uint8Array,
    private readonly lowerBound: (s: number, t: number) => number,
  ) {
    super(links, deleted, 1);
    this.firstStep = new Int32Array(2 * links.size);
  }

  from(root: number, bound: number): number[] | null {
    const { heap, distance, firstStep, deleted } = this;
    const { offsets, targets, lengths } = this.links;
    let last = -1;
    this.begin(2 * root);
    while (heap.size > 0 && heap.least() < bound) {
      const state = this.settle();
      const vertex = state >> 1;
      for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
        const next = targets[i];
        const through = distance[state] + (lengths ? lengths[i] : 1);
        if (deleted[next] === 1 || through >= bound) continue;
        if (next !== root) {
          if (through + this.lowerBound(next, root) < bound)
            this.offer(next, vertex === root ? next : firstStep[state], through, state);
        } else if (firstStep[state] !== vertex) {
          bound = through;
          last = state;
        }
      }
    }
    return last < 0 ? null : chainTo(this.parent, last).map((state) => state >> 1);
  }

  private holds(state: number, firstStep: number): boolean {
    return this.stamp[state] >= this.run && this.firstStep[state] === firstStep;
  }

  private offer(vertex: number, firstStep: number, distance: number, parent: number): void {
    const a = 2 * vertex;
    const b = a + 1;
    const state = this.holds(a, firstStep)
      ? a
      : this.holds(b, firstStep) || this.distanceOf(b) > this.distanceOf(a)
        ? b
        : a;
    if (distance >= this.distanceOf(state)) return;
    this.firstStep[state] = firstStep;
    this.reach(state, distance, parent);
  }
}
