/**
 * Shapes that are small and fat are indexed by their disks, like all other sites, and no link is stored. The disks of long,
 * hollow or scattered ones say too little, and large ones are slow to test, so the links of those are listed once.
 */
import { groupBy, groupOf, identity, IntList } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import type { Polygons } from '../shapes/polygons/polygons.js';
import { addShapeLinks } from '../shapes/shape-links.js';
import { type ShapePairs, shapePairsOf, SMALL_SHAPE } from '../shapes/shape-pairs.js';
import { allowed } from '../base/steps.js';
import { Adjacency } from './adjacency.js';
import type { Geometry } from './geometry.js';

/** A shape is fat if it holds a disk of this share of the one around it, once both are grown by half the gap. */
const FATNESS = 1 / 8;
/** Beyond this many links, the disks serve after all, in linear memory. */
const MOST_LISTED = 2 ** 25;
const SAMPLES = 64;

/** The sites of each group. */
export function sitesByGroup({ x, groups }: Geometry): Int32Array[] {
  if (!groups) return [identity(x.length)];
  const count = groups.reduce((most, group) => Math.max(most, group + 1), 0);
  const grouped = groupBy(groups, count);
  return Array.from({ length: count }, (_, group) => groupOf(grouped, group));
}

/** The links of a graph of polygons, lines or points; or null where its disks serve better. */
export function listShapeLinks(geometry: Geometry, disks: Disks): Adjacency | null {
  const pairs = shapePairsOf(geometry.polygons as Polygons, geometry.sphereRadius);
  if (allowed(1) > 0 && disksServe(pairs, disks)) return null;
  const links = { sources: new IntList(), targets: new IntList() };
  for (const shapes of sitesByGroup(geometry))
    if (!addShapeLinks(pairs, shapes, geometry.gap, links, MOST_LISTED)) return null;
  const { offsets, targets } = Adjacency.fromLinks(disks.size, links.sources.view(), links.targets.view(), null, true);
  const lengths = new Float64Array(targets.length);
  for (let s = 0; s < disks.size; s++)
    for (let i = offsets[s]; i < offsets[s + 1]; i++) lengths[i] = disks.length(s, targets[i]);
  return new Adjacency(offsets, targets, lengths);
}

/** They do if they leave few pairs to test, or if the links are too many to be worth listing. */
function disksServe(pairs: ShapePairs, disks: Disks): boolean {
  const everyone = identity(disks.size);
  const large = everyone.filter((s) => pairs.edgeCount(s) > SMALL_SHAPE);
  // A point needs no disk inside it.
  const thin = everyone.filter((s) => disks.r[s] > 4 * disks.errorAt(s) && !(disks.inner[s] >= FATNESS * disks.r[s]));
  if (large.length === 0 && pairsWithin(disks, disks.r, thin) <= 32 * disks.size) return true;
  const vertices = pairs.polygons.x.length;
  return pairsWithin(disks, disks.inner, everyone) > 32 * vertices || mostlyLinked(disks);
}

/** About how many pairs have one of these sites, and are within the sum of some radii. */
function pairsWithin(disks: Disks, radii: Float64Array, sites: Int32Array): number {
  const samples = Math.min(SAMPLES, sites.length);
  let count = 0;
  for (let i = 0; i < samples; i++) {
    const s = sites[Math.floor(((i + ((i * 0.618) % 1)) * sites.length) / samples)];
    for (let t = 0; t < disks.size; t++) {
      const reach = radii[s] + radii[t];
      if (reach > 0 && disks.chordSquared(s, t) <= reach * reach && disks.groups?.[s] === disks.groups?.[t]) count++;
    }
  }
  return samples === 0 ? 0 : (count * sites.length) / samples;
}

/** Whether a sample of pairs shows far more links than can be listed. */
function mostlyLinked(disks: Disks): boolean {
  const { size } = disks;
  const trials = (size * size) / 2 > 2 * MOST_LISTED ? 1000 : 0;
  let linked = 0;
  for (let i = 1; i <= trials; i++) {
    const [s, t] = [0.7548776662, 0.569840291].map((step) => Math.floor(((i * step) % 1) * size));
    if (s !== t && disks.linked(s, t)) linked++;
  }
  return linked >= 10 && (linked / trials) * ((size * size) / 2) > 1.5 * MOST_LISTED;
}
