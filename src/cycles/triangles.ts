/**
 * Finds a triangle, or a shortest one, in every kind of graph (Girth, sections 2, 4 and 6).
 *
 * Let W be the perimeter of the best triangle so far. No side of a shorter one is longer than W / 2. So each triangle
 * is found from its site s of smallest radius, by testing pairs among the larger neighbours within W / 2 of s. By the
 * packing lemmas (2.4 and 4.2), either there are O(1) such neighbours, or some of them form a triangle shorter than W,
 * which lowers W. The lemmas only bound the time: if no such triangle turns up, all the neighbours are tested.
 *
 * Sites are processed in the order of the index, which suits the cache. If that exceeds a budget, the rest are
 * processed by decreasing radius, which has a proven bound. The query from s looks only for disks larger than s, and in
 * that order all of those have been processed. They therefore contain no triangle shorter than W, and so have low ply:
 * no point lies in many of them. Among radii within a factor of 2, only O(1) disks can then come close enough to s to
 * cost the query any work.
 */
import { IntList, sortedOrder } from '../base/arrays.js';
import { LimitError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { Budget } from '../base/monitor.js';
import { checkBound, checkOptions } from '../base/options.js';
import { reportItem } from '../base/progress.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { type Neighbourhood, neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { isPerimeterWithin, longestLinkFrom, possibleCorners } from '../graphs/indexes/triangle-bounds.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { reduce, type Reduced, type Wanted } from './reduction.js';

/** The options of `findTriangle`. */
export interface TriangleOptions {
  /** Only a triangle whose perimeter is at most this, exactly on the decimals, or whose `length` is just this. */
  maxLength?: number;
}

/**
 * Some triangle, or null (Girth, Theorems 2.2 and 4.4; with `maxLength`, Lemma 2.5 and section 6).
 * In a directed graph its sites are in the order of its links.
 *
 * @param graph - The graph.
 * @param options - `maxLength` bounds the perimeter.
 * @returns A route, or null.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @cost Õ(nL). Without coordinates, O(m^1.5 log n).
 * @example
 * ```ts
 * findTriangle(diskGraph({ x: [0, 3, 0], y: [0, 0, 4] }, { range: 5 }), { maxLength: 11 }); // null
 * ```
 */
export function findTriangle(graph: Graph, options: TriangleOptions = {}): Route | null {
  const { maxLength = Infinity } = checkOptions('findTriangle', options, ['maxLength']);
  return triangleOf(checkGraph(graph), checkBound('maxLength', maxLength), true);
}

/**
 * A triangle of least perimeter, or null (Girth, Theorems 2.7 and 6.5).
 *
 * @param graph - The graph.
 * @returns A route, or null.
 * @throws `OptionError` if `graph` is not a graph.
 * @cost Õ(nL). Without coordinates, O(m^1.5 log n).
 * @example
 * ```ts
 * shortestTriangle(diskGraph({ x: [0, 3, 0], y: [0, 0, 4] }, { range: 5 }))?.length; // 12
 * ```
 */
export function shortestTriangle(graph: Graph): Route | null {
  checkOptions('shortestTriangle', arguments[1], []);
  return triangleOf(checkGraph(graph), Infinity, false);
}

/** Any triangle, or a shortest one, of at most this perimeter. */
export function triangleOf(graph: Graph, maxLength: number, anyWillDo: boolean): Route | null {
  const reduced = reduceFor(graph, { onlyTriangles: true, anyWillDo, maxLength });
  return reduced.inWhole(searchTriangles(reduced.graph, maxLength, anyWillDo));
}

/** Cuts the graph down to a subgraph that still holds the wanted cycle. See reduction.ts. */
export function reduceFor(graph: Graph, wanted: Wanted): Reduced {
  return reduce(graph, wanted, (sample) => triangleOf(sample, wanted.maxLength, wanted.anyWillDo));
}

/** Links, as pairs of slots, that are collected for the girth search. */
export class CollectedLinks {
  readonly sources = new IntList();
  readonly targets = new IntList();

  add(s: number, t: number): void {
    if (this.sources.length >= limits.linksHeld)
      throw new LimitError(`the girth needs more than the limit of ${limits.linksHeld} links in memory`);
    this.sources.push(s);
    this.targets.push(t);
  }
}

/**
 * Searches the whole of a graph for a triangle, without first cutting it down.
 * @param collected - Receives the links from each site to its larger neighbours. If the graph is symmetric and the
 * search runs to its end, these include every link up to half the triangle's perimeter.
 */
export function searchTriangles(
  graph: Graph,
  maxLength: number,
  anyWillDo: boolean,
  collected?: CollectedLinks,
): Route | null {
  const index = graph.index();
  const slots = new TriangleSearch(index, maxLength, anyWillDo, collected).run();
  return (
    slots &&
    cycleOf(
      graph,
      slots.map((slot) => index.siteAt[slot]),
    )
  );
}

/**
 * A site's neighbours are listed up to a cap, which doubles from the first of these values to the last and is then
 * lifted. Whenever the cap is reached, the listed neighbours are searched for a triangle among themselves.
 */
const FIRST_CAP = 16;
const LAST_CAP = 256;
/** How many nodes the search from a site may open, on average. */
const ALLOWANCE = 48;
/** The budget is updated once for this many sites. */
const BATCH = 16;

class TriangleSearch {
  private best: number[] | null = null;
  /** The perimeter of the best triangle so far, or the bound if there is none yet. */
  private perimeter: number;
  private done = false;
  private readonly outward: Neighbourhood;
  private readonly inward: Neighbourhood;
  private readonly corners: Uint8Array | null;

  constructor(
    private readonly index: GraphIndex,
    private readonly bound: number,
    private readonly anyWillDo: boolean,
    private readonly collected?: CollectedLinks,
  ) {
    this.perimeter = bound;
    this.corners = possibleCorners(index);
    this.outward = neighbourhoodOf(index, 'out');
    this.inward = index.symmetric ? this.outward : neighbourhoodOf(index, 'in');
  }

  run(): number[] | null {
    const { index, outward, inward } = this;
    const budget = new Budget(index.monitor, ALLOWANCE, 4096 + 4 * index.size);
    let s = 0;
    for (; s < index.size && !this.done && !(budget.overdrawn && index.tree); s++) {
      reportItem('Looking for triangles', s, index.size);
      this.searchFrom(s);
      if (s % BATCH !== 0) continue;
      budget.spend(outward.steps + (inward === outward ? 0 : inward.steps) - budget.spent);
      budget.grant(BATCH);
    }
    const order = s < index.size && !this.done && index.tree ? sortedOrder(index.tree.disks.r) : null;
    if (order) index.monitor.record('triangles: largest first');
    for (let i = index.size - 1; order && i >= 0 && !this.done; i--) if (order[i] >= s) this.searchFrom(order[i]);
    return this.best;
  }

  /** Tries s -> t -> u -> s for all larger t and u. */
  private searchFrom(s: number): void {
    const { index, outward, inward, corners } = this;
    const outCount = this.listLarger(outward, s, Infinity);
    if (outCount === 0) return;
    const inCount = index.symmetric ? outCount : this.listLarger(inward, s, this.twoLinksFrom(s, outCount));
    let tried = 0;
    for (let i = 0; i < outCount; i++) {
      const t = outward.found[i];
      this.collected?.add(s, t);
      if (corners && corners[s] + corners[t] === 0) continue;
      tried++;
      for (let j = index.symmetric ? i + 1 : 0; j < inCount && !this.done; j++) {
        const u = inward.found[j];
        if (u !== t && index.linked(t, u)) this.offer(s, t, u);
      }
    }
    index.monitor.countSteps((outCount + tried * inCount) / 16);
  }

  /**
   * A bound on the distance from s to any site that it reaches by two links, s -> t -> u, with t a listed neighbour. It
   * keeps the search for u local, although any number of large, distant disks may cover s. Within this distance, an
   * in-neighbour that is much smaller than t closes a triangle, and there are few others (Lemma 4.1).
   */
  private twoLinksFrom(s: number, outCount: number): number {
    let farthest = 0;
    for (let i = 0; i < outCount; i++) {
      const t = this.outward.found[i];
      farthest = Math.max(farthest, this.index.length(s, t) + longestLinkFrom(this.index, t));
    }
    return farthest;
  }

  /** Lists the larger neighbours of s that could be on a shorter triangle into `around.found`, and returns how many. */
  private listLarger(around: Neighbourhood, s: number, maxLength: number): number {
    if (!this.index.tree) return around.larger(s, this.perimeter, this.index.size);
    for (let cap = FIRST_CAP; !this.done;) {
      const before = this.perimeter;
      const count = around.larger(s, Math.min(maxLength, before / 2), cap);
      if (count < cap) return count;
      this.searchAmong(around.found, count);
      if (!(this.perimeter < 0.9 * before)) cap = cap < LAST_CAP ? 2 * cap : this.index.size;
    }
    return 0;
  }

  /** Tests all triples among the first `count` of these slots. */
  private searchAmong(slots: Int32Array, count: number): void {
    const { index } = this;
    index.monitor.countSteps((count * count) / 16);
    for (let i = 0; i < count && !this.done; i++) {
      for (let j = i + 1; j < count; j++) {
        const s = slots[i];
        const t = slots[j];
        if (index.length(s, t) > this.perimeter / 2 || !index.linked(s, t)) continue;
        for (let k = index.symmetric ? j + 1 : i + 1; k < count; k++) {
          const u = slots[k];
          if (k !== j && index.linked(t, u) && index.linked(u, s)) this.offer(s, t, u);
        }
      }
    }
  }

  /** Keeps a triangle if it is within the bound and shorter than the best so far. */
  private offer(s: number, t: number, u: number): void {
    const a = this.index.length(s, t);
    const b = this.index.length(t, u);
    const c = this.index.length(u, s);
    // The longest side is added last, as in `totalLength`.
    const perimeter = a >= b && a >= c ? b + c + a : b >= c ? a + c + b : a + b + c;
    if (this.best && perimeter >= this.perimeter) return;
    // A perimeter equal to the bound is accepted untested, so that passing a triangle's `length` back as `maxLength`
    // finds it, whichever way that length was rounded.
    if (perimeter !== this.bound && !isPerimeterWithin(this.index, [s, t, u], perimeter, this.bound)) return;
    this.best = [s, t, u];
    this.perimeter = perimeter;
    this.done = this.anyWillDo || perimeter === 0;
  }
}
