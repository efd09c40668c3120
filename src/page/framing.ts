/** The zoom that shows some sites. */
import { zoomIdentity, type ZoomTransform } from 'd3-zoom';
import { drawnRadius } from '../draw/map.js';
import type { Sheet } from '../draw/sheet.js';
import type { Geometry } from '../graphs/geometry.js';

/** A lone site is shown with this many of its radii around it. */
const SURROUNDINGS = 6;

/** Null if none of them is on the sheet, which must be the one without any zoom. */
export function framing(
  { rect, views }: Sheet,
  geometry: Geometry,
  has: (site: number) => boolean,
): ZoomTransform | null {
  let [left, top, right, bottom, count] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (const view of views) {
    for (const site of view.map.sites) {
      if (!has(site)) continue;
      const radius = Math.min(view.pixels(drawnRadius(geometry, site)), rect.width / 16);
      [left, right] = [Math.min(left, view.x(site) - radius), Math.max(right, view.x(site) + radius)];
      [top, bottom] = [Math.min(top, view.y(site) - radius), Math.max(bottom, view.y(site) + radius)];
      count++;
    }
  }
  if (count === 0) return null;
  const fitting = Math.min(rect.width / (right - left), rect.height / (bottom - top));
  const scale = fitting === Infinity ? 16 : count === 1 ? Math.max(1, fitting / SURROUNDINGS) : 0.85 * fitting;
  return zoomIdentity
    .translate(rect.width / 2, rect.height / 2)
    .scale(Math.min(1e9, scale))
    .translate(-(left + right) / 2, -(top + bottom) / 2);
}
