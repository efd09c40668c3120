/**
 * Components without an index. Well-filled space goes through a sieve of cells, and sparse sites through wide cells. Each method
 * returns null where it does not suit, and otherwise leaves some sites to the method after it.
 */
import { gatherInts, type Labelling, UnionFind } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import { Sieve } from '../spatial/grid/sieve.js';
import { planCliqueGrid } from '../spatial/grid/grid-plan.js';
import { WideCells } from '../spatial/grid/wide-cells.js';

/** With more sites to a wide cell, the graph's index is the faster. */
const MOST_COMPANY = 3.6;

/** Labels the graph that some of the sites induce. */
type Rest = (sites: Int32Array) => Labelling;

export type Shortcut = (disks: Disks, rest: Rest) => Labelling | null;

export const labelBySieve: Shortcut = (disks, rest) => {
  const chart = planCliqueGrid(disks);
  const sieve = chart && Sieve.of(chart);
  const open = sieve?.sift();
  if (!sieve || !open || 2 * open.length > disks.size) return null;
  joinAlike(open, rest, (s, t) => sieve.join(s, t));
  return sieve.label();
};

export const labelByPairs: Shortcut = (disks, rest) => {
  const cells = WideCells.of(disks, disks.chord(disks.reaches().longest), MOST_COMPANY);
  if (!cells) return null;
  const parts = cells.label();
  if (cells.crowded.length === 0) return parts;
  const sets = new UnionFind(parts.count);
  joinAlike(cells.crowded, rest, (s, t) => sets.joinRoots(sets.find(parts.labels[s]), sets.find(parts.labels[t])));
  // A set goes by its first part, so sets are in the order of their first sites too.
  const { count, labels } = sets.intoLabels();
  return { count, labels: gatherInts(labels, parts.labels) };
};

/** Joins the sites that `rest` gives one label. */
function joinAlike(sites: Int32Array, rest: Rest, join: (s: number, t: number) => void): void {
  if (sites.length === 0) return;
  const { count, labels } = rest(sites);
  const firsts = new Int32Array(count).fill(-1);
  for (let i = 0; i < sites.length; i++) {
    if (firsts[labels[i]] < 0) firsts[labels[i]] = sites[i];
    else join(firsts[labels[i]], sites[i]);
  }
}
