/** Small helpers over typed arrays, shared by every floor. */
import { inBatches } from './progress.js';

/** 0, 1, ..., size - 1. */
export function identity(size: number): Int32Array {
  const result = new Int32Array(size);
  for (let i = 0; i < size; i++) result[i] = i;
  return result;
}

function nextHash(hash: number): number {
  return (Math.imul(hash, 0x2c9277b5) + 0x6e624eb7) | 0;
}

/** About one in `thinning` of the numbers below `size`, in order. The gaps are scattered, so no row order hides anything. */
export function sampleOf(size: number, thinning: number): Int32Array {
  const sample = new IntList(Math.ceil((1.1 * size) / thinning));
  for (let i = 0, hash = 1; i < size; i += 1 + ((hash >>> 8) % (2 * thinning - 1))) {
    sample.push(i);
    hash = nextHash(hash);
  }
  return sample.view();
}

export function invert(permutation: Int32Array): Int32Array {
  const result = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) result[permutation[i]] = i;
  return result;
}

/** Looks up places in a permutation. The first few look-ups scan it, which is cheaper than inverting it. */
export function inverseOf(permutation: Int32Array): (value: number) => number {
  let scans = 8;
  let inverse: Int32Array | null = null;
  return (value) => (!inverse && scans-- > 0 ? permutation.indexOf(value) : (inverse ??= invert(permutation))[value]);
}

export function gather(values: Float64Array, indices: Int32Array): Float64Array {
  const result = new Float64Array(indices.length);
  inBatches('Sorting sites', indices.length, (from, to) => gatherRange(values, indices, result, from, to));
  return result;
}

/** The loop is unrolled four times, so that V8 checks each array less often and more cache misses overlap. */
export function gatherRange(
  values: Float64Array,
  indices: Int32Array,
  result: Float64Array,
  from: number,
  to: number,
): void {
  let i = from;
  for (; i + 3 < to; i += 4) {
    result[i] = values[indices[i]];
    result[i + 1] = values[indices[i + 1]];
    result[i + 2] = values[indices[i + 2]];
    result[i + 3] = values[indices[i + 3]];
  }
  for (; i < to; i++) result[i] = values[indices[i]];
}

/** Replaces some indices by their values, in a loop that is unrolled likewise. */
export function lookUpRange(values: Int32Array, indices: Int32Array, from: number, to: number): void {
  let i = from;
  for (; i + 3 < to; i += 4) {
    indices[i] = values[indices[i]];
    indices[i + 1] = values[indices[i + 1]];
    indices[i + 2] = values[indices[i + 2]];
    indices[i + 3] = values[indices[i + 3]];
  }
  for (; i < to; i++) indices[i] = values[indices[i]];
}

export function gatherInts(values: Int32Array, indices: Int32Array): Int32Array {
  const result = new Int32Array(indices.length);
  for (let i = 0; i < indices.length; i++) result[i] = values[indices[i]];
  return result;
}

export function sumOf(values: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** The least and the greatest of some values. */
export type Extent = [low: number, high: number];

/** The extent of some values: `[Infinity, -Infinity]` for none, and NaN twice if any value is NaN. */
export function extent(values: Float64Array | Int32Array): Extent {
  const bounds: Extent = [Infinity, -Infinity];
  inBatches('Checking sites', values.length, (from, to) => widen(bounds, values, from, to));
  return bounds;
}

function widen(bounds: Extent, values: Float64Array | Int32Array, from: number, to: number): void {
  let low = bounds[0];
  let high = bounds[1];
  for (let i = from; i < to; i++) {
    const value = values[i];
    if (value >= low && value <= high) continue;
    bounds[0] = low = Math.min(low, value);
    bounds[1] = high = Math.max(high, value);
  }
}

/** Items grouped by key: those of key k are `items[offsets[k] .. offsets[k + 1])`. */
export interface Groups {
  offsets: Int32Array;
  items: Int32Array;
}

/** A stable counting sort of the indices of `keys`, or of `within` if given. Keys lie in [0, keyCount). */
export function groupBy(keys: Int32Array, keyCount: number, within?: Int32Array): Groups {
  const size = within ? within.length : keys.length;
  const offsets = new Int32Array(keyCount + 1);
  for (let i = 0; i < size; i++) offsets[keys[within ? within[i] : i]]++;
  for (let key = 1; key <= keyCount; key++) offsets[key] += offsets[key - 1];
  const items = new Int32Array(size);
  for (let i = size - 1; i >= 0; i--) {
    const item = within ? within[i] : i;
    items[--offsets[keys[item]]] = item;
  }
  return { offsets, items };
}

export function groupOf({ offsets, items }: Groups, key: number): Int32Array {
  return items.subarray(offsets[key], offsets[key + 1]);
}

/** The indices of the values, from the least to the greatest. */
export function sortedOrder(values: Float64Array): Int32Array {
  // A plain sort with a comparison is several times slower. This spreads the values over as many buckets as there
  // are values, and leaves only the large buckets to it.
  const [low, high] = extent(values);
  const perUnit = high - low > 1e-290 ? (values.length - 1) / (high - low) : 0;
  const buckets = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) buckets[i] = (values[i] - low) * perUnit;
  const { offsets, items } = groupBy(buckets, values.length);
  for (let bucket = 0; bucket < values.length; bucket++) {
    const from = offsets[bucket];
    const to = offsets[bucket + 1];
    if (to - from > 32) items.subarray(from, to).sort((a, b) => values[a] - values[b]);
    for (let i = from + 1; i < to; i++) {
      const item = items[i];
      let at = i;
      for (; at > from && values[items[at - 1]] > values[item]; at--) items[at] = items[at - 1];
      items[at] = item;
    }
  }
  return items;
}

/**
 * Quickselect: rearranges `order[first .. last]` so that place `rank` holds the item of that rank by value, with none
 * greater before it and none less after it. Pivots are chosen by a hash, so no order of the input is slow.
 */
export function select(order: Int32Array, values: Float64Array, first: number, last: number, rank: number): void {
  let hash = last;
  while (first < last) {
    hash = nextHash(hash);
    const pivot = values[order[first + ((hash >>> 4) % (last - first + 1))]];
    let i = first;
    let j = last;
    while (i <= j) {
      while (values[order[i]] < pivot) i++;
      while (values[order[j]] > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (rank <= j) last = j;
    else if (rank >= i) first = i;
    else return;
  }
}

/** The first position in the sorted `values[from .. to)` whose value is at least `wanted`. */
export function lowerBound(values: Int32Array, from: number, to: number, wanted: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (values[middle] < wanted) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The next capacity of a list. Memory costs nothing until it is written, so lists grow in few, large steps. */
function grown(length: number): number {
  return length * (length < 2 ** 24 ? 8 : 2);
}

/** A growing list of 32-bit integers. */
export class IntList {
  values: Int32Array;
  length = 0;

  /** @param capacity - Room to start with. Memory that is never written costs nothing. */
  constructor(capacity = 16) {
    this.values = new Int32Array(Math.max(16, Math.min(capacity, 2 ** 28)));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow(this.length);
    this.values[this.length++] = value;
  }

  pushAll(values: Int32Array): void {
    if (this.length + values.length > this.values.length) this.grow(this.length + values.length);
    this.values.set(values, this.length);
    this.length += values.length;
  }

  private grow(needed: number): void {
    const larger = new Int32Array(grown(needed));
    larger.set(this.view());
    this.values = larger;
  }

  pop(): number {
    return this.values[--this.length];
  }

  /** The values so far, without a copy. */
  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }

  toArray(): Int32Array {
    return this.values.slice(0, this.length);
  }
}

/** A growing list of doubles. */
export class FloatList {
  values = new Float64Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.grow(this.length);
    this.values[this.length++] = value;
  }

  pushAll(values: Float64Array): void {
    if (this.length + values.length > this.values.length) this.grow(this.length + values.length);
    this.values.set(values, this.length);
    this.length += values.length;
  }

  private grow(needed: number): void {
    const larger = new Float64Array(grown(needed));
    larger.set(this.view());
    this.values = larger;
  }

  /** The values so far, without a copy. */
  view(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

/** The largest of some values that are 0 or more, and the next; 0 for want of either. */
export function twoLargest(values: Float64Array): [number, number] {
  let [largest, second] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] <= second) continue;
    second = Math.min(largest, values[i]);
    largest = Math.max(largest, values[i]);
  }
  return [largest, second];
}
