import { LiveSites } from '../spatial/live-sites.js';
import { Probe } from '../spatial/probe.js';
import type { SiteTree } from '../spatial/site-tree.js';
import { listLive } from '../spatial/tree-queries.js';
import type { Direction, Pool } from './network.js';

/** The sites of a tree that have not been removed. */
export class TreePool implements Pool {
  readonly found: Int32Array;
  private readonly live: LiveSites;
  private readonly outward: Probe;
  private readonly inward: Probe;

  constructor(tree: SiteTree) {
    this.found = new Int32Array(tree.disks.size);
    this.live = new LiveSites(tree);
    this.outward = new Probe(tree, 'out', this.live);
    this.inward = tree.disks.frame.directed ? new Probe(tree, 'in', this.live) : this.outward;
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
