/** A close-up of a witness that is too small to see. */
import type { LinkSample } from './link-sample.js';
import { drawnRadius, View } from './map.js';
import { paintScaleBar } from './paint-frame.js';
import { isTiny, paintMap, TINY } from './paint-map.js';
import { DARK, MUTED, type Pen, type Rect, traceRect } from './pen.js';
import type { Scene } from './scene.js';

export const INSET_LINKS = 300;
export const INSET_SIDE = 230;

/** The inset's view, in the corner where it hides the fewest sites and not the witness; or null if none is needed. */
export function insetView(
  view: View,
  { overlay: { route }, geometry }: Pick<Scene, 'overlay' | 'geometry'>,
): View | null {
  if (!route || !isTiny(view, route) || !view.shows(route[0])) return null;
  const { map, rect } = view;
  const box = map.boxOf(route);
  const span = Math.max(box.width, box.height);

  const side = Math.min(INSET_SIDE, 0.42 * rect.width, 0.6 * rect.height);
  const corners = [rect.x + 8, rect.x + rect.width - side - 8].flatMap((x) =>
    [rect.y + 8, rect.y + rect.height - side - 8].map((y): Rect => ({ x, y, width: side, height: side })),
  );
  const hidden = corners.map((corner) =>
    view.within(corner).shows(route[0], TINY) ? Infinity : view.within(corner).visible().length,
  );
  // Sites at one position have no span, so their disk sets the scale.
  const size = 2.4 * (span || Math.min(drawnRadius(geometry, route[0]) / map.unitLength || Infinity, 4 / view.scale));
  const around = { x: box.x + (box.width - size) / 2, y: box.y + (box.height - size) / 2, width: size, height: size };
  return View.fitting(map, around, corners[hidden.indexOf(Math.min(...hidden))], 0);
}

/** @param links - Those in the inset's own view. */
export function paintInset(pen: Pen, view: View, inset: View, scene: Scene, links: LinkSample | null): void {
  const { rect } = inset;
  const [site] = scene.overlay.route as number[];
  const reach = Math.max(9, (rect.width / 2) * (view.scale / inset.scale));
  const mark = { x: view.x(site) - reach, y: view.y(site) - reach, width: 2 * reach, height: 2 * reach };
  const nearest = ({ x, y, width, height }: Rect, [toX, toY]: number[]): [number, number] => [
    Math.max(x, Math.min(x + width, toX)),
    Math.max(y, Math.min(y + height, toY)),
  ];
  const end = nearest(rect, [view.x(site), view.y(site)]);
  pen.group('inset', null, () => {
    for (const ink of [
      { stroke: '#fff', width: 3 },
      { stroke: DARK, width: 1 },
    ]) {
      pen.path(ink, (trace) => {
        traceRect(trace, mark);
        trace.moveTo(...nearest(mark, end));
        trace.lineTo(...end);
      });
    }
    pen.path({ fill: '#fff', stroke: '#fff', width: 6 }, (trace) => traceRect(trace, rect));
    const notes = paintMap(
      pen,
      inset,
      { ...scene, links, budget: { dots: 5000, links: INSET_LINKS, shapes: 60, vertices: 20_000 } },
      true,
    );
    if (notes.some((note) => note.startsWith('Thinned')))
      pen.text(rect.x + 6, rect.y + 14, 'thinned', { size: 10, colour: MUTED, halo: true });
    paintScaleBar(pen, inset, scene.unit, rect.x + rect.width - 8, rect.y + rect.height - 8);
    pen.path({ stroke: DARK, width: 1 }, (trace) => traceRect(trace, rect));
  });
}
