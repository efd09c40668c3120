/**
 * Exact distances in flat space of two or three dimensions, open or periodic, on printed decimals. In a periodic box the
 * distance is to the nearest image.
 */
import { scaleDecimals, scaleShortDecimals } from './decimal.js';

/** Positions as they were given. */
export interface FlatSpace {
  /** Two or three columns. */
  axes: readonly Float64Array[];
  /** For each axis, its period; 0 where it is open. */
  periods: readonly number[];
}

/** Some numbers, and the squared distances of some pairs, as integers over one power of ten and its square. */
interface Squares {
  squares: bigint[];
  numbers: bigint[];
}

function exactSquares({ axes, periods }: FlatSpace, pairs: [number, number][], numbers: number[]): Squares {
  const ends = pairs.flatMap(([s, t]) => axes.flatMap((values) => [values[s], values[t]]));
  const { integers } = scaleDecimals([...periods, ...ends, ...numbers]);
  const squares = pairs.map((_, pair) =>
    axes.reduce((sum, __, axis) => {
      const at = axes.length * (1 + 2 * pair) + 2 * axis;
      const period = integers[axis];
      let apart = integers[at] < integers[at + 1] ? integers[at + 1] - integers[at] : integers[at] - integers[at + 1];
      if (period > 0n) apart %= period;
      if (period > 0n && 2n * apart > period) apart = period - apart;
      return sum + apart * apart;
    }, 0n),
  );
  return { squares, numbers: integers.slice(periods.length + ends.length) };
}

/** Integers up to this have squares of which a double can add three exactly. */
const SQUARABLE = 2 ** 25;

/** | s, t and the period on each of three axes | the three parts of the reach | */
const terms = new Float64Array(12);

/** Whether the distance from s to t is at most `first + second + third`. */
export function withinReachIn(
  space: FlatSpace,
  s: number,
  t: number,
  first: number,
  second: number,
  third: number,
): boolean {
  const { axes, periods } = space;
  terms.fill(0);
  for (let axis = 0; axis < axes.length; axis++) {
    if (axes[axis][s] === axes[axis][t]) continue;
    terms[3 * axis] = axes[axis][s];
    terms[3 * axis + 1] = axes[axis][t];
    terms[3 * axis + 2] = periods[axis];
  }
  terms[9] = first;
  terms[10] = second;
  terms[11] = third;
  // Lattices make every link a tie, and come this way.
  if (scaleShortDecimals(terms)) {
    const reach = terms[9] + terms[10] + terms[11];
    let [sum, squared] = [0, 0];
    for (let at = 0; at < 9; at += 3) {
      let apart = Math.abs(terms[at] - terms[at + 1]);
      if (terms[at + 2] > 0) apart = Math.min(apart % terms[at + 2], terms[at + 2] - (apart % terms[at + 2]));
      if (apart > reach) return false;
      sum += apart;
      squared += apart * apart;
    }
    if (sum <= reach) return true;
    if (reach <= SQUARABLE) return squared <= reach * reach;
  }
  const { squares, numbers } = exactSquares(space, [[s, t]], [first, second, third]);
  return squares[0] <= (numbers[0] + numbers[1] + numbers[2]) ** 2n;
}

/** The sign of the distance from s to t, less that from s to u. */
export function compareDistances(space: FlatSpace, s: number, t: number, u: number): number {
  if (space.axes.every((values) => values[t] === values[u])) return 0;
  const [first, second] = exactSquares(
    space,
    [
      [s, t],
      [s, u],
    ],
    [],
  ).squares;
  return first === second ? 0 : first > second ? 1 : -1;
}

/** Whether the perimeter of a triangle is at most a bound. */
export function perimeterAtMost(space: FlatSpace, s: number, t: number, u: number, bound: number): boolean {
  const { squares, numbers } = exactSquares(
    space,
    [
      [s, t],
      [t, u],
      [u, s],
    ],
    [bound],
  );
  const [a, b, c] = squares;
  // √a + √b <= bound - √c is squared three times. Each time, the side without a root must not be negative.
  const squared = numbers[0] ** 2n;
  const once = squared + c - a - b;
  const twice = once * once - 4n * a * b - 4n * squared * c;
  return squared >= c && once >= 0n && twice >= 0n && 64n * squared * a * b * c <= twice * twice;
}

const wrapped = new Float64Array(3);

/** The image of a value in [0, period), to within a few last places of the period, however far outside it lies. */
export function wrapIntoPeriod(value: number, period: number): number {
  if (value >= 0 && value < period) return value;
  wrapped[0] = value;
  wrapped[1] = period;
  wrapped[2] = 1;
  let image: number;
  if (scaleShortDecimals(wrapped)) image = (((wrapped[0] % wrapped[1]) + wrapped[1]) % wrapped[1]) / wrapped[2];
  else if (Math.abs(value) < 4 * period) image = value - period * Math.floor(value / period);
  else {
    const { integers, exponent } = scaleDecimals([value, period]);
    image = Number(`${((integers[0] % integers[1]) + integers[1]) % integers[1]}e${exponent}`);
  }
  return image > 0 && image < period ? image : 0;
}
