/**
 * The choice of a site's links that has a proven time bound (Spanner, section 3). The nodes of the site tree play the
 * part of the paper's cells.
 *
 * Let t be the stretch, and let p and r be neighbours of q. We say that r *dominates* p if |qr| + t |rp| <= t |qp|. The
 * link pq is then not needed, because a route from p to r of stretch t, followed by the link rq, is short enough.
 *
 *               r
 *            .'   ` .
 *          .' a       ` .
 *         q ------------- p
 *
 * With a the angle at q, and l = |qr| / |qp|, the condition is cos a >= 1 / t + l (1 - 1 / t^2) / 2. For l = 1 this
 * allows the width of one of k cones (Lemma 3.1), and it allows more as p moves outward.
 *
 * Nodes and sites are visited in order of distance from q. A site is chosen unless a chosen one dominates it, and a
 * node is skipped if one chosen site dominates all of it. A node that subtends a small angle at q is not opened, since
 * any one neighbour in it dominates the others. So at most O(k^4) nodes are opened for each doubling of the distance.
 * Chosen sites are more than 2 pi / (k + 1) apart in direction, so there are at most k of them. No cone is fixed in
 * advance, so a row of sites along a cone's boundary does no harm.
 *
 * A first pass leaves much wider nodes unopened. That keeps the stretch, but may choose more than k sites; only then
 * does a second pass use the small angle.
 */
import { FloatList, IntList } from '../base/arrays.js';
import { Heap } from '../base/heap.js';
import { MISSES } from '../spatial/pruning/query.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { anyNeighbourIn } from '../spatial/tree/searches.js';
import { MAX_R, MAX_X, MAX_Y, MAX_Z, MIN_X, MIN_Y, MIN_Z, type SiteTree } from '../spatial/tree/site-tree.js';
import { flatAxes, setTangentAxes, stretchOf, TOO_CLOSE } from './cones.js';

export class CellSearch {
  /** The slots chosen by the last search. */
  readonly chosen = new IntList();
  /**
   * Three numbers for each chosen site that may dominate others.
   *
   *     | east part of its unit direction | north part | its distance times `perRatio` | ...
   */
  private readonly dominators = new FloatList();
  /** A site dominates another if the cosine of the angle between them is at least `base + perRatio * l`. */
  private readonly base: number;
  private readonly perRatio: number;
  /** The second pass does not open a node that subtends at most this angle to either side of its centre. */
  private readonly smallAngle: number;
  /** The same angle for the first pass. */
  private readonly firstPassAngle: number;
  /** The nodes and slots still to visit, keyed by their least squared chord from q. Slot i is item `nodeCount + i`. */
  private readonly waiting: Heap;
  private readonly axes = flatAxes();
  /**
   * The unit direction (east, north) from q to the last point given to `setDirection`, and then the length of that
   * vector's projection onto the tangent plane.
   */
  private readonly direction = new Float64Array(3);
  private readonly query: RangeQuery;

  constructor(
    private readonly tree: SiteTree,
    private readonly cones: number,
  ) {
    const stretch = stretchOf(cones);
    this.base = 1 / stretch;
    this.perRatio = (1 - 1 / stretch ** 2) / 2;
    // The difference between 2 pi / k and 2 pi / (k + 1) must absorb four such angles: one from a chosen site to its
    // node's centre, one from there to the node's edge, and two for the order of the visits.
    this.smallAngle = (2 * Math.PI) / (cones * (cones + 1)) / 5;
    // Up to this angle, any neighbour in a node dominates the others, and its disk is large enough to link to them.
    this.firstPassAngle = Math.min((2 * Math.PI) / cones / 6, 1 / stretch / 5);
    this.waiting = new Heap(tree.nodeCount + tree.disks.size);
    this.query = new RangeQuery(tree, 'in');
  }

  /** Fills `chosen` for the slot q. */
  search(q: number): void {
    this.choose(q, this.firstPassAngle);
    if (this.dominators.length > 3 * this.cones) this.choose(q, this.smallAngle);
    this.query.refund(16 * this.chosen.length);
  }

  /** @param maxAngle - A node that subtends at most this angle to either side is represented by one neighbour. */
  private choose(q: number, maxAngle: number): void {
    const { tree, query, waiting } = this;
    const leastRadius = tree.disks.rule.directed ? 0 : tree.disks.r[q];
    this.chosen.length = this.dominators.length = 0;
    query.aim(q);
    if (tree.disks.curved) setTangentAxes(this.axes, query);
    waiting.clear();
    for (const root of query.roots) waiting.lower(root, query.toBox(root));
    while (waiting.size > 0) {
      const item = waiting.pop();
      if (item < tree.nodeCount) this.visit(item, q, leastRadius, maxAngle);
      else this.offer(item - tree.nodeCount, false);
    }
  }

  private visit(node: number, q: number, leastRadius: number, maxAngle: number): void {
    const { tree, query, waiting } = this;
    const { bounds, right, start, end } = tree;
    const at = 8 * node;
    if (bounds[at + MAX_R] < leastRadius) return;
    this.setDirection(
      (bounds[at + MIN_X] + bounds[at + MAX_X]) / 2,
      (bounds[at + MIN_Y] + bounds[at + MAX_Y]) / 2,
      (bounds[at + MIN_Z] + bounds[at + MAX_Z]) / 2,
    );
    // The sine of the angle that the node spans to either side of its middle.
    const span = (tree.radiusOf(node) + query.error / 4) / this.direction[2];
    const apart = query.toBox(node);
    if (span < 1 && this.isDominated(span, this.distanceOf(apart * (1 - 2 ** -48))))
      return tree.disks.monitor.countSteps(1);
    if (span <= maxAngle) {
      tree.disks.monitor.countSteps(1);
      const slot = this.representativeOf(node);
      if (slot < 0 || this.offer(slot, span <= this.smallAngle)) return;
    } else if (query.examine(node) === MISSES) return;
    if (right[node] !== 0) {
      waiting.lower(node + 1, query.toBox(node + 1));
      waiting.lower(right[node], query.toBox(right[node]));
    } else {
      for (let slot = start[node]; slot < end[node]; slot++)
        if (slot !== q && tree.disks.r[slot] >= leastRadius && query.hits(slot))
          waiting.lower(tree.nodeCount + slot, query.toSlot(slot));
    }
  }

  /**
   * A neighbour of q in a node that subtends a small angle, or -1. In a disk graph the representative r must be linked
   * to the sites that it dominates, so its radius may be less than q's by at most |qr| / t. The node's largest disk is
   * tried first. If that one is not linked to q, then every disk of the node that is linked to q is large enough.
   */
  private representativeOf(node: number): number {
    const { bounds, right, start, disks } = this.tree;
    const largest = bounds[8 * node + MAX_R];
    let leaf = node;
    while (right[leaf] !== 0) leaf = bounds[8 * (leaf + 1) + MAX_R] === largest ? leaf + 1 : right[leaf];
    let slot = start[leaf];
    while (disks.r[slot] < largest) slot++;
    return this.query.hits(slot) ? slot : anyNeighbourIn(this.query, node);
  }

  /** Chooses a neighbour if `needed` is set or no chosen site dominates it. Returns whether it was chosen. */
  private offer(slot: number, needed: boolean): boolean {
    const { query, direction, dominators } = this;
    const { x, y, z, curved } = this.tree.disks;
    const apart = query.toSlot(slot);
    if (apart > (TOO_CLOSE * query.error) ** 2) {
      this.setDirection(x[slot], y[slot], curved ? z[slot] : 0);
      // Near the antipode the chord says too little about the arc.
      const distance = curved ? Math.atan2(direction[2], 1 - apart / 2) : Math.sqrt(apart);
      if (!needed && this.isDominated(0, distance)) return false;
      dominators.push(direction[0]);
      dominators.push(direction[1]);
      dominators.push(this.perRatio * distance);
    }
    this.chosen.push(slot);
    return true;
  }

  private setDirection(x: number, y: number, z: number): void {
    const { axes, query, direction } = this;
    const east = (x - query.x) * axes[0] + (y - query.y) * axes[1];
    const north = (x - query.x) * axes[3] + (y - query.y) * axes[4] + (z - query.z) * axes[5];
    const length = Math.sqrt(east * east + north * north);
    // The antipode lies in every direction.
    direction[0] = length > 0 ? east / length : 1;
    direction[1] = length > 0 ? north / length : 0;
    direction[2] = length;
  }

  private distanceOf(chordSquared: number): number {
    return this.tree.disks.metric.reachOf(Math.sqrt(chordSquared));
  }

  /**
   * Whether one chosen site dominates every point that is at least `distance` away, and within an angle of this sine
   * from `direction`.
   */
  private isDominated(sine: number, distance: number): boolean {
    const { values, length } = this.dominators;
    const [east, north] = [this.direction[0], this.direction[1]];
    const cosine = Math.sqrt(1 - sine * sine);
    for (let i = 0; i < length; i += 3) {
      const ahead = values[i] * east + values[i + 1] * north;
      const aside = Math.abs(values[i] * north - values[i + 1] * east);
      if (ahead * cosine - aside * sine >= this.base + values[i + 2] / distance) return true;
    }
    return false;
  }
}
