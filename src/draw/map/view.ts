/** `FlatMap` holds sites in map coordinates. `View` shows such a map in a rectangle of pixels, at some scale. */
import { geoPath, type GeoPermissibleObjects, type GeoProjection } from 'd3-geo';
import { extent, gather } from '../../base/arrays.js';
import type { Geometry } from '../../graphs/geometry.js';
import { overlapOf, type Rect, type Trace } from '../pen.js';
import { type Flattening, imageShift } from './flatten.js';
import type { Globe } from './globe.js';

/** All the sites, or those of one group, in map coordinates. */
export class FlatMap implements Flattening {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly globe: Globe | null;
  readonly unitLength: number;
  readonly origin: [number, number];
  readonly periods: Flattening['periods'];
  /** The group of its sites, or 0 if there are no groups. */
  readonly group: number;

  /** @param groups - Each site's group, if the map is of one. */
  constructor(
    { x, y, globe, unitLength, origin, periods }: Flattening,
    readonly sites: Int32Array,
    private readonly groups?: Int32Array,
  ) {
    [this.x, this.y, this.globe] = [x, y, globe];
    [this.unitLength, this.origin, this.periods] = [unitLength, origin, periods];
    this.group = groups?.[sites[0]] ?? 0;
  }

  has(site: number): boolean {
    return !this.groups || this.groups[site] === this.group;
  }

  /**
   * In a periodic box, the map that puts each site at its image nearest to `site`, so that no side cuts its
   * surroundings.
   */
  around(site: number): FlatMap {
    if (!this.periods.some(Boolean)) return this;
    const [across, down] = [this.x, this.y].map((values, axis) => {
      const period = this.periods[axis];
      return {
        values: values.map((value) => value + imageShift(value - values[site], period)),
        period: period && { ...period, cut: values[site] - period.length / 2 },
      };
    });
    const flat: Flattening = { ...this, x: across.values, y: down.values, periods: [across.period, down.period] };
    return new FlatMap(flat, this.sites, this.groups);
  }

  /** The bounding box of some sites, or of all. */
  boxOf(sites?: readonly number[]): Rect {
    return boxAround([this.x, this.y].map((values) => gather(values, sites ? Int32Array.from(sites) : this.sites)));
  }

  /** The bounding box of a route, followed from its first site across any periodic sides. */
  boxOfRoute(route: readonly number[]): Rect {
    return boxAround(
      [this.x, this.y].map((values, axis) => {
        const stops = gather(values, Int32Array.from(route));
        for (let i = 1; i < stops.length; i++) stops[i] += imageShift(stops[i] - stops[i - 1], this.periods[axis]);
        return stops;
      }),
    );
  }

  /** The extent of a whole picture: the sites and most of their disks, a periodic box, or the whole sphere. */
  wholeBox(geometry: Geometry): Rect {
    const box = this.boxOf();
    if (this.globe?.world) {
      const [[west, north], [east, south]] = geoPath(this.globe.make()).bounds({ type: 'Sphere' });
      if (box.width > 0.75 * (east - west) && box.height > 0.5 * (south - north))
        return { x: west, y: north, width: east - west, height: south - north };
    }
    const size = Math.max(box.width, box.height) || drawnRadius(geometry, this.sites[0]) / this.unitLength || 1e-3;
    const most = geometry.polygons || this.sites.length <= 30 ? 2 * size : size / 8;
    let [left, top, right, bottom] = [box.x, box.y, box.x + box.width, box.y + box.height];
    for (const site of this.sites) {
      const radius = Math.max(size / 200, Math.min(most, drawnRadius(geometry, site) / this.unitLength));
      [left, right] = [Math.min(left, this.x[site] - radius), Math.max(right, this.x[site] + radius)];
      [top, bottom] = [Math.min(top, this.y[site] - radius), Math.max(bottom, this.y[site] + radius)];
    }
    const [across, down] = this.periods;
    if (across) [left, right] = [across.cut, across.cut + across.length];
    if (down) [top, bottom] = [down.cut, down.cut + down.length];
    return { x: left, y: top, width: right - left, height: bottom - top };
  }
}

function boxAround(axes: Float64Array[]): Rect {
  const [[left, right], [top, bottom]] = axes.map(extent);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** A tolerance in pixels, so that rounding does not clip what lies exactly on a side of a periodic box. */
const SIDE_TOLERANCE = 0.01;

/** A site's radius as it is drawn: two disks touch, or one holds the other site, exactly when there is a link. */
export function drawnRadius({ r, gap, directed, polygons }: Geometry, site: number): number {
  if (typeof r === 'number') return directed ? r + gap : (r + gap) / 2;
  return r[site] + (polygons ? 0 : directed ? gap : gap / 2);
}

/** A map seen through a rectangle: pixel = map coordinate * scale + shift. */
export class View {
  readonly projection: GeoProjection | null;
  private inView: Int32Array | undefined;

  constructor(
    readonly map: FlatMap,
    readonly rect: Rect,
    readonly scale: number,
    readonly shiftX: number,
    readonly shiftY: number,
  ) {
    const { x, y, width, height } = rect;
    this.projection =
      map.globe
        ?.make()
        .scale(scale)
        .translate([shiftX, shiftY])
        .clipExtent([
          [x - 2, y - 2],
          [x + width + 2, y + height + 2],
        ]) ?? null;
  }

  /** The view that shows a box of the map as large as it can, with a margin in pixels. */
  static fitting(map: FlatMap, box: Rect, rect: Rect, margin: number): View {
    const scale = Math.min((rect.width - 2 * margin) / box.width, (rect.height - 2 * margin) / box.height, 1e14);
    const shiftX = rect.x + rect.width / 2 - scale * (box.x + box.width / 2);
    return new View(map, rect, scale, shiftX, rect.y + rect.height / 2 - scale * (box.y + box.height / 2));
  }

  /** The same view through another rectangle. */
  within(rect: Rect): View {
    return new View(this.map, rect, this.scale, this.shiftX, this.shiftY);
  }

  /** The same picture, moved by some pixels. */
  moved(right: number, down: number): View {
    const rect = { ...this.rect, x: this.rect.x + right, y: this.rect.y + down };
    return new View(this.map, rect, this.scale, this.shiftX + right, this.shiftY + down);
  }

  /**
   * The clipping window for links and shapes: the view and a margin, but nothing beyond the sides of a periodic box.
   */
  window(margin = 4): Rect {
    const { rect, scale } = this;
    const wide = {
      x: rect.x - margin,
      y: rect.y - margin,
      width: rect.width + 2 * margin,
      height: rect.height + 2 * margin,
    };
    const [across, down] = this.map.periods;
    return overlapOf(wide, {
      ...wide,
      ...(across && {
        x: across.cut * scale + this.shiftX - SIDE_TOLERANCE,
        width: across.length * scale + 2 * SIDE_TOLERANCE,
      }),
      ...(down && {
        y: down.cut * scale + this.shiftY - SIDE_TOLERANCE,
        height: down.length * scale + 2 * SIDE_TOLERANCE,
      }),
    });
  }

  /** The pixels right and down from one site to the nearest image of another. */
  step(s: number, t: number): [number, number] {
    const { x, y, periods } = this.map;
    const [dx, dy] = [x[t] - x[s], y[t] - y[s]];
    return [(dx + imageShift(dx, periods[0])) * this.scale, (dy + imageShift(dy, periods[1])) * this.scale];
  }

  x(site: number): number {
    return this.map.x[site] * this.scale + this.shiftX;
  }

  y(site: number): number {
    return this.map.y[site] * this.scale + this.shiftY;
  }

  /** Converts a length from the input's unit to pixels. */
  pixels(length: number): number {
    return (length / this.map.unitLength) * this.scale;
  }

  /** Whether a site is in view, or within so many pixels of it. */
  shows(site: number, margin = 0): boolean {
    const { x, y, width, height } = this.rect;
    return (
      this.map.has(site) &&
      Math.abs(this.x(site) - x - width / 2) <= width / 2 + margin &&
      Math.abs(this.y(site) - y - height / 2) <= height / 2 + margin
    );
  }

  /** The sites in view. The list is cached, so callers must not change it. */
  visible(): Int32Array {
    if (this.inView) return this.inView;
    const sites = new Int32Array(this.map.sites.length);
    let count = 0;
    for (const site of this.map.sites) if (this.shows(site, 4)) sites[count++] = site;
    return (this.inView = sites.subarray(0, count));
  }

  /** Traces a GeoJSON object on the sphere, cut at the seam and at the edge of the view. */
  traceOnGlobe(trace: Trace, object: GeoPermissibleObjects): void {
    geoPath(this.projection, { ...trace, beginPath: () => undefined, arc: () => undefined })(object);
  }
}
