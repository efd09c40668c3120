/**
 * The dominator tree of the shortest routes from one source. A site *dominates* those that no shortest route reaches
 * without it. Only links from a site that was settled earlier count as parts of routes, so with links of length 0 a
 * subtree may hold sites that have another route. Their detour is then found to be 0.
 */
import type { Heap } from '../base/heap.js';
import type { Network } from './network.js';

/** It serves the components in a run of slots. A *node* is a slot less the first of those; a *place* is a number in preorder. */
export class DominatorTree {
  /** By node: the hops or the length from the source. */
  readonly distance: Float64Array;
  readonly placeOf: Int32Array;
  readonly nodeAt: Int32Array;
  /** By place: the place of the immediate dominator, and the place after the subtree. */
  readonly parent: Int32Array;
  readonly end: Int32Array;
  /** By place: the least and the greatest place that the subtree has a link to. */
  readonly lowest: Int32Array;
  readonly highest: Int32Array;
  /** The nodes as they were settled. A *rank* is a position here. */
  private readonly order: Int32Array;
  /** The rank of the immediate dominator: by node while that may change, and by rank. */
  private readonly candidate: Int32Array;
  private readonly dominator: Int32Array;
  private readonly sizes: Int32Array;
  private readonly free: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly first: number,
    span: number,
    private readonly heap: Heap,
  ) {
    const integers = (): Int32Array => new Int32Array(span);
    this.distance = new Float64Array(span);
    this.placeOf = integers();
    this.nodeAt = integers();
    this.parent = integers();
    this.end = integers();
    this.lowest = integers();
    this.highest = integers();
    this.order = integers();
    this.candidate = integers();
    this.dominator = integers();
    this.sizes = integers();
    this.free = integers();
  }

  /** Builds the tree of a node whose component is the nodes from `from` up to `to`. */
  build(source: number, from: number, to: number): void {
    this.distance.fill(Infinity, from, to);
    this.distance[source] = 0;
    const { lengths } = this.network;
    if (lengths) this.searchByLength(source, lengths);
    else this.searchByHops(source);
    this.number(to - from);
    this.boundLinks(to - from);
  }

  private searchByHops(source: number): void {
    const { distance, order, candidate, dominator, first } = this;
    const { offsets, targets } = this.network;
    order[0] = source;
    for (let rank = 0, count = 1; rank < count; rank++) {
      const node = order[rank];
      const next = distance[node] + 1;
      dominator[rank] = candidate[node];
      for (let i = offsets[first + node], last = offsets[first + node + 1]; i < last; i++) {
        const other = targets[i] - first;
        if (distance[other] < next) continue;
        if (distance[other] === next) candidate[other] = commonAncestor(dominator, candidate[other], rank);
        else {
          distance[other] = next;
          candidate[other] = rank;
          order[count++] = other;
        }
      }
    }
  }

  private searchByLength(source: number, lengths: Float64Array): void {
    const { distance, order, candidate, dominator, first, heap } = this;
    const { offsets, targets } = this.network;
    heap.lower(source, 0);
    for (let rank = 0; heap.size > 0; rank++) {
      const node = (order[rank] = heap.pop());
      dominator[rank] = candidate[node];
      // This marks the node as settled.
      candidate[node] = -1;
      for (let i = offsets[first + node], last = offsets[first + node + 1]; i < last; i++) {
        const other = targets[i] - first;
        const next = distance[node] + lengths[i];
        if (next < distance[other]) {
          heap.lower(other, (distance[other] = next));
          candidate[other] = rank;
        } else if (next === distance[other] && candidate[other] >= 0)
          candidate[other] = commonAncestor(dominator, candidate[other], rank);
      }
    }
  }

  /** Numbers the tree in preorder. A dominator's rank is less than those in its subtree. */
  private number(count: number): void {
    const { order, dominator, sizes, free, placeOf, nodeAt, parent, end } = this;
    sizes.fill(1, 0, count);
    for (let rank = count - 1; rank > 0; rank--) sizes[dominator[rank]] += sizes[rank];
    placeOf[(nodeAt[0] = order[0])] = 0;
    free[0] = 1;
    end[0] = count;
    for (let rank = 1; rank < count; rank++) {
      const above = dominator[rank];
      const place = free[above];
      end[place] = free[above] = place + sizes[rank];
      free[rank] = place + 1;
      parent[place] = placeOf[order[above]];
      placeOf[(nodeAt[place] = order[rank])] = place;
    }
  }

  private boundLinks(count: number): void {
    const { placeOf, nodeAt, parent, lowest, highest, first } = this;
    const { offsets, targets } = this.network;
    lowest.fill(count, 0, count);
    highest.fill(0, 0, count);
    for (let place = count - 1; place > 0; place--) {
      const above = parent[place];
      // The source is never removed, so its children lie in no subtree that is searched again.
      if (above === 0) continue;
      const slot = first + nodeAt[place];
      let low = lowest[place];
      let high = highest[place];
      for (let i = offsets[slot], last = offsets[slot + 1]; i < last; i++) {
        const other = placeOf[targets[i] - first];
        // These are a minimum and a maximum without branches, which would be mispredicted.
        low += (other - low) & ((other - low) >> 31);
        high -= (high - other) & ((high - other) >> 31);
      }
      lowest[above] = Math.min(lowest[above], (lowest[place] = low));
      highest[above] = Math.max(highest[above], (highest[place] = high));
    }
  }
}

function commonAncestor(dominator: Int32Array, a: number, b: number): number {
  while (a !== b) {
    if (a > b) a = dominator[a];
    else b = dominator[b];
  }
  return a;
}
