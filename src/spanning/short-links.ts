/**
 * The first part of a minimum spanning tree, from a list of short links. Each leaf lists the links of its sites up to a
 * *horizon* of about one and a half spacings. Borůvka's rounds then run on the list alone: a part may take its shortest listed
 * way out if that is within the horizons of all its sites. The horizons only decide how much is done here.
 */
import { identity, type IntList } from '../base/arrays.js';
import { reportItem } from '../base/progress.js';
import type { UnionFind } from '../base/union-find.js';
import { minChordSquared, type SiteTree } from '../spatial/tree/site-tree.js';

/** The horizon holds about so many neighbours, by the density of a node of at least `SAMPLE` sites. */
const NEIGHBOURS = { flat: 7, spatial: 6 };
const SAMPLE = 48;
/** It stays within these factors of what the leaf's own density gives, as a square. */
const [LEAST_SHARE, MOST_SHARE] = [0.8, 1.6];
/** A leaf whose horizon meets more leaves than this, or has more links a site, lists none. */
const MOST_LEAVES = 48;
const MOST_LINKS = 10;

export interface Forest {
  sets: UnionFind;
  sources: IntList;
  targets: IntList;
}

/** Link i joins `ends[2i]` and `ends[2i + 1]`. All lengths are squared chords. */
class ShortLinks {
  count = 0;
  ends: Int32Array;
  lengths: Float64Array;
  /** For each leaf: all links of its sites that are shorter than this are listed. */
  readonly horizons: Float64Array;
  private readonly near = new Int32Array(MOST_LEAVES + 1);
  private readonly stack: Int32Array;

  constructor(private readonly tree: SiteTree) {
    const { nodeCount, right, start, end, parent, disks } = tree;
    // Memory that is never written costs nothing.
    this.ends = new Int32Array(2 * (6 * disks.size + 2 ** 15));
    this.lengths = new Float64Array(6 * disks.size + 2 ** 15);
    this.stack = new Int32Array(2 * tree.depth + 4);
    const horizons = (this.horizons = new Float64Array(nodeCount));
    for (let layer = 0; layer < tree.roots.length; layer++) {
      const root = tree.roots[layer];
      for (let node = root, last = root; node <= last; node++) {
        last = Math.max(last, right[node]);
        horizons[node] =
          node === root || end[node] - start[node] >= SAMPLE ? this.horizonOf(node) : horizons[parent[node]];
        reportItem('Listing short links', node, nodeCount);
        if (right[node] === 0) this.listLeaf(node, root);
      }
    }
  }

  private horizonOf(node: number): number {
    const { bounds, start, end, disks } = this.tree;
    const dx = bounds[8 * node + 1] - bounds[8 * node];
    const dy = bounds[8 * node + 3] - bounds[8 * node + 2];
    const dz = bounds[8 * node + 5] - bounds[8 * node + 4];
    const count = end[node] - start[node];
    const inLine = ((NEIGHBOURS.flat / 2) * Math.max(dx, dy, dz)) / count;
    const inPlane = (NEIGHBOURS.flat * Math.max(dx * dy, dx * dz, dy * dz)) / (Math.PI * count);
    const inSpace = disks.curved || dz === 0 ? 0 : Math.cbrt((NEIGHBOURS.spatial * dx * dy * dz) / (4.19 * count));
    return Math.max(inLine * inLine, inPlane, inSpace * inSpace);
  }

  /** Density can change quickly, so a leaf's own has a say; and where it proves crowded, it tries a nearer horizon. */
  private listLeaf(leaf: number, root: number): void {
    const { horizons } = this;
    const count = this.tree.end[leaf] - this.tree.start[leaf];
    const own = this.horizonOf(leaf) * ((count + 1) / (count - 1)) ** 2;
    let horizon = count < 4 ? horizons[leaf] : Math.min(MOST_SHARE * own, Math.max(LEAST_SHARE * own, horizons[leaf]));
    for (let tries = 0; tries < 4; tries++, horizon /= 4) {
      horizons[leaf] = horizon;
      this.listFrom(leaf, root);
      if (horizons[leaf] > 0) return;
    }
  }

  private listFrom(leaf: number, root: number): void {
    const { horizons, near } = this;
    const { start, end } = this.tree;
    const count = this.findLeaves(leaf, root, horizons[leaf]);
    let horizon = count > MOST_LEAVES || this.count + 256 * MOST_LEAVES > this.lengths.length ? 0 : horizons[leaf];
    // The links to an earlier leaf are listed already, up to its horizon. If that is nearly as far, it will do for this one.
    for (let i = 0; i < count && horizon > 0; i++) {
      const other = near[i];
      if (other < leaf && horizons[other] < horizon && horizons[other] > 0.75 * horizons[leaf])
        horizon = horizons[other];
    }
    const before = this.count;
    const most = before + MOST_LINKS * (end[leaf] - start[leaf]);
    for (let i = 0; i < count && horizon > 0 && this.count <= most; i++) {
      const listed = near[i] < leaf ? horizons[near[i]] : 0;
      if (listed < horizon) this.listBetween(leaf, near[i], listed, horizon);
    }
    const crowded = this.count > most;
    if (crowded) this.count = before;
    horizons[leaf] = crowded ? 0 : horizon;
    this.tree.disks.monitor.countSteps(count);
  }

  /** Puts into `near` the leaves within a horizon of one, itself included. Returns how many, or one more than the most. */
  private findLeaves(leaf: number, root: number, horizon: number): number {
    const { near, stack, tree } = this;
    const { bounds, right, parent, disks } = tree;
    const { spatial } = disks;
    const reach = Math.sqrt(horizon) * 1.000001;
    const at = 8 * leaf;
    let count = 0;
    near[count++] = leaf;
    for (let climbed = leaf; climbed !== root; climbed = parent[climbed]) {
      const own = 8 * climbed;
      const enclosed =
        bounds[at] - bounds[own] > reach &&
        bounds[own + 1] - bounds[at + 1] > reach &&
        bounds[at + 2] - bounds[own + 2] > reach &&
        bounds[own + 3] - bounds[at + 3] > reach &&
        (!spatial || (bounds[at + 4] - bounds[own + 4] > reach && bounds[own + 5] - bounds[at + 5] > reach));
      if (enclosed) break;
      stack[0] = climbed === parent[climbed] + 1 ? right[parent[climbed]] : parent[climbed] + 1;
      for (let top = 1; top > 0;) {
        const node = stack[--top];
        if (minChordSquared(tree, leaf, node) > reach * reach) continue;
        if (right[node] !== 0) {
          stack[top++] = right[node];
          stack[top++] = node + 1;
        } else {
          near[count++] = node;
          if (count > MOST_LEAVES) return count;
        }
      }
    }
    return count;
  }

  /** Lists the links between two leaves whose lengths are from `least` up to, not including, `horizon`. */
  private listBetween(leaf: number, other: number, least: number, horizon: number): void {
    const { ends, lengths } = this;
    const { start, end, bounds, disks } = this.tree;
    const { x, y, z, spatial } = disks;
    const reach = Math.sqrt(horizon) * 1.000001;
    const west = bounds[8 * other] - reach;
    const east = bounds[8 * other + 1] + reach;
    const south = bounds[8 * other + 2] - reach;
    const north = bounds[8 * other + 3] + reach;
    const last = end[other];
    let { count } = this;
    for (let s = start[leaf], stop = end[leaf]; s < stop; s++) {
      const sx = x[s];
      const sy = y[s];
      if (sx < west || sx > east || sy < south || sy > north) continue;
      // Each pair is written, and kept only if it is short: that is quicker than a branch.
      for (let t = other === leaf ? s + 1 : start[other]; t < last; t++) {
        const dx = sx - x[t];
        const dy = sy - y[t];
        const dz = spatial ? z[s] - z[t] : 0;
        const length = dx * dx + dy * dy + dz * dz;
        ends[2 * count] = s;
        ends[2 * count + 1] = t;
        lengths[count] = length;
        count += +(length < horizon) & +(length >= least);
      }
    }
    this.count = count;
  }
}

/**
 * Adds to an empty forest what the short links prove to be in a minimum spanning tree. The tree must have one layer for each
 * group, and no periodic axis. Returns, for each slot, a bound from below on its squared chord to any other part.
 */
export function joinByShortLinks(tree: SiteTree, forest: Forest): Float64Array {
  const { size } = tree.disks;
  const links = new ShortLinks(tree);
  const { ends, lengths } = links;
  const apart = new Float64Array(size);
  for (let slot = 0; slot < size; slot++) apart[slot] = links.horizons[tree.leafOf[slot]];

  // A part goes by its root. `horizon` is the least of its slots', and `exit` is its shortest link below that.
  const horizon = apart.slice();
  const shortest = new Float64Array(size);
  const exit = new Int32Array(size);
  const partOf = identity(size);
  let parts: Int32Array = partOf.slice();
  let { count } = links;
  for (let joined = size; count > 0 && 16 * joined > parts.length;) {
    for (let i = 0; i < parts.length; i++) {
      shortest[parts[i]] = horizon[parts[i]];
      exit[parts[i]] = -1;
    }
    tree.disks.monitor.countSteps(count / 16);
    count = findExits(ends, lengths, count, partOf, shortest, exit);
    const before = parts.length;
    parts = joinExits(parts, ends, exit, partOf, horizon, forest);
    joined = before - parts.length;
    for (let slot = 0; slot < size; slot++) partOf[slot] = partOf[partOf[slot]];
  }
  for (let i = 0; i < count; i++) {
    const s = ends[2 * i];
    const t = ends[2 * i + 1];
    if (partOf[s] === partOf[t]) continue;
    apart[s] = Math.min(apart[s], lengths[i]);
    apart[t] = Math.min(apart[t], lengths[i]);
  }
  return apart;
}

/** Drops the links within a part, and returns how many are left. */
function findExits(
  ends: Int32Array,
  lengths: Float64Array,
  count: number,
  partOf: Int32Array,
  shortest: Float64Array,
  exit: Int32Array,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const s = ends[2 * i];
    const t = ends[2 * i + 1];
    const a = partOf[s];
    const b = partOf[t];
    if (a === b) continue;
    const length = lengths[i];
    ends[2 * kept] = s;
    ends[2 * kept + 1] = t;
    lengths[kept] = length;
    if (length < shortest[a]) {
      shortest[a] = length;
      exit[a] = kept;
    }
    if (length < shortest[b]) {
      shortest[b] = length;
      exit[b] = kept;
    }
    kept++;
  }
  return kept;
}

/** Returns the parts that are left, and points each old one to its new one in `partOf`. */
function joinExits(
  parts: Int32Array,
  ends: Int32Array,
  exit: Int32Array,
  partOf: Int32Array,
  horizon: Float64Array,
  { sets, sources, targets }: Forest,
): Int32Array {
  for (let i = 0; i < parts.length; i++) {
    const link = exit[parts[i]];
    if (link < 0) continue;
    const a = sets.find(partOf[ends[2 * link]]);
    const b = sets.find(partOf[ends[2 * link + 1]]);
    if (a === b) continue;
    horizon[sets.joinRoots(a, b)] = Math.min(horizon[a], horizon[b]);
    sources.push(ends[2 * link]);
    targets.push(ends[2 * link + 1]);
  }
  let kept = 0;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    partOf[part] = sets.find(part);
    if (partOf[part] === part) parts[kept++] = part;
  }
  return parts.subarray(0, kept);
}
