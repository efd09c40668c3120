/** Pale land and thin borders, behind everything else. */
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { CLOSEST_SCALE, landOn, type Outline } from './land.js';
import type { View } from './map.js';
import { type Ink, overlapOf, type Pen, type Rect, type Trace } from './pen.js';

const LAND_INK: Ink = { fill: '#f1eee5', stroke: '#b3ae9f', width: 0.7 };
const BORDER_INK: Ink = { stroke: '#d9d5ca', width: 0.6 };

/** In metres. Vertices are tens of kilometres apart, so a narrower view would put coastal sites far out at sea. */
const NARROWEST = 500_000;

/** Every usual radius of the Earth, from the polar to the equatorial, is within this share of the mean. */
const EARTHLIKE = 0.005;

/** Paints nothing off the Earth, or in a view too close for the data. */
export function paintLand(pen: Pen, view: View): void {
  const { map, rect, scale } = view;
  if (!map.globe || Math.abs(map.unitLength / EARTH_RADIUS - 1) > EARTHLIKE) return;
  if (scale > CLOSEST_SCALE || Math.max(rect.width, rect.height) < view.pixels(NARROWEST)) return;
  const { coasts, borders } = landOn(map.globe);
  const { x, y, width, height } = view.window();
  const seen: Rect = {
    x: (x - view.shiftX) / scale,
    y: (y - view.shiftY) / scale,
    width: width / scale,
    height: height / scale,
  };
  const isSeen = ({ box }: Outline): boolean => {
    const shared = overlapOf(box, seen);
    return shared.width >= 0 && shared.height >= 0;
  };
  pen.group('land', null, () =>
    pen.path(LAND_INK, (trace) => {
      for (const ring of coasts.filter(isSeen)) {
        traceOutline(trace, view, ring, seen);
        trace.closePath();
      }
    }),
  );
  pen.group('borders', null, () =>
    pen.path(BORDER_INK, (trace) => {
      for (const line of borders.filter(isSeen)) traceOutline(trace, view, line, seen);
    }),
  );
}

/** A bit for each side of the rectangle that a point lies beyond. */
function sidesBeyond({ x: left, y: top, width, height }: Rect, x: number, y: number): number {
  return (x < left ? 1 : x > left + width ? 2 : 0) | (y < top ? 4 : y > top + height ? 8 : 0);
}

/**
 * Passes over a vertex that is within a pixel of the pen, or that lies beyond one side of the view with both the pen and
 * the next vertex. The triangle that this cuts off is out of sight, so fills stay right.
 */
function traceOutline(trace: Trace, { scale, shiftX, shiftY }: View, { x, y }: Outline, seen: Rect): void {
  trace.moveTo(x[0] * scale + shiftX, y[0] * scale + shiftY);
  for (let i = 1, last = 0; i < x.length; i++) {
    if (i < x.length - 1) {
      if ((Math.abs(x[i] - x[last]) + Math.abs(y[i] - y[last])) * scale < 1) continue;
      const sides = sidesBeyond(seen, x[i], y[i]);
      if (sides && sides & sidesBeyond(seen, x[last], y[last]) & sidesBeyond(seen, x[i + 1], y[i + 1])) continue;
    }
    trace.lineTo(x[i] * scale + shiftX, y[i] * scale + shiftY);
    last = i;
  }
}
