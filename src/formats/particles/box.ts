/** The periodic box of a file of particles, in the one form that every reader gives it. */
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

/** Takes the rounding error of a computed right angle, such as 6e-16 beside 10, for the 0 that was meant. */
export function straightened(edges: number[][]): number[][] {
  return edges.map((edge) => edge.map((part) => (Math.abs(part) > 1e-14 * Math.hypot(...edge) ? part : 0)));
}
