/** Connected components. engines.ts chooses how they are found. */
import { checkOptions } from '../base/options.js';
import { type GeometricGraph, hasPositions } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { labelComponents } from './engines.js';
import { sizesOf } from './labels.js';
import { labelInBox, linksAreShort } from './open-box.js';

/** The result of `components`. */
export interface Components {
  /** The number of components. */
  count: number;
  /** Each site's component. Components are numbered from 0, in the order of their first sites. */
  labels: Int32Array;
  /** Each component's number of sites. */
  sizes: Int32Array;
  /**
   * Only in a periodic box: for each axis, whether some cycle winds around the box along it. It is null where links are
   * one-way, or where one can be half a side long.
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
  return hasPositions(graph) && graph.geometry.box ? { ...found, wraps: wraps ?? wrapsOf(graph) } : found;
}

/** `wraps`, where the engine that ran has not found it on its way. */
function wrapsOf(graph: GeometricGraph): boolean[] | null {
  if (!graph.symmetric || !linksAreShort(graph.geometry)) return null;
  if (!graph.disks.periods) return graph.disks.axes.map(() => false);
  return labelInBox(graph, (piece) => labelComponents(piece, false)).wraps;
}

/** `components`, without checks and without `wraps`. */
export function componentsOf(graph: Graph, weak = false): Components {
  const { count, labels } = labelComponents(graph, weak);
  return { count, labels, sizes: sizesOf(labels, count) };
}
