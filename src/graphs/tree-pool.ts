import { LiveSites } from '../spatial/tree/live-sites.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { listLive } from '../spatial/tree/searches.js';
import type { Direction, Unvisited } from './indexes/questions.js';

/** The sites of a tree that have not been removed. */
export class TreePool implements Unvisited {
  readonly found: Int32Array;
  private readonly live: LiveSites;
  private readonly outward: RangeQuery;
  private readonly inward: RangeQuery;

  constructor(tree: SiteTree) {
    this.found = new Int32Array(tree.disks.size);
    this.live = new LiveSites(tree);
    this.outward = new RangeQuery(tree, 'out', this.live);
    this.inward = tree.disks.frame.directed ? new RangeQuery(tree, 'in', this.live) : this.outward;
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
