/** The spatial join: which sites of another set each site links to, and which of those is nearest. */
import { InputError, OptionError, UnsupportedError } from '../base/errors.js';
import { checkDistance, checkOptions } from '../base/options.js';
import type { DiskOptions } from '../graphs/disk-graphs.js';
import type { Geometry } from '../graphs/geometry.js';
import { SPACE_OPTIONS } from '../graphs/input/setting.js';
import { hasRadii, readPairing, readPositions, readRadii, type Sites } from '../graphs/input/sites.js';
import { type PolygonInput, type PolygonOptions, shapeGraph } from '../graphs/shape-graph.js';
import { BATCH, type LinkBatch } from '../neighbours/links.js';
import { DiskJoiner } from './disk-join.js';
import { ShapeJoiner } from './shape-join.js';
import { concatenated, type Join, type Joiner, type Sides } from './sides.js';

/** One side of a join: points or disks, or GeoJSON shapes. */
export type JoinSites = Sites | { polygons: Iterable<PolygonInput> };

/** The options of `join` and `joinBatches`: those of `diskGraph`, and for GeoJSON shapes those of `shapeGraph`. */
export interface JoinOptions extends DiskOptions, Pick<PolygonOptions, 'geo' | 'onWarning'> {
  /** An integer for each of the others. A site links only to those whose integer equals its own in `groups`. */
  withGroups?: ArrayLike<number>;
  /** The times of the others, to go with `times`. */
  withTimes?: ArrayLike<number>;
  /** The integers of the others, to go with `between`. */
  withBetween?: ArrayLike<number>;
}

/** The columns that each side has its own of. */
const PAIRED = [
  ['groups', 'withGroups'],
  ['times', 'withTimes'],
  ['between', 'withBetween'],
] as const;

const JOIN_OPTIONS = [...SPACE_OPTIONS, 'range', 'gap', 'geo', 'onWarning', ...PAIRED.map(([, twin]) => twin)];

/**
 * For each site, how many of the others it links to, and the nearest of those. With no range, gap or radii, that is the nearest
 * at any distance. Where only one side has radii, the other's sites are points. Among shapes, nearness is from edge to edge.
 *
 * @param sites - The sites to find matches for, or `{ polygons }`.
 * @param others - The sites to look among, or `{ polygons }`.
 * @param options - Those of `diskGraph`, with `geo` for polygons, and `withGroups`, `withTimes` and `withBetween` for
 * the others.
 * @returns For each site: `matches`, which is null with no range, gap or radii; `nearest`, the earlier on a tie, or -1;
 * `lengths`; and for shapes `distances`, from edge to edge. Also the totals `matched` and `pairs`.
 * @throws `InputError` if a coordinate is unusable, or only one side has longitude and latitude.
 * @throws `OptionError` if an option has a bad value, or only one side has groups, times or `between`.
 * @throws `UnsupportedError` if only one side is in space, or polygons come with a `range`, a box or a z.
 * @cost No bound is stated.
 * @example
 * ```ts
 * join({ x: [0, 9], y: [0, 0] }, { x: [2, 1], y: [0, 0] }, { range: 2 }).nearest[0]; // 1
 * ```
 */
export function join(sites: JoinSites, others: JoinSites, options: JoinOptions = {}): Join {
  checkOptions('join', options, JOIN_OPTIONS);
  return resultOf(joinerFor(readSides(sites, others, options)));
}

/**
 * Every pair of a site and one of the others that it links to, in batches and in bounded memory, sorted by source and then target.
 * With no range, gap or radii, each site is paired with its nearest.
 *
 * @param sites - The sites to find matches for, or `{ polygons }`.
 * @param others - The sites to look among, or `{ polygons }`.
 * @param options - Those of `diskGraph`, with `geo` for polygons, and `withGroups`, `withTimes` and `withBetween` for
 * the others.
 * @returns A generator of columns, as from `linkBatches`.
 * @throws `InputError` if a coordinate is unusable, or only one side has longitude and latitude.
 * @throws `OptionError` if an option has a bad value, or only one side has groups, times or `between`.
 * @throws `UnsupportedError` if only one side is in space, or polygons come with a `range`, a box or a z.
 * @cost No bound is stated.
 * @example
 * ```ts
 * const [batch] = joinBatches({ x: [0], y: [0] }, { x: [2, 1], y: [0, 0] }, { range: 2 });
 * Array.from(batch.targets); // [0, 1]
 * ```
 */
export function* joinBatches(
  sites: JoinSites,
  others: JoinSites,
  options: JoinOptions = {},
): Generator<LinkBatch, void> {
  checkOptions('joinBatches', options, JOIN_OPTIONS);
  const sides = readSides(sites, others, options);
  const joiner = joinerFor(sides);
  yield* sides.hasRule ? joiner.batches() : nearestBatches(resultOf(joiner));
}

export function joinerFor(sides: Sides): Joiner {
  return sides.first.polygons || sides.second.polygons ? new ShapeJoiner(sides) : new DiskJoiner(sides);
}

export function resultOf(joiner: Joiner): Join {
  const columns = joiner.columns();
  const { matches, nearest } = columns;
  let [matched, pairs] = [0, 0];
  for (let site = 0; site < nearest.length; site++) {
    if (nearest[site] < 0) continue;
    matched++;
    pairs += matches ? matches[site] : 1;
  }
  return { matched, pairs, ...columns };
}

/** Each site that has a nearest, paired with it. */
export function* nearestBatches({ nearest, lengths }: Join): Generator<LinkBatch, void> {
  const matched = nearest.map((_, site) => site).filter((site) => nearest[site] >= 0);
  for (let from = 0; from < matched.length; from += BATCH) {
    const sources = matched.slice(from, from + BATCH);
    const targets = sources.map((site) => nearest[site]);
    yield { sources, targets, lengths: Float64Array.from(sources, (site) => lengths[site]) };
  }
}

function polygonsOf(side: JoinSites): Iterable<PolygonInput> | undefined {
  return (side as { polygons?: Iterable<PolygonInput> } | null)?.polygons;
}

function readSides(sites: JoinSites, others: JoinSites, options: JoinOptions): Sides {
  const { range, gap, geo, onWarning, dimensions, box, periodic } = options;
  const given = [sites, others];
  if (given.some(polygonsOf) && range !== undefined)
    throw new UnsupportedError('range does not apply to polygons and lines: pass gap, the distance from edge to edge');
  const rule = { gap: checkDistance('gap', gap ?? 0), directed: false, shape: 'disk' as const };
  const points = given.map((side, i): Geometry | undefined => {
    if (polygonsOf(side)) return undefined;
    return naming(i, () => {
      // The sides are copied when they are merged.
      const { positions } = readPositions(side as Sites, {
        dimensions,
        box,
        periodic,
        sphereRadius: options.sphereRadius,
        adopt: true,
      });
      const isSized = range === undefined && positions.x.length > 0 && hasRadii(side as Sites);
      const r = isSized ? readRadii(side as Sites, positions.x.length, 'r', true) : checkDistance('range', range ?? 0);
      return { ...positions, ...rule, r };
    });
  });
  const sphereRadius = options.sphereRadius ?? points.find((side) => side)?.sphereRadius ?? undefined;
  const shapeOptions = { gap, geo, sphereRadius, onWarning, dimensions, box };
  const [first, second] = given.map(
    (side, i) => points[i] ?? naming(i, () => shapeGraph({ polygons: polygonsOf(side) ?? [] }, shapeOptions).geometry),
  );
  if (first.sphereRadius !== second.sphereRadius && first.x.length > 0 && second.x.length > 0)
    throw new InputError('one set of sites has x and y, and the other longitude and latitude: give both the same');
  const [groups, times, between] = PAIRED.map(([name, twin]) => {
    const columns = [options[name], options[twin]];
    if (!columns[0] && !columns[1]) return undefined;
    if (!columns[0] || !columns[1]) throw new OptionError(`${name} and ${twin} go together: give both`);
    const within = name === 'times' ? options.within : undefined;
    [first, second].forEach(({ x }, i) => naming(i, () => readPairing({ [name]: columns[i], within }, x.length)));
    return concatenated(columns[0], columns[1]);
  });
  return {
    first,
    second,
    ...readPairing({ groups, times, between, within: options.within }, first.x.length + second.x.length, true),
    hasRule: (range ?? gap) !== undefined || points.some((side) => typeof side?.r === 'object'),
  };
}

/** Makes an error in the second side's input say so. */
function naming<Result>(side: number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (side === 1 && error instanceof InputError) error.message = `the others: ${error.message}`;
    throw error;
  }
}
