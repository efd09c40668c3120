import { geoInterpolate } from 'd3-geo';
import { groupBy, groupOf } from '../arrays.js';
import type { Geometry } from '../graphs/geometry.js';
import { formatCount } from '../words.js';
import { chance, type LinkSample } from './link-sample.js';
import type { View } from './map.js';
import { MUTED, type Pen, type Trace } from './pen.js';
import { coloursOf, type Scene } from './scene.js';

/** On the sphere, a link longer than this on the map is drawn along its great circle. */
const STRAIGHT = 0.1;
/** The most arrowheads in one picture, and the fewest pixels of link that have room for one. */
const MOST_ARROWS = 20_000;
const ARROW_ROOM = 12;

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
  // The part of the link, from 0 to 1, that lies within the view.
  const { rect } = view;
  let [enter, leave] = [0, 1];
  for (const [from, change, low, size] of view.shows(s) && view.shows(t)
    ? []
    : [
        [ax, bx - ax, rect.x, rect.width],
        [ay, by - ay, rect.y, rect.height],
      ]) {
    const [near, far] = [(low - 4 - from) / change, (low + size + 4 - from) / change];
    [enter, leave] = [Math.max(enter, Math.min(near, far)), Math.min(leave, Math.max(near, far))];
  }
  if (!(enter <= leave)) return;
  trace.moveTo(ax + enter * (bx - ax), ay + enter * (by - ay));
  trace.lineTo(ax + leave * (bx - ax), ay + leave * (by - ay));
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
  let [dx, dy] = [view.x(t) - view.x(s), view.y(t) - view.y(s)];
  const length = Math.hypot(dx, dy);
  if (length < Math.max(ARROW_ROOM, 2 * clearance + size) || !view.shows(t)) return;
  if (view.projection && length > STRAIGHT * view.scale) {
    const [fromX, fromY] = view.projection(geoInterpolate([x[s], y[s]], [x[t], y[t]])(0.999)) ?? [view.x(s), view.y(s)];
    [dx, dy] = [view.x(t) - fromX, view.y(t) - fromY];
  }
  const back = clearance / Math.hypot(dx, dy);
  traceArrowhead(trace, view.x(t) - back * dx, view.y(t) - back * dy, dx, dy, size);
}

/** Returns notes on what was left out. */
export function paintLinks(pen: Pen, view: View, scene: Scene, links: LinkSample, dotRadius: number): string[] {
  const { sources, targets, oneWay, total } = links;
  const { classes, palette } = coloursOf(scene);
  const lengthOf = (i: number): number =>
    Math.hypot(view.x(sources[i]) - view.x(targets[i]), view.y(sources[i]) - view.y(targets[i]));
  const ink =
    sources.reduce((sum, _, i) => sum + Math.min(lengthOf(i), view.rect.width), 0) /
    (view.rect.width * view.rect.height);
  const look = {
    width: Math.max(0.35, Math.min(1.2, 0.45 * dotRadius)),
    strokeOpacity: Math.max(0.12, Math.min(0.75, 0.45 / Math.sqrt(ink))),
  };
  // A link takes the colour of its ends; one between strong components is grey. Links hidden by their own dots are skipped.
  const colourOf = (source: number, i: number): number =>
    lengthOf(i) < dotRadius
      ? palette.length + 1
      : oneWay[i] === 1 && classes[source] !== classes[targets[i]]
        ? palette.length
        : Math.max(classes[source], classes[targets[i]]);
  const byColour = groupBy(sources.map(colourOf), palette.length + 2);
  // A curved link takes many points, so fewer of those fit.
  const isCurved = (i: number): boolean => view.projection !== null && lengthOf(i) > STRAIGHT * view.scale;
  const curvedShare = scene.budget.links / 12 / sources.filter((_, i) => isCurved(i)).length;
  let [arrows, skipped] = [MOST_ARROWS, 0];

  pen.group('links', null, () => {
    for (let colour = palette.length; colour >= 0; colour--) {
      pen.path({ ...look, stroke: palette[colour] ?? MUTED }, (trace) => {
        for (const i of groupOf(byColour, colour)) {
          if (isCurved(i) && chance(i, -6) > curvedShare) skipped++;
          else {
            traceLink(trace, view, scene.geometry, sources[i], targets[i]);
            if (oneWay[i] === 1 && lengthOf(i) >= ARROW_ROOM && arrows-- > 0)
              traceArrow(trace, view, scene.geometry, sources[i], targets[i], dotRadius + 1, 3 + dotRadius);
          }
        }
      });
    }
  });
  const all = total === null ? formatCount(sources.length) : `about ${formatCount(Number(total.toPrecision(2)))}`;
  const notes =
    total === null && skipped === 0
      ? []
      : [`Thinned: ${formatCount(sources.length - skipped)} of ${all} links are drawn.`];
  return arrows < 0 ? [...notes, 'Thinned: not every one-way link has its arrow.'] : notes;
}
