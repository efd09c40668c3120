/** The area and centroid of a polygon whose rings may cross, under the even-odd rule, by a plane sweep. */
import type { Moments, Polygons } from './polygons.js';

/** It gives up after so many steps for each edge, on top of a fixed allowance. */
const STEPS_PER_EDGE = 400;

/**
 * The moments of the part with the vertices `from .. to`, about the first, in units of `unit`; or null if that takes too
 * long. Between two heights at which no edge ends or crosses, the area is trapezoids between every other pair of edges.
 */
export function evenOddMoments({ x, y, ringOf }: Polygons, from: number, to: number, unit: number): Moments | null {
  const edges: { low: number; high: number; at: (height: number) => number }[] = [];
  for (let i = from; i < to - 1; i++) {
    const [ax, bx] = [i, i + 1].map((vertex) => (x[vertex] - x[from]) / unit);
    const [ay, by] = [i, i + 1].map((vertex) => (y[vertex] - y[from]) / unit);
    const at = (height: number): number => ax + ((height - ay) / (by - ay)) * (bx - ax);
    if (ringOf[i] === ringOf[i + 1] && ay !== by) edges.push({ low: Math.min(ay, by), high: Math.max(ay, by), at });
  }
  edges.sort((a, b) => b.low - a.low);
  const sum = { area: 0, x: 0, y: 0 };
  let steps = STEPS_PER_EDGE * edges.length + 1e5;
  let active: typeof edges = [];
  for (let bottom = -Infinity; edges.length + active.length > 0;) {
    if (active.length === 0) bottom = edges[edges.length - 1].low;
    while (edges.at(-1)?.low === bottom) active.push(...edges.splice(-1));
    let top = active.reduce((least, { high }) => Math.min(least, high), edges.at(-1)?.low ?? Infinity);
    const start = bottom + 1e-7 * (top - bottom);
    active.sort((a, b) => a.at(start) - b.at(start));
    for (let i = 1; i < active.length; i++) {
      const [below, above] = [start, top].map((height) => active[i].at(height) - active[i - 1].at(height));
      const crossing = start + ((top - start) * below) / (below - above);
      if (above < -1e-12 && crossing > bottom) top = crossing;
    }
    for (let i = 1; i < active.length; i += 2) {
      // Simpson's rule is exact here.
      [bottom, (bottom + top) / 2, top].forEach((height, k) => {
        const [left, right] = [active[i - 1].at(height), active[i].at(height)];
        const area = ((right - left) * (top - bottom) * (k === 1 ? 4 : 1)) / 6;
        [sum.area, sum.x, sum.y] = [sum.area + area, sum.x + (area * (left + right)) / 2, sum.y + area * height];
      });
    }
    if ((steps -= active.length) < 0) return null;
    bottom = top;
    active = active.filter(({ high }) => high > top);
  }
  return sum;
}
