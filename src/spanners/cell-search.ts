/**
 * The sure way to choose a site's links (Spanner, section 3): cells by rising distance, and any neighbour from a small one.
 *
 * A neighbour r of q *stands in* for another, p, if |qr| + t |rp| <= t |qp|, where t is the stretch. With the angle a
 * between them and the ratio l = |qr| / |qp|, that is cos a >= 1 / t + l (1 - 1 / t^2) / 2: the width of one of k cones
 * where l is 1 (Lemma 3.1), and more for what lies further out. A node is passed over if a chosen site stands in for all
 * of it. No cone is fixed, so there is no edge for a road to run along.
 *
 * A node that looks small from q is not opened: any one neighbour in it stands in for the others. So O(k^4) nodes are
 * opened for each octave of distance at worst. Chosen sites are more than a turn over k + 1 apart, so there are at most k.
 * A first try takes much larger nodes whole. It keeps the stretch, and nearly always the count.
 */
import { FloatList, IntList } from '../base/arrays.js';
import { Heap } from '../base/heap.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { MISSES } from '../spatial/pruning/query.js';
import { MAX_R, MAX_X, MAX_Y, MAX_Z, MIN_X, MIN_Y, MIN_Z, type SiteTree } from '../spatial/tree/site-tree.js';
import { anyNeighbourIn } from '../spatial/tree/searches.js';
import { stretchOf } from './cones.js';
import { BLUR, flatAxes, turnAxes } from './tangent-plane.js';

export class CellSearch {
  /** The slots chosen by the last search. */
  readonly chosen = new IntList();
  /** For those that stand in for others: | east, north of the unit direction | distance times `perRatio` | ... */
  private readonly standIns = new FloatList();
  /** The least cosine of the angle to a stand-in is `base + perRatio * l`. */
  private readonly base: number;
  private readonly perRatio: number;
  /** A node looks small if it spans at most this angle to either side. */
  private readonly small: number;
  /** The same, for a first try. */
  private readonly modest: number;
  /** Nodes, and then slots counted on from the nodes, by their least squared chord. */
  private readonly waiting: Heap;
  private readonly axes = flatAxes();
  /** The unit direction of what was last looked at, and the length of its shadow in the tangent plane. */
  private readonly sight = new Float64Array(3);
  private readonly probe: RangeQuery;

  constructor(
    private readonly tree: SiteTree,
    private readonly cones: number,
  ) {
    const stretch = stretchOf(cones);
    this.base = 1 / stretch;
    this.perRatio = (1 - 1 / stretch ** 2) / 2;
    // A chosen site is off by one such angle from its node's middle, the node's edge by another, and the order by two.
    this.small = (2 * Math.PI) / (cones * (cones + 1)) / 5;
    // Up to this, any neighbour in a node stands in for the others, and is large enough to.
    this.modest = Math.min((2 * Math.PI) / cones / 6, 1 / stretch / 5);
    this.waiting = new Heap(tree.nodeCount + tree.disks.size);
    this.probe = new RangeQuery(tree, 'in');
  }

  search(q: number): void {
    this.choose(q, this.modest);
    if (this.standIns.length > 3 * this.cones) this.choose(q, this.small);
    this.probe.refund(16 * this.chosen.length);
  }

  /** @param whole - The widest span of a node that may be taken whole. */
  private choose(q: number, whole: number): void {
    const { tree, probe, waiting } = this;
    const leastRadius = tree.disks.rule.directed ? 0 : tree.disks.r[q];
    this.chosen.length = this.standIns.length = 0;
    probe.aim(q);
    if (tree.disks.curved) turnAxes(this.axes, probe);
    waiting.clear();
    for (const root of probe.roots) waiting.lower(root, probe.toBox(root));
    while (waiting.size > 0) {
      const item = waiting.pop();
      if (item < tree.nodeCount) this.visit(item, q, leastRadius, whole);
      else this.offer(item - tree.nodeCount, false);
    }
  }

  private visit(node: number, q: number, leastRadius: number, whole: number): void {
    const { tree, probe, waiting } = this;
    const { bounds, right, start, end } = tree;
    const at = 8 * node;
    if (bounds[at + MAX_R] < leastRadius) return;
    this.lookAt(
      (bounds[at + MIN_X] + bounds[at + MAX_X]) / 2,
      (bounds[at + MIN_Y] + bounds[at + MAX_Y]) / 2,
      (bounds[at + MIN_Z] + bounds[at + MAX_Z]) / 2,
    );
    // The sine of the angle that the node spans to either side of its middle.
    const span = (tree.radiusOf(node) + probe.error / 4) / this.sight[2];
    const apart = probe.toBox(node);
    if (span < 1 && this.isStoodInFor(span, this.distanceOf(apart * (1 - 2 ** -48))))
      return tree.disks.monitor.countSteps(1);
    if (span <= whole) {
      tree.disks.monitor.countSteps(1);
      const slot = this.representativeOf(node);
      if (slot < 0 || this.offer(slot, span <= this.small)) return;
    } else if (probe.examine(node) === MISSES) return;
    if (right[node] !== 0) {
      waiting.lower(node + 1, probe.toBox(node + 1));
      waiting.lower(right[node], probe.toBox(right[node]));
    } else {
      for (let slot = start[node]; slot < end[node]; slot++)
        if (slot !== q && tree.disks.r[slot] >= leastRadius && probe.hits(slot))
          waiting.lower(tree.nodeCount + slot, probe.toSlot(slot));
    }
  }

  /**
   * A neighbour in a small node, or -1. In a disk graph a stand-in must be linked to what it stands in for, so it may be
   * smaller than q by at most |qr| / t. If the node's largest disk misses q, then each that does not is that large.
   */
  private representativeOf(node: number): number {
    const { bounds, right, start, disks } = this.tree;
    const largest = bounds[8 * node + MAX_R];
    let leaf = node;
    while (right[leaf] !== 0) leaf = bounds[8 * (leaf + 1) + MAX_R] === largest ? leaf + 1 : right[leaf];
    let slot = start[leaf];
    while (disks.r[slot] < largest) slot++;
    return this.probe.hits(slot) ? slot : anyNeighbourIn(this.probe, node);
  }

  /** Chooses a neighbour if it is needed, or has no stand-in. Returns whether it did. */
  private offer(slot: number, needed: boolean): boolean {
    const { probe, sight, standIns } = this;
    const { x, y, z, curved } = this.tree.disks;
    const apart = probe.toSlot(slot);
    if (apart > (BLUR * probe.error) ** 2) {
      this.lookAt(x[slot], y[slot], curved ? z[slot] : 0);
      // Near the antipode the chord says too little about the arc.
      const distance = curved ? Math.atan2(sight[2], 1 - apart / 2) : Math.sqrt(apart);
      if (!needed && this.isStoodInFor(0, distance)) return false;
      standIns.push(sight[0]);
      standIns.push(sight[1]);
      standIns.push(this.perRatio * distance);
    }
    this.chosen.push(slot);
    return true;
  }

  private lookAt(x: number, y: number, z: number): void {
    const { axes, probe, sight } = this;
    const east = (x - probe.x) * axes[0] + (y - probe.y) * axes[1];
    const north = (x - probe.x) * axes[3] + (y - probe.y) * axes[4] + (z - probe.z) * axes[5];
    const length = Math.sqrt(east * east + north * north);
    // The antipode lies in every direction.
    sight[0] = length > 0 ? east / length : 1;
    sight[1] = length > 0 ? north / length : 0;
    sight[2] = length;
  }

  private distanceOf(chordSquared: number): number {
    return this.tree.disks.metric.reachOf(Math.sqrt(chordSquared));
  }

  /** Whether one chosen site stands in for all that is at least so far away, within an angle of this sine from `sight`. */
  private isStoodInFor(sine: number, distance: number): boolean {
    const { values, length } = this.standIns;
    const [east, north] = [this.sight[0], this.sight[1]];
    const cosine = Math.sqrt(1 - sine * sine);
    for (let i = 0; i < length; i += 3) {
      const ahead = values[i] * east + values[i + 1] * north;
      const aside = Math.abs(values[i] * north - values[i + 1] * east);
      if (ahead * cosine - aside * sine >= this.base + values[i + 2] / distance) return true;
    }
    return false;
  }
}
