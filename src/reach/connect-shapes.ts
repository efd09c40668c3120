/** The least gap that connects shapes, edge to edge. */
import { identity, IntList, UnionFind } from '../arrays.js';
import type { Polygons } from '../geometry/polygons.js';
import { graphOf } from '../graphs/disk-graphs.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { sitesByGroup } from '../graphs/shape-listing.js';
import { bridgesAmong } from '../shapes/shape-forest.js';
import { shapePairsOf } from '../shapes/shape-pairs.js';
import { bfsTree } from './bfs.js';
import { partsOf } from './components.js';
import type { GapTree } from './gaps.js';

export function shapeGapTree(graph: GeometricGraph): GapTree {
  const { geometry, size } = graph;
  const pairs = shapePairsOf(geometry.polygons as Polygons, geometry.sphereRadius);
  const [sources, targets] = [new IntList(size), new IntList(size)];
  const add = (s: number, t: number): void => {
    sources.push(Math.min(s, t));
    targets.push(Math.max(s, t));
  };
  const sets = new UnionFind(size);
  spanningParents(geometry.gap === 0 ? graph : graphOf({ ...geometry, gap: 0 })).forEach((parent, site) => {
    if (parent < 0) return;
    add(parent, site);
    sets.joinRoots(sets.find(parent), sets.find(site));
  });
  let [gap, bottleneck] = [0, sources.length - 1];

  const bridges = sitesByGroup(geometry).flatMap((shapes) => bridgesAmong(pairs, shapes, sets));
  bridges.sort((a, b) => b.distance - a.distance);
  // Distances are rounded, so any bridge that is nearly the longest may be the one that needs most.
  const nearly =
    (bridges.at(0)?.distance ?? 0) - (geometry.sphereRadius === null ? 2 ** -43 * geometry.magnitude + 1e-320 : 0);
  for (const { source, target, distance } of bridges) {
    if (distance >= nearly && !pairs.areWithin(source, target, gap))
      [gap, bottleneck] = [pairs.leastGap(source, target), sources.length];
    add(source, target);
  }
  return {
    gap,
    bottleneck: bottleneck < 0 ? null : [sources.values[bottleneck], targets.values[bottleneck]],
    sources: sources.toArray(),
    targets: targets.toArray(),
  };
}

/** Each site's parent in a spanning forest, or -1. */
function spanningParents(graph: GeometricGraph): Int32Array {
  if (graph.size === 0) return new Int32Array(0);
  const { labels } = partsOf(graph);
  let next = 0;
  const firsts = identity(graph.size).filter((site) => labels[site] === next && ++next > 0);
  return bfsTree(graph, Array.from(firsts)).parent;
}
