/** Distances from edge to edge, and the least gap that connects all sites. */
import { UnsupportedError } from '../base/errors.js';
import { graphOfSites } from '../graphs/disk-graphs.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph, isGraph } from '../graphs/graph.js';
import type { SpaceOptions } from '../graphs/input/setting.js';
import { hasRadii, type Sites } from '../graphs/input/sites.js';
import { checkOptions, checkSite } from '../base/options.js';
import { checkOptionsFor } from './connect.js';
import { leastValueFor } from './least-value.js';
import { spanningByGap } from '../spanning/forests.js';

/** The result of `connectingGapTree`. */
export interface GapTree {
  /** The least gap that connects all sites, or each group, rounded up so that it works when passed back. */
  gap: number;
  /** Two sites that need that gap; null if no two sites are to be connected. */
  bottleneck: [number, number] | null;
  /** A spanning tree, of each group, that is least by the distance from edge to edge. Each link is listed from its lower end. */
  sources: Int32Array;
  /** Each link's other end. */
  targets: Int32Array;
}

/**
 * The least gap that connects all sites, with the pair that needs it and a spanning tree. The graph's own gap plays no part.
 * It also takes bare sites, which are points if they have no radii. The options are for such sites.
 *
 * @param input - A graph, or bare sites.
 * @param options - For bare sites: their space, groups and times.
 * @returns The `gap`, the `bottleneck` pair, and the links of the tree.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the sites are not disks or GeoJSON shapes, or they form a transmission graph without a
 * `range`.
 * @cost A list of short links, and then O(log n) of Borůvka's rounds. No bound on the time is proved.
 * @example
 * ```ts
 * connectingGapTree(diskGraph({ x: [0, 1, 10], y: [0, 0, 0], r: [1, 1, 2] })).gap; // 6
 * ```
 */
export function connectingGapTree(input: Graph | Sites, options: SpaceOptions = {}): GapTree {
  checkOptionsFor('connectingGapTree', input, options);
  return gapTreeOf(input, options);
}

function gapTreeOf(input: Graph | Sites, options: SpaceOptions): GapTree {
  const graph = isGraph(input)
    ? input
    : graphOfSites(input, { ...options, range: hasRadii(input) ? undefined : 0 }, { directed: false, shape: 'disk' });
  if (!hasEdges(graph))
    throw new UnsupportedError('a connecting gap is measured between disks, polygons, lines and points');
  if (graph.directed && typeof graph.geometry.r !== 'number')
    throw new UnsupportedError('a connecting gap needs links that go both ways: use the disk model, or sweep the gap');
  const spanning = spanningByGap(graph);
  const { value, bottleneck } = leastValueFor(spanning);
  return { gap: value, bottleneck, sources: spanning.sources, targets: spanning.targets };
}

/** Whether the sites are disks or polygons, between whose boundaries a distance can be measured. */
function hasEdges(graph: Graph): graph is GeometricGraph {
  return graph.geometry?.shape === 'polygon' || graph.geometry?.shape === 'disk';
}

/**
 * The least gap that connects all sites of a graph, or some bare sites. It works when passed back as `gap`.
 *
 * @param input - A graph, or bare sites.
 * @param options - For bare sites: their space, groups and times.
 * @returns The gap.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the sites are not disks or GeoJSON shapes, or they form a transmission graph without a
 * `range`.
 * @cost A list of short links, and then O(log n) of Borůvka's rounds. No bound on the time is proved.
 * @example
 * ```ts
 * connectingGap({ x: [0, 1, 10], y: [0, 0, 0], r: [1, 1, 2] }); // 6
 * ```
 */
export function connectingGap(input: Graph | Sites, options: SpaceOptions = {}): number {
  checkOptionsFor('connectingGap', input, options);
  return gapTreeOf(input, options).gap;
}

/**
 * The least distance between a point of one shape or disk and a point of another, rounded; 0 where they meet. With one range
 * for all, the sites are points.
 *
 * @param graph - The graph.
 * @param s - The index of one site.
 * @param t - The index of the other.
 * @returns The distance.
 * @throws `OptionError` if `graph` is not a graph, or a site does not exist.
 * @throws `UnsupportedError` if the sites are not disks or GeoJSON shapes.
 * @cost No bound is stated.
 * @example
 * ```ts
 * edgeDistance(diskGraph({ x: [0, 10], y: [0, 0], r: [1, 2] }), 0, 1); // 7
 * ```
 */
export function edgeDistance(graph: Graph, s: number, t: number): number {
  checkOptions('edgeDistance', arguments[3], []);
  checkSite('s', s, checkGraph(graph).size);
  checkSite('t', t, graph.size);
  if (!hasEdges(graph))
    throw new UnsupportedError('the distance from edge to edge is measured between disks, polygons, lines and points');
  const { r } = graph.geometry;
  const { shapes } = graph.kind;
  if (!shapes) return Math.max(0, graph.measure(s, t) - (typeof r === 'number' ? 0 : r[s] + r[t]));
  return s === t || shapes.areWithin(s, t, 0) ? 0 : shapes.betweenEdges(s, t, Infinity);
}
