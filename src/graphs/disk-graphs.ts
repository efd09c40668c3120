/** The two link models for disks. Nothing here imports the code for polygons. */
import { Monitor } from '../base/monitor.js';
import { checkDistance, checkOptions } from '../base/options.js';
import { placeDisks, placePositions } from '../geometry/place.js';
import { GeometricGraph, type SiteKind } from './geometric-graph.js';
import type { Geometry } from './geometry.js';
import { SPACE_OPTIONS, type SpaceOptions } from './input/setting.js';
import { readPositions, readRadii, type Sites } from './input/sites.js';

/** The options of `diskGraph` and `transmissionGraph`. */
export interface DiskOptions extends SpaceOptions {
  /** Link all pairs within this distance, ignoring any radii. */
  range?: number;
  /** Extra reach for every pair. It is the only tolerance there is. */
  gap?: number;
}

const DISK_OPTIONS = [...SPACE_OPTIONS, 'range', 'gap'];

export const DISKS: SiteKind = { link: (geometry, placement) => placeDisks(placement, geometry) };

/** Checks sites that have radii, or one range, and makes their graph. */
export function graphOfSites(
  sites: Sites,
  options: DiskOptions,
  { directed, shape }: Pick<Geometry, 'directed' | 'shape'>,
  kind = DISKS,
): GeometricGraph {
  const { range, gap = 0, adopt } = options;
  const { positions, extents } = readPositions(sites, options);
  const r = range === undefined ? readRadii(sites, positions.x.length, 'r', adopt) : checkDistance('range', range);
  const geometry = { ...positions, r, gap: checkDistance('gap', gap), directed, shape };
  return GeometricGraph.of(geometry, kind, placePositions(geometry, new Monitor(), extents));
}

/**
 * Sites linked when their disks meet: distance <= r_s + r_t + gap. With `range`, a unit-disk graph.
 *
 * @param sites - The positions and any radii, as columns or an array of objects. They are copied.
 * @param options - The `range` or `gap`, and the space, groups and times.
 * @returns An undirected graph.
 * @throws `InputError` if a coordinate or radius is missing or unusable.
 * @throws `OptionError` if an option has a bad value.
 * @throws `LimitError` if there are more than `limits.sites` sites.
 * @cost The site tree takes O(n log n) time, and memory is O(n).
 * @example
 * ```ts
 * diskGraph({ x: [0, 0.3], y: [0, 0.4] }, { range: 0.5 }).linked(0, 1); // true
 * diskGraph({ x: [0, 0.9], y: [0, 0], z: [0, 0] }, { range: 0.1, dimensions: 3, box: [1, 1, 1] }).linked(0, 1); // true
 * ```
 */
export function diskGraph(sites: Sites, options: DiskOptions = {}): GeometricGraph {
  checkOptions('diskGraph', options, DISK_OPTIONS);
  return graphOfSites(sites, options, { directed: false, shape: 'disk' });
}

/**
 * A directed graph with a link from s to every site in its disk: distance <= r_s + gap.
 *
 * @param sites - The positions and any radii, as columns or an array of objects. They are copied.
 * @param options - The `range` or `gap`, and the space, groups and times.
 * @returns A directed graph.
 * @throws `InputError` if a coordinate or radius is missing or unusable.
 * @throws `OptionError` if an option has a bad value.
 * @throws `LimitError` if there are more than `limits.sites` sites.
 * @cost The site tree takes O(n log n) time, and memory is O(n).
 * @example
 * ```ts
 * transmissionGraph([{ x: 0, y: 0, r: 10 }, { x: 5, y: 0, r: 1 }]).linked(1, 0); // false
 * ```
 */
export function transmissionGraph(sites: Sites, options: DiskOptions = {}): GeometricGraph {
  checkOptions('transmissionGraph', options, DISK_OPTIONS);
  return graphOfSites(sites, options, { directed: true, shape: 'disk' });
}
