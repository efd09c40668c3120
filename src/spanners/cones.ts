/**
 * The geometry of a Yao graph: k equal cones around a site, the stretch that they guarantee, and the axes in which
 * directions are measured.
 */
import type { QueryDisk } from '../geometry/disks.js';

/** The stretch that k cones guarantee (Spanner, Lemma 3.1). */
export function stretchOf(cones: number): number {
  return 1 / (1 - 2 * Math.sin(Math.PI / cones));
}

/**
 * With fewer cones, each is at least 60 degrees wide, and a step to the nearest site in a cone need not bring a route
 * any closer to its goal.
 */
export const FEWEST_CONES = 7;

/** The fewest cones that guarantee a stretch above 1; `Infinity` if that is more than `most`. */
export function conesFor(stretch: number, most: number): number {
  let cones = Math.max(FEWEST_CONES, Math.floor(Math.PI / Math.asin((1 - 1 / stretch) / 2)) - 1);
  while (cones <= most && stretchOf(cones) > stretch) cones++;
  return cones <= most ? cones : Infinity;
}

/** A number in [0, 4] that grows with a direction's angle, counter-clockwise from straight down. It needs no trigonometry. */
function pseudoAngle(dx: number, dy: number): number {
  const slope = dy / (Math.abs(dx) + Math.abs(dy) + 1e-300);
  return 2 + (1 - slope) * (2 * +(dx < 0) - 1);
}

/**
 * Equal cones around a point. A direction on a boundary belongs to exactly one of them.
 *
 * The cones are rotated by 0.382 of their width (the golden section), so that rows of sites along the axes or at simple
 * slopes do not lie on a boundary. A bounding box that straddles a boundary meets two cones, and is hard to prune.
 */
export class Cones {
  /** The pseudo-angle at which each cone ends. What lies past the last belongs to the first. */
  private readonly ends: Float64Array;
  /** A lookup table: the first cone that meets each of many equal intervals of pseudo-angle. */
  private readonly table: Int32Array;
  private readonly steps: number;

  constructor(readonly count: number) {
    this.ends = new Float64Array(count + 1).fill(Infinity);
    for (let cone = 0; cone < count; cone++) {
      const angle = (2 * Math.PI * (cone + 0.381966)) / count;
      this.ends[cone] = pseudoAngle(Math.sin(angle), -Math.cos(angle));
    }
    this.steps = Math.max(512, count);
    this.table = new Int32Array(4 * this.steps + 1);
    for (let step = 0, cone = 0; step < this.table.length; step++) {
      while (this.ends[cone] < step / this.steps) cone++;
      this.table[step] = cone;
    }
  }

  /** The number of the cone that contains a direction. */
  of(dx: number, dy: number): number {
    const angle = pseudoAngle(dx, dy);
    let cone = this.table[(angle * this.steps) | 0];
    while (angle > this.ends[cone]) cone++;
    return cone === this.count ? 0 : cone;
  }
}

/**
 * The two axes in which directions from a site are measured, as they are in the plane.
 *
 *     | east x, y, z | north x, y, z |
 */
export function flatAxes(): Float64Array {
  return Float64Array.of(1, 0, 0, 0, 1, 0);
}

/** Sets the axes to east and north in the sphere's tangent plane at a site. */
export function setTangentAxes(axes: Float64Array, { x, y, z }: QueryDisk): void {
  const parallel = Math.sqrt(x * x + y * y);
  axes[0] = parallel > 0 ? -y / parallel : 1;
  axes[1] = parallel > 0 ? x / parallel : 0;
  axes[3] = -z * axes[1];
  axes[4] = z * axes[0];
  axes[5] = parallel;
}

/**
 * The direction to a neighbour that is within this many error bounds is lost to rounding. Its link is always kept, and
 * never replaces the link of another neighbour.
 */
export const TOO_CLOSE = 4;
