/** A site tree's answers to the questions in network.ts. It serves any radii and any shapes. */
import { inverseOf, sortedOrder, sumOf } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { perimeterAtMost } from '../../geometry/space.js';
import { ROUNDING } from '../../geometry/predicates.js';
import { DENSE, RangeQuery } from '../../spatial/tree/range-query.js';
import { MISSES } from '../../spatial/pruning/query.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';
import { countAll } from '../../neighbours/counting.js';
import { countNeighbours, listNeighbours, RadiusWindow } from '../../spatial/tree/searches.js';
import type { Direction, Neighbourhood, GraphIndex, Unvisited, Relaxer, Expander } from './questions.js';
import { TreePool } from '../tree-pool.js';
import { TreeExpander } from './tree-expander.js';

export class TreeIndex implements GraphIndex {
  readonly size: number;
  readonly siteAt: Int32Array;
  readonly symmetric: boolean;
  readonly geometric = true;
  readonly disks: Disks;
  readonly slotOf: (site: number) => number;

  constructor(readonly tree: SiteTree) {
    this.disks = tree.disks;
    this.size = tree.disks.size;
    this.siteAt = tree.order;
    this.slotOf = inverseOf(tree.order);
    this.symmetric = !tree.disks.frame.directed;
  }

  linked(s: number, t: number): boolean {
    return this.disks.linked(s, t);
  }

  length(s: number, t: number): number {
    return this.disks.length(s, t);
  }

  lowerBound(s: number, t: number): number {
    return this.disks.length(s, t);
  }

  longestLink(s: number): number {
    const { r, frame } = this.disks;
    return frame.directed ? ((r[s] + frame.gap) * (1 + 2 ** -40) + this.disks.errorAt(s)) / frame.scale : Infinity;
  }

  perimeterAtMost(s: number, t: number, u: number, rounded: number, bound: number): boolean {
    const { disks } = this;
    const { frame } = disks;
    const error = 3 * (disks.errorAt(s) / frame.scale + ROUNDING * rounded);
    if (disks.curved || Math.abs(rounded - bound) > error) return rounded <= bound;
    return perimeterAtMost(frame.input, disks.originOf(s), disks.originOf(t), disks.originOf(u), bound);
  }

  byRadius(): Int32Array {
    return sortedOrder(this.disks.r);
  }

  degrees(direction: Direction): Int32Array {
    return countAll(this.tree, direction, false);
  }

  countLinks(): number {
    return sumOf(countAll(this.tree, 'out', this.symmetric));
  }

  neighbourhood(direction: Direction): TreeNeighbourhood {
    return new TreeNeighbourhood(this.tree, direction);
  }

  unvisited(): Unvisited {
    return new TreePool(this.tree);
  }

  expander(direction: Direction): Expander {
    return new TreeExpander(this.tree, direction);
  }

  relaxer(): Relaxer {
    return new TreeRelaxer(this.tree);
  }
}

const ANY_RADIUS = new RadiusWindow();

export class TreeNeighbourhood implements Neighbourhood {
  readonly found: Int32Array;
  private readonly probe: RangeQuery;
  private readonly counter: RangeQuery;
  private readonly window = new RadiusWindow();

  constructor(tree: SiteTree, direction: Direction) {
    this.found = new Int32Array(tree.disks.size);
    this.probe = new RangeQuery(tree, direction);
    this.counter = new RangeQuery(tree, direction, null, DENSE);
  }

  get steps(): number {
    return this.probe.budget.spent + this.counter.budget.spent;
  }

  all(s: number, maxLength: number): number {
    return listNeighbours(this.probe, s, maxLength, ANY_RADIUS, -1, this.found);
  }

  larger(s: number, maxLength: number, cap: number): number {
    this.window.least = this.probe.tree.disks.r[s];
    this.window.after = s;
    return listNeighbours(this.probe, s, maxLength, this.window, cap, this.found);
  }

  /** Lists up to `cap` neighbours whose radii lie in a window. */
  within(s: number, window: RadiusWindow, cap: number): number {
    return listNeighbours(this.probe, s, Infinity, window, cap, this.found);
  }

  count(s: number): number {
    return countNeighbours(this.counter, s);
  }
}

/**
 * Skips a node when no length in it could fall, or when the site before s reaches all of it: by the triangle
 * inequality, a detour through s cannot beat that site's own link.
 */
class TreeRelaxer implements Relaxer {
  readonly found: Int32Array;
  readonly tentative: Float64Array;
  /** For each node, a bound from above on `tentative`. */
  private readonly longest: Float64Array;
  private readonly probe: RangeQuery;
  private readonly before: RangeQuery;

  constructor(private readonly tree: SiteTree) {
    this.found = new Int32Array(tree.disks.size);
    this.tentative = new Float64Array(tree.disks.size).fill(Infinity);
    this.longest = new Float64Array(tree.nodeCount).fill(Infinity);
    this.probe = new RangeQuery(tree, 'out', null, DENSE);
    this.before = new RangeQuery(tree, 'out');
  }

  relax(s: number, distance: number, via: number, bound: number): number {
    const { probe, before, longest, tree } = this;
    const { scale } = tree.disks.frame;
    let count = 0;
    let node = probe.aim(s);
    probe.limit(bound - distance);
    if (via >= 0) before.aim(via);
    for (; node >= 0; node = probe.next()) {
      if (distance >= longest[node] || probe.examine(node) === MISSES) continue;
      if (distance + Math.sqrt(probe.toBox(node)) / scale >= longest[node] || (via >= 0 && before.coversBox(node)))
        continue;
      if (tree.right[node] !== 0) probe.open(node);
      else count = this.relaxLeaf(node, s, distance, count);
    }
    probe.reward(count);
    return count;
  }

  private relaxLeaf(leaf: number, s: number, distance: number, count: number): number {
    const { tentative, longest } = this;
    const { start, end, right, parent, disks } = this.tree;
    let most = -Infinity;
    for (let t = start[leaf]; t < end[leaf]; t++) {
      if (tentative[t] > distance && this.probe.hits(t)) {
        const through = distance + disks.length(s, t);
        if (through < tentative[t]) {
          tentative[t] = through;
          this.found[count++] = t;
        }
      }
      most = Math.max(most, tentative[t]);
    }
    for (let node = leaf; most < longest[node]; most = Math.max(longest[node + 1], longest[right[node]])) {
      longest[node] = most;
      if (node === 0) break;
      node = parent[node];
    }
    return count;
  }
}
