/**
 * Breadth-first steps on a site tree. Each frontier site lists its live neighbours, and removes them.
 *
 * That is slow when many sites each take a little from one crowd, as its bounds are then always out of date. So past a
 * budget the question is turned around (Spanner, section 4): the frontier only marks the far nodes that it touches, and
 * each live site in those asks a tree of the frontier, which does not change. A site is asked on O(1) levels for each
 * octave of radii, since the disks of one octave around it form O(1) cliques, and a clique lies on two levels.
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
  private readonly probe: RangeQuery;
  private readonly budget: Budget;
  /** Against the direction of one-way links, a disk that is reached does not bring the small ones in it. */
  private readonly mayTurn: boolean;
  /** For turned steps: a probe that also sees removed sites, so that its outlines last; and the nodes marked. */
  private marker: RangeQuery | null = null;
  private marked = new Uint8Array(0);

  constructor(
    private readonly tree: SiteTree,
    private readonly direction: Direction,
  ) {
    this.live = new LiveSites(tree);
    this.probe = new RangeQuery(tree, direction, this.live);
    this.budget = new Budget(tree.disks.monitor, ALLOWANCE, 4096 + 8 * tree.disks.size);
    this.mayTurn = direction === 'out' || !tree.disks.rule.directed;
  }

  remove(slot: number): void {
    this.live.remove(slot);
  }

  restore(removed: Int32Array): void {
    for (let i = 0; i < removed.length; i++) this.live.restore(removed[i]);
    this.probe.forget();
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { live, probe, budget } = this;
    const before = probe.budget.spent;
    let length = this.expandLargest(queue, from, to, parent);
    // Each site that is searched from, and each that is found, puts this off.
    let deadline = this.mayTurn ? before + budget.left + PER_FIND * (length - to) : Infinity;
    let i = from;
    for (; i < to && live.masks[0] !== 0 && probe.budget.spent <= deadline; i++) {
      const end = this.take(queue[i], queue, length, parent);
      deadline += ALLOWANCE + PER_FIND * (end - length);
      length = end;
    }
    budget.spend(probe.budget.spent - before);
    budget.refund(PER_FIND * (length - to));
    budget.grant(to - from);
    return i < to && live.masks[0] !== 0 ? this.expandTurned(queue.slice(i, to), queue, length, parent) : length;
  }

  /**
   * Lets the largest disk of each run of the frontier go first. Those take most of what there is, in a few large bites.
   * It stops where that costs more than it may.
   */
  private expandLargest(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { r, rule } = this.tree.disks;
    const { budget } = this.probe;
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
    const end = listLive(this.probe, this.live, slot, queue, length, queue.length);
    for (let i = length; i < end; i++) {
      this.live.remove(queue[i]);
      parent[queue[i]] = slot;
    }
    return end;
  }

  private expandTurned(frontier: Int32Array, queue: Int32Array, length: number, parent: Int32Array): number {
    const { tree, live } = this;
    tree.disks.monitor.record('search: reversed step');
    const waiting = this.markTouched(frontier);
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
  private markTouched(frontier: Int32Array): IntList {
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
