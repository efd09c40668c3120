/** The range searches on a site tree. Results are slots, written to the start of `found`. */
import { COVERS, MISSES } from '../pruning/query.js';
import type { LiveSites } from './live-sites.js';
import { coversBox, type RangeQuery } from './range-query.js';
import { MAX_R, MIN_R } from './site-tree.js';

/** Which neighbours to list. One object is reused from query to query. */
export class RadiusWindow {
  /** Radii from this, in index units... */
  least = -Infinity;
  /** ...where a radius equal to `least` counts only in slots after this one... */
  after = -1;
  /** ...and up to this. */
  most = Infinity;
}

/** Lists up to `cap` neighbours of s, within `maxLength` and the window, and returns how many. */
export function listNeighbours(
  probe: RangeQuery,
  s: number,
  maxLength: number,
  window: RadiusWindow,
  cap: number,
  found: Int32Array,
): number {
  const { right, start, end, bounds, disks } = probe.tree;
  const { least, after, most } = window;
  const { r } = disks;
  let count = 0;
  let node = probe.aim(s);
  if (maxLength < Infinity) probe.limit(maxLength);
  for (; node >= 0; node = probe.next()) {
    const largest = bounds[8 * node + MAX_R];
    if (largest < least || (largest === least && end[node] <= after + 1) || bounds[8 * node + MIN_R] > most) continue;
    if (probe.examine(node) === MISSES) continue;
    if (right[node] !== 0) {
      probe.open(node);
      continue;
    }
    for (let t = start[node]; t < end[node]; t++) {
      if (r[t] < least || (r[t] === least && t <= after) || r[t] > most || t === s || !probe.hits(t)) continue;
      found[count++] = t;
      if (count === cap) return count;
    }
  }
  probe.reward(count);
  return count;
}

/** Counts the neighbours of s. */
export function countNeighbours(probe: RangeQuery, s: number): number {
  return countBefore(probe, s, probe.tree.disks.size) - 1;
}

/** Counts those in earlier slots, so that each link counts at one of its ends. */
export function countEarlier(probe: RangeQuery, s: number): number {
  return countBefore(probe, s, s);
}

/** Counts the slots before `last` that s reaches, taking whole nodes at once. It reaches itself. */
function countBefore(probe: RangeQuery, s: number, last: number): number {
  const { right, start, end } = probe.tree;
  let count = 0;
  for (let node = probe.aim(s); node >= 0; node = probe.next()) {
    if (start[node] >= last) continue;
    const verdict = probe.examine(node);
    if (verdict === MISSES) continue;
    const to = Math.min(end[node], last);
    if (verdict === COVERS || coversBox(probe, node)) count += to - start[node];
    else if (right[node] !== 0) probe.open(node);
    else for (let t = start[node]; t < to; t++) if (probe.hits(t)) count++;
  }
  return count;
}

/** Lists live neighbours of s, which must not be live itself, in `found[from .. cap)`. Returns where they end. */
export function listLive(
  probe: RangeQuery,
  live: LiveSites,
  s: number,
  found: Int32Array,
  from: number,
  cap: number,
): number {
  const { right, start } = probe.tree;
  const { masks } = live;
  let count = from;
  for (let node = probe.aim(s); node >= 0 && count < cap; node = probe.next()) {
    if (masks[node] === 0 || probe.examine(node) === MISSES) continue;
    if (right[node] !== 0) {
      probe.open(node);
      continue;
    }
    for (let mask = masks[node]; mask !== 0 && count < cap; mask &= mask - 1) {
      const t = start[node] + 31 - Math.clz32(mask & -mask);
      if (probe.hits(t)) found[count++] = t;
    }
  }
  probe.reward(count - from);
  return count;
}

/** Any neighbour of the query that the probe is aimed at, starting from `node`; or -1. */
export function anyNeighbour(probe: RangeQuery, node: number): number {
  const { right, start, end } = probe.tree;
  for (; node >= 0; node = probe.next()) {
    if (probe.examine(node) === MISSES) continue;
    if (right[node] !== 0) probe.openNearFirst(node);
    else for (let t = start[node]; t < end[node]; t++) if (probe.hits(t)) return t;
  }
  return -1;
}

/** Any neighbour, within one node, of the query that the probe is aimed at; or -1. The probe's own walk is not disturbed. */
export function anyNeighbourIn(probe: RangeQuery, node: number): number {
  const { right, start, end } = probe.tree;
  for (; probe.examine(node) !== MISSES; node = right[node]) {
    if (right[node] === 0) {
      for (let t = start[node]; t < end[node]; t++) if (probe.hits(t)) return t;
      break;
    }
    const found = anyNeighbourIn(probe, node + 1);
    if (found >= 0) return found;
  }
  return -1;
}
