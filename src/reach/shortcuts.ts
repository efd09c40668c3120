/**
 * Components without an index. Well-filled space goes through a sieve of cells, and sparse sites through a list of near pairs.
 * Each returns null where it does not suit, and otherwise leaves a few sites to the method after it.
 */
import { UnionFind } from '../arrays.js';
import type { Disks } from '../geometry/disks.js';
import { inBatches } from '../progress.js';
import { CellSieve } from '../spatial/cell-sieve.js';
import { chartFor } from '../spatial/chart.js';
import { listNearPairs } from '../spatial/wide-cells.js';

/** Components are numbered from 0, in the order of their first sites. */
export interface Labelling {
  count: number;
  labels: Int32Array;
}

/** Labels the graph that some of the sites induce. */
type Rest = (sites: Int32Array) => Labelling;

export function labelBySieve(disks: Disks, rest: Rest): Labelling | null {
  const chart = chartFor(disks);
  const sieve = chart && CellSieve.of(chart);
  const open = sieve?.sift();
  if (!sieve || !open || 2 * open.length > disks.size) return null;
  const { cellOf, sets } = sieve;
  joinAlike(sets, open, rest, cellOf);
  const { count: setCount, labels: setOf } = sets.intoLabels();
  // One more than the label of each set met so far.
  const seen = new Int32Array(setCount);
  let count = 0;
  inBatches('Numbering components', disks.size, (from, to) => (count = relabel(cellOf, setOf, seen, count, from, to)));
  return { count, labels: cellOf };
}

function relabel(
  cellOf: Int32Array,
  setOf: Int32Array,
  seen: Int32Array,
  count: number,
  from: number,
  to: number,
): number {
  for (let site = from; site < to; site++) {
    const set = setOf[cellOf[site]];
    if (seen[set] === 0) seen[set] = ++count;
    cellOf[site] = seen[set] - 1;
  }
  return count;
}

export function labelByPairs(disks: Disks, rest: Rest): Labelling | null {
  let sets: UnionFind | undefined;
  const crowded = listNearPairs(disks, disks.longestChord(), (pairs, length) =>
    joinLinked(disks, (sets ??= new UnionFind(disks.size)), pairs, length),
  );
  if (!crowded || !sets) return null;
  joinAlike(sets, crowded, rest);
  return sets.intoLabels();
}

function joinLinked(disks: Disks, sets: UnionFind, pairs: Int32Array, length: number): void {
  for (let i = 0; i < length; i += 2) {
    const first = sets.find(pairs[i]);
    const second = sets.find(pairs[i + 1]);
    if (first !== second && disks.linked(pairs[i], pairs[i + 1])) sets.joinRoots(first, second);
  }
}

/** Joins the sites, or the members that stand for them, that `rest` gives one label. */
function joinAlike(sets: UnionFind, sites: Int32Array, rest: Rest, memberOf?: Int32Array): void {
  if (sites.length === 0) return;
  const { count, labels } = rest(sites);
  const firsts = new Int32Array(count).fill(-1);
  for (let i = 0; i < sites.length; i++) {
    const member = memberOf ? memberOf[sites[i]] : sites[i];
    if (firsts[labels[i]] < 0) firsts[labels[i]] = member;
    else sets.joinRoots(sets.find(member), sets.find(firsts[labels[i]]));
  }
}
