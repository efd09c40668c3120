/** What the ways to cut a set of disks share. */
import type { Disks } from '../../geometry/disks.js';

/** Sites to be cut. Each keeps clear of the cut by its radius, or belongs to it. */
export interface CutInput {
  disks: Disks;
  sites: Int32Array;
  /** By place among the sites. */
  radius: Float64Array;
  /** Parts some of the sites into the groups that a cut is measured in. */
  group: (sites: Int32Array) => Int32Array[];
}

export interface Cut {
  /** The sites on the cut, and the same in their groups. */
  sites: Int32Array;
  cliques: Int32Array[];
  /** All other sites. Neither side has more than two thirds of the sites. */
  sides: [Int32Array, Int32Array];
}

/** For the levels `low + i * step`, with i from 0 to `last`: how many of the intervals `middle ± half` contain each. */
export function crossingsByLevel(
  middle: Float64Array,
  half: Float64Array,
  low: number,
  step: number,
  last: number,
): Int32Array {
  // Each interval adds 1 to a run of levels: here at its start, and -1 past its end.
  const counts = new Int32Array(last + 2);
  for (let i = 0; i < middle.length; i++) {
    const from = Math.max(0, Math.ceil((middle[i] - half[i] - low) / step));
    const to = Math.min(last, Math.floor((middle[i] + half[i] - low) / step));
    if (from > to) continue;
    counts[from]++;
    counts[to + 1]--;
  }
  for (let level = 1; level <= last; level++) counts[level] += counts[level - 1];
  return counts;
}
