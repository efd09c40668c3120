/**
 * Joins two sides of which at least one has polygons or lines. A point or a disk on the other side becomes a shape of one point,
 * with a radius. Each group of the second side has a run tree of its whole shapes, which each shape of the first side searches.
 * With times each slab (contacts.ts) has one instead, and a shape searches those of its own slab and the two next to it.
 */
import { extent, groupBy, groupOf, IntList } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { Monitor } from '../base/monitor.js';
import { reportItem } from '../base/progress.js';
import { Contacts } from '../geometry/contacts.js';
import type { Disks } from '../geometry/disks.js';
import { placeDisks, placePositions } from '../geometry/place.js';
import { RADIANS } from '../geometry/sphere.js';
import type { Geometry } from '../graphs/geometry.js';
import { BATCH, type LinkBatch } from '../neighbours/links.js';
import { nearerChild } from '../shapes/edge-search.js';
import { BOX, Reach, scaleOf } from '../shapes/oriented-boxes.js';
import { PolygonPacker, type Polygons } from '../shapes/polygons/polygons.js';
import type { RunTree } from '../shapes/run-tree.js';
import { ShapePairs } from '../shapes/shape-pairs.js';
import { concatenated, type JoinColumns, type Joiner, merged, radiiOf, type Sides } from './sides.js';
import { compareGaps, decimalSum } from './ties.js';

/** Distances in the plane that differ by less than this share of the largest coordinate are compared exactly. */
const NEAR_TIE = 2 ** -44;

export class ShapeJoiner implements Joiner {
  private readonly shapes: ShapePairs;
  private readonly centres: Disks;
  private readonly radii: Float64Array;
  private readonly gap: number;
  private readonly contacts: Contacts;
  /** The number of sites on the first side. */
  private readonly size: number;
  /** For each group, or slab, with sites on the second side: their tree, and the largest radius in each of its nodes. */
  private readonly trees = new Map<number, { tree: RunTree; largest: Float64Array }>();
  private readonly reach: Reach;
  /** The factor that converts a length into the units of `reach`. */
  private readonly perLength: number;
  /** How far from the source's own edge the search in hand looks. */
  private limit = 0;

  constructor(private readonly sides: Sides) {
    const { first, second, groups } = sides;
    if ([first, second].some(({ z, box, shape }) => z || box || (shape !== 'disk' && shape !== 'polygon')))
      throw new UnsupportedError(
        'polygons and lines are joined to points and disks in the open plane or on the sphere: leave out the z, the box or the shape',
      );
    const { sphereRadius } = first;
    const monitor = new Monitor();
    const polygons = polygonsOfBoth(shapesOf(first), shapesOf(second));
    this.shapes = new ShapePairs(polygons, sphereRadius, monitor);
    this.centres = placeDisks(placePositions(merged(sides), monitor), { r: 0, gap: 0, directed: false });
    this.radii = concatenated(radiiOf(first), first.directed ? new Float64Array(second.x.length) : radiiOf(second));
    this.gap = first.gap;
    this.contacts = new Contacts(sides, groups ?? null);
    const size = (this.size = first.x.length);
    this.reach = new Reach(polygons);
    this.perLength = sphereRadius === null ? scaleOf(polygons) : 1 / (sphereRadius * RADIANS);
    const labels = (this.contacts.slabs ?? groups)?.subarray(size) ?? new Int32Array(second.x.length);
    const count = labels.length > 0 ? extent(labels)[1] + 1 : 0;
    const grouped = groupBy(labels, count);
    for (let group = 0; group < count; group++) {
      const members = groupOf(grouped, group).map((site) => site + size);
      if (members.length === 0) continue;
      const tree = this.shapes.treeOver(this.shapes.wholes, members);
      const largest = new Float64Array(tree.right.length);
      for (let node = largest.length - 1; node >= 0; node--) {
        const right = tree.right[node];
        largest[node] = right === 0 ? this.radii[tree.owner[node]] : Math.max(largest[node + 1], largest[right]);
      }
      this.trees.set(group, { tree, largest });
    }
  }

  columns(): JoinColumns {
    const { size, shapes, radii } = this;
    const matches = this.sides.hasRule ? new Int32Array(size) : null;
    const nearest = new Int32Array(size).fill(-1);
    const [lengths, distances] = [0, 1].map(() => new Float64Array(size).fill(NaN));
    const { curved, magnitude } = shapes.polygons;
    const margin = curved ? 0 : NEAR_TIE * magnitude;
    for (let s = 0; s < size; s++) {
      reportItem('Joining shapes', s, size);
      let [best, least] = [-1, Infinity];
      const isNearer = (t: number, apart: number): boolean => {
        if (best < 0 || Math.abs(apart - least) > margin) return apart < least;
        if (curved || apart === 0 || least === 0) return (apart - least || t - best) < 0;
        const most = least + radii[s] + Math.max(radii[t], radii[best]) + 2 * margin;
        return (compareGaps(shapes, radii, [s, t, best], most) || t - best) < 0;
      };
      this.search(s, matches ? this.gap : Infinity, (t) => {
        if (matches && !this.isWithin(s, t, this.gap)) return;
        if (matches) matches[s]++;
        if (least === 0 && t > best) return;
        const apart = matches && this.gap === 0 ? 0 : this.between(s, t);
        if (isNearer(t, apart)) [best, least] = [t, apart];
        if (!matches) this.limit = least + margin;
      });
      if (best < 0) continue;
      nearest[s] = best - size;
      lengths[s] = this.centres.length(s, best);
      distances[s] = least;
    }
    return { matches, nearest, lengths, distances };
  }

  *batches(): Generator<LinkBatch, void> {
    const { size, gap } = this;
    const [sources, targets] = [new IntList(), new IntList()];
    for (let s = 0; s < size; s++) {
      this.search(s, gap, (t) => this.isWithin(s, t, gap) && targets.push(t - size));
      targets.view().subarray(sources.length).sort();
      while (sources.length < targets.length) sources.push(s);
      if (sources.length < (s + 1 < size ? BATCH : 1)) continue;
      const lengths = Float64Array.from(sources.view(), (from, i) =>
        this.centres.length(from, size + targets.values[i]),
      );
      yield { sources: sources.toArray(), targets: targets.toArray(), lengths };
      sources.length = targets.length = 0;
    }
  }

  readonly distance = (source: number, target: number): number => this.between(source, this.size + target);

  private isWithin(s: number, t: number, gap: number): boolean {
    return this.shapes.areWithin(s, t, decimalSum(gap, this.radii[s], this.radii[t]));
  }

  /** The distance from edge to edge. It is 0 only where the two meet. */
  private between(s: number, t: number): number {
    if (this.isWithin(s, t, 0)) return 0;
    return Math.max(Number.MIN_VALUE, this.shapes.betweenEdges(s, t, Infinity) - this.radii[s] - this.radii[t]);
  }

  /** Visits the shapes of the second side that may be within a limit of s, about the nearest first. A visit may lower `this.limit`. */
  private search(s: number, limit: number, visit: (t: number) => unknown): void {
    const { slabs } = this.contacts;
    this.limit = limit;
    if (slabs) for (const step of [0, -1, 1]) this.searchTree(s, slabs[s] + step, visit);
    else this.searchTree(s, this.sides.groups?.[s] ?? 0, visit);
  }

  private searchTree(s: number, label: number, visit: (t: number) => unknown): void {
    const { reach, shapes, perLength } = this;
    const { boxes } = shapes.wholes;
    const found = this.trees.get(label);
    if (!found) return;
    const { tree, largest } = found;
    // Shapes that meet at a pole may be far apart in longitude, and only a reach above 0 allows for that.
    const own = this.radii[s] + (shapes.poles[s] === 0 ? 0 : 1e-6 / perLength);
    const isNear = (node: number): boolean => {
      reach.set((this.limit + own + largest[node]) * perLength);
      for (const shift of shapes.search.shifts)
        if (!reach.separates(boxes, BOX * s, tree.boxes, BOX * node, shift)) return true;
      return false;
    };
    const open = (node: number): void => {
      if (!isNear(node)) return;
      if (tree.right[node] === 0) return void (this.contacts.allows(s, tree.owner[node]) && visit(tree.owner[node]));
      const near = nearerChild(reach, tree, node, boxes[BOX * s], boxes[BOX * s + 1]);
      open(near);
      open(node + 1 + tree.right[node] - near);
    };
    open(0);
  }
}

function shapesOf({ x, y, polygons, sphereRadius }: Geometry): Polygons {
  if (polygons) return polygons;
  const packer = new PolygonPacker();
  for (let site = 0; site < x.length; site++) {
    packer.addVertex(x[site], y[site]);
    packer.endLine();
    packer.endShape();
  }
  return packer.polygons(sphereRadius !== null);
}

function polygonsOfBoth(a: Polygons, b: Polygons): Polygons {
  const [vertices, rings] = [a.x.length, a.shellOf.length];
  // A negative number is a mark, and no index.
  const indices = (first: Int32Array, second: Int32Array, offset: number): Int32Array =>
    new Int32Array(
      concatenated(
        first,
        second.map((index) => (index < 0 ? index : index + offset)),
      ),
    );
  return {
    x: concatenated(a.x, b.x),
    y: concatenated(a.y, b.y),
    ringOf: indices(a.ringOf, b.ringOf, rings),
    shellOf: indices(a.shellOf, b.shellOf, rings),
    ringStart: indices(a.ringStart, b.ringStart.subarray(1), vertices),
    shapeStart: indices(a.shapeStart, b.shapeStart.subarray(1), rings),
    curved: a.curved,
    magnitude: Math.max(a.magnitude, b.magnitude),
  };
}
