/**
 * The traversal of a site tree that all searches share: which nodes can hold a neighbour of a site, and which slots do.
 *
 * Nodes are pruned by their bounding boxes. That can fail on inputs in which many disks almost touch, so the nodes
 * opened are counted against a budget, and once that is overdrawn the tighter bounds of ../pruning/ are built as well.
 */
import { Budget } from '../../base/monitor.js';
import type { PeriodicBox } from '../../geometry/box.js';
import type { Contacts } from '../../geometry/contacts.js';
import type { Disks, QueryDisk } from '../../geometry/disks.js';
import { innerCutoff, maxDistance, minDistance, outerCutoff, ROUNDING } from '../../geometry/filter.js';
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
/** The extra allowance for queries that visit all neighbours in a dense graph, and so must open many nodes. */
export const DENSE = 512;

/**
 * A reusable cursor over the nodes that may hold neighbours of one site. Every search is this loop:
 *
 *     for (let node = query.aim(site); node >= 0; node = query.next()) {
 *       if (query.examine(node) === MISSES) continue;
 *       if (tree.right[node] !== 0) query.open(node);
 *       else ... query.hits(slot) for the leaf's slots ...
 *     }
 *
 * The traversal is bottom-up: it starts at the site's own leaf and climbs, so near sites come first. It stops climbing
 * at a node whose box contains all that the site can reach in its own size class, and then visits the other size
 * classes.
 *
 * `examine` and `examineDistance` may build tighter bounds. `toBox`, `coversBox`, `toSlot`, `hits` and `reaches` change
 * nothing.
 */
export class RangeQuery implements QueryDisk {
  readonly budget: Budget;
  // Fields that hold fractions start as fractions, so that V8 never has to change their layout.
  x = 0.5;
  y = 0.5;
  z = 0.5;
  own = 0.5;
  error = 0.5;
  /** Squared chords above this are out of reach whatever the radius, or longer than the query allows. */
  outerCutoff = 0.5;
  /** Like `own`, but from the site's inner radius. */
  ownInner = 0.5;
  /** The search radius: the longest chord to a neighbour in the query's own size class. */
  private radius = 0.5;
  /** Squared chords below this are linked, where the other site's radius does not count. */
  innerCutoff = 0.5;
  private origin = 0;
  /** The highest node that the traversal has climbed to, and the root of the query's own size class. */
  private climbed = 0;
  private ownRoot = 0;
  /** The query's group, the range of its size classes in `tree.roots`, and the next of those to enter. */
  private group = 0;
  private firstClass = 0;
  private endClass = 0;
  private nextRoot = 0;
  private top = 0;
  private counted = 0;
  /** Null until the budget is first overdrawn. */
  private tighter: TighterBounds | null = null;
  /** Lifted boxes of positions alone, which bound distances. */
  private boxes: LiftedBoxes | null = null;
  private readonly stack: Int32Array;
  /** Where the last query entered each size class. The next one is likely to be close by. */
  private readonly entries: Int32Array;
  private readonly disks: Disks;
  private readonly bounds: Float64Array;
  private readonly spatial: boolean;
  /** The periodic box, but only while the query can reach across one of its sides: beyond its squared clearance. */
  box: PeriodicBox | null = null;
  private clearance = 0.5;
  /** The query as seen from a node on the far side. */
  private readonly image = { x: 0.5, y: 0.5, z: 0.5, own: 0.5, error: 0.5 };
  private readonly ball: Ball;
  private readonly contacts: Contacts | undefined;
  private readonly outward: boolean;
  private readonly withOwnRadius: boolean;
  readonly withRadii: boolean;

  /**
   * @param live - If given, only these sites need to be found.
   * @param extra - How many further nodes a query is expected to open, on average, because they do hold neighbours.
   */
  constructor(
    readonly tree: SiteTree,
    direction: Direction,
    private readonly live: LiveSites | null = null,
    private readonly extra = 0,
  ) {
    const { directed, uniform } = tree.disks.rule;
    this.budget = new Budget(tree.disks.monitor, ALLOWANCE, MOST_SAVED, MOST_SAVED);
    this.stack = new Int32Array(tree.depth + 2);
    this.entries = tree.roots.slice();
    this.disks = tree.disks;
    this.bounds = tree.bounds;
    this.spatial = tree.disks.spatial;
    this.endClass = tree.firstClassOf(1);
    this.ball = tree.disks.rule.ball;
    this.contacts = tree.disks.rule.contacts;
    this.outward = direction === 'out';
    this.withOwnRadius = !uniform && (!directed || this.outward);
    this.withRadii = !uniform && (!directed || !this.outward);
  }

  /** Starts a query from one of the tree's own slots, and returns the first node. */
  aim(slot: number): number {
    this.climbed = this.tree.leafOf[slot];
    this.enterGroupOf(this.disks, slot);
    const { roots } = this.tree;
    let sizeClass = this.endClass - 1;
    while (roots[sizeClass] > this.climbed) sizeClass--;
    this.ownRoot = roots[sizeClass];
    this.place(this.disks, slot);
    return this.climbed;
  }

  /** Starts a query from a disk outside the tree, with the same metric and rule, and returns the first node. */
  aimFrom(disks: Disks, index: number): number {
    this.climbed = this.ownRoot = -1;
    this.enterGroupOf(disks, index);
    this.place(disks, index);
    return this.next();
  }

  /** The roots of the size classes that the query can have neighbours in. */
  get roots(): Int32Array {
    return this.tree.roots.subarray(this.firstClass, this.endClass);
  }

  /** With times, the query's own slab and the two beside it take the place of its group. */
  private enterGroupOf(disks: Disks, s: number): void {
    const slabs = this.contacts?.slabs;
    const group = slabs ? slabs[disks.originOf(s)] : disks.groups ? disks.groups[s] : 0;
    if (group === this.group) return;
    this.group = group;
    this.firstClass = this.tree.firstClassOf(slabs ? group - 1 : group);
    this.endClass = this.tree.firstClassOf(slabs ? group + 2 : group + 1);
  }

  private place(disks: Disks, s: number): void {
    const { gap } = disks.rule;
    this.x = disks.x[s];
    this.y = disks.y[s];
    this.z = this.spatial ? disks.z[s] : 0;
    this.error = disks.errorAt(s);
    this.origin = disks.originOf(s);
    this.top = 0;
    this.nextRoot = this.firstClass;
    // The last query's steps are counted here, to keep that out of the walk.
    disks.monitor.countSteps(this.budget.spent - this.counted);
    this.counted = this.budget.spent;
    this.budget.grant(1);
    this.tighter?.beginQuery();
    this.ownInner = this.withOwnRadius ? disks.inner[s] + gap : gap;
    this.innerCutoff = innerCutoff(disks.chord(this.ownInner), this.error);
    this.own = this.withOwnRadius ? disks.r[s] + gap : gap;
    this.outerCutoff = this.withRadii ? this.outOfReach(0) : outerCutoff(disks.chord(this.own), this.error);
    this.radius = Math.sqrt(this.withRadii && this.ownRoot > 0 ? this.outOfReach(this.ownRoot) : this.outerCutoff);
    if (!disks.box) return;
    this.clearance = innerCutoff(disks.box.clearance(this.x, this.y, this.z), this.error);
    this.box = this.outerCutoff < this.clearance ? null : disks.box;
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
  limitSquared(cutoff: number): void {
    if (cutoff >= this.outerCutoff) return;
    this.outerCutoff = cutoff;
    this.radius = Math.min(this.radius, Math.sqrt(cutoff));
    if (cutoff < this.clearance) this.box = null;
  }

  /** Refunds a step of the budget for each site that the query found, since that work was not wasted. */
  refund(found: number): void {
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
    if (node === this.ownRoot || this.enclosedBy(node, this.radius)) return this.nextClass();
    const parent = (this.climbed = this.tree.parent[node]);
    return node === parent + 1 ? this.tree.right[parent] : parent + 1;
  }

  /**
   * Moves on to the next size class other than the query's own. Returns its smallest node that contains the search
   * ball, or -1.
   */
  private nextClass(): number {
    const { roots, parent, right } = this.tree;
    this.climbed = this.ownRoot;
    if (this.nextRoot < this.endClass && roots[this.nextRoot] === this.ownRoot) this.nextRoot++;
    if (this.nextRoot === this.endClass) return -1;
    const root = roots[this.nextRoot];
    const radius = Math.sqrt(this.withRadii ? Math.min(this.outerCutoff, this.outOfReach(root)) : this.outerCutoff);
    let node = this.entries[this.nextRoot];
    while (node !== root && !this.enclosedBy(node, radius)) node = parent[node];
    while (right[node] !== 0) {
      if (this.enclosedBy(node + 1, radius)) node++;
      else if (this.enclosedBy(right[node], radius)) node = right[node];
      else break;
    }
    return (this.entries[this.nextRoot++] = node);
  }

  private enclosedBy(node: number, radius: number): boolean {
    const { bounds, x, y, z } = this;
    const at = 8 * node;
    return (
      x - bounds[at + MIN_X] > radius &&
      bounds[at + MAX_X] - x > radius &&
      y - bounds[at + MIN_Y] > radius &&
      bounds[at + MAX_Y] - y > radius &&
      (!this.spatial || (z - bounds[at + MIN_Z] > radius && bounds[at + MAX_Z] - z > radius)) &&
      (!this.box || radius * radius < this.clearance)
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
   * A lower bound on the squared chord to the sites of a node. Once the budget is overdrawn it is tighter than `toBox`,
   * which a nearest-neighbour search needs when very many sites are almost equally near.
   */
  examineDistance(node: number): number {
    if (this.budget.overdrawn) this.charge(node);
    return this.nearest(node);
  }

  /** Whether `examineDistance` can know more than `toBox`. */
  get usesLiftedBoxes(): boolean {
    return this.boxes !== null || this.budget.overdrawn;
  }

  private charge(node: number): void {
    this.boxes ??= new LiftedBoxes(this.tree, false, null);
    this.boxes.charge(node);
  }

  private nearest(node: number): number {
    const apart = this.toBox(node);
    if (!this.boxes) return apart;
    const query = this.seenFrom(node);
    return query ? Math.max(apart, this.boxes.nearest(node, query)) : apart;
  }

  /** The query as the tighter bounds of a node must see it. In a box, that is its nearest image, if the node has just one. */
  seenFrom(node: number): QueryDisk | null {
    const { box, image } = this;
    if (!box) return this;
    if (!(this.acrossBox(box, node, true) < innerCutoff(box.halfShortest, this.error))) return null;
    image.x = this.x + box.image.offset[0];
    image.y = this.y + box.image.offset[1];
    image.z = this.z + box.image.offset[2];
    image.own = this.own;
    image.error = this.error;
    return image;
  }

  /** In a periodic box, a bound on the squared chords to a node's sites, from above or below. */
  acrossBox(box: PeriodicBox, node: number, above: boolean): number {
    const { bounds, x, y, z } = this;
    const at = 8 * node;
    const x0 = bounds[at + MIN_X] - x;
    const x1 = bounds[at + MAX_X] - x;
    const y0 = bounds[at + MIN_Y] - y;
    const y1 = bounds[at + MAX_Y] - y;
    const z0 = bounds[at + MIN_Z] - z;
    const z1 = bounds[at + MAX_Z] - z;
    return above ? box.maxChordSquared(x0, x1, y0, y1, z0, z1) : box.minChordSquared(x0, x1, y0, y1, z0, z1);
  }

  /** The squared chord to the nearest point of a node's box. */
  toBox(node: number): number {
    if (this.box) return this.acrossBox(this.box, node, false);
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
    if (apart > this.outerCutoff || (this.withRadii && apart > this.outOfReach(node))) return MISSES;
    if (this.ball !== 'disk' && this.missesByNorm(node)) return MISSES;
    // The query's own leaf is never ruled out, since a site reaches itself.
    if (this.contacts && node !== this.climbed && this.rulesOut(node)) return MISSES;
    this.budget.spend(1);
    if (this.tree.identical[node] === 1) return this.hits(this.tree.start[node]) ? COVERS : MISSES;
    return this.tighter || this.budget.overdrawn ? this.examineClosely(node) : UNKNOWN;
  }

  /** Whether all of a node's sites are too early, or too late, or have the query's own `between` value. */
  rulesOut(node: number): boolean {
    const { contacts, origin } = this;
    const { timeBounds, betweenBounds } = this.tree;
    const own = contacts?.between?.[origin];
    if (betweenBounds && betweenBounds[2 * node] === own && betweenBounds[2 * node + 1] === own) return true;
    if (!timeBounds || !contacts?.times) return false;
    const time = contacts.times[origin];
    return contacts.isLate(time, timeBounds[2 * node]) || contacts.isLate(timeBounds[2 * node + 1], time);
  }

  private examineClosely(node: number): Verdict {
    this.tighter ??= new TighterBounds(this.tree, this.withRadii, this.live, this.budget, this.extra);
    const query = this.seenFrom(node);
    const verdict = query ? this.tighter.examine(node, query) : UNKNOWN;
    if (verdict !== UNKNOWN || !this.withRadii) return verdict;
    // With varied radii the lifted sites are not flat. Their positions alone may be, and may be beyond the largest
    // radius.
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
    // The longer distance has a larger error, so a little more is taken off it.
    const apart = (this.ball === 'square' ? Math.SQRT2 * Math.max(dx, dy) : dx + dy) * (1 - ROUNDING) - this.error;
    return apart > 0 && apart * apart > this.outOfReach(node);
  }

  /** The squared chord to a slot. */
  toSlot(slot: number): number {
    const { disks } = this;
    const dx = this.x - disks.x[slot];
    const dy = this.y - disks.y[slot];
    const dz = this.spatial ? this.z - disks.z[slot] : 0;
    return this.box ? this.box.squaredChord(dx, dy, dz) : dx * dx + dy * dy + dz * dz;
  }

  /** Whether the slot is a neighbour, exactly. The query's own slot may count as one. */
  hits(slot: number): boolean {
    const apart = this.toSlot(slot);
    return apart <= this.outerCutoff && this.reaches(slot, apart);
  }

  /** The same, for a slot whose squared chord is known. It ignores `limit`. */
  reaches(slot: number, apart: number): boolean {
    const { disks } = this;
    if (!this.withRadii) {
      if (apart < this.innerCutoff) return true;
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
  const inner = query.withRadii
    ? innerCutoff(disks.chord(query.ownInner + bounds[at + MIN_R]), query.error)
    : query.innerCutoff;
  if (query.box) return query.acrossBox(query.box, node, true) < inner;
  const dx = maxDistance(query.x, query.x, bounds[at + MIN_X], bounds[at + MAX_X]);
  const dy = maxDistance(query.y, query.y, bounds[at + MIN_Y], bounds[at + MAX_Y]);
  const dz = disks.spatial ? maxDistance(query.z, query.z, bounds[at + MIN_Z], bounds[at + MAX_Z]) : 0;
  return dx * dx + dy * dy + dz * dz < inner;
}
