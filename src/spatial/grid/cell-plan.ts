/**
 * Cells at least as wide as a distance, so that sites within it are in cells that touch. A cell is only a key, so empty space
 * costs nothing:
 *
 *     key = ((group * layers + layer) * rows + row) * columns + column
 *
 * Each count includes one empty cell at its end, so the cells that touch a cell are at fixed offsets from its key. An axis with
 * too many cells is folded back and forth, like a map; and the sphere is seen along one axis. Both only bring sites closer.
 */
import { extent } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { extentOfColumn } from '../../geometry/extents.js';
import { ROUNDING } from '../../geometry/predicates.js';

/** Keys, with any offset, stay within 32 bits. */
const MOST_KEYS = 2 ** 30;
/** With so many, folding seldom brings sites into one cell. */
const KEYS_PER_SITE = 256;
const UNFOLDED = MOST_KEYS - 1;

export interface CellPlan {
  /** For columns, rows and perhaps layers: which coordinate, its least value, the last cell of a fold, and a step's worth in a key. */
  directions: { axis: number; low: number; mask: number; stride: number }[];
  perUnit: number;
  groupStride: number;
  keyCount: number;
  /** The absolute part of the filter's error bound, for all sites. */
  slack: number;
}

/** Null in a periodic box, for no sites, and where the groups are too many to have keys. */
export function planCells(disks: Disks, chord: number): CellPlan | null {
  if (disks.periods || disks.size === 0) return null;
  const all = disks.axes.map((values, axis) => {
    const [low, high] = extentOfColumn(values);
    return { axis, low, span: high - low, magnitude: Math.max(-low, high) };
  });
  const slack =
    ROUNDING * (disks.curved ? 4 : all.reduce((sum, { magnitude }) => sum + magnitude, 0)) + disks.frame.tiny;
  const axes = disks.curved ? all.sort((a, b) => b.span - a.span).slice(0, 2) : all;
  const groupCount = disks.groups ? extent(disks.groups)[1] + 1 : 1;
  const most = Math.min(MOST_KEYS, KEYS_PER_SITE * (disks.size + groupCount));
  if (groupCount * 3 ** axes.length > most) return null;
  // The margin covers the filter's error and the rounding of cell numbers.
  const perUnit = 1 / (chord + 4 * (slack + ROUNDING * chord));
  const unfolded = axes.map(({ span }) => Math.floor(span * perUnit) + 1);
  const counts = [...unfolded];
  while (counts.reduce((product, count) => product * (count + 1), groupCount) > most) {
    const longest = counts.indexOf(Math.max(...counts));
    counts[longest] = 2 ** (31 - Math.clz32(Math.min(MOST_KEYS, counts[longest]) - 1));
  }
  let stride = 1;
  const directions = axes.map(({ axis, low }, i) => {
    const direction = { axis, low, mask: counts[i] < unfolded[i] ? counts[i] - 1 : UNFOLDED, stride };
    stride *= counts[i] + 1;
    return direction;
  });
  return { directions, perUnit, groupStride: stride, keyCount: stride * groupCount, slack };
}
