/** The least range that connects all sites, which is the longest link of a minimum spanning tree. */
import { checkOptions } from '../base/options.js';
import { graphOfSites } from '../graphs/disk-graphs.js';
import { checkDisks, type GeometricGraph } from '../graphs/geometric-graph.js';
import { type Graph, isGraph } from '../graphs/graph.js';
import { SPACE_OPTIONS, type SpaceOptions } from '../graphs/input/setting.js';
import type { Sites } from '../graphs/input/sites.js';
import { leastValueFor } from './least-value.js';
import type { ThresholdLinks } from '../spanning/thresholds.js';
import { spanningByRange } from '../spanning/forests.js';

/** The result of `connectingTree` and `reachingTree`: a range, and a tree whose links are all within it. */
export interface ConnectingTree {
  /** The least range that will do, rounded up so that it works when passed back. */
  range: number;
  /** Two sites that need that range; null if no two sites are to be connected. */
  bottleneck: [number, number] | null;
  /** Each link's lower end. `connectingTree` gives a minimum spanning tree of each group. */
  sources: Int32Array;
  /** Each link's other end. */
  targets: Int32Array;
}

/**
 * The least range that connects all sites, with the pair that needs it and a minimum spanning tree.
 * Only positions matter, so this takes sites without radii as well as a graph. The options are for such sites.
 *
 * @param input - A graph, or bare sites.
 * @param options - For bare sites: their space, groups and times.
 * @returns The `range`, the `bottleneck` pair, and the links of the tree.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the graph is not a disk or transmission graph.
 * @cost A list of short links, and then O(log n) of Borůvka's rounds. No bound on the time is proved.
 * @example
 * ```ts
 * connectingTree({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }).bottleneck; // [1, 2]
 * ```
 */
export function connectingTree(input: Graph | Sites, options: SpaceOptions = {}): ConnectingTree {
  checkOptionsFor('connectingTree', input, options);
  return withLeastRange(spanningByRange(pointsOf(input, options)));
}

/** A tree, together with the least range at which all its links exist. */
export function withLeastRange(tree: ThresholdLinks): ConnectingTree {
  const { value, bottleneck } = leastValueFor(tree);
  return { range: value, bottleneck, sources: tree.sources, targets: tree.targets };
}

/** Checks the options of a function that takes a graph or bare sites. A graph has its space already, so those options cannot apply. */
export function checkOptionsFor(caller: string, input: Graph | Sites, options: object, own: string[] = []): void {
  if (!isGraph(input)) checkOptions(caller, options, [...own, ...SPACE_OPTIONS]);
  else {
    const reason = 'it is for bare sites, and this is a graph: pass it to the function that made the graph';
    checkOptions(caller, options, own, Object.fromEntries(SPACE_OPTIONS.map((name) => [name, reason])));
  }
}

/** The input as a graph of disks. Callers use only its positions. */
export function pointsOf(input: Graph | Sites, options: SpaceOptions): GeometricGraph {
  if (!isGraph(input)) return graphOfSites(input, { ...options, range: 0 }, { directed: false, shape: 'disk' });
  const refusal =
    'a connecting range is a distance between points, within which they are linked; for polygons and lines, vary the gap, and for listed links, sweep the range';
  return checkDisks(input, refusal);
}

/**
 * The least range that connects all sites, or all that groups, times and `between` let any range connect. It works when passed back as `range`.
 *
 * @param input - A graph, or bare sites.
 * @param options - For bare sites: their space, groups and times.
 * @returns The range.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the graph is not a disk or transmission graph.
 * @cost A list of short links, and then O(log n) of Borůvka's rounds. No bound on the time is proved.
 * @example
 * ```ts
 * connectingRange({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }); // 9
 * ```
 */
export function connectingRange(input: Graph | Sites, options: SpaceOptions = {}): number {
  checkOptionsFor('connectingRange', input, options);
  return withLeastRange(spanningByRange(pointsOf(input, options))).range;
}
