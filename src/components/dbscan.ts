/** DBSCAN (Ester, Kriegel, Sander and Xu, 1996) on any undirected graph. Only the sites that are not core list their neighbours. */
import { UnsupportedError } from '../base/errors.js';
import { checkCount, checkOptions } from '../base/options.js';
import { ROUNDING } from '../geometry/filter.js';
import { compareDistances } from '../geometry/predicates.js';
import { hasPositions } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { bySite } from '../graphs/indexes/questions.js';
import { componentsOf } from './components.js';
import { type Cores, findCores } from './core-sites.js';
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
 * @param graph - The graph.
 * @param options - `minSites`, which is required.
 * @returns Each site's cluster in `labels`, with -1 for noise; which sites are `core`; and the `count`, `sizes` and
 * `noise`.
 * @throws `OptionError` if `graph` is not a graph, or `minSites` is missing or bad.
 * @throws `UnsupportedError` if links are one-way.
 * @cost On the grid, O(Kn) steps to find the core sites, where K is `minSites`; then that of `components`.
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
  const cores = minSites > 1 ? findCores(graph, minSites - 1) : null;
  if (!cores?.isCore.includes(0)) {
    const { count, labels, sizes } = componentsOf(graph);
    return { count, labels, core: new Uint8Array(size).fill(1), sizes, noise: 0 };
  }
  const slots = slotsOfCores(cores.isCore);
  const { disks } = cores;
  // An index without disks has the sites as its slots.
  const parts = labelComponents(
    disks && hasPositions(graph) ? graph.over(disks.select(slots)) : graph.subgraph(slots),
    false,
  );
  const marks = new Int32Array(size);
  markCores(marks, slots, parts.labels);
  if (parts.count > 0) attachBorders(graph, cores, marks);
  return clustersOf(bySite(cores, marks), parts.count);
}

function slotsOfCores(isCore: Uint8Array): Int32Array {
  const slots = new Int32Array(isCore.length);
  let count = 0;
  for (let slot = 0; slot < isCore.length; slot++) {
    slots[count] = slot;
    count += isCore[slot];
  }
  return slots.subarray(0, count);
}

/** A site's *mark* is 0 for noise. For a core site it is one more than the label of its component, and on a border it is minus that. */
function markCores(marks: Int32Array, slots: Int32Array, labels: Int32Array): void {
  for (let i = 0; i < slots.length; i++) marks[slots[i]] = labels[i] + 1;
}

/** Turns the marks of the sites into their labels, in place. */
function clustersOf(marks: Int32Array, count: number): DenseClusters {
  const core = new Uint8Array(marks.length);
  const labelOf = numberClusters(marks, count);
  const sizes = new Int32Array(count + 1);
  for (let site = 0; site < marks.length; site++) {
    core[site] = -marks[site] >>> 31;
    marks[site] = labelOf[Math.abs(marks[site])];
    sizes[marks[site] + 1]++;
  }
  return { count, labels: marks, core, sizes: sizes.slice(1), noise: sizes[0] };
}

/** The label for each mark, in the order of the first core sites. */
function numberClusters(marks: Int32Array, count: number): Int32Array {
  const labelOf = new Int32Array(count + 1).fill(-1);
  for (let site = 0, next = 0; next < count; site++)
    if (labelOf[Math.abs(marks[site])] < 0 && marks[site] > 0) labelOf[marks[site]] = next++;
  return labelOf;
}

function attachBorders(graph: Graph, cores: Cores, marks: Int32Array): void {
  const { isCore } = cores;
  const nearestOf = nearestFinder(graph, cores);
  cores.visitOthers((slot, found, length) => {
    // Whether a neighbour is core is unpredictable, so the cores are moved to the front without a branch.
    let count = 0;
    for (let i = 0; i < length; i++) count += isCore[(found[count] = found[i])];
    if (count === 0) return;
    // Mostly they are all of one cluster, and it does not matter which is nearest.
    const first = marks[found[0]];
    let differing = 0;
    for (let i = 1; i < count; i++) differing |= marks[found[i]] ^ first;
    marks[slot] = -(differing === 0 ? first : marks[nearestOf(slot, found, count)]);
  });
}

/** A function that finds the nearest to a slot of some others; on a tie, that of the earliest site. */
function nearestFinder(
  graph: Graph,
  { siteAt, disks: bySlot }: Cores,
): (slot: number, others: Int32Array, count: number) => number {
  const disks = bySlot ?? graph.disks;
  const space = disks && !disks.curved ? disks.metric.input : null;
  const share = space ? 4 * ROUNDING : 0;
  return (slot, others, count) => {
    // Lengths within rounding of each other are compared exactly, or on the sphere count as equal. No far site widens this bound.
    const error = disks ? (4 * disks.errorAt(slot)) / disks.metric.scale : 0;
    let nearest = -1;
    let least = Infinity;
    for (let i = 0; i < count; i++) {
      const other = others[i];
      const apart = bySlot ? bySlot.length(slot, other) : graph.measure(slot, other);
      const tied = Math.abs(apart - least) <= error + share * apart;
      const order = !tied
        ? apart - least
        : space
          ? compareDistances(space, siteAt[slot], siteAt[other], siteAt[nearest])
          : 0;
      if ((order || siteAt[other] - siteAt[nearest]) >= 0) continue;
      nearest = other;
      least = apart;
    }
    return nearest;
  };
}
