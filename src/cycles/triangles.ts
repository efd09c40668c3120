/**
 * Triangles, in every model (Girth, sections 2, 4 and 6).
 *
 * Each triangle is found from its smallest site s, among the larger neighbours within half of the best perimeter W
 * so far. By the packing lemmas (2.4, 4.2) there are O(1) of those, or else some of them form a triangle shorter
 * than W. The lemmas only bound the time: if no such triangle turns up, all neighbours are tried.
 *
 * Sites go in the order of the index, which is kind to the cache. Past a budget they go largest first. The disks that
 * a site asks have then all been searched from, so they hold no triangle shorter than W and have low ply: only O(1) of
 * each octave of radii can be near misses.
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

export function reduceFor(graph: Graph, wanted: Wanted): Reduced {
  return reduce(graph, wanted, (sample) => triangleOf(sample, wanted.maxLength, wanted.anyWillDo));
}

/** The links that a search lists for the girth, by slot. */
export class MetLinks {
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
 * @param met - Gets the links from each site to its larger neighbours. If the search runs to its end in a symmetric
 * graph, those include every link up to half the triangle's perimeter.
 */
export function searchTriangles(graph: Graph, maxLength: number, anyWillDo: boolean, met?: MetLinks): Route | null {
  const network = graph.index();
  const slots = new TriangleSearch(network, maxLength, anyWillDo, met).run();
  return (
    slots &&
    cycleOf(
      graph,
      slots.map((slot) => network.siteAt[slot]),
    )
  );
}

/** A crowd of neighbours is searched for a triangle of its own at these sizes, doubling, before all are listed. */
const SMALL_CROWD = 16;
const LARGE_CROWD = 256;
/** How many nodes the search from a site may open, on average. */
const ALLOWANCE = 48;
/** The budget is looked at after so many sites. */
const BATCH = 16;

class TriangleSearch {
  private best: number[] | null = null;
  /** That of the best triangle so far, or else the bound. */
  private perimeter: number;
  private done = false;
  private readonly outward: Neighbourhood;
  private readonly inward: Neighbourhood;
  private readonly corners: Uint8Array | null;

  constructor(
    private readonly network: GraphIndex,
    private readonly bound: number,
    private readonly anyWillDo: boolean,
    private readonly met?: MetLinks,
  ) {
    this.perimeter = bound;
    this.corners = possibleCorners(network);
    this.outward = neighbourhoodOf(network, 'out');
    this.inward = network.symmetric ? this.outward : neighbourhoodOf(network, 'in');
  }

  run(): number[] | null {
    const { network, outward, inward } = this;
    const budget = new Budget(network.monitor, ALLOWANCE, 4096 + 4 * network.size);
    let s = 0;
    for (; s < network.size && !this.done && !(budget.overdrawn && network.tree); s++) {
      reportItem('Looking for triangles', s, network.size);
      this.searchFrom(s);
      if (s % BATCH !== 0) continue;
      budget.spend(outward.steps + (inward === outward ? 0 : inward.steps) - budget.spent);
      budget.grant(BATCH);
    }
    const order = s < network.size && !this.done && network.tree ? sortedOrder(network.tree.disks.r) : null;
    if (order) network.monitor.record('triangles: largest first');
    for (let i = network.size - 1; order && i >= 0 && !this.done; i--) if (order[i] >= s) this.searchFrom(order[i]);
    return this.best;
  }

  /** Tries s -> t -> u -> s for all larger t and u. */
  private searchFrom(s: number): void {
    const { network, outward, inward, corners } = this;
    const outCount = this.listLarger(outward, s, Infinity);
    if (outCount === 0) return;
    const inCount = network.symmetric ? outCount : this.listLarger(inward, s, this.twoLinksFrom(s, outCount));
    let tried = 0;
    for (let i = 0; i < outCount; i++) {
      const t = outward.found[i];
      this.met?.add(s, t);
      if (corners && corners[s] + corners[t] === 0) continue;
      tried++;
      for (let j = network.symmetric ? i + 1 : 0; j < inCount && !this.done; j++) {
        const u = inward.found[j];
        if (u !== t && network.linked(t, u)) this.offer(s, t, u);
      }
    }
    network.monitor.countSteps((outCount + tried * inCount) / 16);
  }

  /**
   * How far s gets by way of its listed neighbours. This keeps the search for u local, though countless large disks
   * may cover s. Within it, those much smaller than t close a triangle and the rest are few (Lemma 4.1).
   */
  private twoLinksFrom(s: number, outCount: number): number {
    let farthest = 0;
    for (let i = 0; i < outCount; i++) {
      const t = this.outward.found[i];
      farthest = Math.max(farthest, this.network.length(s, t) + longestLinkFrom(this.network, t));
    }
    return farthest;
  }

  private listLarger(around: Neighbourhood, s: number, maxLength: number): number {
    if (!this.network.tree) return around.larger(s, this.perimeter, this.network.size);
    for (let cap = SMALL_CROWD; !this.done;) {
      const before = this.perimeter;
      const count = around.larger(s, Math.min(maxLength, before / 2), cap);
      if (count < cap) return count;
      this.searchCrowd(around.found, count);
      if (!(this.perimeter < 0.9 * before)) cap = cap < LARGE_CROWD ? 2 * cap : this.network.size;
    }
    return 0;
  }

  private searchCrowd(crowd: Int32Array, count: number): void {
    const { network } = this;
    network.monitor.countSteps((count * count) / 16);
    for (let i = 0; i < count && !this.done; i++) {
      for (let j = i + 1; j < count; j++) {
        const s = crowd[i];
        const t = crowd[j];
        if (network.length(s, t) > this.perimeter / 2 || !network.linked(s, t)) continue;
        for (let k = network.symmetric ? j + 1 : i + 1; k < count; k++) {
          const u = crowd[k];
          if (k !== j && network.linked(t, u) && network.linked(u, s)) this.offer(s, t, u);
        }
      }
    }
  }

  private offer(s: number, t: number, u: number): void {
    const a = this.network.length(s, t);
    const b = this.network.length(t, u);
    const c = this.network.length(u, s);
    // The longest side is added last, as in `totalLength`.
    const perimeter = a >= b && a >= c ? b + c + a : b >= c ? a + c + b : a + b + c;
    if (this.best && perimeter >= this.perimeter) return;
    // A triangle's own length, passed back as the bound, finds it whichever way that was rounded.
    if (perimeter !== this.bound && !isPerimeterWithin(this.network, [s, t, u], perimeter, this.bound)) return;
    this.best = [s, t, u];
    this.perimeter = perimeter;
    this.done = this.anyWillDo || perimeter === 0;
  }
}
