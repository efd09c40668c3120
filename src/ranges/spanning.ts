/** A spanning forest that is least by some measure, with what it takes to settle its near ties exactly. */
import { identity, IntList, invert, sortedOrder, UnionFind } from '../arrays.js';
import { UnsupportedError } from '../errors.js';
import { stepDouble } from '../geometry/decimal.js';
import { placeDisks, spaceOf } from '../geometry/place.js';
import type { Polygons } from '../geometry/polygons.js';
import { ROUNDING } from '../geometry/predicates.js';
import { withinReachIn } from '../geometry/space.js';
import { graphOf } from '../graphs/disk-graphs.js';
import type { ExplicitGraph } from '../graphs/explicit-graph.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import { sitesByGroup } from '../graphs/shape-listing.js';
import { bfsTree } from '../reach/bfs.js';
import { partsOf } from '../reach/components.js';
import { bridgesAmong } from '../shapes/shape-forest.js';
import { shapePairsOf } from '../shapes/shape-pairs.js';
import { SiteTree } from '../spatial/site-tree.js';
import { completeByGaps, emptyForest, minimumSpanningTree } from '../spatial/spanning-tree.js';

export interface Spanning {
  size: number;
  /** Each link is listed from its lower end. */
  sources: Int32Array;
  targets: Int32Array;
  /** The range or gap at which each link appears, rounded; `-Infinity` for one that is always there. */
  needs: Float64Array;
  /** How far a need near this value can be off. */
  error: (value: number) => number;
  /** Whether two sites are linked at a value, exactly. */
  linked: (s: number, t: number, value: number) => boolean;
}

/**
 * The exact rule and the error for a link that needs its length less a reach: both sites' radii, or one for every pair.
 * @param most - A bound on that reach.
 */
export function diskMeasure(
  geometry: Geometry,
  r: Float64Array | number,
  most: number,
): Pick<Spanning, 'error' | 'linked'> & { length: (s: number, t: number) => number } {
  const disks = placeDisks(geometry, { r: 0, gap: 0, directed: false });
  const length = (s: number, t: number): number => disks.length(s, t);
  const { sphereRadius, magnitude } = geometry;
  const first = (s: number): number => (typeof r === 'number' ? r : r[s]);
  const second = (t: number): number => (typeof r === 'number' ? 0 : r[t]);
  if (sphereRadius !== null) {
    // Near antipodes, chords order arcs only roughly.
    const error = (value: number): number => (value + most > 3 * sphereRadius ? 1e-7 : 1e-13) * sphereRadius;
    return { length, error, linked: (s, t, value) => length(s, t) <= first(s) + second(t) + value };
  }
  const space = spaceOf(geometry);
  const tiny = geometry.box ? (2 * disks.frame.tiny) / disks.frame.scale : 1e-320;
  return {
    length,
    error: (value) => 2 * ROUNDING * (value + most + magnitude) + tiny,
    linked: (s, t, value) => withinReachIn(space, s, t, first(s), second(t), value),
  };
}

/** By the distance between positions, less a fixed reach that every pair has. */
export function spanningByRange(geometry: Geometry, fixed = 0): Spanning {
  const tree = new SiteTree(placeDisks(geometry, { r: 1e307, gap: 0, directed: false }));
  const forest = minimumSpanningTree(tree);
  const [sources, targets] = [forest.sources.view(), forest.targets.view()];
  const needs = new Float64Array(sources.length);
  for (let i = 0; i < sources.length; i++) {
    needs[i] = tree.disks.length(sources[i], targets[i]) - fixed;
    const s = tree.order[sources[i]];
    const t = tree.order[targets[i]];
    sources[i] = Math.min(s, t);
    targets[i] = Math.max(s, t);
  }
  return { size: tree.disks.size, sources, targets, needs, ...diskMeasure(geometry, fixed, fixed) };
}

/** By the gap between disks or shapes. One-way links count as if they went both ways. */
export function spanningByGap(graph: GeometricGraph): Spanning {
  const { geometry, size } = graph;
  const { r, polygons } = geometry;
  if (typeof r === 'number') return spanningByRange(geometry, r);
  const touching =
    geometry.gap === 0 && !geometry.directed
      ? graph
      : graphOf({ ...geometry, gap: 0, directed: false, shape: polygons ? 'polygon' : 'disk' });
  const parents = spanningParents(touching);
  const children = identity(size).filter((site) => parents[site] >= 0);
  const { bridges, needs, ...measure } = polygons ? shapeBridges(geometry, parents) : diskBridges(geometry, r, parents);
  const count = children.length + needs.length;
  const spanning = {
    size,
    sources: new Int32Array(count),
    targets: new Int32Array(count),
    needs: new Float64Array(count),
    ...measure,
  };
  spanning.needs.fill(-Infinity).set(needs, children.length);
  for (let i = 0; i < count; i++) {
    const s = i < children.length ? children[i] : bridges[2 * (i - children.length)];
    const t = i < children.length ? parents[s] : bridges[2 * (i - children.length) + 1];
    spanning.sources[i] = Math.min(s, t);
    spanning.targets[i] = Math.max(s, t);
  }
  return spanning;
}

/** Bridge i joins `bridges[2i]` and `bridges[2i + 1]`. */
type Bridges = Pick<Spanning, 'needs' | 'error' | 'linked'> & { bridges: Int32Array };

function shapeBridges(geometry: Geometry, parents: Int32Array): Bridges {
  const pairs = shapePairsOf(geometry.polygons as Polygons, geometry.sphereRadius);
  const sets = new UnionFind(parents.length);
  parents.forEach((parent, site) => parent >= 0 && sets.joinRoots(sets.find(parent), sets.find(site)));
  const found = sitesByGroup(geometry).flatMap((shapes) => bridgesAmong(pairs, shapes, sets));
  return {
    bridges: Int32Array.from(found.flatMap(({ source, target }) => [source, target])),
    needs: Float64Array.from(found, ({ distance }) => distance),
    error: () =>
      geometry.sphereRadius === null ? 2 ** -42 * geometry.magnitude + 1e-320 : 1e-13 * geometry.sphereRadius,
    linked: (s, t, gap) => pairs.areWithin(s, t, gap),
  };
}

function diskBridges(geometry: Geometry, r: Float64Array, parents: Int32Array): Bridges {
  const tree = new SiteTree(placeDisks(geometry, { r, gap: 1e307, directed: false }));
  const { order } = tree;
  const slotOf = invert(order);
  const forest = emptyForest(order.length);
  parents.forEach((parent, site) => {
    if (parent < 0) return;
    forest.sets.joinRoots(forest.sets.find(slotOf[parent]), forest.sets.find(slotOf[site]));
    forest.sources.push(0);
    forest.targets.push(0);
  });
  const touching = forest.sources.length;
  completeByGaps(tree, forest, sitesByGroup(geometry).filter((sites) => sites.length > 0).length);
  const bridges = new Int32Array(2 * (forest.sources.length - touching)).map(
    (_, i) => order[(i % 2 ? forest.targets : forest.sources).values[touching + (i >> 1)]],
  );
  // Disks that do not meet are each smaller than the distance between them.
  const most = geometry.sphereRadius === null ? 4 * geometry.magnitude : 2 * r.reduce((a, b) => Math.max(a, b), 0);
  const { length, error, linked } = diskMeasure(geometry, r, most);
  const needs = new Float64Array(bridges.length / 2).map((_, i) => {
    const [s, t] = [bridges[2 * i], bridges[2 * i + 1]];
    return length(s, t) - (r[s] + r[t]);
  });
  return { bridges, needs, error, linked };
}

/** Each site's parent in a spanning forest, or -1. */
function spanningParents(graph: GeometricGraph): Int32Array {
  if (graph.size === 0) return new Int32Array(0);
  const { labels } = partsOf(graph);
  const firsts = new IntList();
  labels.forEach((label, site) => label === firsts.length && firsts.push(site));
  return bfsTree(graph, firsts.view()).parent;
}

/** By the lengths of listed links, whatever their directions. */
export function spanningByLength(graph: ExplicitGraph): Spanning {
  const { lists, size, directed } = graph;
  const { offsets, targets, lengths } = lists;
  if (!lengths && targets.length > 0)
    throw new UnsupportedError('these links have no lengths, so there is no range to vary: give each a length');
  const sourceOf = new Int32Array(targets.length);
  for (let s = 0; s < size; s++) sourceOf.fill(s, offsets[s], offsets[s + 1]);
  const sets = new UnionFind(size);
  const kept = sortedOrder(lengths ?? new Float64Array(0)).filter((link) => {
    const [a, b] = [sets.find(sourceOf[link]), sets.find(targets[link])];
    return a !== b && sets.joinRoots(a, b) >= 0;
  });
  return {
    size,
    sources: kept.map((link) => Math.min(sourceOf[link], targets[link])),
    targets: kept.map((link) => Math.max(sourceOf[link], targets[link])),
    needs: Float64Array.from(kept, (link) => lengths?.[link] ?? 1),
    error: () => 0,
    linked: (s, t, value) => lists.length(s, t) <= value || (directed && lists.length(t, s) <= value),
  };
}

/** The least value, 0 or more, at which all of some links are there; and the link that needs it, or -1 if there is none. */
export function leastValueFor({ sources, targets, needs, error, linked }: Omit<Spanning, 'size'>): {
  value: number;
  link: number;
} {
  let link = needs.length > 0 ? 0 : -1;
  for (let i = 1; i < needs.length; i++) if (needs[i] > needs[link]) link = i;
  const most = Math.max(0, needs[link] ?? 0);
  const slack = error(most);
  let value = 0;
  // Needs are rounded, so any link that needs nearly the most may be the one.
  for (let i = 0; i < needs.length; i++) {
    if (needs[i] < most - 2 * slack || linked(sources[i], targets[i], value)) continue;
    const isEnough = (tried: number): boolean => linked(sources[i], targets[i], tried);
    value = leastPassing(isEnough, Math.max(value, needs[i] - 2 * slack), Math.max(0, needs[i]) + 2 * slack);
    link = i;
  }
  return { value, link };
}

/** The least double in a range that passes a test, which all above it pass too. */
function leastPassing(passes: (value: number) => boolean, low: number, high: number): number {
  // Coordinates are mostly short, and so is their distance if it is a decimal at all.
  const short = Number(((low + high) / 2).toPrecision(9));
  if (short > 0 && passes(short) && !passes(stepDouble(short, -1))) return short;
  while (passes(low) && low > 0) low /= 2;
  while (!passes(high)) high = 2 * high + 5e-324;
  for (let middle; (middle = low + (high - low) / 2) > low && middle < high;) {
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}
