/**
 * Balanced cuts through a set of disks (Diameter, section 5.1). Lines are tried first, as they are short and quick to
 * find. Where each of them meets more than about sqrt(n) cliques, nested circles take over, which never do.
 */
import { extent, gather, identity, select } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/metric.js';
import { circleCut } from './circle-cut.js';
import { cliquesOf } from './cliques.js';
import { type CutInput, crossingsByLevel, type Cut } from './cut.js';

/** How many cliques, for each root of the number of sites and each widening, a cut along a line may have. */
const THIN = 1.75;
/** In a small piece, so many more do no harm. */
const FEW_CLIQUES = 12;

/** Cuts one or more sites. The cut takes every disk that meets it when grown `widening` times; 1 is enough to separate. */
export function separate(disks: Disks, sites: Int32Array, widening: number): Cut {
  const { r, rule } = disks;
  const radius = new Float64Array(sites.length);
  for (let i = 0; i < sites.length; i++)
    radius[i] = widening * (r[sites[i]] + rule.gap / 2) * (1 + ROUNDING) + disks.errorAt(sites[i]);
  return thinCut({ disks, sites, radius, group: (some) => cliquesOf(disks, some) }, THIN * widening);
}

/** A cut with few groups. A periodic box is first cut open along its sides. */
export function thinCut(crowd: CutInput, thin: number): Cut {
  const { sites, radius, group } = crowd;
  const onSeam = seamOf(crowd);
  if (!onSeam) return thinOpenCut(crowd, thin);
  const rest = { ...crowd, sites: sites.filter((_, i) => !onSeam[i]), radius: radius.filter((_, i) => !onSeam[i]) };
  const { sides } =
    rest.sites.length > 0 ? thinOpenCut(rest, thin) : { sides: [rest.sites, rest.sites] as Cut['sides'] };
  const apart = new Set([...sides[0], ...sides[1]]);
  const crossed = sites.filter((site) => !apart.has(site));
  return { sites: crossed, cliques: group(crossed), sides };
}

/** 1 for each site that must go so that no two others are within reach across a side; null if none need. */
function seamOf({ disks, sites, radius }: CutInput): Uint8Array | null {
  let onSeam: Uint8Array | null = null;
  for (const [axis, period] of disks.periods?.entries() ?? []) {
    if (period === Infinity) continue;
    const values = gather([disks.x, disks.y, disks.z][axis], sites);
    const [low, high] = extent(values);
    const side = (low + high + period) / 2;
    for (let i = 0; i < sites.length; i++)
      if (values[i] + radius[i] >= side || values[i] - radius[i] <= side - period)
        (onSeam ??= new Uint8Array(sites.length))[i] = 1;
  }
  return onSeam;
}

/** By a line if that meets at most `thin` sqrt(n) groups, or in space `thin` n^(2/3). */
function thinOpenCut(crowd: CutInput, thin: number): Cut {
  const { spatial, curved, monitor } = crowd.disks;
  const enough = monitor.scaleBudget(thin * crowd.sites.length ** (spatial && !curved ? 2 / 3 : 1 / 2) + FEW_CLIQUES);
  let best = bestLineCut(crowd, spatial ? PLAIN_PLANES : PLAIN_LINES, null);
  if (best.cliques.length > enough) best = bestLineCut(crowd, spatial ? SKEW_PLANES : SKEW_LINES, best);
  if (best.cliques.length <= enough) return best;
  monitor.record('separator: circles');
  const circles = circleCut(crowd);
  return circles.cliques.length < best.cliques.length || enough === 0 ? circles : best;
}

const HALF = Math.SQRT1_2;
const PLAIN_LINES = [
  [1, 0, 0],
  [0, 1, 0],
  [HALF, HALF, 0],
  [HALF, -HALF, 0],
];
const PLAIN_PLANES = [...PLAIN_LINES, [0, 0, 1], [HALF, 0, HALF], [HALF, 0, -HALF], [0, HALF, HALF], [0, HALF, -HALF]];

/** Directions at multiples of the golden angle, which no regular pattern of roads follows. */
function skewDirections(count: number, inSpace: boolean): number[][] {
  return Array.from({ length: count }, (_, i) => {
    const angle = (i + 1) * Math.PI * (3 - Math.sqrt(5));
    const up = inSpace ? (i + 0.5) / count : 0;
    return [Math.sqrt(1 - up * up) * Math.cos(angle), Math.sqrt(1 - up * up) * Math.sin(angle), up];
  });
}

const SKEW_LINES = skewDirections(3, false);
const SKEW_PLANES = skewDirections(4, true);
const LEVELS = 64;

function bestLineCut({ disks, sites, radius, group }: CutInput, directions: number[][], best: Cut | null): Cut {
  const { x, y, z, spatial } = disks;
  const height = new Float64Array(sites.length);
  for (const [a, b, c] of directions) {
    disks.monitor.countSteps(sites.length);
    for (let i = 0; i < sites.length; i++)
      height[i] = a * x[sites[i]] + b * y[sites[i]] + (spatial ? c * z[sites[i]] : 0);
    const level = thinnestLevel(height, radius);
    const crossed = sites.filter((_, i) => Math.abs(height[i] - level) <= radius[i]);
    const cliques = group(crossed);
    if (best && best.cliques.length <= cliques.length) continue;
    const side = (sign: number): Int32Array => sites.filter((_, i) => sign * (height[i] - level) > radius[i]);
    best = { sites: crossed, cliques, sides: [side(-1), side(1)] };
  }
  return best as Cut;
}

/** Among levels with at most two thirds of the heights on either side, one that few of the intervals contain. */
function thinnestLevel(height: Float64Array, radius: Float64Array): number {
  const last = height.length - 1;
  const order = identity(height.length);
  const upper = Math.floor((2 * height.length) / 3);
  select(order, height, 0, last, upper);
  const high = height[order[upper]];
  select(order, height, 0, upper, last - upper);
  const low = height[order[last - upper]];
  const step = (high - low) / LEVELS;
  if (!(step > 0)) return low;

  const crossed = crossingsByLevel(height, radius, low, step, LEVELS);
  let [thinnest, least] = [0, Infinity];
  for (let level = 0; level <= LEVELS; level++) {
    // An even cut is worth a few more sites.
    const cost = (crossed[level] + 1) * (1 + Math.abs(level / LEVELS - 0.5) / 2);
    if (cost < least) [thinnest, least] = [level, cost];
  }
  return Math.min(high, low + thinnest * step);
}
