/**
 * Minimum spanning trees of the sites, by distance or by the gap between disks, with Borůvka's algorithm on the site
 * tree. A *part* is a component of the forest so far. In each round every part finds its cheapest outgoing link, by
 * nearest-neighbour searches that skip the nodes within that part, and all those links are added.
 */
import { IntList } from '../base/arrays.js';
import { reportItem } from '../base/progress.js';
import { likelyLargestSet } from '../base/union-find.js';
import type { PeriodicBox } from '../geometry/box.js';
import { maxDistance, minDistance, outerCutoff } from '../geometry/filter.js';
import { arcBetween, norm } from '../geometry/sphere.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { MAX_R, minChordSquared, type SiteTree } from '../spatial/tree/site-tree.js';
import type { Forest } from './links.js';

const MIXED = -1;

/** Chords order the arcs that are longer than this only roughly. */
export const NEAR_ANTIPODES = 3;

/**
 * Completes a forest of equal disks.
 * @param apart - For each slot, a lower bound on its squared chord to any other tree of the forest.
 */
export function completeByChords(
  tree: SiteTree,
  forest: Forest,
  apart: Float64Array = new Float64Array(tree.disks.size),
): void {
  new Boruvka(tree, forest, apart, false).run();
}

/** Completes a forest by the least gaps between disks, which on the sphere are measured along arcs. */
export function completeByGaps(tree: SiteTree, forest: Forest): void {
  new Boruvka(tree, forest, new Float64Array(tree.disks.size).fill(-Infinity), true).run();
}

/** A link's *weight* is its squared chord or, by gaps, its length less both radii. */
class Boruvka {
  /** The part that all of a node is in, named by one of its slots, or `MIXED`; and that of each slot of a mixed leaf. */
  private readonly partOfNode: Int32Array;
  private readonly partOf: Int32Array;
  /** For a node within one part, a lower bound on the weights of its outgoing links. */
  private readonly nodeApart: Float64Array;
  /** The slots whose nearest is known. */
  private readonly known = new IntList();
  /** The parts that have found an outgoing link in this round. */
  private readonly leaving = new IntList();
  /** Each slot's nearest slot in another part, or -1 if unknown. Parts only grow, so it holds until it joins. */
  private readonly nearest: Int32Array;
  /** For each part, the slot at which its cheapest outgoing link so far starts, and that link's weight. */
  private readonly cheapestFrom: Int32Array;
  private readonly leastWeight: Float64Array;
  private readonly query: RangeQuery;

  /** @param apart - For each slot, the weight to its nearest, or a lower bound on it. */
  constructor(
    private readonly tree: SiteTree,
    private readonly forest: Forest,
    private readonly apart: Float64Array,
    private readonly byGaps: boolean,
  ) {
    const { size } = tree.disks;
    this.partOf = new Int32Array(size).fill(MIXED);
    this.partOfNode = new Int32Array(tree.nodeCount).fill(MIXED);
    this.nodeApart = new Float64Array(tree.nodeCount).fill(-Infinity);
    this.nearest = new Int32Array(size).fill(-1);
    this.cheapestFrom = new Int32Array(size);
    this.leastWeight = new Float64Array(size).fill(Infinity);
    this.query = new RangeQuery(tree, 'out');
  }

  run(): void {
    const { nearest, cheapestFrom, leaving, tree } = this;
    const { sets, sources, targets, wanted } = this.forest;
    // Times and `between` can leave parts that no link joins. A round then adds nothing.
    for (let before = -1; before < sources.length && sources.length < wanted; ) {
      before = sources.length;
      this.labelNodes();
      // The largest part need not search, since the links of the others will join it.
      const largest = likelyLargestSet(tree.disks.size, (slot) => sets.find(slot)).root;
      this.offerKnown();
      for (const root of tree.roots) this.findCheapest(root, root, largest);
      for (const part of leaving.view()) {
        this.leastWeight[part] = Infinity;
        const a = sets.find(part);
        const b = sets.find(nearest[cheapestFrom[part]]);
        // Links that would close a cycle are all equally long, so any one of them may be dropped.
        if (a === b || part === largest) continue;
        sets.joinRoots(a, b);
        sources.push(cheapestFrom[part]);
        targets.push(nearest[cheapestFrom[part]]);
        reportItem('Joining parts', sources.length - 1, wanted);
      }
      leaving.length = 0;
    }
  }

  private labelNodes(): void {
    const { partOf, partOfNode } = this;
    const { sets } = this.forest;
    const { nodeCount, right, start, end } = this.tree;
    for (let node = nodeCount - 1; node >= 0; node--) {
      let part = partOfNode[node];
      if (right[node] !== 0) part = partOfNode[node + 1] === partOfNode[right[node]] ? partOfNode[node + 1] : MIXED;
      else if (part !== MIXED) part = sets.find(part);
      else {
        part = sets.find(start[node]);
        for (let slot = start[node]; slot < end[node]; slot++) {
          partOf[slot] = sets.find(slot);
          if (partOf[slot] !== part) part = MIXED;
        }
      }
      partOfNode[node] = part;
    }
  }

  /** What is still known from the last round goes first, and bounds the searches. */
  private offerKnown(): void {
    const { known, nearest } = this;
    const { sets } = this.forest;
    const slots = known.view();
    known.length = 0;
    for (let i = 0; i < slots.length; i++) {
      const part = sets.find(slots[i]);
      if (sets.find(nearest[slots[i]]) === part) nearest[slots[i]] = -1;
      else this.offer(slots[i], part);
    }
  }

  private offer(slot: number, part: number): void {
    this.known.push(slot);
    if (this.apart[slot] >= this.leastWeight[part]) return;
    if (this.leastWeight[part] === Infinity) this.leaving.push(part);
    this.leastWeight[part] = this.apart[slot];
    this.cheapestFrom[part] = slot;
  }

  /**
   * Searches from the slots of a node, unless it lies so deep within its part that the cheapest outgoing link cannot
   * start in it.
   */
  private findCheapest(node: number, root: number, largest: number): void {
    const { partOf, nearest, apart, leastWeight, nodeApart } = this;
    const { right, start, end } = this.tree;
    const whole = this.partOfNode[node];
    if (whole === largest || (whole !== MIXED && nodeApart[node] >= leastWeight[whole])) return;
    if (whole !== MIXED && !this.byGaps && !this.hasOtherWithin(node, root, leastWeight[whole])) {
      nodeApart[node] = leastWeight[whole];
    } else if (right[node] !== 0) {
      this.findCheapest(node + 1, root, largest);
      this.findCheapest(right[node], root, largest);
    } else {
      for (let slot = start[node]; slot < end[node]; slot++) {
        const part = whole === MIXED ? partOf[slot] : whole;
        if (part === largest || nearest[slot] >= 0 || apart[slot] >= leastWeight[part]) continue;
        if (this.byGaps) this.searchByGaps(slot, part, leastWeight[part]);
        else this.search(slot, part, leastWeight[part]);
        if (nearest[slot] >= 0) this.offer(slot, part);
      }
    }
  }

  /** Whether a site of another part, below `other`, may be within a squared chord of a node's box. */
  private hasOtherWithin(node: number, other: number, most: number): boolean {
    const { right, start, end } = this.tree;
    if (this.partOfNode[other] === this.partOfNode[node]) return false;
    const { box } = this.tree.disks;
    if ((box ? this.acrossBox(box, node, other) : minChordSquared(this.tree, node, other)) >= most) return false;
    if (right[other] === 0 && this.partOfNode[other] === MIXED)
      return box !== null || this.hasOtherSlotWithin(node, other, most);
    // A much smaller node of another part is not worth opening.
    if (
      right[other] === 0 ||
      (this.partOfNode[other] !== MIXED && 4 * (end[other] - start[other]) < end[node] - start[node])
    )
      return true;
    return this.hasOtherWithin(node, other + 1, most) || this.hasOtherWithin(node, right[other], most);
  }

  /** A lower bound on the squared chords between two nodes in a periodic box. */
  private acrossBox(box: PeriodicBox, node: number, other: number): number {
    const { bounds } = this.tree;
    const a = 8 * node;
    const b = 8 * other;
    return box.minChordSquared(
      bounds[b] - bounds[a + 1],
      bounds[b + 1] - bounds[a],
      bounds[b + 2] - bounds[a + 3],
      bounds[b + 3] - bounds[a + 2],
      bounds[b + 4] - bounds[a + 5],
      bounds[b + 5] - bounds[a + 4],
    );
  }

  private hasOtherSlotWithin(node: number, leaf: number, most: number): boolean {
    const { bounds, start, end, disks } = this.tree;
    for (let slot = start[leaf]; slot < end[leaf]; slot++) {
      if (this.partOf[slot] === this.partOfNode[node]) continue;
      const dx = minDistance(disks.x[slot], disks.x[slot], bounds[8 * node], bounds[8 * node + 1]);
      const dy = minDistance(disks.y[slot], disks.y[slot], bounds[8 * node + 2], bounds[8 * node + 3]);
      const dz = disks.spatial
        ? minDistance(disks.z[slot], disks.z[slot], bounds[8 * node + 4], bounds[8 * node + 5])
        : 0;
      if (dx * dx + dy * dy + dz * dz < most) return true;
    }
    return false;
  }

  /** Looks for the nearest slot of another part whose weight is below `best`. */
  private search(slot: number, part: number, best: number): void {
    const { query, partOf, partOfNode } = this;
    const { right, start, end } = this.tree;
    let node = query.aim(slot);
    query.limitSquared(best);
    for (; node >= 0 && best > 0; node = query.next()) {
      if (partOfNode[node] === part || query.examineDistance(node) >= best) continue;
      query.budget.spend(1);
      if (right[node] !== 0) {
        query.openNearFirst(node);
        continue;
      }
      const before = best;
      for (let other = start[node]; other < end[node]; other++) {
        const apart = query.toSlot(other);
        if (apart >= best || partOf[other] === part) continue;
        best = apart;
        this.nearest[slot] = other;
      }
      if (best < before) query.limitSquared(best);
    }
    this.apart[slot] = best;
  }

  private searchByGaps(slot: number, part: number, best: number): void {
    const { query, partOf, partOfNode } = this;
    const { right, start, end, bounds, disks } = this.tree;
    const { x, y, z, r, curved } = disks;
    const { contacts } = disks.rule;
    let node = query.aim(slot);
    for (let limit = Infinity; node >= 0; node = query.next()) {
      if (best < limit) {
        limit = best;
        query.limitSquared(outerCutoff(disks.chord(Math.max(0, best + r[slot] + bounds[MAX_R])), query.error));
      }
      if (contacts && query.rulesOut(node)) continue;
      if (partOfNode[node] === part || this.lengthTo(node) - (r[slot] + bounds[8 * node + MAX_R]) >= best) continue;
      query.budget.spend(1);
      if (right[node] !== 0) query.openNearFirst(node);
      for (let other = start[node]; right[node] === 0 && other < end[node]; other++) {
        if (partOf[other] === part) continue;
        const length = curved ? arcBetween(x, y, z, slot, other) : Math.sqrt(query.toSlot(other));
        const gap = length - (r[slot] + r[other]);
        if (gap >= best || contacts?.allows(disks.originOf(slot), disks.originOf(other)) === false) continue;
        best = gap;
        this.nearest[slot] = other;
      }
    }
    this.apart[slot] = best;
  }

  /** A lower bound on the length, or arc, from the query to a node's sites. */
  private lengthTo(node: number): number {
    const { bounds, disks } = this.tree;
    const length = disks.metric.reachOf(Math.sqrt(this.query.examineDistance(node)));
    if (!disks.curved || length < NEAR_ANTIPODES) return length;
    // The nearest site is the furthest from the query's antipode, and that short chord is accurate.
    const { x, y, z } = this.query;
    const dx = maxDistance(-x, -x, bounds[8 * node], bounds[8 * node + 1]);
    const dy = maxDistance(-y, -y, bounds[8 * node + 2], bounds[8 * node + 3]);
    const dz = maxDistance(-z, -z, bounds[8 * node + 4], bounds[8 * node + 5]);
    return Math.PI - disks.metric.reachOf(norm(dx, dy, dz));
  }
}
