/**
 * Tells groups of sites that lie over each other, like images with an origin each, from those that lie side by side,
 * like the quadrats of a plot. Two groups are apart if their projections on some direction are: a test for a separating
 * axis, on a sample of each group, with its outliers trimmed.
 */
import type { GroupWatch } from '../columns/watches.js';

const SAMPLE_SITES = 64;
const SLANTS = 32;
/** A handful of sites can nearly always be parted by some slanted line, so for fewer than this only the axes count. */
const LEAST_FOR_SLANTS = 16;
/** A few sites with a wrong label make a few groups overlap. That is no evidence. */
const LEAST_SHARE = 0.05;

interface Coordinates {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  z?: ArrayLike<number>;
}

interface Group {
  size: number;
  /** Its projection on each direction. The first is x. */
  spans: Span[];
}

interface Span {
  median: number;
  /** The first and last deciles. */
  low: number;
  high: number;
  /** The extremes, but for outliers. */
  least: number;
  most: number;
}

export function groupsOverlap(watch: GroupWatch, { x, y, z }: Coordinates): boolean {
  const { sizes, samples } = sampleGroups(watch, x.length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const directions = [x, y, ...(z ? [z] : [])].map((values) => (site: number) => values[site]);
  for (let i = 1; i < SLANTS && total >= LEAST_FOR_SLANTS; i++) {
    const [cosine, sine] = [Math.cos((Math.PI * i) / SLANTS), Math.sin((Math.PI * i) / SLANTS)];
    if (2 * i !== SLANTS) directions.push((site) => cosine * x[site] + sine * y[site]);
  }
  const groups = samples
    .map((sites, i) => ({ size: sizes[i], spans: directions.map((along) => spanOf(sites.map(along))) }))
    .sort((a, b) => a.spans[0].least - b.spans[0].least);

  const overlapping = new Set<Group>();
  let sites = 0;
  for (const [i, group] of groups.entries()) {
    for (let j = i + 1; j < groups.length && groups[j].spans[0].least <= group.spans[0].most; j++) {
      if (areApart(group, groups[j])) continue;
      for (const one of [group, groups[j]]) {
        if (!overlapping.has(one)) sites += one.size;
        overlapping.add(one);
      }
      if (sites >= LEAST_SHARE * total) return true;
    }
  }
  return false;
}

/** Each group's size, and evenly spaced sites of it. */
function sampleGroups(watch: GroupWatch, count: number): { sizes: number[]; samples: number[][] } {
  const runs = watch.runs(count);
  const sizes = Array.from(watch.numbers, () => 0);
  for (const { group, from, to } of runs) sizes[group] += to - from;
  const samples = sizes.map((): number[] => []);
  const skips = sizes.map(() => 0);
  for (const { group, from, to } of runs) {
    let site = from + skips[group];
    for (; site < to; site += Math.ceil(sizes[group] / SAMPLE_SITES)) samples[group].push(site);
    skips[group] = site - to;
  }
  return { sizes, samples };
}

function spanOf(values: number[]): Span {
  const sorted = Float64Array.from(values).sort();
  const tenth = Math.floor(sorted.length / 10);
  const [low, high] = [sorted[tenth], sorted[sorted.length - 1 - tenth]];
  const near = sorted.filter((value) => Math.max(low - value, value - high) <= (high - low) / 4);
  return { median: sorted[sorted.length >> 1], low, high, least: near[0], most: near[near.length - 1] };
}

/** A small group may lie wholly within the margin of a large one. */
function holdsMedian({ least, most }: Span, { median }: Span): boolean {
  return least < median && median < most;
}

/** Neighbours may share a border. A group that lies wholly on that line is no neighbour, unless it is one site. */
function areApart(a: Group, b: Group): boolean {
  return a.spans.some((own, i) => {
    const other = b.spans[i];
    const gap = Math.max(own.low - other.high, other.low - own.high);
    if (gap < 0 || holdsMedian(own, other) || holdsMedian(other, own)) return false;
    const [isWide, otherIsWide] = [own.high > own.low, other.high > other.low];
    return gap > 0 || (isWide && (otherIsWide || b.size === 1)) || (otherIsWide && a.size === 1);
  });
}
