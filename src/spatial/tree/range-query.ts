import { Budget } from '../../base/monitor.js';
import type { Disks, QueryDisk } from '../../geometry/disks.js';
import {
  innerCutoff,
  maxDistance,
  maxDistanceInBox,
  minDistance,
  minDistanceInBox,
  outerCutoff,
  ROUNDING,
  squaredChord,
} from '../../geometry/metric.js';
import type { Ball } from '../../geometry/predicates.js';
import { LiftedBoxes } from '../pruning/lifted-boxes.js';
import { isFar } from '../pruning/outlines.js';
import { COVERS, MISSES, UNKNOWN, type Verdict } from '../pruning/query.js';
import { TighterBounds } from '../pruning/tighter-bounds.js';
import type { LiveSites } from './live-sites.js';
import { MAX_R, MAX_X, MAX_Y, MAX_Z, MIN_R, MIN_X, MIN_Y, MIN_Z, type SiteTree } from './site-tree.js';

/** Whether a query follows links from its site or to it. */
export type Direction = 'out' | 'in';

/** How many nodes a query may open, on average, before tighter bounds are brought in. */
const ALLOWANCE = 64;
const MOST_SAVED = 4096;
/** The fruitful nodes of a query that looks at a whole crowd of neighbours. */
export const DENSE = 512;

/**
 * One site's view of a tree: which nodes can hold its neighbours, and which slots do. Every search is this loop:
 *
 *     for (let node = probe.aim(site); node >= 0; node = probe.next()) {
 *       if (probe.examine(node) === MISSES) continue;
 *       if (tree.right[node] !== 0) probe.open(node);
 *       else ... probe.hits(slot) for the leaf's slots ...
 *     }
 *
 * The walk starts at the site's own leaf and climbs, so near sites come first, and it leaves the site's layer
 * once the node climbed to encloses all that the site can reach there.
 *
 * `examine` and `examineDistance` spend from the budget, and past it build tighter bounds. The questions (`toBox`,
 * `coversBox`, `toSlot`, `hits`, `reaches`) change nothing.
 */
export class RangeQuery implements QueryDisk {
  readonly budget: Budget;
  // Fields that hold fractions start as fractions, so that the engine never has to change their layout.
  x = 0.5;
  y = 0.5;
  z = 0.5;
  own = 0.5;
  error = 0.5;
  /** Squared chords above this are out of reach whatever the radius, or longer than the query allows. */
  farthest = 0.5;
  ownInner = 0.5;
  /** The longest chord to a neighbour in the query's own layer. */
  private horizon = 0.5;
  surely = 0.5;
  private origin = 0;
  private climbed = 0;
  private layer = 0;
  /** The query's group, its layers, and the next of those to enter. */
  private group = 0;
  private firstLayer = 0;
  private endLayer = 0;
  private layersEntered = 0;
  private top = 0;
  private counted = 0;
  /** Null until the budget is first overdrawn. */
  private tighter: TighterBounds | null = null;
  /** Lifted boxes of positions alone, which bound distances. */
  private positionBoxes: LiftedBoxes | null = null;
  private readonly stack: Int32Array;
  /** Where the last query entered each layer. The next one is likely to be close by. */
  private readonly entries: Int32Array;
  private readonly disks: Disks;
  private readonly bounds: Float64Array;
  private readonly spatial: boolean;
  private readonly periods: Float64Array | null;
  private readonly image: Image | null;
  private readonly ball: Ball;
  private readonly outward: boolean;
  private readonly withOwnRadius: boolean;
  readonly withRadii: boolean;

  /**
   * @param live - If given, only these sites need to be found.
   * @param fruitful - How many more nodes a query is expected to open, on average, that do hold neighbours.
   */
  constructor(
    readonly tree: SiteTree,
    direction: Direction,
    private readonly live: LiveSites | null = null,
    private readonly fruitful = 0,
  ) {
    const { directed, uniform } = tree.disks.rule;
    this.budget = new Budget(tree.disks.monitor, ALLOWANCE, MOST_SAVED, MOST_SAVED);
    this.stack = new Int32Array(tree.depth + 2);
    this.entries = tree.roots.slice();
    this.disks = tree.disks;
    this.bounds = tree.bounds;
    this.spatial = tree.disks.spatial;
    this.periods = tree.disks.periods;
    this.image = this.periods && new Image(tree, this.periods);
    this.endLayer = tree.firstLayerOf(1);
    this.ball = tree.disks.rule.ball;
    this.outward = direction === 'out';
    this.withOwnRadius = !uniform && (!directed || this.outward);
    this.withRadii = !uniform && (!directed || !this.outward);
  }

  /** Starts a query from one of the tree's own slots, and returns the first node. */
  aim(slot: number): number {
    this.climbed = this.tree.leafOf[slot];
    if (this.disks.groups) this.enterGroup(this.disks.groups[slot]);
    const { roots } = this.tree;
    let layer = this.endLayer - 1;
    while (roots[layer] > this.climbed) layer--;
    this.layer = roots[layer];
    this.place(this.disks, slot);
    return this.climbed;
  }

  /** Starts a query from a disk outside the tree, of the same frame, and returns the first node. */
  aimFrom(disks: Disks, index: number): number {
    this.climbed = this.layer = -1;
    if (disks.groups) this.enterGroup(disks.groups[index]);
    this.place(disks, index);
    return this.next();
  }

  /** The roots of the layers that the query can have neighbours in. */
  get roots(): Int32Array {
    return this.tree.roots.subarray(this.firstLayer, this.endLayer);
  }

  private enterGroup(group: number): void {
    if (group === this.group) return;
    this.group = group;
    this.firstLayer = this.tree.firstLayerOf(group);
    this.endLayer = this.tree.firstLayerOf(group + 1);
  }

  private place(disks: Disks, s: number): void {
    const { gap } = disks.rule;
    this.x = disks.x[s];
    this.y = disks.y[s];
    this.z = this.spatial ? disks.z[s] : 0;
    this.error = disks.errorAt(s);
    this.origin = disks.originOf(s);
    this.top = 0;
    this.layersEntered = this.firstLayer;
    // The last query's steps are counted here, to keep that out of the walk.
    disks.monitor.countSteps(this.budget.spent - this.counted);
    this.counted = this.budget.spent;
    this.budget.grant(1);
    this.tighter?.beginQuery();
    this.ownInner = this.withOwnRadius ? disks.inner[s] + gap : gap;
    this.surely = innerCutoff(disks.chord(this.ownInner), this.error);
    this.own = this.withOwnRadius ? disks.r[s] + gap : gap;
    this.farthest = this.withRadii ? this.outOfReach(0) : outerCutoff(disks.chord(this.own), this.error);
    this.horizon = Math.sqrt(this.withRadii && this.layer > 0 ? this.outOfReach(this.layer) : this.farthest);
  }

  /** A squared chord past which nothing in the node is linked. */
  private outOfReach(node: number): number {
    return outerCutoff(this.disks.chord(this.own + this.bounds[8 * node + MAX_R]), this.error);
  }

  /** Passes over sites further than this, in input units. Some that are further by a rounding error still come. */
  limit(length: number): void {
    this.limitSquared(outerCutoff(this.disks.chord(length * this.disks.metric.scale * (1 + 2 ** -40)), this.error));
  }

  /** Passes over sites whose squared chord is above this. */
  limitSquared(farthest: number): void {
    if (farthest >= this.farthest) return;
    this.farthest = farthest;
    this.horizon = Math.min(this.horizon, Math.sqrt(farthest));
  }

  /** Notes sites that the query found, which pay for the nodes opened to find them. */
  reward(found: number): void {
    this.budget.refund(Math.min(found, MOST_SAVED));
  }

  /** Drops what was learnt about the live sites. To be called when removed sites come back. */
  forget(): void {
    this.tighter = null;
    this.budget.grant(2 * MOST_SAVED);
  }

  /** The next node to look at, or -1. */
  next(): number {
    if (this.top > 0) return this.stack[--this.top];
    const node = this.climbed;
    if (node === this.layer || this.enclosedBy(node, this.horizon)) return this.nextLayer();
    const parent = (this.climbed = this.tree.parent[node]);
    return node === parent + 1 ? this.tree.right[parent] : parent + 1;
  }

  /** The smallest node that encloses the query in the next layer other than its own; or -1. */
  private nextLayer(): number {
    const { roots, parent, right } = this.tree;
    this.climbed = this.layer;
    if (this.layersEntered < this.endLayer && roots[this.layersEntered] === this.layer) this.layersEntered++;
    if (this.layersEntered === this.endLayer) return -1;
    const root = roots[this.layersEntered];
    const horizon = Math.sqrt(this.withRadii ? Math.min(this.farthest, this.outOfReach(root)) : this.farthest);
    let node = this.entries[this.layersEntered];
    while (node !== root && !this.enclosedBy(node, horizon)) node = parent[node];
    while (right[node] !== 0) {
      if (this.enclosedBy(node + 1, horizon)) node++;
      else if (this.enclosedBy(right[node], horizon)) node = right[node];
      else break;
    }
    return (this.entries[this.layersEntered++] = node);
  }

  private enclosedBy(node: number, horizon: number): boolean {
    const { bounds, x, y, z } = this;
    const at = 8 * node;
    return (
      x - bounds[at + MIN_X] > horizon &&
      bounds[at + MAX_X] - x > horizon &&
      y - bounds[at + MIN_Y] > horizon &&
      bounds[at + MAX_Y] - y > horizon &&
      (!this.spatial || (z - bounds[at + MIN_Z] > horizon && bounds[at + MAX_Z] - z > horizon))
    );
  }

  open(node: number): void {
    this.stack[this.top++] = this.tree.right[node];
    this.stack[this.top++] = node + 1;
  }

  openNearFirst(node: number): void {
    const right = this.tree.right[node];
    const leftFirst = this.nearest(node + 1) <= this.nearest(right);
    this.stack[this.top++] = leftFirst ? right : node + 1;
    this.stack[this.top++] = leftFirst ? node + 1 : right;
  }

  /**
   * A squared chord that no site of the node is nearer than. Past the budget it is better than `toBox`, which a search
   * for the nearest site needs when very many are almost equally near.
   */
  examineDistance(node: number): number {
    if (this.budget.overdrawn) this.chargePositions(node);
    return this.nearest(node);
  }

  /** Whether `examineDistance` can know more than `toBox`. */
  get isStrained(): boolean {
    return this.positionBoxes !== null || this.budget.overdrawn;
  }

  private chargePositions(node: number): void {
    this.positionBoxes ??= new LiftedBoxes(this.tree, false, null);
    this.positionBoxes.charge(node);
  }

  private nearest(node: number): number {
    const apart = this.toBox(node);
    if (!this.positionBoxes) return apart;
    const query = this.seenFrom(node);
    return query ? Math.max(apart, this.positionBoxes.nearest(node, query)) : apart;
  }

  /** The query as the tighter bounds of a node must see it. In a box, that is its nearest image, if the node has just one. */
  private seenFrom(node: number): QueryDisk | null {
    if (!this.image) return this;
    return this.image.moveNear(node, this) ? this.image : null;
  }

  /** The squared chord to the nearest point of a node's box. */
  toBox(node: number): number {
    if (this.periods) return toBoxAround(this, node, minDistanceInBox);
    const { bounds } = this;
    const at = 8 * node;
    const dx = minDistance(this.x, this.x, bounds[at + MIN_X], bounds[at + MAX_X]);
    const dy = minDistance(this.y, this.y, bounds[at + MIN_Y], bounds[at + MAX_Y]);
    const dz = this.spatial ? minDistance(this.z, this.z, bounds[at + MIN_Z], bounds[at + MAX_Z]) : 0;
    return dx * dx + dy * dy + dz * dz;
  }

  /** What is known of a node's live sites without opening it. `COVERS` ignores `limit`; see also `coversBox`. */
  examine(node: number): Verdict {
    const apart = this.toBox(node);
    if (apart > this.farthest || (this.withRadii && apart > this.outOfReach(node))) return MISSES;
    if (this.ball !== 'disk' && this.missesByNorm(node)) return MISSES;
    this.budget.spend(1);
    if (this.tree.identical[node] === 1) return this.hits(this.tree.start[node]) ? COVERS : MISSES;
    return this.tighter || this.budget.overdrawn ? this.examineClosely(node) : UNKNOWN;
  }

  private examineClosely(node: number): Verdict {
    this.tighter ??= new TighterBounds(this.tree, this.withRadii, this.live, this.budget, this.fruitful);
    const query = this.seenFrom(node);
    const verdict = query ? this.tighter.examine(node, query) : UNKNOWN;
    if (verdict !== UNKNOWN || !this.withRadii) return verdict;
    // Scattered radii bend the lifted set. Positions alone may still be flat, and out of the largest radius's reach.
    return this.examineDistance(node) > this.outOfReach(node) ? MISSES : UNKNOWN;
  }

  /** Whether the node is small beside the query's reach. */
  isFar(node: number): boolean {
    return isFar(this.tree, node, this, this.withRadii);
  }

  /** Squares and diamonds reach their outer radius only at their corners. */
  private missesByNorm(node: number): boolean {
    const { bounds } = this;
    const dx = minDistance(this.x, this.x, bounds[8 * node + MIN_X], bounds[8 * node + MAX_X]);
    const dy = minDistance(this.y, this.y, bounds[8 * node + MIN_Y], bounds[8 * node + MAX_Y]);
    // The longer distance has a larger error, so a little more slack is taken off it.
    const apart = (this.ball === 'square' ? Math.SQRT2 * Math.max(dx, dy) : dx + dy) * (1 - ROUNDING) - this.error;
    return apart > 0 && apart * apart > this.outOfReach(node);
  }

  /** The squared chord to a slot. */
  toSlot(slot: number): number {
    const { disks } = this;
    const dx = this.x - disks.x[slot];
    const dy = this.y - disks.y[slot];
    const dz = this.spatial ? this.z - disks.z[slot] : 0;
    return squaredChord(dx, dy, dz, this.periods);
  }

  /** Whether the slot is a neighbour, exactly. The query's own slot may count as one. */
  hits(slot: number): boolean {
    const apart = this.toSlot(slot);
    return apart <= this.farthest && this.reaches(slot, apart);
  }

  /** The same, for a slot whose squared chord is known. It ignores `limit`. */
  reaches(slot: number, apart: number): boolean {
    const { disks } = this;
    if (!this.withRadii) {
      if (apart < this.surely) return true;
      if (apart > outerCutoff(disks.chord(this.own), this.error)) return false;
    } else {
      if (apart > outerCutoff(disks.chord(this.own + disks.r[slot]), this.error)) return false;
      if (apart < innerCutoff(disks.chord(this.ownInner + disks.inner[slot]), this.error)) return true;
    }
    const other = disks.originOf(slot);
    if (other === this.origin) return true;
    return this.outward ? disks.rule.decide(this.origin, other) : disks.rule.decide(other, this.origin);
  }
}

/** Whether every site that a node's box can hold is surely a neighbour of a query. It ignores `limit`. */
export function coversBox(query: RangeQuery, node: number): boolean {
  const { bounds, disks } = query.tree;
  const at = 8 * node;
  const surely = query.withRadii
    ? innerCutoff(disks.chord(query.ownInner + bounds[at + MIN_R]), query.error)
    : query.surely;
  if (disks.periods) return toBoxAround(query, node, maxDistanceInBox) < surely;
  const dx = maxDistance(query.x, query.x, bounds[at + MIN_X], bounds[at + MAX_X]);
  const dy = maxDistance(query.y, query.y, bounds[at + MIN_Y], bounds[at + MAX_Y]);
  const dz = disks.spatial ? maxDistance(query.z, query.z, bounds[at + MIN_Z], bounds[at + MAX_Z]) : 0;
  return dx * dx + dy * dy + dz * dz < surely;
}

/** In a periodic box: the squared chord from a query to a node's bounding box, by a measure along each axis. */
function toBoxAround({ x, y, z, tree }: RangeQuery, node: number, measure: typeof minDistanceInBox): number {
  const { bounds } = tree;
  const periods = tree.disks.periods as Float64Array;
  const at = 8 * node;
  const dx = measure(x, bounds[at + MIN_X], bounds[at + MAX_X], periods[0]);
  const dy = measure(y, bounds[at + MIN_Y], bounds[at + MAX_Y], periods[1]);
  const dz = measure(z, bounds[at + MIN_Z], bounds[at + MAX_Z], periods[2]);
  return dx * dx + dy * dy + dz * dz;
}

/** A query moved by whole periods, for bounds that know nothing of periods. */
class Image implements QueryDisk {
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
    return maxDistance(image, image, low, high) < period / 2 ? image : NaN;
  }
}
