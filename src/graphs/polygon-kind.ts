/**
 * What GeoJSON shapes bring to their graph. Shapes that are small and fat are indexed by their bounding disks, like all other
 * sites, and no link is stored. The disks of long, hollow or scattered shapes say too little, and large shapes are slow to
 * test, so the links of those are listed once.
 */
import { identity, IntList } from '../base/arrays.js';
import { type EngineTable, solve } from '../base/engines.js';
import type { Disks } from '../geometry/disks.js';
import { ROUNDING } from '../geometry/filter.js';
import { placeShapes } from '../geometry/place.js';
import { ARC_TOLERANCE, FINEST } from '../shapes/polygons/edge-arcs.js';
import { addShapeLinks } from '../shapes/shape-links.js';
import { type ShapePairs, SMALL_SHAPE } from '../shapes/shape-pairs.js';
import { Adjacency } from './adjacency.js';
import type { SiteKind } from './geometric-graph.js';
import { type Geometry, sitesByGroup } from './geometry.js';
import { ListIndex } from './indexes/list-index.js';

export function polygonKind(shapes: ShapePairs): SiteKind {
  return {
    shapes,
    link({ r, inner, gap, sphereRadius }, placement) {
      const error = sphereRadius === null || gap === 0 ? ROUNDING * gap : ARC_TOLERANCE * gap + FINEST * sphereRadius;
      return placeShapes(placement, {
        inner: (inner as Float64Array).map((radius) => radius + gap / 2 - error),
        outer: (r as Float64Array).map((radius) => radius + gap / 2 + error),
        decide: (s, t) => shapes.areWithin(s, t, gap),
      });
    },
    listLinks: (geometry, disks) => solve(SHAPE_ENGINES, { shapes, geometry, disks }, disks.monitor).listed,
  };
}

interface ShapeProblem {
  shapes: ShapePairs;
  geometry: Geometry;
  disks: Disks;
}

/** A shape is fat if it holds a disk of this share of the one around it, once both are grown by half the gap. */
const FATNESS = 1 / 8;
/** No more links than this are listed. Beyond it the disks serve after all, in linear memory. */
const MOST_LISTED = 2 ** 25;
/** A pair of shapes takes about as long to test as this many vertices take to list. */
const PAIRS_PER_ITEM = 32;

export const SHAPE_ENGINES: EngineTable<ShapeProblem, { listed: ListIndex | null }> = {
  job: 'shapes',
  engines: [
    {
      name: 'listed links',
      // The listing knows nothing of time, and would pay for the pairs that time rules out.
      accepts: ({ geometry }) => !geometry.times,
      suits: (problem) => !disksLeaveFewPairs(problem) && !linksAreTooMany(problem),
      run: (problem) => {
        const listed = listLinks(problem);
        return listed && { listed };
      },
    },
    { name: 'bounding disks', run: () => ({ listed: null }) },
  ],
};

/** Null if there are more than may be listed. */
function listLinks({ shapes, geometry, disks }: ShapeProblem): ListIndex | null {
  const links = { sources: new IntList(), targets: new IntList() };
  for (const group of sitesByGroup(geometry))
    if (!addShapeLinks(shapes, group, geometry.gap, links, MOST_LISTED)) return null;
  const { contacts } = disks.rule;
  const all = Adjacency.fromLinks(disks.size, links.sources.view(), links.targets.view(), null, true);
  const { offsets, targets } = contacts ? all.keeping((s, t) => contacts.allows(s, t)) : all;
  const lengths = new Float64Array(targets.length);
  for (let s = 0; s < disks.size; s++)
    for (let i = offsets[s]; i < offsets[s + 1]; i++) lengths[i] = disks.length(s, targets[i]);
  return new ListIndex(new Adjacency(offsets, targets, lengths), true, disks.monitor);
}

/** Whether all shapes are small, and the disks of the thin ones overlap few others. */
function disksLeaveFewPairs({ shapes, disks }: ShapeProblem): boolean {
  const everyone = identity(disks.size);
  if (everyone.some((s) => shapes.edgeCount(s) > SMALL_SHAPE)) return false;
  // A point needs no disk inside it.
  const thin = everyone.filter((s) => disks.r[s] > 4 * disks.errorAt(s) && !(disks.inner[s] >= FATNESS * disks.r[s]));
  return estimatePairs(disks, disks.r, thin) <= PAIRS_PER_ITEM * disks.size;
}

/** Whether the inner disks alone prove far more links than there are vertices, or a sample shows more than may be listed. */
function linksAreTooMany({ shapes, disks }: ShapeProblem): boolean {
  const { size } = disks;
  if (estimatePairs(disks, disks.inner, identity(size)) > PAIRS_PER_ITEM * shapes.polygons.x.length) return true;
  const trials = (size * size) / 2 > 2 * MOST_LISTED ? 1000 : 0;
  let linked = 0;
  for (let i = 1; i <= trials; i++) {
    // Multiples of these two numbers fill the unit square evenly.
    const [s, t] = [0.7548776662, 0.569840291].map((step) => Math.floor(((i * step) % 1) * size));
    if (s !== t && disks.linked(s, t)) linked++;
  }
  return linked >= 10 && (linked / trials) * ((size * size) / 2) > 1.5 * MOST_LISTED;
}

const SAMPLES = 64;

/** About how many pairs have one of these sites, and are within the sum of some radii. */
function estimatePairs(disks: Disks, radii: Float64Array, sites: Int32Array): number {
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
