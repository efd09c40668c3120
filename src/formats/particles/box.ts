/** The periodic box of a file of particles, in the one form that every reader gives it. */
import { InputError } from '../../base/errors.js';
import { scaleDecimals } from '../../geometry/decimal.js';

export interface Box {
  /** The three edge vectors. Each number stands for the decimal that is printed for it. */
  edges: number[][];
  /** Whether the box repeats along each edge. */
  periodic: boolean[];
  /** The line that gives it. */
  line: number;
}

/** The sum of some decimals, rounded once: 0.3 - 0.1 is 0.2. */
export function decimalSum(...terms: number[]): number {
  const { integers, exponent } = scaleDecimals(terms);
  return Number(`${integers.reduce((sum, term) => sum + term)}e${exponent}`);
}

/** The edges of a box whose first lies along x, and whose second lies in the plane of x and y. */
export function tiltedEdges([x, y, z]: number[], [xy, xz, yz]: number[]): number[][] {
  return [
    [x, 0, 0],
    [xy, y, 0],
    [xz, yz, z],
  ];
}

/** The box's side along each axis, or `Infinity` where it is open. A periodic edge that is tilted is refused. */
export function sidesOf({ edges, periodic, line }: Box): number[] {
  return edges.map((edge, axis) => {
    if (!periodic[axis]) return Infinity;
    const side = Math.abs(edge[axis]);
    // Tolerate the rounding error of a computed right angle.
    if (edge.some((part, other) => other !== axis && Math.abs(part) > 1e-14 * side))
      throw new InputError(
        `line ${line}: the box is tilted (triclinic), and only a box with its edges along the axes can be read: make an orthogonal supercell`,
      );
    return side || Infinity;
  });
}
