/**
 * The hub method, for rings and dense graphs, whose eccentricities are nearly equal.
 *
 * The methods of by-searches.ts close a site only if a single landmark bounds all its pairs. In these graphs no
 * landmark does, although each pair has some landmark on or near a shortest route. So this method closes a source if
 * each open target is within its hop limit through some landmark, not necessarily the same one.
 *
 * When no landmark bounds a pair, both its ends become landmarks, and so does a site halfway along a shortest route
 * between them. That site is a *hub* in the sense of hub labelling: it bounds this pair exactly, and many like it.
 */
import { IntList, select } from '../../base/arrays.js';
import type { Work } from '../../rounds/work.js';
import { type Block, ClosingRate, type Method } from '../block.js';
import type { Bounds, Landmark } from '../bounds.js';

/** Reading this many entries of the target tree takes as long as a search's visit to one site. */
const READS_PER_VISIT = 32;
/**
 * The method closes almost nothing until it has enough hubs, so its early rate is misleading. Until it has spent the
 * cost of `trusted` searches, its remaining cost is taken to be that of `remainingCost` searches. A diameter needs far
 * fewer hubs than all eccentricities do.
 */
const FIRST_GUESS = { diameter: { trusted: 16, remainingCost: 6 }, all: { trusted: 4, remainingCost: 48 } };

export function byHubs(block: Block): Method {
  const { bounds, state, searchCost } = block;
  const rate = new ClosingRate();
  let tree: TargetTree | null = null;
  let searchesAtBuild = 0;

  function* turn(): Work<void> {
    const { sources, targets } = bounds;
    const [before, spent] = [sources.count, state.spent];
    if (!tree || 2 * targets.count < tree.size || bounds.searches > 2 * searchesAtBuild) {
      tree = new TargetTree(bounds);
      searchesAtBuild = bounds.searches;
    }
    const enough = tree.work + READS_PER_VISIT * searchCost;
    let pair: number[] | null = null;
    for (let i = 0; i < sources.count && !pair && tree.work < enough; i++) {
      const source = sources.places[i];
      const target = tree.findUnsettled(source);
      if (target >= 0) pair = [source, target];
      else sources.has[source] = 0;
    }
    bounds.compact();
    if (sources.count < before) bounds.noteSpare(0);
    state.spent += Math.ceil((tree.work + before) / READS_PER_VISIT);
    block.workspace.graph.monitor.countSteps(tree.work / READS_PER_VISIT);
    tree.work = 0;

    if (pair) {
      const [start, end] = yield* block.search(pair);
      const hub = hubBetween(block, start, end, start.from[pair[1]]);
      if (hub >= 0 && !bounds.settled) yield* block.search([hub]);
    } else yield* block.pause();
    rate.note(state.spent - spent, before - sources.count);
  }

  const guess = FIRST_GUESS[state.goal.all ? 'all' : 'diameter'];
  const remainingCost = (): number =>
    rate.spent < guess.trusted * searchCost ? guess.remainingCost * searchCost : rate.costOf(bounds.sources.count);
  return { remainingCost, turn };
}

/**
 * The place of a site halfway along a shortest route between two landmarks, or -1 if no site lies between them. It
 * takes the largest disk and, among equal ones, the median place.
 */
function hubBetween(block: Block, start: Landmark, end: Landmark, hops: number): number {
  if (hops < 2) return -1;
  const largest = new IntList();
  let most = -1;
  for (let place = 0; place < start.from.length; place++) {
    const [first, second] = [start.from[place], end.to[place]];
    if (first + second !== hops || Math.abs(first - second) > 1) continue;
    const radius = block.radiusOf(place);
    if (radius > most) largest.length = 0;
    most = Math.max(most, radius);
    if (radius === most) largest.push(place);
  }
  return largest.length > 0 ? largest.values[largest.length >> 1] : -1;
}

const LEAF_SIZE = 8;
/** To split a node, the landmarks' hops are compared on a sample of about this many of its targets. */
const SAMPLES = 6;

/**
 * A k-d tree of the open targets, in which a target's coordinates are its hops from the landmarks. For each landmark, a
 * node stores the most hops to any of its targets, so that one sum bounds a source's distance to all of them.
 *
 * Node 1 has all targets, and the children of node i are 2i and 2i + 1. The sites' positions are not used.
 */
class TargetTree {
  /** How many entries have been read, as a measure of cost. */
  work = 0;
  readonly size: number;
  private readonly order: Int32Array;
  private readonly nodeCount: number;
  /** For each landmark, the most hops from it to a target of each node. */
  private depths = new Map<Landmark, Int32Array>();
  /**
   * For each of the `usable` landmarks that are within the current source's hop limit: how many hops of that limit are
   * left, the landmark's hops to each node, and its hops to each place.
   */
  private readonly hopsLeft: number[] = [];
  private readonly byNode: Int32Array[] = [];
  private readonly byPlace: Int32Array[] = [];
  private usable = 0;
  /** The landmark that bounded the last node. It is tried first, as it is likely to bound the next. */
  private last = 0;

  constructor(private readonly bounds: Bounds) {
    this.order = bounds.targets.places.slice();
    this.size = this.order.length;
    this.nodeCount = 2 ** (33 - Math.clz32(Math.ceil(this.size / LEAF_SIZE)));
    this.split(0, this.size, Float64Array.from(bounds.lower));
  }

  /** An open target that no landmark shows to be within the source's hop limit, or -1 if there is none. */
  findUnsettled(source: number): number {
    const hopLimit = this.bounds.hopLimit(source);
    this.usable = 0;
    for (const landmark of this.bounds.landmarks) {
      if (landmark.to[source] > hopLimit) continue;
      this.hopsLeft[this.usable] = hopLimit - landmark.to[source];
      this.byNode[this.usable] = this.depths.get(landmark) ?? this.addDepths(landmark);
      this.byPlace[this.usable++] = landmark.from;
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

  /** Whether, for some landmark, the entry for this node or place is within the hops that are left. */
  private settles(tables: Int32Array[], at: number): boolean {
    const { hopsLeft, usable, last } = this;
    this.work++;
    if (last < usable && tables[last][at] <= hopsLeft[last]) return true;
    let i = usable - 1;
    while (i >= 0 && tables[i][at] > hopsLeft[i]) i--;
    this.work += usable - i;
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

  /** @param keys - Scratch space, with one number for each place. */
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

  /**
   * The two landmarks whose hops have the greatest variance over a sample of these targets. The second breaks the ties
   * of the first.
   */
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
