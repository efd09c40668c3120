/**
 * Breadth-first search on a site tree, one level at a time. In a *forward step*, each frontier site lists its live
 * neighbours and removes them.
 *
 * That is slow when many frontier sites each remove a few sites from one dense cluster, since the cluster's bounds are
 * then always stale. So beyond a budget, a *reversed step* takes over (the Spanner paper, section 4). The frontier only
 * marks the far nodes that it touches (see spatial/pruning/outlines.ts). Each live site in those then queries a static
 * tree of the frontier.
 *
 * A site makes such a query on O(1) levels for each octave of radii, that is, each factor of two. The disks of one
 * octave that reach it form O(1) cliques, and a clique spans at most two levels.
 */
import { IntList } from '../../base/arrays.js';
import { LiveSites } from '../../spatial/tree/live-sites.js';
import { RangeQuery } from '../../spatial/tree/range-query.js';
import { MISSES } from '../../spatial/pruning/query.js';
import { SiteTree } from '../../spatial/tree/site-tree.js';
import { anyNeighbour, anyNeighbourIn, listLive } from '../../spatial/tree/searches.js';
import { Budget } from '../../base/monitor.js';
import type { Direction, Expander } from './questions.js';

/** How many nodes may be opened for each frontier site, and for each site that it finds. */
const ALLOWANCE = 96;
const PER_FIND = 4;
const SHORTEST_RUN = 32;

export class TreeExpander implements Expander {
  private readonly live: LiveSites;
  private readonly query: RangeQuery;
  private readonly budget: Budget;
  /**
   * The bound on reversed steps fails against the direction of one-way links: reaching a disk does not then reach the
   * sites in it.
   */
  private readonly mayReverse: boolean;
  /**
   * For reversed steps: a query that also sees removed sites, so that its outlines never go stale; and the marked
   * nodes.
   */
  private marker: RangeQuery | null = null;
  private marked = new Uint8Array(0);

  constructor(
    private readonly tree: SiteTree,
    private readonly direction: Direction,
  ) {
    this.live = new LiveSites(tree);
    this.query = new RangeQuery(tree, direction, this.live);
    this.budget = new Budget(tree.disks.monitor, ALLOWANCE, 4096 + 8 * tree.disks.size);
    this.mayReverse = direction === 'out' || !tree.disks.rule.directed;
  }

  remove(slot: number): void {
    this.live.remove(slot);
  }

  restore(removed: Int32Array): void {
    for (let i = 0; i < removed.length; i++) this.live.restore(removed[i]);
    this.query.forget();
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { live, query, budget } = this;
    const before = query.budget.spent;
    let length = this.expandLargest(queue, from, to, parent);
    // The step count at which to reverse. Each site that is searched from, and each that is found, postpones it.
    let deadline = this.mayReverse ? before + budget.left + PER_FIND * (length - to) : Infinity;
    let i = from;
    for (; i < to && live.masks[0] !== 0 && query.budget.spent <= deadline; i++) {
      const end = this.take(queue[i], queue, length, parent);
      deadline += ALLOWANCE + PER_FIND * (end - length);
      length = end;
    }
    budget.spend(query.budget.spent - before);
    budget.refund(PER_FIND * (length - to));
    budget.grant(to - from);
    return i < to && live.masks[0] !== 0 ? this.expandReversed(queue.slice(i, to), queue, length, parent) : length;
  }

  /**
   * Searches first from the largest disk in each stretch of the frontier, since those few searches remove most of the
   * next level. It stops if that exceeds the budget.
   */
  private expandLargest(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { r, rule } = this.tree.disks;
    const { budget } = this.query;
    const deadline = budget.spent + (to - from) + this.budget.left;
    let length = to;
    for (let run = rule.uniform ? 0 : (to - from) >> 3; run >= SHORTEST_RUN; run >>= 3) {
      for (let first = from; first + run <= to && budget.spent <= deadline; first += run) {
        let largest = queue[first];
        for (let i = first + 1; i < first + run; i++) if (r[queue[i]] > r[largest]) largest = queue[i];
        length = this.take(largest, queue, length, parent);
      }
    }
    return length;
  }

  /** Moves a site's live neighbours to the queue, and returns its new length. */
  private take(slot: number, queue: Int32Array, length: number, parent: Int32Array): number {
    const end = listLive(this.query, this.live, slot, queue, length, queue.length);
    for (let i = length; i < end; i++) {
      this.live.remove(queue[i]);
      parent[queue[i]] = slot;
    }
    return end;
  }

  private expandReversed(frontier: Int32Array, queue: Int32Array, length: number, parent: Int32Array): number {
    const { tree, live } = this;
    tree.disks.monitor.record('search: reversed step');
    const waiting = this.mark(frontier);
    if (waiting.length === 0) return length;
    const asked = new RangeQuery(new SiteTree(tree.disks.select(frontier)), this.direction === 'out' ? 'in' : 'out');
    const roots = waiting.toArray();
    while (waiting.length > 0) {
      const node = waiting.pop();
      if (tree.right[node] !== 0) {
        // A child that is marked itself waits already.
        for (const child of [node + 1, tree.right[node]])
          if (live.masks[child] !== 0 && this.marked[child] === 0) waiting.push(child);
        continue;
      }
      for (let slot = tree.start[node]; slot < tree.end[node]; slot++) {
        const found = live.has(slot) ? anyNeighbour(asked, asked.aimFrom(tree.disks, slot)) : -1;
        if (found < 0) continue;
        live.remove(slot);
        parent[slot] = frontier[asked.tree.order[found]];
        queue[length++] = slot;
      }
    }
    for (const node of roots) this.marked[node] = 0;
    return length;
  }

  /** Marks and lists nodes that hold all the frontier's live neighbours: far ones with a neighbour, live or not, and leaves. */
  private mark(frontier: Int32Array): IntList {
    const { tree } = this;
    const { masks } = this.live;
    if (!this.marker) this.marked = new Uint8Array(tree.nodeCount);
    const marker = (this.marker ??= new RangeQuery(tree, this.direction));
    const nodes = new IntList();
    for (const slot of frontier) {
      for (let node = marker.aim(slot); node >= 0; node = marker.next()) {
        if (masks[node] === 0 || this.marked[node] === 1) continue;
        if (tree.right[node] !== 0 && !marker.isFar(node)) {
          if (marker.examine(node) !== MISSES) marker.open(node);
        } else if (anyNeighbourIn(marker, node) >= 0) {
          this.marked[node] = 1;
          nodes.push(node);
        }
      }
    }
    return nodes;
  }
}
