/**
 * Finds most of a Euclidean minimum spanning tree from a list of short links.
 *
 * Each leaf of the site tree lists all links of its sites up to a *cutoff*, which is about one and a half times the
 * local spacing of the sites. Borůvka's algorithm then runs on that list alone. A *part* is a component of the forest
 * so far. Its cheapest outgoing link in the list is the cheapest of all if it is below the cutoffs of all the part's
 * sites, and only then is it taken. So the cutoffs affect only how much is left to boruvka.ts, and never the result.
 */
import { reportItem } from '../base/progress.js';
import { minChordSquared, type SiteTree } from '../spatial/tree/site-tree.js';
import type { Forest } from './links.js';

/** A cutoff is chosen to hold about this many neighbours, at the density of a node with at least `SAMPLE` sites. */
const NEIGHBOURS = { flat: 7, spatial: 6 };
const SAMPLE = 48;
/** The squared cutoff stays within these factors of the one that the leaf's own density gives. */
const [LEAST_SHARE, MOST_SHARE] = [0.8, 1.6];
/**
 * A leaf lists nothing if more leaves than this are within its cutoff, or if it has more links than this for each site.
 */
const MOST_LEAVES = 48;
const MOST_LINKS = 10;

/** Link i joins `ends[2i]` and `ends[2i + 1]`. All lengths are squared chords. */
class ShortLinks {
  count = 0;
  ends: Int32Array;
  lengths: Float64Array;
  /** For each leaf: all links of its sites that are shorter than this are listed. */
  readonly cutoffs: Float64Array;
  private readonly near = new Int32Array(MOST_LEAVES + 1);
  /** Slots of two leaves, of at most 16 sites each. */
  private readonly picked = new Int32Array(32);
  private readonly stack: Int32Array;

  constructor(private readonly tree: SiteTree) {
    const { nodeCount, right, start, end, parent, disks } = tree;
    // Memory that is never written costs nothing.
    this.ends = new Int32Array(2 * (6 * disks.size + 2 ** 15));
    this.lengths = new Float64Array(6 * disks.size + 2 ** 15);
    this.stack = new Int32Array(2 * tree.depth + 4);
    const cutoffs = (this.cutoffs = new Float64Array(nodeCount));
    for (let sizeClass = 0; sizeClass < tree.roots.length; sizeClass++) {
      const root = tree.roots[sizeClass];
      for (let node = root, last = root; node <= last; node++) {
        last = Math.max(last, right[node]);
        cutoffs[node] =
          node === root || end[node] - start[node] >= SAMPLE ? this.cutoffOf(node) : cutoffs[parent[node]];
        reportItem('Listing short links', node, nodeCount);
        if (right[node] === 0) this.listLeaf(node, root);
      }
    }
  }

  private cutoffOf(node: number): number {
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

  /** Chooses a leaf's cutoff, and lists its links. If there are too many, it tries again with half the distance. */
  private listLeaf(leaf: number, root: number): void {
    const { cutoffs } = this;
    const count = this.tree.end[leaf] - this.tree.start[leaf];
    const own = this.cutoffOf(leaf) * ((count + 1) / (count - 1)) ** 2;
    let cutoff = count < 4 ? cutoffs[leaf] : Math.min(MOST_SHARE * own, Math.max(LEAST_SHARE * own, cutoffs[leaf]));
    for (let tries = 0; tries < 4; tries++, cutoff /= 4) {
      cutoffs[leaf] = cutoff;
      this.listFrom(leaf, root);
      if (cutoffs[leaf] > 0) return;
    }
  }

  private listFrom(leaf: number, root: number): void {
    const { cutoffs, near } = this;
    const { start, end } = this.tree;
    const count = this.findLeaves(leaf, root, cutoffs[leaf]);
    let cutoff = count > MOST_LEAVES || this.count + 256 * MOST_LEAVES > this.lengths.length ? 0 : cutoffs[leaf];
    // The links to an earlier leaf are listed already, up to its cutoff. If that is nearly as far, it will do for this one.
    for (let i = 0; i < count && cutoff > 0; i++) {
      const other = near[i];
      if (other < leaf && cutoffs[other] < cutoff && cutoffs[other] > 0.75 * cutoffs[leaf]) cutoff = cutoffs[other];
    }
    const before = this.count;
    const most = before + MOST_LINKS * (end[leaf] - start[leaf]);
    for (let i = 0; i < count && cutoff > 0 && this.count <= most; i++) {
      const listed = near[i] < leaf ? cutoffs[near[i]] : 0;
      if (listed < cutoff) this.listBetween(leaf, near[i], listed, cutoff);
    }
    const tooMany = this.count > most;
    if (tooMany) this.count = before;
    cutoffs[leaf] = tooMany ? 0 : cutoff;
    this.tree.disks.monitor.countSteps(count);
  }

  /** Puts into `near` the leaves within a cutoff of one, itself included. Returns how many, or one more than the most. */
  private findLeaves(leaf: number, root: number, cutoff: number): number {
    const { near, stack, tree } = this;
    const { bounds, right, parent, disks } = tree;
    const { spatial } = disks;
    const reach = Math.sqrt(cutoff) * 1.000001;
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

  /** Lists the links between two leaves whose lengths are from `least` up to, not including, `cutoff`. */
  private listBetween(leaf: number, other: number, least: number, cutoff: number): void {
    const { ends, lengths } = this;
    const { start, end, disks } = this.tree;
    const { x, y, z, spatial } = disks;
    const reach = Math.sqrt(cutoff) * 1.000001;
    // Only the sites near the other leaf's box can have a link. They are picked without a branch.
    const rows = this.pickNear(start[leaf], end[leaf], other, reach, 0);
    const last = other === leaf || rows === 0 ? rows : this.pickNear(start[other], end[other], leaf, reach, rows);
    const { picked } = this;
    let { count } = this;
    for (let i = 0; i < rows; i++) {
      const s = picked[i];
      const sx = x[s];
      const sy = y[s];
      const sz = spatial ? z[s] : 0;
      // Each pair is written, and kept only if it is short: that is quicker than a branch.
      for (let j = other === leaf ? i + 1 : rows; j < last; j++) {
        const t = picked[j];
        const dx = sx - x[t];
        const dy = sy - y[t];
        const dz = spatial ? sz - z[t] : 0;
        const length = dx * dx + dy * dy + dz * dz;
        ends[2 * count] = s;
        ends[2 * count + 1] = t;
        lengths[count] = length;
        count += +(length < cutoff) & +(length >= least);
      }
    }
    this.count = count;
  }

  /** Adds to `picked` the slots of a range that are within reach of a node's box along each axis, and returns the new count. */
  private pickNear(from: number, to: number, node: number, reach: number, count: number): number {
    const { picked } = this;
    const { bounds, disks } = this.tree;
    const { x, y, z, spatial } = disks;
    const at = 8 * node;
    const west = bounds[at] - reach;
    const east = bounds[at + 1] + reach;
    const south = bounds[at + 2] - reach;
    const north = bounds[at + 3] + reach;
    const bottom = bounds[at + 4] - reach;
    const top = bounds[at + 5] + reach;
    for (let s = from; s < to; s++) {
      picked[count] = s;
      const level = spatial ? +(z[s] >= bottom) & +(z[s] <= top) : 1;
      count += +(x[s] >= west) & +(x[s] <= east) & +(y[s] >= south) & +(y[s] <= north) & level;
    }
    return count;
  }
}

/**
 * Adds to a forest the links that the list proves to be in a minimum spanning tree. The site tree must have one
 * size class for each group, and no periodic axis. Returns, for each slot, a lower bound on its squared chord to any
 * other part.
 */
export function joinByShortLinks(tree: SiteTree, forest: Forest): Float64Array {
  const { size } = tree.disks;
  const links = new ShortLinks(tree);
  const { ends, lengths } = links;
  const apart = new Float64Array(size);
  spreadOverSlots(links.cutoffs, tree.leafOf, apart);

  // A part is named by its root. `cutoff` is the least among its slots, and `cheapest` is its cheapest outgoing link
  // below that.
  const cutoff = apart.slice();
  const shortest = new Float64Array(size);
  const cheapest = new Int32Array(size);
  const partOf = new Int32Array(size);
  let parts = listParts(forest, partOf, cutoff);
  let { count } = links;
  for (let joined = size; count > 0 && 16 * joined > parts.length;) {
    beginRound(parts, cutoff, shortest, cheapest);
    tree.disks.monitor.countSteps(count / 16);
    count = findCheapest(ends, lengths, count, partOf, shortest, cheapest);
    const before = parts.length;
    parts = joinCheapest(parts, ends, cheapest, partOf, cutoff, forest);
    joined = before - parts.length;
    followOnce(partOf);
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

function spreadOverSlots(ofLeaves: Float64Array, leafOf: Int32Array, ofSlots: Float64Array): void {
  for (let slot = 0; slot < ofSlots.length; slot++) ofSlots[slot] = ofLeaves[leafOf[slot]];
}

function beginRound(parts: Int32Array, cutoff: Float64Array, shortest: Float64Array, cheapest: Int32Array): void {
  for (let i = 0; i < parts.length; i++) {
    shortest[parts[i]] = cutoff[parts[i]];
    cheapest[parts[i]] = -1;
  }
}

/** Leads each slot from its old part to the new one. */
function followOnce(partOf: Int32Array): void {
  for (let slot = 0; slot < partOf.length; slot++) partOf[slot] = partOf[partOf[slot]];
}

/** Lists the parts of a forest, notes each slot's part, and gives each part the least cutoff of its slots. */
function listParts({ sets }: Forest, partOf: Int32Array, cutoff: Float64Array): Int32Array {
  const parts = new Int32Array(partOf.length);
  let count = 0;
  for (let slot = 0; slot < partOf.length; slot++) {
    const part = (partOf[slot] = sets.find(slot));
    if (part === slot) parts[count++] = slot;
    else cutoff[part] = Math.min(cutoff[part], cutoff[slot]);
  }
  return parts.subarray(0, count);
}

/**
 * Finds each part's cheapest outgoing link. It also drops the links within a part, and returns how many links are left.
 */
function findCheapest(
  ends: Int32Array,
  lengths: Float64Array,
  count: number,
  partOf: Int32Array,
  shortest: Float64Array,
  cheapest: Int32Array,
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
      cheapest[a] = kept;
    }
    if (length < shortest[b]) {
      shortest[b] = length;
      cheapest[b] = kept;
    }
    kept++;
  }
  return kept;
}

/**
 * Joins the parts by their cheapest links. Returns the parts that are left, and points each old one to its new one in
 * `partOf`.
 */
function joinCheapest(
  parts: Int32Array,
  ends: Int32Array,
  cheapest: Int32Array,
  partOf: Int32Array,
  cutoff: Float64Array,
  { sets, sources, targets }: Forest,
): Int32Array {
  for (let i = 0; i < parts.length; i++) {
    const link = cheapest[parts[i]];
    if (link < 0) continue;
    const a = sets.find(partOf[ends[2 * link]]);
    const b = sets.find(partOf[ends[2 * link + 1]]);
    if (a === b) continue;
    cutoff[sets.joinRoots(a, b)] = Math.min(cutoff[a], cutoff[b]);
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
