/**
 * A dual-tree traversal of two run trees (run-tree.ts), which finds the pairs of edges that are near each other and
 * measures them.
 */
import { IntList } from '../base/arrays.js';
import { ARC_TOLERANCE, arcBetweenEdges, FINEST } from './polygons/edge-arcs.js';
import { crossesPath, edgesTouch, type Path, squaredToEdge, vertexWithin } from './polygons/edges.js';
import type { Polygons } from './polygons/polygons.js';
import { RADIANS } from '../geometry/sphere.js';
import type { RunTree } from './run-tree.js';
import { BOX, Reach, scaleOf, spanBox, orientBox, toBox } from './oriented-boxes.js';
import { TangentBoxes } from './tangent-boxes.js';

/** Is given two edges, and the shift of the second. Returns true to stop the search. */
export type EdgeVisitor = (i: number, j: number, shift: number) => boolean;

/** The tangent boxes of a search: a leaf, the edge in hand, a piece of an edge, and from there on the leaf's edges. */
const [LEAF, EDGE, PIECE, OTHERS] = [0, 1, 2, 3];

export class EdgeSearch {
  /** The steps taken: one for each node opened, and one for every 16 edges or pairs of edges tested. */
  work = 0;
  /** The whole turns by which one shape may have to be moved to meet another. */
  readonly shifts: readonly number[];
  readonly reach: Reach;
  /** The gap of `areWithin`, or the least distance that `noteDistance` has seen; in the unit of lengths. */
  gap = 0;
  private readonly scale: number;
  /** The factor that converts an input length into the units of `reach`. */
  private readonly perLength: number;
  private readonly touching: Reach;
  private readonly pathBox = new Float64Array(BOX);
  private readonly near = [new IntList(), new IntList()];
  private readonly tangents = new TangentBoxes();

  constructor(
    readonly polygons: Polygons,
    sphereRadius: number | null,
  ) {
    // Some shift must bring any two longitudes within half a turn of each other.
    this.shifts = !polygons.curved ? [0] : polygons.magnitude <= 270 ? [0, 360, -360] : [0, 360, -360, 720, -720];
    this.scale = scaleOf(polygons);
    this.perLength = sphereRadius === null ? this.scale : 1 / (sphereRadius * RADIANS);
    this.reach = new Reach(polygons);
    this.touching = new Reach(polygons);
  }

  setGap(gap: number): void {
    this.gap = gap;
    this.reach.set(gap * this.perLength);
  }

  /** Whether two edges are within the gap: exactly in the plane, and on the sphere where they touch. */
  readonly areWithin: EdgeVisitor = (i, j, shift) => {
    const { polygons, gap } = this;
    if (gap === 0) return edgesTouch(polygons, i, j, shift);
    if (polygons.curved)
      return this.arePlainlyWithin(i, j) || edgesTouch(polygons, i, j, shift) || this.between(i, j) <= gap;
    return (
      this.isWithin(i, j) ||
      this.isWithin(j, i) ||
      this.isWithin(i + 1, j) ||
      this.isWithin(j + 1, i) ||
      edgesTouch(polygons, i, j, 0)
    );
  };

  /** Whether two vertices on the sphere are so far within the gap that their edges need not be measured. */
  arePlainlyWithin(i: number, j: number): boolean {
    const { x, y } = this.polygons;
    if (this.reach.chord === 0) return false;
    const north = Math.sin(((y[j] - y[i]) * RADIANS) / 2);
    const east = Math.sin(((x[j] - x[i]) * RADIANS) / 2);
    const chord = 2 * Math.sqrt(north * north + Math.cos(y[i] * RADIANS) * Math.cos(y[j] * RADIANS) * east * east);
    return chord * (1 + ARC_TOLERANCE) + 3 * FINEST < this.reach.chord;
  }

  /** Lowers the gap to the distance between two edges that do not touch, if that is less. */
  readonly noteDistance: EdgeVisitor = (i, j) => {
    const distance = this.between(i, j);
    if (distance < this.gap) this.setGap(distance);
    return false;
  };

  /** Visits the pairs of edges of two nodes that may be within the gap, the nearer halves first. Returns whether it was stopped. */
  pairs(one: RunTree, a: number, other: RunTree, b: number, shift: number, visit: EdgeVisitor): boolean {
    this.work++;
    if (this.reach.separates(one.boxes, BOX * a, other.boxes, BOX * b, shift)) return false;
    if (one.right[a] === 0 && other.right[b] === 0) return this.runPairs(one, a, other, b, shift, visit);
    if (splitsFirst(one, a, other, b)) {
      const near = nearerChild(this.reach, one, a, other.boxes[BOX * b] + shift, other.boxes[BOX * b + 1]);
      const far = a + 1 + one.right[a] - near;
      return this.pairs(one, near, other, b, shift, visit) || this.pairs(one, far, other, b, shift, visit);
    }
    const near = nearerChild(this.reach, other, b, one.boxes[BOX * a] - shift, one.boxes[BOX * a + 1]);
    const far = b + 1 + other.right[b] - near;
    return this.pairs(one, a, other, near, shift, visit) || this.pairs(one, a, other, far, shift, visit);
  }

  /** The same for two leaves. A leaf against itself gives each pair once. */
  runPairs(one: RunTree, a: number, other: RunTree, b: number, shift: number, visit: EdgeVisitor): boolean {
    const { x, y } = this.polygons;
    const { reach, scale } = this;
    if (visit === this.noteDistance) this.noteFacingEdges(one, a, other, b, shift);
    const extra = Math.min(reach.extraAcross(one.boxes, BOX * a), reach.extraAcross(other.boxes, BOX * b));
    const count = this.clip(one, a, other.boxes, BOX * b, -shift, extra, this.near[0]);
    const otherCount = count > 0 ? this.clip(other, b, one.boxes, BOX * a, shift, extra, this.near[1]) : 0;
    const [edges, otherEdges] = [this.near[0].values, this.near[1].values];
    const same = one === other && a === b && shift === 0;
    if (reach.chord > 0) {
      if (otherCount === 0) return false;
      if (!same) this.keepInReach(this.near[1], one.boxes, BOX * a);
      return this.near[1].length > 0 && this.curvedPairs(other.boxes, BOX * b, same, shift, visit);
    }
    for (let m = 0; m < count; m++) {
      this.work += ((otherCount * (m + 1)) >> 4) - ((otherCount * m) >> 4);
      const i = edges[m];
      const margin = reach.distance / scale;
      const left = Math.min(x[i], x[i + 1]) - shift - margin;
      const right = Math.max(x[i], x[i + 1]) - shift + margin;
      const bottom = Math.min(y[i], y[i + 1]) - margin;
      const top = Math.max(y[i], y[i + 1]) + margin;
      for (let n = same ? m + 1 : 0; n < otherCount; n++) {
        const j = otherEdges[n];
        if ((x[j] < left && x[j + 1] < left) || (x[j] > right && x[j + 1] > right)) continue;
        if ((y[j] < bottom && y[j + 1] < bottom) || (y[j] > top && y[j + 1] > top)) continue;
        if (visit(i, j, shift)) return true;
      }
    }
    return false;
  }

  /** Whether a vertex, shifted, may be in a box. */
  isInBox(vertex: number, shift: number, boxes: Float64Array, at: number): boolean {
    const { x, y } = this.polygons;
    return toBox(boxes, at, x[vertex] * this.scale + shift, y[vertex] * this.scale) <= 2 * this.reach.error;
  }

  /**
   * Visits edges of a node, an odd number for each ring that a path crosses an odd number of times. In a box that the path
   * does not end in, a chain of edges counts as its chord does, and a whole ring not at all.
   */
  crossings(tree: RunTree, node: number, path: Path, visit: (edge: number) => void): void {
    const { pathBox, scale } = this;
    const [dx, dy] = [path.qx * scale - path.px * scale, path.qy * scale - path.py * scale];
    orientBox(pathBox, 0, dx * dx, dx * dy, dy * dy);
    const [u, v] = [dx * pathBox[2] + dy * pathBox[3], dy * pathBox[2] - dx * pathBox[3]];
    spanBox(
      pathBox,
      0,
      path.px * scale,
      path.py * scale,
      Math.min(0, u),
      Math.max(0, u),
      Math.min(0, v),
      Math.max(0, v),
    );
    this.follow(tree, node, path, visit);
  }

  /** Visits the leaves of a node that may touch a box, shifted. Returns whether the visitor stopped it. */
  leavesAt(
    tree: RunTree,
    node: number,
    boxes: Float64Array,
    at: number,
    shift: number,
    visit: (leaf: number) => boolean,
  ): boolean {
    this.work++;
    if (this.touching.separates(tree.boxes, BOX * node, boxes, at, shift)) return false;
    if (tree.right[node] === 0) return visit(node);
    return (
      this.leavesAt(tree, node + 1, boxes, at, shift, visit) ||
      this.leavesAt(tree, tree.right[node], boxes, at, shift, visit)
    );
  }

  /** Drops the edges that, going by tangent boxes, are out of reach of a box. */
  private keepInReach(edges: IntList, boxes: Float64Array, at: number): void {
    let kept = 0;
    this.tangents.setBox(LEAF, boxes, at);
    for (let m = 0; m < edges.length; m++)
      if (this.mayReachLeaf(edges.values[m])) edges.values[kept++] = edges.values[m];
    edges.length = kept;
  }

  /** Takes an edge in hand, and tests it against the leaf's tangent box. */
  private mayReachLeaf(edge: number): boolean {
    this.tangents.setEdge(EDGE, this.polygons, edge);
    return !this.tangents.separates(EDGE, LEAF, this.reach.chord) && this.mayReach(edge, EDGE, LEAF);
  }

  /** Visits those pairs of the clipped edges whose tangent boxes are within reach. The second list's edges are in the given box. */
  private curvedPairs(boxes: Float64Array, at: number, same: boolean, shift: number, visit: EdgeVisitor): boolean {
    const { polygons, reach, tangents } = this;
    const [edges, others] = this.near;
    tangents.setBox(LEAF, boxes, at);
    for (let m = 0, made = 0; m < edges.length; m++) {
      const i = edges.values[m];
      if (!this.mayReachLeaf(i)) continue;
      this.work += 1 + (others.length >> 4);
      for (let n = same ? m + 1 : 0; n < others.length; n++) {
        const j = others.values[n];
        for (; made <= n; made++) tangents.setEdge(OTHERS + made, polygons, others.values[made]);
        if (tangents.separates(EDGE, OTHERS + n, reach.chord)) continue;
        if (this.mayReach(i, EDGE, OTHERS + n) && this.mayReach(j, OTHERS + n, EDGE) && visit(i, j, shift)) return true;
      }
    }
    return false;
  }

  /**
   * Whether an edge, or a piece of it, with tangent box `own`, may be within reach of tangent box `other`. A long edge has a wide
   * margin, so it is halved. The margins of its pieces do not cover the error of measuring the whole edge, so the reach is widened.
   */
  private mayReach(edge: number, own: number, other: number, from = 0, to = 1): boolean {
    const { tangents } = this;
    const tolerance = (ARC_TOLERANCE / 4) * this.reach.chord;
    if (tangents.margin(own) <= Math.max(4 * tangents.margin(other), tolerance / 4)) return true;
    const half = (to - from) / 2;
    for (let k = 0; k < 2; k++) {
      const start = from + k * half;
      tangents.setEdge(PIECE, this.polygons, edge, start, start + half);
      if (tangents.separates(PIECE, other, this.reach.chord + 1.01 * tolerance)) continue;
      if (this.mayReach(edge, PIECE, other, start, start + half)) return true;
    }
    return false;
  }

  /** Measures one pair of edges that is likely to be near the least apart, so that few others need be. */
  private noteFacingEdges(one: RunTree, a: number, other: RunTree, b: number, shift: number): void {
    const { x, y } = this.polygons;
    const i = this.edgeNear(one, a, other.boxes[BOX * b] / this.scale + shift, other.boxes[BOX * b + 1] / this.scale);
    const j = this.edgeNear(other, b, x[i] - shift, y[i]);
    this.noteDistance(this.edgeNear(one, a, x[j] + shift, y[j]), j, shift);
  }

  /** The edge of a leaf that starts nearest to a point. */
  private edgeNear({ first, last }: RunTree, leaf: number, toX: number, toY: number): number {
    const { x, y, ringOf } = this.polygons;
    const scaleX = this.polygons.curved ? Math.cos(toY * RADIANS) : this.scale;
    let [edge, least] = [first[leaf], Infinity];
    for (let i = edge, end = last[leaf]; i < end; i++) {
      const dx = (x[i] - toX) * scaleX;
      const dy = (y[i] - toY) * this.scale;
      if (dx * dx + dy * dy >= least || ringOf[i] !== ringOf[i + 1]) continue;
      least = dx * dx + dy * dy;
      edge = i;
    }
    return edge;
  }

  private follow(tree: RunTree, node: number, path: Path, visit: (edge: number) => void): void {
    const { polygons, scale, touching } = this;
    const { boxes, first, last, right } = tree;
    const isOutside = (x: number, y: number): boolean =>
      toBox(boxes, BOX * node, x * scale + path.shift, y * scale) > 2 * touching.error;
    this.work++;
    if (touching.separates(boxes, BOX * node, this.pathBox, 0, path.shift)) return;
    if ((tree.closed[node] === 1 || first[node] >= 0) && isOutside(path.qx, path.qy) && isOutside(path.px, path.py)) {
      if (tree.closed[node] === 0 && crossesPath(polygons, first[node], last[node], path)) visit(first[node]);
      return;
    }
    if (right[node] !== 0) {
      this.follow(tree, node + 1, path, visit);
      return this.follow(tree, right[node], path, visit);
    }
    this.work += (last[node] - first[node]) >> 4;
    for (let i = first[node]; i < last[node]; i++)
      if (crossesPath(polygons, i, i + 1, path) && polygons.ringOf[i] === polygons.ringOf[i + 1]) visit(i);
  }

  /** Lists the edges of a leaf that, shifted, may be within reach of a box. Returns how many. */
  private clip(
    tree: RunTree,
    leaf: number,
    boxes: Float64Array,
    at: number,
    shift: number,
    extra: number,
    into: IntList,
  ): number {
    const { x, y, ringOf } = this.polygons;
    const { scale } = this;
    const cos = boxes[at + 2];
    const sin = boxes[at + 3];
    const length = boxes[at + 4] + this.reach.distance + extra * Math.abs(cos);
    const width = boxes[at + 5] + this.reach.distance + extra * Math.abs(sin);
    const centreX = boxes[at] - shift;
    const centreY = boxes[at + 1];
    into.length = 0;
    this.work += (tree.last[leaf] - tree.first[leaf]) >> 4;
    // Cohen-Sutherland outcodes: a bit for each side of the box that a vertex lies beyond.
    for (let i = tree.first[leaf], last = tree.last[leaf], before = -1; i <= last; i++) {
      const dx = x[i] * scale - centreX;
      const dy = y[i] * scale - centreY;
      const u = dx * cos + dy * sin;
      const v = dy * cos - dx * sin;
      const beyond = +(u > length) | (+(u < -length) << 1) | (+(v > width) << 2) | (+(v < -width) << 3) | 16;
      if ((beyond & before) === 16 && before >= 0 && ringOf[i - 1] === ringOf[i]) into.push(i - 1);
      before = beyond;
    }
    return into.length;
  }

  private isWithin(vertex: number, edge: number): boolean {
    const { polygons, scale, gap, reach } = this;
    const squared = squaredToEdge(polygons, vertex, edge, scale);
    if (squared > reach.distance * reach.distance) return false;
    const inner = reach.distance - 4 * reach.error;
    return (inner > 0 && squared < inner * inner) || vertexWithin(polygons, vertex, edge, gap);
  }

  /** The distance between two edges that do not cross; on the sphere, `Infinity` if it is plainly above the gap. */
  private between(i: number, j: number): number {
    const { polygons, scale, perLength } = this;
    if (polygons.curved) {
      this.work += 2;
      return Math.max(1e-16, arcBetweenEdges(polygons, i, j, this.reach.distance * RADIANS)) / RADIANS / perLength;
    }
    const squared = Math.min(
      squaredToEdge(polygons, i, j, scale),
      squaredToEdge(polygons, i + 1, j, scale),
      squaredToEdge(polygons, j, i, scale),
      squaredToEdge(polygons, j + 1, i, scale),
    );
    return Math.sqrt(squared) / scale;
  }
}

/** Of two nodes that are not both leaves, whether to split the first: the larger goes first. */
export function splitsFirst(one: RunTree, a: number, other: RunTree, b: number): boolean {
  if (one.right[a] === 0 || other.right[b] === 0) return other.right[b] === 0;
  return one.right[a] - a >= other.right[b] - b;
}

/** The child of a node whose box is nearer to a point. */
export function nearerChild(reach: Reach, { boxes, right }: RunTree, node: number, x: number, y: number): number {
  return reach.isNearer(boxes, BOX * (node + 1), BOX * right[node], x, y) ? node + 1 : right[node];
}
