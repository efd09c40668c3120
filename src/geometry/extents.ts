/** The checks, the doubts and each index all ask how far a column of sites extends. A long one is gone through once. */
import { inBatches } from '../base/progress.js';

const LEAST_REMEMBERED = 4096;
const known = new WeakMap<Float64Array, readonly [number, number]>();

/** The least and the greatest value of a column that will never change; both NaN if any value is. */
export function extentOfColumn(values: Float64Array): readonly [number, number] {
  const remembered = known.get(values);
  if (remembered) return remembered;
  inBatches('Checking sites', values.length, (from, to) => widen(values, from, to));
  const extent = values.length > 0 ? ([bounds[0], bounds[1]] as const) : ([Infinity, -Infinity] as const);
  if (values.length >= LEAST_REMEMBERED) known.set(values, extent);
  return extent;
}

const bounds = new Float64Array(2);

function widen(values: Float64Array, from: number, to: number): void {
  if (from === 0) bounds.fill(values[0]);
  let low = bounds[0];
  let high = bounds[1];
  for (let i = from; i < to; i++) {
    const value = values[i];
    if (value >= low && value <= high) continue;
    bounds[0] = low = Math.min(low, value);
    bounds[1] = high = Math.max(high, value);
  }
}
