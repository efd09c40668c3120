/**
 * The upper envelope of equal disks (Spanner, Lemma 3.2; Diameter, Lemma 6.3), evaluated at given points.
 *
 * Rotate the plane so that the blue points lie above the red centres. The upper arcs of the red disks are copies of
 * one concave curve, so as a blue point moves right, the highest arc above it belongs to centres further right.
 * Halving the blue points then finds every highest arc in O((red + blue) log blue) evaluations.
 *
 * The envelope only proposes: the caller asks the exact predicate.
 */
import { sortedOrder } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/filter.js';

/**
 * Past this share of the radius, an arc goes on along its tangent. That keeps it concave and above the disk, and
 * bounds its slope, so that heights are as accurate as the coordinates.
 */
const SHOULDER = 0.9;
const SHOULDER_HEIGHT = Math.sqrt(1 - SHOULDER * SHOULDER);

/** Sites in the rotated plane, in units of the reach, sorted from left to right. */
interface Rotated {
  order: Int32Array;
  along: Float64Array;
  up: Float64Array;
}

/**
 * For each blue site, the red site whose arc is highest above it; or -1 where no red disk can hold it.
 * @param error - The absolute error bound for all these sites.
 */
export function proposeByEnvelope(disks: Disks, reds: Int32Array, blues: Int32Array, error: number): Int32Array {
  const reach = disks.rule.gap;
  const [redX, redY] = centreOf(disks, reds);
  const [blueX, blueY] = centreOf(disks, blues);
  const angle = Math.atan2(blueY - redY, blueX - redX);
  const red = rotate(disks, reds, redX, redY, angle);
  const blue = rotate(disks, blues, redX, redY, angle);
  // A comparison lost to rounding costs a few errors of height, once for each of at most 32 halvings.
  const margin = 4 * (error / reach) + 256 * ROUNDING;

  const proposals = new Int32Array(blues.length);
  const waiting = [0, blues.length, 0, reds.length - 1];
  while (waiting.length > 0) {
    const lastRed = waiting.pop() as number;
    const firstRed = waiting.pop() as number;
    const to = waiting.pop() as number;
    const from = waiting.pop() as number;
    const middle = (from + to) >>> 1;
    let highest = firstRed;
    let top = -Infinity;
    for (let i = firstRed; i <= lastRed; i++) {
      const height = red.up[i] + arc(Math.abs(blue.along[middle] - red.along[i]));
      if (height > top) {
        top = height;
        highest = i;
      }
    }
    proposals[blue.order[middle]] = blue.up[middle] <= top + margin ? reds[red.order[highest]] : -1;
    if (from < middle) waiting.push(from, middle, firstRed, highest);
    if (middle + 1 < to) waiting.push(middle + 1, to, highest, lastRed);
  }
  return proposals;
}

function arc(offset: number): number {
  if (offset <= SHOULDER) return Math.sqrt(1 - offset * offset);
  return SHOULDER_HEIGHT - ((offset - SHOULDER) * SHOULDER) / SHOULDER_HEIGHT;
}

function centreOf({ x, y }: Disks, sites: Int32Array): [number, number] {
  let [minX, maxX, minY, maxY] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const site of sites) {
    minX = Math.min(minX, x[site]);
    maxX = Math.max(maxX, x[site]);
    minY = Math.min(minY, y[site]);
    maxY = Math.max(maxY, y[site]);
  }
  return [(minX + maxX) / 2, (minY + maxY) / 2];
}

function rotate({ x, y, rule }: Disks, sites: Int32Array, originX: number, originY: number, angle: number): Rotated {
  const cos = Math.cos(angle) / rule.gap;
  const sin = Math.sin(angle) / rule.gap;
  const unsorted = new Float64Array(sites.length);
  for (let i = 0; i < sites.length; i++) unsorted[i] = (x[sites[i]] - originX) * sin - (y[sites[i]] - originY) * cos;
  const order = sortedOrder(unsorted);
  const along = new Float64Array(sites.length);
  const up = new Float64Array(sites.length);
  for (let i = 0; i < sites.length; i++) {
    const site = sites[order[i]];
    along[i] = unsorted[order[i]];
    up[i] = (x[site] - originX) * cos + (y[site] - originY) * sin;
  }
  return { order, along, up };
}
