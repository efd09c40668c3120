/**
 * Lower bounds on distances on the sphere. A box in longitude and latitude is carried into the plane that is tangent at its
 * centre, where it is a parallelogram. Two such *tangent boxes* are compared in space, so the bound is as tight at a pole as
 * at the equator, and for any gap: it falls short only by about the square of the boxes' size, in radians.
 *
 *     | centre x y z | half width x y z | half length x y z | margin |
 *
 * The margin covers the remainder of Taylor's formula, and the bow by which edge-arcs.ts may measure an edge too near.
 */
import { RADIANS } from '../geometry/sphere.js';
import type { Polygons } from './polygons/polygons.js';

const TANGENT_BOX = 10;
/** The remainder is at most 1/2 of the bound on the second derivative, and an edge's bow at most 2/3 of it. */
const MARGIN = 1.2;
const SWEEPS = 3;

/** Room for some tangent boxes, which are named by number. */
export class TangentBoxes {
  private values = new Float64Array(4 * TANGENT_BOX);
  /** Where the nearest points found so far lie along the two axes of each box, from -1 to 1. */
  private readonly shares = new Float64Array(4);

  /** Makes box k from an oriented box (oriented-boxes.ts). */
  setBox(k: number, boxes: Float64Array, at: number): void {
    this.set(k, boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], boxes[at + 4], boxes[at + 5]);
  }

  /** Makes box k from an edge, or from its piece between two shares of its length. */
  setEdge(k: number, { x, y }: Polygons, edge: number, from = 0, to = 1): void {
    const dx = x[edge + 1] - x[edge];
    const dy = y[edge + 1] - y[edge];
    const middle = (from + to) / 2;
    this.set(k, x[edge] + middle * dx, y[edge] + middle * dy, dx, dy, to - middle, 0);
  }

  margin(k: number): number {
    return this.values[TANGENT_BOX * k + 9];
  }

  setPoint(k: number, lon: number, lat: number): void {
    this.set(k, lon, lat, 1, 0, 0, 0);
  }

  /** Whether everything in two boxes is surely further apart than a chord of the unit sphere. */
  separates(one: number, other: number, chord: number): boolean {
    const needed = chord + this.margin(one) + this.margin(other);
    return this.distance(one, other, needed) > needed;
  }

  /**
   * A lower bound on the distance between two parallelograms. Coordinate descent finds two points that are nearly the
   * nearest, and both are projected onto the line through those. It stops once it is plain which side of `needed` they are on.
   */
  distance(one: number, other: number, needed = NaN): number {
    const { values, shares } = this;
    const a = TANGENT_BOX * one;
    const b = TANGENT_BOX * other;
    const dx = values[b] - values[a];
    const dy = values[b + 1] - values[a + 1];
    const dz = values[b + 2] - values[a + 2];
    let x = dx;
    let y = dy;
    let z = dz;
    let best = 0;
    shares[0] = shares[1] = shares[2] = shares[3] = 0;
    for (let sweep = 0; sweep <= SWEEPS && !(best > needed); sweep++) {
      // The first line tried is the one through the centres.
      for (let axis = 0; sweep > 0 && axis < 4; axis++) {
        const at = (axis & 1 ? b : a) + (axis & 2 ? 6 : 3);
        const squared = values[at] * values[at] + values[at + 1] * values[at + 1] + values[at + 2] * values[at + 2];
        if (squared === 0) continue;
        const wanted = shares[axis] - (x * values[at] + y * values[at + 1] + z * values[at + 2]) / squared;
        const step = (wanted > 1 ? 1 : wanted < -1 ? -1 : wanted) - shares[axis];
        shares[axis] += step;
        x += step * values[at];
        y += step * values[at + 1];
        z += step * values[at + 2];
      }
      const apart = Math.sqrt(x * x + y * y + z * z);
      if (apart <= needed || apart < 1e-140) break;
      let along = x * dx + y * dy + z * dz;
      for (let axis = 0; axis < 4; axis++) {
        const at = (axis & 1 ? b : a) + (axis & 2 ? 6 : 3);
        along -= Math.abs(x * values[at] + y * values[at + 1] + z * values[at + 2]);
      }
      if (along > best * apart) best = along / apart;
    }
    return best;
  }

  private set(k: number, lon: number, lat: number, cos: number, sin: number, length: number, width: number): void {
    const at = TANGENT_BOX * k;
    if (at >= this.values.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.values);
      this.values = larger;
    }
    const { values } = this;
    const cosLon = Math.cos(lon * RADIANS);
    const sinLon = Math.sin(lon * RADIANS);
    const cosLat = Math.cos(lat * RADIANS);
    const sinLat = Math.sin(lat * RADIANS);
    values[at] = cosLat * cosLon;
    values[at + 1] = cosLat * sinLon;
    values[at + 2] = sinLat;
    let [allEast, allNorth] = [0, 0];
    for (let axis = 3; axis <= 6; axis += 3) {
      const east = (axis === 3 ? -sin * width : cos * length) * RADIANS;
      const north = (axis === 3 ? cos * width : sin * length) * RADIANS;
      values[at + axis] = -east * cosLat * sinLon - north * sinLat * cosLon;
      values[at + axis + 1] = east * cosLat * cosLon - north * sinLat * sinLon;
      values[at + axis + 2] = north * cosLat;
      allEast += Math.abs(east);
      allNorth += Math.abs(north);
    }
    const parallel = Math.min(1, Math.abs(cosLat) + allNorth);
    values[at + 9] = MARGIN * (allEast * (allEast * parallel + 2 * allNorth) + allNorth * allNorth);
  }
}
