/**
 * Cells at least as wide as a distance, so that sites within it are in cells that touch. A cell is only a key, so empty space
 * costs nothing:
 *
 *     key = ((group * layers + layer) * rows + row) * columns + column
 *
 * Each count includes one empty cell at its end, so the cells that touch a cell are at fixed offsets from its key. The sphere
 * is seen along one axis, which only brings sites closer.
 */
import { extent } from '../arrays.js';
import type { Disks } from '../geometry/disks.js';
import { extentOfColumn } from '../geometry/extents.js';
import { ROUNDING } from '../geometry/predicates.js';

/** Keys, with any offset, stay within 32 bits. */
const MOST_KEYS = 2 ** 30;

export interface CellPlan {
  /** For columns, rows and perhaps layers: which coordinate, its least value, and what a step adds to a key. */
  directions: { axis: number; low: number; stride: number }[];
  perUnit: number;
  groupStride: number;
  keyCount: number;
  /** The absolute part of the filter's error bound, for all sites. */
  slack: number;
}

/** The narrowest cells for this chord that there are keys for. Null in a periodic box. */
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
  if (groupCount * 3 ** axes.length > MOST_KEYS) return null;
  // The margin covers the filter's error and the rounding of cell numbers.
  const narrowest = chord + 4 * (slack + ROUNDING * chord);
  for (let side = Math.max(narrowest, ...axes.map(({ span }) => span / MOST_KEYS)); ;) {
    const perUnit = 1 / side;
    let stride = 1;
    const directions = axes.map(({ axis, low, span }) => {
      const direction = { axis, low, stride };
      stride *= Math.floor(span * perUnit) + 2;
      return direction;
    });
    const keyCount = stride * groupCount;
    if (keyCount <= MOST_KEYS)
      return {
        directions,
        perUnit,
        groupStride: stride,
        keyCount,
        slack,
      };
    side *= 1.05 * Math.cbrt(keyCount / MOST_KEYS);
  }
}
