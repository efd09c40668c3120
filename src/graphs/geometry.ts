import type { Disks } from '../geometry/disks.js';
import { ballRule, placeDisks, placeShapes } from '../geometry/place.js';
import { ARC_TOLERANCE, FINEST } from '../shapes/polygons/edge-arcs.js';
import type { Polygons } from '../shapes/polygons/polygons.js';
import { ROUNDING } from '../geometry/predicates.js';
import { shapePairsOf } from '../shapes/shape-pairs.js';

/** A geometric graph's sites and link rule, checked and in input units. */
export interface Geometry {
  /** x, or longitude in degrees. For a polygon, that of its centroid. */
  readonly x: Float64Array;
  /** y, or latitude in degrees. */
  readonly y: Float64Array;
  /** Only in space. */
  readonly z?: Float64Array;
  /** Only in a periodic box: its side along each axis, or `Infinity` where that is open. */
  readonly box?: Float64Array;
  /** Only with groups: each site's group, numbered from 0 in the order of their first sites. */
  readonly groups?: Int32Array;
  /** Each site's radius, or one range for all pairs. For a polygon or a custom shape, the outer radius. */
  readonly r: Float64Array | number;
  /** The extra reach of every pair. */
  readonly gap: number;
  /** Whether this is a transmission graph. */
  readonly directed: boolean;
  /** Null but on the sphere. */
  readonly sphereRadius: number | null;
  /** Lines, points and collections count as 'polygon' too. */
  readonly shape: 'disk' | 'square' | 'diamond' | 'polygon' | 'custom';
  /** @internal The largest absolute coordinate. */
  readonly magnitude: number;
  /** @internal For polygons and custom shapes. */
  readonly inner?: Float64Array;
  /** @internal */
  readonly polygons?: Polygons;
  /** @internal */
  readonly intersects?: (s: number, t: number) => boolean;
}

/** The sites as the indexes see them. */
export function placeGeometry(geometry: Geometry): Disks {
  const { x, r, gap, sphereRadius, shape, polygons, intersects } = geometry;
  if (shape === 'disk') return placeDisks(geometry, geometry);
  if (shape === 'square' || shape === 'diamond') {
    const half = x.map((_, site) => (typeof r === 'number' ? r / 2 : r[site]) + gap / 2);
    const [inner, outer] =
      shape === 'square'
        ? [half, half.map((side) => side * Math.SQRT2)]
        : [half.map((tip) => tip * Math.SQRT1_2), half];
    return placeShapes(geometry, { inner, outer, ball: shape, decide: ballRule(shape, geometry, geometry) });
  }
  const [inner, outer] = [geometry.inner as Float64Array, r as Float64Array];
  if (!polygons) {
    const decide = (s: number, t: number): boolean => Boolean(intersects?.(Math.min(s, t), Math.max(s, t)));
    return placeShapes(geometry, { inner, outer, decide });
  }
  const pairs = shapePairsOf(polygons, sphereRadius);
  const error = sphereRadius === null || gap === 0 ? ROUNDING * gap : ARC_TOLERANCE * gap + FINEST * sphereRadius;
  return placeShapes(geometry, {
    inner: inner.map((radius) => radius + gap / 2 - error),
    outer: outer.map((radius) => radius + gap / 2 + error),
    decide: (s, t) => pairs.areWithin(s, t, gap),
  });
}
