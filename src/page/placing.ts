/** One position, from the sites' coordinates to a map and back. */
import type { Period } from '../draw/flatten.js';
import type { FlatMap, View } from '../draw/map.js';
import { RADIANS } from '../geometry/sphere.js';

export interface Position {
  x: number;
  y: number;
}

function wrapped(value: number, period: Period | null): number {
  return period ? value - period.length * Math.floor((value - period.cut) / period.length) : value;
}

export function onMap({ globe, origin, unitLength, periods }: FlatMap, { x, y }: Position): [number, number] {
  if (globe) return globe.make()([x, y]) ?? [0, 0];
  // The map runs down, and a box holds its low side: so y is wrapped while it still runs up.
  const [across, down] = periods;
  const up = (y - origin[1]) / unitLength;
  return [wrapped((x - origin[0]) / unitLength, across), down ? down.length - wrapped(up, down) : -up];
}

/** To the digits that a pixel can tell. */
function rounded(value: number, pixel: number): number {
  const step = 10 ** Math.floor(Math.log10(pixel));
  return Number((Math.round(value / step) * step).toPrecision(15));
}

/** The position under a pixel; null beyond the edge of the globe. */
export function positionAt({ map, scale, shiftX, shiftY }: View, right: number, down: number): Position | null {
  const { globe, origin, unitLength, periods } = map;
  const [u, v] = [wrapped((right - shiftX) / scale, periods[0]), wrapped((down - shiftY) / scale, periods[1])];
  if (!globe) {
    const pixel = unitLength / scale;
    return { x: rounded(origin[0] + u * unitLength, pixel), y: rounded(origin[1] - v * unitLength, pixel) };
  }
  const [x, y] = globe.make().invert?.([u, v]) ?? [NaN, NaN];
  const [backU, backV] = onMap(map, { x, y });
  if (!(Math.hypot(backU - u, backV - v) * scale < 1)) return null;
  const pixel = Math.min(1, 1 / scale / RADIANS);
  return { x: rounded(x, pixel), y: rounded(y, pixel) };
}
