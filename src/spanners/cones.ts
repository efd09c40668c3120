/** The stretch that k cones guarantee (Spanner, Lemma 3.1). */
export function stretchOf(cones: number): number {
  return 1 / (1 - 2 * Math.sin(Math.PI / cones));
}

/** With fewer, a cone is 60 degrees or wider, and a detour need not get any closer. */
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
 * Equal cones around a point. A direction on a boundary belongs to exactly one. The cones are turned by the golden
 * fraction of their width, so that rows of sites along the axes or at simple slopes do not lie on boundaries, where
 * the boxes around them could not be pruned.
 */
export class Cones {
  /** The pseudo-angle at which each cone ends. What lies past the last belongs to the first. */
  private readonly ends: Float64Array;
  /** The first cone in each of many equal steps of pseudo-angle. */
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

  of(dx: number, dy: number): number {
    const angle = pseudoAngle(dx, dy);
    let cone = this.table[(angle * this.steps) | 0];
    while (angle > this.ends[cone]) cone++;
    return cone === this.count ? 0 : cone;
  }
}
