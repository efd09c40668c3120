/** Graphs of sites that are not disks: squares and diamonds, GeoJSON shapes, and shapes of the caller's own. */
import { InputError, OptionError, UnsupportedError } from '../base/errors.js';
import { Monitor } from '../base/monitor.js';
import { checkChoice, checkDistance, checkOptions } from '../base/options.js';
import { placeBalls, placePositions, placeShapes } from '../geometry/place.js';
import { ShapePairs } from '../shapes/shape-pairs.js';
import { Staircases } from '../spatial/pruning/staircase.js';
import { DISKS, graphOfSites } from './disk-graphs.js';
import { GeometricGraph, type SiteKind } from './geometric-graph.js';
import type { Geometry } from './geometry.js';
import { PolygonReader } from './input/polygon-reader.js';
import { GROUP_OPTIONS, type GroupOptions, type SpaceOptions } from './input/setting.js';
import { checkSphereRadius, readPairing, readPositions, readRadii, type Sites } from './input/sites.js';
import { polygonKind } from './polygon-kind.js';

/** The options of `shapeGraph` for squares and diamonds. */
export interface BallOptions extends GroupOptions {
  /** An axis-parallel square of half-side r, or the L1 ball of radius r. */
  shape: 'square' | 'diamond';
  /** Link all pairs within this distance in the shape's own norm, ignoring any radii. */
  range?: number;
  /** Extra reach, in the shape's own norm. */
  gap?: number;
}

/** A GeoJSON geometry, or a Feature that has one. */
export type PolygonInput =
  | { type: 'Point'; coordinates: readonly number[] }
  | { type: 'MultiPoint' | 'LineString'; coordinates: readonly (readonly number[])[] }
  | { type: 'MultiLineString'; coordinates: readonly (readonly (readonly number[])[])[] }
  | { type: 'Polygon'; coordinates: readonly (readonly (readonly number[])[])[] }
  | { type: 'MultiPolygon'; coordinates: readonly (readonly (readonly (readonly number[])[])[])[] }
  | { type: 'GeometryCollection'; geometries: readonly PolygonInput[] }
  | { type: 'Feature'; geometry: PolygonInput };

/** The options of `shapeGraph` for GeoJSON shapes. */
export interface PolygonOptions extends GroupOptions {
  /** The coordinates are longitude and latitude, and lengths are metres on a sphere. By default they are planar. */
  geo?: boolean;
  /** The radius of the sphere, in metres. It implies `geo`. The Earth's by default. */
  sphereRadius?: number;
  /** Link shapes whose least distance is at most this: exactly in the plane, and to 0.1% on the sphere. */
  gap?: number;
  /** Is told, once, how many polygons are imperfect. */
  onWarning?: (message: string) => void;
}

/** Shapes of your own: each holds the disk of radius `inner` around its centre, and lies in that of radius `outer`. */
export type SandwichedSites =
  | (({ x: ArrayLike<number>; y: ArrayLike<number> } | { lon: ArrayLike<number>; lat: ArrayLike<number> }) & {
      inner: ArrayLike<number>;
      outer: ArrayLike<number>;
    })
  | readonly (({ x: number; y: number } | { lon: number; lat: number }) & { inner: number; outer: number })[];

/** The options of `shapeGraph` for shapes of your own. */
export interface CustomShapeOptions extends GroupOptions {
  /** Whether shapes s and t share a point. It is asked, with s < t, only where the disks leave that open. */
  intersects: (s: number, t: number) => boolean;
  /** The radius of the sphere that `lon` and `lat` lie on, in metres. The Earth's by default. */
  sphereRadius?: number;
}

/**
 * Sites linked when their closed shapes share a point: squares or diamonds, exactly like disks.
 *
 * @param sites - The positions and any radii, as columns or an array of objects. They are copied.
 * @param options - The `shape`, any `range` or `gap`, and groups and times.
 * @returns An undirected graph.
 * @throws `InputError` if a coordinate or radius is missing or unusable.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the sites are on the sphere, in space or in a box.
 * @throws `LimitError` if there are more than `limits.sites` sites.
 * @cost The site tree takes O(n log n) time, and memory is O(n).
 * @example
 * ```ts
 * shapeGraph({ x: [0, 0.3], y: [0, 0.3], r: [0.1, 0.2] }, { shape: 'square' }).linked(0, 1); // true
 * ```
 */
export function shapeGraph(sites: Sites, options: BallOptions): GeometricGraph;
/**
 * Polygons, convex or not; lines, points and collections. Touching and containment both count, and holes are respected. Lengths are between centroids.
 *
 * @param shapes - GeoJSON geometries or Features.
 * @param options - The `gap`, `geo` for longitude and latitude, and groups and times.
 * @returns An undirected graph.
 * @throws `InputError` if a geometry is unusable.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if a `range`, a box or three dimensions are asked for.
 * @throws `LimitError` if there are more than `limits.sites` vertices.
 * @cost No bound is proved. Shapes that are not small and fat have their links listed, up to 33 million.
 * @example
 * ```ts
 * const road = { type: 'LineString', coordinates: [[0, 0], [4, 0]] };
 * const well = { type: 'Point', coordinates: [2, 1] };
 * shapeGraph({ polygons: [road, well] }, { gap: 1 }).linked(0, 1); // true
 * ```
 */
export function shapeGraph(shapes: { polygons: Iterable<PolygonInput> }, options?: PolygonOptions): GeometricGraph;
/**
 * Shapes of your own. Lengths are between their centres. An inner radius of 0 promises nothing.
 *
 * @param sites - The centres, with the radii of a disk inside each shape and of one around it.
 * @param options - `intersects`, which is asked only where the two radii leave it open.
 * @returns An undirected graph.
 * @throws `InputError` if a coordinate or radius is missing or unusable.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if a `range`, a `gap`, a box or three dimensions are asked for.
 * @throws `LimitError` if there are more than `limits.sites` sites.
 * @cost The time bounds need fat pseudo-disks.
 * @example
 * ```ts
 * const sites = { x: [0, 3], y: [0, 0], inner: [1, 1], outer: [2, 2] };
 * shapeGraph(sites, { intersects: () => true }).linked(0, 1); // true
 * ```
 */
export function shapeGraph(sites: SandwichedSites, options: CustomShapeOptions): GeometricGraph;
export function shapeGraph(
  input: Sites | { polygons: Iterable<PolygonInput> },
  options: Partial<BallOptions & PolygonOptions & CustomShapeOptions> = {},
): GeometricGraph {
  const { shape, intersects, sphereRadius } = options;
  const { dimensions = 2, box } = options as SpaceOptions;
  if (dimensions !== 2 || box !== undefined)
    throw new UnsupportedError(
      'shapes are tested in the open plane or on the sphere, not in space or in a periodic box: use disks',
    );
  const polygons = (input as { polygons?: Iterable<PolygonInput> } | null)?.polygons;
  if (polygons && options.range !== undefined)
    throw new UnsupportedError('range does not apply to polygons and lines: pass gap, the distance from edge to edge');
  if (!polygons && intersects && (options.range ?? options.gap) !== undefined) {
    throw new UnsupportedError(
      'range and gap do not apply to these shapes, which are linked when they meet: grow the shapes first',
    );
  }
  const common = [...GROUP_OPTIONS, 'sphereRadius', 'dimensions'];
  if (polygons) {
    checkOptions('shapeGraph of GeoJSON shapes', options, [...common, 'geo', 'gap', 'onWarning']);
    const radius = options.geo || sphereRadius !== undefined ? checkSphereRadius(sphereRadius) : null;
    return polygonGraph(polygons, radius, options);
  }
  if (intersects !== undefined) {
    checkOptions('shapeGraph of your own shapes', options, [...common, 'intersects']);
    return customGraph(input as Sites, { ...options, intersects });
  }
  if (shape === undefined)
    throw new OptionError(
      'say what the shapes are: pass { shape }, or { intersects }, or give { polygons } in place of sites',
    );
  checkChoice('shape', shape, ['square', 'diamond']);
  checkOptions(`shapeGraph of ${shape}s`, options, [...common, 'shape', 'range', 'gap', 'adopt']);
  return graphOfSites(input as Sites, options, { directed: false, shape }, BALLS);
}

const BALLS: SiteKind = {
  link(geometry, placement) {
    const ball = geometry.shape as 'square' | 'diamond';
    if (geometry.sphereRadius === null)
      return placeBalls(placement, ball, geometry, (disks, sites) => new Staircases(disks, sites));
    throw new UnsupportedError(
      `a sphere has no axis-parallel ${geometry.shape}s: use planar coordinates (--planar), or polygons`,
    );
  },
};

const CUSTOM_SHAPES: SiteKind = {
  link: ({ inner, r, intersects }, placement) =>
    placeShapes(placement, {
      inner: inner as Float64Array,
      outer: r as Float64Array,
      decide: (s, t) => Boolean(intersects?.(Math.min(s, t), Math.max(s, t))),
    }),
};

/**
 * The graph of a geometry of any kind, such as one that came from another thread.
 * @param shapes - The trees of its polygons are taken over from these, if they are the same polygons.
 */
export function graphOf(geometry: Geometry, shapes?: ShapePairs): GeometricGraph {
  const { shape, polygons, sphereRadius } = geometry;
  if (!polygons) {
    const kind = shape === 'disk' ? DISKS : shape === 'custom' ? CUSTOM_SHAPES : BALLS;
    return GeometricGraph.of(geometry, kind, placePositions(geometry, new Monitor()));
  }
  const pairs = shapes?.polygons === polygons ? shapes : new ShapePairs(polygons, sphereRadius, new Monitor());
  return GeometricGraph.of(geometry, polygonKind(pairs), placePositions(geometry, pairs.monitor));
}

function polygonGraph(
  polygons: Iterable<PolygonInput>,
  sphereRadius: number | null,
  options: PolygonOptions,
): GeometricGraph {
  if (typeof polygons[Symbol.iterator] !== 'function')
    throw new InputError('polygons must be a list of GeoJSON polygons or features');
  const gap = checkDistance('gap', options.gap ?? 0);
  const reader = new PolygonReader(sphereRadius);
  const shapeOf = (input: PolygonInput): PolygonInput => (input?.type === 'Feature' ? input.geometry : input);
  if (Array.isArray(polygons)) reader.expect(polygons.map(shapeOf));
  for (const polygon of polygons) reader.add(shapeOf(polygon));
  const { geometry, shapes } = reader.finish(gap, options.onWarning, (site) => `row ${site + 1}`);
  return graphOf({ ...geometry, ...readPairing(options, geometry.x.length) }, shapes);
}

function customGraph(sites: Sites, { intersects, ...setting }: CustomShapeOptions): GeometricGraph {
  if (typeof intersects !== 'function') throw new OptionError('intersects must be a function of two site indices');
  const { positions } = readPositions(sites, setting);
  const [inner, outer] = (['inner', 'outer'] as const).map((name) => readRadii(sites, positions.x.length, name));
  const site = inner.findIndex((radius, i) => radius > outer[i]);
  if (site >= 0)
    throw new InputError(`${inner[site]} is more than the outer radius, ${outer[site]}: swap them`, {
      site,
      column: 'inner',
    });
  return graphOf({ ...positions, r: outer, gap: 0, directed: false, shape: 'custom', inner, intersects });
}
