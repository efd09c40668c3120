/** Lists a site's neighbours by their radii, where a site's radius includes the gap. */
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

/** How many nodes a question may open, on average. */
const ALLOWANCE = 16;

/** The quick way: the graph's own tree, with its bounds on radii. */
export class RadiusSearch {
  readonly graph: GeometricGraph;
  readonly budget: Budget;
  private readonly around: TreeNeighbourhood;
  private readonly window = new RadiusRange();
  private readonly largest: number;

  constructor(graph: Graph, direction: 'out' | 'in') {
    const need = 'this range search is about the disks of a transmission graph, which transmissionGraph makes';
    this.graph = checkDisks(graph, need);
    if (!graph.directed) throw new UnsupportedError(need);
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
    const network = graph.treeOfDisks();
    const fits = (other: number): boolean => this.radiusOf(other) >= least && this.radiusOf(other) < below;
    if (uniform && !fits(site)) return new Int32Array(0);
    // The index holds rounded radii, so its window errs outward and the input's radii decide.
    window.least = uniform ? -Infinity : Math.min(this.largest, (least * (1 - 2 ** -50) - gap) * scale) - errorFloor;
    window.most = uniform ? Infinity : (below * (1 + 2 ** -50) - gap) * scale + errorFloor;
    budget.grant(1);
    for (let wanted = cap; ; wanted *= 4) {
      const before = around.steps;
      const count = around.within(network.slotOf(site), window, wanted);
      budget.spend(around.steps - before);
      const sites = gatherInts(network.siteAt, around.found.subarray(0, count)).filter(fits);
      if (count < wanted || sites.length >= cap) return sites.subarray(0, cap).sort();
    }
  }
}

/** An interval of so few radii is scanned. */
const FEW_SITES = 16;

/**
 * The sure way to a disk that covers a site (Girth, Lemmas 5.1 and 5.7). An interval of radii is O(log n) *canonical*
 * ones, the halves of halves of all sites by radius. Each of those gets a tree when first asked. Such a tree needs no
 * window, so its outlines answer as the paper's polytopes do.
 */
export class CanonicalIntervals {
  private readonly order: Int32Array;
  /** By the number of the interval: 1 for all sites, and 2i and 2i + 1 for the halves of i. */
  private readonly probes = new Map<number, RangeQuery>();

  constructor(private readonly search: RadiusSearch) {
    this.order = search.byRadius();
  }

  /** Another site with a radius in [least, below) whose disk holds this one; or -1. */
  findCover(site: number, least: number, below: number): number {
    const [first, end] = [this.countBelow(least), this.countBelow(below)];
    const find = (interval: number, from: number, to: number): number => {
      if (end <= from || to <= first) return -1;
      if (to - from <= FEW_SITES) return this.scan(site, Math.max(from, first), Math.min(to, end));
      if (first <= from && to <= end) return this.ask(site, interval, this.order.subarray(from, to));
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

  private ask(site: number, interval: number, sites: Int32Array): number {
    const { disks } = this.search.graph;
    const probe = this.probes.get(interval) ?? new RangeQuery(new SiteTree(disks.select(sites)), 'in');
    disks.monitor.record('covering site: canonical interval');
    this.probes.set(interval, probe);
    const { right, start, end, order } = probe.tree;
    for (let node = probe.aimFrom(disks, site); node >= 0; node = probe.next()) {
      if (probe.examine(node) === MISSES) continue;
      if (right[node] !== 0) probe.open(node);
      else
        for (let slot = start[node]; slot < end[node]; slot++)
          if (sites[order[slot]] !== site && probe.hits(slot)) return sites[order[slot]];
    }
    return -1;
  }
}
