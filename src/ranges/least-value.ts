/** The least range or gap at which some links are all there, exactly, so that it works when passed back. */
import { stepDouble } from '../geometry/decimal.js';
import type { ThresholdLinks } from '../spanning/thresholds.js';

export interface LeastValue {
  /** 0 or more. */
  value: number;
  /** The link that needs it, and its ends; -1 and null if there are no links. */
  link: number;
  bottleneck: [number, number] | null;
}

export function leastValueFor({ sources, targets, thresholds, error, linked }: ThresholdLinks): LeastValue {
  let link = thresholds.length > 0 ? 0 : -1;
  for (let i = 1; i < thresholds.length; i++) if (thresholds[i] > thresholds[link]) link = i;
  const most = Math.max(0, thresholds[link] ?? 0);
  const slack = error(most);
  let value = 0;
  // Needs are rounded, so any link that needs nearly the most may be the one.
  for (let i = 0; i < thresholds.length; i++) {
    if (thresholds[i] < most - 2 * slack || linked(sources[i], targets[i], value)) continue;
    const isEnough = (tried: number): boolean => linked(sources[i], targets[i], tried);
    value = leastPassing(isEnough, Math.max(value, thresholds[i] - 2 * slack), Math.max(0, thresholds[i]) + 2 * slack);
    link = i;
  }
  return { value, link, bottleneck: link < 0 ? null : [sources[link], targets[link]] };
}

/** The least double in a range that passes a test, which all above it pass too. */
function leastPassing(passes: (value: number) => boolean, low: number, high: number): number {
  // Coordinates are mostly short, and so is their distance if it is a decimal at all.
  const short = Number(((low + high) / 2).toPrecision(9));
  if (short > 0 && passes(short) && !passes(stepDouble(short, -1))) return short;
  while (passes(low) && low > 0) low /= 2;
  while (!passes(high)) high = 2 * high + 5e-324;
  for (let middle; (middle = low + (high - low) / 2) > low && middle < high;) {
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}
