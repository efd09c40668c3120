/** Places and paints the inset: a close-up of a path or cycle that is too small to see on the main map. */
import { groupLabel } from '../groups.js';
import type { Layout } from '../map/layout.js';
import { drawnRadius, View } from '../map/view.js';
import { DARK, MUTED, overlapOf, type Pen, type Rect, traceRect } from '../pen.js';
import type { LinkSample } from '../scene/link-sample.js';
import { type DrawingBudget, FIGURE_BUDGET, Omissions, type Scene } from '../scene/scene.js';
import { paintScaleBar } from './base-map.js';
import { isTiny, mapStyleOf, paintMap, TINY } from './picture.js';

export const INSET_LINKS = 300;
export const INSET_SIDE = 230;
const BUDGET: DrawingBudget = { ...FIGURE_BUDGET, dots: 5000, links: INSET_LINKS, shapes: 60, vertices: 20_000 };

/** How much an inset in this rectangle would hide: the number of sites or, in a grid, the area of panels. */
export function hiddenBy(rect: Rect, { views, panelled }: Layout): number {
  if (!panelled) return views[0].within(rect).visible().length;
  return views
    .map((view) => overlapOf(view.rect, rect))
    .reduce((sum, { width, height }) => sum + Math.round(Math.max(0, width) * Math.max(0, height)), 0);
}

/**
 * The inset's view, in the corner where it hides the least and does not cover the route. Null if no inset is needed.
 */
export function insetView(
  layout: Layout,
  { overlay: { route }, geometry }: Pick<Scene, 'overlay' | 'geometry'>,
): View | null {
  const view = route && layout.views.find((some) => some.shows(route[0]));
  if (!route || !view || !isTiny(view, route)) return null;
  const { rect } = layout;
  const map = view.map.around(route[0]);
  const box = map.boxOfRoute(route);
  const span = Math.max(box.width, box.height);

  const side = Math.min(INSET_SIDE, 0.42 * rect.width, 0.6 * rect.height);
  const corners = [rect.x + 8, rect.x + rect.width - side - 8].flatMap((x) =>
    [rect.y + 8, rect.y + rect.height - side - 8].map((y): Rect => ({ x, y, width: side, height: side })),
  );
  // Among panels, a tie goes to the corner nearest the route.
  const distanceTo = ({ x, y }: Rect): number =>
    Math.hypot(x + side / 2 - view.x(route[0]), y + side / 2 - view.y(route[0]));
  if (layout.panelled) corners.sort((a, b) => distanceTo(a) - distanceTo(b));
  const hidden = corners.map((corner) =>
    view.within(corner).shows(route[0], TINY) ? Infinity : hiddenBy(corner, layout),
  );
  // Sites at one position have no span, so their disk sets the scale.
  const size = 2.4 * (span || Math.min(drawnRadius(geometry, route[0]) / map.unitLength || Infinity, 4 / view.scale));
  const around = { x: box.x + (box.width - size) / 2, y: box.y + (box.height - size) / 2, width: size, height: size };
  return View.fitting(map, around, corners[hidden.indexOf(Math.min(...hidden))], 0);
}

/** @param links - The links in the inset's own view. */
export function paintInset(pen: Pen, layout: Layout, inset: View, scene: Scene, links: LinkSample | null): void {
  const { rect } = inset;
  const [site] = scene.overlay.route as number[];
  const view = layout.views.find(({ map }) => map.has(site)) as View;
  const reach = Math.max(9, (rect.width / 2) * (view.scale / inset.scale));
  const mark = { x: view.x(site) - reach, y: view.y(site) - reach, width: 2 * reach, height: 2 * reach };
  const nearest = ({ x, y, width, height }: Rect, [toX, toY]: number[]): [number, number] => [
    Math.max(x, Math.min(x + width, toX)),
    Math.max(y, Math.min(y + height, toY)),
  ];
  const end = nearest(rect, [view.x(site), view.y(site)]);
  pen.group('inset', null, () => {
    for (const style of [
      { stroke: '#fff', width: 3 },
      { stroke: DARK, width: 1 },
    ]) {
      pen.path(style, (trace) => {
        traceRect(trace, mark);
        // A line to the inset would cross other panels, so there it names its group instead.
        if (layout.panelled) return;
        trace.moveTo(...nearest(mark, end));
        trace.lineTo(...end);
      });
    }
    pen.path({ fill: '#fff', stroke: '#fff', width: 6 }, (trace) => traceRect(trace, rect));
    const omissions = new Omissions();
    paintMap(pen, inset, { ...scene, links, budget: BUDGET }, mapStyleOf([inset], true), omissions);
    const notes = omissions.notes(scene.geometry.shape, links?.total ?? null);
    const remarks = [
      ...(layout.panelled ? [`close-up in ${groupLabel(scene.groupNames[view.map.group], 20)}`] : []),
      ...(notes.some((note) => note.startsWith('Thinned')) ? ['thinned'] : []),
    ];
    if (remarks.length > 0)
      pen.text(rect.x + 6, rect.y + 14, remarks.join(', '), { size: 10, colour: MUTED, halo: true });
    paintScaleBar(pen, inset, scene.unit, rect.x + rect.width - 8, rect.y + rect.height - 8);
    pen.path({ stroke: DARK, width: 1 }, (trace) => traceRect(trace, rect));
  });
}
