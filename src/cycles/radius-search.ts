/**
 * Finds the neighbours of a site whose radii lie in a given interval, for range-searches.ts. Here a radius includes the
 * gap.
 */
import { gatherInts, identity, sortedOrder } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { Budget } from '../base/monitor.js';
import { checkDisks, type GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { TreeNeighbourhood } from '../graphs/indexes/neighbourhood.js';
import { MISSES } from '../spatial/pruning/query.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { RadiusRange } from '../spatial/tree/searches.js';
import { SiteTree } from '../spatial/tree/site-tree.js';

/** How many nodes a query may open, on average. */
const ALLOWANCE = 16;

/**
 * The fast method, which has no proven bound. It searches the graph's own site tree, and prunes by each node's range of
 * radii.
 */
export class RadiusSearch {
  readonly graph: GeometricGraph;
  readonly budget: Budget;
  private readonly around: TreeNeighbourhood;
  private readonly window = new RadiusRange();
  private readonly largest: number;

  constructor(graph: Graph, direction: 'out' | 'in') {
    const refusal = 'this range search is about the disks of a transmission graph, which transmissionGraph makes';
    this.graph = checkDisks(graph, refusal);
    if (!graph.directed) throw new UnsupportedError(refusal);
    this.around = new TreeNeighbourhood(this.graph.treeOfDisks().tree, direction);
    this.largest = this.graph.disks.r.reduce((a, b) => Math.max(a, b), 0);
    this.budget = new Budget(graph.monitor, ALLOWANCE, 4096 + 8 * graph.size);
  }

  radiusOf(site: number): number {
    const { r, gap } = this.graph.geometry;
    return (typeof r === 'number' ? r : r[site]) + gap;
  }

  /** The sites by rising radius. */
  byRadius(): Int32Array {
    return sortedOrder(Float64Array.from(identity(this.graph.size), (site) => this.radiusOf(site)));
  }

  /** Up to `cap` neighbours with a radius in [least, below), in increasing order. */
  list(site: number, least: number, below: number, cap: number): Int32Array {
    const { graph, around, window, budget } = this;
    const { gap } = graph.geometry;
    const { uniform } = graph.disks.rule;
    const { scale, errorFloor } = graph.disks.metric;
    const index = graph.treeOfDisks();
    const fits = (other: number): boolean => this.radiusOf(other) >= least && this.radiusOf(other) < below;
    if (uniform && !fits(site)) return new Int32Array(0);
    // The index holds rounded radii, so the interval is widened for it, and the input's radii then decide.
    window.least = uniform ? -Infinity : Math.min(this.largest, (least * (1 - 2 ** -50) - gap) * scale) - errorFloor;
    window.most = uniform ? Infinity : (below * (1 + 2 ** -50) - gap) * scale + errorFloor;
    budget.grant(1);
    for (let wanted = cap; ; wanted *= 4) {
      const before = around.steps;
      const count = around.within(index.slotOf(site), window, wanted);
      budget.spend(around.steps - before);
      const sites = gatherInts(index.siteAt, around.found.subarray(0, count)).filter(fits);
      if (count < wanted || sites.length >= cap) return sites.subarray(0, cap).sort();
    }
  }
}

/** An interval with at most this many sites is scanned, and gets no tree. */
const FEW_SITES = 16;

/**
 * The method with a proven bound for finding a disk that covers a site (Girth, Lemmas 5.1 and 5.7).
 *
 * Sort the sites by radius, and halve that list recursively. The parts are the *canonical intervals*, and any interval
 * of radii is a union of O(log n) of them. Each gets a site tree when it is first queried. A query of such a tree need
 * not filter by radius, so the tree's outlines can answer it, as the paper's polytopes do.
 */
export class CanonicalIntervals {
  private readonly order: Int32Array;
  /** The query object of each interval's tree. Interval 1 has all sites, and 2i and 2i + 1 are the halves of i. */
  private readonly queries = new Map<number, RangeQuery>();

  constructor(private readonly search: RadiusSearch) {
    this.order = search.byRadius();
  }

  /** Another site with a radius in [least, below) whose disk holds this one; or -1. */
  findCover(site: number, least: number, below: number): number {
    const [first, end] = [this.countBelow(least), this.countBelow(below)];
    const find = (interval: number, from: number, to: number): number => {
      if (end <= from || to <= first) return -1;
      if (to - from <= FEW_SITES) return this.scan(site, Math.max(from, first), Math.min(to, end));
      if (first <= from && to <= end) return this.searchInterval(site, interval, this.order.subarray(from, to));
      const middle = (from + to) >>> 1;
      const found = find(2 * interval, from, middle);
      return found >= 0 ? found : find(2 * interval + 1, middle, to);
    };
    return find(1, 0, this.order.length);
  }

  private countBelow(radius: number): number {
    let count = 0;
    for (let end = this.order.length; count < end;) {
      const middle = (count + end) >>> 1;
      if (this.search.radiusOf(this.order[middle]) < radius) count = middle + 1;
      else end = middle;
    }
    return count;
  }

  private scan(site: number, from: number, to: number): number {
    this.search.graph.monitor.countSteps(1);
    return (
      this.order.subarray(from, to).find((other) => other !== site && this.search.graph.hasLink(other, site)) ?? -1
    );
  }

  private searchInterval(site: number, interval: number, sites: Int32Array): number {
    const { disks } = this.search.graph;
    const query = this.queries.get(interval) ?? new RangeQuery(new SiteTree(disks.select(sites)), 'in');
    disks.monitor.record('covering site: canonical interval');
    this.queries.set(interval, query);
    const { right, start, end, order } = query.tree;
    for (let node = query.aimFrom(disks, site); node >= 0; node = query.next()) {
      if (query.examine(node) === MISSES) continue;
      if (right[node] !== 0) query.open(node);
      else
        for (let slot = start[node]; slot < end[node]; slot++)
          if (sites[order[slot]] !== site && query.hits(slot)) return sites[order[slot]];
    }
    return -1;
  }
}
