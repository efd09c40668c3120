/** The question that Dijkstra's algorithm asks, as a site tree answers it and as lists of links do. */
import { MISSES } from '../../spatial/pruning/query.js';
import { coversBox, DENSE, RangeQuery } from '../../spatial/tree/range-query.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';
import type { Adjacency } from '../adjacency.js';
import type { GraphIndex, Lists } from './questions.js';

/** The relaxation step of Dijkstra's algorithm. */
export interface Relaxer {
  readonly found: Int32Array;
  /** The best length so far to each slot. The caller sets it to -Infinity where it is final. */
  readonly tentative: Float64Array;
  /**
   * Lowers `tentative` along the links from s, which lies at `distance`, and lists the slots that changed.
   * Lengths past `bound` need not be recorded. `via` is the slot that s was last relaxed from, or -1.
   */
  relax(s: number, distance: number, via: number, bound: number): number;
}

export function relaxerOf({ tree, lists }: GraphIndex): Relaxer {
  return tree ? new TreeRelaxer(tree) : listRelaxer((lists as Lists)('out'));
}

/**
 * Skips a node when no length in it could fall, or when the site before s reaches all of it: by the triangle
 * inequality, a detour through s cannot beat that site's own link.
 */
class TreeRelaxer implements Relaxer {
  readonly found: Int32Array;
  readonly tentative: Float64Array;
  /** For each node, an upper bound on `tentative`. */
  private readonly longest: Float64Array;
  private readonly query: RangeQuery;
  private readonly before: RangeQuery;

  constructor(private readonly tree: SiteTree) {
    this.found = new Int32Array(tree.disks.size);
    this.tentative = new Float64Array(tree.disks.size).fill(Infinity);
    this.longest = new Float64Array(tree.nodeCount).fill(Infinity);
    this.query = new RangeQuery(tree, 'out', null, DENSE);
    this.before = new RangeQuery(tree, 'out');
  }

  relax(s: number, distance: number, via: number, bound: number): number {
    const { query, before, longest, tree } = this;
    const { scale } = tree.disks.metric;
    let count = 0;
    let node = query.aim(s);
    query.limit(bound - distance);
    if (via >= 0) before.aim(via);
    for (; node >= 0; node = query.next()) {
      if (distance >= longest[node] || query.examine(node) === MISSES) continue;
      if (distance + Math.sqrt(query.toBox(node)) / scale >= longest[node] || (via >= 0 && coversBox(before, node)))
        continue;
      if (tree.right[node] !== 0) query.open(node);
      else count = this.relaxLeaf(node, s, distance, count);
    }
    query.refund(count);
    return count;
  }

  private relaxLeaf(leaf: number, s: number, distance: number, count: number): number {
    const { tentative, longest } = this;
    const { start, end, right, parent, disks } = this.tree;
    let most = -Infinity;
    for (let t = start[leaf]; t < end[leaf]; t++) {
      if (tentative[t] > distance && this.query.hits(t)) {
        const through = distance + disks.length(s, t);
        if (through < tentative[t]) {
          tentative[t] = through;
          this.found[count++] = t;
        }
      }
      most = Math.max(most, tentative[t]);
    }
    for (let node = leaf; most < longest[node]; most = Math.max(longest[node + 1], longest[right[node]])) {
      longest[node] = most;
      if (node === 0) break;
      node = parent[node];
    }
    return count;
  }
}

function listRelaxer({ size, offsets, targets, lengths }: Adjacency): Relaxer {
  const found = new Int32Array(size);
  const tentative = new Float64Array(size).fill(Infinity);
  const relax = (s: number, distance: number): number => {
    let count = 0;
    for (let i = offsets[s]; i < offsets[s + 1]; i++) {
      const through = distance + (lengths ? lengths[i] : 1);
      if (through >= tentative[targets[i]]) continue;
      tentative[targets[i]] = through;
      found[count++] = targets[i];
    }
    return count;
  };
  return { found, tentative, relax };
}
