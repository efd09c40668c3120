/**
 * `sweep`: how the components change with the range or the gap. The links of a minimum spanning forest are added to a
 * union-find structure in increasing order, which gives the components at all values in one pass. A few values are
 * cheaper without the forest, by finding the components at each.
 */
import { groupBy, groupOf } from '../base/arrays.js';
import { UnionFind } from '../base/union-find.js';
import { OptionError, UnsupportedError } from '../base/errors.js';
import { graphOfSites } from '../graphs/disk-graphs.js';
import { hasListedLinks } from '../graphs/explicit-graph.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { type Graph, isGraph } from '../graphs/graph.js';
import type { SpaceOptions } from '../graphs/input/setting.js';
import type { Sites } from '../graphs/input/sites.js';
import { checkChoice, checkDistance } from '../base/options.js';
import { componentsOf } from '../components/components.js';
import { largestAndIsolated } from '../components/labels.js';
import { errorAround } from '../spanning/thresholds.js';
import { checkOptionsFor } from './connect.js';
import { roundValues } from './round-values.js';
import { type SpanningForest, spanningByGap, spanningByLength, spanningByRange } from '../spanning/forests.js';

/** What a sweep varies: the range between positions, or the gap between edges. */
export type Varied = 'range' | 'gap';

/** The options of `sweep`. Those of the space are for bare sites. */
export interface SweepOptions extends SpaceOptions {
  /** The values to give rows for, in any order. By default, round ones that show the transition. */
  at?: ArrayLike<number>;
  /** By default the range, which ignores any radii; for polygons and lines, the gap. */
  vary?: Varied;
}

/** The components of a graph at one range or gap. */
export interface SweepCounts {
  /** The number of components; where links are one-way, of strong ones. */
  components: number;
  /** The sites in the largest component. */
  largest: number;
  /** The components of one site. */
  isolated: number;
}

/** One row of a sweep. It has `range` or `gap`, whichever was varied. */
export type SweepRow = { range?: number; gap?: number } & SweepCounts;

/** A graph as a function of its range or gap: its minimum spanning forest, and a way to build it at any value. */
export interface Variation {
  vary: Varied;
  /** Builds the forest when first called. */
  spanning: () => SpanningForest;
  /** Whether the components at each of these increasing values cost less than the forest. */
  cheaperOneByOne: (values: Float64Array) => boolean;
  /** Whether the forest has the graph's components at every value. If not, it only suggests values. */
  forestIsExact: boolean;
  graphAt: (value: number) => Graph;
}

/** The forest costs about as much as finding the components this many times, or more. */
const FEW_VALUES = 4;

export function variationOf(graph: Graph, asked?: Varied): Variation {
  if (asked !== undefined) checkChoice('vary', asked, ['range', 'gap']);
  if (hasListedLinks(graph)) {
    if (asked === 'gap') throw new UnsupportedError('a graph without coordinates has no gap: vary the range');
    const { lists, directed } = graph;
    const graphAt = (range: number): Graph => graph.over(lists.keeping((s, t) => lists.length(s, t) <= range));
    const forest = spanningByLength(graph);
    return { vary: 'range', spanning: () => forest, cheaperOneByOne: () => false, forestIsExact: !directed, graphAt };
  }
  const placed = graph as GeometricGraph;
  const { shape, directed, r, gap } = placed.geometry;
  if (shape === 'custom') throw new UnsupportedError('shapes of your own have no distance to vary');
  const vary = asked ?? (shape === 'polygon' ? 'gap' : 'range');
  let forest: SpanningForest | undefined;
  const cheaperOneByOne = (values: Float64Array): boolean =>
    values.length <= graph.monitor.scaleBudget(FEW_VALUES) &&
    (shape !== 'polygon' || values.every((value) => isSmallGap(placed, value)));
  if (vary === 'gap') {
    const forestIsExact = shape === 'polygon' || (shape === 'disk' && (!directed || typeof r === 'number'));
    return {
      vary,
      spanning: () => (forest ??= spanningByGap(placed)),
      cheaperOneByOne,
      forestIsExact,
      graphAt: (value) => placed.relinked({ gap: value }),
    };
  }
  if (shape === 'polygon') throw new UnsupportedError('polygons and lines have no range: vary the gap');
  return {
    vary,
    spanning: () => (forest ??= spanningByRange(placed, gap)),
    cheaperOneByOne,
    forestIsExact: shape === 'disk',
    graphAt: (value) => placed.relinked({ r: value }),
  };
}

/**
 * Whether a gap is at most the shapes' mean radius. The components of disks cost about the same at any value, but shapes
 * have more pairs to measure as the gap grows.
 */
function isSmallGap({ disks, size }: GeometricGraph, gap: number): boolean {
  return gap * disks.metric.scale * size <= disks.r.reduce((sum, radius) => sum + radius, 0);
}

/**
 * The number of components, the size of the largest, and the isolated sites, at many ranges or gaps, from one spanning tree.
 * Each row is what `components` gives at its value. With one-way links, for squares and diamonds, and for a few values, each is
 * computed afresh.
 *
 * @param input - A graph, or bare sites.
 * @param options - The values `at`, and whether to `vary` the range or the gap.
 * @returns A row of `{ range, components, largest, isolated }` for each value, or with `gap` in place of `range`.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the shapes are your own, or listed links have no lengths; or `vary` asks for the range
 * of GeoJSON shapes or the gap of listed links.
 * @cost That of one spanning tree, or of `components` for each row that is computed afresh.
 * @example
 * ```ts
 * sweep({ x: [0, 1, 10], y: [0, 0, 0] }, { at: [1, 9] }).map((row) => row.components); // [2, 1]
 * ```
 */
export function sweep(input: Graph | Sites, options: SweepOptions = {}): SweepRow[] {
  const { at, vary } = options;
  if (at !== undefined && typeof at?.length !== 'number') throw new OptionError('at must be a list of distances');
  const values = at && Array.from(at, (value) => checkDistance('at', value));
  // Bare sites may bring the part of the rule that is not varied.
  checkOptionsFor('sweep', input, options, [
    'at',
    'vary',
    ...(isGraph(input) ? [] : [vary === 'gap' ? 'range' : 'gap']),
  ]);
  const rule = vary === 'gap' ? options : { ...options, range: 0 };
  const graph = isGraph(input) ? input : graphOfSites(input, rule, { directed: false, shape: 'disk' });
  return rowsOf(variationOf(graph, vary), values);
}

/**
 * The rows at the values asked for, or at round ones. Where the forest cannot give a row, or would cost more, the graph
 * is built at that value.
 */
export function rowsOf(variation: Variation, asked?: number[]): SweepRow[] {
  const { vary, spanning, cheaperOneByOne, forestIsExact, graphAt } = variation;
  const at = asked ?? roundValues(spanning().thresholds);
  const values = Float64Array.from(new Set(at)).sort();
  const counts = forestIsExact && !(asked && cheaperOneByOne(values)) ? countsAlong(spanning(), values) : [];
  const byValue = new Map(Array.from(values, (value, i) => [value, counts[i] ?? countsOf(graphAt(value))]));
  return at.map((value) => ({ [vary]: value, ...(byValue.get(value) as SweepCounts) }));
}

export function countsOf(graph: Graph): SweepCounts {
  const { count, sizes } = componentsOf(graph);
  return { components: count, ...largestAndIsolated(sizes) };
}

/**
 * The counts at increasing values, or null where the forest cannot be trusted. That happens when one of its links
 * misses a value by a rounding error: a link outside the forest, with the same rounded length, might exist at that
 * value.
 */
function countsAlong(spanning: SpanningForest, values: Float64Array): (SweepCounts | null)[] {
  const { size, sources, targets, thresholds } = spanning;
  const margins = values.map((value) => 2 * spanning.error(value));
  const unsure = new Uint8Array(values.length);
  const firstValue = new Int32Array(thresholds.length);
  for (let link = 0; link < thresholds.length; link++) {
    let [at, end] = [0, values.length];
    while (at < end) {
      const middle = (at + end) >>> 1;
      if (values[middle] + margins[middle] < thresholds[link]) at = middle + 1;
      else end = middle;
    }
    const close = at < values.length && thresholds[link] > values[at] - margins[at];
    firstValue[link] = close ? resolveNearTie(spanning, link, values, at, unsure) : at;
  }

  const linksAt = groupBy(firstValue, values.length + 1);
  const sets = new UnionFind(size);
  const sizes = new Int32Array(size).fill(1);
  const counts = { components: size, largest: Math.min(1, size), isolated: size };
  return Array.from(values, (_, at) => {
    const links = groupOf(linksAt, at);
    for (let i = 0; i < links.length; i++) {
      const a = sets.find(sources[links[i]]);
      const b = sets.find(targets[links[i]]);
      const joined = sizes[a] + sizes[b];
      counts.isolated -= +(sizes[a] === 1) + +(sizes[b] === 1);
      counts.largest = Math.max(counts.largest, joined);
      sizes[sets.joinRoots(a, b)] = joined;
    }
    counts.components -= links.length;
    return unsure[at] ? null : { ...counts };
  });
}

/**
 * The index of the first value, from `at` on, at which a link exists. Values that it misses by only a rounding error
 * are marked in `unsure`.
 */
function resolveNearTie(
  spanning: SpanningForest,
  link: number,
  values: Float64Array,
  at: number,
  unsure: Uint8Array,
): number {
  const { sources, targets, thresholds, linked } = spanning;
  const marginAt = (place: number): number => 2 * errorAround(spanning, link, values[place]);
  // This is a binary search that tries `at` first, because that is nearly always the answer.
  for (let end = values.length, tried = at; at < end; tried = (at + end) >>> 1) {
    if (values[tried] + marginAt(tried) < thresholds[link]) at = tried + 1;
    else end = tried;
  }
  for (; at < values.length && thresholds[link] > values[at] - marginAt(at); at++) {
    if (linked(sources[link], targets[link], values[at])) break;
    unsure[at] = 1;
  }
  return at;
}
