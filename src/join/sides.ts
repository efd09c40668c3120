/** What the engines of a join share: the geometry of its two sets of sites, the *sides*, and the form of its answers. */
import { UnsupportedError } from '../base/errors.js';
import type { ContactRule } from '../geometry/contacts.js';
import type { Geometry } from '../graphs/geometry.js';
import type { LinkBatch } from '../neighbours/links.js';

/** Two sets of sites in one space and one unit. `times` and `between` cover both, as `groups` does. */
export interface Sides extends ContactRule {
  /** Its range, gap, model and shape are those of the join. A side whose `r` is a number has no radii. */
  first: Geometry;
  second: Geometry;
  /** The group of each site of the first side and then of the second, numbered from 0. The sides' own groups play no part. */
  groups?: Int32Array;
  /** Whether there is a link rule. Without one, each site is paired with the nearest at any distance. */
  hasRule: boolean;
}

/** The result of `join`: columns with a value for each of `sites`. */
export interface Join {
  /** The number of sites that have a nearest. */
  matched: number;
  /** The number of pairs that `joinBatches` gives. */
  pairs: number;
  /** How many of the others a site links to; null if there is no range, gap or radius. */
  matches: Int32Array | null;
  /** The index of the nearest of those, the earlier on a tie; or -1. */
  nearest: Int32Array;
  /** The distance to it, between centres or centroids; or NaN. */
  lengths: Float64Array;
  /** The distance to it from edge to edge, or NaN; null unless a side has polygons. */
  distances: Float64Array | null;
}

export type JoinColumns = Omit<Join, 'matched' | 'pairs'>;

export interface Joiner {
  columns(): JoinColumns;
  /** The linked pairs, sorted. Each end is numbered within its own side. */
  batches(): Iterable<LinkBatch>;
  /** For shapes, the distance from edge to edge. */
  distance?: (source: number, target: number) => number;
}

export function concatenated(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** The radius of each site of a side. Points and polygons have none. */
export function radiiOf(side: Geometry): Float64Array {
  const { x, r, polygons } = side;
  return typeof r === 'number' || polygons ? new Float64Array(x.length) : r;
}

/** The sites of both sides as one geometry, the first side's first. */
export function merged({ first, second, groups, times, within, between }: Sides): Geometry {
  if (Boolean(first.z) !== Boolean(second.z))
    throw new UnsupportedError('one set of sites is in space and the other is flat: give both a z, or neither');
  const hasRadii = typeof first.r !== 'number' || typeof second.r !== 'number';
  return {
    ...first,
    x: concatenated(first.x, second.x),
    y: concatenated(first.y, second.y),
    z: first.z && second.z && concatenated(first.z, second.z),
    r: hasRadii ? concatenated(radiiOf(first), radiiOf(second)) : first.r,
    groups,
    times,
    within,
    between,
    magnitude: Math.max(first.magnitude, second.magnitude),
  };
}
