/**
 * The *lattice* of a periodic box: all sums of whole multiples of its periodic edges. An *image* of a site is the site plus a
 * vector of the lattice, and the distance between two sites is that to the nearest image.
 *
 * The edges of a skew box are long, and the nearest image may be many of them away. So the lattice is first given a *reduced* basis:
 * the same images, from vectors that are as short as can be (Minkowski). An offset is then the shortest of its kind as soon as none of
 * the 13 sums and differences of those vectors shortens it, since they include all faces of the Voronoi cell (Conway and Sloane,
 * "Low-dimensional lattices VI", 1992). Those are the *shifts*. All of this is exact, on the decimals of the edges.
 */
import { scaleDecimals } from './decimal.js';

/** A vector of the lattice: x, y and z; and then how many of each edge of the box it is made of. */
type Exact = bigint[];

export class Lattice {
  /** Whether each edge lies along its own axis. */
  readonly upright: boolean;
  /** The reduced basis, shortest first, and the shifts, as doubles. */
  readonly basis: number[][];
  readonly shifts: number[][];
  readonly image: NearestImage;
  /** The least distance between two images of a site. It is 0 if the box has no volume. */
  readonly shortest: number;
  /** The shifts again, in units of 10^exponent. */
  private readonly exact: Exact[];
  private readonly exponent: number;

  /** @param edges - Three numbers for each edge of the box; null for one that is open. */
  constructor(readonly edges: readonly (number[] | null)[]) {
    const given = edges.flatMap((edge, i) => (edge ? [{ edge, i }] : []));
    const { integers, exponent } = scaleDecimals(given.flatMap(({ edge }) => edge));
    const basis = given.map(({ i }, k) => [
      ...integers.slice(3 * k, 3 * k + 3),
      ...[0, 1, 2].map((j) => BigInt(i === j)),
    ]);
    reduce(basis);
    const rounded = (vector: Exact): number[] =>
      vector.map((value, i) => Number(i < 3 ? `${value}e${exponent}` : value));
    this.upright = given.every(({ edge, i }) => edge.every((value, axis) => axis === i || value === 0));
    this.exact = this.upright ? basis : combinations(basis);
    this.exponent = exponent;
    this.basis = basis.map(rounded);
    this.shifts = this.exact.map(rounded);
    this.image = new NearestImage(this.shifts);
    this.shortest = lengthOf(this.basis[0]);
  }

  /** The numbers that must be among those given to `scaleDecimals`, for `nearest` to take its result. */
  get decimals(): number[] {
    return this.edges.flatMap((edge) => edge ?? []);
  }

  /** The shortest image of an offset in units of 10^exponent, exactly. Only the first `count` vectors of the basis are used. */
  nearest(offset: bigint[], exponent: number, count = 3): bigint[] {
    const factor = 10n ** BigInt(this.exponent - exponent);
    const shifts = this.exact.slice(0, shiftCount(count)).map((shift) => shift.map((value) => value * factor));
    return shorten(offset, shifts);
  }
}

/** In a tilted box, so many of the first shifts are made of the first `count` vectors of the basis. */
export function shiftCount(count: number): number {
  return (3 ** count - 1) / 2;
}

export function lengthOf([x, y, z]: readonly number[]): number {
  return Math.hypot(x, y, z);
}

function dot(a: bigint[], b: bigint[]): bigint {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Takes multiples of the shifts from a vector, for as long as that shortens it. */
function shorten(vector: bigint[], shifts: Exact[]): bigint[] {
  for (let before; before !== vector;) {
    before = vector;
    for (const shift of shifts) {
      const [along, squared] = [dot(vector, shift), dot(shift, shift)];
      // The nearest integer to their quotient, with halves rounded towards 0.
      const times = squared && (2n * along + (along < 0n ? 1n - squared : squared - 1n)) / (2n * squared);
      if (times) vector = vector.map((value, i) => value - times * shift[i]);
    }
  }
  return vector;
}

/** The sums of up to three vectors, each taken -1, 0 or 1 times; without 0, and with only one of each opposite pair. */
function combinations(basis: Exact[]): Exact[] {
  return basis.reduce<Exact[]>((sums, vector) => {
    const others = sums.flatMap((sum) => [1n, -1n].map((sign) => vector.map((value, i) => value + sign * sum[i])));
    return [...sums, vector, ...others];
  }, []);
}

/** The greedy reduction (Nguyen and Stehlé, 2009), in place: each vector is shortened by the shorter ones, until none can be. */
function reduce(basis: Exact[]): void {
  for (let i = 0; i < basis.length;) {
    basis.sort((a, b) => Math.sign(Number(dot(a, a) - dot(b, b))));
    const shorter = shorten(basis[i], combinations(basis.slice(0, i)));
    if (shorter === basis[i]) i++;
    else [basis[i], i] = [shorter, 0];
  }
}

/** A few passes find the nearest image. This limit matters only where an offset is all rounding error beside a short shift. */
const MOST_PASSES = 64;

/** Shifts as doubles, for finding the nearest image of an offset up to rounding. */
export class NearestImage {
  /** The result of `find`: the offset to the image; and then how many of each edge of the box were taken off. */
  readonly offset = new Float64Array(6);
  /** For each shift: | its direction, 3 numbers | its length | its 6 numbers | */
  private readonly table: Float64Array;

  constructor(shifts: number[][]) {
    const row = (shift: number[], length: number): number[] => [
      ...shift.slice(0, 3).map((value) => value / length),
      length,
      ...shift,
    ];
    this.table = Float64Array.from(shifts.flatMap((shift) => row(shift, lengthOf(shift))));
  }

  /** Shortens an offset, and returns its squared length. */
  find(x: number, y: number, z: number): number {
    const { table, offset } = this;
    offset[3] = offset[4] = offset[5] = 0;
    for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
      moved = false;
      for (let at = 0; at < table.length; at += 10) {
        const along = x * table[at] + y * table[at + 1] + z * table[at + 2];
        if (!(2 * Math.abs(along) > table[at + 3])) continue;
        // A shift that only ties is not taken. It could lead away from an image that another shift would shorten, pass after pass.
        const noise = 2 ** -50 * (Math.abs(x * table[at]) + Math.abs(y * table[at + 1]) + Math.abs(z * table[at + 2]));
        const times = Math.round(along / table[at + 3]);
        if (!(2 * (Math.abs(along) - noise) > table[at + 3]) || !Number.isFinite(times)) continue;
        moved = true;
        x -= times * table[at + 4];
        y -= times * table[at + 5];
        z -= times * table[at + 6];
        for (let edge = 0; edge < 3; edge++) offset[3 + edge] += times * table[at + 7 + edge];
      }
    }
    offset[0] = x;
    offset[1] = y;
    offset[2] = z;
    return x * x + y * y + z * z;
  }

  /** Whether the last result is the nearest image even if it is off by so much. */
  isSure(error: number): boolean {
    const { table, offset } = this;
    for (let at = 0; at < table.length; at += 10) {
      const along = offset[0] * table[at] + offset[1] * table[at + 1] + offset[2] * table[at + 2];
      if (!(Math.abs(along) + error < 0.499999 * table[at + 3])) return false;
    }
    return true;
  }
}
