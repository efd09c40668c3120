import type { ZoomTransform } from 'd3-zoom';
import type { Period } from '../../draw/map/flatten.js';
import { gridOf, groupsToShow, HEADING, mostPanelsIn, type Plate, platesOf, type Sheet, sheetOf } from '../../draw/map/layout.js';
import { FlatMap, View } from '../../draw/map/view.js';
import type { PageData } from '../../draw/page-data.js';
import { overlapOf, type Rect } from '../../draw/pen.js';
import { describePanels } from '../../draw/scene/captions.js';
import { RADIANS } from '../../geometry/sphere.js';
import type { Geometry } from '../../graphs/geometry.js';
import { type Edit, latestOf, widened } from '../state/scenario.js';

export class Layout {
  private plates: Plate[] = [];
  /** The plates with the edits made. Their frames and projections stay those of the sites as read. */
  private edited: Plate[] | null = null;
  private edits: readonly Edit[] = [];
  private geometry: Geometry;
  private shown: number[] | null = null;
  /** Sites whose groups must be among the panels. */
  private wanted: number[] = [];
  private readonly panelled: boolean;

  /** @param group - The one to show alone. */
  constructor(
    readonly data: PageData,
    readonly group: number | undefined,
  ) {
    this.panelled = group === undefined && data.groupNames.length > 1;
    this.geometry = data.geometry;
  }

  /** @param geometry - The sites with these edits made. */
  edit(edits: readonly Edit[], geometry: Geometry): void {
    if (edits !== this.edits) [this.edits, this.geometry, this.edited] = [edits, geometry, null];
  }

  /** Makes room for the groups of these sites. Returns whether the panels must change for it. */
  include(sites: number[]): boolean {
    const { groups } = this.geometry;
    if (!groups || !this.panelled || sites.length === 0) return false;
    const lacking = sites.some((site) => !this.shown?.includes(groups[site]));
    if (lacking) this.wanted = sites;
    return lacking;
  }

  /** Empty unless groups are side by side. */
  get note(): string {
    const chooser = 'choose a group to see it alone';
    return this.panelled ? describePanels(this.plates.length, this.data.groupNames.length, chooser) : '';
  }

  sheetIn(rect: Rect, transform: ZoomTransform): Sheet {
    // The zoom buttons are to the right of the panels, and the scale bar is below.
    const room = { x: 12, y: 6, width: rect.width - 68, height: rect.height - 36 };
    const plates = this.platesFor(mostPanelsIn(room));
    const [{ map, box }] = plates;
    const zoomed = (view: View, through: Rect): View =>
      new View(view.map, through, view.scale * transform.k, ...transform.apply([view.shiftX, view.shiftY]));
    if (!this.panelled) return sheetOf(zoomed(View.fitting(map, box, rect, 24), rect));

    const belowHeading = { ...rect, y: HEADING, height: rect.height - HEADING };
    const views = gridOf(plates, room).views.map((view) => {
      const [x, y] = transform.apply([view.rect.x, view.rect.y]);
      const [width, height] = [view.rect.width * transform.k, view.rect.height * transform.k];
      return zoomed(view, overlapOf({ x, y, width, height }, belowHeading));
    });
    return { rect, views: views.filter((view) => view.rect.width > 1 && view.rect.height > 1), panelled: true };
  }

  private platesFor(most: number): Plate[] {
    const { geometry, groupNames } = this.data;
    const wanted = this.wanted.filter((site) => site < this.geometry.x.length);
    const shown = this.panelled ? groupsToShow(this.geometry, groupNames.length, most, wanted) : [this.group ?? 0];
    if (String(shown) !== String(this.shown))
      [this.shown, this.plates, this.edited] = [shown, platesOf(geometry, shown), null];
    return (this.edited ??= this.edits.length === 0 ? this.plates : this.withEdits());
  }

  /** Only edited sites are projected again. All the plates share one pair of columns. */
  private withEdits(): Plate[] {
    const { groups, x: all } = this.geometry;
    const [x, y] = [this.plates[0].map.x, this.plates[0].map.y].map((values) => widened(values, all.length));
    const latest = latestOf(this.edits);
    return this.plates.map(({ map, box }) => {
      const own = latest.filter(({ group = 0 }) => group === map.group);
      for (const edit of own) [x[edit.site], y[edit.site]] = onMap(map, edit);
      const added = own.map(({ site }) => site).filter((site) => site >= map.x.length);
      const sites = new Int32Array(map.sites.length + added.length);
      sites.set(map.sites);
      sites.set(added, map.sites.length);
      return { map: new FlatMap({ ...map, x, y }, sites, groups), box };
    });
  }
}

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
