/**
 * The least range that brings every site within a given number of hops of a source. It is found by bisection, with one
 * breadth-first search for each range that is tried.
 */
import { stepDouble } from '../geometry/decimal.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import type { SpaceOptions } from '../graphs/input/setting.js';
import type { Sites } from '../graphs/input/sites.js';
import { checkCount, checkSite } from '../base/options.js';
import { bfsTree } from '../paths/bfs.js';
import { checkOptionsFor, type ConnectingTree, pointsOf, withLeastRange } from './connect.js';
import { diskThresholdTest } from '../spanning/thresholds.js';

/** The options of `reachingRange` and `reachingTree`. Those of the space are for bare sites. */
export interface ReachingOptions extends SpaceOptions {
  /** The most links between the source and any site: at least 1. */
  maxHops: number;
}

/**
 * `reachingRange`, with a tree of routes from the source that keep to it, and the longest link of that tree.
 *
 * @param input - A graph, or bare sites.
 * @param source - The index of the site to start from.
 * @param options - `maxHops`, which is required; and for bare sites their space, groups and times.
 * @returns The `range`, the `bottleneck` pair, and the links of the tree.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if `source` is not a site, or `maxHops` is missing or bad.
 * @throws `UnsupportedError` if the graph is not a disk or transmission graph.
 * @cost A bisection, with one index and one breadth-first search a step.
 * @example
 * ```ts
 * reachingTree({ x: [0, 1, 2, 3, 4], y: [0, 0, 0, 0, 0] }, 0, { maxHops: 2 }).range; // 2
 * ```
 */
export function reachingTree(input: Graph | Sites, source: number, options: ReachingOptions): ConnectingTree {
  checkOptionsFor('reachingTree', input, options, ['maxHops']);
  return bisectRange(pointsOf(input, options), source, options);
}

function bisectRange(points: GeometricGraph, source: number, options: ReachingOptions): ConnectingTree {
  const { geometry, disks } = points;
  const { x, groups } = geometry;
  checkSite('source', source, x.length);
  const maxHops = checkCount('maxHops', options?.maxHops, 1);
  const measure = diskThresholdTest(geometry, disks, 0, 0);
  const parentsAt = (range: number): Int32Array =>
    bfsTree(points.relinked({ r: range, gap: 0, directed: false }), source, { maxHops }).parent;
  // With times or `between`, even an unlimited range may need several hops, and may not reach every site.
  const unlimited = disks.rule.contacts && parentsAt(1e307);
  const others = Int32Array.from(x.keys()).filter((site) =>
    unlimited ? unlimited[site] >= 0 : site !== source && groups?.[site] === groups?.[source],
  );
  const treeOf = (parents: Int32Array): ConnectingTree => {
    const sources = others.map((site, i) => Math.min(site, parents[i]));
    const targets = others.map((site, i) => Math.max(site, parents[i]));
    const thresholds = Float64Array.from(others, (site, i) => disks.length(site, parents[i]));
    return withLeastRange({ sources, targets, thresholds, ...measure });
  };

  // The first tree is the star around the source. A range that succeeds is lowered at once to the longest link of its
  // tree. Every fourth round tries the double just below the best range, which ends the search if that is the answer.
  let best = treeOf(others.map(() => source));
  let tooShort = (0.999 * best.range) / maxHops;
  if (unlimited) best = treeOf(others.map((site) => unlimited[site]));
  for (let round = 0; best.range > 0 && stepDouble(best.range, -1) > tooShort; round++) {
    const justBelow = stepDouble(best.range, -1);
    const middle =
      best.range > 4 * tooShort ? Math.sqrt(tooShort) * Math.sqrt(best.range) : (tooShort + best.range) / 2;
    const range = round % 4 === 3 || !(middle > tooShort && middle < justBelow) ? justBelow : middle;
    const parent = parentsAt(range);
    const parents = others.map((site) => parent[site]);
    if (parents.includes(-1)) tooShort = range;
    else {
      const tree = treeOf(parents);
      best = { ...tree, range: Math.min(range, tree.range) };
    }
  }
  return best;
}

/**
 * The least range that brings every site within `maxHops` of a source; with groups, every site of its group; with times or
 * `between`, every site that some range brings that near. It works when passed back as `range`. Only positions matter, so this takes sites without radii as well as a graph.
 *
 * @param input - A graph, or bare sites.
 * @param source - The index of the site to start from.
 * @param options - `maxHops`, which is required; and for bare sites their space, groups and times.
 * @returns The range.
 * @throws `InputError` if bare sites have an unusable coordinate.
 * @throws `OptionError` if `source` is not a site, or `maxHops` is missing or bad.
 * @throws `UnsupportedError` if the graph is not a disk or transmission graph.
 * @cost A bisection, with one index and one breadth-first search a step.
 * @example
 * ```ts
 * reachingRange({ x: [0, 1, 2, 3, 4], y: [0, 0, 0, 0, 0] }, 0, { maxHops: 2 }); // 2
 * ```
 */
export function reachingRange(input: Graph | Sites, source: number, options: ReachingOptions): number {
  checkOptionsFor('reachingRange', input, options, ['maxHops']);
  return bisectRange(pointsOf(input, options), source, options).range;
}
