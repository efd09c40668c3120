/**
 * Finds sites that are far from the rest, such as a file's mark for "no data". A grid must span all its sites, and has one error
 * bound for them, so a single outlier would spoil it. The *bulk* is the sites in a cube around their median that a grid can span.
 */
import { gather, IntList, sampleOf } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';

interface Cube {
  centre: number[];
  halfSide: number;
  /** No link, with its error, leads from outside the cube to deeper than this. */
  margin: number;
}

/** The median is that of a sample of about this size. */
const SAMPLE = 64;

function cubeOf(disks: Disks): Cube {
  const { longest } = disks.reaches();
  const sample = sampleOf(disks.size, Math.ceil(disks.size / SAMPLE));
  const centre = disks.axes.map((values) => gather(values, sample).sort()[sample.length >> 1]);
  const halfSide = (disks.size * longest) / 8;
  const error = disks.metric.errorWithin(centre.map((middle) => [middle - halfSide, middle + halfSide]));
  return { centre, halfSide, margin: 2 * (longest + error) };
}

/** Whether the sites span too much for a grid, though most of them do not. */
export function hasOutliers(disks: Disks): boolean {
  if (disks.extents().every(([low, high]) => high - low < disks.size * disks.reaches().longest)) return false;
  const sample = disks.select(sampleOf(disks.size, Math.ceil(disks.size / SAMPLE)));
  return 2 * splitOutliers(sample, cubeOf(disks)).rest.length < sample.size;
}

/** Two sets of sites, each in order, such that every link is within one of them. They share the sites at the edge of the bulk. */
export function splitOutliers(
  disks: Disks,
  { centre, halfSide, margin } = cubeOf(disks),
): Record<'bulk' | 'rest', Int32Array> {
  const { x, y, z, spatial, size } = disks;
  const [bulk, rest] = [new IntList(size), new IntList()];
  for (let site = 0; site < size; site++) {
    const dz = spatial ? Math.abs(z[site] - centre[2]) : 0;
    const apart = Math.max(Math.abs(x[site] - centre[0]), Math.abs(y[site] - centre[1]), dz);
    if (apart <= halfSide) bulk.push(site);
    if (apart >= halfSide - margin) rest.push(site);
  }
  return { bulk: bulk.view(), rest: rest.view() };
}
