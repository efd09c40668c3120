/**
 * The least range or gap at which all of some links exist. It is found with the exact test, so that it works when
 * passed back.
 */
import { stepDouble } from '../geometry/decimal.js';
import { errorAround, type ThresholdLinks } from '../spanning/thresholds.js';

export interface LeastValue {
  /** The range or gap, which is never negative. */
  value: number;
  /** The link with the greatest threshold, and its two ends. They are -1 and null if there are no links. */
  link: number;
  bottleneck: [number, number] | null;
}

export function leastValueFor(links: ThresholdLinks): LeastValue {
  const { sources, targets, thresholds, error, linked } = links;
  let link = thresholds.length > 0 ? 0 : -1;
  for (let i = 1; i < thresholds.length; i++) if (thresholds[i] > thresholds[link]) link = i;
  const most = Math.max(0, thresholds[link] ?? 0);
  const errorBound = error(most);
  const atLeast = link < 0 ? 0 : most - errorAround(links, link, most);
  let value = 0;
  // Thresholds are rounded, so any link whose threshold is within the error of the greatest may be the bottleneck.
  for (let i = 0; i < thresholds.length; i++) {
    if (thresholds[i] < most - 2 * errorBound || thresholds[i] + errorAround(links, i, most) < atLeast) continue;
    const isEnough = (tried: number): boolean => linked(sources[i], targets[i], tried);
    if (isEnough(value)) continue;
    // A distant site can make the bound far greater than the threshold, which is then the better guess.
    const margin = Math.min(2 * errorBound, thresholds[i] > 0 ? thresholds[i] / 2 : Infinity);
    value = leastPassing(isEnough, Math.max(value, thresholds[i] - margin), Math.max(value, thresholds[i]) + margin);
    link = i;
  }
  return { value, link, bottleneck: link < 0 ? null : [sources[link], targets[link]] };
}

/**
 * The least double that passes a monotone test, by bisection. `low` and `high` are a guess, and are widened if need be.
 */
function leastPassing(passes: (value: number) => boolean, low: number, high: number): number {
  // Most coordinates have few digits, and so does a distance between them if it is a finite decimal. Try that first.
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
