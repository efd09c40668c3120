/**
 * A link's *threshold* is the least range or gap at which it exists. Thresholds are computed in floating point, so each
 * set of them comes with a bound on the error, and an exact test for the comparisons that this leaves open.
 */
import type { Disks } from '../geometry/disks.js';
import { ROUNDING } from '../geometry/filter.js';
import { withinReach } from '../geometry/predicates.js';
import type { Geometry } from '../graphs/geometry.js';

export interface ThresholdTest {
  /** A bound on the error of a threshold near this value, wherever its link lies. */
  error: (value: number) => number;
  /**
   * A tighter bound, for when a few distant positions inflate `error`. It covers the links among all sites that are
   * connected to s or t at that value. It rises with the value, and is at most `error`.
   */
  errorNear?: (s: number, t: number, value: number) => number;
  /** Whether two sites are linked at a value, exactly. */
  linked: (s: number, t: number, value: number) => boolean;
}

export interface ThresholdLinks extends ThresholdTest {
  /** Each link is listed from its lower end. */
  sources: Int32Array;
  targets: Int32Array;
  /** The range or gap at which each link appears, rounded; `-Infinity` for one that is always there. */
  thresholds: Float64Array;
}

/** The tightest bound on the error at a value, around one of the links. */
export function errorAround(links: ThresholdLinks, link: number, value: number): number {
  return links.errorNear ? links.errorNear(links.sources[link], links.targets[link], value) : links.error(value);
}

/** Decimals of 17 digits that are this many times a distance are further apart than it, or equal. */
const COARSE = 2 ** 62;

/**
 * The test for links whose threshold is their length less a reach.
 * @param disks - The geometry's sites in input order, with any radii.
 * @param r - Each site's part in the reach, or the whole reach of every pair.
 * @param most - A bound on the reach.
 */
export function diskThresholdTest(
  geometry: Geometry,
  disks: Disks,
  r: Float64Array | number,
  most: number,
): ThresholdTest {
  const { sphereRadius, magnitude } = geometry;
  const first = (s: number): number => (typeof r === 'number' ? r : r[s]);
  const second = (t: number): number => (typeof r === 'number' ? 0 : r[t]);
  if (sphereRadius !== null) {
    const error = (): number => 1e-13 * sphereRadius;
    return { error, linked: (s, t, value) => disks.length(s, t) <= first(s) + second(t) + value };
  }
  const { input, errorFloor, scale } = disks.metric;
  const linked: ThresholdTest['linked'] = (s, t, value) => withinReach(input, 'disk', s, t, first(s), second(t), value);
  const floor = (2 * errorFloor) / scale;
  const error = (value: number): number => 2 * ROUNDING * (value + most + magnitude) + (geometry.box ? floor : 1e-320);
  if (geometry.box) return { error, linked };

  // No chain of links leads further than one link for each site. Along an axis where coordinates are too coarse for a link
  // to change them, differences are exactly 0.
  const errorNear = (s: number, t: number, value: number): number => {
    const longest = value + most;
    let largest = 0;
    for (const values of input.axes) {
      const [a, b] = [Math.abs(values[s]), Math.abs(values[t])];
      largest = Math.max(largest, a > COARSE * longest ? 0 : a, b > COARSE * longest ? 0 : b);
    }
    return Math.min(error(value), 2 * ROUNDING * (largest + (disks.size + 1) * longest) + 1e-320);
  };
  return { error, errorNear, linked };
}
