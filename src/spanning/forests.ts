/**
 * Minimum spanning forests of a graph's sites: by distance, by the gap between disks or shapes, or by listed lengths.
 * Each comes with the thresholds of its links, and an exact test to settle near ties (see thresholds.ts).
 */
import { extent, identity, IntList, invert, sortedOrder } from '../base/arrays.js';
import { UnionFind } from '../base/union-find.js';
import { UnsupportedError } from '../base/errors.js';
import { placeDisks } from '../geometry/place.js';
import type { ExplicitGraph } from '../graphs/explicit-graph.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { DISKS } from '../graphs/disk-graphs.js';
import { type Geometry, sitesByGroup } from '../graphs/geometry.js';
import type { ShapePairs } from '../shapes/shape-pairs.js';
import { bfsTree } from '../paths/bfs.js';
import { componentsOf } from '../components/components.js';
import { bridgesAmong } from '../shapes/bridges.js';
import { SiteTree } from '../spatial/tree/site-tree.js';
import { bridgesByGaps } from './boruvka.js';
import { minimumSpanningTree } from './engines.js';
import { diskThresholdTest, type ThresholdTest, type ThresholdLinks } from './thresholds.js';

export interface SpanningForest extends ThresholdLinks {
  /** The number of sites. */
  size: number;
}

/** The minimum spanning forest by the distance between positions, less a fixed reach that every pair has. */
export function spanningByRange(graph: GeometricGraph, fixed = 0): SpanningForest {
  const { geometry } = graph;
  const disks = placeDisks(graph.disks, { r: 1e307, gap: 0, directed: false });
  const tree = new SiteTree(disks);
  const forest = minimumSpanningTree(tree);
  const [sources, targets] = [forest.sources.view(), forest.targets.view()];
  const thresholds = new Float64Array(sources.length);
  for (let i = 0; i < sources.length; i++) {
    thresholds[i] = tree.disks.length(sources[i], targets[i]) - fixed;
    const s = tree.order[sources[i]];
    const t = tree.order[targets[i]];
    sources[i] = Math.min(s, t);
    targets[i] = Math.max(s, t);
  }
  return { size: disks.size, sources, targets, thresholds, ...diskThresholdTest(geometry, disks, fixed, fixed) };
}

/** The minimum spanning forest by the gap between disks or shapes. One-way links count as if they went both ways. */
export function spanningByGap(graph: GeometricGraph): SpanningForest {
  const { geometry, size } = graph;
  const { r } = geometry;
  const { shapes } = graph.kind;
  if (typeof r === 'number') return spanningByRange(graph, r);
  const touching =
    geometry.gap === 0 && !geometry.directed
      ? graph
      : graph.relinked({ gap: 0, directed: false, shape: shapes ? 'polygon' : 'disk' }, shapes ? graph.kind : DISKS);
  const parents = spanningParents(touching);
  const children = identity(size).filter((site) => parents[site] >= 0);
  const { bridges, thresholds, ...measure } = shapes
    ? shapeBridges(geometry, shapes, parents)
    : diskBridges(graph, r, parents);
  const count = children.length + thresholds.length;
  const spanning = {
    size,
    sources: new Int32Array(count),
    targets: new Int32Array(count),
    thresholds: new Float64Array(count),
    ...measure,
  };
  spanning.thresholds.fill(-Infinity).set(thresholds, children.length);
  for (let i = 0; i < count; i++) {
    const s = i < children.length ? children[i] : bridges[2 * (i - children.length)];
    const t = i < children.length ? parents[s] : bridges[2 * (i - children.length) + 1];
    spanning.sources[i] = Math.min(s, t);
    spanning.targets[i] = Math.max(s, t);
  }
  return spanning;
}

/** Bridge i joins `bridges[2i]` and `bridges[2i + 1]`. */
type Bridges = ThresholdTest & { bridges: Int32Array; thresholds: Float64Array };

function shapeBridges(geometry: Geometry, pairs: ShapePairs, parents: Int32Array): Bridges {
  const sets = new UnionFind(parents.length);
  parents.forEach((parent, site) => parent >= 0 && sets.join(parent, site));
  const found = sitesByGroup(geometry).flatMap((shapes) => bridgesAmong(pairs, shapes, sets));
  return {
    bridges: Int32Array.from(found.flatMap(({ source, target }) => [source, target])),
    thresholds: Float64Array.from(found, ({ distance }) => distance),
    error: () =>
      geometry.sphereRadius === null ? 2 ** -42 * geometry.magnitude + 1e-320 : 1e-13 * geometry.sphereRadius,
    linked: (s, t, gap) => pairs.areWithin(s, t, gap),
  };
}

function diskBridges(graph: GeometricGraph, r: Float64Array, parents: Int32Array): Bridges {
  const { geometry } = graph;
  const disks = placeDisks(graph.disks, { r, gap: 1e307, directed: false });
  const tree = new SiteTree(disks);
  const { order } = tree;
  const slotOf = invert(order);
  const sets = new UnionFind(disks.size);
  let parts = 0;
  parents.forEach((parent, site) => {
    if (parent < 0) parts++;
    else sets.join(slotOf[parent], slotOf[site]);
  });
  const groups = sitesByGroup(geometry).filter((sites) => sites.length > 0).length;
  const { sources, targets } = bridgesByGaps(tree, sets, parts - groups);
  const bridges = new Int32Array(2 * sources.length);
  const thresholds = new Float64Array(sources.length);
  for (let i = 0; i < thresholds.length; i++) {
    const [s, t] = [order[sources.values[i]], order[targets.values[i]]];
    bridges[2 * i] = s;
    bridges[2 * i + 1] = t;
    thresholds[i] = disks.length(s, t) - (r[s] + r[t]);
  }
  const twoLargest = 2 * Math.max(0, extent(r)[1]);
  // Disks that do not meet are each smaller than the distance between them.
  const most = geometry.sphereRadius === null ? Math.min(twoLargest, 4 * geometry.magnitude) : twoLargest;
  return { bridges, thresholds, ...diskThresholdTest(geometry, disks, r, most) };
}

/** Each site's parent in a spanning forest, or -1. */
function spanningParents(graph: GeometricGraph): Int32Array {
  if (graph.size === 0) return new Int32Array(0);
  const { labels } = componentsOf(graph);
  const firsts = new IntList();
  labels.forEach((label, site) => label === firsts.length && firsts.push(site));
  return bfsTree(graph, firsts.view()).parent;
}

/** The minimum spanning forest by the lengths of listed links, whatever their directions. */
export function spanningByLength(graph: ExplicitGraph): SpanningForest {
  const { lists, size, directed } = graph;
  const { offsets, targets, lengths } = lists;
  if (!lengths && targets.length > 0)
    throw new UnsupportedError('these links have no lengths, so there is no range to vary: give each a length');
  const sourceOf = new Int32Array(targets.length);
  for (let s = 0; s < size; s++) sourceOf.fill(s, offsets[s], offsets[s + 1]);
  const sets = new UnionFind(size);
  const kept = sortedOrder(lengths ?? new Float64Array(0)).filter((link) => sets.join(sourceOf[link], targets[link]));
  return {
    size,
    sources: kept.map((link) => Math.min(sourceOf[link], targets[link])),
    targets: kept.map((link) => Math.max(sourceOf[link], targets[link])),
    thresholds: Float64Array.from(kept, (link) => lengths?.[link] ?? 1),
    error: () => 0,
    linked: (s, t, value) => lists.length(s, t) <= value || (directed && lists.length(t, s) <= value),
  };
}
