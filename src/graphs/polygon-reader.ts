import { InputError, LimitError } from '../errors.js';
import { polygonDisks } from '../geometry/polygon-disks.js';
import { polygonFault } from '../geometry/polygon-tests.js';
import { PolygonPacker } from '../geometry/polygons.js';
import { limits } from '../limits.js';
import { show } from '../options.js';
import type { Geometry } from './geometry.js';
import { faultOf } from './sites.js';

/** Checks and packs GeoJSON polygons, one at a time. */
export class PolygonReader {
  private readonly packer = new PolygonPacker();

  constructor(private readonly sphereRadius: number | null) {}

  /** Adds a Polygon or a MultiPolygon. If it is invalid, this throws an `InputError` and keeps nothing of it. */
  add(geometry: { type?: unknown; coordinates?: unknown } | null | undefined): void {
    const { packer } = this;
    const { size } = packer;
    if (packer.x.length > limits.sites)
      throw new LimitError(`the polygons have more than the limit of ${limits.sites} vertices`);
    let fault = this.pack(geometry?.type, geometry?.coordinates);
    if (!fault) packer.endShape();
    if (!(fault ||= polygonFault(packer.polygons(false), size))) return;
    packer.truncate(size);
    throw new InputError(fault, { site: size });
  }

  geometry(): Geometry {
    const { sphereRadius } = this;
    const polygons = this.packer.polygons(true);
    const { x, y, inner, outer } = polygonDisks(polygons, sphereRadius);
    const magnitude = polygons.boxes.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return { x, y, r: outer, gap: 0, directed: false, sphereRadius, shape: 'polygon', magnitude, inner, polygons };
  }

  private pack(type: unknown, coordinates: unknown): string {
    if (type !== 'Polygon' && type !== 'MultiPolygon')
      return `its type is ${show(type)}, where a Polygon or MultiPolygon is needed: leave it out, or convert it`;
    const parts = type === 'Polygon' ? [coordinates] : coordinates;
    const empty = 'the polygon has no rings: give it one, or leave it out';
    if (!Array.isArray(parts) || parts.length === 0) return empty;
    for (const rings of parts as unknown[]) {
      if (!Array.isArray(rings) || rings.length === 0) return empty;
      for (let i = 0; i < rings.length; i++) {
        const fault = this.packRing(rings[i], i > 0);
        if (fault) return fault;
      }
    }
    return '';
  }

  private packRing(ring: unknown, isHole: boolean): string {
    const { packer } = this;
    if (!Array.isArray(ring) || ring.length < 4)
      return 'a ring of the polygon has fewer than four positions: it needs three corners, and the first again';
    const geo = this.sphereRadius !== null;
    const first = packer.x.length;
    for (const position of ring as unknown[]) {
      if (!Array.isArray(position) || typeof position[0] !== 'number' || typeof position[1] !== 'number')
        return 'a position of the polygon is not two numbers: correct it';
      const fault = faultOf(position[0], geo ? 'lon' : 'x') || faultOf(position[1], geo ? 'lat' : 'y');
      if (fault) return fault;
      packer.addVertex(position[0], position[1]);
    }
    const last = packer.x.length - 1;
    if (packer.x.values[first] !== packer.x.values[last] || packer.y.values[first] !== packer.y.values[last]) {
      return 'a ring of the polygon is not closed: end it with its first position';
    }
    packer.endRing(isHole);
    return '';
  }
}
