/** The canvas: painting, panning, zooming and pointing, by mouse, touch or keyboard. */
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { LinkSample } from '../draw/link-sample.js';
import type { View } from '../draw/map.js';
import type { PageData } from '../draw/page-data.js';
import { paintScaleBar } from '../draw/paint-frame.js';
import { insetView, paintInset } from '../draw/paint-inset.js';
import { paintSheet } from '../draw/paint-sheet.js';
import type { Scene } from '../draw/scene.js';
import type { Sheet } from '../draw/sheet.js';
import { CanvasPen } from './canvas-pen.js';
import { element } from './dom.js';
import { Layout } from './layout.js';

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
  sheet!: Sheet;
  layout: Layout;
  private transform = zoomIdentity;
  /** The last full painting, which is moved about while a gesture lasts. */
  private readonly painted = document.createElement('canvas');
  private paintedAt = zoomIdentity;
  private readonly canvas = element<HTMLCanvasElement>('map');
  private readonly selection = select(this.canvas);
  private readonly zoom = zoom<HTMLCanvasElement, unknown>().scaleExtent([0.25, 1e9]).clickDistance(4);

  constructor(
    data: PageData,
    private readonly events: MapEvents,
  ) {
    this.layout = new Layout(data, data.request.group);
    this.aim();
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
      if (this.canvas.clientWidth === this.sheet.rect.width && this.canvas.clientHeight === this.sheet.rect.height)
        return;
      this.aim();
      events.moved();
    }).observe(this.canvas);
  }

  /** Turns to other sites or another group, if these are not the ones shown. */
  show(data: PageData, group: number | undefined): void {
    if (data === this.layout.data && group === this.layout.group) return;
    this.layout = new Layout(data, group);
    this.fit();
  }

  /** Returns notes on what was left out. */
  paint(scene: Scene, insetLinks: LinkSample | null): string[] {
    if (this.layout.include(scene.overlay.subjects ?? [])) this.fit();
    const { sheet, painted } = this;
    const { width, height } = sheet.rect;
    Object.assign(painted, {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    });
    const context = painted.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    const pen = new CanvasPen(context);
    const notes = paintSheet(pen, sheet, scene);
    const inset = insetView(sheet, scene);
    if (inset) paintInset(pen, sheet, inset, scene, insetLinks);
    const right = width - (inset && inset.rect.x > width / 2 && inset.rect.y > 8 ? inset.rect.width + 24 : 12);
    if (sheet.views.length > 0) paintScaleBar(pen, sheet.views[0], scene.unit, right, height - 10);
    this.paintedAt = this.transform;
    this.copyPainting();
    return [this.layout.note, ...notes].filter(Boolean);
  }

  private fit(): void {
    this.paintedAt = zoomIdentity;
    this.zoom.transform(this.selection, zoomIdentity);
  }

  private aim(): void {
    const rect = {
      x: 0,
      y: 0,
      width: Math.max(60, this.canvas.clientWidth),
      height: Math.max(60, this.canvas.clientHeight),
    };
    this.sheet = this.layout.sheetIn(rect, this.transform);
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
    for (const view of this.sheet.views) {
      for (const site of view.map.sites) {
        const apart = (view.x(site) - x) ** 2 + (view.y(site) - y) ** 2;
        if (apart < least) [nearest, least] = [site, apart];
      }
    }
    return nearest;
  }

  private point(site: number): void {
    const tooltip = element('tooltip');
    tooltip.hidden = site < 0;
    this.canvas.classList.toggle('over-site', site >= 0);
    if (site < 0) return;
    tooltip.textContent = this.events.describe(site);
    const { width, height } = this.sheet.rect;
    const view = this.sheet.views.find(({ map }) => map.has(site)) as View;
    tooltip.style.left = `${Math.max(0, Math.min(width - tooltip.offsetWidth, view.x(site) + 12))}px`;
    tooltip.style.top = `${Math.max(0, Math.min(height - tooltip.offsetHeight, view.y(site) + 12))}px`;
  }

  /** Returns whether the key meant something. */
  private press(key: string): boolean {
    const { selection, zoom: behaviour } = this;
    const middle = (): number => this.siteNear(this.sheet.rect.width / 2, this.sheet.rect.height / 2, Infinity);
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
