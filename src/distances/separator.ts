/**
 * Clique-based separators (Diameter, section 5.1).
 *
 * The paper cuts along one of many nested squares. This cuts along one of many parallel lines, in one of several
 * directions (planes, on the sphere): the cut is shorter, and one cut leaves at most two thirds on each side.
 */
import { identity } from '../arrays.js';
import { UnsupportedError } from '../errors.js';
import type { Disks } from '../geometry/disks.js';
import { ROUNDING } from '../geometry/predicates.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { select } from '../spatial/tree-layout.js';
import { cliquesOf } from './cliques.js';

export interface CliqueSeparator {
  /** The separator's sites, in cliques. Each clique's first site is its representative. */
  cliques: Int32Array[];
  /** All other sites. Neither side has more than two thirds of the sites, and no link joins them. */
  sides: [Int32Array, Int32Array];
}

/** The graph, if separators can be cut from it. `instead` says what to do if not. */
export function checkSeparable(graph: Graph, instead: string): GeometricGraph {
  checkGraph(graph);
  if (graph instanceof GeometricGraph && graph.symmetric) return graph;
  throw new UnsupportedError(`separators need coordinates, and links that go both ways: ${instead}`);
}

/**
 * A balanced, well-separated, clique-based separator (Diameter, Definition 5.1 and Lemma 5.2).
 * Sites on different sides would not be linked even at twice their reach.
 *
 * @example
 * ```ts
 * const row = diskGraph({ x: [0, 1, 2, 3, 4, 5, 6], y: [0, 0, 0, 0, 0, 0, 0] }, { range: 1 });
 * cliqueSeparator(row).cliques.length; // 2
 * ```
 */
export function cliqueSeparator(graph: Graph): CliqueSeparator {
  const { disks } = checkSeparable(graph, 'use a disk graph or a shape graph');
  if (graph.size === 0) return { cliques: [], sides: [new Int32Array(0), new Int32Array(0)] };
  const { cliques, sides } = separate(disks, identity(graph.size), 2);
  return { cliques, sides };
}

const HALF = Math.SQRT1_2;
const DIRECTIONS = [
  [1, 0, 0],
  [0, 1, 0],
  [HALF, HALF, 0],
  [HALF, -HALF, 0],
];
const CURVED_DIRECTIONS = [
  ...DIRECTIONS,
  [0, 0, 1],
  [HALF, 0, HALF],
  [HALF, 0, -HALF],
  [0, HALF, HALF],
  [0, HALF, -HALF],
];
const LEVELS = 64;

export interface Cut extends CliqueSeparator {
  /** The sites of all the cliques. */
  sites: Int32Array;
}

/** Cuts one or more sites. The cut takes every disk that meets it when grown `widening` times; 1 is enough to separate. */
export function separate(disks: Disks, sites: Int32Array, widening: number): Cut {
  const { x, y, z, r, curved, frame } = disks;
  const height = new Float64Array(sites.length);
  const radius = new Float64Array(sites.length);
  for (let i = 0; i < sites.length; i++)
    radius[i] = widening * (r[sites[i]] + frame.gap / 2) * (1 + ROUNDING) + disks.slackAt(sites[i]);

  let best: Cut | null = null;
  for (const [a, b, c] of curved ? CURVED_DIRECTIONS : DIRECTIONS) {
    for (let i = 0; i < sites.length; i++)
      height[i] = a * x[sites[i]] + b * y[sites[i]] + (curved ? c * z[sites[i]] : 0);
    const level = thinnestLevel(height, radius);
    const crossed = sites.filter((_, i) => Math.abs(height[i] - level) <= radius[i]);
    const cliques = cliquesOf(disks, crossed);
    if (best && best.cliques.length <= cliques.length) continue;
    const side = (sign: number): Int32Array => sites.filter((_, i) => sign * (height[i] - level) > radius[i]);
    best = { sites: crossed, cliques, sides: [side(-1), side(1)] };
  }
  return best as Cut;
}

/** Among levels with at most two thirds of the heights on either side, one that few of the intervals contain. */
function thinnestLevel(height: Float64Array, radius: Float64Array): number {
  const last = height.length - 1;
  const order = identity(height.length);
  const upper = Math.floor((2 * height.length) / 3);
  select(order, height, 0, last, upper);
  const high = height[order[upper]];
  select(order, height, 0, upper, last - upper);
  const low = height[order[last - upper]];
  const step = (high - low) / LEVELS;
  if (!(step > 0)) return low;

  // Each interval adds 1 to a run of levels: here at its start, and -1 past its end.
  const changes = new Int32Array(LEVELS + 2);
  for (let i = 0; i <= last; i++) {
    const from = Math.max(0, Math.ceil((height[i] - radius[i] - low) / step));
    const to = Math.min(LEVELS, Math.floor((height[i] + radius[i] - low) / step));
    if (from > to) continue;
    changes[from]++;
    changes[to + 1]--;
  }
  let [thinnest, least] = [0, Infinity];
  for (let level = 0, crossed = 0; level <= LEVELS; level++) {
    // An even cut is worth a few more sites.
    const cost = ((crossed += changes[level]) + 1) * (1 + Math.abs(level / LEVELS - 0.5) / 2);
    if (cost < least) [thinnest, least] = [level, cost];
  }
  return Math.min(high, low + thinnest * step);
}
