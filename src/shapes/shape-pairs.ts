/** Questions about two shapes: are they within a gap, and how far apart are they? */
import { identity, IntList } from '../base/arrays.js';
import type { Monitor } from '../base/monitor.js';
import { EdgeSearch, type EdgeVisitor } from './edge-search.js';
import { BOX } from './oriented-boxes.js';
import { ARC_TOLERANCE } from './polygons/edge-arcs.js';
import { firstVertex, lastVertex, LINE, type Polygons } from './polygons/polygons.js';
import { buildRunTree, runsOf, type RunTree, WHOLE } from './run-tree.js';

/** A shape with more edges than this gets a tree of its own, when it is first needed, with runs of so many. */
export const SMALL_SHAPE = 96;
export const RUN_EDGES = 16;

/**
 * The run trees of some shapes, and the tests that use them. They do not depend on the gap, so all graphs of the shapes
 * share them.
 */
export class ShapePairs {
  readonly size: number;
  readonly search: EdgeSearch;
  readonly parities: Parities;
  /** Run s is all of shape s. */
  readonly wholes: RunTree;
  /** For each shape: 1 if it has a vertex at the North Pole, plus 2 if it has one at the South Pole. */
  readonly poles: Uint8Array;
  private readonly trees = new Map<number, RunTree>();
  /** A number for each shape. Many small trees may be built over `wholes`, one for each group. */
  private readonly scratch: Float64Array;
  /** The last pair on the sphere that was tested with a gap, and its distance if that has been measured. */
  private readonly last = { s: -1, t: -1, gap: 0, distance: NaN };

  constructor(
    readonly polygons: Polygons,
    sphereRadius: number | null,
    readonly monitor: Monitor,
  ) {
    this.size = polygons.shapeStart.length - 1;
    this.search = new EdgeSearch(polygons, sphereRadius);
    this.parities = new Parities(polygons);
    this.wholes = runsOf(polygons, identity(this.size), WHOLE);
    this.scratch = new Float64Array(this.size);
    this.poles = new Uint8Array(this.size);
    for (let shape = 0; polygons.curved && polygons.magnitude >= 90 && shape < this.size; shape++) {
      for (let i = firstVertex(polygons, shape), last = lastVertex(polygons, shape); i <= last; i++)
        if (Math.abs(polygons.y[i]) === 90) this.poles[shape] |= polygons.y[i] > 0 ? 1 : 2;
    }
  }

  edgeCount(shape: number): number {
    return this.wholes.last[shape] - this.wholes.first[shape];
  }

  /** One tree over some of the runs; by default, all. It reorders `chosen`. */
  treeOver(runs: RunTree, chosen = identity(runs.owner.length)): RunTree {
    this.monitor.countSteps(2 * chosen.length - 1);
    return buildRunTree(this.polygons, runs, chosen, runs === this.wholes ? this.scratch : undefined);
  }

  /** The tree that has a shape's edges. */
  treeOf(shape: number): RunTree {
    if (this.edgeCount(shape) <= SMALL_SHAPE) return this.wholes;
    const tree = this.trees.get(shape) ?? this.treeOver(runsOf(this.polygons, [shape], RUN_EDGES));
    this.trees.set(shape, tree);
    return tree;
  }

  /** The node of that tree that has them. */
  rootOf(shape: number): number {
    return this.edgeCount(shape) <= SMALL_SHAPE ? shape : 0;
  }

  /** Whether two closed shapes have points within a gap: their edges have, or a ring of one lies inside the other. */
  areWithin(s: number, t: number, gap: number): boolean {
    const { last } = this;
    if (!this.polygons.curved || gap === 0) return this.searchWithin(s, t, gap);
    // A bisection for a pair's threshold asks about gaps that barely differ. On the sphere, one measurement answers them all.
    if (s !== last.s || t !== last.t) [last.s, last.t, last.distance] = [s, t, NaN];
    else if (Number.isNaN(last.distance) && gap !== last.gap && Math.abs(gap - last.gap) < ARC_TOLERANCE * gap)
      last.distance = this.searchWithin(s, t, 0) ? 0 : this.betweenEdges(s, t, Infinity);
    last.gap = gap;
    return Number.isNaN(last.distance) ? this.searchWithin(s, t, gap) : last.distance <= gap;
  }

  private searchWithin(s: number, t: number, gap: number): boolean {
    const { search } = this;
    if ((this.poles[s] & this.poles[t]) !== 0) return true;
    if (search.gap !== gap) search.setGap(gap);
    if (search.arePlainlyWithin(this.wholes.first[s], this.wholes.first[t])) return true;
    for (let i = 0; i < search.shifts.length; i++) {
      const shift = search.shifts[i];
      if (this.isFar(s, t, shift)) continue;
      if (this.visit(s, t, shift, search.areWithin) || this.holdsRing(s, t, shift) || this.holdsRing(t, s, -shift))
        return true;
    }
    return false;
  }

  /** The distance between the edges of two shapes that do not meet, or `most` if that is less. */
  betweenEdges(s: number, t: number, most: number): number {
    const { search } = this;
    search.setGap(most);
    for (const shift of search.shifts) if (!this.isFar(s, t, shift)) this.visit(s, t, shift, search.noteDistance);
    return search.gap;
  }

  private isFar(s: number, t: number, shift: number): boolean {
    return this.search.reach.separates(this.wholes.boxes, BOX * s, this.wholes.boxes, BOX * t, shift);
  }

  private visit(s: number, t: number, shift: number, visit: EdgeVisitor): boolean {
    return this.search.pairs(this.treeOf(s), this.rootOf(s), this.treeOf(t), this.rootOf(t), shift, visit);
  }

  /** Whether the first vertex of some ring of `inner`, shifted, is inside `outer`. */
  private holdsRing(outer: number, inner: number, shift: number): boolean {
    const { ringOf, ringStart } = this.polygons;
    const tree = this.treeOf(inner);
    return this.search.leavesAt(tree, this.rootOf(inner), this.wholes.boxes, BOX * outer, -shift, (leaf) => {
      for (let ring = ringOf[tree.first[leaf]]; ring <= ringOf[tree.last[leaf]]; ring++)
        if (ringStart[ring] >= tree.first[leaf] && this.holds(outer, ringStart[ring], shift)) return true;
      return false;
    });
  }

  /** Whether a vertex, shifted, is inside a shape, going by the edges that pass a test. On an edge, either answer may come. */
  holds(shape: number, vertex: number, shift: number, counts?: (edge: number) => boolean): boolean {
    const { parities, polygons } = this;
    if (!this.search.isInBox(vertex, shift, this.wholes.boxes, BOX * shape)) return false;
    const [qx, qy] = [polygons.x[vertex], polygons.y[vertex]];
    const cross = counts ? (edge: number): unknown => counts(edge) && parities.cross(edge) : parities.cross;
    parities.clear();
    this.search.crossings(
      this.treeOf(shape),
      this.rootOf(shape),
      { px: parities.outside, py: qy, qx, qy, shift },
      cross,
    );
    return parities.inside.length > 0;
  }
}

/**
 * The even-odd rule for a moving point: the set of polygon parts that contain it. Crossing an edge toggles that edge's
 * part. A part is named by its outer ring.
 */
class Parities {
  readonly inside = new IntList();
  /** One more than each part's place in `inside`; 0 for the others. */
  private readonly places: Int32Array;

  constructor(private readonly polygons: Polygons) {
    this.places = new Int32Array(polygons.shellOf.length);
  }

  /** An x to the left of all shapes, however they are shifted. A walk starts there. */
  get outside(): number {
    return this.polygons.curved ? -1500 : -2 * this.polygons.magnitude - 1e-300;
  }

  readonly cross = (edge: number): void => {
    const { inside, places } = this;
    const part = this.polygons.shellOf[this.polygons.ringOf[edge]];
    if (part === LINE) return;
    if (places[part] === 0) {
      inside.push(part);
      places[part] = inside.length;
      return;
    }
    const last = inside.pop();
    inside.values[places[part] - 1] = last;
    places[last] = places[part];
    places[part] = 0;
  };

  clear(): void {
    while (this.inside.length > 0) this.places[this.inside.pop()] = 0;
  }
}
