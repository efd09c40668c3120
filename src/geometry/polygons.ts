/** Many polygons in flat arrays, with a hierarchy of boxes over each one's edges. */
import { FloatList, IntList } from '../arrays.js';

/**
 * A shape is one or more parts; a part is an outer ring, counter-clockwise, and then its holes, clockwise. Rings are
 * closed, so an edge runs from vertex i to i + 1 wherever the two are in one ring.
 *
 * Each shape has a binary tree of boxes in heap order: node 1 is all of its edges, and nodes 2k and 2k + 1 are the
 * halves of node k. Node k is at `boxes[boxStart[shape] + 4k]`: | minX maxX minY maxY |
 */
export interface Polygons {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly ringOf: Int32Array;
  /** For each ring, the outer ring of its part. */
  readonly shellOf: Int32Array;
  /** Each ring's first vertex, then the number of vertices. */
  readonly ringStart: Int32Array;
  /** Each shape's first ring, then the number of rings. */
  readonly shapeStart: Int32Array;
  readonly boxStart: Int32Array;
  readonly boxes: Float64Array;
}

/** A node with at most this many edges is a leaf. */
export const LEAF_EDGES = 8;

/** A shape's edges start at the vertices from `firstEdge` up to, not including, `endEdge`. */
export function firstEdge({ ringStart, shapeStart }: Polygons, shape: number): number {
  return ringStart[shapeStart[shape]];
}

export function endEdge({ ringStart, shapeStart }: Polygons, shape: number): number {
  return ringStart[shapeStart[shape + 1]] - 1;
}

/** Builds `Polygons` one ring at a time. */
export class PolygonPacker {
  readonly x = new FloatList();
  readonly y = new FloatList();
  private readonly ringOf = new IntList();
  private readonly shellOf = new IntList();
  private readonly ringStart = new IntList();
  private readonly shapeStart = new IntList();
  private readonly boxStart = new IntList();
  private readonly boxes = new FloatList();

  constructor() {
    this.ringStart.push(0);
    this.shapeStart.push(0);
  }

  get size(): number {
    return this.shapeStart.length - 1;
  }

  addVertex(x: number, y: number): void {
    this.x.push(x);
    this.y.push(y);
    this.ringOf.push(this.shellOf.length);
  }

  /** Ends the ring of the vertices added since the last, and turns it the right way. */
  endRing(isHole: boolean): void {
    const [from, to] = [this.ringStart.values[this.shellOf.length], this.x.length];
    if (
      ringMoments(this.x.values, this.y.values, from, to, ringSpan(this.x.values, this.y.values, from, to)).area < 0 !==
      isHole
    ) {
      this.x.values.subarray(from, to).reverse();
      this.y.values.subarray(from, to).reverse();
    }
    this.shellOf.push(isHole ? this.shellOf.values[this.shellOf.length - 1] : this.shellOf.length);
    this.ringStart.push(to);
  }

  endShape(): void {
    const from = this.ringStart.values[this.shapeStart.values[this.size]];
    this.shapeStart.push(this.shellOf.length);
    this.boxStart.push(this.boxes.length - 4);
    this.bound(this.boxes.length - 4, 1, from, this.x.length - 1);
  }

  /** Drops all but the first `size` shapes, and any ring that is under way. */
  truncate(size: number): void {
    if (size < this.boxStart.length) this.boxes.length = this.boxStart.values[size] + 4;
    this.boxStart.length = size;
    this.shapeStart.length = size + 1;
    this.shellOf.length = this.shapeStart.values[size];
    this.ringStart.length = this.shellOf.length + 1;
    this.x.length = this.y.length = this.ringOf.length = this.ringStart.values[this.shellOf.length];
  }

  /** The shapes so far. The arrays may be longer than their contents, unless `trimmed`. */
  polygons(trimmed: boolean): Polygons {
    const ints = (list: IntList): Int32Array => (trimmed ? list.view() : list.values);
    const floats = (list: FloatList): Float64Array => (trimmed ? list.view() : list.values);
    return {
      x: floats(this.x),
      y: floats(this.y),
      ringOf: ints(this.ringOf),
      shellOf: ints(this.shellOf),
      ringStart: ints(this.ringStart),
      shapeStart: ints(this.shapeStart),
      boxStart: ints(this.boxStart),
      boxes: floats(this.boxes),
    };
  }

  private bound(base: number, node: number, from: number, to: number): void {
    const { boxes } = this;
    const at = base + 4 * node;
    while (boxes.length < at + 4) boxes.push(0);
    if (to - from > LEAF_EDGES) {
      this.bound(base, 2 * node, from, (from + to) >> 1);
      this.bound(base, 2 * node + 1, (from + to) >> 1, to);
      const left = base + 8 * node;
      for (let k = 0; k < 4; k++)
        boxes.values[at + k] = (k % 2 === 0 ? Math.min : Math.max)(boxes.values[left + k], boxes.values[left + 4 + k]);
      return;
    }
    const box = boxes.values;
    box[at] = box[at + 2] = Infinity;
    box[at + 1] = box[at + 3] = -Infinity;
    for (let i = from; i <= to; i++) {
      box[at] = Math.min(box[at], this.x.values[i]);
      box[at + 1] = Math.max(box[at + 1], this.x.values[i]);
      box[at + 2] = Math.min(box[at + 2], this.y.values[i]);
      box[at + 3] = Math.max(box[at + 3], this.y.values[i]);
    }
  }
}

function ringSpan(x: Float64Array, y: Float64Array, from: number, to: number): number {
  let span = 0;
  for (let i = from; i < to; i++) span = Math.max(span, Math.abs(x[i] - x[from]), Math.abs(y[i] - y[from]));
  return span;
}

/**
 * A ring's signed area, and its centroid relative to its first vertex and times that area. Lengths are in units of
 * `unit`, which keeps their products within range.
 */
export function ringMoments(
  x: Float64Array,
  y: Float64Array,
  from: number,
  to: number,
  unit: number,
): { area: number; x: number; y: number } {
  let area = 0;
  let sumX = 0;
  let sumY = 0;
  for (let i = from + 1; i < to - 1; i++) {
    const ax = (x[i] - x[from]) / unit;
    const ay = (y[i] - y[from]) / unit;
    const bx = (x[i + 1] - x[from]) / unit;
    const by = (y[i + 1] - y[from]) / unit;
    const triangle = (ax * by - ay * bx) / 2;
    area += triangle;
    sumX += (triangle * (ax + bx)) / 3;
    sumY += (triangle * (ay + by)) / 3;
  }
  return { area, x: sumX, y: sumY };
}
