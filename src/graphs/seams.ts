/** A periodic box cut open along its sides, so that the links across them are known apart from the rest. */
import { extent, IntList } from '../arrays.js';
import { scaleDecimals } from '../geometry/decimal.js';
import { Disks } from '../geometry/disks.js';
import { GeometricGraph } from './geometric-graph.js';
import type { Geometry } from './geometry.js';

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

  // For each site, a bit for each axis on which it is near the high side, and 8 if it is near any side.
  const near = new Uint8Array(disks.size);
  const largest = frame.uniform ? 0 : extent(r)[1];
  [x, y, z].forEach((values, axis) => {
    if (periods[axis] < Infinity)
      markNear(values, periods[axis], 2 * largest + frame.gap + 4 * frame.tiny, 1 << axis, near);
  });
  const [siteOf, moved] = [new IntList(), new IntList()];
  for (let site = 0; site < near.length; site++) {
    for (let axes = 0; near[site] > 0 && axes < 8; axes++) {
      if ((axes & near[site]) !== axes) continue;
      siteOf.push(site);
      moved.push(axes);
    }
  }
  const seam = inside.select(siteOf.view());
  [seam.x, seam.y, seam.z].forEach((values, axis) => {
    for (let i = 0; i < values.length; i++) if ((moved.values[i] >> axis) & 1) values[i] -= periods[axis];
  });
  return {
    inside: new GeometricGraph(geometry, inside),
    seam: new GeometricGraph(geometry, seam),
    siteOf: siteOf.view(),
    moved: moved.view(),
  };
}

function markNear(values: Float64Array, period: number, reach: number, bit: number, near: Uint8Array): void {
  const [low, high] = extent(values);
  const [lowEnough, highEnough] = [high - period + reach, low + period - reach];
  for (let site = 0; site < values.length; site++) {
    if (values[site] >= highEnough) near[site] |= 8 | bit;
    else if (values[site] <= lowEnough) near[site] |= 8;
  }
}
