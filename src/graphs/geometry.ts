import type { Disks } from '../geometry/disks.js';
import { placeDisks } from '../geometry/place.js';

/** A geometric graph's sites and link rule, checked and in input units. */
export interface Geometry {
  /** x, or longitude in degrees. */
  readonly x: Float64Array;
  /** y, or latitude in degrees. */
  readonly y: Float64Array;
  /** Each site's radius, or one range for all pairs. */
  readonly r: Float64Array | number;
  readonly gap: number;
  readonly directed: boolean;
  /** Null in the plane. */
  readonly sphereRadius: number | null;
  readonly shape: 'disk';
  /** The largest absolute coordinate. */
  readonly magnitude: number;
}

/** The sites as the indexes see them. */
export function placeGeometry(geometry: Geometry): Disks {
  const { x: u, y: v, sphereRadius, magnitude } = geometry;
  return placeDisks({ u, v, sphereRadius, magnitude }, geometry);
}
