/** Paints what helps to read a map: the graticule, the scale bar, the sides of a periodic box, and land and borders. */
import { geoDistance, geoGraticule } from 'd3-geo';
import { lengthOf } from '../../geometry/lattice.js';
import { plus } from '../map/cell.js';
import { traceInBox } from './links.js';
import { EARTH_RADIUS, wrapLongitude } from '../../geometry/sphere.js';
import { niceStep, roundLength } from '../lengths.js';
import { CLOSEST_SCALE, type Outline } from '../map/globe.js';
import type { View } from '../map/view.js';
import { DARK, type PathStyle, MUTED, overlapOf, type Pen, type Rect, textWidth, type Trace } from '../pen.js';

type Position = [number, number];

/** A view this high, in map units, has room for nearly all of a world map. */
const WHOLE_HEIGHT = 2.4;

/** The south-west and north-east corners, in degrees, of what is in view. */
function degreesInView(view: View): [Position, Position] {
  const { projection, rect } = view;
  const inverse = (across: number, down: number): Position =>
    projection?.invert?.([rect.x + across * rect.width, rect.y + down * rect.height]) ?? [NaN, NaN];
  const steps = Array.from({ length: 9 }, (_, i) => i / 8);
  const points = steps.flatMap((across) => steps.map((down) => inverse(across, down)));
  if (
    Math.hypot(rect.width, rect.height) > (view.map.globe?.world ? 2 : 3) * view.scale ||
    points.flat().some(Number.isNaN)
  )
    return [
      [-180, -90],
      [180, 90],
    ];
  const [middle] = inverse(0.5, 0.5);
  const [lons, lats] = [points.map(([lon]) => middle + wrapLongitude(lon - middle)), points.map(([, lat]) => lat)];
  const [west, east, south, north] = [Math.min(...lons), Math.max(...lons), Math.min(...lats), Math.max(...lats)];
  return east - west > 200
    ? [
        [-180, south < -north ? -90 : south],
        [180, south < -north ? north : 90],
      ]
    : [
        [west, south],
        [east, north],
      ];
}

export function paintGraticule(pen: Pen, view: View): void {
  const { projection, rect } = view;
  if (!projection) return;
  const [[west, south], [east, north]] = degreesInView(view);
  const lines = Math.max(3, rect.width / 170);
  const [lonStep, latStep] = [east - west, north - south].map((span) =>
    span / lines > 25 ? 30 : niceStep((1.4 * span) / lines),
  );
  if (!(Math.min(lonStep, latStep) > 1e-5)) return;
  const graticule = geoGraticule()
    .extent([
      [west - lonStep, Math.max(-90, south - latStep)],
      [Math.min(west + 360, east + lonStep), Math.min(90, north + latStep)],
    ])
    .stepMinor([lonStep, latStep])
    .stepMajor([lonStep, latStep])
    .precision(Math.min(2.5, lonStep / 4, latStep / 4));
  pen.group('graticule', null, () => {
    pen.path({ stroke: '#dcdcdc', width: 0.7 }, (trace) => view.traceOnGlobe(trace, graticule()));
    if (view.map.globe?.world)
      pen.path({ stroke: '#b5b5b5', width: 0.8 }, (trace) => view.traceOnGlobe(trace, { type: 'Sphere' }));
    const taken: Position[] = [];
    const named = new Set<string>();
    for (const { coordinates } of graticule.lines()) {
      const meridian = coordinates[0][0] === coordinates[1][0];
      const name = degreesName(meridian ? wrapLongitude(coordinates[0][0]) : coordinates[0][1], meridian ? 'WE' : 'SN');
      // Each line is named where it comes nearest the bottom edge, or the left; on a world map, meridians at the equator.
      const onEquator = meridian && view.map.globe?.world && rect.height > WHOLE_HEIGHT * view.scale;
      let end: Position | null = null;
      const visit = (x: number, y: number): void =>
        void (end = !end || (meridian ? y > end[1] : x < end[0]) ? [x, y] : end);
      if (onEquator) end = projection([coordinates[0][0], 0]);
      else
        view.traceOnGlobe(
          { moveTo: visit, lineTo: visit, closePath: () => undefined, circle: () => undefined },
          { type: 'LineString', coordinates },
        );
      if (!end || named.has(name) || (meridian && end[0] < rect.x) || /^90°[SN]/.test(name)) continue;
      const [x, y]: Position = [Math.max(rect.x, end[0]) + 3, Math.min(rect.y + rect.height, end[1]) - 4];
      if (
        x + textWidth(name, 10) > rect.x + rect.width ||
        y < rect.y + 12 ||
        taken.some(([a, b]) => Math.abs(a - x) < 38 && Math.abs(b - y) < 12)
      )
        continue;
      taken.push([x, y]);
      named.add(name);
      pen.text(x, y, name, { size: 10, colour: '#767676' });
    }
  });
}

function degreesName(degrees: number, sides: string): string {
  const size = Number(Math.abs(degrees).toFixed(6));
  return `${size}°${size === 0 || size === 180 ? '' : sides[degrees < 0 ? 0 : 1]}`;
}

/** Paints a scale bar of a round length, which ends at x = `right` on the baseline y. */
export function paintScaleBar(pen: Pen, view: View, unit: string, right: number, y: number): void {
  const { rect, projection, map } = view;
  // On the sphere the bar is true from west to east, in the middle of the view or, on a whole world, at the equator.
  const level = map.globe?.world && rect.height > WHOLE_HEIGHT * view.scale ? view.shiftY : rect.y + rect.height / 2;
  const [a, b] = [-1, 1].map(
    (side): Position => projection?.invert?.([rect.x + rect.width / 2 + side, level]) ?? [0, 0],
  );
  const perPixel = projection ? (geoDistance(a, b) * map.unitLength) / 2 : 1 / view.pixels(1);
  const length = niceStep(Math.min(140, rect.width / 3) * perPixel);
  const left = right - length / perPixel;
  if (!Number.isFinite(left)) return;
  pen.group('scale-bar', null, () => {
    for (const style of [
      { stroke: '#fff', width: 4 },
      { stroke: DARK, width: 1.3 },
    ]) {
      pen.path(style, (trace) => {
        trace.moveTo(left, y - 7);
        [
          [left, y - 2],
          [right, y - 2],
          [right, y - 7],
        ].forEach(([a, b]) => trace.lineTo(a, b));
      });
    }
    const where =
      projection && rect.width > view.scale / 2
        ? ` at ${Math.abs(a[1]) < 0.5 ? 'the equator' : degreesName(Math.round(a[1]), 'SN')}`
        : '';
    pen.text(left - 6, y, `${roundLength(length, unit)}${where}`, {
      size: 11,
      anchor: 'end',
      colour: MUTED,
      halo: true,
    });
  });
}

/** Paints the periodic sides of a box. */
export function paintBox(pen: Pen, view: View): void {
  const { map, rect, scale } = view;
  const { cell } = map;
  if (!cell) return;
  const viewCorner = view.positionAt(rect.x, rect.y);
  pen.group('box', null, () =>
    pen.path({ stroke: MUTED, width: 1.2 }, (trace) => {
      for (const { through, along } of cell.outline()) {
        // Each line is made long enough to cross the whole view and the whole cell, and is then clipped to both. It runs downwards.
        const reach = lengthOf(plus(through, viewCorner, -1)) + (rect.width + rect.height) / scale;
        const times = (2 + reach / lengthOf(along)) * (along[1] < 0 ? -1 : 1);
        traceInBox(trace, view, plus(through, along, -times), plus([0, 0, 0], along, 2 * times));
      }
    }),
  );
}

const LAND_STYLE: PathStyle = { fill: '#f1eee5', stroke: '#b3ae9f', width: 0.7 };
const BORDER_STYLE: PathStyle = { stroke: '#d9d5ca', width: 0.6 };

/**
 * The narrowest view that shows land, in metres. The coast's vertices are tens of kilometres apart, so a narrower one
 * would put coastal sites far out at sea.
 */
const NARROWEST = 500_000;

/** Every usual radius of the Earth, from the polar to the equatorial, is within this share of the mean. */
const EARTHLIKE = 0.005;

/** Paints pale land and thin borders, unless the sphere is not the Earth or the view is too close for the data. */
export function paintLand(pen: Pen, view: View): void {
  const { map, rect, scale } = view;
  if (!map.globe || Math.abs(map.unitLength / EARTH_RADIUS - 1) > EARTHLIKE) return;
  if (scale > CLOSEST_SCALE || Math.max(rect.width, rect.height) < view.pixels(NARROWEST)) return;
  const { coasts, borders } = map.globe.land();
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
    pen.path(LAND_STYLE, (trace) => {
      for (const ring of coasts.filter(isSeen)) {
        traceOutline(trace, view, ring, seen);
        trace.closePath();
      }
    }),
  );
  pen.group('borders', null, () =>
    pen.path(BORDER_STYLE, (trace) => {
      for (const line of borders.filter(isSeen)) traceOutline(trace, view, line, seen);
    }),
  );
}

/** The Cohen-Sutherland outcode of a point: a bit for each side of the rectangle that it lies beyond. */
function outcodeOf({ x: left, y: top, width, height }: Rect, x: number, y: number): number {
  return (x < left ? 1 : x > left + width ? 2 : 0) | (y < top ? 4 : y > top + height ? 8 : 0);
}

/**
 * Traces an outline. It skips a vertex that is within a pixel of the last one drawn, or that lies beyond the same side
 * of the view as that one and the next. The triangle that this cuts off is out of sight, so fills stay right.
 */
function traceOutline(trace: Trace, { scale, shiftX, shiftY }: View, { x, y }: Outline, seen: Rect): void {
  trace.moveTo(x[0] * scale + shiftX, y[0] * scale + shiftY);
  for (let i = 1, last = 0; i < x.length; i++) {
    if (i < x.length - 1) {
      if ((Math.abs(x[i] - x[last]) + Math.abs(y[i] - y[last])) * scale < 1) continue;
      const sides = outcodeOf(seen, x[i], y[i]);
      if (sides && sides & outcodeOf(seen, x[last], y[last]) & outcodeOf(seen, x[i + 1], y[i + 1])) continue;
    }
    trace.lineTo(x[i] * scale + shiftX, y[i] * scale + shiftY);
    last = i;
  }
}
