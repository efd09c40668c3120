/** Sites laid flat, and a view of them in pixels. */
import { geoPath, type GeoPermissibleObjects, type GeoProjection } from 'd3-geo';
import { extent } from '../arrays.js';
import type { Geometry } from '../graphs/geometry.js';
import { type Globe, globeFor } from './globe.js';
import type { Rect, Trace } from './pen.js';

/** Map coordinates run right and down, and are of moderate size whatever the input's. */
export class FlatMap {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly globe: Globe | null;
  /** The length of one map unit; on the sphere, roughly. */
  readonly unitLength: number;
  /** The input coordinates of the map's origin, in the plane. */
  readonly origin: [number, number] = [0, 0];

  constructor({ x, y, r, sphereRadius }: Geometry) {
    this.globe = sphereRadius === null ? null : globeFor(x, y);
    const projection = this.globe?.make();
    if (projection) {
      [this.x, this.y] = [new Float64Array(x.length), new Float64Array(x.length)];
      for (let i = 0; i < x.length; i++) [this.x[i], this.y[i]] = projection([x[i], y[i]]) ?? [0, 0];
      this.unitLength = sphereRadius as number;
    } else {
      const [[west, east], [south, north]] = [extent(x), extent(y)];
      this.origin = [west, north];
      this.unitLength = Math.max(east - west, north - south) || (typeof r === 'number' ? r : r[0]) || 1;
      this.x = x.map((value) => (value - west) / this.unitLength);
      this.y = y.map((value) => (north - value) / this.unitLength);
    }
  }

  /** The box around some sites, or around all. */
  boxOf(sites?: readonly number[]): Rect {
    const [[left, right], [top, bottom]] = [this.x, this.y].map((values) =>
      extent(sites ? Float64Array.from(sites, (site) => values[site]) : values),
    );
    return { x: left, y: top, width: right - left, height: bottom - top };
  }

  /** The box of a whole picture: the sites and most of their disks, or the whole sphere. */
  wholeBox(geometry: Geometry): Rect {
    const box = this.boxOf();
    if (this.globe?.world) {
      const [[west, north], [east, south]] = geoPath(this.globe.make()).bounds({ type: 'Sphere' });
      if (box.width > 0.75 * (east - west) && box.height > 0.5 * (south - north))
        return { x: west, y: north, width: east - west, height: south - north };
    }
    const size = Math.max(box.width, box.height) || drawnRadius(geometry, 0) / this.unitLength || 1e-3;
    const most = geometry.polygons || geometry.x.length <= 30 ? 2 * size : size / 8;
    let [left, top, right, bottom] = [box.x, box.y, box.x + box.width, box.y + box.height];
    for (let site = 0; site < this.x.length; site++) {
      const radius = Math.max(size / 200, Math.min(most, drawnRadius(geometry, site) / this.unitLength));
      [left, right] = [Math.min(left, this.x[site] - radius), Math.max(right, this.x[site] + radius)];
      [top, bottom] = [Math.min(top, this.y[site] - radius), Math.max(bottom, this.y[site] + radius)];
    }
    return { x: left, y: top, width: right - left, height: bottom - top };
  }
}

/** A site's radius as it is drawn: two disks touch, or one holds the other site, exactly when there is a link. */
export function drawnRadius({ r, gap, directed }: Geometry, site: number): number {
  if (typeof r === 'number') return directed ? r + gap : (r + gap) / 2;
  return r[site] + (directed ? gap : gap / 2);
}

/** A map seen through a rectangle: pixel = map coordinate * scale + shift. */
export class View {
  readonly projection: GeoProjection | null;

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

  x(site: number): number {
    return this.map.x[site] * this.scale + this.shiftX;
  }

  y(site: number): number {
    return this.map.y[site] * this.scale + this.shiftY;
  }

  /** The pixels that a length takes. */
  pixels(length: number): number {
    return (length / this.map.unitLength) * this.scale;
  }

  /** Whether a site is in view, or within so many pixels of it. */
  shows(site: number, margin = 0): boolean {
    const { x, y, width, height } = this.rect;
    return (
      Math.abs(this.x(site) - x - width / 2) <= width / 2 + margin &&
      Math.abs(this.y(site) - y - height / 2) <= height / 2 + margin
    );
  }

  /** The sites in view. */
  visible(): Int32Array {
    const sites = new Int32Array(this.map.x.length);
    let count = 0;
    for (let site = 0; site < sites.length; site++) if (this.shows(site, 4)) sites[count++] = site;
    return sites.subarray(0, count);
  }

  /** Traces a GeoJSON object on the sphere, cut at the seam and at the edge of the view. */
  traceOnGlobe(trace: Trace, object: GeoPermissibleObjects): void {
    geoPath(this.projection, { ...bound(trace), beginPath: () => undefined, arc: () => undefined })(object);
  }
}

function bound(trace: Trace): Omit<Trace, 'circle'> {
  return {
    moveTo: (x, y) => trace.moveTo(x, y),
    lineTo: (x, y) => trace.lineTo(x, y),
    closePath: () => trace.closePath(),
  };
}
