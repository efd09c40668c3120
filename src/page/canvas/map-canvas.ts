/** The canvas that shows the map: painting, panning, zooming, picking and tooltips, by mouse, touch or keyboard. */
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import { TextList } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import { groupLabel } from '../../draw/groups.js';
import { roundLength } from '../../draw/lengths.js';
import type { Layout } from '../../draw/map/layout.js';
import { drawnRadius, type View } from '../../draw/map/view.js';
import type { PageData } from '../../draw/page-data.js';
import { paintScaleBar } from '../../draw/paint/base-map.js';
import { insetView, paintInset } from '../../draw/paint/inset.js';
import { paintPicture } from '../../draw/paint/picture.js';
import { MUTED, type Pen } from '../../draw/pen.js';
import type { LinkSample } from '../../draw/scene/link-sample.js';
import type { Scene } from '../../draw/scene/scene.js';
import type { Geometry } from '../../graphs/geometry.js';
import { element } from '../dom.js';
import type { Edit, Scenario } from '../state/scenario.js';
import { CanvasPen } from './canvas-pen.js';
import { CanvasMaps, onMap, type Position, positionAt, rounded } from './maps.js';

export interface MapEvents {
  /** The view has changed, and come to rest. */
  moved(): void;
  /** A site was picked at the pixel (x, y). It is -1 if no site is there. */
  picked(site: number, x: number, y: number): void;
  /** Returns whether the key was taken. */
  pressed(event: KeyboardEvent): boolean;
  describe(site: number): string;
}

/** How near, in pixels, the pointer must be to a site. */
const NEAR = 10;
/** The pixels that an arrow pans by. */
const PAN = 40;
/** Where each arrow key points, right and down. */
export const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class MapCanvas {
  layout!: Layout;
  maps: CanvasMaps;
  /** Whether the current pointer press drags a site, and so must not pan. */
  grabs = (): boolean => false;
  private clickIgnored = false;
  private transform = zoomIdentity;
  /** The last full rendering. During a pan or zoom it is only shifted and scaled. */
  private readonly painted = document.createElement('canvas');
  private paintedAt = zoomIdentity;
  private readonly canvas = element<HTMLCanvasElement>('map');
  private readonly selection = select(this.canvas);
  private readonly zoom = zoom<HTMLCanvasElement, unknown>().scaleExtent([0.25, 1e9]).clickDistance(4);

  constructor(
    data: PageData,
    private readonly events: MapEvents,
  ) {
    this.maps = new CanvasMaps(data, data.request.group);
    this.updateLayout();
    this.zoom
      .filter(({ type, ctrlKey, button }: MouseEvent) => !this.grabs() && !button && (!ctrlKey || type === 'wheel'))
      .on('zoom', ({ transform }: D3ZoomEvent<HTMLCanvasElement, unknown>) => this.slide(transform))
      .on('end', () => this.transform !== this.paintedAt && events.moved());
    this.selection.call(this.zoom).on('dblclick.zoom', null);
    this.canvas.addEventListener('pointerdown', () => (this.clickIgnored = false));
    this.canvas.addEventListener('click', ({ offsetX, offsetY }) => {
      if (!this.clickIgnored) events.picked(this.siteNear(offsetX, offsetY), offsetX, offsetY);
    });
    this.canvas.addEventListener('pointermove', ({ offsetX, offsetY, buttons }) =>
      this.point(buttons ? -1 : this.siteNear(offsetX, offsetY)),
    );
    this.canvas.addEventListener('pointerleave', () => this.point(-1));
    this.canvas.addEventListener(
      'keydown',
      (event) =>
        !event.ctrlKey && !event.metaKey && (events.pressed(event) || this.press(event.key)) && event.preventDefault(),
    );
    for (const [id, key] of [
      ['zoom-in', '+'],
      ['zoom-out', '-'],
      ['zoom-reset', '0'],
    ])
      element(id).addEventListener('click', () => this.press(key));
    new ResizeObserver(() => {
      if (this.canvas.clientWidth === this.layout.rect.width && this.canvas.clientHeight === this.layout.rect.height)
        return;
      this.updateLayout();
      events.moved();
    }).observe(this.canvas);
  }

  get middle(): [number, number] {
    return [this.layout.rect.width / 2, this.layout.rect.height / 2];
  }

  /** Shows the sites of a scenario. New data or another group resets the zoom, and an edit leaves it as it is. */
  show(data: PageData, { group, edits }: Scenario, geometry: Geometry): void {
    const other = data !== this.maps.data || group !== this.maps.group;
    if (other) this.maps = new CanvasMaps(data, group);
    this.maps.edit(edits, geometry);
    if (other) this.fit();
    else this.updateLayout();
    this.point(-1);
  }

  /** Keeps the click that ends the current pointer press from picking a site. */
  ignoreClick(): void {
    this.clickIgnored = true;
  }

  zoomTo(geometry: Geometry, has: (site: number) => boolean): void {
    const transform = zoomToFit(this.maps.layoutIn(this.layout.rect, zoomIdentity), geometry, has);
    if (transform) this.zoom.transform(this.selection, transform);
    this.canvas.scrollIntoView({ block: 'nearest' });
  }

  /** Zooms to one site, and describes it. */
  goTo(geometry: Geometry, site: number): void {
    this.maps.include([site]);
    this.zoomTo(geometry, (other) => other === site);
    this.point(site);
  }

  /** The view under a pixel, or else that of the nearest site. */
  viewNear(x: number, y: number): View | undefined {
    const { views } = this.layout;
    const site = this.siteNear(x, y, Infinity);
    return (
      views.find(({ rect }) => x >= rect.x && x <= rect.x + rect.width && y >= rect.y && y <= rect.y + rect.height) ??
      views.find(({ map }) => map.has(site))
    );
  }

  /** The position, in input coordinates, that lies the given number of pixels from a site. */
  shifted(site: Edit, right: number, down: number): Position | null {
    const view = this.layout.views.find(({ map }) => map.group === (site.group ?? 0));
    if (!view) return null;
    // Wrapping into a tilted box would change the other coordinates too, so there the site just moves.
    if (view.map.cell && !view.map.cell.isUpright) {
      const pixel = view.map.unitLength / view.scale;
      const along = (value: number, pixels: number): number =>
        pixels === 0 ? value : rounded(value + pixels * pixel, pixel);
      return { x: along(site.x, right), y: along(site.y, -down) };
    }
    const [u, v] = onMap(view.map, site);
    const moved = positionAt(view, u * view.scale + view.shiftX + right, v * view.scale + view.shiftY + down);
    if (!moved || view.map.globe) return moved;
    return { x: right === 0 ? site.x : moved.x, y: down === 0 ? site.y : moved.y };
  }

  /** Returns notes on what was left out. */
  paint(scene: Scene, insetLinks: LinkSample | null, selected: number | undefined): string[] {
    if (this.maps.include(scene.overlay.subjects ?? [])) this.fit();
    const { layout, painted } = this;
    const { width, height } = layout.rect;
    Object.assign(painted, {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    });
    const context = painted.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    const pen = new CanvasPen(context);
    const notes = paintPicture(pen, layout, scene);
    paintMarks(pen, layout, scene.off, selected);
    const inset = insetView(layout, scene);
    if (inset) paintInset(pen, layout, inset, scene, insetLinks);
    const right = width - (inset && inset.rect.x > width / 2 && inset.rect.y > 8 ? inset.rect.width + 24 : 12);
    if (layout.views.length > 0) paintScaleBar(pen, layout.views[0], scene.unit, right, height - 10);
    this.paintedAt = this.transform;
    this.copyPainting();
    return [this.maps.note, ...notes].filter(Boolean);
  }

  private fit(): void {
    this.paintedAt = zoomIdentity;
    this.zoom.transform(this.selection, zoomIdentity);
  }

  private updateLayout(): void {
    const rect = {
      x: 0,
      y: 0,
      width: Math.max(60, this.canvas.clientWidth),
      height: Math.max(60, this.canvas.clientHeight),
    };
    this.layout = this.maps.layoutIn(rect, this.transform);
  }

  private slide(transform: ZoomTransform): void {
    this.transform = transform;
    this.updateLayout();
    this.point(-1);
    this.copyPainting();
  }

  private copyPainting(): void {
    const { canvas, painted, transform, paintedAt } = this;
    Object.assign(canvas, { width: painted.width, height: painted.height });
    const growth = transform.k / paintedAt.k;
    const [x, y] = transform.apply(paintedAt.invert([0, 0])).map((value) => value * devicePixelRatio);
    canvas.getContext('2d')?.drawImage(painted, x, y, painted.width * growth, painted.height * growth);
  }

  /** The site nearest to a pixel, or -1 if none is within the given number of pixels. */
  siteNear(x: number, y: number, within = NEAR, views = this.layout.views): number {
    let [nearest, least] = [-1, within * within];
    for (const view of views) {
      for (const site of view.map.sites) {
        const apart = (view.x(site) - x) ** 2 + (view.y(site) - y) ** 2;
        if (apart < least) [nearest, least] = [site, apart];
      }
    }
    return nearest;
  }

  private point(site: number): void {
    const tooltip = element('tooltip');
    const view = site < 0 ? undefined : this.layout.views.find(({ map }) => map.has(site));
    tooltip.hidden = !view;
    this.canvas.classList.toggle('over-site', site >= 0);
    if (!view) return;
    tooltip.textContent = this.events.describe(site);
    const { width, height } = this.layout.rect;
    tooltip.style.left = `${Math.max(0, Math.min(width - tooltip.offsetWidth, view.x(site) + 12))}px`;
    tooltip.style.top = `${Math.max(0, Math.min(height - tooltip.offsetHeight, view.y(site) + 12))}px`;
  }

  /** Pans, zooms or picks by keyboard, and returns whether the key was used. */
  private press(key: string): boolean {
    const { selection, zoom: behaviour } = this;
    const middle = (): number => this.siteNear(...this.middle, Infinity);
    if (Object.hasOwn(ARROWS, key))
      behaviour.translateBy(
        selection,
        (-PAN * ARROWS[key][0]) / this.transform.k,
        (-PAN * ARROWS[key][1]) / this.transform.k,
      );
    else if (key === '+' || key === '=' || key === '-') behaviour.scaleBy(selection, key === '-' ? 0.5 : 2);
    else if (key === '0') behaviour.transform(selection, zoomIdentity);
    else if (key === 'Enter' || key === ' ' || key === 'Escape')
      this.events.picked(key === 'Escape' ? -1 : middle(), ...this.middle);
    else return false;
    if (document.activeElement === this.canvas && key !== 'Escape') this.point(middle());
    return true;
  }
}

/** A lone site is shown with this many of its radii around it. */
const SURROUNDINGS = 6;

/**
 * The zoom that fits the sites for which `has` is true, or null if none is shown. The layout must be the unzoomed one.
 */
function zoomToFit({ rect, views }: Layout, geometry: Geometry, has: (site: number) => boolean): ZoomTransform | null {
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

/** Paints what a saved figure lacks: a cross on each site that is switched off, and a ring on the selected one. */
function paintMarks(pen: Pen, { views }: Layout, off: number[], selected: number | undefined): void {
  for (const view of views) {
    pen.path({ stroke: MUTED, width: 1.2 }, (trace) => {
      for (const site of off.filter((other) => view.shows(other))) {
        for (const side of [-5, 5]) {
          trace.moveTo(view.x(site) - 5, view.y(site) - side);
          trace.lineTo(view.x(site) + 5, view.y(site) + side);
        }
      }
    });
    if (selected === undefined || !view.shows(selected)) continue;
    for (const style of [
      { stroke: '#fff', width: 4 },
      { stroke: '#b0127a', width: 2 },
    ])
      pen.path(style, (trace) => trace.circle(view.x(selected), view.y(selected), 11));
  }
}

/** A site's id, group, reach, position and kept columns, a line each. */
export function describeSite(
  { geometry, ids, unit, groupNames }: Scene,
  { kept }: PageData,
  site: number,
  on: boolean,
): string {
  const { x, y, z, r, groups, sphereRadius, polygons } = geometry;
  const names = sphereRadius === null ? ['x', 'y', 'z'] : ['lon', 'lat'];
  const reach = typeof r === 'number' ? `range ${roundLength(r, unit, 6)}` : `radius ${roundLength(r[site], unit, 6)}`;
  return [
    printable(ids.at(site), 200),
    ...(on ? [] : ['switched off']),
    ...(groups ? [`group ${groupLabel(groupNames[groups[site]])}`] : []),
    ...(polygons ? [] : [reach]),
    (z ? [x, y, z] : [x, y]).map((values, axis) => `${names[axis]} ${Number(values[site].toPrecision(8))}`).join(', '),
    ...kept
      .filter(({ role, cells }) => !role && site < TextList.unpack(cells).length)
      .map(({ name, cells }) => [name, TextList.unpack(cells).at(site)])
      .filter(([, text]) => text !== '')
      .slice(0, 20)
      .map(([name, text]) => `${printable(name)}: ${printable(text)}`),
  ].join('\n');
}
