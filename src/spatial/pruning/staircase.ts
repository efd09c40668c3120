/**
 * The outline (see outlines.ts) of some squares or diamonds. A diamond is a square in the coordinates (x + y, x - y).
 *
 * A distant query lies towards one of four diagonal directions from the squares. It meets a square if that square's
 * corner in this direction dominates the query's opposite corner, on both axes. So for each direction it is enough to
 * keep the maxima of the corners, which form a staircase, and to search that by bisection.
 */
import { IntList, sortedOrder } from '../../base/arrays.js';
import type { Disks, Outline, QueryDisk } from '../../geometry/disks.js';
import { ROUNDING } from '../../geometry/filter.js';
import { CLEAR } from './query.js';

export class Staircases implements Outline {
  /**
   * For each direction, the sites whose corners are maxima, with the first coordinate falling and the second rising.
   */
  private readonly stairs: (Int32Array | null)[] = [null, null, null, null];
  /** Half of a side, for each unit of outer radius. */
  private readonly half: number;
  private readonly rotated: boolean;
  private readonly largest: number;

  /** @param sites - One or more. */
  constructor(
    private readonly disks: Disks,
    private readonly sites: Int32Array,
  ) {
    this.rotated = disks.rule.ball === 'diamond';
    this.half = this.rotated ? 1 : Math.SQRT1_2;
    this.largest = sites.reduce((most, site) => Math.max(most, disks.r[site]), 0);
  }

  find({ x, y, own, error }: QueryDisk): number {
    const { disks } = this;
    const [u, v] = [this.first(x, y), this.second(x, y)];
    const some = this.sites[0];
    const faceU = u >= this.first(disks.x[some], disks.y[some]) ? 1 : -1;
    const faceV = v >= this.second(disks.x[some], disks.y[some]) ? 1 : -1;
    const stairs = (this.stairs[faceU + 1 + (faceV + 1) / 2] ??= this.build(faceU, faceV));
    const reach = this.half * own + 4 * (error + ROUNDING * (own + this.largest));

    // Of the corners that come far enough on the first axis, the last comes furthest on the second.
    let count = 0;
    for (let end = stairs.length; count < end;) {
      const middle = (count + end) >>> 1;
      if (this.cornerU(stairs[middle], faceU) >= faceU * u - reach) count = middle + 1;
      else end = middle;
    }
    return count > 0 && this.cornerV(stairs[count - 1], faceV) >= faceV * v - reach ? stairs[count - 1] : CLEAR;
  }

  private build(faceU: number, faceV: number): Int32Array {
    const { sites } = this;
    this.disks.monitor.countSteps(sites.length);
    const stairs = new IntList();
    let highest = -Infinity;
    for (const place of sortedOrder(Float64Array.from(sites, (site) => -this.cornerU(site, faceU)))) {
      const height = this.cornerV(sites[place], faceV);
      if (height > highest) stairs.push(sites[place]);
      highest = Math.max(highest, height);
    }
    return stairs.toArray();
  }

  private cornerU(site: number, face: number): number {
    const { x, y, r } = this.disks;
    return face * this.first(x[site], y[site]) + this.half * r[site];
  }

  private cornerV(site: number, face: number): number {
    const { x, y, r } = this.disks;
    return face * this.second(x[site], y[site]) + this.half * r[site];
  }

  private first(x: number, y: number): number {
    return this.rotated ? x + y : x;
  }

  private second(x: number, y: number): number {
    return this.rotated ? x - y : y;
  }
}
