/** Distances from edge to edge, and the least gap that connects all sites. */
import { UnsupportedError } from '../base/errors.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { checkSite } from '../base/options.js';
import { shapePairsOf } from '../shapes/shape-pairs.js';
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
 *
 * @example
 * ```ts
 * connectingGapTree(diskGraph({ x: [0, 1, 10], y: [0, 0, 0], r: [1, 1, 2] })).gap; // 6
 * ```
 */
export function connectingGapTree(graph: Graph): GapTree {
  checkGraph(graph);
  if (!hasEdges(graph))
    throw new UnsupportedError('a connecting gap is measured between disks, polygons, lines and points');
  if (graph.directed && typeof graph.geometry.r !== 'number')
    throw new UnsupportedError('a connecting gap needs links that go both ways: use the disk model, or sweep the gap');
  const spanning = spanningByGap(graph);
  const { value, bottleneck } = leastValueFor(spanning);
  return { gap: value, bottleneck, sources: spanning.sources, targets: spanning.targets };
}

/** Whether the sites have edges that a distance can be measured between. */
function hasEdges(graph: Graph): graph is GeometricGraph {
  return graph instanceof GeometricGraph && (graph.geometry.shape === 'polygon' || graph.geometry.shape === 'disk');
}

/** The least gap that connects all sites. It works when passed back as `gap`. */
export function connectingGap(graph: Graph): number {
  return connectingGapTree(graph).gap;
}

/**
 * The least distance between a point of one shape or disk and a point of another, rounded; 0 where they meet. With one range
 * for all, the sites are points.
 *
 * @example
 * ```ts
 * edgeDistance(diskGraph({ x: [0, 10], y: [0, 0], r: [1, 2] }), 0, 1); // 7
 * ```
 */
export function edgeDistance(graph: Graph, s: number, t: number): number {
  checkSite('s', s, checkGraph(graph).size);
  checkSite('t', t, graph.size);
  if (!hasEdges(graph))
    throw new UnsupportedError('the distance from edge to edge is measured between disks, polygons, lines and points');
  const { polygons, sphereRadius, r } = graph.geometry;
  if (!polygons) return Math.max(0, graph.measure(s, t) - (typeof r === 'number' ? 0 : r[s] + r[t]));
  const pairs = shapePairsOf(polygons, sphereRadius);
  return s === t || pairs.areWithin(s, t, 0) ? 0 : pairs.betweenEdges(s, t, Infinity);
}
