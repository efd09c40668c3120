/**
 * The red-blue search (the Diameter paper, Definition 6.2): given red sites and blue sites, which blue sites does some
 * red site reach? Algorithms on a clique grid ask this of two nearby cells.
 */
import type { Disks } from '../../geometry/disks.js';
import { type Direction, RangeQuery } from '../tree/range-query.js';
import { anyNeighbour } from '../tree/searches.js';
import { SiteTree } from '../tree/site-tree.js';
import { proposeByEnvelope } from './envelope.js';
import type { GridPlan } from './grid-plan.js';

/** How many pairs a match may try, for each of its sites, before it builds an index. */
const TRIES_PER_SITE = 32;

/**
 * The search starts by brute force, which is fastest while the sets are small or links are easy to find. When too many
 * pairs have failed, it builds an upper envelope (for equal disks in the open plane) or a site tree of the red sites
 * (otherwise).
 */
export class RedBlue {
  private reds: Int32Array = new Int32Array(0);
  private redCount = 0;
  /** The red sites' coordinates, side by side: | x y z | x y z | ... */
  private packed = new Float64Array(48);
  /** Where in `packed` the red site is that reached the last blue one. It is likely to reach the next. */
  private lastMatch = 0;
  /**
   * Three times the number of pairs that have failed since steps were last counted: a red site takes three entries of
   * `packed`.
   */
  protected failed = 0;
  private query: RangeQuery | null = null;
  /** The red sites' bounding box: | middle x, half width | middle y, half height | middle z, half depth | */
  protected readonly box = new Float64Array(6);
  private readonly outward: boolean;
  private readonly innerCutoff: number;
  protected readonly outerCutoff: number;

  /** @param direction - 'out' for links from red to blue. */
  constructor(
    protected readonly disks: Disks,
    private readonly plan: GridPlan,
    direction: Direction,
  ) {
    this.outward = direction === 'out';
    this.innerCutoff = plan.innerCutoff;
    this.outerCutoff = plan.outerCutoff;
  }

  /** Makes `reds[0 .. count)` the red sites. There must be at least one. */
  setReds(reds: Int32Array, count: number): void {
    const { x, y, z, spatial } = this.disks;
    if (this.packed.length < 3 * count) this.packed = new Float64Array(6 * count);
    const { packed, box } = this;
    this.reds = reds;
    this.redCount = count;
    this.lastMatch = 0;
    this.query = null;
    let minX = Infinity,
      minY = Infinity,
      minZ = Infinity;
    let maxX = -Infinity,
      maxY = -Infinity,
      maxZ = -Infinity;
    for (let i = 0; i < count; i++) {
      const a = (packed[3 * i] = x[reds[i]]);
      const b = (packed[3 * i + 1] = y[reds[i]]);
      const c = (packed[3 * i + 2] = spatial ? z[reds[i]] : 0);
      minX = Math.min(minX, a);
      maxX = Math.max(maxX, a);
      minY = Math.min(minY, b);
      maxY = Math.max(maxY, b);
      minZ = Math.min(minZ, c);
      maxZ = Math.max(maxZ, c);
    }
    box[0] = (minX + maxX) / 2;
    box[1] = (maxX - minX) / 2;
    box[2] = (minY + maxY) / 2;
    box[3] = (maxY - minY) / 2;
    box[4] = (minZ + maxZ) / 2;
    box[5] = (maxZ - minZ) / 2;
  }

  /** A red site that reaches this one, or -1, by trying them all. */
  scan(blue: number): number {
    const { disks, packed, outerCutoff } = this;
    const end = 3 * this.redCount;
    const x = disks.x[blue];
    const y = disks.y[blue];
    const z = disks.spatial ? disks.z[blue] : 0;
    let at = this.lastMatch;
    do {
      const dx = packed[at] - x;
      const dy = packed[at + 1] - y;
      const dz = packed[at + 2] - z;
      const apart = dx * dx + dy * dy + dz * dz;
      if (apart <= outerCutoff && (apart < this.innerCutoff || this.linked(this.reds[(at / 3) | 0], blue))) {
        this.failed += at < this.lastMatch ? at + end - this.lastMatch : at - this.lastMatch;
        this.lastMatch = at;
        return this.reds[(at / 3) | 0];
      }
      at = at + 3 === end ? 0 : at + 3;
    } while (at !== this.lastMatch);
    this.failed += end;
    return -1;
  }

  matchesAny(blues: Int32Array): boolean {
    const allowance = this.allowTries(blues);
    let i = 0;
    for (; i < blues.length && this.failed < allowance; i++)
      if (this.toBox(blues[i]) <= 4 * this.outerCutoff && this.scan(blues[i]) >= 0) return true;
    if (i === blues.length) return false;
    const find = this.indexFor(blues.subarray(i));
    return blues.subarray(i).some((_, k) => find(k) >= 0);
  }

  /** The value of `failed` at which a match stops scanning. */
  protected allowTries(blues: Int32Array): number {
    this.countFailures(0);
    return this.disks.monitor.scaleBudget(3 * TRIES_PER_SITE * (this.redCount + blues.length));
  }

  /** Counts the pairs that have failed, and so many more. Sixteen are a step, as in a leaf. */
  protected countFailures(more: number): void {
    this.disks.monitor.countSteps((this.failed + 3 * more) * (1 / 48));
    this.failed = 0;
  }

  /** Four times the squared chord from a site to the red sites' box. */
  protected toBox(blue: number): number {
    const { box } = this;
    const { x, y, z, spatial } = this.disks;
    const dx = twiceOutside(x[blue], box[0], box[1]);
    const dy = twiceOutside(y[blue], box[2], box[3]);
    const dz = spatial ? twiceOutside(z[blue], box[4], box[5]) : 0;
    return dx * dx + dy * dy + dz * dz;
  }

  private linked(red: number, blue: number): boolean {
    return this.outward ? this.disks.linked(red, blue) : this.disks.linked(blue, red);
  }

  /** A function from a place among the blue sites to a red site that reaches the one there, or -1. */
  protected indexFor(blues: Int32Array): (place: number) => number {
    const { disks } = this;
    const reds = this.reds.subarray(0, this.redCount);
    if (disks.spatial || !disks.rule.uniform) return (place) => this.searchTree(reds, blues[place]);
    this.disks.monitor.countSteps(reds.length + blues.length);
    const proposals = proposeByEnvelope(disks, reds, blues, this.plan.error);
    // A proposal can fail only inside the rounding margin, and there the tree has the last word.
    return (place) =>
      proposals[place] < 0 || this.linked(proposals[place], blues[place])
        ? proposals[place]
        : this.searchTree(reds, blues[place]);
  }

  private searchTree(reds: Int32Array, blue: number): number {
    this.query ??= new RangeQuery(new SiteTree(this.disks.select(reds.slice())), this.outward ? 'in' : 'out');
    const slot = anyNeighbour(this.query, this.query.aimFrom(this.disks, blue));
    return slot < 0 ? -1 : reds[this.query.tree.order[slot]];
  }
}

/** What a breadth-first step needs of the red-blue search: not just whether some blue site is reached, but all that are. */
export class RedBlueMatcher extends RedBlue {
  /**
   * Lists in `blues` the sites whose bit in `live` is set, that lie in one of the ranges (first, end) in
   * `ranges[from .. to)`, and that are within reach of the red sites' box. Returns how many. This is the hottest loop
   * of a search. Whether a site is kept is unpredictable, so that takes no branch.
   */
  gatherNear(live: Int32Array, ranges: Int32Array, from: number, to: number, blues: Int32Array): number {
    const { box } = this;
    const { x, y, z, spatial } = this.disks;
    const midX = box[0],
      halfX = box[1],
      midY = box[2],
      halfY = box[3],
      midZ = box[4],
      halfZ = box[5];
    const outerCutoff = 4 * this.outerCutoff;
    let count = 0;
    for (let at = from; at < to; at += 2) {
      const first = ranges[at];
      const end = ranges[at + 1];
      for (let base = first; base < end; base = (base + 32) | 0) {
        // The 32 bits from `base` on, less those past the end.
        const word = base >> 5;
        let bits = (live[word] >>> base) | ((live[word + 1] << 1) << ~base);
        if (end - base < 32) bits &= ~(-1 << (end - base));
        for (; bits !== 0; bits &= (bits - 1) | 0) {
          const blue = (base + 31 - Math.clz32(bits ^ (bits - 1))) | 0;
          const dx = twiceOutside(x[blue], midX, halfX);
          const dy = twiceOutside(y[blue], midY, halfY);
          let apart = dx * dx + dy * dy;
          if (spatial) apart += twiceOutside(z[blue], midZ, halfZ) * twiceOutside(z[blue], midZ, halfZ);
          blues[count] = blue;
          count = (count + +(apart <= outerCutoff)) | 0;
        }
      }
    }
    this.countFailures(count);
    return count;
  }

  /** Sets `partner[blue]` to a red site that reaches it, or to -1, for each blue site. */
  match(blues: Int32Array, partner: Int32Array): void {
    const allowance = this.allowTries(blues);
    let i = 0;
    for (; i < blues.length && this.failed < allowance; i++) partner[blues[i]] = this.scan(blues[i]);
    if (i === blues.length) return;
    const find = this.indexFor(blues.subarray(i));
    for (let k = i; k < blues.length; k++) partner[blues[k]] = find(k - i);
  }
}

/** Twice the distance from a value to an interval. Rounding the middle costs far less than the filter's error bound. */
function twiceOutside(value: number, middle: number, half: number): number {
  const past = Math.abs(value - middle) - half;
  return past + Math.abs(past);
}
