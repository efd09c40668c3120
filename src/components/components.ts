/** Connected components. engines.ts chooses how they are found. */
import { identity, twoLargest } from '../base/arrays.js';
import { checkCount, checkOptions } from '../base/options.js';
import { type GeometricGraph, hasPositions } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { canOpenBox } from '../spatial/images.js';
import { labelComponents } from './engines.js';
import { sizesOf } from './labels.js';
import { labelInBox } from './open-box.js';

/** The result of `components`. */
export interface Components {
  /** The number of components. */
  count: number;
  /** Each site's component. Components are numbered from 0, in the order of their first sites. */
  labels: Int32Array;
  /** Each component's number of sites. */
  sizes: Int32Array;
  /**
   * Only in a periodic box: for each of its edges, whether some cycle winds around the box along it. It is null where links are
   * one-way, or where one can be half as long as the way from a site to its own nearest image.
   */
  wraps?: boolean[] | null;
}

/** The options of `components`. */
export interface ComponentOptions {
  /** In a directed graph, ignore the direction of links. */
  weak?: boolean;
  /** Leaves out components of fewer sites. Their sites have the label -1, and the rest of the result covers those that stay. */
  minSites?: number;
}

/**
 * The connected components; in a directed graph, the strong ones unless `weak` is set.
 *
 * @param graph - The graph.
 * @param options - `weak`, and `minSites`.
 * @returns Their `count` and `sizes`, and each site's component in `labels`. Those under `minSites` are left out, with
 * the label -1.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @cost O(n log n) for equal disks on the grid in the plane, and Õ(nL²) for any disks, squares or diamonds. With
 * one-way links, Õ(nL² + n^1.5).
 * @example
 * ```ts
 * components(diskGraph({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }, { range: 1 })).count; // 2
 * ```
 */
export function components(graph: Graph, options: ComponentOptions = {}): Components {
  const { weak = false, minSites = 1 } = checkOptions('components', options, ['weak', 'minSites']);
  checkCount('minSites', minSites, 1);
  const { count, labels, wraps } = labelComponents(checkGraph(graph), weak);
  const all = { count, labels, sizes: sizesOf(labels, count) };
  const found = minSites > 1 ? withoutSmall(all, minSites) : all;
  if (!hasPositions(graph) || !graph.geometry.box) return found;
  const ofAll = wrapsOf(graph, wraps);
  // A cycle that winds around the box has three sites or more, and may be in a component that was left out.
  if (!ofAll?.includes(true) || !all.sizes.some((size) => size >= 3 && size < minSites))
    return { ...found, wraps: ofAll };
  return { ...found, wraps: found.count === 0 ? ofAll.map(() => false) : wrapsOfLabelled(graph, found.labels) };
}

function withoutSmall({ labels, sizes }: Components, minSites: number): Components {
  let count = 0;
  const renumbered = sizes.map((size) => (size < minSites ? -1 : count++));
  return { count, labels: labels.map((label) => renumbered[label]), sizes: sizes.filter((size) => size >= minSites) };
}

/** The wraps of the graph of those sites that have a label. */
function wrapsOfLabelled(graph: GeometricGraph, labels: Int32Array): boolean[] | null {
  return wrapsOf(graph.subgraph(identity(labels.length).filter((site) => labels[site] >= 0)));
}

/** Whether every link is surely shorter than half the way from a site to its own nearest image, and so has one way around the box. */
export function linksAreShort(graph: GeometricGraph): boolean {
  const { disks } = graph;
  const { r, gap, directed } = graph.geometry;
  const [largest, second] = typeof r === 'number' ? [r, 0] : twoLargest(r);
  // So near a half, the filter could take the wrong image for the one that links.
  return (
    2 * (largest + (directed ? 0 : second) + gap) * (1 + 5e-13) < (disks.metric.input.lattice?.shortest ?? Infinity)
  );
}

/** @param found - What the engine that ran has found on its way. */
function wrapsOf(graph: GeometricGraph, found?: boolean[]): boolean[] | null {
  const { disks } = graph;
  if (!graph.symmetric || !linksAreShort(graph)) return null;
  if (!disks.box) return disks.axes.map(() => false);
  return found ?? (canOpenBox(disks) ? labelInBox(graph, (piece) => labelComponents(piece, false)).wraps : null);
}

/** `components`, without checks and without `wraps`. */
export function componentsOf(graph: Graph, weak = false): Components {
  const { count, labels } = labelComponents(graph, weak);
  return { count, labels, sizes: sizesOf(labels, count) };
}
