/**
 * A periodic box as the indexes see it. `wrapIntoBox` brings the sites into one cell of the lattice (lattice.ts), and `PeriodicBox`
 * answers every question about distance there, for upright and tilted boxes alike.
 *
 * A cell has a pair of opposite *sides* for each vector of its basis. A site's *level* is its distance along their normal, and the
 * cell's *height* is the distance between them. In an upright box those are a coordinate and its period.
 */
import { extent, type Extent } from '../base/arrays.js';
import { scaleDecimals, scaleShortDecimals } from './decimal.js';
import { maxDistance, minDistance, ROUNDING } from './filter.js';
import { type Lattice, lengthOf, NearestImage, shiftCount } from './lattice.js';

export interface Sides {
  /** The vector that leads from the low side to the high one, in the form of lattice.ts. */
  vector: number[];
  normal: number[];
  height: number;
  /** The sites' levels lie between these. */
  low: number;
  high: number;
}

export class PeriodicBox {
  /** An offset shorter than this is to the nearest image. */
  readonly halfShortest: number;
  /** Its `offset` is the result of the last search for an image. */
  readonly image: NearestImage;
  /** The size of the numbers that went into the positions and their images. Rounding errors are a share of it. */
  readonly size: number;
  readonly sides: Sides[];

  /** @param scale - Index units per input unit. */
  constructor({ sides, shifts, size }: Wrapped, scale: number) {
    const scaled = (vector: number[]): number[] => vector.map((value, i) => (i < 3 ? value * scale : value));
    this.sides = sides.map(({ vector, normal, height, low, high }) => ({
      vector: scaled(vector),
      normal,
      height: height * scale,
      low: low * scale,
      high: high * scale,
    }));
    this.image = new NearestImage(shifts.map(scaled));
    this.halfShortest = 0.5 * (1 - ROUNDING) * lengthOf(this.sides[0].vector);
    this.size = size * scale;
  }

  /** The squared length of an offset to the nearest image. */
  squaredChord(dx: number, dy: number, dz: number): number {
    const squared = dx * dx + dy * dy + dz * dz;
    return squared < this.halfShortest * this.halfShortest ? squared : this.image.find(dx, dy, dz);
  }

  /** A lower bound on `squaredChord` for all offsets within three intervals. */
  minChordSquared(x0: number, x1: number, y0: number, y1: number, z0: number, z1: number): number {
    const toMiddle = this.findShift(x0, x1, y0, y1, z0, z1);
    const { offset } = this.image;
    const dx = minDistance(offset[0], offset[0], x0, x1);
    const dy = minDistance(offset[1], offset[1], y0, y1);
    const dz = minDistance(offset[2], offset[2], z0, z1);
    // Any other image is no nearer to the middle, and is at least the shortest vector away from this one.
    const radius = Math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0) + (z1 - z0) * (z1 - z0)) / 2;
    const other = Math.max(toMiddle, 2 * this.halfShortest - toMiddle) * (1 - ROUNDING) - radius * (1 + ROUNDING);
    return other > 0 ? Math.min(other * other, dx * dx + dy * dy + dz * dz) : 0;
  }

  /** An upper bound. It is the distance from one vector of the lattice, which is left in `image.offset`. */
  maxChordSquared(x0: number, x1: number, y0: number, y1: number, z0: number, z1: number): number {
    this.findShift(x0, x1, y0, y1, z0, z1);
    const { offset } = this.image;
    const dx = maxDistance(offset[0], offset[0], x0, x1);
    const dy = maxDistance(offset[1], offset[1], y0, y1);
    const dz = maxDistance(offset[2], offset[2], z0, z1);
    return dx * dx + dy * dy + dz * dz;
  }

  /** Leaves in `image.offset` the vector of the lattice that is nearest to the middle of three intervals, and returns how near. */
  private findShift(x0: number, x1: number, y0: number, y1: number, z0: number, z1: number): number {
    const x = (x0 + x1) / 2;
    const y = (y0 + y1) / 2;
    const z = (z0 + z1) / 2;
    const squared = this.image.find(x, y, z);
    const { offset } = this.image;
    offset[0] = x - offset[0];
    offset[1] = y - offset[1];
    offset[2] = z - offset[2];
    return Math.sqrt(squared);
  }

  /** No image of a site, but the site itself, is nearer to a position than this. Up to that distance, space is as good as open. */
  clearance(x: number, y: number, z: number): number {
    let least = Infinity;
    for (const { normal, height, low, high } of this.sides) {
      const level = x * normal[0] + y * normal[1] + z * normal[2];
      least = Math.min(least, level - (high - height), low + height - level);
    }
    return least;
  }

  /**
   * Whether links up to this length, with its error, are *short*: each has one way around the box, and crosses each pair of sides at
   * most once.
   */
  isShort(reach: number): boolean {
    return reach < this.halfShortest && this.sides.every(({ height, low, high }) => high - low + reach < 2 * height);
  }
}

/** The sites within one cell, in input units. */
export interface Wrapped {
  axes: Float64Array[];
  /** The largest absolute coordinate. */
  magnitude: number;
  /** Only those that a nearest image can lie beyond, shortest first. With none, the box is as good as open. */
  sides: Sides[];
  shifts: number[][];
  size: number;
}

/** Sites that span less than this share of a height are their own nearest images. */
const NARROW = 0.49;

export function wrapIntoBox(axes: readonly Float64Array[], extents: Extent[], lattice: Lattice): Wrapped {
  const wrapped = (lattice.upright ? wrapUpright : wrapTilted)([...axes], [...extents], lattice);
  const size = wrapped.sides.reduce((sum, { vector }) => sum + lengthOf(vector), wrapped.size);
  return { ...wrapped, size };
}

/** The largest absolute coordinate within some extents. */
export function magnitudeOf(extents: Extent[]): number {
  return Math.max(0, ...extents.flatMap(([low, high]) => [-low, high]));
}

/** Each axis is brought within one period, which need not start at 0. An axis that already is keeps its column. */
function wrapUpright(axes: Float64Array[], extents: Extent[], { basis }: Lattice): Wrapped {
  const sides = basis.flatMap((vector): Sides[] => {
    const axis = vector.findIndex((value) => value !== 0);
    const height = vector[axis];
    if (extents[axis][1] - extents[axis][0] >= height || magnitudeOf([extents[axis]]) > 2 * height) {
      axes[axis] = axes[axis].map((value) => wrapIntoPeriod(value, height));
      extents[axis] = [0, height];
    }
    const [low, high] = extents[axis];
    return high - low > NARROW * height
      ? [{ vector, normal: vector.slice(0, 3).map((value) => value / height), height, low, high }]
      : [];
  });
  return { axes, magnitude: magnitudeOf(extents), sides, shifts: sides.map(({ vector }) => vector), size: 0 };
}

/** A site further than this many times the cell's longest vector from it is brought back exactly, which is slower. */
const FAR = 1024;

function wrapTilted(given: Float64Array[], extents: Extent[], lattice: Lattice): Wrapped {
  const diagonal = Math.hypot(...extents.map(([low, high]) => high - low));
  let sides = sidesOf(lattice.basis);
  while (sides.length > 0 && (given[0].length === 0 || diagonal < NARROW * sides[sides.length - 1].height))
    sides = sidesOf(lattice.basis.slice(0, sides.length - 1));
  if (sides.length === 0) return { axes: given, magnitude: magnitudeOf(extents), sides, shifts: [], size: 0 };

  const axes = given.map((values) => values.slice());
  const longest = lengthOf(sides[sides.length - 1].vector);
  const size = moveIntoCell(axes, sides, lattice, FAR * longest);
  const magnitude = Math.max(longest, magnitudeOf(axes.map(extent)));
  // Levels are rounded, unlike coordinates.
  const error = 4 * ROUNDING * magnitude;
  sides = sides.map((pair) => {
    const [low, high] = extent(levelsOf(axes, pair));
    return { ...pair, low: low - error, high: high + error };
  });
  return { axes, magnitude, sides, shifts: lattice.shifts.slice(0, shiftCount(sides.length)), size };
}

/** Moves each site by whole cells, in place. Returns the longest move that was rounded, which is at most `far`. */
function moveIntoCell([x, y, z]: Float64Array[], sides: Sides[], lattice: Lattice, far: number): number {
  // For each pair of sides: | normal, 3 numbers | height | vector, 3 numbers | the vector's length |
  const table = Float64Array.from(
    sides.flatMap(({ normal, height, vector }) => [...normal, height, ...vector.slice(0, 3), lengthOf(vector)]),
  );
  let size = 2 ** -1010;
  const move = (site: number): boolean => {
    const depth = z ? z[site] : 0;
    let dx = 0;
    let dy = 0;
    let dz = 0;
    let moved = 0;
    for (let at = 0; at < table.length; at += 8) {
      const times = Math.floor((x[site] * table[at] + y[site] * table[at + 1] + depth * table[at + 2]) / table[at + 3]);
      dx += times * table[at + 4];
      dy += times * table[at + 5];
      dz += times * table[at + 6];
      moved += Math.abs(times) * table[at + 7];
    }
    if (!(moved <= far)) return false;
    x[site] -= dx;
    y[site] -= dy;
    if (z) z[site] -= dz;
    if (moved > size) size = moved;
    return true;
  };
  for (let site = 0; site < x.length; site++) {
    if (move(site)) continue;
    const { integers, exponent } = scaleDecimals([x[site], y[site], z ? z[site] : 0, ...lattice.decimals]);
    const near = lattice.nearest(integers.slice(0, 3), exponent, sides.length);
    [x, y, z].forEach((values, axis) => values && (values[site] = Number(`${near[axis]}e${exponent}`)));
    // Far along an open edge, a level is all rounding error. This then fails again, and the site stays where it is.
    move(site);
  }
  return size;
}

/** The sides of the cell that some vectors span. Each normal is its vector less the parts along the others (Gram and Schmidt). */
export function sidesOf(basis: number[][]): Sides[] {
  const direction = (vector: number[]): number[] => vector.slice(0, 3).map((value) => value / lengthOf(vector));
  return basis.map((vector) => {
    const found: number[][] = [];
    for (const next of [...basis.filter((other) => other !== vector), vector]) {
      const lessPart = (rest: number[], unit: number[]): number[] =>
        rest.map((value, axis) => value - dot(rest, unit) * unit[axis]);
      found.push(direction(found.reduce(lessPart, direction(next))));
    }
    const normal = found[found.length - 1];
    return { vector, normal, height: dot(vector, normal), low: Infinity, high: -Infinity };
  });
}

function dot(a: number[], b: number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The level of each of some positions. */
export function levelsOf(axes: readonly Float64Array[], { normal }: Sides): Float64Array {
  if (normal.filter(Boolean).length === 1 && normal.includes(1)) return axes[normal.indexOf(1)];
  const levels = new Float64Array(axes[0].length);
  axes.forEach((values, axis) => {
    for (let i = 0; i < levels.length; i++) levels[i] += values[i] * normal[axis];
  });
  return levels;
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
