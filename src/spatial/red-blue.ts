import { beyond, type Disks, within } from '../geometry/disks.js';
import { proposeByEnvelope } from './envelope.js';
import { type Direction, outside, Probe } from './probe.js';
import { SiteTree } from './site-tree.js';
import { anyNeighbour } from './tree-queries.js';

/** What holds for every pair of sites: the reaches that surely do and surely do not link, and the error bound. */
export interface ReachBounds {
  shortest: number;
  longest: number;
  slack: number;
}

/** How many pairs a match may try, for each of its sites, before it builds an index. */
const TRIES_PER_SITE = 48;

/**
 * The red-blue search (Diameter, Definition 6.2): which blue sites does some red site reach?
 *
 * It starts as a plain scan, which is fastest while the groups are small or links are easy to find. When too many
 * pairs fail, it moves to the envelope (equal disks in the plane) or to a tree of the red sites (all else).
 */
export class RedBlue {
  private reds: Int32Array = new Int32Array(0);
  private firstRed = 0;
  private endRed = 0;
  private tries = 0;
  private probe: Probe | null = null;
  private readonly box = new Float64Array(6);
  private readonly outward: boolean;
  private readonly surely: number;
  private readonly farthest: number;

  /** @param direction - 'out' for links from red to blue. */
  constructor(private readonly disks: Disks, private readonly reach: ReachBounds, direction: Direction) {
    this.outward = direction === 'out';
    this.surely = within(disks.chord(reach.shortest), reach.slack);
    this.farthest = beyond(disks.chord(reach.longest), reach.slack);
  }

  /** Makes `reds[from .. to)` the red sites. There must be at least one. */
  setReds(reds: Int32Array, from: number, to: number): void {
    this.reds = reds;
    this.firstRed = from;
    this.endRed = to;
    this.probe = null;
    this.bound(this.disks.x, 0);
    this.bound(this.disks.y, 2);
    if (this.disks.curved) this.bound(this.disks.z, 4);
  }

  private bound(values: Float64Array, at: number): void {
    let low = values[this.reds[this.firstRed]];
    let high = low;
    for (let i = this.firstRed + 1; i < this.endRed; i++) {
      low = Math.min(low, values[this.reds[i]]);
      high = Math.max(high, values[this.reds[i]]);
    }
    this.box[at] = low;
    this.box[at + 1] = high;
  }

  /**
   * Sets `partner[blue]` to a red site that reaches it, or to -1, for each of `blues[from .. to)`, and returns how
   * many have one. With `firstOnly` it may stop at the first.
   */
  match(blues: Int32Array, from: number, to: number, partner: Int32Array, firstOnly: boolean): number {
    this.tries = TRIES_PER_SITE * (this.endRed - this.firstRed + to - from);
    let matched = 0;
    for (let i = from; i < to; i++) {
      if (this.tries < 0) return matched + this.matchByIndex(blues.subarray(i, to), partner, firstOnly);
      const blue = blues[i];
      if ((partner[blue] = this.nearBox(blue) ? this.scan(blue) : -1) < 0) continue;
      matched++;
      if (firstOnly) break;
    }
    return matched;
  }

  private nearBox(blue: number): boolean {
    const { disks, box } = this;
    const dx = outside(disks.x[blue], box[0], box[1]);
    const dy = outside(disks.y[blue], box[2], box[3]);
    const dz = disks.curved ? outside(disks.z[blue], box[4], box[5]) : 0;
    return dx * dx + dy * dy + dz * dz <= this.farthest;
  }

  private scan(blue: number): number {
    const { disks, reds, surely, farthest } = this;
    for (let i = this.firstRed; i < this.endRed; i++) {
      const apart = disks.chordSquared(reds[i], blue);
      if (apart <= farthest && (apart < surely || this.linked(reds[i], blue))) {
        this.tries -= i - this.firstRed;
        return reds[i];
      }
    }
    this.tries -= this.endRed - this.firstRed;
    return -1;
  }

  private linked(red: number, blue: number): boolean {
    return this.outward ? this.disks.linked(red, blue) : this.disks.linked(blue, red);
  }

  private matchByIndex(all: Int32Array, partner: Int32Array, firstOnly: boolean): number {
    const { disks } = this;
    for (const blue of all) partner[blue] = -1;
    const blues = all.filter((blue) => this.nearBox(blue));
    if (blues.length === 0) return 0;
    const reds = this.reds.subarray(this.firstRed, this.endRed);
    const proposals = disks.frame.uniform && !disks.curved ? proposeByEnvelope(disks, reds, blues, this.reach.slack) : null;
    let matched = 0;
    for (let i = 0; i < blues.length && !(firstOnly && matched > 0); i++) {
      if (proposals && proposals[i] < 0) continue;
      const blue = blues[i];
      // A proposal can fail only inside the rounding margin, and there the tree has the last word.
      partner[blue] = proposals && this.linked(proposals[i], blue) ? proposals[i] : this.searchTree(reds, blue);
      if (partner[blue] >= 0) matched++;
    }
    return matched;
  }

  private searchTree(reds: Int32Array, blue: number): number {
    this.probe ??= new Probe(new SiteTree(this.disks.select(reds.slice())), this.outward ? 'in' : 'out');
    const slot = anyNeighbour(this.probe, this.probe.aimFrom(this.disks, blue));
    return slot < 0 ? -1 : reds[this.probe.tree.order[slot]];
  }
}
