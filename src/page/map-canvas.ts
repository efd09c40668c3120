/** The canvas: painting, panning, zooming and pointing, by mouse, touch or keyboard. */
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { LinkSample } from '../draw/link-sample.js';
import { FlatMap, View } from '../draw/map.js';
import { paintScaleBar } from '../draw/paint-frame.js';
import { insetView, paintInset } from '../draw/paint-inset.js';
import { paintMap } from '../draw/paint-map.js';
import type { Rect } from '../draw/pen.js';
import type { Scene } from '../draw/scene.js';
import type { Geometry } from '../graphs/geometry.js';
import { CanvasPen } from './canvas-pen.js';
import { element } from './dom.js';

export interface MapEvents {
  /** The view has changed, and come to rest. */
  moved(): void;
  /** A site was picked; or none, with -1. */
  picked(site: number): void;
  describe(site: number): string;
}

/** How near, in pixels, the pointer must be to a site. */
const NEAR = 10;
const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class MapCanvas {
  view!: View;
  private map!: FlatMap;
  private box!: Rect;
  private transform = zoomIdentity;
  /** The last full painting, which is moved about while a gesture lasts. */
  private readonly painted = document.createElement('canvas');
  private paintedAt = zoomIdentity;
  private readonly canvas = element<HTMLCanvasElement>('map');
  private readonly selection = select(this.canvas);
  private readonly zoom = zoom<HTMLCanvasElement, unknown>().scaleExtent([0.25, 1e9]).clickDistance(4);

  constructor(
    geometry: Geometry,
    private readonly events: MapEvents,
  ) {
    this.place(geometry);
    this.zoom
      .on('zoom', ({ transform }: D3ZoomEvent<HTMLCanvasElement, unknown>) => this.slide(transform))
      .on('end', () => this.transform !== this.paintedAt && events.moved());
    this.selection.call(this.zoom).on('dblclick.zoom', null);
    this.canvas.addEventListener('click', ({ offsetX, offsetY }) =>
      events.picked(this.siteNear(offsetX, offsetY, NEAR)),
    );
    this.canvas.addEventListener('pointermove', ({ offsetX, offsetY, buttons }) =>
      this.point(buttons ? -1 : this.siteNear(offsetX, offsetY, NEAR)),
    );
    this.canvas.addEventListener('pointerleave', () => this.point(-1));
    this.canvas.addEventListener(
      'keydown',
      (event) => !event.ctrlKey && !event.metaKey && this.press(event.key) && event.preventDefault(),
    );
    for (const [id, key] of [
      ['zoom-in', '+'],
      ['zoom-out', '-'],
      ['zoom-reset', '0'],
    ])
      element(id).addEventListener('click', () => this.press(key));
    new ResizeObserver(() => {
      if (this.canvas.clientWidth === this.view.rect.width && this.canvas.clientHeight === this.view.rect.height)
        return;
      this.aim();
      events.moved();
    }).observe(this.canvas);
  }

  /** Shows other sites, whole. */
  reset(geometry: Geometry): void {
    this.place(geometry);
    this.paintedAt = zoomIdentity;
    this.zoom.transform(this.selection, zoomIdentity);
  }

  /** Returns notes on what was left out. */
  paint(scene: Scene, insetLinks: LinkSample | null): string[] {
    const { view, painted } = this;
    const { width, height } = view.rect;
    Object.assign(painted, {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    });
    const context = painted.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    const pen = new CanvasPen(context);
    const notes = paintMap(pen, view, scene);
    const inset = insetView(view, scene);
    if (inset) paintInset(pen, view, inset, scene, insetLinks);
    paintScaleBar(
      pen,
      view,
      scene.unit,
      width - (inset && inset.rect.x > width / 2 && inset.rect.y > 8 ? inset.rect.width + 24 : 12),
      height - 10,
    );
    this.paintedAt = this.transform;
    this.copyPainting();
    return notes;
  }

  private place(geometry: Geometry): void {
    this.map = new FlatMap(geometry);
    this.box = this.map.wholeBox(geometry);
    this.transform = zoomIdentity;
    this.aim();
  }

  private aim(): void {
    const rect = {
      x: 0,
      y: 0,
      width: Math.max(60, this.canvas.clientWidth),
      height: Math.max(60, this.canvas.clientHeight),
    };
    const { scale, shiftX, shiftY } = View.fitting(this.map, this.box, rect, 24);
    this.view = new View(this.map, rect, scale * this.transform.k, ...this.transform.apply([shiftX, shiftY]));
  }

  private slide(transform: ZoomTransform): void {
    this.transform = transform;
    this.aim();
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

  private siteNear(x: number, y: number, within: number): number {
    let [nearest, least] = [-1, within * within];
    for (let site = 0; site < this.map.x.length; site++) {
      const apart = (this.view.x(site) - x) ** 2 + (this.view.y(site) - y) ** 2;
      if (apart < least) [nearest, least] = [site, apart];
    }
    return nearest;
  }

  private point(site: number): void {
    const tooltip = element('tooltip');
    tooltip.hidden = site < 0;
    this.canvas.classList.toggle('over-site', site >= 0);
    if (site < 0) return;
    tooltip.textContent = this.events.describe(site);
    const { width, height } = this.view.rect;
    tooltip.style.left = `${Math.max(0, Math.min(width - tooltip.offsetWidth, this.view.x(site) + 12))}px`;
    tooltip.style.top = `${Math.max(0, Math.min(height - tooltip.offsetHeight, this.view.y(site) + 12))}px`;
  }

  /** Returns whether the key meant something. */
  private press(key: string): boolean {
    const { selection, zoom: behaviour } = this;
    const middle = (): number => this.siteNear(this.view.rect.width / 2, this.view.rect.height / 2, Infinity);
    if (Object.hasOwn(PAN_KEYS, key))
      behaviour.translateBy(
        selection,
        (40 * PAN_KEYS[key][0]) / this.transform.k,
        (40 * PAN_KEYS[key][1]) / this.transform.k,
      );
    else if (key === '+' || key === '=' || key === '-') behaviour.scaleBy(selection, key === '-' ? 0.5 : 2);
    else if (key === '0') behaviour.transform(selection, zoomIdentity);
    else if (key === 'Enter' || key === ' ' || key === 'Escape') this.events.picked(key === 'Escape' ? -1 : middle());
    else return false;
    if (document.activeElement === this.canvas && key !== 'Escape') this.point(middle());
    return true;
  }
}
