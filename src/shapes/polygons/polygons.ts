/** Many shapes in flat arrays: polygons, lines, points, and collections of those. */
import { FloatList, IntList } from '../../base/arrays.js';

/**
 * A shape is one or more parts. A polygon part is an outer ring, counter-clockwise, and then its holes, clockwise; it holds
 * its edges, and all points that an odd number of its rings go around. A line is a ring that is open, and a point is a
 * line from itself to itself. An edge runs from vertex i to i + 1 wherever the two are in one ring.
 */
export interface Polygons {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly ringOf: Int32Array;
  /** For each ring, the outer ring of its part; or `LINE`. */
  readonly shellOf: Int32Array;
  /** Each ring's first vertex, then the number of vertices. */
  readonly ringStart: Int32Array;
  /** Each shape's first ring, then the number of rings. */
  readonly shapeStart: Int32Array;
  /** Whether x and y are longitude and latitude. Edges are then straight in degrees. */
  readonly curved: boolean;
  /** The largest absolute coordinate. */
  readonly magnitude: number;
}

export const LINE = -1;

export function firstVertex({ ringStart, shapeStart }: Polygons, shape: number): number {
  return ringStart[shapeStart[shape]];
}

export function lastVertex({ ringStart, shapeStart }: Polygons, shape: number): number {
  return ringStart[shapeStart[shape + 1]] - 1;
}

/** Builds `Polygons` one ring at a time. */
export class PolygonPacker {
  readonly x = new FloatList();
  readonly y = new FloatList();
  private readonly shellOf = new IntList();
  private readonly ringStart = new IntList();
  private readonly shapeStart = new IntList();

  constructor() {
    this.ringStart.push(0);
    this.shapeStart.push(0);
  }

  get size(): number {
    return this.shapeStart.length - 1;
  }

  /** Whether the shape in hand has no ring yet. */
  get isEmpty(): boolean {
    return this.shellOf.length === this.shapeStart.values[this.size];
  }

  addVertex(x: number, y: number): void {
    this.x.push(x);
    this.y.push(y);
  }

  /** Ends the ring of the vertices added since the last. Returns whether it was closed, and closes it if not. */
  endRing(isHole: boolean): boolean {
    const { x, y, shellOf } = this;
    const from = this.ringStart.values[shellOf.length];
    const last = x.length - 1;
    const closed = last > from && x.values[from] === x.values[last] && y.values[from] === y.values[last];
    if (!closed) this.addVertex(x.values[from], y.values[from]);
    const to = x.length;
    if (ringMoments(x.values, y.values, from, to, ringSpan(x.values, y.values, from, to)).area < 0 !== isHole) {
      x.values.subarray(from, to).reverse();
      y.values.subarray(from, to).reverse();
    }
    shellOf.push(isHole ? shellOf.values[shellOf.length - 1] : shellOf.length);
    this.ringStart.push(to);
    return closed;
  }

  /** Ends a line, or a point. */
  endLine(): void {
    const from = this.ringStart.values[this.shellOf.length];
    if (this.x.length === from + 1) this.addVertex(this.x.values[from], this.y.values[from]);
    this.shellOf.push(LINE);
    this.ringStart.push(this.x.length);
  }

  endShape(): void {
    this.shapeStart.push(this.shellOf.length);
  }

  /** Drops the shape in hand. */
  abandon(): void {
    this.shellOf.length = this.shapeStart.values[this.size];
    this.ringStart.length = this.shellOf.length + 1;
    this.x.length = this.y.length = this.ringStart.values[this.shellOf.length];
  }

  polygons(curved: boolean): Polygons {
    const [x, y, ringStart] = [this.x.view(), this.y.view(), this.ringStart.view()];
    const ringOf = new Int32Array(x.length);
    let magnitude = 0;
    for (let i = 0, ring = 0; i < x.length; i++) {
      if (i === ringStart[ring + 1]) ring++;
      ringOf[i] = ring;
      const size = Math.max(Math.abs(x[i]), Math.abs(y[i]));
      if (size > magnitude) magnitude = size;
    }
    const [shellOf, shapeStart] = [this.shellOf.view(), this.shapeStart.view()];
    return { x, y, ringOf, shellOf, ringStart, shapeStart, curved, magnitude };
  }
}

/** How far the vertices `from .. to` lie from the first of them, along either axis; but never 0. */
export function ringSpan(x: Float64Array, y: Float64Array, from: number, to: number): number {
  let span = 1e-300;
  for (let i = from; i < to; i++) {
    const apart = Math.max(Math.abs(x[i] - x[from]), Math.abs(y[i] - y[from]));
    if (apart > span) span = apart;
  }
  return span;
}

/** A size, such as an area, and its centroid times that size. */
export interface Moments {
  area: number;
  x: number;
  y: number;
}

/** A ring's signed area, about its first vertex. Lengths are in units of `unit`, which keeps their products within range. */
export function ringMoments(x: Float64Array, y: Float64Array, from: number, to: number, unit: number): Moments {
  let [area, sumX, sumY, ax, ay] = [0, 0, 0, 0, 0];
  const perUnit = 1 / unit;
  for (let i = from + 1; i < to; i++) {
    const bx = (x[i] - x[from]) * perUnit;
    const by = (y[i] - y[from]) * perUnit;
    const twice = ax * by - ay * bx;
    area += twice;
    sumX += twice * (ax + bx);
    sumY += twice * (ay + by);
    ax = bx;
    ay = by;
  }
  return { area: area / 2, x: sumX / 6, y: sumY / 6 };
}
