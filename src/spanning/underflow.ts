/**
 * Mends a spanning forest whose sites differ in scale by more than squares can hold. Beside a site at 1e300, the squared chords
 * among sites a millionth apart underflow, and no longer tell which link is the shorter. Each cluster of such sites is placed
 * again at a scale of its own, and Kruskal's algorithm picks from the links of both forests.
 */
import { extent, gather, gatherInts, identity, sortedOrder } from '../base/arrays.js';
import { UnionFind } from '../base/union-find.js';
import { placePositions } from '../geometry/place.js';
import { DISKS } from '../graphs/disk-graphs.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Links, MeasuredLinks } from './links.js';

/** The squares of chords from this length on keep all their digits. */
export const LEAST_ORDERED = 2 ** -480;

export interface WeightedLinks extends Links {
  thresholds: Float64Array;
}

/** Whether some of the links may have been chosen by squares that underflowed. */
export function mayHaveUnderflowed({ disks }: GeometricGraph, lengths: Float64Array): boolean {
  const least = disks.curved ? 0 : LEAST_ORDERED / disks.metric.scale;
  // A length of 0 is exact, except in a box that was scaled down.
  const zeroIsExact = !disks.box || disks.metric.scale >= 1;
  for (let i = 0; i < lengths.length; i++) if (lengths[i] < least && (lengths[i] > 0 || !zeroIsExact)) return true;
  return false;
}

/**
 * @param byLength - A minimum spanning forest by length, whose shortest links give the clusters.
 * @param forestOf - Finds a forest like `rough` for another graph.
 */
export function mended(
  graph: GeometricGraph,
  rough: WeightedLinks,
  byLength: MeasuredLinks,
  forestOf: (graph: GeometricGraph) => WeightedLinks,
): WeightedLinks {
  const least = LEAST_ORDERED / graph.disks.metric.scale;
  const clusters = new UnionFind(graph.size);
  const isClustered = new Uint8Array(graph.size);
  byLength.lengths.forEach((length, i) => {
    if (length >= least) return;
    clusters.join(byLength.sources[i], byLength.targets[i]);
    isClustered[byLength.sources[i]] = isClustered[byLength.targets[i]] = 1;
  });
  const sites = identity(graph.size).filter((site) => isClustered[site]);
  const close = graphOfClusters(graph, sites, clusters);
  // A cluster across the side of a vast box has no smaller scale. Its errors are within those of the wrapping.
  if (close.disks.metric.scale <= graph.disks.metric.scale) return rough;
  const fine = forestOf(close);
  const sources = Int32Array.from([...fine.sources.map((s) => sites[s]), ...rough.sources]);
  const targets = Int32Array.from([...fine.targets.map((t) => sites[t]), ...rough.targets]);
  const thresholds = Float64Array.from([...fine.thresholds, ...rough.thresholds]);
  const sets = new UnionFind(graph.size);
  const isNeeded = (link: number): boolean =>
    (link < fine.sources.length || clusters.find(sources[link]) !== clusters.find(targets[link])) &&
    sets.join(sources[link], targets[link]);
  // Sorting needs finite values, and the links that are always there must come first.
  const order = sortedOrder(thresholds.map((threshold) => (threshold === -Infinity ? -1 : Math.max(0, threshold))));
  const kept = order.filter(isNeeded);
  return {
    sources: kept.map((link) => sources[link]),
    targets: kept.map((link) => targets[link]),
    thresholds: gather(thresholds, kept),
  };
}

/** Some sites, with a group for each cluster. A coordinate is either tiny, or the same throughout a cluster and then set to 0. */
function graphOfClusters(graph: GeometricGraph, sites: Int32Array, clusters: UnionFind): GeometricGraph {
  const roots = sites.map((site) => clusters.find(site));
  const numbers = new Map([...new Set(roots)].map((root, i) => [root, i]));
  const axes = graph.disks.metric.input.axes.map((values) => {
    const varying = new Set(roots.filter((root, i) => values[sites[i]] !== values[root]));
    return Float64Array.from(sites, (site, i) => (varying.has(roots[i]) ? values[site] : 0));
  });
  const { r, times, between } = graph.geometry;
  const geometry = {
    ...graph.geometry,
    x: axes[0],
    y: axes[1],
    z: axes.at(2),
    r: typeof r === 'number' ? r : gather(r, sites),
    times: times && gather(times, sites),
    between: between && gatherInts(between, sites),
    groups: roots.map((root) => numbers.get(root) as number),
    magnitude: Math.max(...axes.flatMap(extent).map(Math.abs)),
  };
  return GeometricGraph.of(geometry, DISKS, placePositions(geometry, graph.monitor));
}
