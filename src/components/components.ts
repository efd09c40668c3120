/** Connected components. engines.ts chooses how they are found. */
import { twoLargest } from '../base/arrays.js';
import { checkOptions } from '../base/options.js';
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
}

/**
 * The connected components; in a directed graph, the strong ones unless `weak` is set.
 *
 * @example
 * ```ts
 * components(diskGraph({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }, { range: 1 })).count; // 2
 * ```
 */
export function components(graph: Graph, options: ComponentOptions = {}): Components {
  const { weak = false } = checkOptions('components', options, ['weak']);
  const { count, labels, wraps } = labelComponents(checkGraph(graph), weak);
  const found = { count, labels, sizes: sizesOf(labels, count) };
  return hasPositions(graph) && graph.geometry.box ? { ...found, wraps: wrapsOf(graph, wraps) } : found;
}

/** Whether every link is surely shorter than half the way from a site to its own nearest image, and so has one way around the box. */
export function linksAreShort({ geometry: { r, gap, directed }, disks }: GeometricGraph): boolean {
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
