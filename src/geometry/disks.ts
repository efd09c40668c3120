/** `Disks`: the sites of any geometric graph as the indexes see them, with the metric and the rule that link them. */
import { extent, type Extent, gather, gatherInts, twoLargest } from '../base/arrays.js';
import type { Monitor } from '../base/monitor.js';
import type { PeriodicBox } from './box.js';
import type { Contacts } from './contacts.js';
import { innerCutoff, outerCutoff } from './filter.js';
import type { Metric } from './metric.js';
import type { Ball } from './predicates.js';
import { arcBetween } from './sphere.js';

/** When two sites are linked. Lengths are in index units. */
export interface LinkRule {
  /** What every reach has on top of the radii. Equal radii are folded into it. */
  gap: number;
  /** Whether only the source's radius counts. */
  directed: boolean;
  /** Whether all radii are 0, so that `gap` is the one reach. */
  uniform: boolean;
  /** Whether the sites are the disks themselves, and all disks that meet are linked. If not, the disks only bound the links. */
  round: boolean;
  /** For squares and diamonds, which they are. Anything else is bounded by disks alone. */
  ball: Ball;
  /** Builds the outline of some sites, where that is not the outline of their disks. */
  outlineOf?: (disks: Disks, sites: Int32Array) => Outline;
  /** The pairs that times and `between` allow. `decide` includes this test, and the rule is neither round nor uniform. */
  contacts?: Contacts;
  /** The exact test for two sites of one group, which are named by their indices in the input. */
  decide: (s: number, t: number) => boolean;
}

/**
 * The site that a range query starts from. It reaches a site of radius b if their distance, or arc, is at most `own +
 * b`.
 */
export interface QueryDisk {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly own: number;
  /** The absolute part of the filter's error bound. */
  readonly error: number;
}

/**
 * The boundary of the union of some sites, stored so that a few binary searches tell whether a distant query reaches
 * any of them. See spatial/pruning/outlines.ts.
 */
export interface Outline {
  /** A site that the query reaches, or misses by a rounding error; else `CLEAR` or `TOO_NEAR` (spatial/pruning/query.ts). */
  find(query: QueryDisk): number;
}

/** Positions in index units, before any rule links them. */
export interface Placement {
  readonly metric: Metric;
  readonly monitor: Monitor;
  /** Two or three columns. */
  readonly axes: readonly Float64Array[];
  /** The extent of each, if that has been worked out. */
  readonly knownExtents: readonly Extent[] | null;
  /** Sites link only within their group. */
  readonly groups: Int32Array | null;
}

/** In index units, and up to rounding. */
export interface Reaches {
  /** All pairs within this are linked. */
  shortest: number;
  /** The reach of the largest disk with one like it. */
  longest: number;
  /** No link is longer. In a box, where it matters, this is the largest disk's reach with the second largest. */
  longestLink: number;
}

const NONE = new Float64Array(0);

/**
 * The plane, space, boxes, the sphere and shapes all come to this one class, so that the loops above it stay monomorphic.
 * A shape is a position with an outer and an inner radius. The columns never change.
 */
export class Disks implements Placement {
  readonly size: number;
  readonly metric: Metric;
  readonly monitor: Monitor;
  readonly axes: readonly Float64Array[];
  knownExtents: readonly Extent[] | null;
  readonly groups: Int32Array | null;
  // Hot loops read these, so they are copied out of `axes` and `metric`.
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Empty in the plane. */
  readonly z: Float64Array;
  readonly curved: boolean;
  readonly spatial: boolean;
  readonly box: PeriodicBox | null;
  private knownReaches: Reaches | null = null;

  /**
   * @param r - Sites further apart than their radii and the gap are not linked.
   * @param inner - Sites closer than their inner radii and the gap are linked. The same array as `r` for true disks.
   * @param origin - The input index of each disk; null when the disks are the input, in order.
   */
  constructor(
    { metric, monitor, axes, knownExtents, groups }: Placement,
    readonly rule: LinkRule,
    readonly r: Float64Array,
    readonly inner: Float64Array,
    readonly origin: Int32Array | null = null,
  ) {
    this.size = axes[0].length;
    this.metric = metric;
    this.monitor = monitor;
    this.axes = axes;
    this.knownExtents = knownExtents;
    this.groups = groups;
    this.x = axes[0];
    this.y = axes[1];
    this.z = axes[2] ?? NONE;
    this.curved = metric.curved;
    this.spatial = metric.spatial;
    this.box = metric.box;
  }

  /** The extent of each axis. */
  extents(): readonly Extent[] {
    return (this.knownExtents ??= this.axes.map(extent));
  }

  reaches(): Reaches {
    const { gap, uniform, directed, round } = this.rule;
    if (uniform || this.size === 0) return { shortest: gap, longest: gap, longestLink: gap };
    if (this.knownReaches) return this.knownReaches;
    const ends = directed ? 1 : 2;
    const [least, largest] = extent(this.r);
    const shortest = gap + ends * (round ? least : extent(this.inner)[0]);
    const longest = gap + ends * largest;
    if (directed || !this.metric.input.lattice)
      return (this.knownReaches = { shortest, longest, longestLink: longest });
    return (this.knownReaches = { shortest, longest, longestLink: gap + largest + twoLargest(this.r)[1] });
  }

  /** A copy of some of the disks, in the order given. */
  select(indices: Int32Array): Disks {
    const { metric, monitor, rule, origin } = this;
    const zeros = indices.length <= this.size ? this.r : new Float64Array(indices.length);
    const r = rule.uniform ? zeros.subarray(0, indices.length) : gather(this.r, indices);
    const inner = rule.round ? r : gather(this.inner, indices);
    const axes = this.axes.map((values) => gather(values, indices));
    const groups = this.groups && gatherInts(this.groups, indices);
    const placement = { metric, monitor, axes, knownExtents: null, groups };
    return new Disks(placement, rule, r, inner, origin ? gatherInts(origin, indices) : indices);
  }

  /** The same columns, measured in another way. */
  inMetric(metric: Metric): Disks {
    const { monitor, axes, knownExtents, groups } = this;
    return new Disks({ metric, monitor, axes, knownExtents, groups }, this.rule, this.r, this.inner, this.origin);
  }

  originOf(s: number): number {
    return this.origin ? this.origin[s] : s;
  }

  /** The chord that a reach in index units spans. */
  chord(reach: number): number {
    return this.curved ? this.metric.chord(reach) : reach;
  }

  chordSquared(s: number, t: number): number {
    const dx = this.x[s] - this.x[t];
    const dy = this.y[s] - this.y[t];
    const dz = this.spatial ? this.z[s] - this.z[t] : 0;
    return this.box ? this.box.squaredChord(dx, dy, dz) : dx * dx + dy * dy + dz * dz;
  }

  /** The part of the filter's error bound that the position of s brings. */
  errorAt(s: number): number {
    return this.metric.errorAt(Math.abs(this.x[s]) + Math.abs(this.y[s]) + (this.spatial ? Math.abs(this.z[s]) : 0));
  }

  /** Whether s links to t: the filter first, then the exact test. */
  linked(s: number, t: number): boolean {
    const { gap, directed, round } = this.rule;
    const apart = this.chordSquared(s, t);
    const error = this.errorAt(s);
    const outer = this.chord(this.r[s] + (directed ? 0 : this.r[t]) + gap);
    if (apart > outerCutoff(outer, error) || (this.groups && this.groups[s] !== this.groups[t])) return false;
    const inner = round ? outer : this.chord(this.inner[s] + (directed ? 0 : this.inner[t]) + gap);
    return apart < innerCutoff(inner, error) || this.rule.decide(this.originOf(s), this.originOf(t));
  }

  /** The distance between two sites, in input units. */
  length(s: number, t: number): number {
    const { scale, input } = this.metric;
    if (this.curved) return arcBetween(this.x, this.y, this.z, s, t) / scale;
    const squared = this.chordSquared(s, t);
    if (squared > 2 ** -900) return Math.sqrt(squared) / scale;
    if (squared === 0 && scale >= 1 && this.x[s] === this.x[t] && this.y[s] === this.y[t] && !this.spatial) return 0;
    // The square may have underflowed. The input has lost nothing to scaling, but in a box it may lie periods apart.
    if (!this.box)
      return Math.hypot(...input.axes.map((values) => values[this.originOf(s)] - values[this.originOf(t)]));
    const [dx, dy, dz = 0] = this.axes.map((values) => values[s] - values[t]);
    this.box.image.find(dx, dy, dz);
    return Math.hypot(...this.box.image.offset.subarray(0, 3)) / scale;
  }
}
