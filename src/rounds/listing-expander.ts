/**
 * Speeds up repeated searches in space and in boxes, where a step from a site with few neighbours looks at far more cells than it finds
 * sites. Such a site's neighbours are listed once and kept. Crowded sites, for which the index is fast, are still left to it.
 */
import type { Graph } from '../graphs/graph.js';
import { bySite, type Direction, type Expander } from '../graphs/indexes/questions.js';
import { countAll } from '../neighbours/counting.js';
import { keepRows, type KeptRows, MOST_LINKS } from './kept-rows.js';

/** A site with this many neighbours is crowded. */
const CROWD = 96;

export class ListingExpander implements Expander {
  private readonly kept: KeptRows;
  private readonly removed: Uint8Array;

  /** @param graph - A graph whose sites are the slots of `inner`. */
  constructor(
    graph: Graph,
    direction: Direction,
    private readonly inner: Expander,
  ) {
    // Small budgets make crowds of few sites, so that small graphs have both kinds.
    const crowd = Math.max(4, graph.monitor.scaleBudget(CROWD));
    const degrees = bySite(graph.index(), countAll(graph.index(), { direction, enough: crowd }).counts);
    this.kept = keepRows(graph, direction, (site) => degrees[site] < crowd, MOST_LINKS);
    this.removed = new Uint8Array(graph.size);
    graph.monitor.record('searches: kept rows');
  }

  remove(slot: number): void {
    this.removed[slot] = 1;
    this.inner.remove(slot);
  }

  restore(removed: Int32Array): void {
    for (let i = 0; i < removed.length; i++) this.removed[removed[i]] = 0;
    this.inner.restore(removed);
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { removed } = this;
    const { rowAt, rows } = this.kept;
    // The crowded sites move to the end of the frontier, in their order.
    let crowded = to;
    for (let i = to - 1; i >= from; i--) {
      const slot = queue[i];
      if (rowAt[slot] > 0) continue;
      queue[i] = queue[--crowded];
      queue[crowded] = slot;
    }
    let length = crowded < to ? this.inner.expand(queue, crowded, to, parent) : to;
    for (let i = to; i < length; i++) removed[queue[i]] = 1;

    for (let i = from; i < crowded; i++) {
      const start = rowAt[queue[i]];
      for (let link = start, end = start + rows[start - 1]; link < end; link++) {
        const slot = rows[link];
        if (removed[slot] === 1) continue;
        this.remove(slot);
        parent[slot] = queue[i];
        queue[length++] = slot;
      }
    }
    return length;
  }
}
