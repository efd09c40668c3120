/** Disjoint sets, and the numbering of sets that is handed to users. */
import { identity } from './arrays.js';
import { inBatches } from './progress.js';

/** Each item's set. Sets are numbered from 0, in the order of their first items. */
export interface Labelling {
  count: number;
  labels: Int32Array;
}

/** Disjoint sets with path halving. The root of a set is its least member. */
export class UnionFind {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = identity(size);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  /** Joins the sets of two items, and returns whether they were two. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    this.joinRoots(first, second);
    return first !== second;
  }

  /** Joins the sets with these two roots and returns the new root. */
  joinRoots(a: number, b: number): number {
    const root = a < b ? a : b;
    this.parent[a] = this.parent[b] = root;
    return root;
  }

  /** Numbers the sets in place, after which this object may not be used. */
  intoLabels(): Labelling {
    const { parent } = this;
    let count = 0;
    inBatches('Numbering components', parent.length, (from, to) => (count = labelRange(parent, count, from, to)));
    return { count, labels: parent };
  }
}

/** A parent has a lower index than its children, so it holds its label already. Returns the new count of labels. */
function labelRange(parent: Int32Array, count: number, from: number, to: number): number {
  for (let item = from; item < to; item++) {
    const above = parent[item];
    parent[item] = count;
    parent[item] = parent[above];
    count += +(above === item);
  }
  return count;
}

const SAMPLES = 64;

/**
 * Guesses the largest set from an evenly spaced sample of the items, and returns its root and its share of the sample.
 * A method that joins sets may skip the searches from any one set, since those links are also found from their other
 * ends. Skipping the largest set saves the most.
 */
export function likelyLargestSet(size: number, rootOf: (item: number) => number): { root: number; share: number } {
  const sample = Int32Array.from({ length: SAMPLES }, (_, i) => rootOf(Math.floor((i * size) / SAMPLES))).sort();
  const countOf = (root: number): number => sample.lastIndexOf(root) - sample.indexOf(root) + 1;
  const root = sample.reduce((most, other) => (countOf(other) > countOf(most) ? other : most));
  return { root, share: countOf(root) / SAMPLES };
}
