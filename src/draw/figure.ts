/** A whole figure as SVG: heading, map, legend and notes. */
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import type { Dataset } from '../datasets/dataset.js';
import { plural, printable } from '../words.js';
import { components } from '../reach/components.js';
import { componentColouring, type LegendEntry } from './colouring.js';
import { type LinkSample, linksInView } from './link-sample.js';
import { FlatMap, View } from './map.js';
import type { Overlay } from './overlay.js';
import { paintScaleBar } from './paint-frame.js';
import { INSET_LINKS, INSET_SIDE, insetView, paintInset } from './paint-inset.js';
import { traceArrowhead } from './paint-links.js';
import { paintMap } from './paint-map.js';
import { type Lettering, MUTED, type Pen, textWidth, traceRect } from './pen.js';
import { FIGURE_BUDGET, legendOf, type Scene } from './scene.js';
import { SvgPen } from './svg-pen.js';

const WIDTH = 900;
const MARGIN = 16;

export interface FigureText {
  title: string;
  rule: string;
}

export function titleOf(name: string, sites: number, componentCount: number, directed: boolean): string {
  return `${printable(name, 60)}: ${plural(sites, 'site')} in ${plural(componentCount, directed ? 'strong component' : 'component')}`;
}

/** All the sites; with room for an inset below or beside them, if it would otherwise hide some. */
function wholeView(geometry: Geometry, overlay: Overlay): View {
  const map = new FlatMap(geometry);
  const box = map.wholeBox(geometry);
  const width = WIDTH - 2 * MARGIN;
  const fit = (x: number): View =>
    View.fitting(
      map,
      box,
      {
        x,
        y: 0,
        width: width - x,
        height: Math.round(Math.max(320, Math.min(820, ((width - x) * box.height) / box.width + 16))),
      },
      12,
    );
  const view = fit(0);
  const inset = insetView(view, { geometry, overlay });
  if (!inset || view.within(inset.rect).visible().length === 0) return view;
  if (view.rect.height < 0.6 * width) return view.within({ ...view.rect, height: view.rect.height + INSET_SIDE + 12 });
  const narrow = fit(INSET_SIDE + 8);
  return narrow.within({ ...narrow.rect, x: 0, width });
}

/** The figure of a whole graph. */
export function drawFigure(
  graph: GeometricGraph,
  { ids, unit, rule }: Dataset,
  name: string,
  overlay: Overlay,
  show: { links: boolean; shapes: boolean },
): string {
  const { geometry } = graph;
  const view = wholeView(graph.geometry, overlay);
  const parts = components(graph);
  const linksIn = (some: View, most: number): LinkSample | null =>
    show.links ? linksInView(graph, overlay.links, some.visible(), most) : null;
  const scene: Scene = {
    geometry,
    ids,
    unit,
    overlay,
    shapes: show.shapes,
    budget: FIGURE_BUDGET,
    colouring: componentColouring(parts, graph.directed),
    links: linksIn(view, FIGURE_BUDGET.links),
  };
  const inset = insetView(view, scene);
  return figureOf(view, scene, inset && linksIn(inset, INSET_LINKS), {
    title: titleOf(name, graph.size, parts.count, graph.directed),
    rule,
  });
}

/** The figure of one view, whose rectangle must start at the origin. */
export function figureOf(seen: View, scene: Scene, insetLinks: LinkSample | null, { title, rule }: FigureText): string {
  const pen = new SvgPen();
  const { width } = seen.rect;
  let y = MARGIN;
  const write = (text: string, lettering: Lettering & { size: number }): void => {
    const most = Math.floor(width / textWidth('x', lettering.size * (lettering.bold ? 1.05 : 0.92)));
    for (const [line] of text.matchAll(new RegExp(`\\S.{0,${most - 1}}(?= |$)|\\S{${most}}`, 'g')))
      pen.text(MARGIN, (y += 1.35 * lettering.size), line, lettering);
  };
  write(title, { size: 16, bold: true });
  write(`${rule[0].toUpperCase()}${rule.slice(1)}.`, { size: 12, colour: MUTED });
  write(scene.overlay.caption, { size: 13 });

  const rect = { ...seen.rect, x: MARGIN, y: (y = Math.round(y + 10)) };
  const view = new View(seen.map, rect, seen.scale, seen.shiftX + rect.x, seen.shiftY + rect.y);
  const notes = paintMap(pen, view, scene);
  const inset = insetView(view, scene);
  if (inset) paintInset(pen, view, inset, scene, insetLinks);
  pen.path({ stroke: '#bdbdbd', width: 1 }, (trace) => traceRect(trace, rect));
  y += rect.height + 20;
  paintScaleBar(pen, view, scene.unit, rect.x + width, y);
  if (view.map.globe) pen.text(MARGIN, y, view.map.globe.name, { size: 11, colour: MUTED });

  pen.group('legend', null, () => (y = paintLegend(pen, legendOf(scene), width, y + 22) + 6));
  write(notes.join(' '), { size: 11, colour: MUTED });
  return pen.document(width + 2 * MARGIN, Math.ceil(y + MARGIN), title);
}

/** Sets the entries in rows, from the baseline y, and returns the last baseline. */
function paintLegend(pen: Pen, entries: LegendEntry[], width: number, y: number): number {
  let x = MARGIN;
  for (const { colours, label, key } of entries) {
    const keyWidth = key === 'line' || key === 'arrow' ? 20 : 4 + 7 * colours.length;
    const needed = keyWidth + 6 + textWidth(label, 11.2);
    if (x > MARGIN && x + needed > MARGIN + width) [x, y] = [MARGIN, y + 19];
    const [left, middle] = [x, y - 4];
    if (!key) colours.forEach((colour, i) => pen.dots(Float64Array.of(left + 5 + 7 * i, middle), 4.5, colour));
    else {
      pen.path({ stroke: colours[0], width: key === 'line' ? 2.2 : 1.3 }, (trace) => {
        if (key === 'ring') return trace.circle(left + 5, middle, 4.5);
        trace.moveTo(left, middle);
        trace.lineTo(left + keyWidth, middle);
        if (key === 'arrow') traceArrowhead(trace, left + keyWidth, middle, 1, 0, 6);
      });
    }
    pen.text(x + keyWidth + 6, y, label, { size: 12 });
    x += needed + 16;
  }
  return y;
}
