/**
 * Lists the links among shapes, by a spatial self-join on a run tree. In practice the time is near-linear in the
 * vertices and links; no bound is proved.
 *
 * The first attempt pairs whole shapes by their boxes. Where boxes prune too little, as for rings within rings, it
 * exceeds its budget and goes on with pieces of rings, and then with single edges. Pairs that are already linked are not
 * opened again. Pieces reveal only where edges are near each other.
 * So a walk through one vertex of each ring then finds, by the even-odd rule, the shapes that lie
 * inside others.
 */
import { IntList } from '../base/arrays.js';
import { splitsFirst } from './edge-search.js';
import { MIXED, runsOf, type RunTree, WHOLE } from './run-tree.js';
import { RUN_EDGES, type ShapePairs } from './shape-pairs.js';
import { BOX } from './oriented-boxes.js';

/** The lengths of runs that are tried in turn. */
export const RUN_LENGTHS = [WHOLE, RUN_EDGES, 1];

export function treeOfShapes(pairs: ShapePairs, shapes: Int32Array, edges: number): RunTree {
  return edges === WHOLE
    ? pairs.treeOver(pairs.wholes, shapes.slice())
    : pairs.treeOver(runsOf(pairs.polygons, shapes, edges));
}

/** The work that one pass over some shapes may take with runs of a length, beside that for the links that it finds. */
export function budgetFor(pairs: ShapePairs, shapes: Int32Array, edges: number): number {
  const vertices = shapes.reduce((sum, shape) => sum + pairs.edgeCount(shape), 0);
  return edges === 1
    ? Infinity
    : pairs.monitor.scaleBudget(4 * vertices + 150 * shapes.length + (edges === WHOLE ? 0 : 12 * vertices));
}

/** A link may come twice. */
export interface ShapeLinks {
  sources: IntList;
  targets: IntList;
}

/** Adds the links among some shapes. Returns false, at once, if that would make more than `most`. */
export function addShapeLinks(
  pairs: ShapePairs,
  shapes: Int32Array,
  gap: number,
  links: ShapeLinks,
  most: number,
): boolean {
  const start = links.sources.length;
  for (const edges of shapes.length > 1 ? RUN_LENGTHS : []) {
    const join = new Join(pairs, treeOfShapes(pairs, shapes, edges), gap, edges === WHOLE, links, most);
    const done = join.run(shapes, start, budgetFor(pairs, shapes, edges));
    if (links.sources.length > most) return false;
    if (done) break;
  }
  return true;
}

/** Each link that is found adds this many steps to the budget. */
const WORK_PER_LINK = 48;

class Join {
  /** The search's work at which to give up. */
  private limit = 0;
  /** Where a pair can be met more than once: for each shape, the later ones that it is known to link to. */
  private readonly known = new Map<number, Set<number>>();

  constructor(
    private readonly pairs: ShapePairs,
    private readonly tree: RunTree,
    private readonly gap: number,
    private readonly whole: boolean,
    private readonly links: ShapeLinks,
    private readonly most: number,
  ) {}

  /** Returns whether it kept to its budget. The links from `start` on are those of earlier attempts. */
  run(shapes: Int32Array, start: number, budget: number): boolean {
    const { search, poles } = this.pairs;
    const before = search.work;
    this.limit = before + budget;
    const { sources, targets } = this.links;
    for (let i = start; i < sources.length; i++) this.note(sources.values[i], targets.values[i]);
    search.setGap(this.gap);
    this.within(0);
    for (const shift of search.shifts) if (shift > 0) this.between(0, 0, shift);
    for (const shift of this.whole ? [] : search.shifts) this.walk(shift);
    for (const pole of [1, 2]) {
      const there = shapes.filter((shape) => (poles[shape] & pole) !== 0);
      for (let i = 0; i < there.length && !this.stopped; i++) for (let j = 0; j < i; j++) this.add(there[j], there[i]);
    }
    this.pairs.monitor.countSteps(search.work - before);
    return !this.stopped;
  }

  private get stopped(): boolean {
    return this.pairs.search.work > this.limit || this.links.sources.length > this.most;
  }

  private within(node: number): void {
    const { owner, right } = this.tree;
    if (owner[node] !== MIXED) return;
    this.within(node + 1);
    this.within(right[node]);
    this.between(node + 1, right[node], 0);
  }

  private between(a: number, b: number, shift: number): void {
    const { tree, pairs } = this;
    const { search } = pairs;
    const [s, t] = [tree.owner[a], tree.owner[b]];
    search.work++;
    if (this.stopped || (s !== MIXED && t !== MIXED && (s === t || (!this.whole && this.isKnown(s, t))))) return;
    if (search.reach.separates(tree.boxes, BOX * a, tree.boxes, BOX * b, shift)) return;
    if (tree.right[a] === 0 && tree.right[b] === 0) {
      if (this.whole ? pairs.areWithin(s, t, this.gap) : search.runPairs(tree, a, tree, b, shift, search.areWithin))
        this.add(s, t);
    } else if (splitsFirst(tree, a, tree, b)) {
      this.between(a + 1, b, shift);
      this.between(tree.right[a], b, shift);
    } else {
      this.between(a, b + 1, shift);
      this.between(a, tree.right[b], shift);
    }
  }

  /** Goes from ring to ring in the order of the tree, which keeps the steps short, and links each to the parts that it is in. */
  private walk(shift: number): void {
    const { tree } = this;
    const { search, parities, polygons } = this.pairs;
    const { x, y, ringOf, ringStart } = polygons;
    const path = { px: 0, py: 0, qx: parities.outside, qy: 0, shift };
    const shapeOf = new Map<number, number>();
    for (let node = 0; node < tree.right.length; node++)
      if (tree.right[node] === 0) shapeOf.set(ringOf[tree.first[node]], tree.owner[node]);
    parities.clear();
    for (let node = 0; node < tree.right.length && !this.stopped; node++) {
      const vertex = tree.first[node];
      if (
        tree.right[node] !== 0 ||
        ringStart[ringOf[vertex]] !== vertex ||
        !search.isInBox(vertex, shift, tree.boxes, 0)
      )
        continue;
      [path.px, path.py, path.qx, path.qy] = [path.qx, path.qy, x[vertex], y[vertex]];
      search.crossings(tree, 0, path, parities.cross);
      search.work += parities.inside.length;
      for (const part of parities.inside.view()) {
        const shape = shapeOf.get(part) as number;
        if (shape !== tree.owner[node]) this.add(shape, tree.owner[node]);
      }
    }
  }

  private isKnown(s: number, t: number): boolean {
    return this.known.get(Math.min(s, t))?.has(Math.max(s, t)) ?? false;
  }

  private add(s: number, t: number): void {
    if (!this.whole && this.isKnown(s, t)) return;
    this.links.sources.push(s);
    this.links.targets.push(t);
    this.note(s, t);
  }

  /** Remembers a link, and raises the budget for it. The wider the gap, the more links there are, and near misses with them. */
  private note(s: number, t: number): void {
    if (!this.whole)
      this.known.set(Math.min(s, t), (this.known.get(Math.min(s, t)) ?? new Set<number>()).add(Math.max(s, t)));
    // A pair of large shapes has long borders to follow.
    const { pairs } = this;
    this.limit += pairs.monitor.scaleBudget(
      WORK_PER_LINK + (this.whole ? Math.min(pairs.edgeCount(s), pairs.edgeCount(t)) / 4 : 0),
    );
  }
}
