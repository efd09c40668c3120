/**
 * The nearest neighbour of each site among those of the group that it is labelled with, by branch and bound on the site tree.
 * Sites ask in the order of their slots, so the last answer is close by: a search starts at its leaf and climbs, until a node's box
 * holds the whole ball in which anything nearer could be. Near ties are decided on the decimals.
 */
import { inBatches } from '../base/progress.js';
import type { PeriodicBox } from '../geometry/box.js';
import type { Disks } from '../geometry/disks.js';
import { outerCutoff, ROUNDING } from '../geometry/filter.js';
import { compareDistances } from '../geometry/predicates.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { MAX_R, MAX_X, MAX_Y, MAX_Z, MIN_X, MIN_Y, MIN_Z, type SiteTree } from '../spatial/tree/site-tree.js';
import { compareArcs } from './ties.js';

export class NearestSearch {
  private readonly disks: Disks;
  private readonly stack: Int32Array;
  /** Whether a site may be nearer than one that is linked, and yet not be linked itself. */
  private readonly testsLinks: boolean;
  /** For nodes of identical disks, the slot of the earliest site. */
  private readonly earliest = new Map<number, number>();
  /** With times or `between`, it knows which nodes they leave to the source. */
  private readonly query: RangeQuery | null;
  /** The roots of the size classes that the source looks in. */
  private roots: Int32Array = new Int32Array(0);
  private source = 0;
  private best = -1;
  /** Null while the search ignores the periodic box. */
  private box: PeriodicBox | null = null;
  // Fields that hold fractions start as fractions, so that V8 never has to change their layout.
  private x = 0.5;
  private y = 0.5;
  private z = 0.5;
  private error = 0.5;
  /** Squared chords below `inner` are surely shorter than the best, and those above `outer` are surely longer. */
  private inner = 0.5;
  private outer = 0.5;

  /** @param isLinked - Whether the answer must be linked to its source. Every source then has some link. */
  constructor(
    private readonly tree: SiteTree,
    isLinked: boolean,
  ) {
    this.disks = tree.disks;
    this.stack = new Int32Array(2 * tree.depth + 2);
    this.query = tree.disks.rule.contacts ? new RangeQuery(tree, 'out') : null;
    this.testsLinks = isLinked && !tree.disks.rule.uniform;
  }

  /** For each slot, the slot of its nearest; -1 if it has none, or is not wanted. */
  findAll(wants: (slot: number) => boolean): Int32Array {
    const found = new Int32Array(this.disks.size).fill(-1);
    inBatches('Finding the nearest', found.length, (from, to) => {
      for (let slot = from; slot < to; slot++) if (wants(slot)) found[slot] = this.find(slot);
    });
    return found;
  }

  private find(s: number): number {
    const { disks, tree } = this;
    const groups = disks.groups as Int32Array;
    const last = this.best >= 0 && groups[this.best] === groups[s] ? this.best : -1;
    const leaf = tree.leafOf[s];
    if (last >= 0 && tree.identical[leaf] === 1 && tree.leafOf[this.source] === leaf) return last;
    this.source = s;
    this.x = disks.x[s];
    this.y = disks.y[s];
    this.z = disks.spatial ? disks.z[s] : 0;
    this.error = 2 * disks.errorAt(s);
    this.restart(null);
    this.query?.aimFrom(disks, s);
    if (this.query) this.roots = this.query.roots;
    else if (last < 0) this.roots = tree.roots.subarray(tree.firstClassOf(groups[s]), tree.firstClassOf(groups[s] + 1));
    const { roots } = this;
    for (let i = 0; i < roots.length; i++) {
      const root = roots[i];
      if (last >= tree.start[root] && last < tree.end[root]) this.climb(tree.leafOf[last], root);
      else this.descend(root);
    }
    const { box } = disks;
    if (box && !(Math.sqrt(this.outer) + this.error < box.clearance(this.x, this.y, this.z))) {
      this.restart(box, this.outer);
      for (const root of roots) this.descend(root);
    }
    return this.best;
  }

  private restart(box: PeriodicBox | null, outer = Infinity): void {
    this.box = box;
    this.best = -1;
    this.inner = Infinity;
    this.outer = outer;
  }

  private climb(node: number, root: number): void {
    const { parent, right } = this.tree;
    this.descend(node);
    for (; node !== root && !this.holdsBall(node); node = parent[node]) {
      const above = parent[node];
      const sibling = node === above + 1 ? right[above] : above + 1;
      if (this.toNode(sibling) <= this.outer) this.descend(sibling);
    }
  }

  /** No other site of a node's size class lies strictly inside its box. */
  private holdsBall(node: number): boolean {
    const { bounds } = this.tree;
    const { x, y, z, outer } = this;
    const at = 8 * node;
    return (
      isClear(x - bounds[at + MIN_X], bounds[at + MAX_X] - x, outer) &&
      isClear(y - bounds[at + MIN_Y], bounds[at + MAX_Y] - y, outer) &&
      (!this.disks.spatial || isClear(z - bounds[at + MIN_Z], bounds[at + MAX_Z] - z, outer))
    );
  }

  /** A lower bound on the squared chord to a node's sites. */
  private toNode(node: number): number {
    const { bounds } = this.tree;
    const at = 8 * node;
    const x0 = bounds[at + MIN_X] - this.x;
    const x1 = bounds[at + MAX_X] - this.x;
    const y0 = bounds[at + MIN_Y] - this.y;
    const y1 = bounds[at + MAX_Y] - this.y;
    const z0 = bounds[at + MIN_Z] - this.z;
    const z1 = bounds[at + MAX_Z] - this.z;
    if (this.box) return this.box.minChordSquared(x0, x1, y0, y1, z0, z1);
    const dx = x0 + Math.abs(x0) + (Math.abs(x1) - x1);
    const dy = y0 + Math.abs(y0) + (Math.abs(y1) - y1);
    const dz = z0 + Math.abs(z0) + (Math.abs(z1) - z1);
    return 0.25 * (dx * dx + dy * dy + dz * dz);
  }

  /** Searches a node, its nearer child first. */
  private descend(node: number): void {
    const { stack } = this;
    const { right, start, end, identical } = this.tree;
    let top = 0;
    for (;;) {
      if (this.query?.rulesOut(node) || (this.testsLinks && this.isOutOfReach(node))) {
        // Nothing here is linked to the source.
      } else if (right[node] === 0) this.scan(start[node], end[node]);
      else if (identical[node] === 1) {
        const slot = this.earliestOf(node);
        this.scan(slot, slot + 1);
      } else {
        const toLeft = this.toNode(node + 1);
        const toRight = this.toNode(right[node]);
        const isLeft = toLeft <= toRight;
        if ((isLeft ? toRight : toLeft) <= this.outer) stack[top++] = isLeft ? right[node] : node + 1;
        if ((isLeft ? toLeft : toRight) <= this.outer) {
          node = isLeft ? node + 1 : right[node];
          continue;
        }
      }
      do {
        if (top === 0) return;
        node = stack[--top];
      } while (this.toNode(node) > this.outer);
    }
  }

  private isOutOfReach(node: number): boolean {
    const { disks } = this;
    const { gap, directed } = disks.rule;
    const reach = disks.r[this.source] + gap + (directed ? 0 : this.tree.bounds[8 * node + MAX_R]);
    return this.toNode(node) > outerCutoff(disks.chord(reach), this.error);
  }

  private earliestOf(node: number): number {
    const { order, start, end } = this.tree;
    let slot = this.earliest.get(node);
    if (slot !== undefined) return slot;
    slot = start[node];
    for (let other = slot + 1; other < end[node]; other++) if (order[other] < order[slot]) slot = other;
    this.earliest.set(node, slot);
    return slot;
  }

  private scan(from: number, to: number): void {
    const { disks, box, x, y, z } = this;
    const { x: xs, y: ys, z: zs, spatial } = disks;
    for (let t = from; t < to; t++) {
      const dx = xs[t] - x;
      const dy = ys[t] - y;
      const dz = spatial ? zs[t] - z : 0;
      const squared = box ? box.squaredChord(dx, dy, dz) : dx * dx + dy * dy + dz * dz;
      if (squared > this.outer || !this.mayPair(t)) continue;
      if (squared >= this.inner && !this.beatsBest(t)) continue;
      const chord = Math.sqrt(squared);
      const margin = 4 * ROUNDING * chord + this.error;
      this.best = t;
      this.outer = (chord + margin) * (chord + margin);
      this.inner = chord > margin ? (chord - margin) * (chord - margin) : 0;
    }
  }

  private mayPair(slot: number): boolean {
    const { disks, source } = this;
    if (this.testsLinks) return disks.linked(source, slot);
    return disks.rule.contacts?.allows(disks.originOf(source), disks.originOf(slot)) ?? true;
  }

  private beatsBest(slot: number): boolean {
    const { order } = this.tree;
    const { input, curved } = this.disks.metric;
    const [s, t, u] = [order[this.source], order[slot], order[this.best]];
    return ((curved ? compareArcs(input.axes, s, t, u) : compareDistances(input, s, t, u)) || t - u) < 0;
  }
}

/** Whether both distances to the sides of a box are positive, with squares above a cutoff. */
function isClear(before: number, after: number, cutoff: number): boolean {
  return before * Math.abs(before) > cutoff && after * Math.abs(after) > cutoff;
}
