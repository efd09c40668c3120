/** Distances to a tree's boxes along one axis, which may be periodic. Values lie within one period of each other. */
import type { QueryDisk } from '../pruning/query.js';
import type { SiteTree } from './site-tree.js';

/** How far a value lies outside an interval. Written without branches, which here are unpredictable. */
export function outside(value: number, low: number, high: number): number {
  const below = low - value;
  const above = value - high;
  return (below + Math.abs(below) + (above + Math.abs(above))) / 2;
}

/** How far a value lies from the further end of an interval. */
export function across(value: number, low: number, high: number): number {
  const a = value - low;
  const b = high - value;
  return (a + b + Math.abs(a - b)) / 2;
}

/** `outside`, for the value's nearest image. */
export function outsideAround(value: number, low: number, high: number, period: number): number {
  return Math.min(outside(value, low, high), Math.max(0, period - across(value, low, high)));
}

/** A bound from above on the distance from any point of an interval to the value's nearest image. */
export function acrossAround(value: number, low: number, high: number, period: number): number {
  return Math.min(across(value, low, high), period - outside(value, low, high), period / 2);
}

/** A query moved by whole periods, for bounds that know nothing of periods. */
export class Image implements QueryDisk {
  x = 0.5;
  y = 0.5;
  z = 0.5;
  own = 0.5;
  error = 0.5;

  constructor(
    private readonly tree: SiteTree,
    private readonly periods: Float64Array,
  ) {}

  /** Becomes the image of a query that is nearest to every site of a node. Returns false if no one image is. */
  moveNear(node: number, query: QueryDisk): boolean {
    this.x = this.near(node, 0, query.x);
    this.y = this.near(node, 1, query.y);
    this.z = this.near(node, 2, query.z);
    this.own = query.own;
    this.error = query.error;
    return !Number.isNaN(this.x + this.y + this.z);
  }

  private near(node: number, axis: number, value: number): number {
    const period = this.periods[axis];
    if (period === Infinity) return value;
    const low = this.tree.bounds[8 * node + 2 * axis];
    const high = this.tree.bounds[8 * node + 2 * axis + 1];
    const image = value + period * Math.round(((low + high) / 2 - value) / period);
    return across(image, low, high) < period / 2 ? image : NaN;
  }
}
