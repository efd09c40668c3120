/**
 * The one owner of distance: how it is measured in the plane, in space, in a periodic box and on the sphere, and how far a
 * measurement in floating point can be off.
 *
 * Indexes hold positions in *index units*, and compare squared *chords*: straight distances between those positions. In flat space
 * a chord is the distance itself. On the sphere, positions are unit vectors and a reach is an arc.
 *
 * filter.ts compares them with a reach.
 */
import type { Extent } from '../base/arrays.js';
import type { PeriodicBox } from './box.js';
import { ROUNDING, UNDERFLOW } from './filter.js';
import type { FlatSpace } from './predicates.js';
import { chordOfArc } from './sphere.js';

export class Metric {
  /** Whether positions have a third coordinate: in space, and on the sphere. */
  readonly spatial: boolean;
  /** The part of the error bound that all positions share. */
  readonly errorFloor: number;
  /** A reach that covers all sites. Longer ones are cut to it, which keeps squares finite. */
  readonly longestReach: number;

  /**
   * @param input - The coordinates as given: x, y and perhaps z; or longitude and latitude.
   * @param curved - Whether this is the sphere.
   * @param scale - Index units per input unit: a power of two in flat space, and one over the radius on the sphere.
   * @param magnitude - The largest absolute coordinate in flat space, in input units.
   * @param box - Null where every site is its own nearest image.
   */
  constructor(
    readonly input: FlatSpace,
    readonly curved: boolean,
    readonly scale: number,
    magnitude: number,
    readonly box: PeriodicBox | null,
  ) {
    this.spatial = curved || input.axes.length === 3;
    // A link across a side of a box has the rounding of the far side, of the edges and of the wrapping in it.
    this.errorFloor = curved ? 0 : Math.max(UNDERFLOW, 2 ** -1070 * scale) + 8 * ROUNDING * (box?.size ?? 0);
    this.longestReach = curved ? 4 : 8 * (magnitude * scale + this.errorFloor);
  }

  /** The metric of the same box cut open, so that nothing wraps. Its error bound still covers images of the sites. */
  opened(): Metric {
    const { errorFloor, longestReach } = this;
    return Object.assign(new Metric(this.input, this.curved, this.scale, 0, null), { errorFloor, longestReach });
  }

  /** The chord that a reach spans. */
  chord(reach: number): number {
    return this.curved ? chordOfArc(reach) : reach;
  }

  /** The reach that spans a chord. */
  reachOf(chord: number): number {
    return this.curved ? 2 * Math.asin(Math.min(1, chord / 2)) : chord;
  }

  /** The part of the error bound that a position brings, given the sum of its absolute coordinates. */
  errorAt(size: number): number {
    return ROUNDING * (this.curved ? 2 : size) + this.errorFloor;
  }

  /** The same for any position within these extents. On the sphere it also covers the conversion from degrees. */
  errorWithin(extents: readonly Extent[]): number {
    if (this.curved) return 2 * this.errorAt(0);
    return this.errorAt(extents.reduce((sum, [low, high]) => sum + Math.max(-low, high), 0));
  }
}
