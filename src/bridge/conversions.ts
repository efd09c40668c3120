/** Calls that serve Python's arguments and properties: distances and durations as text, and answers for whole arrays. */
import { OptionError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { durationIn, parseDuration } from '../formats/cells/durations.js';
import { checkUnitOnSphere, inUnit, parseDistance, parseUnit, type Unit } from '../formats/cells/units.js';
import type { Graph } from '../graphs/graph.js';
import type { DistanceOracle } from '../oracles/oracle.js';
import { DATASETS } from './datasets.js';

export const statedLimits = (): typeof limits => limits;

/** The unit of a graph's lengths, if it is known. */
function unitOf(graph: Graph): Unit | undefined {
  const named = DATASETS.get(graph)?.unit;
  if (named === undefined) return graph.geometry?.sphereRadius ? 'm' : undefined;
  try {
    return parseUnit('unit', named);
  } catch {
    return undefined;
  }
}

/** @param where - The graph whose unit is meant; or for sites that are not yet a graph, whether they lie on a sphere. */
export function distanceIn(name: string, text: string, where: Graph | boolean): number {
  const distance = parseDistance(name, text);
  if (distance.unit === undefined) return distance.value;
  const unit = where === true ? 'm' : where && unitOf(where);
  if (!unit)
    throw new OptionError(
      `${name} is "${text}", but the unit of the coordinates is not known: pass a number in their unit, or make the graph with geo=True if they are longitude and latitude`,
    );
  if (where === true || (where && where.geometry?.sphereRadius)) checkUnitOnSphere(name, distance.unit);
  return inUnit(distance, unit);
}

/** The whole nanoseconds in a length of time, as digits, since a double may not hold them. */
export function nanosecondsIn(text: string): string {
  const duration = parseDuration('within', text);
  if (!duration.unit) throw new OptionError(`within is "${text}", which has no unit: write one like 30s, 10min or 2h`);
  const { digits, exponent } = duration;
  const scaled = digits * BigInt(durationIn({ ...duration, digits: 1n, exponent: 0 }, 'ns'));
  return String(exponent < 0 ? scaled / 10n ** BigInt(-exponent) : scaled * 10n ** BigInt(exponent));
}

/** The public part of a graph's geometry. */
export function geometryOf({ geometry }: Graph): object | null {
  const internal = { polygons: undefined, intersects: undefined, inner: undefined };
  return geometry ? { ...geometry, ...internal } : null;
}

export function hopsOfPairs(oracle: DistanceOracle, us: ArrayLike<number>, vs: ArrayLike<number>): Int32Array {
  const hops = new Int32Array(us.length);
  for (let i = 0; i < hops.length; i++) hops[i] = oracle.hops(us[i], vs[i]);
  return hops;
}
