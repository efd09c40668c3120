/** Lists the neighbours of some sites once, by the walk over neighbours, for the many searches that will follow their links. */
import { IntList } from '../base/arrays.js';
import type { Graph } from '../graphs/graph.js';
import type { Direction } from '../graphs/indexes/questions.js';
import { walk } from '../neighbours/walk.js';

/** No more than about this many links are ever kept. */
export const MOST_LINKS = 2 ** 25;

export interface KeptRows {
  /** For each site, where its neighbours start in `rows`, or 0 if they are not kept. Their number is in the entry before them. */
  rowAt: Int32Array;
  rows: Int32Array;
}

/** @param most - Once more links than this are kept, the remaining sites are left out. */
export function keepRows(
  graph: Graph,
  direction: Direction,
  wanted: (site: number) => boolean,
  most: number,
): KeptRows {
  const index = graph.index();
  const { siteAt } = index;
  const rowAt = new Int32Array(graph.size);
  const rows = new IntList();
  let links = 0;
  walk(index, {
    direction,
    rows: 'slots',
    once: false,
    wants: (slot) => links <= most && wanted(siteAt[slot]),
    takeRow(slot, found, count) {
      links += count;
      rows.push(count);
      rowAt[siteAt[slot]] = rows.length;
      for (let i = 0; i < count; i++) rows.push(siteAt[found[i]]);
    },
  });
  return { rowAt, rows: rows.view() };
}
