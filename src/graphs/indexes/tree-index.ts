/** A site tree's answers to the questions in questions.ts. It serves any radii and any shapes. */
import { inverseOf } from '../../base/arrays.js';
import type { Monitor } from '../../base/monitor.js';
import type { Disks } from '../../geometry/disks.js';
import { LiveSites } from '../../spatial/tree/live-sites.js';
import { RangeQuery } from '../../spatial/tree/range-query.js';
import { listLive } from '../../spatial/tree/searches.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';
import type { Direction, Expander, GraphIndex, Unvisited } from './questions.js';
import { TreeExpander } from './tree-expander.js';

export class TreeIndex implements GraphIndex {
  readonly size: number;
  readonly siteAt: Int32Array;
  readonly symmetric: boolean;
  readonly monitor: Monitor;
  readonly lists = null;
  readonly disks: Disks;
  readonly slotOf: (site: number) => number;

  constructor(readonly tree: SiteTree) {
    this.disks = tree.disks;
    this.monitor = tree.disks.monitor;
    this.size = tree.disks.size;
    this.siteAt = tree.order;
    this.slotOf = inverseOf(tree.order);
    this.symmetric = !tree.disks.rule.directed;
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

  unvisited(): Unvisited {
    return new TreeUnvisited(this.tree);
  }

  expander(direction: Direction): Expander {
    return new TreeExpander(this.tree, direction);
  }
}

class TreeUnvisited implements Unvisited {
  readonly found: Int32Array;
  private readonly live: LiveSites;
  private readonly outward: RangeQuery;
  private readonly inward: RangeQuery;

  constructor(tree: SiteTree) {
    this.found = new Int32Array(tree.disks.size);
    this.live = new LiveSites(tree);
    this.outward = new RangeQuery(tree, 'out', this.live);
    this.inward = tree.disks.rule.directed ? new RangeQuery(tree, 'in', this.live) : this.outward;
  }

  has(slot: number): boolean {
    return this.live.has(slot);
  }

  remove(slot: number): void {
    this.live.remove(slot);
  }

  list(s: number, direction: Direction, cap: number): number {
    return listLive(direction === 'out' ? this.outward : this.inward, this.live, s, this.found, 0, cap);
  }
}
