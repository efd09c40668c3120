/** Numbers for components, and their sizes. */
import type { Labelling } from '../base/arrays.js';
import { inBatches } from '../base/progress.js';

/** Turns any numbers below `limit` that tell the components apart into their labels, in place. */
export function inOrderOfSites(labels: Int32Array, limit: number): Labelling {
  const seen = new Int32Array(limit);
  let count = 0;
  inBatches('Numbering components', labels.length, (from, to) => (count = relabel(labels, seen, count, from, to)));
  return { count, labels };
}

/** `seen` holds one more than the label of each number met so far. Whether one is new is hard to guess, so that takes no branch. */
function relabel(labels: Int32Array, seen: Int32Array, count: number, from: number, to: number): number {
  for (let site = from; site < to; site++) {
    const number = labels[site];
    const isNew = (seen[number] - 1) >>> 31;
    count = (count + isNew) | 0;
    seen[number] |= count & -isNew;
    labels[site] = seen[number] - 1;
  }
  return count;
}

export function sizesOf(labels: Int32Array, count: number): Int32Array {
  if (count === 1) return Int32Array.of(labels.length);
  const sizes = new Int32Array(count);
  inBatches('Measuring components', labels.length, (from, to) => tally(labels, sizes, from, to));
  return sizes;
}

function tally(labels: Int32Array, sizes: Int32Array, from: number, to: number): void {
  for (let site = from; site < to; site++) sizes[labels[site]]++;
}

/** The size of the largest part, and the number of parts of one site. */
export function largestAndIsolated(sizes: Int32Array): { largest: number; isolated: number } {
  let largest = 0;
  let isolated = 0;
  for (let part = 0; part < sizes.length; part++) {
    if (sizes[part] > largest) largest = sizes[part];
    if (sizes[part] === 1) isolated++;
  }
  return { largest, isolated };
}
