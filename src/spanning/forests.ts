/**
 * Minimum spanning forests of a graph's sites: by distance, by the gap between disks or shapes, or by listed lengths.
 * Each comes with the thresholds of its links, and an exact test to settle near ties (see thresholds.ts).
 */
import { extent, groupBy, identity, IntList, sortedOrder } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { UnionFind } from '../base/union-find.js';
import { componentsOf } from '../components/components.js';
import type { Contacts } from '../geometry/contacts.js';
import { placeDisks, restricted } from '../geometry/place.js';
import { DISKS } from '../graphs/disk-graphs.js';
import type { ExplicitGraph } from '../graphs/explicit-graph.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { type Geometry, sitesByGroup } from '../graphs/geometry.js';
import { bfsTree } from '../paths/bfs.js';
import { type Bridge, bridgesAmong } from '../shapes/bridges.js';
import type { ShapePairs } from '../shapes/shape-pairs.js';
import { minimumSpanningTree } from './engines.js';
import type { Links, MeasuredLinks } from './links.js';
import { padded } from './periodic.js';
import { diskThresholdTest, type ThresholdLinks } from './thresholds.js';
import { mayHaveUnderflowed, mended, type WeightedLinks } from './underflow.js';

export interface SpanningForest extends ThresholdLinks {
  /** The number of sites. */
  size: number;
}

/** The minimum spanning forest by the distance between positions, less a fixed reach that every pair has. */
export function spanningByRange(graph: GeometricGraph, fixed = 0): SpanningForest {
  const links = linksByLength(graph);
  const rough = { sources: links.sources, targets: links.targets, thresholds: links.lengths };
  const forest = mayHaveUnderflowed(graph, links.lengths) ? mended(graph, rough, links, spanningByRange) : rough;
  for (let i = 0; fixed !== 0 && i < forest.thresholds.length; i++) forest.thresholds[i] -= fixed;
  return { size: graph.size, ...forest, ...diskThresholdTest(graph.geometry, graph.disks, fixed, fixed) };
}

function linksByLength({ disks }: GeometricGraph): MeasuredLinks {
  const unbounded = placeDisks(disks, { r: 1e307, gap: 0, directed: false });
  return minimumSpanningTree({ disks: restricted(unbounded, disks.rule.contacts), known: [] });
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
  const known = anySpanningForest(touching);
  const { contacts } = graph.disks.rule;
  if (shapes) return { size, ...shapeForest(geometry, shapes, known, contacts) };

  const disks = restricted(placeDisks(graph.disks, { r, gap: 1e307, directed: false }), contacts);
  const { sources, targets, lengths } = minimumSpanningTree({ disks, known: [known] });
  const thresholds = lengths.map((length, i) => length - (r[sources[i]] + r[targets[i]]));
  const rough = withBridges(known, { sources, targets, thresholds });
  const forest = mayHaveUnderflowed(graph, lengths) ? mended(graph, rough, linksByLength(graph), spanningByGap) : rough;
  const twoLargest = 2 * Math.max(0, extent(r)[1]);
  // Disks that do not meet are each smaller than the distance between them.
  const most = geometry.sphereRadius === null ? Math.min(twoLargest, 4 * geometry.magnitude) : twoLargest;
  return { size, ...forest, ...diskThresholdTest(geometry, disks, r, most) };
}

/** The links between sites that touch, which are always there, and then the *bridges* between their components. */
function withBridges(touching: Links, bridges: WeightedLinks): WeightedLinks {
  const first = touching.sources.length;
  const count = first + bridges.sources.length;
  const [sources, targets] = [new Int32Array(count), new Int32Array(count)];
  const thresholds = new Float64Array(count).fill(-Infinity);
  sources.set(touching.sources);
  targets.set(touching.targets);
  sources.set(bridges.sources, first);
  targets.set(bridges.targets, first);
  thresholds.set(bridges.thresholds, first);
  return { sources, targets, thresholds };
}

function shapeForest(geometry: Geometry, pairs: ShapePairs, touching: Links, contacts?: Contacts): ThresholdLinks {
  const sets = new UnionFind(geometry.x.length);
  touching.sources.forEach((source, i) => sets.join(source, touching.targets[i]));
  const found = contacts?.slabs
    ? bridgesBySlabs(pairs, sets, contacts, contacts.slabs)
    : sitesByGroup(geometry).flatMap((shapes) => bridgesAmong(pairs, shapes, sets, contacts));
  return {
    ...withBridges(touching, {
      sources: Int32Array.from(found, ({ source, target }) => Math.min(source, target)),
      targets: Int32Array.from(found, ({ source, target }) => Math.max(source, target)),
      thresholds: Float64Array.from(found, ({ distance }) => distance),
    }),
    error: () =>
      geometry.sphereRadius === null ? 2 ** -42 * geometry.magnitude + 1e-320 : 1e-13 * geometry.sphereRadius,
    linked: (s, t, gap) => pairs.areWithin(s, t, gap),
  };
}

/** Every link lies within two consecutive slabs of time, so Kruskal's algorithm can pick from the bridges of each such pair. */
function bridgesBySlabs(pairs: ShapePairs, sets: UnionFind, contacts: Contacts, slabs: Int32Array): Bridge[] {
  const count = Math.max(0, extent(slabs)[1]);
  const { offsets, items } = groupBy(slabs, count + 2);
  const candidates = Array.from({ length: count + 1 }, (_, slab) => {
    const shapes = items.subarray(offsets[slab], offsets[slab + 2]);
    const numbers = new Map(Array.from(shapes, (shape, i) => [sets.find(shape), i]));
    const local = new UnionFind(shapes.length);
    const parts = {
      find: (shape: number) => local.find(numbers.get(sets.find(shape)) as number),
      joinRoots: (a: number, b: number) => local.joinRoots(a, b),
    };
    return bridgesAmong(pairs, shapes, parts, contacts);
  }).flat();
  return candidates.sort((a, b) => a.distance - b.distance).filter(({ source, target }) => sets.join(source, target));
}

/** A spanning forest of a graph's own links, by breadth-first search. Each link is listed from its lower end. */
function anySpanningForest(graph: GeometricGraph): Links {
  const images = graph.disks.box && padded(graph.disks, graph.disks.rule.gap);
  const parents = spanningParents(images ? graph.over(images.open) : graph);
  const siteOf = images?.siteOf ?? identity(graph.size);
  const [sources, targets] = [new IntList(graph.size), new IntList(graph.size)];
  // A site and its images are one, so some links among them close cycles.
  const sets = images && new UnionFind(graph.size);
  for (let child = 0; child < parents.length; child++) {
    if (parents[child] < 0) continue;
    const s = siteOf[child];
    const t = siteOf[parents[child]];
    if (sets && !sets.join(s, t)) continue;
    sources.push(Math.min(s, t));
    targets.push(Math.max(s, t));
  }
  return { sources: sources.view(), targets: targets.view() };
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
