/**
 * The job of `importance`: what the pairs of some sources are worth, and how much of that goes with each site between them.
 *
 * Removing a site lengthens only the routes to its subtree in the dominator tree, each by its *detour*. Those are found by Dijkstra's
 * algorithm on reduced costs. A site's detour is no longer than its dominator's, so settling a site settles its whole subtree.
 */
import { Heap } from '../base/heap.js';
import type { Job } from '../rounds/work.js';
import { DominatorTree } from './dominators.js';
import type { Network } from './network.js';

export interface LossJob extends Job {
  kind: 'loss';
  network: Network;
  /** The sources are the slots from `from` up to `to`. Each is paired with the later slots of its component. */
  from: number;
  to: number;
  /** The first slot of each of their components, and the slot after the last. */
  starts: number[];
}

/** Sums over unordered pairs, for each slot from the job's first start. */
export interface Losses {
  flux: Float64Array;
  connector: Float64Array;
}

export function runLossJob(job: Job): Losses {
  const { network, from, to, starts } = job as LossJob;
  const [first] = starts;
  const search = new LossSearch(network, first, starts[starts.length - 1] - first);
  for (let slot = from, component = 0; slot < to; slot++) {
    if (slot === starts[component + 1]) component++;
    if (network.weights[slot] > 0 && slot + 1 < starts[component + 1])
      search.add(slot - first, starts[component] - first, starts[component + 1] - first);
  }
  return { flux: search.flux, connector: search.connector };
}

class LossSearch {
  /** By node. */
  readonly flux: Float64Array;
  readonly connector: Float64Array;
  private readonly heap: Heap;
  private readonly tree: DominatorTree;
  /** By place: the term of the pair with the source, and the sum of those in the subtree. */
  private readonly term: Float64Array;
  private readonly worth: Float64Array;
  /** By place: what the subtree loses by a detour of one hop. */
  private readonly oneHop: Float64Array;
  /** By place: the least detour so far, and whether that is final. */
  private readonly detour: Float64Array;
  private readonly settled: Uint8Array;
  /** The places that were settled last. */
  private readonly batch: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly first: number,
    span: number,
  ) {
    this.flux = new Float64Array(span);
    this.connector = new Float64Array(span);
    this.heap = new Heap(span);
    this.tree = new DominatorTree(network, first, span, this.heap);
    this.term = new Float64Array(span);
    this.worth = new Float64Array(span);
    this.oneHop = new Float64Array(span);
    this.detour = new Float64Array(span);
    this.settled = new Uint8Array(span);
    this.batch = new Int32Array(span);
  }

  /** Adds the pairs of a node with the later ones of its component, which is the nodes from `from` up to `to`. */
  add(source: number, from: number, to: number): void {
    const { tree, connector } = this;
    const { end, nodeAt } = tree;
    tree.build(source, from, to);
    this.sumTerms(source, to - from);
    for (let place = 1; place < to - from; place++) {
      if (this.worth[place] === 0) place = end[place] - 1;
      else if (end[place] > place + 1) connector[nodeAt[place]] += this.lossWithout(place);
    }
  }

  private sumTerms(source: number, count: number): void {
    const { term, worth, oneHop, flux, first } = this;
    const { distance, nodeAt, parent } = this.tree;
    const { weights, lengths, halfDistance } = this.network;
    worth.fill(0, 0, count);
    oneHop.fill(0, 0, count);
    for (let place = count - 1; place > 0; place--) {
      const node = nodeAt[place];
      if (node > source) {
        const chance = lengths ? Math.exp(-Math.LN2 * (distance[node] / halfDistance)) : 1 / (1 + distance[node]);
        const value = (term[place] = weights[first + source] * weights[first + node] * chance);
        flux[node] += value;
        worth[place] += value;
        oneHop[place] += value / (2 + distance[node]);
      } else term[place] = 0;
      worth[parent[place]] += worth[place];
      oneHop[parent[place]] += oneHop[place];
    }
    flux[source] += worth[0];
  }

  /** What the source's pairs with the sites below a place lose when that is removed. */
  private lossWithout(removed: number): number {
    const { worth, detour, settled, heap } = this;
    const { end, parent, lowest, highest } = this.tree;
    const last = end[removed];
    let loss = 0;
    // These count the children that are worth something and have no detour yet, and those that have one.
    let open = 0;
    let near = 0;
    let isEntered = false;
    for (let child = removed + 1; child < last; child = end[child]) {
      const hasEntry = lowest[child] < removed || highest[child] >= last;
      isEntered ||= hasEntry;
      // No detour is less than one hop, and most are just that.
      const isNear = hasEntry && !this.network.lengths && this.hasLevelEntry(child, removed);
      settled[child] = isNear ? 1 : 0;
      if (isNear) {
        loss += this.oneHop[child];
        near++;
      } else if (worth[child] > 0) open++;
    }
    if (open === 0) return loss;

    if (isEntered) {
      for (let child = removed + 1; child < last; child = end[child]) settled.fill(settled[child], child, end[child]);
      detour.fill(Infinity, removed + 1, last);
      this.seed(removed, near > 0);
      for (let isFirst = true; heap.size > 0; isFirst = false) {
        const place = heap.pop();
        if (settled[place]) continue;
        if (parent[place] === removed && worth[place] > 0) open--;
        if (isFirst && open === 0 && this.network.lengths) {
          heap.clear();
          return worth[place] * this.shareLost(detour[place]);
        }
        loss += this.settle(place, removed, open > 0);
        if (open === 0) heap.clear();
      }
    }
    for (let child = removed + 1; child < last; child = end[child]) if (!settled[child]) loss += worth[child];
    return loss;
  }

  /** Whether a place has a neighbour at as many hops as itself, outside the subtree of `removed`. */
  private hasLevelEntry(place: number, removed: number): boolean {
    const { first } = this;
    const { distance, nodeAt, placeOf, end } = this.tree;
    const { offsets, targets } = this.network;
    const node = nodeAt[place];
    for (let i = offsets[first + node], last = offsets[first + node + 1]; i < last; i++) {
      const other = targets[i] - first;
      if (distance[other] === distance[node] && (placeOf[other] < removed || placeOf[other] >= end[removed]))
        return true;
    }
    return false;
  }

  /** Queues the places below `removed` that have a neighbour outside its subtree, or a settled one. */
  private seed(removed: number, someAreSettled: boolean): void {
    const { detour, settled, heap, first } = this;
    const { distance, nodeAt, placeOf, end, parent, lowest, highest } = this.tree;
    const { offsets, targets, lengths } = this.network;
    const last = end[removed];
    for (let place = removed + 1; place < last; place++) {
      if (settled[place] || (!someAreSettled && lowest[place] >= removed && highest[place] < last)) {
        place = end[place] - 1;
        continue;
      }
      const node = nodeAt[place];
      let least = Infinity;
      for (let i = offsets[first + node], stop = offsets[first + node + 1]; i < stop; i++) {
        const other = targets[i] - first;
        const at = placeOf[other];
        const isInside = at >= removed && at < last;
        if (isInside && (!someAreSettled || at === removed || !settled[at])) continue;
        const length = distance[other] + (lengths ? lengths[i] : 1) + (isInside ? 1 : 0);
        if (length < least) least = length;
      }
      const own = least - distance[node];
      const inherited = parent[place] === removed ? Infinity : detour[parent[place]];
      if (own < inherited) heap.lower(place, own);
      detour[place] = own < inherited ? own : inherited;
      // Nothing below can do better, so it needs no seeds.
      if (own === (lengths ? 0 : 1)) place = end[place] - 1;
    }
  }

  /** Gives what is left of a subtree the detour of its root, and returns what that loses. */
  private settle(root: number, removed: number, goesOn: boolean): number {
    const { term, detour, settled, batch, heap, first } = this;
    const { distance, nodeAt, placeOf, end } = this.tree;
    const { offsets, targets, lengths } = this.network;
    const extra = detour[root];
    let sum = 0;
    let count = 0;
    for (let place = root; place < end[root]; place++) {
      if (settled[place]) place = end[place] - 1;
      else {
        settled[(batch[count++] = place)] = 1;
        sum += lengths ? term[place] : term[place] / (1 + distance[nodeAt[place]] + extra);
      }
    }
    const last = end[removed];
    for (let k = 0; goesOn && k < count; k++) {
      const node = nodeAt[batch[k]];
      for (let i = offsets[first + node], stop = offsets[first + node + 1]; i < stop; i++) {
        const other = targets[i] - first;
        const at = placeOf[other];
        if (at <= removed || at >= last || settled[at]) continue;
        const next = extra + (distance[node] + (lengths ? lengths[i] : 1) - distance[other]);
        if (next < detour[at]) heap.lower(at, (detour[at] = next));
      }
    }
    return sum * (lengths ? this.shareLost(extra) : extra);
  }

  /** The share of a term of PC that a detour takes. */
  private shareLost(detour: number): number {
    return -Math.expm1(-Math.LN2 * (detour / this.network.halfDistance));
  }
}
