/** Checks the options that describe the sites' space: the number of dimensions, a periodic box, groups and times. */
import { extent } from '../../base/arrays.js';
import { InputError, OptionError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { show } from '../../base/options.js';
import { latticeOf, type Positions } from '../../geometry/place.js';

/** Which sites may be linked, however close they are. */
export interface GroupOptions {
  /** An integer for each site. Sites link only within their group, such as an image, a plot or a frame. */
  groups?: ArrayLike<number>;
  /** A time for each site, in any one unit. It needs `within`. */
  times?: ArrayLike<number>;
  /** Sites link only if their `times` differ by at most this, exactly on the decimals. */
  within?: number;
  /** An integer for each site. Sites link only if theirs differ, as those of two animals or two molecules do. */
  between?: ArrayLike<number>;
}

/** The space that the sites lie in. */
export interface SpaceOptions extends GroupOptions {
  /** With 3, the sites are balls in space, and need a `z`. By default any `z` is ignored. */
  dimensions?: 2 | 3;
  /**
   * A periodic box. An upright one is given by its sides, one for each dimension, where `Infinity` leaves an axis open. A tilted one
   * is given by its edge vectors: `[[ax, ay], [bx, by]]`, three of three numbers in space, or those 4 or 9 numbers in a row.
   * Distance is to the nearest image. Sites may lie outside the box.
   */
  box?: ArrayLike<number> | ArrayLike<ArrayLike<number>>;
  /** For each edge of the box, whether the box repeats along it. By default it does along all. */
  periodic?: ArrayLike<boolean>;
  /** The radius of the sphere that `lon` and `lat` lie on, in metres. The Earth's by default. */
  sphereRadius?: number;
  /** @internal The caller gives up its columns, so those that are `Float64Array`s need not be copied. */
  adopt?: boolean;
}

export const GROUP_OPTIONS = ['groups', 'times', 'within', 'between'];
export const SPACE_OPTIONS = [...GROUP_OPTIONS, 'dimensions', 'box', 'periodic', 'sphereRadius', 'adopt'];

/** Whether the sites are in space. */
export function checkDimensions(dimensions: number = 2): boolean {
  if (dimensions !== 2 && dimensions !== 3) throw new OptionError(`dimensions must be 2 or 3, not ${show(dimensions)}`);
  return dimensions === 3;
}

/** The box as `Geometry` has it; nothing if there is none, or if it is open along every edge. */
export function readBox({ box, periodic }: SpaceOptions, dimensions: number): Pick<Positions, 'box' | 'boxVectors'> {
  if (box === undefined) {
    if (periodic !== undefined)
      throw new OptionError('periodic says along which edges a box repeats: give the box too');
    return {};
  }
  const numbers =
    typeof box === 'object' && box ? Array.from(box as ArrayLike<unknown>).flatMap(rowOf(dimensions)) : [];
  const byVectors = numbers.length === dimensions ** 2;
  if (!byVectors && numbers.length !== dimensions) {
    const inSpace = dimensions === 2 && (box?.length === 3 || box?.length === 9);
    const hint = inSpace ? ': pass dimensions: 3 (--z) for sites in space' : '; Infinity (inf) leaves an axis open';
    throw new OptionError(
      `the box must have ${dimensions} sides, one for each coordinate, or ${dimensions} edge vectors of ${dimensions} numbers${hint}`,
    );
  }
  const repeats = Array.from(periodic ?? Array<boolean>(dimensions).fill(true));
  if (repeats.length !== dimensions || repeats.some((flag) => typeof flag !== 'boolean'))
    throw new OptionError(`periodic must be true or false for each of the box's ${dimensions} edges`);
  for (const value of numbers) {
    const fits =
      typeof value === 'number' && (Math.abs(value) <= limits.magnitude || (!byVectors && value === Infinity));
    if (byVectors && !fits)
      throw new OptionError(`an edge vector of the box must hold finite numbers, not ${show(value)}`);
    if (!byVectors && !(fits && value > 0))
      throw new OptionError(`a side of the box must be a number above 0, or Infinity (inf), not ${show(value)}`);
  }
  const values = Float64Array.from(numbers as number[]);
  const edgeOf = (i: number): Float64Array =>
    byVectors ? values.subarray(i * dimensions, (i + 1) * dimensions) : values.subarray(i, i + 1);
  const sides = Float64Array.from(repeats, (flag, i) => (flag ? Math.hypot(...edgeOf(i)) : Infinity));
  if (sides.every((side) => side === Infinity)) return {};
  const tilted =
    byVectors && repeats.some((flag, i) => flag && edgeOf(i).some((value, axis) => axis !== i && value !== 0));
  const found = tilted ? { box: sides, boxVectors: values } : { box: sides };
  if (sides.includes(0) || latticeOf(found)?.shortest === 0)
    throw new OptionError(
      `the box has no ${dimensions === 2 ? 'area' : 'volume'}: its periodic edges must not be zero, parallel or in one plane`,
    );
  return found;
}

/** A row of a matrix gives its numbers, and anything else itself. */
function rowOf(dimensions: number): (item: unknown) => unknown[] {
  return (item) =>
    typeof item === 'object' && (item as number[] | null)?.length === dimensions
      ? Array.from(item as number[])
      : [item];
}

/** Numbers the groups from 0, in the order of their first sites. */
export function readGroups(groups: ArrayLike<number> | undefined, size: number, column = 'groups'): Int32Array | undefined {
  if (groups === undefined) return undefined;
  if (typeof groups !== 'object' || groups?.length !== size)
    throw new InputError(`must be an array of ${size} integers, one for each site`, { column });
  for (let site = 0; site < size; site++) {
    if (!Number.isInteger(groups[site]))
      throw new InputError(`${show(groups[site])} is not an integer: number the groups`, { site, column });
  }
  const [low, high] = extent(groups as Int32Array);
  // One more than each group's number: in a table if the integers lie close together.
  const table = high - low < 4 * size ? new Int32Array(Math.max(0, high - low + 1)) : null;
  const scattered = new Map<number, number>();
  const numbers = new Int32Array(size);
  for (let site = 0, count = 0; site < size; site++) {
    const known = table ? table[groups[site] - low] : (scattered.get(groups[site]) ?? 0);
    numbers[site] = known > 0 ? known - 1 : count++;
    if (known > 0) continue;
    if (table) table[groups[site] - low] = count;
    else scattered.set(groups[site], count);
  }
  return numbers;
}
