/**
 * Oriented bounding boxes, which fit a long, thin shape closely whichever way it lies. They are in scaled coordinates
 * (see `scaleOf`), and serve only to prune. Box k is at `boxes[BOX * k]`:
 *
 *     | centre x | centre y | cosine | sine | half length | half width |
 */
import { ROUNDING } from '../geometry/filter.js';
import { RADIANS } from '../geometry/sphere.js';
import { ARC_TOLERANCE, FINEST } from './polygons/edge-arcs.js';
import type { Polygons } from './polygons/polygons.js';
import { TangentBoxes } from './tangent-boxes.js';

export const BOX = 6;

/** A power of two that brings planar coordinates to at most 1. Degrees stay as they are. */
export function scaleOf({ curved, magnitude }: Polygons): number {
  return curved || magnitude === 0 ? 1 : 2 ** Math.min(1000, -Math.ceil(Math.log2(magnitude)));
}

/** Orients a box along the principal axis of some points, given their second moments. */
export function orientBox(boxes: Float64Array, at: number, xx: number, xy: number, yy: number): void {
  const difference = xx - yy;
  const spread = Math.sqrt(difference * difference + 4 * xy * xy);
  const x = difference >= 0 ? difference + spread : 2 * xy;
  const y = difference >= 0 ? 2 * xy : spread - difference;
  const size = Math.sqrt(x * x + y * y);
  boxes[at + 2] = size > 1e-140 ? x / size : 1;
  boxes[at + 3] = size > 1e-140 ? y / size : 0;
}

/** Completes an oriented box, given how far it reaches from (x, y) along its own two axes. */
export function spanBox(
  boxes: Float64Array,
  at: number,
  x: number,
  y: number,
  u0: number,
  u1: number,
  v0: number,
  v1: number,
): void {
  const cos = boxes[at + 2];
  const sin = boxes[at + 3];
  boxes[at] = x + (cos * (u0 + u1) - sin * (v0 + v1)) / 2;
  boxes[at + 1] = y + (sin * (u0 + u1) + cos * (v0 + v1)) / 2;
  boxes[at + 4] = (u1 - u0) / 2;
  boxes[at + 5] = (v1 - v0) / 2;
}

/** Fits a box around the vertices from `first` to `last`. */
export function fitBox(
  { x, y }: Polygons,
  first: number,
  last: number,
  scale: number,
  boxes: Float64Array,
  at: number,
): void {
  // A ring's last vertex repeats its first.
  const end = last > first + 1 && x[last] === x[first] && y[last] === y[first] ? last - 1 : last;
  let [sumX, sumY, xx, xy, yy] = [0, 0, 0, 0, 0];
  for (let i = first + 1; i <= end; i++) {
    const dx = (x[i] - x[first]) * scale;
    const dy = (y[i] - y[first]) * scale;
    sumX += dx;
    sumY += dy;
    xx += dx * dx;
    xy += dx * dy;
    yy += dy * dy;
  }
  const count = end - first + 1;
  orientBox(boxes, at, xx - (sumX * sumX) / count, xy - (sumX * sumY) / count, yy - (sumY * sumY) / count);
  const [cos, sin] = [boxes[at + 2] * scale, boxes[at + 3] * scale];
  let [u0, u1, v0, v1] = [0, 0, 0, 0];
  for (let i = first + 1; i <= end; i++) {
    const u = (x[i] - x[first]) * cos + (y[i] - y[first]) * sin;
    const v = (y[i] - y[first]) * cos - (x[i] - x[first]) * sin;
    if (u < u0) u0 = u;
    if (u > u1) u1 = u;
    if (v < v0) v0 = v;
    if (v > v1) v1 = v;
  }
  spanBox(boxes, at, x[first] * scale, y[first] * scale, u0, u1, v0, v1);
}

/** How far a box reaches from its centre along the unit vector (x, y). */
export function extentAlong(boxes: Float64Array, at: number, x: number, y: number): number {
  const cos = boxes[at + 2];
  const sin = boxes[at + 3];
  return boxes[at + 4] * Math.abs(x * cos + y * sin) + boxes[at + 5] * Math.abs(y * cos - x * sin);
}

/** A distance within which boxes count as near: scaled in the plane, and in degrees of arc on the sphere. */
export class Reach {
  /** The distance, with a margin for rounding. */
  distance: number;
  /** A bound on the rounding error of a scaled length. */
  readonly error: number;
  /** On the sphere, the chord of the distance, with a margin for rounding. It is 0 in the plane, and for touching. */
  chord = 0;
  private readonly curved: boolean;
  private readonly tangents = new TangentBoxes();

  constructor({ curved }: Polygons) {
    this.curved = curved;
    this.distance = this.error = ROUNDING * (curved ? 4000 : 16);
  }

  set(distance: number): void {
    const widened = this.curved && distance > 0 ? distance * (1 + ARC_TOLERANCE) + FINEST / RADIANS : distance;
    this.distance = Math.min(widened, 200) * (1 + ROUNDING) + this.error;
    if (this.curved) this.chord = distance > 0 ? 2 * Math.sin((Math.min(distance, 180) * RADIANS) / 2) + FINEST : 0;
  }

  /** How much further than `distance` the x of a point near a box can be from it: on the sphere, meridians converge. */
  extraAcross(boxes: Float64Array, at: number): number {
    if (!this.curved || this.distance <= this.error) return 0;
    const latitude = Math.abs(boxes[at + 1]) + extentAlong(boxes, at, 0, 1) + this.distance;
    return latitude < 90 ? Math.min(2000, this.distance / Math.cos(latitude * RADIANS) - this.distance) : 2000;
  }

  /**
   * Whether two boxes, the second moved along x, are surely further apart than the distance, by the separating axis
   * test. On the sphere, boxes that another shift brings nearer in longitude may count as apart.
   */
  separates(one: Float64Array, a: number, other: Float64Array, b: number, shift: number): boolean {
    const { distance } = this;
    const dx = other[b] + shift - one[a];
    const dy = other[b + 1] - one[a + 1];
    const extra = this.curved ? Math.min(this.extraAcross(one, a), this.extraAcross(other, b)) : 0;
    const cosA = one[a + 2];
    const sinA = one[a + 3];
    const cosB = other[b + 2];
    const sinB = other[b + 3];
    const cos = Math.abs(cosA * cosB + sinA * sinB);
    const sin = Math.abs(cosA * sinB - sinA * cosB);
    const lengthA = one[a + 4];
    const widthA = one[a + 5];
    const lengthB = other[b + 4];
    const widthB = other[b + 5];
    if (
      Math.abs(dy * cosA - dx * sinA) > widthA + lengthB * sin + widthB * cos + distance + extra * Math.abs(sinA) ||
      Math.abs(dx * cosA + dy * sinA) > lengthA + lengthB * cos + widthB * sin + distance + extra * Math.abs(cosA) ||
      Math.abs(dy * cosB - dx * sinB) > widthB + lengthA * sin + widthA * cos + distance + extra * Math.abs(sinB) ||
      Math.abs(dx * cosB + dy * sinB) > lengthB + lengthA * cos + widthA * sin + distance + extra * Math.abs(cosB)
    )
      return true;
    if (this.chord > 0) {
      if (dx * shift >= 0 && Math.abs(dx) > 181 + lengthA + widthA + lengthB + widthB) return true;
      this.tangents.setBox(0, one, a);
      this.tangents.setBox(1, other, b);
      return this.tangents.separates(0, 1, this.chord);
    }
    // Corner to corner, the four axes can miss by a factor of 1.4, which matters where the boxes are small beside the distance.
    if (lengthA + widthA + lengthB + widthB > distance) return false;
    const apart = Math.sqrt(dx * dx + dy * dy);
    return (
      apart > distance &&
      apart > extentAlong(one, a, dx / apart, dy / apart) + extentAlong(other, b, dx / apart, dy / apart) + distance
    );
  }

  /** Whether the first of two boxes is about as near to a point as the second, or nearer. */
  isNearer(boxes: Float64Array, a: number, b: number, x: number, y: number): boolean {
    const { tangents } = this;
    if (this.chord === 0) return toBox(boxes, a, x, y) <= toBox(boxes, b, x, y);
    tangents.setBox(0, boxes, a);
    tangents.setBox(1, boxes, b);
    tangents.setPoint(2, x, y);
    const difference = tangents.distance(0, 2) - tangents.distance(1, 2);
    return (difference || toBox(boxes, a, x, y) - toBox(boxes, b, x, y)) <= 0;
  }
}

/**
 * A lower bound on the distance between two boxes in the plane. Alternating projections find two points that are nearly
 * the nearest, and the boxes are projected onto the line through those.
 */
export function distanceBetween(boxes: Float64Array, a: number, b: number): number {
  let [x, y, fromX, fromY] = [boxes[b], boxes[b + 1], 0, 0];
  for (let step = 0; step < 4; step++) {
    const at = step % 2 === 0 ? a : b;
    const dx = x - boxes[at];
    const dy = y - boxes[at + 1];
    const u = Math.max(-boxes[at + 4], Math.min(boxes[at + 4], dx * boxes[at + 2] + dy * boxes[at + 3]));
    const v = Math.max(-boxes[at + 5], Math.min(boxes[at + 5], dy * boxes[at + 2] - dx * boxes[at + 3]));
    fromX = x;
    fromY = y;
    x = boxes[at] + u * boxes[at + 2] - v * boxes[at + 3];
    y = boxes[at + 1] + u * boxes[at + 3] + v * boxes[at + 2];
  }
  const apart = Math.sqrt((x - fromX) * (x - fromX) + (y - fromY) * (y - fromY));
  if (!(apart > 1e-140)) return 0;
  const [alongX, alongY] = [(x - fromX) / apart, (y - fromY) / apart];
  const centres = (boxes[b] - boxes[a]) * alongX + (boxes[b + 1] - boxes[a + 1]) * alongY;
  return centres - extentAlong(boxes, a, alongX, alongY) - extentAlong(boxes, b, alongX, alongY);
}

/** The signed distance from a point to a box, which is negative inside it. */
export function toBox(boxes: Float64Array, at: number, x: number, y: number): number {
  const dx = x - boxes[at];
  const dy = y - boxes[at + 1];
  const u = Math.abs(dx * boxes[at + 2] + dy * boxes[at + 3]) - boxes[at + 4];
  const v = Math.abs(dy * boxes[at + 2] - dx * boxes[at + 3]) - boxes[at + 5];
  return u > 0 && v > 0 ? Math.sqrt(u * u + v * v) : Math.max(u, v);
}
