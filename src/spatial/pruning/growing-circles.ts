/**
 * Circles that grow at one rate, in the plane or on the sphere, seen from a point that all of them contain. At *level* L
 * circle i has the radius L + weight[i]. The boundary of their union crosses each ray from that point once, so it is an upper
 * envelope over the angle (Spanner, Lemma 3.2), of at most 2m - 1 arcs.
 *
 * One set of formulas serves both surfaces. A centre is (x, y, 1) in the plane, and a unit vector near (0, 0, 1) on the
 * sphere; a step of length s from p along the tangent e ends at cos(s) p + sin(s) e, where in the plane cos(s) is 1 and
 * sin(s) is s. They work on differences of centres and of weights, so errors are relative to the spread of the centres,
 * however high the level.
 */
import { FloatList, IntList } from '../../base/arrays.js';
import type { Monitor } from '../../base/monitor.js';

export const TURN = 2 * Math.PI;
/** A narrower arc is left to its neighbour. */
const SLIVER = 2 ** -48;

/** Arcs in counter-clockwise order. Each starts where the last one ends. */
export interface Arcs {
  circles: Int32Array;
  ends: Float64Array;
}

/**
 * A geodesic from the centre of a circle to a point on it. If that point is on the envelope, then by the triangle
 * inequality the spoke meets its circle on the envelope at every lower level too. Vectors are given along and across
 * the direction `angle`.
 */
export interface Spoke {
  circle: number;
  angle: number;
  centreAlong: number;
  centreAcross: number;
  headingAlong: number;
  headingAcross: number;
}

export class GrowingCircles {
  /** Envelopes that wait to be merged, one after another. */
  private readonly circles = new IntList();
  private readonly ends = new FloatList();
  /** The first angle, and the width, of the range in which one circle is outside another. */
  private readonly outside = new Float64Array(2);

  /** @param z - Null in the plane. */
  constructor(
    private readonly x: Float64Array,
    private readonly y: Float64Array,
    private readonly z: Float64Array | null,
    private readonly weight: Float64Array,
    private readonly monitor: Monitor,
  ) {}

  /** The level at which a circle's curvature is halfway between those at two levels. */
  halfway(low: number, high: number): number {
    const curvature = (this.cos(low) / this.sin(low) + this.cos(high) / this.sin(high)) / 2;
    return this.z ? Math.atan2(1, curvature) : 1 / curvature;
  }

  /** The spoke to the point of a circle that lies at an angle. */
  spoke(circle: number, level: number, angle: number): Spoke {
    const { x, y, z } = this;
    const centreAlong = x[circle] * Math.cos(angle) + y[circle] * Math.sin(angle);
    const centreAcross = y[circle] * Math.cos(angle) - x[circle] * Math.sin(angle);
    const sin = this.sin(level + this.weight[circle]);
    const cos = this.cos(level + this.weight[circle]);
    const past = Math.sqrt(sin * sin - centreAcross * centreAcross);
    const tip = z ? (centreAlong * cos + z[circle] * past) / (1 - centreAcross * centreAcross) : centreAlong + past;
    const headingAlong = (tip - cos * centreAlong) / sin;
    return { circle, angle, centreAlong, centreAcross, headingAlong, headingAcross: (-cos * centreAcross) / sin };
  }

  /** The angle at which a spoke meets its circle at a level. */
  angleOf(spoke: Spoke, level: number): number {
    const sin = this.sin(level + this.weight[spoke.circle]);
    const cos = this.cos(level + this.weight[spoke.circle]);
    const across = cos * spoke.centreAcross + sin * spoke.headingAcross;
    return spoke.angle + Math.atan(across / (cos * spoke.centreAlong + sin * spoke.headingAlong));
  }

  /** The envelope of one or more circles, between two angles at most a turn apart, in O(m log m) steps. */
  envelope(some: Int32Array, level: number, from: number, to: number): Arcs {
    this.circles.length = this.ends.length = 0;
    this.pushEnvelope(some, 0, some.length, level, from, Math.max(from, to));
    return { circles: this.circles.toArray(), ends: this.ends.view().slice() };
  }

  private pushEnvelope(some: Int32Array, first: number, end: number, level: number, from: number, to: number): void {
    const { circles, ends } = this;
    if (end - first === 1) {
      circles.push(some[first]);
      ends.push(to);
      return;
    }
    const middle = (first + end) >>> 1;
    const left = circles.length;
    this.pushEnvelope(some, first, middle, level, from, to);
    const right = circles.length;
    this.pushEnvelope(some, middle, end, level, from, to);
    const merged = circles.length;
    this.pushMerged(left, right, level, from);
    circles.values.copyWithin(left, merged, circles.length);
    ends.values.copyWithin(left, merged, circles.length);
    circles.length = ends.length = left + circles.length - merged;
  }

  /** Pushes the envelope of the two on top of the stack, which start at `left` and `right`. */
  private pushMerged(left: number, right: number, level: number, from: number): void {
    const { circles, ends, outside } = this;
    const base = circles.length;
    this.monitor.countSteps(base - left);
    let angle = from;
    for (let i = left, j = right; i < right && j < base;) {
      const a = circles.values[i];
      const b = circles.values[j];
      const to = Math.min(ends.values[i], ends.values[j]);
      this.findOutside(a, b, level);
      // The last angle, up to `angle`, at which circle b emerges from circle a. It does so again one turn later.
      const out = outside[0] + TURN * Math.floor((angle - outside[0]) / TURN);
      angle = this.extend(base, b, angle, Math.min(to, out + outside[1]));
      angle = this.extend(base, a, angle, Math.min(to, out + TURN));
      angle = this.extend(base, b, angle, Math.min(to, out + TURN + outside[1]));
      angle = this.extend(base, a, angle, to);
      if (ends.values[i] === to) i++;
      if (ends.values[j] === to) j++;
    }
    if (circles.length === base) {
      circles.push(circles.values[left]);
      ends.push(from);
    }
    ends.values[ends.length - 1] = ends.values[right - 1];
  }

  /** Continues the envelope that starts at `base` with a circle. Returns the angle that it has then come to. */
  private extend(base: number, circle: number, from: number, to: number): number {
    const { circles, ends } = this;
    if (!(to - from > SLIVER)) return from;
    if (circles.length > base && circles.values[circles.length - 1] === circle) ends.values[ends.length - 1] = to;
    else {
      circles.push(circle);
      ends.push(to);
    }
    return to;
  }

  /** Sets `outside` to the angles at which circle b lies outside circle a. */
  private findOutside(a: number, b: number, level: number): void {
    const { x, y, z, weight, outside } = this;
    const dx = x[b] - x[a];
    const dy = y[b] - y[a];
    const dz = z ? -(dx * (x[a] + x[b]) + dy * (y[a] + y[b])) / (z[a] + z[b]) : 0;
    const squared = dx * dx + dy * dy + dz * dz;
    const sinApart = Math.sqrt(z ? squared * (1 - squared / 4) : squared);
    const sin = this.sin(level + weight[a]);
    const cos = this.cos(level + weight[a]);
    // By the law of cosines: the angle at a's centre between b's centre and a crossing.
    const radii = 2 * this.sin(level + (weight[a] + weight[b]) / 2) * this.sin((weight[a] - weight[b]) / 2);
    const cosine = (radii + (cos * squared) / 2) / (sin * sinApart);
    if (!(Math.abs(cosine) < 1)) {
      outside[0] = 0;
      outside[1] = cosine < 0 ? TURN : 0;
      return;
    }
    const sine = Math.sqrt((1 - cosine) * (1 + cosine));
    // The tangents at a's centre: towards b's, and to the left of that.
    const bend = z ? squared / 2 : 0;
    const height = z ? z[a] : 1;
    const aheadX = (dx + bend * x[a]) / sinApart;
    const aheadY = (dy + bend * y[a]) / sinApart;
    const aheadZ = (dz + bend * height) / sinApart;
    const middleX = cos * x[a] + sin * cosine * aheadX;
    const middleY = cos * y[a] + sin * cosine * aheadY;
    const leftX = sin * sine * (y[a] * aheadZ - height * aheadY);
    const leftY = sin * sine * (height * aheadX - x[a] * aheadZ);
    outside[0] = Math.atan2(middleY - leftY, middleX - leftX);
    const width = Math.atan2(middleY + leftY, middleX + leftX) - outside[0];
    // Rounding can confuse a width of 0 with a whole turn. The width seen from a's centre, 2 acos(cosine), tells which
    // it is.
    outside[1] = Math.max(0, width + TURN * Math.round((2 * Math.acos(cosine) - width) / TURN));
  }

  private sin(length: number): number {
    return this.z ? Math.sin(length) : length;
  }

  private cos(length: number): number {
    return this.z ? Math.cos(length) : 1;
  }
}
