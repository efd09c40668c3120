import { gather, gatherInts } from '../base/arrays.js';
import { extentOfColumn } from './extents.js';
import { type Ball, ROUNDING } from './predicates.js';
import type { FlatSpace } from './space.js';
import { arcBetween, chordOfArc } from './sphere.js';

/** What a set of disks shares with all its subsets. Sites are named here by their index in the input. */
export interface Frame {
  /** Whether the sites are unit vectors, with radii as arcs. */
  curved: boolean;
  /** Whether they have a third coordinate: in space, and on the sphere. */
  spatial: boolean;
  /** In a box, the periods of three axes in index units, `Infinity` where open. On each, the sites span at most one. */
  periods: Float64Array | null;
  /** Index units per input unit: a power of two in the plane, one over the radius on the sphere. */
  scale: number;
  /** What every reach has on top of the radii. Equal radii are folded into it. */
  gap: number;
  /** The absolute part of the filter's error bound. */
  tiny: number;
  /** Whether only the source's radius counts. */
  directed: boolean;
  /** Whether all radii are 0, so that `gap` is the one reach. */
  uniform: boolean;
  /** Whether the sites are the disks themselves, and not shapes that the disks bound. */
  round: boolean;
  /** For squares and diamonds, which they are. Anything else is bounded by disks alone. */
  ball: Ball;
  /** The input coordinates: x, y and perhaps z; or longitude and latitude. */
  input: FlatSpace;
  /** The last word on a link within a group. */
  decide: (s: number, t: number) => boolean;
}

const NONE = new Float64Array(0);

/** The columns of a set of disks, in index units. */
export interface DiskColumns {
  x: Float64Array;
  y: Float64Array;
  /** Empty in the plane. */
  z?: Float64Array;
  /** Sites further apart than their radii and the gap are not linked. */
  r: Float64Array;
  /** Sites closer than their inner radii and the gap are linked. The same array as `r` for true disks. */
  inner: Float64Array;
  /** Sites link only within their group. */
  groups?: Int32Array;
}

/**
 * Sites as the indexes see them. The plane, space, boxes, the sphere and shapes all come to this one class, so that the loops
 * above it stay monomorphic. Distances between its coordinates are called chords: in flat space, they are the
 * distances themselves.
 */
export class Disks {
  readonly size: number;
  readonly curved: boolean;
  readonly spatial: boolean;
  readonly periods: Float64Array | null;
  readonly groups: Int32Array | null;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly r: Float64Array;
  readonly inner: Float64Array;

  /** @param origin - The input index of each disk; null when the disks are the input, in order. */
  constructor(
    readonly frame: Frame,
    columns: DiskColumns,
    readonly origin: Int32Array | null = null,
  ) {
    this.size = columns.x.length;
    this.curved = frame.curved;
    this.spatial = frame.spatial;
    this.periods = frame.periods;
    this.groups = columns.groups ?? null;
    this.x = columns.x;
    this.y = columns.y;
    this.z = columns.z ?? NONE;
    this.r = columns.r;
    this.inner = columns.inner;
  }

  /** Two or three columns. */
  get axes(): Float64Array[] {
    return this.spatial ? [this.x, this.y, this.z] : [this.x, this.y];
  }

  /** A copy of some of the disks, in the order given. */
  select(indices: Int32Array): Disks {
    const { frame, origin } = this;
    const zeros = indices.length <= this.size ? this.r : new Float64Array(indices.length);
    const r = frame.uniform ? zeros.subarray(0, indices.length) : gather(this.r, indices);
    const columns = {
      x: gather(this.x, indices),
      y: gather(this.y, indices),
      z: this.spatial ? gather(this.z, indices) : NONE,
      r,
      inner: frame.round ? r : gather(this.inner, indices),
      groups: this.groups ? gatherInts(this.groups, indices) : undefined,
    };
    return new Disks(frame, columns, origin ? gatherInts(origin, indices) : indices);
  }

  originOf(s: number): number {
    return this.origin ? this.origin[s] : s;
  }

  /** The chord that a reach in index units spans. */
  chord(reach: number): number {
    return this.curved ? chordOfArc(reach) : reach;
  }

  /** The reaches within which all pairs link and beyond which none does, in index units, but for rounding. */
  reaches(): { shortest: number; longest: number } {
    const { gap, uniform, directed } = this.frame;
    if (uniform || this.size === 0) return { shortest: gap, longest: gap };
    const ends = directed ? 1 : 2;
    return { shortest: gap + ends * extentOfColumn(this.inner)[0], longest: gap + ends * extentOfColumn(this.r)[1] };
  }

  chordSquared(s: number, t: number): number {
    const dx = this.x[s] - this.x[t];
    const dy = this.y[s] - this.y[t];
    const dz = this.spatial ? this.z[s] - this.z[t] : 0;
    return this.periods ? squaredAround(dx, dy, dz, this.periods) : dx * dx + dy * dy + dz * dz;
  }

  /** The part of the filter's error bound that the position of s brings. The rest is `ROUNDING * chord`. */
  errorAt(s: number): number {
    const size = this.curved ? 2 : Math.abs(this.x[s]) + Math.abs(this.y[s]) + (this.spatial ? Math.abs(this.z[s]) : 0);
    return ROUNDING * size + this.frame.tiny;
  }

  /** Whether s links to t: the filter first, then the exact rule. */
  linked(s: number, t: number): boolean {
    const { gap, directed, round } = this.frame;
    const apart = this.chordSquared(s, t);
    const slack = this.errorAt(s);
    const outer = this.chord(this.r[s] + (directed ? 0 : this.r[t]) + gap);
    if (apart > outerCutoff(outer, slack) || (this.groups && this.groups[s] !== this.groups[t])) return false;
    const inner = round ? outer : this.chord(this.inner[s] + (directed ? 0 : this.inner[t]) + gap);
    return apart < innerCutoff(inner, slack) || this.frame.decide(this.originOf(s), this.originOf(t));
  }

  /** The distance between two sites, in input units. */
  length(s: number, t: number): number {
    const { scale, input } = this.frame;
    if (this.curved) return arcBetween(this.x, this.y, this.z, s, t) / scale;
    const squared = this.chordSquared(s, t);
    if (squared > 2 ** -900) return Math.sqrt(squared) / scale;
    if (squared === 0 && scale >= 1 && this.x[s] === this.x[t] && this.y[s] === this.y[t] && !this.spatial) return 0;
    // The square may have underflowed. The input has lost nothing to scaling, but in a box it may lie periods apart.
    const { periods } = this;
    const offsets = periods
      ? [this.x, this.y, this.z].map((values, axis) =>
          values.length > 0 ? around(values[s] - values[t], periods[axis]) / scale : 0,
        )
      : input.axes.map((values) => values[this.originOf(s)] - values[this.originOf(t)]);
    return Math.hypot(...offsets);
  }
}

/** The size of a difference, of at most one period, to the nearest image. */
export function around(difference: number, period: number): number {
  const size = Math.abs(difference);
  return Math.min(size, period - size);
}

export function squaredAround(dx: number, dy: number, dz: number, periods: Float64Array): number {
  const a = around(dx, periods[0]);
  const b = around(dy, periods[1]);
  const c = around(dz, periods[2]);
  return a * a + b * b + c * c;
}

/** A squared chord above this is surely longer than `chord`. */
export function outerCutoff(chord: number, slack: number): number {
  const far = chord * (1 + ROUNDING) + slack;
  return far * far;
}

/** A squared chord below this is surely shorter than `chord`. */
export function innerCutoff(chord: number, slack: number): number {
  const near = chord * (1 - ROUNDING) - slack;
  return near > 0 ? near * near : 0;
}
