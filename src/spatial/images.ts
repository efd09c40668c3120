/**
 * Cuts a periodic box open, so that methods for open space serve it. That gives two sets of disks. The *inside* has all sites, and the
 * links that cross no side. The *seam* has the sites near a side, with their images just beyond the opposite side, and so has every
 * link that crosses one.
 *
 *        o |  o  .  .  .  .  .  o |      the seam is the sites marked o: the one beyond the left side is an
 *          |  o  .  .  .  .  .    |      image of the one near the right side
 */
import { IntList } from '../base/arrays.js';
import { inBatches } from '../base/progress.js';
import { levelsOf, type PeriodicBox } from '../geometry/box.js';
import type { Disks } from '../geometry/disks.js';

export interface OpenedBox {
  inside: Disks;
  seam: Disks;
  /** For each disk of the seam: the one that it is an image of, and a bit for each of the box's `sides` by which it was moved back. */
  siteOf: Int32Array;
  moved: Int32Array;
}

/** The longest link of some disks in a box, with its error. */
function reachInBox(disks: Disks): number {
  return disks.reaches().longestLink + 2 * disks.metric.errorFloor;
}

/** Whether there is a box, and its links are short enough for `openBox`. */
export function canOpenBox(disks: Disks, reach = reachInBox(disks)): boolean {
  return disks.box?.isShort(reach) ?? false;
}

/** @param reach - The longest link that the seam must have, in index units and with its error. */
export function openBox(disks: Disks, reach = reachInBox(disks)): OpenedBox {
  const { sides } = disks.box as PeriodicBox;
  const inside = disks.inMetric(disks.metric.opened());
  const { siteOf, moved } = imagesNear(
    sides.map((pair) => ({
      levels: levelsOf(disks.axes, pair),
      low: pair.high - pair.height + reach,
      high: pair.low + pair.height - reach,
    })),
    disks.size,
  );
  const seam = inside.select(siteOf);
  sides.forEach(({ vector }, bit) => seam.axes.forEach((values, axis) => moveBack(values, moved, bit, vector[axis])));
  return { inside, seam, siteOf, moved };
}

/** Sites at or beyond these levels are near a side. */
interface Margins {
  levels: Float64Array;
  low: number;
  high: number;
}

function imagesNear(margins: Margins[], size: number): Pick<OpenedBox, 'siteOf' | 'moved'> {
  const [siteOf, moved] = [new IntList(), new IntList()];
  inBatches(
    'Opening the box',
    size,
    (from, to) => {
      const count = margins.reduce((before, margin, bit) => markNear(margin, 1 << bit, before, from, to), 0);
      listImages(count, from, siteOf, moved);
    },
    BATCH,
  );
  return { siteOf: siteOf.view(), moved: moved.view() };
}

const BATCH = 2048;
/** For each site of a batch: a bit for each high side that it is near, and 8 if it is near any side. Then a list of those. */
const near = new Uint8Array(BATCH);
const marked = new Int32Array(BATCH);

/** Returns how many sites of the batch are marked. */
function markNear({ levels, low, high }: Margins, bit: number, count: number, from: number, to: number): number {
  for (let site = from; site < to; site++) {
    const level = levels[site];
    if (level > low && level < high) continue;
    if (near[site - from] === 0) marked[count++] = site - from;
    near[site - from] |= level >= high ? 8 | bit : 8;
  }
  return count;
}

/** Lists each marked site once for each set of its bits, and clears the marks. */
function listImages(count: number, from: number, siteOf: IntList, moved: IntList): void {
  for (let i = 0; i < count; i++) {
    const bits = near[marked[i]] & 7;
    near[marked[i]] = 0;
    for (let some = 0; some <= bits; some++) {
      if ((some & bits) !== some) continue;
      siteOf.push(from + marked[i]);
      moved.push(some);
    }
  }
}

function moveBack(values: Float64Array, moved: Int32Array, bit: number, by: number): void {
  for (let i = 0; by !== 0 && i < values.length; i++) if ((moved[i] >> bit) & 1) values[i] -= by;
}
