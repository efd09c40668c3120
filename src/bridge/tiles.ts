/** The engine's part in diskgraph.dask: one call for each tile, and one that merges their labels. */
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
