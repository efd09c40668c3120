import { checkDistance } from '../base/options.js';
import { GeometricGraph } from './geometric-graph.js';
import { type Geometry, placeGeometry } from './geometry.js';
import type { SpaceOptions } from './input/setting.js';
import { listShapeLinks } from './shape-listing.js';
import { readPositions, readRadii, type Sites } from './input/sites.js';

/** The options of `diskGraph` and `transmissionGraph`. */
export interface DiskOptions extends SpaceOptions {
  /** Link all pairs within this distance, ignoring any radii. */
  range?: number;
  /** Extra reach for every pair. It is the only tolerance there is. */
  gap?: number;
}

/** Checks sites and options. */
export function readGeometry(
  sites: Sites,
  options: DiskOptions,
  directed: boolean,
  shape: Geometry['shape'],
): Geometry {
  const { range, gap = 0 } = options;
  const positions = readPositions(sites, options);
  const r = range === undefined ? readRadii(sites, positions.x.length) : checkDistance('range', range);
  return { ...positions, r, gap: checkDistance('gap', gap), directed, shape };
}

export function graphOf(geometry: Geometry): GeometricGraph {
  const disks = placeGeometry(geometry);
  return new GeometricGraph(geometry, disks, geometry.polygons && (() => listShapeLinks(geometry, disks)));
}

/**
 * Sites linked when their disks meet: distance <= r_s + r_t + gap. With `range`, a unit-disk graph.
 *
 * @example
 * ```ts
 * diskGraph({ x: [0, 0.3], y: [0, 0.4] }, { range: 0.5 }).linked(0, 1); // true
 * diskGraph({ x: [0, 0.9], y: [0, 0], z: [0, 0] }, { range: 0.1, dimensions: 3, box: [1, 1, 1] }).linked(0, 1); // true
 * ```
 */
export function diskGraph(sites: Sites, options: DiskOptions = {}): GeometricGraph {
  return graphOf(readGeometry(sites, options, false, 'disk'));
}

/**
 * A directed graph with a link from s to every site in its disk: distance <= r_s + gap.
 *
 * @example
 * ```ts
 * transmissionGraph([{ x: 0, y: 0, r: 10 }, { x: 5, y: 0, r: 1 }]).linked(1, 0); // false
 * ```
 */
export function transmissionGraph(sites: Sites, options: DiskOptions = {}): GeometricGraph {
  return graphOf(readGeometry(sites, options, true, 'disk'));
}
