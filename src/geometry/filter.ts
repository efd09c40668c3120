/**
 * The floating-point filter, and the distances to bounding boxes that indexes prune by.
 *
 * Every link is decided by a floating-point filter with two cutoffs, and by an exact test (predicates.ts) between them:
 *
 *     0 ------- linked ------- inner cutoff -- ask the exact test -- outer cutoff ------- not linked -------> squared chord
 *
 * The cutoffs are the reach less and plus an error bound of `ROUNDING * reach + metric.errorAt(position)`.
 */

/**
 * The filter's relative error bound: 16 times the unit roundoff. A distance compared with a reach is off by less
 * than `ROUNDING * (|x| + |y| + |z| + reach)`, for the coordinates of either end. That covers the half unit in the last
 * place between each input and its decimal, and the arithmetic.
 */
export const ROUNDING = 2 ** -49;

/** Distances below this have squares that may underflow, so the filter leaves them open. */
export const UNDERFLOW = 2 ** -500;

/** A squared chord above this is surely longer than `chord`. */
export function outerCutoff(chord: number, error: number): number {
  const far = chord * (1 + ROUNDING) + error;
  return far * far;
}

/** A squared chord below this is surely shorter than `chord`. */
export function innerCutoff(chord: number, error: number): number {
  const near = chord * (1 - ROUNDING) - error;
  return near > 0 ? near * near : 0;
}

// Distances to bounding boxes, one axis at a time. Branches here are unpredictable, so `Math.abs` stands in for them.

/** The least distance between two intervals. Either may be a point. */
export function minDistance(low: number, high: number, otherLow: number, otherHigh: number): number {
  const before = otherLow - high;
  const after = low - otherHigh;
  return (before + Math.abs(before) + (after + Math.abs(after))) / 2;
}

/** The greatest distance between two intervals. */
export function maxDistance(low: number, high: number, otherLow: number, otherHigh: number): number {
  const forward = otherHigh - low;
  const back = high - otherLow;
  return (forward + back + Math.abs(forward - back)) / 2;
}
