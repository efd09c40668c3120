/** The input of a geometric graph, as plain data that can be sent to another thread. */
import { groupBy, groupOf, identity } from '../base/arrays.js';
import type { Polygons } from '../shapes/polygons/polygons.js';

/** A geometric graph's sites and link rule, checked and in input units. */
export interface Geometry {
  /** x, or longitude in degrees. For a polygon, that of its centroid. */
  readonly x: Float64Array;
  /** y, or latitude in degrees. */
  readonly y: Float64Array;
  /** Only in space. */
  readonly z?: Float64Array;
  /** Only in a periodic box: the length of each edge, or `Infinity` where that is open. */
  readonly box?: Float64Array;
  /** Only if that box is tilted: its edge vectors, one after another, in 4 or 9 numbers. */
  readonly boxVectors?: Float64Array;
  /** Only with groups: each site's group, numbered from 0 in the order of their first sites. */
  readonly groups?: Int32Array;
  /** Only with `within`: each site's time. */
  readonly times?: Float64Array;
  /** Only with `times`: sites link only if their times differ by at most this. */
  readonly within?: number;
  /** Sites link only if these values differ. */
  readonly between?: Int32Array;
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

/** The sites of each group. */
export function sitesByGroup({ x, groups }: Geometry): Int32Array[] {
  if (!groups) return [identity(x.length)];
  const count = groups.reduce((most, group) => Math.max(most, group + 1), 0);
  const grouped = groupBy(groups, count);
  return Array.from({ length: count }, (_, group) => groupOf(grouped, group));
}
