/** Decides which of two sites is nearer to a third, where floating point leaves that open. */
import { scaleDecimals, scaleShortDecimals } from '../geometry/decimal.js';
import { RADIANS } from '../geometry/sphere.js';
import type { ShapePairs } from '../shapes/shape-pairs.js';

const terms = new Float64Array(4);

/** The sum of the decimals of some numbers, rounded once. */
export function decimalSum(a: number, b: number, c = 0): number {
  if (b === 0 && c === 0) return a;
  terms.set([a, b, c, 1]);
  if (scaleShortDecimals(terms)) return (terms[0] + terms[1] + terms[2]) / terms[3];
  const { integers, exponent } = scaleDecimals([a, b, c]);
  return Number(`${integers[0] + integers[1] + integers[2]}e${exponent}`);
}

/**
 * The sign of the arc from s to t, less that from s to u. The haversine formula starts from exact differences of the decimals, so
 * sites that mirror each other about a meridian or the equator, or that lie equally far along one, tie exactly.
 */
export function compareArcs([lon, lat]: readonly Float64Array[], s: number, t: number, u: number): number {
  if (lon[t] === lon[u] && lat[t] === lat[u]) return 0;
  const sine = (degrees: number): number => Math.sin(Math.abs(degrees) * RADIANS);
  const haversine = (other: number): number => {
    const east = decimalSum(lon[other], -lon[s], -360 * Math.round((lon[other] - lon[s]) / 360));
    const parallels = sine(90 - Math.abs(lat[s])) * sine(90 - Math.abs(lat[other]));
    return sine(decimalSum(lat[other], -lat[s]) / 2) ** 2 + parallels * sine(east / 2) ** 2;
  };
  return Math.sign(haversine(t) - haversine(u));
}

type Fraction = [numerator: bigint, denominator: bigint];

/**
 * The exact sign of the distance from shape s to t, less that from s to u, in the plane. Shape s meets neither.
 * @param radii - Each shape is grown by its radius.
 * @param most - The edges of s are no further than this from those of either.
 */
export function compareGaps(
  shapes: ShapePairs,
  radii: Float64Array,
  [s, t, u]: [number, number, number],
  most: number,
): number {
  const { search } = shapes;
  const { x, y } = shapes.polygons;
  search.setGap(most);
  // For each vertex that may be nearest to an edge of the other shape: | vertex x y | the edge's start x y | its end x y |
  const [toFirst, toSecond] = [t, u].map((other) => {
    const values: number[] = [];
    const add = (vertex: number, edge: number): number =>
      values.push(x[vertex], y[vertex], x[edge], y[edge], x[edge + 1], y[edge + 1]);
    search.pairs(shapes.treeOf(s), shapes.rootOf(s), shapes.treeOf(other), shapes.rootOf(other), 0, (i, j) => {
      for (const end of [0, 1]) {
        add(i + end, j);
        add(j + end, i);
      }
      return false;
    });
    return values;
  });
  const distinct = [...new Set([radii[t], radii[u], ...toFirst, ...toSecond])];
  const exact = new Map(scaleDecimals(distinct).integers.map((integer, i) => [distinct[i], integer]));
  const integerOf = (value: number): bigint => exact.get(value) as bigint;
  const [first, second] = [toFirst, toSecond].map((values) => leastSquared(values.map(integerOf)));
  const extra = integerOf(radii[t]) - integerOf(radii[u]);
  return extra >= 0n ? compareRoots(first, second, extra) : -compareRoots(second, first, -extra);
}

function leastSquared(values: bigint[]): Fraction {
  let least: Fraction = [1n, 0n];
  for (let at = 0; at < values.length; at += 6) {
    const [px, py, ax, ay, bx, by] = values.slice(at, at + 6);
    const [dx, dy, ex, ey] = [px - ax, py - ay, bx - ax, by - ay];
    const [along, length] = [dx * ex + dy * ey, ex * ex + ey * ey];
    const squared: Fraction =
      along <= 0n
        ? [dx * dx + dy * dy, 1n]
        : along >= length
          ? [(px - bx) ** 2n + (py - by) ** 2n, 1n]
          : [(dx * ey - dy * ex) ** 2n, length];
    if (squared[0] * least[1] < least[0] * squared[1]) least = squared;
  }
  return least;
}

/** The sign of √a - (√b + c), for c ≥ 0. Squared, that is the sign of (a - b - c²) - 2 c √b. */
function compareRoots([a, perA]: Fraction, [b, perB]: Fraction, c: bigint): number {
  const rest = a * perB - b * perA - c * c * perA * perB;
  const difference = rest < 0n ? rest : rest * rest - 4n * c * c * b * perA * perA * perB;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}
