/** The engine's part in diskgraph.dask: dealing sites out to tiles, answering for each tile, and merging their labels. */
import { IntList } from '../base/arrays.js';
import { UnionFind } from '../base/union-find.js';
import { componentsOf } from '../components/components.js';
import { dbscan } from '../components/dbscan.js';
import { diskGraph, type DiskOptions } from '../graphs/disk-graphs.js';
import type { Sites } from '../graphs/input/sites.js';
import { degrees } from '../neighbours/links.js';

/**
 * Each site's degree, or the first site of its component, or the first core site of its cluster; and for DBSCAN, which sites are core.
 */
export function solveTile(
  question: 'components' | 'degrees' | 'dbscan',
  sites: Sites,
  options: DiskOptions,
  minSites: number,
): [Int32Array, Uint8Array | null] {
  // The arrays of the last tile must go before this one's are made, since nobody else is watching this process's memory.
  globalThis.gc?.();
  const graph = diskGraph(sites, options);
  if (question === 'degrees') return [degrees(graph), null];
  const { count, labels, core } =
    question === 'dbscan' ? dbscan(graph, { minSites }) : { ...componentsOf(graph), core: null };
  return [namedByFirsts(count, labels, core), core];
}

/** For each of `size` labels, the least one that these pairs join it to. */
export function mergeLabels(size: number, sources: Int32Array, targets: Int32Array): Int32Array {
  const sets = new UnionFind(size);
  sources.forEach((source, i) => sets.join(source, targets[i]));
  const { count, labels } = sets.intoLabels();
  return namedByFirsts(count, labels, null);
}

/** Replaces each label but -1, in place, by the first site that has it; with `core`, by the first such core site. */
function namedByFirsts(count: number, labels: Int32Array, core: Uint8Array | null): Int32Array {
  const firsts = new Int32Array(count);
  for (let site = labels.length - 1; site >= 0; site--) if (!core || core[site] === 1) firsts[labels[site]] = site;
  for (let site = 0; site < labels.length; site++) if (labels[site] >= 0) labels[site] = firsts[labels[site]];
  return labels;
}

/**
 * The k-d tree whose leaves are the tiles, in preorder: the low half of a node is the next node. python/diskgraph/_tiles.py plans it.
 * A node needs the positions from `from` to `to` along its parent's axis, and their periodic images.
 */
interface TileTree {
  axis: Int32Array;
  level: Float64Array;
  /** The high half of a node; in a leaf, the bitwise complement of its tile. */
  high: Int32Array;
  from: Float64Array;
  to: Float64Array;
  periods: number[];
}

/** What a site is to a tile: its own and no other's, its own but in another's halo, or in its halo. */
const [INNER, SHARED, HALO] = [0, 1, 2];

/** The sites that each tile needs, in increasing order, and their roles. Those of tile i lie from `offsets[i]` to `offsets[i + 1]`. */
export function dealSites(
  positions: Float64Array[],
  { axis, level, high, from, to, periods }: TileTree,
): { offsets: Int32Array; rows: Int32Array; roles: Uint8Array } {
  globalThis.gc?.();
  const size = positions[0].length;
  const owners = new Int32Array(size);
  const isShared = new Uint8Array(size);
  const offsets = new Int32Array((high.length + 3) >> 1);
  /** | site, tile | ... */
  const halos = new IntList();
  const waiting = new IntList();
  const needs = (node: number, value: number, period: number): boolean =>
    ((+(value >= from[node]) & +(value <= to[node])) |
      +(value >= from[node] + period) |
      +(value <= to[node] - period)) ===
    1;
  /** Goes down to a tile, and notes the other halves on the way that need the site. */
  const descend = (node: number, site: number): number => {
    while (high[node] >= 0) {
      const value = positions[axis[node]][site];
      const half = node + 1 + ((high[node] - node - 1) & -+(value >= level[node]));
      const other = node + 1 + high[node] - half;
      if (needs(other, value, periods[axis[node]])) waiting.push(other);
      node = half;
    }
    offsets[~high[node] + 1]++;
    return ~high[node];
  };
  for (let site = 0; site < size; site++) {
    owners[site] = descend(0, site);
    while (waiting.length > 0) {
      isShared[site] = 1;
      halos.push(site);
      halos.push(descend(waiting.pop(), site));
    }
  }

  for (let tile = 1; tile < offsets.length; tile++) offsets[tile] += offsets[tile - 1];
  const next = offsets.slice();
  const rows = new Int32Array(size + halos.length / 2);
  const roles = new Uint8Array(rows.length);
  for (let site = 0, at = 0; site < size; site++) {
    roles[next[owners[site]]] = isShared[site] === 1 ? SHARED : INNER;
    rows[next[owners[site]]++] = site;
    for (; at < halos.length && halos.values[at] === site; at += 2) {
      roles[next[halos.values[at + 1]]] = HALO;
      rows[next[halos.values[at + 1]]++] = site;
    }
  }
  return { offsets, rows, roles };
}
