/**
 * Fits an oriented box to lifted sites. A site at T with radius b lifts to (T, b, |T|^2 - b^2), as in Girth, section 5.2.
 *
 *     box:  | x y z b | spread | rank | residual | axis 0 | ... | axis rank - 1 |
 *     axis: | direction (5) | low | high |
 *
 * (x, y, z, b) is one of the sites. The others are taken relative to it and divided by `spread`, and then lifted. Each is
 * a sum of multiples of the axes, between their `low` and `high`, and of a vector no longer than `residual`.
 */
import type { FloatList } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/metric.js';

const DIMENSIONS = 5;

export const SPREAD = 4;
export const RANK = 5;
export const RESIDUAL = 6;
export const HEADER = 7;

export const LOW = DIMENSIONS;
export const HIGH = DIMENSIONS + 1;
export const AXIS = DIMENSIONS + 2;

/** Appends to `store` the box of one or more sites. Without `withRadii`, all radii are taken as 0. `scratch` is used if it is large enough. */
export function fitLiftedBox(
  store: FloatList,
  disks: Disks,
  sites: Int32Array,
  withRadii: boolean,
  scratch: Float64Array,
): void {
  const length = DIMENSIONS * sites.length;
  const lifted = length <= scratch.length ? scratch.subarray(0, length) : new Float64Array(length);
  const box = store.length;
  pushHeader(store, disks, sites, withRadii, lifted);

  // Each axis points at the site that the axes before it explain least. What they explain is subtracted, so
  // every site is the sum of its parts and its residual, however the rounding bends the axes.
  let worst = longestOf(lifted);
  let rank = 0;
  for (; rank < DIMENSIONS && normAt(lifted, worst) > ROUNDING / 4; rank++) {
    const norm = normAt(lifted, worst);
    for (let k = 0; k < DIMENSIONS; k++) store.push(lifted[worst + k] / norm);
    store.push(0);
    store.push(0);
    subtractAxis(lifted, store.values, store.length - AXIS);
    worst = longestOf(lifted);
  }
  store.values[box + RANK] = rank;
  store.values[box + RESIDUAL] = normAt(lifted, worst);
}

/** Also fills `lifted`. */
function pushHeader(store: FloatList, disks: Disks, sites: Int32Array, withRadii: boolean, lifted: Float64Array): void {
  const { x, y, z, r, spatial, metric } = disks;
  const first = sites[0];
  let spread = metric.errorFloor + 2 ** -500;
  for (let i = 0, at = 0; i < sites.length; i++, at += DIMENSIONS) {
    lifted[at] = x[sites[i]] - x[first];
    lifted[at + 1] = y[sites[i]] - y[first];
    lifted[at + 2] = spatial ? z[sites[i]] - z[first] : 0;
    lifted[at + 3] = withRadii ? r[sites[i]] - r[first] : 0;
    for (let k = 0; k < 4; k++) spread = Math.max(spread, Math.abs(lifted[at + k]));
  }
  for (let at = 0; at < lifted.length; at += DIMENSIONS) {
    for (let k = 0; k < 4; k++) lifted[at + k] /= spread;
    lifted[at + 4] = lifted[at] ** 2 + lifted[at + 1] ** 2 + lifted[at + 2] ** 2 - lifted[at + 3] ** 2;
  }
  const header = [x[first], y[first], spatial ? z[first] : 0, withRadii ? r[first] : 0, spread, 0, 0];
  for (const value of header) store.push(value);
}

/** Takes out of every site its part along the axis at `box[axis]`, and widens that axis's range to hold the part. */
function subtractAxis(lifted: Float64Array, box: Float64Array, axis: number): void {
  for (let at = 0; at < lifted.length; at += DIMENSIONS) {
    let part = 0;
    for (let k = 0; k < DIMENSIONS; k++) part += lifted[at + k] * box[axis + k];
    for (let k = 0; k < DIMENSIONS; k++) lifted[at + k] -= part * box[axis + k];
    if (part < box[axis + LOW]) box[axis + LOW] = part;
    if (part > box[axis + HIGH]) box[axis + HIGH] = part;
  }
}

function longestOf(lifted: Float64Array): number {
  let longest = 0;
  let most = -1;
  for (let at = 0; at < lifted.length; at += DIMENSIONS) {
    const norm = normAt(lifted, at);
    if (norm <= most) continue;
    most = norm;
    longest = at;
  }
  return longest;
}

function normAt(lifted: Float64Array, at: number): number {
  let sum = 0;
  for (let k = 0; k < DIMENSIONS; k++) sum += lifted[at + k] * lifted[at + k];
  return Math.sqrt(sum);
}
