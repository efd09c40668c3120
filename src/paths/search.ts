/** The breadth-first search that all algorithms share. The graph's index finds each level from the one before. */
import type { Direction, SearchIndex, Expander } from '../graphs/indexes/questions.js';

/** A breadth-first search over the slots of an index. Restarting it takes time proportional to what it last reached. */
export class Search {
  /** The hops from the nearest source to each slot, or -1 if it has not been reached. */
  readonly hops: Int32Array;
  /** The slot from which each was reached. It is -1 at a source, and meaningless at an unreached slot. */
  readonly parent: Int32Array;
  /** The slots reached, level by level, fill `queue[0 .. reached)`. */
  readonly queue: Int32Array;
  reached = 0;
  /** The last level reached, and where in the queue it starts. */
  level = 0;
  levelStart = 0;
  private readonly expander: Expander;

  constructor(
    readonly graph: SearchIndex,
    direction: Direction = 'out',
  ) {
    this.hops = new Int32Array(graph.size).fill(-1);
    this.parent = new Int32Array(graph.size);
    this.queue = new Int32Array(graph.size);
    this.expander = graph.expander(direction);
  }

  /** Starts again from these slots. `avoid` counts as reached, but the search does not go on from it. */
  start(sources: ArrayLike<number>, avoid = -1): this {
    const { hops, queue } = this;
    this.expander.restore(queue.subarray(0, this.reached));
    for (let i = 0; i < this.reached; i++) hops[queue[i]] = -1;
    this.reached = this.level = 0;
    if (avoid >= 0) this.addSource(avoid);
    this.levelStart = this.reached;
    for (let i = 0; i < sources.length; i++) if (hops[sources[i]] < 0) this.addSource(sources[i]);
    return this;
  }

  /** Reaches one more level. Returns false, and changes nothing, if there is none. */
  advance(): boolean {
    const { hops, queue, reached } = this;
    const length = this.expander.expand(queue, this.levelStart, reached, this.parent);
    this.graph.monitor.countSteps(reached - this.levelStart);
    if (length === reached) return false;
    const level = ++this.level;
    for (let i = reached; i < length; i++) hops[queue[i]] = level;
    this.levelStart = reached;
    this.reached = length;
    return true;
  }

  /** Advances until nothing is left, or `maxHops` is reached. Returns the last level. */
  finish(maxHops = Infinity): number {
    while (this.level + 1 <= maxHops && this.reached < this.queue.length && this.advance());
    return this.level;
  }

  private addSource(slot: number): void {
    this.expander.remove(slot);
    this.hops[slot] = 0;
    this.parent[slot] = -1;
    this.queue[this.reached++] = slot;
  }
}
