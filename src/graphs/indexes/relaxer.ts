/** The question that Dijkstra's algorithm asks, as a site tree answers it and as lists of links do. */
import type { Monitor } from '../../base/monitor.js';
import { MISSES } from '../../spatial/pruning/query.js';
import { coversBox, DENSE, RangeQuery } from '../../spatial/tree/range-query.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';
import type { Adjacency } from '../adjacency.js';
import { LinearBounds } from './linear-bounds.js';
import type { Direction, GraphIndex, Lists } from './questions.js';

const TINY = 2 ** -900;

/** The relaxation step of Dijkstra's algorithm. */
export interface Relaxer {
  readonly found: Int32Array;
  /** The best length so far to each slot. The caller sets it to -Infinity where it is final. */
  readonly tentative: Float64Array;
  /** The slot that each was last relaxed from, or -1. */
  readonly parent: Int32Array;
  /**
   * Lowers `tentative` along the links from s, which lies at `distance`, and lists the slots that changed.
   * Lengths past `bound` need not be recorded.
   */
  relax(s: number, distance: number, bound: number): number;
}

export function relaxerOf({ tree, lists, monitor }: GraphIndex, direction: Direction): Relaxer {
  return tree ? new TreeRelaxer(tree, direction) : listRelaxer((lists as Lists)(direction), monitor);
}

/**
 * Skips a node when no length in it could fall, by a constant bound or a linear one, or when the site before s reaches
 * all of it: by the triangle inequality, a detour through s cannot beat that site's own link.
 */
class TreeRelaxer implements Relaxer {
  readonly found: Int32Array;
  readonly tentative: Float64Array;
  readonly parent: Int32Array;
  private readonly linear: LinearBounds;
  /** For each node, an upper bound on `tentative`. */
  private readonly longest: Float64Array;
  private readonly query: RangeQuery;
  private readonly before: RangeQuery;

  constructor(
    private readonly tree: SiteTree,
    direction: Direction,
  ) {
    this.found = new Int32Array(tree.disks.size);
    this.tentative = new Float64Array(tree.disks.size).fill(Infinity);
    this.parent = new Int32Array(tree.disks.size).fill(-1);
    this.linear = new LinearBounds(tree, this.tentative, this.parent, 1);
    this.longest = new Float64Array(tree.nodeCount).fill(Infinity);
    this.query = new RangeQuery(tree, direction, null, DENSE);
    this.before = new RangeQuery(tree, direction);
  }

  relax(s: number, distance: number, bound: number): number {
    const { query, before, longest, tree } = this;
    const { scale } = tree.disks.metric;
    const via = this.parent[s];
    let count = 0;
    let node = query.aim(s);
    query.limit(bound - distance);
    if (via >= 0) before.aim(via);
    for (; node >= 0; node = query.next()) {
      const most = longest[node];
      if (distance >= most) continue;
      const apart = query.toBox(node);
      if (apart > query.outerCutoff) continue;
      if (most < Infinity) {
        if (distance + Math.sqrt(apart) / scale >= most || (via >= 0 && coversBox(before, node))) continue;
        if (this.linear.excludes(query, node, distance)) continue;
      }
      if (tree.right[node] === 0) count = this.relaxLeaf(node, s, distance, count);
      // Only a node on the rim of the reach can be a near miss, and only those should count against the budget.
      else if (coversBox(query, node) || query.examine(node) !== MISSES) query.open(node);
    }
    query.refund(count);
    return count;
  }

  private relaxLeaf(leaf: number, s: number, distance: number, count: number): number {
    const { tentative, longest, query } = this;
    const { start, end, right, parent, disks } = this.tree;
    const { scale } = disks.metric;
    const before = count;
    let most = -Infinity;
    for (let t = start[leaf]; t < end[leaf]; t++) {
      const known = tentative[t];
      if (known === -Infinity) continue;
      const room = (known - distance) * scale;
      const apart = query.toSlot(t);
      // The chord rules out most sites, and costs less than the length. Its square may have underflowed.
      if (apart <= room * room + TINY && known > distance && apart <= query.outerCutoff && query.reaches(t, apart)) {
        const through = distance + disks.length(s, t);
        if (through < tentative[t]) {
          tentative[t] = through;
          this.parent[t] = s;
          this.found[count++] = t;
        }
      }
      if (tentative[t] > most) most = tentative[t];
    }
    if (count > before || most < longest[leaf]) this.linear.touch(leaf);
    for (let node = leaf; most < longest[node]; most = Math.max(longest[node + 1], longest[right[node]])) {
      longest[node] = most;
      if (node === 0) break;
      node = parent[node];
    }
    return count;
  }
}

function listRelaxer({ size, offsets, targets, lengths }: Adjacency, monitor: Monitor): Relaxer {
  const found = new Int32Array(size);
  const tentative = new Float64Array(size).fill(Infinity);
  const parent = new Int32Array(size).fill(-1);
  const relax = (s: number, distance: number): number => {
    monitor.countSteps(1);
    let count = 0;
    for (let i = offsets[s]; i < offsets[s + 1]; i++) {
      const through = distance + (lengths ? lengths[i] : 1);
      if (through >= tentative[targets[i]]) continue;
      tentative[targets[i]] = through;
      parent[targets[i]] = s;
      found[count++] = targets[i];
    }
    return count;
  };
  return { found, tentative, parent, relax };
}
