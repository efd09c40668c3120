/**
 * One traversal of the site tree for all sources of a *block*, which is a node with up to about a hundred sites. It finds the nodes
 * that every source reaches, and the leaves that only some may reach. The sites of those leaves are the *candidates*.
 *
 * In a periodic box, a block near a side is also moved by each vector of the lattice that brings other sites into its reach, and makes
 * one more traversal from there. The links must be short (geometry/box.ts), so that no two traversals find the same link.
 */
import { IntList } from '../base/arrays.js';
import type { PeriodicBox } from '../geometry/box.js';
import type { Disks } from '../geometry/disks.js';
import { innerCutoff, outerCutoff } from '../geometry/filter.js';
import { MAX_R, MAX_X, MAX_Y, MAX_Z, MIN_R, MIN_X, MIN_Y, MIN_Z, type SiteTree } from '../spatial/tree/site-tree.js';
import type { Policy } from './policy.js';

export class CandidateSearch {
  /** Whether the source's radius counts, and whether the candidate's does. */
  readonly withOwnRadius: boolean;
  readonly withRadii: boolean;
  /** The whole nodes, if the policy takes any, and how many sites they hold. */
  readonly nodes = new IntList();
  covered = 0;
  /** The candidates' slots: | from, to, image | ... */
  readonly ranges = new IntList();
  candidates = 0;
  /** The middle of the sources' bounding box, and then that of each image of the box: | x y z | ... */
  readonly middles = new Float64Array(3 * 27);
  /** Half the box's diagonal. Fields that hold fractions start as fractions, so that V8 never has to change their layout. */
  radius = 0.5;
  /** The part of the filter's error bound that positions bring. It depends only on where the block is. */
  error = 0.5;
  /** The least and the greatest reach of a source to a candidate without a radius; and the largest radius of a candidate. */
  shortest = 0.5;
  longest = 0.5;
  largest = 0.5;
  /** Half the box's width along each axis. */
  private readonly halves = new Float64Array(3);
  private readonly stack: Int32Array;
  private readonly disks: Disks;
  /** How many more candidates there may be that not every source reaches. */
  private allowed = 0;

  constructor(
    private readonly tree: SiteTree,
    private readonly policy: Policy,
  ) {
    const { directed, uniform } = tree.disks.rule;
    this.disks = tree.disks;
    this.stack = new Int32Array(2 * tree.depth + 2);
    this.withOwnRadius = !uniform && (!directed || policy.direction === 'out');
    this.withRadii = !uniform && (!directed || policy.direction === 'in');
  }

  /** Starts on some sources of a block. The block's own sites are then the only candidates. */
  aim(block: number, sources: Int32Array, count: number): void {
    const { tree, disks, ranges, middles, halves } = this;
    const size = tree.end[block] - tree.start[block];
    for (let axis = 0; axis < disks.axes.length; axis++) {
      let low = tree.bounds[8 * block + 2 * axis];
      let high = tree.bounds[8 * block + 2 * axis + 1];
      if (4 * count < size) {
        const values = disks.axes[axis];
        low = high = values[sources[0]];
        for (let i = 1; i < count; i++) {
          low = Math.min(low, values[sources[i]]);
          high = Math.max(high, values[sources[i]]);
        }
      }
      middles[axis] = (low + high) / 2;
      halves[axis] = (high - low) / 2;
    }
    this.radius = Math.sqrt(halves[0] * halves[0] + halves[1] * halves[1] + halves[2] * halves[2]);
    // This is twice the error bound of any source, which leaves room for the rounding of the middle and the boxes.
    this.error = 2 * disks.errorAt(sources[0]) + 2 ** -45 * this.radius;
    this.shortest = disks.rule.gap + (this.withOwnRadius ? tree.bounds[8 * block + MIN_R] : 0);
    this.longest = disks.rule.gap + (this.withOwnRadius ? tree.bounds[8 * block + MAX_R] : 0);
    this.largest = this.withRadii && !this.policy.across ? tree.bounds[8 * block + MAX_R] : 0;
    this.nodes.length = this.covered = ranges.length = this.candidates = 0;
    if (!this.policy.across) this.addCandidates(block, 0);
  }

  /**
   * Finds the rest, nearest first. It stops once the whole nodes hold enough sites for the policy. It gives up, and returns false, at
   * more than `most` candidates that not every source reaches.
   */
  search(block: number, most: number): boolean {
    const { tree, stack, disks } = this;
    const { right, roots } = tree;
    const group = disks.groups?.[tree.start[block]] ?? 0;
    const classes = disks.groups ? roots.subarray(tree.firstClassOf(group), tree.firstClassOf(group + 1)) : roots;
    let own = this.policy.across ? -1 : classes.length - 1;
    while (own >= 0 && classes[own] > block) own--;
    let top = 0;
    for (let i = 0; i < classes.length; i++) if (i !== own) stack[top++] = classes[i];
    for (let node = own < 0 ? block : classes[own]; node !== block;) {
      const isLeft = block < right[node];
      stack[top++] = isLeft ? right[node] : node + 1;
      node = isLeft ? node + 1 : right[node];
    }
    this.allowed = most;
    this.traverse(block, top, 0);
    for (let image = 1, images = disks.box ? this.placeImages(disks.box) : 1; image < images; image++) {
      stack.set(classes);
      this.traverse(block, classes.length, image);
    }
    return this.allowed >= 0;
  }

  /** Adds to `middles` each image of the block that may have a site in its reach, and returns how many middles there are. */
  private placeImages({ sides }: PeriodicBox): number {
    const { middles, halves } = this;
    const reach = this.disks.reaches().longestLink + 2 * this.error;
    let count = 1;
    for (const { vector, normal, height, low, high } of sides) {
      const level = middles[0] * normal[0] + middles[1] * normal[1] + middles[2] * normal[2];
      const spread =
        reach + halves[0] * Math.abs(normal[0]) + halves[1] * Math.abs(normal[1]) + halves[2] * Math.abs(normal[2]);
      for (let sign = -1, before = count; sign <= 1; sign += 2) {
        if (level + sign * height - spread > high || level + sign * height + spread < low) continue;
        for (let i = 0; i < 3 * before; i++) middles[3 * count + i] = middles[i] + sign * vector[i % 3];
        count += before;
      }
    }
    return count;
  }

  /** Searches the nodes on the stack from one image of the block. */
  private traverse(block: number, top: number, image: number): void {
    const { stack, disks, error, withRadii, shortest, longest, policy } = this;
    const { bounds, start, end, right } = this.tree;
    const { spatial } = disks;
    const x = this.middles[3 * image];
    const y = this.middles[3 * image + 1];
    const z = this.middles[3 * image + 2];
    const halfX = this.halves[0];
    const halfY = this.halves[1];
    const halfZ = this.halves[2];
    const firstWanted = policy.once && policy.rows !== 'sorted' ? start[block] : 0;
    const enough = policy.enough ?? Infinity;
    let inner = innerCutoff(disks.chord(shortest), error);
    let outer = outerCutoff(disks.chord(longest), error);
    let opened = 0;
    while (top > 0 && this.allowed >= 0 && this.covered < enough) {
      const node = stack[--top];
      const at = 8 * node;
      if (end[node] <= firstWanted) continue;
      if (withRadii) {
        inner = innerCutoff(disks.chord(shortest + bounds[at + MIN_R]), error);
        outer = outerCutoff(disks.chord(longest + bounds[at + MAX_R]), error);
      }
      const x0 = bounds[at + MIN_X] - x;
      const x1 = x - bounds[at + MAX_X];
      const y0 = bounds[at + MIN_Y] - y;
      const y1 = y - bounds[at + MAX_Y];
      const z0 = spatial ? bounds[at + MIN_Z] - z : 0;
      const z1 = spatial ? z - bounds[at + MAX_Z] : 0;
      const least = leastSquared(x0, x1, halfX) + leastSquared(y0, y1, halfY) + leastSquared(z0, z1, halfZ);
      if (least > outer) continue;
      opened++;
      const greatest = greatestSquared(x0, x1, halfX) + greatestSquared(y0, y1, halfY) + greatestSquared(z0, z1, halfZ);
      const isCovered =
        greatest < inner &&
        (start[node] >= end[block] || end[node] <= start[block]) &&
        policy.isWhole?.(node, least, greatest, error) !== false;
      if (isCovered && policy.takeNodes) {
        this.nodes.push(node);
        this.covered += end[node] - start[node];
      } else if (isCovered || right[node] === 0) {
        if (!isCovered) this.allowed -= end[node] - start[node];
        this.addCandidates(node, image);
      } else {
        stack[top++] = right[node];
        stack[top++] = node + 1;
      }
    }
    disks.monitor.countSteps(opened);
  }

  private addCandidates(node: number, image: number): void {
    const { ranges } = this;
    const { start, end, bounds } = this.tree;
    const last = ranges.length - 3;
    this.candidates += end[node] - start[node];
    if (this.withRadii && bounds[8 * node + MAX_R] > this.largest) this.largest = bounds[8 * node + MAX_R];
    if (last >= 0 && ranges.values[last + 1] === start[node] && ranges.values[last + 2] === image) {
      ranges.values[last + 1] = end[node];
      return;
    }
    ranges.push(start[node]);
    ranges.push(end[node]);
    ranges.push(image);
  }
}

// Squared distances along one axis, between the block and a node that starts `before` past its middle and ends `after` short of it.
// Branches here are unpredictable, so `Math.abs` stands in for them.

function leastSquared(before: number, after: number, half: number): number {
  const apart = before - half + Math.abs(before - half) + (after - half + Math.abs(after - half));
  return 0.25 * apart * apart;
}

function greatestSquared(before: number, after: number, half: number): number {
  const apart = 0.5 * (Math.abs(before - after) - before - after) + half;
  return apart * apart;
}
