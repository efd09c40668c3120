/** A part's radius of gyration, for a full summary. It is in the unit of the graph's lengths. */
import { RADIANS } from '../../geometry/sphere.js';
import type { Geometry } from '../../graphs/geometry.js';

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
