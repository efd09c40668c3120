/** Minimum spanning trees of the sites, by distance or by the gap between disks, with Borůvka's rounds on the site tree. */
import { IntList, UnionFind } from '../arrays.js';
import { allowed } from '../steps.js';
import { Probe } from './probe.js';
import { type Forest, joinByShortLinks } from './short-links.js';
import { MAX_R, type SiteTree } from './site-tree.js';

const MIXED = -1;

export function emptyForest(size: number): Forest {
  return { sets: new UnionFind(size), sources: new IntList(size), targets: new IntList(size) };
}

/** The links, in slots, of one tree for each group. The disks must have one reach, long enough to link them all. */
export function minimumSpanningTree(tree: SiteTree): Forest {
  const { size, periods } = tree.disks;
  const forest = emptyForest(size);
  const apart = periods || allowed(1) === 0 ? new Float64Array(size) : joinByShortLinks(tree, forest);
  // With one reach for all, each group is one layer.
  new Boruvka(tree, forest, apart, false).run(tree.layers.length);
  return forest;
}

/** Completes a forest, in slots, to one tree for each of so many groups, by the gaps between disks. Their own gap must link them all. */
export function completeByGaps(tree: SiteTree, forest: Forest, groups: number): void {
  new Boruvka(tree, forest, new Float64Array(tree.disks.size).fill(-Infinity), true).run(groups);
}

/** A link's *weight* is its squared chord or, by gaps, its length less both radii. */
class Boruvka {
  /** The part that each slot is in, named by one of its slots; and the part that all of a node is in, or `MIXED`. */
  private readonly partOf: Int32Array;
  private readonly partOfNode: Int32Array;
  /** Each slot's nearest slot in another part, or -1 if unknown. Parts only grow, so it holds until it joins. */
  private readonly nearest: Int32Array;
  /** For each part, the slot with the lightest way out so far, and that way's weight. */
  private readonly exit: Int32Array;
  private readonly lightest: Float64Array;
  private readonly probe: Probe;

  /** @param apart - For each slot, the weight to its nearest, or a bound from below on it. */
  constructor(
    private readonly tree: SiteTree,
    private readonly forest: Forest,
    private readonly apart: Float64Array,
    private readonly byGaps: boolean,
  ) {
    const { size } = tree.disks;
    this.partOf = new Int32Array(size);
    this.partOfNode = new Int32Array(tree.nodeCount);
    this.nearest = new Int32Array(size).fill(-1);
    this.exit = new Int32Array(size);
    this.lightest = new Float64Array(size);
    this.probe = new Probe(tree, 'out');
  }

  run(groups: number): void {
    const { partOf, nearest, exit } = this;
    const { sets, sources, targets } = this.forest;
    const { size } = this.tree.disks;
    const asking = new Int32Array(size);
    while (sources.length < size - groups) {
      for (let slot = 0; slot < size; slot++) partOf[slot] = sets.find(slot);
      this.labelNodes();
      // The others will find their ways to the largest part, which need not look for its own.
      const largest = this.likelyLargest();
      let count = 0;
      for (let slot = 0; slot < size; slot++) if (partOf[slot] !== largest) asking[count++] = slot;
      this.findExits(asking.subarray(0, count));
      for (let i = 0; i < count; i++) {
        const part = asking[i];
        if (partOf[part] !== part || this.lightest[part] === Infinity) continue;
        const a = sets.find(part);
        const b = sets.find(nearest[exit[part]]);
        // Exits that would close a cycle are all equally long, so any one of them may be dropped.
        if (a === b) continue;
        sets.joinRoots(a, b);
        sources.push(exit[part]);
        targets.push(nearest[exit[part]]);
      }
    }
  }

  private likelyLargest(): number {
    const { partOf } = this;
    const sample = Int32Array.from({ length: 64 }, (_, i) => partOf[Math.floor((i * partOf.length) / 64)]).sort();
    const countOf = (part: number): number => sample.lastIndexOf(part) - sample.indexOf(part);
    return sample.reduce((most, part) => (countOf(part) > countOf(most) ? part : most));
  }

  private labelNodes(): void {
    const { partOf, partOfNode } = this;
    const { nodeCount, right, start, end } = this.tree;
    for (let node = nodeCount - 1; node >= 0; node--) {
      let part = partOf[start[node]];
      if (right[node] !== 0) part = partOfNode[node + 1] === partOfNode[right[node]] ? partOfNode[node + 1] : MIXED;
      else
        for (let slot = start[node]; slot < end[node] && part !== MIXED; slot++)
          if (partOf[slot] !== part) part = MIXED;
      partOfNode[node] = part;
    }
  }

  private findExits(slots: Int32Array): void {
    const { partOf, nearest, apart, lightest } = this;
    for (let i = 0; i < slots.length; i++) lightest[slots[i]] = Infinity;
    // What is still known from the last round goes first, and bounds the searches.
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if (nearest[slot] < 0) continue;
      if (partOf[nearest[slot]] === partOf[slot]) nearest[slot] = -1;
      else this.offerExit(slot);
    }
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if (nearest[slot] >= 0 || apart[slot] >= lightest[partOf[slot]]) continue;
      if (this.byGaps) this.searchByGaps(slot, lightest[partOf[slot]]);
      else this.search(slot, lightest[partOf[slot]]);
      if (nearest[slot] >= 0) this.offerExit(slot);
    }
  }

  private offerExit(slot: number): void {
    const part = this.partOf[slot];
    if (this.apart[slot] >= this.lightest[part]) return;
    this.lightest[part] = this.apart[slot];
    this.exit[part] = slot;
  }

  /** Looks for the nearest slot of another part whose weight is below `best`. */
  private search(slot: number, best: number): void {
    const { probe, partOf, partOfNode } = this;
    const { right, start, end } = this.tree;
    const part = partOf[slot];
    let node = probe.aim(slot);
    probe.limitSquared(best);
    for (; node >= 0 && best > 0; node = probe.next()) {
      if (partOfNode[node] === part || probe.examineDistance(node) >= best) continue;
      probe.budget.spend(1);
      if (right[node] !== 0) {
        probe.openNearFirst(node);
        continue;
      }
      const before = best;
      for (let other = start[node]; other < end[node]; other++) {
        const apart = probe.toSlot(other);
        if (apart >= best || partOf[other] === part) continue;
        best = apart;
        this.nearest[slot] = other;
      }
      if (best < before) probe.limitSquared(best);
    }
    this.apart[slot] = best;
  }

  private searchByGaps(slot: number, best: number): void {
    const { probe, partOf, partOfNode } = this;
    const { right, start, end, bounds, disks } = this.tree;
    const { r, curved } = disks;
    const lengthOf = (squared: number): number => (curved ? 2 * Math.asin(Math.min(1, Math.sqrt(squared) / 2)) : Math.sqrt(squared));
    for (let node = probe.aim(slot); node >= 0; node = probe.next()) {
      if (partOfNode[node] === partOf[slot]) continue;
      if (lengthOf(probe.examineDistance(node)) - (r[slot] + bounds[8 * node + MAX_R]) >= best) continue;
      probe.budget.spend(1);
      if (right[node] !== 0) probe.openNearFirst(node);
      for (let other = start[node]; right[node] === 0 && other < end[node]; other++) {
        const gap = lengthOf(probe.toSlot(other)) - (r[slot] + r[other]);
        if (gap >= best || partOf[other] === partOf[slot]) continue;
        best = gap;
        this.nearest[slot] = other;
      }
    }
    this.apart[slot] = best;
  }
}
