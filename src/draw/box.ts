/** Where a periodic box lies. The input gives only the lengths of its sides. */
import { extent } from '../base/arrays.js';
import { wrapIntoPeriod } from '../geometry/space.js';

/** A usual origin is kept if its box holds this share of the sites: the others have strayed over a side. */
const NEARLY_ALL = 0.9;

/** The low side of the box on one axis: 0, minus half the period or a multiple of it; else one that centres the sites. */
export function lowSideOf(values: Float64Array, period: number): number {
  const [least, most] = extent(values);
  const middle = least / 2 + most / 2;
  const fits = most - least <= period;
  const usual = [0, -period / 2, ...(fits ? [period * Math.floor(middle / period)] : [])];
  const held = usual.map((low) => values.reduce((sum, value) => sum + (isWithin(value, low, period) ? 1 : 0), 0));
  const best = Math.max(...held);
  if (best >= NEARLY_ALL * values.length || !fits) return usual[held.indexOf(best)];
  return middle - period / 2;
}

export function isWithin(value: number, low: number, period: number): boolean {
  return value >= low && value <= low + period;
}

/** The image of a value in the box. One that lies on a side stays there. */
export function imageOf(value: number, low: number, period: number): number {
  if (isWithin(value, low, period)) return value;
  return low + wrapIntoPeriod(wrapIntoPeriod(value, period) - low, period);
}
