/** The range searches on a site tree. Results are slots, written to the start of `found`. */
import { COVERS, MISSES } from '../pruning/query.js';
import type { LiveSites } from './live-sites.js';
import { coversBox, type RangeQuery } from './range-query.js';
import { MAX_R, MIN_R } from './site-tree.js';

/** Restricts a search to the neighbours whose radii lie in a range. One object is reused from query to query. */
export class RadiusRange {
  /** The least radius, in index units. */
  least = -Infinity;
  /** Breaks ties: a radius equal to `least` counts only in the slots after this one. */
  after = -1;
  /** The greatest radius. */
  most = Infinity;
}

/** Lists up to `cap` neighbours of s, within `maxLength` and the range of radii, and returns how many. */
export function listNeighbours(
  query: RangeQuery,
  s: number,
  maxLength: number,
  radii: RadiusRange,
  cap: number,
  found: Int32Array,
): number {
  const { right, start, end, bounds, disks } = query.tree;
  const { least, after, most } = radii;
  const { r } = disks;
  let count = 0;
  let node = query.aim(s);
  if (maxLength < Infinity) query.limit(maxLength);
  for (; node >= 0; node = query.next()) {
    const largest = bounds[8 * node + MAX_R];
    if (largest < least || (largest === least && end[node] <= after + 1) || bounds[8 * node + MIN_R] > most) continue;
    if (query.examine(node) === MISSES) continue;
    if (right[node] !== 0) {
      query.open(node);
      continue;
    }
    for (let t = start[node]; t < end[node]; t++) {
      if (r[t] < least || (r[t] === least && t <= after) || r[t] > most || t === s || !query.hits(t)) continue;
      found[count++] = t;
      if (count === cap) return count;
    }
  }
  query.refund(count);
  return count;
}

/** Counts the neighbours of s, taking whole nodes at once. */
export function countNeighbours(query: RangeQuery, s: number): number {
  const { right, start, end } = query.tree;
  let count = 0;
  for (let node = query.aim(s); node >= 0; node = query.next()) {
    const verdict = query.examine(node);
    if (verdict === MISSES) continue;
    if (verdict === COVERS || coversBox(query, node)) count += end[node] - start[node];
    else if (right[node] !== 0) query.open(node);
    else for (let t = start[node]; t < end[node]; t++) if (query.hits(t)) count++;
  }
  // It reaches itself.
  return count - 1;
}

/** Lists live neighbours of s, which must not be live itself, in `found[from .. cap)`. Returns where they end. */
export function listLive(
  query: RangeQuery,
  live: LiveSites,
  s: number,
  found: Int32Array,
  from: number,
  cap: number,
): number {
  const { right, start } = query.tree;
  const { masks } = live;
  let count = from;
  for (let node = query.aim(s); node >= 0 && count < cap; node = query.next()) {
    if (masks[node] === 0 || query.examine(node) === MISSES) continue;
    if (right[node] !== 0) {
      query.open(node);
      continue;
    }
    for (let mask = masks[node]; mask !== 0 && count < cap; mask &= mask - 1) {
      const t = start[node] + 31 - Math.clz32(mask & -mask);
      if (query.hits(t)) found[count++] = t;
    }
  }
  query.refund(count - from);
  return count;
}

/** Any neighbour of a query that has been aimed, or -1. `node` is the first node of its traversal. */
export function anyNeighbour(query: RangeQuery, node: number): number {
  const { right, start, end } = query.tree;
  for (; node >= 0; node = query.next()) {
    if (query.examine(node) === MISSES) continue;
    if (right[node] !== 0) query.openNearFirst(node);
    else for (let t = start[node]; t < end[node]; t++) if (query.hits(t)) return t;
  }
  return -1;
}

/** Any neighbour of a query within one node, or -1. This does not disturb the query's own traversal. */
export function anyNeighbourIn(query: RangeQuery, node: number): number {
  const { right, start, end } = query.tree;
  for (; query.examine(node) !== MISSES; node = right[node]) {
    if (right[node] === 0) {
      for (let t = start[node]; t < end[node]; t++) if (query.hits(t)) return t;
      break;
    }
    const found = anyNeighbourIn(query, node + 1);
    if (found >= 0) return found;
  }
  return -1;
}
