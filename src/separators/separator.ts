/** Clique-based separators (Diameter, section 5.1). spatial/cuts/cuts.ts finds them. */
import { checkOptions } from '../base/options.js';
import { identity } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { type GeometricGraph, hasPositions } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { separate } from '../spatial/cuts/cuts.js';

/** The result of `cliqueSeparator`. */
export interface CliqueSeparator {
  /** The separator's sites, in cliques. Each clique's first site is its representative. */
  cliques: Int32Array[];
  /** All other sites. Neither side has more than two thirds of the sites, and no link joins them. */
  sides: [Int32Array, Int32Array];
}

/** The graph, if separators can be cut from it. `instead` says what to do if not. */
export function checkSeparable(graph: Graph, instead: string): GeometricGraph {
  checkGraph(graph);
  if (hasPositions(graph) && graph.symmetric) return graph;
  throw new UnsupportedError(`separators need coordinates, and links that go both ways: ${instead}`);
}

/**
 * A balanced, well-separated, clique-based separator (Diameter, Definition 5.1 and Lemma 5.2).
 * Sites on different sides would not be linked even at twice their reach.
 *
 * @param graph - The graph.
 * @returns The `cliques`, and the two `sides`.
 * @throws `OptionError` if `graph` is not a graph.
 * @throws `UnsupportedError` if the graph has no coordinates, or links are one-way.
 * @cost O(nL) steps. There are O(√n) cliques, and O(L) more for unequal radii.
 * @example
 * ```ts
 * const row = diskGraph({ x: [0, 1, 2, 3, 4, 5, 6], y: [0, 0, 0, 0, 0, 0, 0] }, { range: 1 });
 * cliqueSeparator(row).cliques.length; // 2
 * ```
 */
export function cliqueSeparator(graph: Graph): CliqueSeparator {
  checkOptions('cliqueSeparator', arguments[1], []);
  const { disks } = checkSeparable(graph, 'use a disk graph or a shape graph');
  if (graph.size === 0) return { cliques: [], sides: [new Int32Array(0), new Int32Array(0)] };
  const { cliques, sides } = separate(disks, identity(graph.size), 2);
  return { cliques, sides };
}
