/**
 * The part of the link rule that is not about distance: `times` with `within`, and `between`. It only takes links away, so the
 * disks still bound every link from outside, and promise none.
 */
import { groupBy, sortedOrder } from '../base/arrays.js';
import { scaleShortDecimals, sumAtMost } from './decimal.js';
import { ROUNDING } from './filter.js';

/** Which pairs may be linked, however close they are. */
export interface ContactRule {
  /** Each site's time. It comes with `within`. */
  readonly times?: Float64Array;
  /** Sites link only if their times differ by at most this. */
  readonly within?: number;
  /** Sites link only if their values differ. */
  readonly between?: Int32Array;
}

/** A slab takes at least this many sites, so that sparse times do not cost a node of the tree each. */
const LEAST_SLAB = 16;

const decimals = new Float64Array(3);

/** A `ContactRule` made ready for the indexes. Sites are named by their indices in the input. */
export class Contacts {
  readonly times: Float64Array | undefined;
  readonly within: number;
  readonly between: Int32Array | undefined;
  /**
   * With times, each site's *slab*: a run of its group's sites in order of time, numbered from 1. Linked sites have equal or
   * consecutive numbers, which sites of two groups never have.
   */
  readonly slabs: Int32Array | undefined;

  constructor({ times, within = 0, between }: ContactRule, groups: Int32Array | null) {
    this.times = times;
    this.within = within;
    this.between = between;
    this.slabs = times && this.slabsOf(times, groups);
  }

  /** Whether `to - from` is more than `within`, exactly on the decimals. */
  isLate(from: number, to: number): boolean {
    const { within } = this;
    const excess = to - from - within;
    if (Math.abs(excess) > ROUNDING * (Math.abs(from) + Math.abs(to) + within) + 1e-320) return excess > 0;
    if (from === to) return false;
    decimals[0] = from;
    decimals[1] = to;
    decimals[2] = within;
    return scaleShortDecimals(decimals) ? decimals[1] - decimals[0] > decimals[2] : !sumAtMost([to, -from], within);
  }

  /** Whether two sites may be linked. */
  allows(s: number, t: number): boolean {
    const { times, between } = this;
    if (between && between[s] === between[t]) return s === t;
    return !times || !this.isLate(Math.min(times[s], times[t]), Math.max(times[s], times[t]));
  }

  private slabsOf(times: Float64Array, groups: Int32Array | null): Int32Array {
    const byTime = sortedOrder(times);
    const order = groups ? groupBy(groups, times.length, byTime).items : byTime;
    const slabs = new Int32Array(times.length);
    for (let i = 0, first = 0, slab = 1; i < order.length; i++) {
      const site = order[i];
      const isNewGroup = groups?.[site] !== groups?.[order[first]];
      if (isNewGroup || (i - first >= LEAST_SLAB && this.isLate(times[order[first]], times[site]))) {
        slab += isNewGroup ? 2 : 1;
        first = i;
      }
      slabs[site] = slab;
    }
    return slabs;
  }
}
