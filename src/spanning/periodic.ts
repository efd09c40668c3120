/**
 * Spanning trees in a periodic box, by the methods for open space. The sites near each high side get an image beyond the opposite
 * side, which counts as joined to its site from the start. Open space then has every link of the box up to some gap, so the
 * links of its tree are right up to that gap. Any longer ones are found again, by searches in the box.
 */
import { extent, identity, IntList } from '../base/arrays.js';
import { levelsOf, type PeriodicBox, type Sides } from '../geometry/box.js';
import type { Disks } from '../geometry/disks.js';
import { type MeasuredLinks, replacing, type SpanningProblem } from './links.js';
import { LEAST_ORDERED } from './underflow.js';

/** The images serve gaps of this many mean spacings, which is more than the longest link among millions of random sites. */
const SPACINGS = { flat: 4, spatial: 2.5 };

/** Disks in open space: first the sites themselves, and then their images. */
export interface Padded {
  open: Disks;
  siteOf: Int32Array;
}

/** Pads a box so that open space has all its links up to a gap, in index units. Null if those are not short (see box.ts). */
export function padded(disks: Disks, gap: number): Padded | null {
  const { box, size, metric } = disks;
  const reach = gap + 2 * metric.errorFloor;
  if (!box?.isShort(reach + 2 * Math.max(0, extent(disks.r)[1]))) return null;
  const near = new Uint8Array(size);
  box.sides.forEach((sides, bit) => markNearHighSide(disks, sides, reach, near, 1 << bit));
  // A site near several sides has an image for each set of them.
  const [imaged, moved] = [new IntList(), new IntList()];
  for (let site = 0; site < size; site++) {
    for (let some = near[site]; some > 0; some = (some - 1) & near[site]) {
      imaged.push(site);
      moved.push(some);
    }
  }
  const siteOf = identity(size + imaged.length);
  siteOf.set(imaged.view(), size);
  const open = disks.inMetric(metric.opened()).select(siteOf);
  box.sides.forEach(({ vector }, bit) =>
    open.axes.forEach((values, axis) => {
      for (let i = 0; i < moved.length; i++) if ((moved.values[i] >> bit) & 1) values[size + i] -= vector[axis];
    }),
  );
  return { open, siteOf };
}

/** Marks the disks that, moved back by one height, come within a gap of the lowest level of any disk. */
function markNearHighSide({ axes, r }: Disks, sides: Sides, gap: number, near: Uint8Array, mark: number): void {
  const levels = levelsOf(axes, sides);
  let lowest = Infinity;
  for (let i = 0; i < levels.length; i++) if (levels[i] - r[i] < lowest) lowest = levels[i] - r[i];
  const least = lowest + sides.height - gap;
  for (let i = 0; i < levels.length; i++) if (levels[i] + r[i] >= least) near[i] |= mark;
}

/** A guess at the longest link of the tree, were the sites of each group spread evenly. It affects only the speed. */
function likelyGap(disks: Disks, { sides }: PeriodicBox): number {
  const heights = sides.map(({ height }) => height);
  const widths = disks.extents().map(([low, high]) => Math.min(high - low, Math.max(...heights)));
  let [spacing, logVolume] = [0, -Math.log(disks.size / (disks.groups ? extent(disks.groups)[1] + 1 : 1))];
  // Sites in a thin slab or rod are spaced as in a plane or on a line.
  for (const [i, width] of widths.sort((a, b) => b - a).entries())
    spacing = Math.max(spacing, Math.exp((logVolume += Math.log(width)) / (i + 1)));
  return Math.min(spacing * (disks.spatial ? SPACINGS.spatial : SPACINGS.flat), Math.min(...heights) / 4);
}

/** @param solve - Solves a problem in open space or, more slowly, in the box. */
export function spanningByImages(
  problem: SpanningProblem,
  solve: (problem: SpanningProblem) => MeasuredLinks,
): MeasuredLinks {
  const { disks, known } = problem;
  const { size, r, metric } = disks;
  const gap = likelyGap(disks, disks.box as PeriodicBox);
  const images = padded(disks, gap);
  if (!images) return solve(problem);
  const { open, siteOf } = images;
  const toImages = { sources: siteOf.subarray(size), targets: siteOf.subarray(size).map((_, i) => size + i) };
  const links = solve({ disks: open, known: [...known, toImages] });
  const { sources, targets, lengths } = links;
  const isShort = (link: number): boolean => {
    const s = sources[link];
    const t = targets[link];
    const length = lengths[link] * metric.scale;
    // A length that underflows is taken from the input, which in a box may lie periods apart.
    const underflows = length < 2 ** 40 * LEAST_ORDERED;
    if (t < size && !underflows) return length <= gap || length - (r[s] + r[t]) <= gap;
    sources[link] = Math.min(siteOf[s], siteOf[t]);
    targets[link] = Math.max(siteOf[s], siteOf[t]);
    lengths[link] = disks.length(siteOf[s], siteOf[t]);
    return Math.sqrt(open.chordSquared(s, t)) - (open.r[s] + open.r[t]) <= gap;
  };
  return replacing(links, isShort, (kept) => solve({ disks, known: [...known, kept] }));
}
