/** The measures in a full summary: a part's radius of gyration, and a shape's area. Both are in the unit of the graph's lengths. */
import { RADIANS } from '../../geometry/sphere.js';
import type { Geometry } from '../../graphs/geometry.js';
import { LINE, type Polygons } from '../../shapes/polygons/polygons.js';

/** The root mean square of the sites' distances from their mean. In a box, the axes must have been unwrapped. */
export function gyrationOf(axes: Float64Array[], sites: Int32Array): number {
  const spreads = axes.map((values) => {
    const offsets = Array.from(sites, (site) => values[site] - values[sites[0]]);
    const mean = offsets.reduce((sum, offset) => sum + offset / sites.length, 0);
    return rootMeanSquare(offsets.map((offset) => offset - mean));
  });
  return Math.hypot(...spreads);
}

/** The root mean square of the angles, in radians, from a centre to the sites. */
export function gyrationOnSphere({ x, y }: Geometry, sites: Int32Array, [lon, lat]: number[]): number {
  if (sites.every((site) => x[site] === x[sites[0]] && y[site] === y[sites[0]])) return 0;
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const angleTo = (site: number): number => {
    const across = Math.cos(lat * RADIANS) * Math.cos(y[site] * RADIANS) * haversine(x[site] - lon);
    return 2 * Math.asin(Math.sqrt(Math.min(1, haversine(y[site] - lat) + across)));
  };
  return rootMeanSquare(Array.from(sites, angleTo));
}

/** The values are scaled first, so that their squares neither overflow nor underflow. */
function rootMeanSquare(values: number[]): number {
  const scale = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return scale && scale * Math.sqrt(values.reduce((sum, value) => sum + (value / scale) ** 2, 0) / values.length);
}

/** Each site's area, if the sites are polygons, or squares or diamonds in the plane. */
export function areasOf({ polygons, sphereRadius, shape, r, z }: Geometry): ((site: number) => number) | undefined {
  if (polygons) return (site) => shapeArea(polygons, site) * (sphereRadius ?? 1) ** 2;
  if (z || (shape !== 'square' && shape !== 'diamond')) return undefined;
  return (site) => (shape === 'square' ? 4 : 2) * (typeof r === 'number' ? r / 2 : r[site]) ** 2;
}

function shapeArea(polygons: Polygons, shape: number): number {
  const { shapeStart, shellOf } = polygons;
  let area = 0;
  for (let ring = shapeStart[shape]; ring < shapeStart[shape + 1]; ring++)
    if (shellOf[ring] !== LINE) area += (shellOf[ring] === ring ? 1 : -1) * ringArea(polygons, ring);
  return area;
}

/**
 * By Green's theorem, the integral of y dx around the ring; or on the unit sphere, of sin(lat) dlon. Edges there are straight in
 * degrees, and along one the mean of the sine is the sine at its middle, times sin(h) / h for half its rise h.
 */
function ringArea({ x, y, ringStart, curved }: Polygons, ring: number): number {
  const base = y[ringStart[ring]];
  let sum = 0;
  for (let i = ringStart[ring]; i + 1 < ringStart[ring + 1]; i++) {
    const half = ((y[i + 1] - y[i]) * RADIANS) / 2;
    const height = curved
      ? RADIANS *
        (Math.sin(y[i] * RADIANS + half) * (half === 0 ? 1 : Math.sin(half) / half) - Math.sin(base * RADIANS))
      : (y[i] - base + (y[i + 1] - base)) / 2;
    sum += (x[i + 1] - x[i]) * height;
  }
  return Math.abs(sum);
}
