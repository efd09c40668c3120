/** The areas of shapes, in the square of the unit of the graph's lengths. */
import { RADIANS } from '../geometry/sphere.js';
import { LINE, type Polygons } from '../shapes/polygons/polygons.js';
import type { Geometry } from './geometry.js';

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
