import { readGeometry } from '../graphs/disk-graphs.js';
import { checkDisks } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import { Graph } from '../graphs/graph.js';
import type { SpaceOptions } from '../graphs/input/setting.js';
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
 * @example
 * ```ts
 * connectingTree({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }).bottleneck; // [1, 2]
 * ```
 */
export function connectingTree(input: Graph | Sites, options: SpaceOptions = {}): ConnectingTree {
  return withLeastRange(spanningByRange(geometryOf(input, options)));
}

export function withLeastRange(tree: ThresholdLinks): ConnectingTree {
  const { value, bottleneck } = leastValueFor(tree);
  return { range: value, bottleneck, sources: tree.sources, targets: tree.targets };
}

/** The geometry of a graph of disks, or of bare sites. */
export function geometryOf(input: Graph | Sites, options: SpaceOptions): Geometry {
  if (!(input instanceof Graph)) return readGeometry(input, { ...options, range: 0 }, false, 'disk');
  const refusal =
    'a connecting range is a distance between points, within which they are linked; for polygons and lines, vary the gap, and for listed links, sweep the range';
  return checkDisks(input, refusal).geometry;
}

/**
 * The least range that connects all sites. It works when passed back as `range`.
 *
 * @example
 * ```ts
 * connectingRange({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }); // 9
 * ```
 */
export function connectingRange(input: Graph | Sites, options: SpaceOptions = {}): number {
  return connectingTree(input, options).range;
}
