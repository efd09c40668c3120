/**
 * Joins the components of some shapes into a minimum spanning tree, by Borůvka's algorithm on a run tree. A *bridge* is
 * a link of that tree, and its length is the distance from edge to edge. A *part* here is a component of the forest so
 * far.
 */
import type { UnionFind } from '../base/union-find.js';
import type { Contacts } from '../geometry/contacts.js';
import { nearerChild } from './edge-search.js';
import { MIXED, type RunTree, WHOLE } from './run-tree.js';
import { budgetFor, RUN_LENGTHS, treeOfShapes } from './shape-links.js';
import type { ShapePairs } from './shape-pairs.js';
import { BOX, distanceBetween } from './oriented-boxes.js';

export interface Bridge {
  source: number;
  target: number;
  /** Rounded. */
  distance: number;
}

type Parts = Pick<UnionFind, 'find' | 'joinRoots'>;

/** @param sets - Must already join all linked shapes that meet. It is left joining all of these, as far as `contacts` allows. */
export function bridgesAmong(pairs: ShapePairs, all: Int32Array, sets: Parts, contacts?: Contacts): Bridge[] {
  const shapes = contacts ? all : withoutDuplicates(pairs, all);
  const bridges: Bridge[] = [];
  let parts = new Set(shapes.map((shape) => sets.find(shape))).size;
  for (const edges of RUN_LENGTHS) {
    if (parts <= 1) break;
    const search = new BridgeSearch(pairs, treeOfShapes(pairs, shapes, edges), edges === WHOLE, sets, contacts);
    const budget = 2 * budgetFor(pairs, shapes, edges);
    for (let outgoing; parts > 1 && (outgoing = search.findShortest(budget));) {
      if (outgoing.length === 0) return bridges;
      for (const bridge of outgoing) {
        const [a, b] = [sets.find(bridge.source), sets.find(bridge.target)];
        // Bridges that would close a cycle are all equally long, so any one of them may be dropped.
        if (a === b) continue;
        sets.joinRoots(a, b);
        bridges.push(bridge);
        parts--;
      }
    }
  }
  return bridges;
}

/**
 * Leaves out the shapes that have exactly the edges of an earlier one. A join of tables often makes such duplicates.
 */
function withoutDuplicates(
  { polygons: { x, y, ringOf }, wholes: { first, last } }: ShapePairs,
  shapes: Int32Array,
): Int32Array {
  const earlier = new Map<number, number>();
  return shapes.filter((shape) => {
    const [from, edges] = [first[shape], last[shape] - first[shape]];
    const key = x[from] + Math.E * y[from] + Math.PI * x[from + (edges >> 1)] + edges;
    const other = earlier.get(key) ?? -1;
    if (other < 0) earlier.set(key, shape);
    let same = other >= 0 && last[other] - first[other] === edges;
    for (let i = from, j = first[other]; same && i <= from + edges; i++, j++)
      same = x[i] === x[j] && y[i] === y[j] && ringOf[i] - ringOf[from] === ringOf[j] - ringOf[first[other]];
    return !same;
  });
}

class BridgeSearch {
  /** The part that all of a node is in, or `MIXED`. */
  private readonly partOf: Int32Array;
  /** Each leaf's nearest leaf in another part, or -1 if unknown; and its distance, or a lower bound on it. */
  private readonly nearest: Int32Array;
  private readonly apart: Float64Array;

  constructor(
    private readonly pairs: ShapePairs,
    private readonly tree: RunTree,
    private readonly whole: boolean,
    private readonly sets: Parts,
    private readonly contacts?: Contacts,
  ) {
    this.partOf = new Int32Array(tree.right.length);
    this.nearest = new Int32Array(tree.right.length).fill(-1);
    this.apart = new Float64Array(tree.right.length).fill(-1);
  }

  /**
   * One round of Borůvka's algorithm: each part's shortest outgoing bridge, in increasing order. Null if that exceeds
   * the budget.
   */
  findShortest(budget: number): Bridge[] | null {
    const { partOf, nearest, apart, tree, sets } = this;
    const { search } = this.pairs;
    const { right, owner } = tree;
    for (let node = right.length - 1; node >= 0; node--) {
      if (right[node] === 0) partOf[node] = sets.find(owner[node]);
      else partOf[node] = partOf[node + 1] === partOf[right[node]] ? partOf[node + 1] : MIXED;
    }
    const outgoing = new Map<number, Bridge>();
    const before = search.work;
    const shortest = (leaf: number): number => outgoing.get(partOf[leaf])?.distance ?? Infinity;
    const offer = (leaf: number): void => {
      if (nearest[leaf] >= 0 && apart[leaf] < shortest(leaf))
        outgoing.set(partOf[leaf], { source: owner[leaf], target: owner[nearest[leaf]], distance: apart[leaf] });
    };
    // What is still known from the last round goes first, and bounds the searches.
    for (let leaf = 0; leaf < right.length; leaf++) {
      if (nearest[leaf] >= 0 && partOf[nearest[leaf]] === partOf[leaf]) nearest[leaf] = -1;
      offer(leaf);
    }
    for (let leaf = 0; leaf < right.length && search.work - before <= budget; leaf++) {
      if (right[leaf] !== 0 || nearest[leaf] >= 0 || apart[leaf] >= shortest(leaf)) continue;
      search.setGap(shortest(leaf));
      for (const shift of search.shifts) this.improve(leaf, 0, shift);
      apart[leaf] = search.gap;
      offer(leaf);
    }
    this.pairs.monitor.countSteps(search.work - before);
    return search.work - before > budget ? null : [...outgoing.values()].sort((a, b) => a.distance - b.distance);
  }

  /** Looks in a node for a leaf of another part that is nearer than the search's gap, and lowers that. */
  private improve(leaf: number, node: number, shift: number): void {
    const { tree, partOf, pairs } = this;
    const { search } = pairs;
    search.work++;
    if (partOf[node] === partOf[leaf] || search.reach.separates(tree.boxes, BOX * leaf, tree.boxes, BOX * node, shift))
      return;
    // What can be nearer only by a rounding error is passed over too, or a pile of equally near shapes would all be measured.
    const { distance, error } = search.reach;
    if (!pairs.polygons.curved && distanceBetween(tree.boxes, BOX * leaf, BOX * node) > distance - 3 * error) return;
    if (tree.right[node] !== 0) {
      const near = nearerChild(search.reach, tree, node, tree.boxes[BOX * leaf] - shift, tree.boxes[BOX * leaf + 1]);
      this.improve(leaf, near, shift);
      return this.improve(leaf, node + 1 + tree.right[node] - near, shift);
    }
    if (this.contacts?.allows(tree.owner[leaf], tree.owner[node]) === false) return;
    const before = search.gap;
    if (this.whole) pairs.betweenEdges(tree.owner[leaf], tree.owner[node], before);
    else search.runPairs(tree, leaf, tree, node, shift, search.noteDistance);
    if (search.gap < before) this.nearest[leaf] = node;
  }
}
