/**
 * Paints links and their arrowheads: straight, along great circles, or in pieces across the sides of a periodic box.
 */
import { geoInterpolate } from 'd3-geo';
import { groupBy, groupOf } from '../../base/arrays.js';
import type { Geometry } from '../../graphs/geometry.js';
import { plus, type Vector } from '../map/cell.js';
import { SIDE_TOLERANCE, type View } from '../map/view.js';
import { MUTED, type Pen, type Rect, type Trace } from '../pen.js';
import { unitHash, type LinkSample } from '../scene/link-sample.js';
import { coloursOf, type Omissions, type Scene } from '../scene/scene.js';

/** On the sphere, a link longer than this many map units is drawn along its great circle. */
const STRAIGHT = 0.1;
/** The fewest pixels of link that have room for an arrowhead. */
const ARROW_ROOM = 12;

/** A piece of a link that is shorter than this, in pixels, only touches a side of the box. */
const TOUCH = 0.05;

export function traceLink(trace: Trace, view: View, { x, y }: Geometry, s: number, t: number): void {
  const [ax, ay, bx, by] = [view.x(s), view.y(s), view.x(t), view.y(t)];
  if (view.projection && Math.hypot(bx - ax, by - ay) > STRAIGHT * view.scale) {
    return view.traceOnGlobe(trace, {
      type: 'LineString',
      coordinates: [
        [x[s], y[s]],
        [x[t], y[t]],
      ],
    });
  }
  const { map } = view;
  const offset = plus(map.position(t), map.position(s), -1);
  const starts = map.cell?.startsOf(map.position(s), offset) ?? [map.position(s)];
  if (starts.length === 1 && view.shows(s) && view.shows(t)) {
    trace.moveTo(ax, ay);
    return trace.lineTo(bx, by);
  }
  // A link across a side is drawn from both ends. Near a corner it crosses more sides, and has more pieces between them.
  for (const start of starts) traceInBox(trace, view, start, map.offset(s, t));
}

/** Traces the part of a segment of the map that is in view, and within any periodic box. */
export function traceInBox(trace: Trace, view: View, start: Vector, step: Vector): void {
  const { map, scale } = view;
  const part = map.cell ? map.cell.clip(start, step, SIDE_TOLERANCE / scale) : [0, 1];
  if (!part) return;
  const [x, y] = view.pixelOf(plus(start, step, part[0]));
  const stretch = (part[1] - part[0]) * scale;
  traceWithin(trace, view.window(), x, y, step[0] * stretch, step[1] * stretch);
}

/**
 * Liang-Barsky clipping: the parameters, from 0 to 1, at which the segment from (x, y) to (x + dx, y + dy) enters and
 * leaves a rectangle. Null if it misses.
 */
export function partWithin(rect: Rect, x: number, y: number, dx: number, dy: number): [number, number] | null {
  if (rect.width < 0 || rect.height < 0) return null;
  let [enter, leave] = [0, 1];
  for (const [from, change, low, size] of [
    [x, dx, rect.x, rect.width],
    [y, dy, rect.y, rect.height],
  ]) {
    const [near, far] = [(low - from) / change, (low + size - from) / change];
    [enter, leave] = [Math.max(enter, Math.min(near, far)), Math.min(leave, Math.max(near, far))];
  }
  return (leave - enter) * Math.hypot(dx, dy) >= TOUCH ? [enter, leave] : null;
}

function traceWithin(trace: Trace, rect: Rect, x: number, y: number, dx: number, dy: number): void {
  const part = partWithin(rect, x, y, dx, dy);
  if (!part) return;
  const [enter, leave] = part;
  trace.moveTo(x + enter * dx, y + enter * dy);
  trace.lineTo(x + leave * dx, y + leave * dy);
}

/** An open arrowhead with its tip at (x, y), pointing along (dx, dy). */
export function traceArrowhead(trace: Trace, x: number, y: number, dx: number, dy: number, size: number): void {
  const [alongX, alongY] = [dx, dy].map((part) => (part * size) / Math.hypot(dx, dy));
  trace.moveTo(x - alongX - 0.45 * alongY, y - alongY + 0.45 * alongX);
  trace.lineTo(x, y);
  trace.lineTo(x - alongX + 0.45 * alongY, y - alongY - 0.45 * alongX);
}

/** An arrowhead just short of a link's target, if the link is long enough to hold one. */
export function traceArrow(
  trace: Trace,
  view: View,
  { x, y }: Geometry,
  s: number,
  t: number,
  clearance: number,
  size: number,
): void {
  let [dx, dy] = view.step(s, t);
  const length = Math.hypot(dx, dy);
  if (length < Math.max(ARROW_ROOM, 2 * clearance + size) || !view.shows(t)) return;
  if (view.projection && length > STRAIGHT * view.scale) {
    const [fromX, fromY] = view.projection(geoInterpolate([x[s], y[s]], [x[t], y[t]])(0.999)) ?? [view.x(s), view.y(s)];
    [dx, dy] = [view.x(t) - fromX, view.y(t) - fromY];
  }
  const back = clearance / Math.hypot(dx, dy);
  // The tip stops short of its target, so for a site just inside a periodic box it wraps to the opposite side.
  const { map, scale } = view;
  const [tipX, tipY] = map.cell
    ? view.pixelOf(map.cell.wrap(plus(map.position(t), map.offset(s, t), -back), TOUCH / scale))
    : [view.x(t) - back * dx, view.y(t) - back * dy];
  traceArrowhead(trace, tipX, tipY, dx, dy, size);
}

/** Paints those of the links that are on the view's map. */
export function paintLinks(
  pen: Pen,
  view: View,
  scene: Scene,
  links: LinkSample,
  dotRadius: number,
  omissions: Omissions,
): void {
  const isHere = (_: number, i: number): boolean => view.map.has(links.sources[i]);
  const [sources, targets, oneWay] = [
    links.sources.filter(isHere),
    links.targets.filter(isHere),
    links.oneWay.filter(isHere),
  ];
  const { classes, palette } = coloursOf(scene);
  const { solid } = scene.overlay;
  const lengths = Float64Array.from(sources, (source, i) => Math.hypot(...view.step(source, targets[i])));
  const lengthOf = (i: number): number => lengths[i];
  const coverage =
    sources.reduce((sum, _, i) => sum + Math.min(lengthOf(i), view.rect.width), 0) /
    (view.rect.width * view.rect.height);
  const style = {
    width: Math.max(0.35, Math.min(1.2, 0.45 * dotRadius)),
    strokeOpacity: Math.max(0.12, Math.min(solid ? 0.25 : 0.75, 0.45 / Math.sqrt(coverage))),
  };
  // A link takes the colour of its ends; one between strong components is grey. Links hidden by their own dots are skipped.
  const colourOf = (source: number, i: number): number =>
    lengthOf(i) < dotRadius
      ? palette.length + 1
      : solid || (oneWay[i] === 1 && classes[source] !== classes[targets[i]])
        ? palette.length
        : Math.max(classes[source], classes[targets[i]]);
  const byColour = groupBy(sources.map(colourOf), palette.length + 2);
  // A curved link takes many points, so fewer of those fit.
  const isCurved = (i: number): boolean => view.projection !== null && lengthOf(i) > STRAIGHT * view.scale;
  const curvedShare = scene.budget.links / 12 / sources.filter((_, i) => isCurved(i)).length;
  let [arrows, skipped] = [scene.budget.arrows, 0];

  pen.group('links', null, () => {
    for (let colour = palette.length; colour >= 0; colour--) {
      pen.path({ ...style, stroke: palette[colour] ?? MUTED }, (trace) => {
        for (const i of groupOf(byColour, colour)) {
          if (isCurved(i) && unitHash(i, -6) > curvedShare) skipped++;
          else {
            traceLink(trace, view, scene.geometry, sources[i], targets[i]);
            if (oneWay[i] === 1 && lengthOf(i) >= ARROW_ROOM && arrows-- > 0)
              traceArrow(trace, view, scene.geometry, sources[i], targets[i], dotRadius + 1, 3 + dotRadius);
          }
        }
      });
    }
  });
  omissions.links.add(sources.length - skipped, sources.length);
  omissions.arrows ||= arrows < 0;
}
