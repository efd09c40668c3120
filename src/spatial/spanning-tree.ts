/** The minimum spanning tree of the sites' positions, by Borůvka's rounds on the site tree. */
import { identity, IntList, UnionFind } from '../arrays.js';
import { Probe } from './probe.js';
import type { SiteTree } from './site-tree.js';

const MIXED = -1;

/** The links, in slots, of one tree for each group. The disks must have one reach, long enough to link them all. */
export function minimumSpanningTree(tree: SiteTree): { sources: Int32Array; targets: Int32Array } {
  return new Boruvka(tree).run();
}

class Boruvka {
  private readonly sets: UnionFind;
  /** The part that each slot is in, named by one of its slots; and the part that all of a node is in, or `MIXED`. */
  private readonly partOf: Int32Array;
  private readonly partOfNode: Int32Array;
  /** Each slot's nearest slot in another part, or -1 if unknown. Parts only grow, so it holds until it joins. */
  private readonly nearest: Int32Array;
  /** The squared chord to that slot, or a bound from below on it. */
  private readonly apart: Float64Array;
  /** For each part, the slot with the shortest way out so far, and that way's squared chord. */
  private readonly exit: Int32Array;
  private readonly shortest: Float64Array;
  private readonly probe: Probe;

  constructor(private readonly tree: SiteTree) {
    const { size } = tree.disks;
    this.sets = new UnionFind(size);
    this.partOf = identity(size);
    this.partOfNode = new Int32Array(tree.nodeCount);
    this.nearest = new Int32Array(size).fill(-1);
    this.apart = new Float64Array(size);
    this.exit = new Int32Array(size);
    this.shortest = new Float64Array(size);
    this.probe = new Probe(tree, 'out');
  }

  run(): { sources: Int32Array; targets: Int32Array } {
    const { partOf, nearest, exit, sets } = this;
    const { size } = this.tree.disks;
    const [sources, targets] = [new IntList(size), new IntList(size)];
    // With one reach for all, each group is one layer.
    while (sources.length < size - this.tree.layers.length) {
      this.labelNodes();
      this.findExits();
      for (let part = 0; part < size; part++) {
        if (partOf[part] !== part || this.shortest[part] === Infinity) continue;
        const a = sets.find(part);
        const b = sets.find(nearest[exit[part]]);
        // Exits that would close a cycle are all equally long, so any one of them may be dropped.
        if (a === b) continue;
        sets.joinRoots(a, b);
        sources.push(exit[part]);
        targets.push(nearest[exit[part]]);
      }
      for (let slot = 0; slot < size; slot++) partOf[slot] = sets.find(slot);
    }
    return { sources: sources.view(), targets: targets.view() };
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

  private findExits(): void {
    const { partOf, nearest, apart, shortest } = this;
    shortest.fill(Infinity);
    // What is still known from the last round goes first, and bounds the searches.
    for (let slot = 0; slot < partOf.length; slot++) {
      if (nearest[slot] < 0) continue;
      if (partOf[nearest[slot]] === partOf[slot]) nearest[slot] = -1;
      else this.offerExit(slot);
    }
    for (let slot = 0; slot < partOf.length; slot++) {
      if (nearest[slot] >= 0 || apart[slot] >= shortest[partOf[slot]]) continue;
      this.search(slot, shortest[partOf[slot]]);
      if (nearest[slot] >= 0) this.offerExit(slot);
    }
  }

  private offerExit(slot: number): void {
    const part = this.partOf[slot];
    if (this.apart[slot] >= this.shortest[part]) return;
    this.shortest[part] = this.apart[slot];
    this.exit[part] = slot;
  }

  /** Looks for the nearest slot of another part whose squared chord is below `best`. */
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
}
