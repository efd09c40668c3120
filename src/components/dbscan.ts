/** DBSCAN (Ester, Kriegel, Sander and Xu, 1996) on any undirected graph. Only the sites that are not core list their neighbours. */
import { sumOf } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { checkCount, checkOptions } from '../base/options.js';
import type { Labelling } from '../base/union-find.js';
import { ROUNDING } from '../geometry/filter.js';
import { compareDistances } from '../geometry/predicates.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { countAll } from '../neighbours/counting.js';
import { walk } from '../neighbours/walk.js';
import { labelComponents } from './engines.js';

/** The options of `dbscan`. The graph's links stand in for epsilon. */
export interface DbscanOptions {
  /** A site is core if it and its neighbours number at least this. */
  minSites: number;
}

/** The result of `dbscan`. */
export interface DenseClusters {
  /** The number of clusters. */
  count: number;
  /** Each site's cluster, or -1 for noise. Clusters are numbered from 0, in the order of their first core sites. */
  labels: Int32Array;
  /** 1 for a core site. Any other site of a cluster is on its border. */
  core: Uint8Array;
  /** Each cluster's number of sites. */
  sizes: Int32Array;
  /** The number of sites in no cluster. */
  noise: number;
}

/**
 * Clusters are the components of the core sites. Any other site joins its nearest linked core site, the earlier one on a tie,
 * or is noise. Memory is linear at any density.
 *
 * @example
 * ```ts
 * const graph = diskGraph({ x: [0, 1, 2, 9], y: [0, 0, 0, 0] }, { range: 1 });
 * Array.from(dbscan(graph, { minSites: 3 }).labels); // [0, 0, 0, -1]
 * ```
 */
export function dbscan(graph: Graph, options: DbscanOptions): DenseClusters {
  const { size, symmetric } = checkGraph(graph);
  checkOptions('dbscan', options, ['minSites']);
  const minSites = checkCount('minSites', options?.minSites, 1);
  if (!symmetric)
    throw new UnsupportedError('DBSCAN needs links that go both ways: use one range for all, or the disk model');
  const enough = minSites - 1;
  const counts = enough > 0 ? countAll(graph.index(), { enough, stage: 'Finding cores' }).counts : null;
  const core = counts ? markCores(graph.index(), counts, enough) : new Uint8Array(size).fill(1);
  const { count, labels } = labelCores(graph, core);
  if (counts && count > 0) attachBorders(graph, counts, enough, labels);

  const sizes = new Int32Array(count);
  for (let site = 0; site < size; site++) if (labels[site] >= 0) sizes[labels[site]]++;
  return { count, labels, core, sizes, noise: size - sumOf(sizes) };
}

function markCores({ siteAt }: GraphIndex, counts: Int32Array, enough: number): Uint8Array {
  const core = new Uint8Array(counts.length).fill(1);
  for (let slot = 0; slot < counts.length; slot++) if (counts[slot] < enough) core[siteAt[slot]] = 0;
  return core;
}

/** The components of the core sites. Any other site has the label -1. */
function labelCores(graph: Graph, core: Uint8Array): Labelling {
  if (!core.includes(0)) return labelComponents(graph, false);
  const sites = new Int32Array(core.length);
  let cores = 0;
  for (let site = 0; site < core.length; site++) {
    sites[cores] = site;
    cores += core[site];
  }
  const parts = labelComponents(graph.subgraph(sites.subarray(0, cores)), false);
  const labels = new Int32Array(core.length).fill(-1);
  for (let i = 0; i < cores; i++) labels[sites[i]] = parts.labels[i];
  return { count: parts.count, labels };
}

/** @param counts - Each slot's number of neighbours, which is exact below `enough`. */
function attachBorders(graph: Graph, counts: Int32Array, enough: number, labels: Int32Array): void {
  const { disks } = graph;
  const index = graph.index();
  const { siteAt } = index;
  const space = disks && !disks.curved ? disks.metric.input : null;
  // Lengths within rounding of each other are compared exactly, or on the sphere count as equal. The bound depends only on the site.
  const errorAt = (slot: number): number => {
    if (!disks) return 0;
    if (disks.curved) return 2 ** -46 / disks.metric.scale;
    return (4 * (index.disks?.errorAt(slot) ?? disks.errorAt(siteAt[slot]))) / disks.metric.scale;
  };
  const share = space ? 4 * ROUNDING : 0;
  const takeRow = (slot: number, found: Int32Array, count: number): void => {
    const error = errorAt(slot);
    let nearest = -1;
    let least = Infinity;
    for (let i = 0; i < count; i++) {
      if (counts[found[i]] < enough) continue;
      const other = siteAt[found[i]];
      const apart = index.length(slot, found[i]);
      const tied = Math.abs(apart - least) <= error + share * apart;
      const order = !tied ? apart - least : space ? compareDistances(space, siteAt[slot], other, nearest) : 0;
      if ((order || other - nearest) >= 0) continue;
      nearest = other;
      least = apart;
    }
    if (nearest >= 0) labels[siteAt[slot]] = labels[nearest];
  };
  const wants = (slot: number): boolean => counts[slot] < enough && counts[slot] > 0;
  walk(index, { direction: 'out', rows: 'slots', once: false, stage: 'Attaching borders', wants, takeRow });
}
