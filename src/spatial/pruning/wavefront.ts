/**
 * The outline (see outlines.ts) of some disks, for distant queries of any radius. It stands in for the power diagram of
 * the Spanner paper, section 4, and for the additively weighted Voronoi diagram that unequal disks need.
 *
 * A query of radius r reaches a disk if its centre lies in that disk grown by r. So let all disks grow at one rate, and
 * call the radius of the largest the *level*. The boundary of their union is the *wavefront*. A query need only test
 * the disk that forms the wavefront at its own level and in its own direction: if it misses that disk, it misses all.
 * Once all disks contain a common point, arcs of the wavefront can vanish as the level rises, but none can appear.
 *
 * Finding that disk is point location in the plane of angle and level. A *wedge* is the region between two levels and
 * two spokes (see growing-circles.ts), and stores the arcs at its lowest level. The first query to enter it splits it:
 *
 *     high    +---------------------------+
 *             |  the arcs that survive    |    Each arc that vanishes below the middle is in just one
 *     middle  +--------+--------+---------+    lower wedge, between the spokes of two survivors. So for
 *             |  few   |  few   |  few    |    m disks, the wedges of one depth have O(m) arcs in all.
 *     low     +--------+--------+---------+
 *
 * A query descends through at most `DEEPEST` wedges, with one binary search in each.
 */
import { identity } from '../../base/arrays.js';
import type { Disks, Outline, QueryDisk } from '../../geometry/disks.js';
import { outerCutoff, ROUNDING } from '../../geometry/filter.js';
import { type Arcs, GrowingCircles, type Spoke, TURN } from './growing-circles.js';
import { CLEAR, TOO_NEAR } from './query.js';

/**
 * The lowest level, in units of the radius R of a ball around the disks' centres. A disk whose radius is more than 2R
 * below the largest lies inside the largest, and is dropped. At this level all the others contain the ball's centre,
 * with a margin.
 */
export const LOWEST_LEVEL = 3.5;
/** Seen from further than this, the ball is within a few rounding errors of a point. */
const HIGHEST_LEVEL = 2 ** 48;
/** On the sphere, a wider ball leaves no levels between it and its antipode. */
const WIDEST_ARC = 0.3;

const FEW_ARCS = 6;
/** After so many halvings the levels of a wedge are as good as one. */
const DEEPEST = 40;
/**
 * How far, in radii of the ball, the disk found can fall short of the best. A merge loses under 2^-45, and a query's
 * way passes fewer than 32 merges in each of `DEEPEST` envelopes.
 */
const SHORTFALL = 2 ** -34;

interface Wedge {
  left: Spoke;
  right: Spoke;
  low: number;
  high: number;
  arcs: Arcs;
  halves: Halves | null;
}

interface Halves {
  upper: Wedge;
  /** Lower wedge i lies between spokes i and i + 1. Both are made when first needed. */
  spokes: (Spoke | undefined)[];
  lower: (Wedge | undefined)[];
}

export class Wavefront implements Outline {
  /** The site of each circle. */
  private readonly sites: Int32Array;
  private readonly largest: number;
  private readonly view: View;
  private readonly circles: GrowingCircles;
  private readonly root: Wedge | null = null;

  /**
   * @param sites - One or more.
   * @param withRadii - Whether their radii add to a query's reach.
   */
  constructor(
    private readonly disks: Disks,
    sites: Int32Array,
    private readonly withRadii: boolean,
  ) {
    const view = (this.view = new View(disks, sites));
    const largest = (this.largest = sites.reduce((most, site) => Math.max(most, this.radiusOf(site)), 0));
    const kept = (this.sites = sites.filter((site) => largest - this.radiusOf(site) <= 2 * view.radius));
    const column = (value: (site: number) => number): Float64Array => Float64Array.from(kept, value);
    const x = column((site) => view.east(disks.x[site], disks.y[site], disks.curved ? disks.z[site] : 0));
    const y = column((site) => view.north(disks.x[site], disks.y[site], disks.curved ? disks.z[site] : 0));
    const z = disks.curved ? x.map((_, i) => Math.sqrt(1 - x[i] * x[i] - y[i] * y[i])) : null;
    const weight = column((site) => (this.radiusOf(site) - largest) / view.unit);
    this.circles = new GrowingCircles(x, y, z, weight, disks.monitor);
    this.disks.monitor.countSteps(sites.length);
    if (!disks.curved) this.root = this.wholeTurn(LOWEST_LEVEL, HIGHEST_LEVEL);
    else if (view.radius < WIDEST_ARC)
      this.root = this.wholeTurn(LOWEST_LEVEL * view.radius, Math.PI - 1.5 * view.radius);
  }

  find(query: QueryDisk): number {
    const { view, root } = this;
    const reach = query.own + this.largest;
    const level = reach / view.unit;
    const grown = query.own + SHORTFALL * view.radius + 2 * (query.error + ROUNDING * reach);
    if (!root || level < root.low || level > root.high) {
      const outOfReach = outerCutoff(this.disks.chord(grown + this.largest + view.radius), query.error);
      return view.chordSquaredTo(query) > outOfReach ? CLEAR : TOO_NEAR;
    }
    let angle = Math.atan2(view.north(query.x, query.y, query.z), view.east(query.x, query.y, query.z));
    angle -= TURN * Math.floor((angle - this.circles.angleOf(root.left, level)) / TURN);

    let wedge = root;
    for (let depth = 0; depth < DEEPEST && wedge.arcs.circles.length > FEW_ARCS; depth++)
      wedge = this.descend(wedge, level, angle);
    const { circles, ends } = wedge.arcs;
    const first = circles.length > FEW_ARCS ? arcAt(ends, angle) : 0;
    const last = circles.length > FEW_ARCS ? first : circles.length - 1;
    for (let i = first - 2; i <= last; i++) {
      const site = this.sites[i >= first ? circles[i] : i === first - 1 ? wedge.left.circle : wedge.right.circle];
      if (this.mayReach(query, grown, site)) return site;
    }
    return CLEAR;
  }

  private radiusOf(site: number): number {
    return this.withRadii ? this.disks.r[site] : 0;
  }

  private mayReach(query: QueryDisk, own: number, site: number): boolean {
    const { disks } = this;
    const dx = query.x - disks.x[site];
    const dy = query.y - disks.y[site];
    const dz = disks.curved ? query.z - disks.z[site] : 0;
    return dx * dx + dy * dy + dz * dz <= outerCutoff(disks.chord(own + this.radiusOf(site)), query.error);
  }

  /** The wedge from a spoke that lasts to the highest level, once around to the same spoke. */
  private wholeTurn(low: number, high: number): Wedge {
    const { circles } = this;
    const all = identity(this.sites.length);
    const left = circles.spoke(circles.envelope(all, high, 0, 2 ** -20).circles[0], high, 0);
    const from = circles.angleOf(left, low);
    const arcs = circles.envelope(all, low, from, from + TURN);
    return { left, right: { ...left, angle: TURN }, low, high, arcs, halves: null };
  }

  /** The half of a wedge that holds a level and an angle. */
  private descend(wedge: Wedge, level: number, angle: number): Wedge {
    const halves = (wedge.halves ??= this.halve(wedge));
    this.disks.monitor.countSteps(1);
    if (level >= halves.upper.low) return halves.upper;
    let left = 0;
    for (let right = halves.spokes.length - 1; right - left > 1;) {
      const middle = (left + right) >>> 1;
      if (this.circles.angleOf(this.spokeOf(halves, middle), level) <= angle) left = middle;
      else right = middle;
    }
    return (halves.lower[left] ??= this.lowerWedge(wedge, halves, left));
  }

  private halve({ left, right, low, high, arcs }: Wedge): Halves {
    const { circles } = this;
    const middle = circles.halfway(low, high);
    const candidates = new Int32Array(arcs.circles.length + 2);
    candidates[0] = left.circle;
    candidates.set(arcs.circles, 1);
    candidates[candidates.length - 1] = right.circle;
    const survivors = circles.envelope(
      candidates,
      middle,
      circles.angleOf(left, middle),
      circles.angleOf(right, middle),
    );
    const count = survivors.circles.length;
    const spokes = new Array<Spoke | undefined>(count + 1).fill(undefined);
    spokes[0] = left;
    spokes[count] = right;
    const upper = { left, right, low: middle, high, arcs: survivors, halves: null };
    return { upper, spokes, lower: new Array<Wedge | undefined>(count).fill(undefined) };
  }

  /** The spoke to the end of the surviving arc before this place. */
  private spokeOf({ upper, spokes }: Halves, place: number): Spoke {
    const { circles, ends } = upper.arcs;
    return (spokes[place] ??= this.circles.spoke(circles[place - 1], upper.low, ends[place - 1]));
  }

  private lowerWedge({ low, arcs }: Wedge, halves: Halves, place: number): Wedge {
    const left = this.spokeOf(halves, place);
    const right = this.spokeOf(halves, place + 1);
    const first = arcAt(arcs.ends, this.circles.angleOf(left, low));
    const end = arcAt(arcs.ends, this.circles.angleOf(right, low)) + 1;
    const between = { circles: arcs.circles.subarray(first, end), ends: arcs.ends.subarray(first, end) };
    return { left, right, low, high: halves.upper.low, arcs: between, halves: null };
  }
}

/** The first arc that ends past an angle, or else the last. */
function arcAt(ends: Float64Array, angle: number): number {
  let first = 0;
  for (let last = ends.length - 1; first < last;) {
    const middle = (first + last) >>> 1;
    if (ends[middle] <= angle) first = middle + 1;
    else last = middle;
  }
  return first;
}

/** A bounding ball of some sites, and local east and north axes at its centre. */
class View {
  /** A distance, or on the sphere an arc. It is never 0. */
  readonly radius: number;
  /** The length that counts as 1 along the axes: the radius in the plane, so that no square overflows. */
  readonly unit: number;
  private readonly centre: number[];
  private readonly eastAxis: number[];
  private readonly northAxis: number[];

  constructor(disks: Disks, sites: Int32Array) {
    const { x, y, z, curved } = disks;
    const middle = (values: Float64Array): number =>
      sites.reduce((low, site) => Math.min(low, values[site]), Infinity) / 2 +
      sites.reduce((high, site) => Math.max(high, values[site]), -Infinity) / 2;
    const centre = [middle(x), middle(y), curved ? middle(z) : 0];
    const norm = Math.hypot(...centre);
    this.centre = !curved ? centre : norm > 0.5 ? centre.map((value) => value / norm) : [0, 0, 1];

    const squared = sites.reduce(
      (most, site) => Math.max(most, this.chordSquaredTo({ x: x[site], y: y[site], z: curved ? z[site] : 0 })),
      0,
    );
    const chord = Math.sqrt(squared) * (1 + 2 ** -20) + disks.errorAt(sites[0]);
    this.radius = disks.metric.reachOf(chord);
    this.unit = curved ? 1 : this.radius;

    const [a, b, c] = this.centre;
    const parallel = Math.hypot(a, b);
    const [eastX, eastY] = curved && parallel > 0 ? [-b / parallel, a / parallel] : [1, 0];
    this.eastAxis = [eastX, eastY, 0];
    this.northAxis = curved ? [-c * eastY, c * eastX, parallel] : [0, 1, 0];
  }

  east(x: number, y: number, z: number): number {
    return this.along(this.eastAxis, x, y, z);
  }

  north(x: number, y: number, z: number): number {
    return this.along(this.northAxis, x, y, z);
  }

  chordSquaredTo({ x, y, z }: Pick<QueryDisk, 'x' | 'y' | 'z'>): number {
    const { centre } = this;
    return (x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2;
  }

  private along(axis: number[], x: number, y: number, z: number): number {
    const { centre } = this;
    return (axis[0] * (x - centre[0]) + axis[1] * (y - centre[1]) + axis[2] * (z - centre[2])) / this.unit;
  }
}
