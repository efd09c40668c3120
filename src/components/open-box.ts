/**
 * Components in a periodic box, and whether they wind around it.
 *
 * Cutting the box open gives two graphs in open space. The *inside* has all sites, and the links that cross no side.
 * The *seam* has the sites near a side, with their periodic images just beyond the opposite side, and so has every link
 * that crosses one. The components of each are found separately, and are merged wherever they share a site.
 *
 * A shared site also fixes the offset, in whole periods, between its two components. If these offsets contradict each
 * other along an axis, then some cycle winds around the box along that axis.
 */
import { groupBy, groupOf, IntList } from '../base/arrays.js';
import { inBatches } from '../base/progress.js';
import type { Labelling } from '../base/union-find.js';
import { scaleDecimals } from '../geometry/decimal.js';
import { Disks } from '../geometry/disks.js';
import { type GeometricGraph, hasPositions } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import type { Graph } from '../graphs/graph.js';

/** Whether `labelInBox` can take a graph. */
export function canOpenBox(graph: Graph): boolean {
  return hasPositions(graph) && graph.disks.periods !== null && graph.symmetric && linksAreShort(graph.geometry);
}

/** @param labelOpen - Finds the components of a graph in open space. */
export function labelInBox(
  graph: GeometricGraph,
  labelOpen: (piece: Graph) => Labelling,
): Labelling & { wraps: boolean[] } {
  const box = openBox(graph);
  const inside = labelOpen(box.inside);
  const { first, wraps } = joinAcrossSides(box, inside, labelOpen(box.seam));
  return { ...merged(inside, first), wraps: wraps.slice(0, graph.disks.axes.length) };
}

/** Merges each component into the first one given for it, in place. */
function merged({ count, labels }: Labelling, first: Int32Array): Labelling {
  const labelOf = new Int32Array(count);
  let kept = 0;
  for (let part = 0; part < count; part++) labelOf[part] = first[part] === part ? kept++ : labelOf[first[part]];
  if (kept === 1) labels.fill(0);
  else if (kept < count)
    inBatches('Numbering components', labels.length, (from, to) => lookUp(labels, labelOf, from, to));
  return { count: kept, labels };
}

function lookUp(labels: Int32Array, labelOf: Int32Array, from: number, to: number): void {
  for (let site = from; site < to; site++) labels[site] = labelOf[labels[site]];
}

interface OpenedBox {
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

function openBox(graph: GeometricGraph): OpenedBox {
  const { disks } = graph;
  const { metric, monitor, axes, groups } = disks;
  const periods = disks.periods as Float64Array;
  const placement = { metric: metric.opened(), monitor, axes, knownExtents: disks.extents(), groups };
  const inside = new Disks(placement, disks.rule, disks.r, disks.inner, disks.origin);

  const reach = disks.reaches().longest + 4 * metric.errorFloor;
  const sides = disks.extents().map(([low, high], axis): Side => ({
    values: axes[axis],
    low: high - periods[axis] + reach,
    high: low + periods[axis] - reach,
  }));
  const { siteOf, moved } = imagesNear(sides, disks.size);
  const seam = inside.select(siteOf);
  seam.axes.forEach((values, axis) => moveBack(values, moved, axis, periods[axis]));
  return { inside: graph.over(inside), seam: graph.over(seam), siteOf, moved };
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

/** For each component of the opened box, the first one that it is joined to across the sides; and the axes that wrap. */
function joinAcrossSides(box: OpenedBox, inside: Labelling, seam: Labelling): { first: Int32Array; wraps: boolean[] } {
  const { partOf, moved } = overlapsOf(box, inside, seam);
  const parts = inside.count + seam.count;
  const entries = groupBy(partOf, parts);
  const first = new Int32Array(parts).fill(-1);
  // How many periods each part is moved along each axis.
  const shift = new Int32Array(3 * parts);
  const wraps = [false, false, false];
  const waiting = new IntList();
  for (let root = 0; root < inside.count; root++) {
    if (first[root] >= 0) continue;
    first[root] = root;
    if (entries.offsets[root] < entries.offsets[root + 1]) waiting.push(root);
    while (waiting.length > 0) {
      const part = waiting.pop();
      for (const entry of groupOf(entries, part)) {
        const other = partOf[entry ^ 1];
        for (let axis = 0; axis < 3; axis++) {
          const wanted = shift[3 * part + axis] + ((moved[entry >> 1] >> axis) & 1) * (entry & 1 ? -1 : 1);
          if (first[other] < 0) shift[3 * other + axis] = wanted;
          else if (shift[3 * other + axis] !== wanted) wraps[axis] = true;
        }
        if (first[other] < 0) waiting.push(other);
        first[other] = root;
      }
    }
  }
  return { first, wraps };
}

/**
 * The bipartite graph whose vertices, or *parts*, are the components of the inside and then those of the seam. Its edge
 * i is a site that two parts share: `partOf[2i]` is the inside one, and `partOf[2i + 1]` that of the seam. Most sites
 * only repeat an earlier edge, and are left out.
 */
function overlapsOf(
  { siteOf, moved }: OpenedBox,
  inside: Labelling,
  seam: Labelling,
): { partOf: Int32Array; moved: Int32Array } {
  const [partOf, moves] = [new IntList(), new IntList()];
  const lastPart = new Int32Array(8 * seam.count).fill(-1);
  for (let i = 0; i < siteOf.length; i++) {
    const part = inside.labels[siteOf[i]];
    const way = 8 * seam.labels[i] + moved[i];
    if (lastPart[way] === part) continue;
    lastPart[way] = part;
    partOf.push(part);
    partOf.push(inside.count + seam.labels[i]);
    moves.push(moved[i]);
  }
  return { partOf: partOf.view(), moved: moves.view() };
}
