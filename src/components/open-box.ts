/** A periodic box cut open along its sides, so that the links across them are known apart from the rest. */
import { IntList } from '../base/arrays.js';
import { scaleDecimals } from '../geometry/decimal.js';
import { Disks } from '../geometry/disks.js';
import { extentOfColumn } from '../geometry/extents.js';
import { inBatches } from '../base/progress.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';

export interface OpenedBox {
  /** The same sites, with the links that cross no side. */
  inside: GeometricGraph;
  /** The sites near a side, and their images just beyond the opposite ones. Every link across a side is a link here. */
  seam: GeometricGraph;
  /** For each site of the seam: the site that it is an image of, and a bit for each axis along which it was moved back. */
  siteOf: Int32Array;
  moved: Int32Array;
}

/** Whether every link is surely shorter than half of each side, so that it has one way around the box. */
export function linksAreShort({ r, gap, box, directed }: Geometry): boolean {
  let [largest, second] = typeof r === 'number' ? [r, 0] : [0, 0];
  for (let site = 0; typeof r !== 'number' && site < r.length; site++) {
    second = Math.max(second, Math.min(largest, r[site]));
    largest = Math.max(largest, r[site]);
  }
  const sides = Array.from(box ?? []).filter((side) => side < Infinity);
  const [first, other, extra, ...exact] = scaleDecimals([largest, directed ? 0 : second, gap, ...sides]).integers;
  // So near a half, the filter could take the wrong image for the one that links.
  return exact.every((side) => 2n * (first + other + extra) * (10n ** 13n + 5n) < side * 10n ** 13n);
}

/** The graph must be periodic and undirected, and its links short. */
export function openBox({ disks, geometry }: GeometricGraph): OpenedBox {
  const { frame, x, y, z, r, inner, groups } = disks;
  const periods = frame.periods as Float64Array;
  const open = { ...frame, periods: null };
  const inside = new Disks(open, { x, y, z, r, inner, groups: groups ?? undefined }, disks.origin);

  const reach = disks.reaches().longest + 4 * frame.tiny;
  const sides = disks.axes.map((values, axis): Side => {
    const [low, high] = extentOfColumn(values);
    return { values, low: high - periods[axis] + reach, high: low + periods[axis] - reach };
  });
  const { siteOf, moved } = imagesNear(sides, disks.size);
  const seam = inside.select(siteOf);
  seam.axes.forEach((values, axis) => moveBack(values, moved, axis, periods[axis]));
  return {
    inside: new GeometricGraph(geometry, inside),
    seam: new GeometricGraph(geometry, seam),
    siteOf,
    moved,
  };
}

/** Sites at or beyond these values are near the sides of an axis. On an open axis none is. */
interface Side {
  values: Float64Array;
  low: number;
  high: number;
}

function imagesNear(sides: Side[], size: number): Pick<OpenedBox, 'siteOf' | 'moved'> {
  const [siteOf, moved] = [new IntList(), new IntList()];
  inBatches(
    'Opening the box',
    size,
    (from, to) => {
      let count = 0;
      sides.forEach(({ values, low, high }, axis) => (count = markNear(values, low, high, 1 << axis, count, from, to)));
      listImages(count, from, siteOf, moved);
    },
    BATCH,
  );
  return { siteOf: siteOf.view(), moved: moved.view() };
}

const BATCH = 2048;
/** For each site of a batch: a bit for each axis on which it is near the high side, and 8 if it is near any side. Then a list of those. */
const near = new Uint8Array(BATCH);
const marked = new Int32Array(BATCH);

/** Returns how many sites of the batch are marked. */
function markNear(
  values: Float64Array,
  low: number,
  high: number,
  bit: number,
  count: number,
  from: number,
  to: number,
): number {
  for (let site = from; site < to; site++) {
    const value = values[site];
    if (value > low && value < high) continue;
    if (near[site - from] === 0) marked[count++] = site - from;
    near[site - from] |= value >= high ? 8 | bit : 8;
  }
  return count;
}

/** Lists each marked site once for each set of its bits, and clears the marks. */
function listImages(count: number, from: number, siteOf: IntList, moved: IntList): void {
  for (let i = 0; i < count; i++) {
    const bits = near[marked[i]] & 7;
    near[marked[i]] = 0;
    for (let axes = 0; axes <= bits; axes++) {
      if ((axes & bits) !== axes) continue;
      siteOf.push(from + marked[i]);
      moved.push(axes);
    }
  }
}

function moveBack(values: Float64Array, moved: Int32Array, axis: number, period: number): void {
  for (let i = 0; i < values.length; i++) if ((moved[i] >> axis) & 1) values[i] -= period;
}
