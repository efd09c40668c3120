/** The questions that only the search for triangles asks, as a site tree answers them and as lists of links do. */
import { sumAtMost } from '../../geometry/decimal.js';
import { ROUNDING } from '../../geometry/filter.js';
import { perimeterAtMost } from '../../geometry/predicates.js';
import type { GraphIndex } from './questions.js';

/** An upper bound on the lengths of the links from s. */
export function longestLinkFrom({ tree }: GraphIndex, s: number): number {
  if (!tree?.disks.rule.directed) return Infinity;
  const { r, rule, metric } = tree.disks;
  return ((r[s] + rule.gap) * (1 + 2 ** -40) + tree.disks.errorAt(s)) / metric.scale;
}

/** Whether three links are together at most a bound, exactly; on the sphere, by their rounded sum, which is given. */
export function isPerimeterWithin(index: GraphIndex, [s, t, u]: number[], rounded: number, bound: number): boolean {
  if (!index.tree) {
    if (Math.abs(rounded - bound) > ROUNDING * rounded + 1e-320) return rounded <= bound;
    return sumAtMost([index.length(s, t), index.length(t, u), index.length(u, s)], bound);
  }
  const { disks } = index.tree;
  const error = 3 * (disks.errorAt(s) / disks.metric.scale + ROUNDING * rounded);
  if (disks.curved || Math.abs(rounded - bound) > error) return rounded <= bound;
  return perimeterAtMost(disks.metric.input, disks.originOf(s), disks.originOf(t), disks.originOf(u), bound);
}

/**
 * Flags some slots so that every triangle has two flagged corners; or returns null, unless the links are listed and
 * two-way. Every triangle has a link within one level of a breadth-first search, so the ends of such links are flagged.
 * A bipartite graph, such as a grid of streets, has none.
 */
export function possibleCorners({ size, symmetric, lists }: GraphIndex): Uint8Array | null {
  if (!lists || !symmetric) return null;
  const { offsets, targets } = lists('out');
  const [levels, queue] = [new Int32Array(size), new Int32Array(size)];
  const corners = new Uint8Array(size);
  for (let root = 0, head = 0, tail = 0; root < size; root++) {
    if (levels[root] > 0) continue;
    levels[root] = 1;
    for (queue[tail++] = root; head < tail; head++) {
      const s = queue[head];
      for (let i = offsets[s]; i < offsets[s + 1]; i++) {
        const t = targets[i];
        if (levels[t] === levels[s]) corners[s] = 1;
        if (levels[t] > 0) continue;
        levels[t] = levels[s] + 1;
        queue[tail++] = t;
      }
    }
  }
  return corners;
}
