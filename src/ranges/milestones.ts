/**
 * Statistics that help a user to choose a range: the spacing of the sites, the values at which most of them become
 * connected, and the outliers. All come from adding a spanning forest's links in increasing order, as Kruskal's
 * algorithm does.
 */
import { sortedOrder } from '../base/arrays.js';
import { UnionFind } from '../base/union-find.js';
import { errorAround } from '../spanning/thresholds.js';
import { roundUp } from './round-values.js';
import type { SpanningForest } from '../spanning/forests.js';

export interface Milestones {
  /** The 10th, 50th and 90th percentiles of the distance to the nearest neighbour. */
  spacing: [number, number, number];
  /** Values, rounded up, at which half and nine tenths of the sites are in the largest components of their groups. */
  half: number;
  nineTenths: number;
  /**
   * The last few components to join a larger one, latest first: the site at which each joins, its size, and the value.
   */
  outliers: { site: number; size: number; value: number }[];
}

const OUTLIERS = 3;

export function milestonesOf(spanning: SpanningForest): Milestones {
  const { size, sources, targets, thresholds } = spanning;
  const values = thresholds.map((threshold) => Math.max(0, threshold));
  const sets = new UnionFind(size);
  const sizes = new Int32Array(size).fill(1);
  // A tree of the forest is a group or, under a rule of times, as much of one as any range connects.
  const whole = new UnionFind(size);
  sources.forEach((source, link) => whole.join(source, targets[link]));
  const trees = whole.intoLabels();
  const largest = new Int32Array(trees.count).fill(1);
  const nearest: number[] = [];
  const outliers: Milestones['outliers'] = [];
  // The links that bring half, and nine tenths, of the sites into the largest components of their groups.
  let [half, nineTenths] = [-1, -1];
  let joined = largest.length;
  sortedOrder(values).forEach((link, rank) => {
    const [a, b] = [sets.find(sources[link]), sets.find(targets[link])];
    const value = values[link];
    if (sizes[a] === 1) nearest.push(value);
    if (sizes[b] === 1) nearest.push(value);
    if (rank >= values.length - OUTLIERS && value > 0)
      outliers.unshift({
        site: (sizes[a] < sizes[b] ? sources : targets)[link],
        size: Math.min(sizes[a], sizes[b]),
        value,
      });
    if (joined < 0.5 * size) half = link;
    if (joined < 0.9 * size) nineTenths = link;
    const [tree, sum] = [trees.labels[a], sizes[a] + sizes[b]];
    sizes[sets.joinRoots(a, b)] = sum;
    joined += Math.max(0, sum - largest[tree]);
    largest[tree] = Math.max(sum, largest[tree]);
  });
  const at = (share: number): number => nearest.at(share * nearest.length) ?? 0;
  // The error is subtracted first, so that a threshold such as 0.30000000000000004 becomes 0.3 and not 0.301.
  const rounded = (link: number): number =>
    link < 0 ? 0 : roundUp(Math.max(0, values[link] - errorAround(spanning, link, values[link])), 3);
  return {
    spacing: [at(0.1), at(0.5), at(0.9)],
    half: rounded(half),
    nineTenths: rounded(nineTenths),
    outliers,
  };
}

/**
 * A default range: the one that connects nine tenths of the sites, but at most four times the 90th percentile of their
 * spacing. The limit matters where sites form distant groups, such as towns.
 */
export function startingRange({ spacing, nineTenths }: Milestones): number {
  return roundUp(spacing[2] > 0 ? Math.min(nineTenths || Infinity, 4 * spacing[2]) : nineTenths, 2) || 1;
}
