/**
 * Sorts positions by a key. Fetching them in a sorted order would miss the cache for each, so they are first dealt into a few
 * hundred buckets by the top of their keys, and then each bucket is sorted where it lies.
 */
import { extent, gatherRange } from '../arrays.js';
import { BATCH, inBatches, reportProgress } from '../progress.js';
import { countDigits, type Keyed, sortByKeys, turnIntoStarts } from '../radix.js';

const MOST_BUCKET_BITS = 10;
/** Buckets hold about 2 to this power of sites. */
const SIZE_BITS = 12;

/** Adds to `keys[from .. to)`, which are 0, the keys of those sites. `sites` is null while they are in their own order. */
export type KeyMaker = (columns: Float64Array[], sites: Int32Array | null, keys: Int32Array, from: number, to: number) => void;

/** The keys in increasing order, and the site and its coordinates for each. */
export interface SortedPositions extends Keyed {
  columns: Float64Array[];
}

export function sortPositions(columns: Float64Array[], bits: number, addKeys: KeyMaker): SortedPositions {
  const size = columns[0].length;
  const width = Math.max(0, Math.min(MOST_BUCKET_BITS, bits, 32 - Math.clz32(size) - SIZE_BITS));
  const shift = bits - width;
  const keys = new Int32Array(size);
  const next = new Int32Array(1 << width);
  inBatches('Placing sites', size, (from, to) => {
    addKeys(columns, null, keys, from, to);
    countDigits(keys, from, to, shift, next, next.length - 1);
  });
  const largest = extent(next)[1];
  turnIntoStarts(next, next.length - 1, 0);

  const sorted = { keys, items: new Int32Array(size), columns: columns.map(() => new Float64Array(size)) };
  const places = new Int32Array(Math.min(size, BATCH));
  inBatches('Dealing sites', size, (from, to) => {
    dealSites(keys, shift, next, places, sorted.items, from, to);
    columns.forEach((values, i) => dealValues(values, places, sorted.columns[i], from, to));
  });

  const sorter = new BucketSorter(largest);
  next.forEach((to, bucket) => {
    const from = bucket > 0 ? next[bucket - 1] : 0;
    addKeys(sorted.columns, sorted.items, keys.fill(0, from, to), from, to);
    sorter.sort(sorted, from, to, shift);
    if (width > 0) reportProgress('Sorting sites', to / size);
  });
  return sorted;
}

/** Gives each site the next place in its bucket, and notes that for the batch. */
function dealSites(keys: Int32Array, shift: number, next: Int32Array, places: Int32Array, items: Int32Array, from: number, to: number): void {
  for (let site = from; site < to; site++) {
    const place = next[keys[site] >> shift]++;
    places[site - from] = place;
    items[place] = site;
  }
}

function dealValues(values: Float64Array, places: Int32Array, into: Float64Array, from: number, to: number): void {
  for (let site = from; site < to; site++) into[places[site - from]] = values[site];
}

class BucketSorter {
  private readonly ranks: Int32Array;
  private readonly spare: Keyed;
  private readonly values: Float64Array;

  constructor(capacity: number) {
    this.ranks = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    // The sort is done with its spare room before the values need theirs.
    const { buffer } = this.values;
    this.spare = { keys: new Int32Array(buffer, 0, capacity), items: new Int32Array(buffer, 4 * capacity) };
  }

  sort({ keys, items, columns }: SortedPositions, from: number, to: number, bits: number): void {
    const { ranks, spare, values } = this;
    const size = to - from;
    if (size < 2) return;
    countFrom(from, ranks, size);
    sortByKeys({ keys: keys.subarray(from, to), items: ranks }, spare, 0, size, bits);
    for (const column of columns) {
      gatherRange(column, ranks, values, 0, size);
      column.set(values.subarray(0, size), from);
    }
    replaceBy(items, ranks, size);
    items.set(ranks.subarray(0, size), from);
  }
}

function countFrom(first: number, into: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) into[i] = first + i;
}

function replaceBy(values: Int32Array, indices: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) indices[i] = values[indices[i]];
}
