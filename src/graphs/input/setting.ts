/** Checks the options that describe the sites' space: the number of dimensions, a periodic box, and groups. */
import { extent } from '../../base/arrays.js';
import { InputError, OptionError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { show } from '../../base/options.js';

/** Parts the sites into groups that no link joins. */
export interface GroupOptions {
  /** An integer for each site. Sites link only within their group, such as an image, a plot or a frame. */
  groups?: ArrayLike<number>;
}

/** The space that the sites lie in. */
export interface SpaceOptions extends GroupOptions {
  /** With 3, the sites are balls in space, and need a `z`. By default any `z` is ignored. */
  dimensions?: 2 | 3;
  /**
   * The sides of a periodic box, one for each dimension; `Infinity` leaves an axis open. Distance is to the nearest image.
   * Sites may lie outside the box.
   */
  box?: ArrayLike<number>;
  /** The radius of the sphere that `lon` and `lat` lie on, in metres. The Earth's by default. */
  sphereRadius?: number;
  /** @internal The caller gives up its columns, so those that are `Float64Array`s need not be copied. */
  adopt?: boolean;
}

export const SPACE_OPTIONS = ['groups', 'dimensions', 'box', 'sphereRadius', 'adopt'];

/** Whether the sites are in space. */
export function checkDimensions(dimensions: number = 2): boolean {
  if (dimensions !== 2 && dimensions !== 3) throw new OptionError(`dimensions must be 2 or 3, not ${show(dimensions)}`);
  return dimensions === 3;
}

/** Undefined if there is no box, or if it is open on every axis. */
export function readBox(box: ArrayLike<number> | undefined, dimensions: number): Float64Array | undefined {
  if (box === undefined) return undefined;
  if (typeof box !== 'object' || box?.length !== dimensions) {
    const hint =
      box?.length === 3 ? ': pass dimensions: 3 (--z) for sites in space' : '; Infinity (inf) leaves an axis open';
    throw new OptionError(`the box must have ${dimensions} sides, one for each coordinate${hint}`);
  }
  const sides = Array.from(box);
  for (const side of sides) {
    if (typeof side !== 'number' || !(side > 0 && (side <= limits.magnitude || side === Infinity)))
      throw new OptionError(`a side of the box must be a number above 0, or Infinity (inf), not ${show(side)}`);
  }
  return sides.some((side) => side < Infinity) ? Float64Array.from(sides) : undefined;
}

/** Numbers the groups from 0, in the order of their first sites. */
export function readGroups(groups: ArrayLike<number> | undefined, size: number): Int32Array | undefined {
  if (groups === undefined) return undefined;
  const column = 'groups';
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
