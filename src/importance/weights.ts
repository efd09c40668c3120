/** The sites' weights in an index of connectivity: their defaults, and their checks. */
import { InputError, OptionError } from '../base/errors.js';
import { show } from '../base/options.js';
import { areasOf } from '../graphs/areas.js';
import type { Geometry } from '../graphs/geometry.js';
import type { Graph } from '../graphs/graph.js';

/** The greatest weight must lie between these, so that the numerator neither overflows nor underflows. */
const [LEAST, MOST] = [1e-140, 1e140];

/** Each site's area, in the square of the graph's unit; or 1 for each, if none has an area. */
export function defaultWeights({ size, geometry }: Graph): Float64Array {
  const areaOf = geometry && areasOfSites(geometry);
  const areas = new Float64Array(size);
  for (let site = 0; areaOf && site < size; site++) areas[site] = Math.max(0, areaOf(site));
  return areas.some((area) => area > 0) ? areas : areas.fill(1);
}

function areasOfSites(geometry: Geometry): ((site: number) => number) | undefined {
  const { r, z, shape, sphereRadius } = geometry;
  if (shape === 'polygon') return areasOf(geometry);
  if (typeof r === 'number' || z) return undefined;
  if (shape !== 'disk') return areasOf(geometry);
  if (sphereRadius === null) return (site) => Math.PI * r[site] ** 2;
  return (site) => Math.PI * (2 * sphereRadius * Math.sin(Math.min(Math.PI, r[site] / sphereRadius) / 2)) ** 2;
}

/** Checks weights, and divides them by a power of two, `scale`, that brings the greatest near to 1. */
export function scaledWeights(given: ArrayLike<number>, size: number): { weights: Float64Array; scale: number } {
  if (typeof given !== 'object' || given?.length !== size)
    throw new OptionError(`weights must be an array with one number for each of the ${size} sites`);
  let greatest = 0;
  for (let site = 0; site < size; site++) {
    const weight = given[site];
    if (typeof weight !== 'number' || !(weight >= 0 && weight <= MOST))
      throw new InputError(`a weight must be a number from 0 to ${MOST}, not ${show(weight)}`, {
        site,
        column: 'weights',
      });
    greatest = Math.max(greatest, weight);
  }
  if (size > 0 && greatest === 0)
    throw new InputError('every weight is 0, so there is no connectivity to lose: give some site a weight above 0');
  if (size > 0 && greatest < LEAST)
    throw new InputError(`every weight is below ${LEAST}, too small to multiply: give the weights in a smaller unit`);
  const scale = size > 0 ? 2 ** Math.round(Math.log2(greatest)) : 1;
  return { weights: Float64Array.from(given).map((weight) => weight / scale), scale };
}
