/** DBSCAN (Ester, Kriegel, Sander and Xu, 1996) on any undirected graph. Only the sites that are not core list their neighbours. */
import { IntList, sumOf } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { compareDistances } from '../geometry/predicates.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { checkCount, checkOptions } from '../base/options.js';
import { reportItem } from '../base/progress.js';
import { componentsOf } from './components.js';
import { type FewNeighbours, fewNeighboursOf } from '../neighbours/core-sites.js';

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
  const few = fewNeighboursOf(graph, minSites - 1);
  const { siteAt, isCore } = few;
  const cores = new IntList(size);
  for (let slot = 0; slot < size; slot++) if (isCore[slot] === 1) cores.push(slot);
  const slots = cores.view();
  const parts = slots.length === size ? componentsOf(graph) : componentsOf(few.subgraph(slots));

  const labels = slots.length === size ? parts.labels : new Int32Array(size).fill(-1);
  const core = new Uint8Array(size);
  for (let i = 0; i < slots.length; i++) {
    core[siteAt[slots[i]]] = 1;
    if (slots.length < size) labels[siteAt[slots[i]]] = parts.labels[i];
  }
  const numberOf = new Int32Array(parts.count).fill(-1);
  for (let site = 0, count = 0; site < size; site++) {
    if (labels[site] < 0) continue;
    if (numberOf[labels[site]] < 0) numberOf[labels[site]] = count++;
    labels[site] = numberOf[labels[site]];
  }
  attachBorders(graph, few, labels);

  const sizes = new Int32Array(parts.count);
  for (let site = 0; site < size; site++) if (labels[site] >= 0) sizes[labels[site]]++;
  return { count: parts.count, labels, core, sizes, noise: size - sumOf(sizes) };
}

function attachBorders(graph: Graph, { siteAt, isCore, found, list, length }: FewNeighbours, labels: Int32Array): void {
  const { geometry, disks } = graph;
  const space = disks && !disks.curved ? disks.metric.input : null;
  const error = !geometry ? 0 : 2 ** -46 * (geometry.sphereRadius ?? geometry.magnitude + 1e-300);
  for (let slot = 0; slot < isCore.length; slot++) {
    reportItem('Attaching borders', slot, isCore.length);
    if (isCore[slot] === 1) continue;
    let [nearest, least] = [-1, Infinity];
    for (let i = 0, count = list(slot); i < count; i++) {
      if (isCore[found[i]] === 0) continue;
      const other = siteAt[found[i]];
      const apart = length(slot, found[i]);
      const tied = Math.abs(apart - least) <= error;
      const order = !tied ? apart - least : space ? compareDistances(space, siteAt[slot], other, nearest) : 0;
      if ((order || other - nearest) >= 0) continue;
      nearest = other;
      least = apart;
    }
    if (nearest >= 0) labels[siteAt[slot]] = labels[nearest];
  }
}
