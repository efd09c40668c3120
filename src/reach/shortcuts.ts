/**
 * Components without an index. Well-filled space goes through a sieve of cells, and sparse sites through wide cells. Each method
 * returns null where it does not suit, and otherwise leaves some sites to the method after it.
 */
import { UnionFind } from '../arrays.js';
import type { Disks } from '../geometry/disks.js';
import { inBatches } from '../progress.js';
import { CellSieve } from '../spatial/cell-sieve.js';
import { chartFor } from '../spatial/chart.js';
import { WideCells } from '../spatial/wide-cells.js';
import { inOrderOfSites, type Labelling } from './labels.js';

/** With more sites to a wide cell, the graph's index is the faster. */
const MOST_COMPANY = 3.6;

/** Labels the graph that some of the sites induce. */
type Rest = (sites: Int32Array) => Labelling;

export type Shortcut = (disks: Disks, rest: Rest) => Labelling | null;

export const labelBySieve: Shortcut = (disks, rest) => {
  const chart = chartFor(disks);
  const sieve = chart && CellSieve.of(chart);
  const open = sieve?.sift();
  return sieve && open && 2 * open.length <= disks.size ? finish(sieve.cellOf, sieve.sets, open, rest) : null;
};

export const labelByPairs: Shortcut = (disks, rest) => {
  const cells = WideCells.of(disks, disks.chord(disks.reaches().longest), MOST_COMPANY);
  if (!cells) return null;
  const parts = cells.label();
  return cells.crowded.length === 0 ? parts : finish(parts.labels, new UnionFind(parts.count), cells.crowded, rest);
};

/** Each site lies in a connected part, and `sets` joins parts. All other links are among the `open` sites. This uses the parts up. */
function finish(partOf: Int32Array, sets: UnionFind, open: Int32Array, rest: Rest): Labelling {
  if (open.length > 0) joinAlike(partOf, sets, open, rest(open));
  const { count, labels: setOf } = sets.intoLabels();
  inBatches('Numbering components', partOf.length, (from, to) => lookUp(partOf, setOf, from, to));
  return inOrderOfSites(partOf, count);
}

function joinAlike(partOf: Int32Array, sets: UnionFind, sites: Int32Array, { count, labels }: Labelling): void {
  const firsts = new Int32Array(count).fill(-1);
  for (let i = 0; i < sites.length; i++) {
    const part = partOf[sites[i]];
    if (firsts[labels[i]] < 0) firsts[labels[i]] = part;
    else sets.joinRoots(sets.find(part), sets.find(firsts[labels[i]]));
  }
}

function lookUp(partOf: Int32Array, setOf: Int32Array, from: number, to: number): void {
  for (let site = from; site < to; site++) partOf[site] = setOf[partOf[site]];
}
