/** From GeoJSON geometries to packed polygons, with their reference points and bounding disks. */
import { InputError, LimitError } from '../../base/errors.js';
import { polygonDisks } from '../../shapes/polygons/bounding-disks.js';
import { PolygonPacker } from '../../shapes/polygons/polygons.js';
import { limits } from '../../base/limits.js';
import { Monitor } from '../../base/monitor.js';
import { show } from '../../base/options.js';
import { type Flaw, flawOf } from '../../shapes/flaws.js';
import { ShapePairs } from '../../shapes/shape-pairs.js';
import { formatCount, plural } from '../../base/words.js';
import type { Geometry } from '../geometry.js';
import { faultOf } from './sites.js';

/** As in GeoJSON, but unchecked. */
type RawShape = { type?: unknown; coordinates?: unknown; geometries?: unknown } | null | undefined;

const FLAWS: Record<Flaw, string> = {
  crossed: 'with edges that cross',
  unclosed: 'with a ring that is not closed',
  flat: 'with a ring that has no area',
  stray: 'with a hole outside',
};

const KINDS = new Map<unknown, string>(
  ['Point', 'LineString', 'Polygon'].flatMap((kind) => [kind, `Multi${kind}`].map((type) => [type, kind] as const)),
);

const NO_LIST = 'its coordinates are not nested as its type needs: correct them';

/** Checks and packs GeoJSON geometries, one at a time. */
export class PolygonReader {
  private readonly packer = new PolygonPacker();
  private readonly unclosed = new Set<number>();
  private readonly most: [x: number, y: number];

  constructor(private readonly sphereRadius: number | null) {
    this.most = sphereRadius === null ? [limits.magnitude, limits.magnitude] : [360, 90];
  }

  /**
   * Reserves memory for these polygons before any is added. Each later growth would make V8 collect garbage in the
   * caller's heap.
   */
  expect(geometries: readonly RawShape[]): void {
    const sizeOf = (list: unknown, depth: number): number =>
      !Array.isArray(list)
        ? 0
        : depth === 0
          ? list.length
          : list.reduce((sum: number, part) => sum + sizeOf(part, depth - 1), 0);
    const vertices = geometries.reduce(
      (sum, one) => sum + sizeOf(one?.coordinates, one?.type === 'MultiPolygon' ? 2 : 1),
      0,
    );
    for (const list of [this.packer.x, this.packer.y])
      list.values = new Float64Array(16 + Math.min(vertices, limits.sites));
  }

  /** Adds a geometry. If it has no meaning, this throws an `InputError` and keeps nothing of it. */
  add(geometry: RawShape): void {
    const { packer } = this;
    const site = packer.size;
    if (packer.x.length > limits.sites)
      throw new LimitError(`the shapes have more than the limit of ${limits.sites} vertices`);
    const fault =
      this.packAll(geometry) || (packer.isEmpty ? 'its geometry is empty: give it one, or leave it out' : '');
    if (!fault) return packer.endShape();
    packer.abandon();
    this.unclosed.delete(site);
    throw new InputError(fault, { site });
  }

  /** @param nameOf - How a warning names a site. */
  finish(
    gap: number,
    warn: ((message: string) => void) | undefined,
    nameOf: (site: number) => string,
  ): { geometry: Geometry; shapes: ShapePairs } {
    const { sphereRadius } = this;
    const polygons = this.packer.polygons(sphereRadius !== null);
    const pairs = new ShapePairs(polygons, sphereRadius, new Monitor());
    const flawed = new Uint8Array(pairs.size);
    const counts = new Map<Flaw, number>();
    for (let shape = 0; shape < pairs.size; shape++) {
      const flaw = flawOf(pairs, shape) ?? (this.unclosed.has(shape) ? 'unclosed' : null);
      if (!flaw) continue;
      flawed[shape] = 1;
      counts.set(flaw, (counts.get(flaw) ?? 0) + 1);
    }
    if (counts.size > 0) {
      const total = plural(
        [...counts.values()].reduce((a, b) => a + b),
        'polygon is',
        'polygons are',
      );
      const kinds = Array.from(counts, ([flaw, count]) => `${formatCount(count)} ${FLAWS[flaw]}`).join(', ');
      warn?.(
        `${total} imperfect (${kinds}; the first is ${nameOf(flawed.indexOf(1))}), and read as a GIS would repair such: rings are closed, all edges count, and the area is what an odd number of rings go around`,
      );
    }
    const { x, y, inner, outer } = polygonDisks(polygons, sphereRadius, flawed);
    const { magnitude } = polygons;
    const rule = { r: outer, gap, directed: false, sphereRadius, shape: 'polygon' as const };
    return { geometry: { x, y, ...rule, magnitude, inner, polygons }, shapes: pairs };
  }

  /** Collections may be nested to any depth. */
  private packAll(geometry: RawShape): string {
    if (geometry?.type !== 'GeometryCollection') return this.pack(geometry);
    for (const waiting: RawShape[] = [geometry]; waiting.length > 0;) {
      const next = waiting.pop();
      const members = next?.type === 'GeometryCollection' ? next.geometries : undefined;
      const fault = Array.isArray(members) ? '' : this.pack(next);
      if (fault) return fault;
      for (const member of Array.isArray(members) ? (members as RawShape[]).slice().reverse() : [])
        waiting.push(member);
    }
    return '';
  }

  private pack(geometry: RawShape): string {
    const type = geometry?.type;
    const kind = KINDS.get(type);
    if (!kind)
      return `its type is ${show(geometry?.type)}, which is no geometry of GeoJSON: leave it out, or convert it`;
    const parts = kind === type ? [geometry?.coordinates] : geometry?.coordinates;
    if (!Array.isArray(parts)) return NO_LIST;
    for (const part of parts as unknown[]) {
      if (!Array.isArray(part)) return NO_LIST;
      if (part.length === 0) continue;
      const fault = kind === 'Polygon' ? this.packRings(part) : this.packPositions(kind === 'Point' ? [part] : part);
      if (fault) return fault;
      if (kind !== 'Polygon') this.packer.endLine();
    }
    return '';
  }

  private packRings(rings: unknown[]): string {
    let isHole = false;
    for (const ring of rings) {
      if (!Array.isArray(ring)) return NO_LIST;
      if (ring.length === 0) continue;
      const fault = this.packPositions(ring);
      if (fault) return fault;
      if (!this.packer.endRing(isHole)) this.unclosed.add(this.packer.size);
      isHole = true;
    }
    return '';
  }

  private packPositions(positions: unknown[]): string {
    const { packer } = this;
    const [mostX, mostY] = this.most;
    for (let i = 0; i < positions.length; i++) {
      const position = positions[i];
      if (!Array.isArray(position) || typeof position[0] !== 'number' || typeof position[1] !== 'number')
        return 'a position of the shape is not two numbers: correct it';
      const x: number = position[0];
      const y: number = position[1];
      if (!(Math.abs(x) <= mostX && Math.abs(y) <= mostY))
        return this.sphereRadius === null ? faultOf(x, 'x') || faultOf(y, 'y') : faultOf(x, 'lon') || faultOf(y, 'lat');
      packer.addVertex(x, y);
    }
    return '';
  }
}
