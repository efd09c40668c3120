/** Numbers for components, and their sizes. */
import { inBatches } from '../base/progress.js';
import type { Labelling } from '../base/union-find.js';
import { bySite, type SearchIndex } from '../graphs/indexes/questions.js';

/** Given one fixed slot of each slot's component, numbers the components in the order of their first sites. */
export function labelRoots(index: Pick<SearchIndex, 'siteAt'>, roots: Int32Array): Labelling {
  const labels = bySite(index, roots);
  const seen = new Int32Array(roots.length);
  let count = 0;
  inBatches('Numbering components', labels.length, (from, to) => (count = relabel(labels, seen, count, from, to)));
  return { count, labels };
}

/**
 * `seen` holds one more than the label of each root met so far. Whether a root is new is unpredictable, so the code is
 * branch-free.
 */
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
