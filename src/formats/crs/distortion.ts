/** A projection's scale where some sites lie: the least and greatest semi-axis of Tissot's indicatrix. */
import { extent } from '../../base/arrays.js';
import { norm, RADIANS } from '../../geometry/sphere.js';
import type { Pair, ToDegrees } from './to-degrees.js';

/** The scale changes slowly, so one site serves for each cell of a grid with this many cells on a side. */
const CELLS = 48;

/** The step of the finite differences, in radii of the body. */
const STEP = 1e-4;

/** One site from each occupied cell, and the outermost sites. */
function sampleOf(x: Float64Array, y: Float64Array): number[] {
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  const [across, up] = [(CELLS - 1) / (east - west || 1), (CELLS - 1) / (north - south || 1)];
  const cells = new Int32Array(CELLS * CELLS).fill(-1);
  for (let i = 0; i < x.length; i++)
    cells[Math.floor((x[i] - west) * across) * CELLS + Math.floor((y[i] - south) * up)] = i;
  return [...cells, x.indexOf(west), x.indexOf(east), y.indexOf(south), y.indexOf(north)].filter((site) => site >= 0);
}

/** A position in space, on the ellipsoid, in the file's unit. */
function inSpace({ inverse, major, eccentricitySquared }: ToDegrees, x: number, y: number): number[] | undefined {
  const place = inverse(x, y);
  if (!place) return undefined;
  const [lon, lat] = [place[0] * RADIANS, place[1] * RADIANS];
  const normal = major / Math.sqrt(1 - eccentricitySquared * Math.sin(lat) ** 2);
  const parallel = normal * Math.cos(lat);
  return [parallel * Math.cos(lon), parallel * Math.sin(lon), normal * (1 - eccentricitySquared) * Math.sin(lat)];
}

/** The reciprocals of the singular values of the inverse's Jacobian. At the map's edge, the step is taken inward. */
function scaleAt(map: ToDegrees, x: number, y: number, here: number[]): Pair | undefined {
  const step = STEP * map.major;
  const [u, v] = [
    inSpace(map, x + step, y) ?? inSpace(map, x - step, y),
    inSpace(map, x, y + step) ?? inSpace(map, x, y - step),
  ].map((there) => there?.map((value, axis) => (value - here[axis]) / step));
  if (!u || !v) return undefined;
  const squares = norm(u[0], u[1], u[2]) ** 2 + norm(v[0], v[1], v[2]) ** 2;
  const area = norm(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]);
  const [sum, difference] = [Math.sqrt(squares + 2 * area), Math.sqrt(Math.max(0, squares - 2 * area))];
  return [2 / (sum + difference), 2 / Math.max(sum - difference, 1e-9)];
}

/**
 * The least and the greatest ratio of a short distance on the map to that on the ground, in any direction; or undefined
 * if a site is off the map.
 */
export function scaleRange(map: ToDegrees, x: Float64Array, y: Float64Array): Pair | undefined {
  let [least, most] = [Infinity, 0];
  for (const site of sampleOf(x, y)) {
    const here = inSpace(map, x[site], y[site]);
    if (!here) return undefined;
    const [low, high] = scaleAt(map, x[site], y[site], here) ?? [least, most];
    [least, most] = [Math.min(least, low), Math.max(most, high)];
  }
  return most > 0 ? [least, most] : [1, 1];
}
