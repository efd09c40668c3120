/**
 * Counts neighbours for a *block* of sites at a time. A block is a node of the site tree with a few dozen sites.
 *
 * One traversal finds the nodes that the whole block reaches, which are counted at once, and the leaves that only part
 * of the block may reach. The sites of those leaves are the *candidates*. A kernel tests each of them against each site
 * of the block, in single precision and relative to the block's centre. The exact test decides the pairs that this
 * leaves in doubt.
 */
import { IntList } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import { innerCutoff, outerCutoff } from '../geometry/metric.js';
import { BINARY, type Exports } from '../kernels/compiled/counts.js';
import { type Instance, Kernel } from '../kernels/kernel.js';
import type { Direction } from '../spatial/tree/range-query.js';
import { MAX_R, maxChordSquared, MIN_R, minChordSquared, type SiteTree } from '../spatial/tree/site-tree.js';

const KERNEL = new Kernel<Exports>(BINARY, 3 * 2 ** 16);

export const BLOCK_SIZE = 40;

/**
 * Bounds on the kernel's error in a distance near the reach, as shares of the reach and of the block's radius. With u = 2^-24:
 * rounding both ends costs u (reach + 2 radius), and the differences, squares, sums and thresholds less than 6 u reach.
 */
const REACH_ERROR = 2 ** -21;
const BLOCK_ERROR = 2 ** -22;
/** In the kernel's unit, the block's radius and longest reach add up to 1. Lengths below this may underflow when squared. */
const FINEST = 2 ** -55;
/** A site with more doubts than this, in one load of candidates, is left to a search that can pass over equal disks. */
const MOST_DOUBTS = 48;

/** Hands `work` a counter for a tree of disks in open space. The result is null if the kernel cannot run. */
export function withBlockCounter<Result>(
  tree: SiteTree,
  direction: Direction,
  earlierOnly: boolean,
  work: (counter: BlockCounter) => Result,
): Result | null {
  return KERNEL.use(0, (kernel) => work(new BlockCounter(tree, direction, earlierOnly, kernel)));
}

export class BlockCounter {
  private readonly counts = new Int32Array(BLOCK_SIZE);
  /** The candidates' slots, as ranges | from to | ..., and one by one as they are loaded. */
  private readonly ranges = new IntList();
  private readonly slots: Int32Array;
  /** The kernel's memory; kernels/assembly/counts.ts describes it. */
  private readonly columns: Float32Array;
  private readonly doubts: Int32Array;
  private readonly stack: Int32Array;
  private readonly disks: Disks;
  private readonly outward: boolean;
  private readonly withOwnRadius: boolean;
  private readonly withRadii: boolean;
  /** The block's middle, its radius, the filter's error bound there, and the largest radius among the candidates. */
  private readonly middle = new Float64Array(3);
  private radius = 0.5;
  private error = 0.5;
  private largest = 0.5;

  constructor(
    private readonly tree: SiteTree,
    direction: Direction,
    private readonly earlierOnly: boolean,
    private readonly kernel: Instance<Exports>,
  ) {
    const { directed, uniform } = tree.disks.rule;
    this.slots = new Int32Array(Math.min(kernel.COLUMN, tree.disks.size));
    this.columns = new Float32Array(kernel.memory, 0, 4 * kernel.COLUMN);
    this.doubts = new Int32Array(kernel.memory, 16 * kernel.COLUMN);
    this.stack = new Int32Array(2 * tree.depth + 2);
    this.disks = tree.disks;
    this.outward = direction === 'out';
    this.withOwnRadius = !uniform && (!directed || this.outward);
    this.withRadii = !uniform && (!directed || !this.outward);
  }

  /**
   * The count for each site of a block within one size class, or -1 where it has too many doubts. Null if there are more than `most`
   * candidates. The next call overwrites the result.
   */
  count(block: number, most: number): Int32Array | null {
    const { tree, ranges, counts } = this;
    this.centreOn(block);
    const covered = this.findCandidates(block, most);
    if (covered < 0) return null;
    counts.fill(covered);
    const own = this.withOwnRadius ? tree.bounds[8 * block + MAX_R] : 0;
    const longest = own + this.largest + this.disks.rule.gap;
    const scale = 1 / (this.radius + this.disks.chord(longest) + this.error);
    for (let at = 0, loaded = 0; at < ranges.length; at += 2) {
      loaded = this.load(ranges.values[at], ranges.values[at + 1], loaded, scale);
      if (at + 2 < ranges.length && loaded < this.kernel.COLUMN - 2 * BLOCK_SIZE) continue;
      this.tryLoaded(block, loaded, scale, longest, at + 2 === ranges.length);
      loaded = 0;
    }
    return counts;
  }

  private centreOn(block: number): void {
    const { bounds } = this.tree;
    for (let axis = 0; axis < 3; axis++)
      this.middle[axis] = (bounds[8 * block + 2 * axis] + bounds[8 * block + 2 * axis + 1]) / 2;
    this.radius = this.tree.radiusOf(block);
    // This is twice the error bound of any site of the block, which leaves room for the rounding of the middle and the boxes.
    this.error = 2 * this.disks.errorAt(this.tree.start[block]) + 2 ** -45 * this.radius;
  }

  /** Lists the candidates, with the block's own sites last, and returns how many others the whole block surely reaches; or -1. */
  private findCandidates(block: number, most: number): number {
    const { tree, stack, ranges, disks, error, withRadii } = this;
    const { bounds, start, end, right } = tree;
    const shortest = disks.rule.gap + (this.withOwnRadius ? bounds[8 * block + MIN_R] : 0);
    const longest = disks.rule.gap + (this.withOwnRadius ? bounds[8 * block + MAX_R] : 0);
    let inner = innerCutoff(disks.chord(shortest), error);
    let outer = outerCutoff(disks.chord(longest), error);
    let [top, covered, candidates, opened, largest] = [this.pushClasses(start[block]), 0, 0, 0, 0];
    ranges.length = 0;
    while (top > 0 && candidates <= most) {
      const node = stack[--top];
      const at = 8 * node;
      if (node === block || (this.earlierOnly && node > block)) continue;
      if (withRadii) {
        inner = innerCutoff(disks.chord(shortest + bounds[at + MIN_R]), error);
        outer = outerCutoff(disks.chord(longest + bounds[at + MAX_R]), error);
      }
      if (minChordSquared(tree, block, node) > outer) continue;
      opened++;
      const holdsBlock = node < block && end[node] > start[block];
      if (maxChordSquared(tree, block, node) < inner && !holdsBlock) covered += end[node] - start[node];
      else if (right[node] !== 0) {
        stack[top++] = right[node];
        stack[top++] = node + 1;
      } else {
        ranges.push(start[node]);
        ranges.push(end[node]);
        candidates += end[node] - start[node];
        if (withRadii && bounds[at + MAX_R] > largest) largest = bounds[at + MAX_R];
      }
    }
    disks.monitor.countSteps(opened);
    ranges.push(start[block]);
    ranges.push(end[block]);
    this.largest = withRadii ? Math.max(largest, bounds[8 * block + MAX_R]) : 0;
    return candidates <= most ? covered : -1;
  }

  /** Pushes the roots of the size classes of a slot's group onto the stack, and returns how many. */
  private pushClasses(slot: number): number {
    const { tree } = this;
    const group = this.disks.groups?.[slot] ?? 0;
    const [first, end] = [tree.firstClassOf(group), tree.firstClassOf(group + 1)];
    for (let sizeClass = first; sizeClass < end; sizeClass++) this.stack[sizeClass - first] = tree.roots[sizeClass];
    return end - first;
  }

  /** Appends some slots to the `loaded` candidates, and returns how many there are then. */
  private load(from: number, to: number, loaded: number, scale: number): number {
    const { middle, slots, columns, withRadii } = this;
    const { COLUMN } = this.kernel;
    const { x, y, z, r, spatial } = this.disks;
    for (let t = from; t < to; t++, loaded++) {
      slots[loaded] = t;
      columns[loaded] = (x[t] - middle[0]) * scale;
      columns[COLUMN + loaded] = (y[t] - middle[1]) * scale;
      columns[2 * COLUMN + loaded] = spatial ? (z[t] - middle[2]) * scale : 0;
      if (withRadii) columns[3 * COLUMN + loaded] = r[t] * scale;
    }
    return loaded;
  }

  private tryLoaded(block: number, loaded: number, scale: number, longest: number, withBlock: boolean): void {
    const { middle, counts, disks, columns, doubts } = this;
    const { countEqual, countUnequal } = this.kernel;
    const [from, to] = [this.tree.start[block], this.tree.end[block]];
    // Pads the candidates to a multiple of four with NaN, for which no comparison holds.
    for (let i = loaded; i % 4 !== 0; i++) columns[i] = NaN;
    const error = (this.error + BLOCK_ERROR * this.radius) * scale + FINEST;
    // For any share e, 2 error reach is at most e reach^2 + error^2 / e. On the sphere a squared chord is less than its squared arc.
    const relative = 8 * REACH_ERROR + (disks.curved ? (longest * longest) / 12 : 0);
    const absolute = (error * error) / (2 * REACH_ERROR);
    for (let s = to - 1; s >= from; s--) {
      // A site must not count itself, so its x is masked with NaN. With `earlierOnly` it stays masked for the sites
      // before it.
      const place = loaded - (to - s);
      const hidden = withBlock ? columns[place] : 0;
      if (withBlock) columns[place] = NaN;
      const x = (disks.x[s] - middle[0]) * scale;
      const y = (disks.y[s] - middle[1]) * scale;
      const z = disks.spatial ? (disks.z[s] - middle[2]) * scale : 0;
      const own = disks.rule.gap + (this.withOwnRadius ? disks.r[s] : 0);
      const reach = disks.chord(own) * scale;
      const margin = error + REACH_ERROR * reach;
      const sure = this.withRadii
        ? countUnequal(loaded, x, y, z, own * scale, relative, absolute)
        : countEqual(loaded, x, y, z, innerCutoff(reach, margin), outerCutoff(reach, margin));
      if (counts[s - from] >= 0)
        counts[s - from] = doubts[0] === 0 ? counts[s - from] + sure : this.withDoubts(s, counts[s - from] + sure);
      if (withBlock && !this.earlierOnly) columns[place] = hidden;
    }
    disks.monitor.countSteps((loaded * (to - from)) / 128);
  }

  private withDoubts(s: number, count: number): number {
    const { disks, slots, doubts } = this;
    let end = 0;
    while (doubts[end] !== 0) if (++end > MOST_DOUBTS) return -1;
    for (let i = 0; i < end; i++) {
      for (let lanes = doubts[i] & 15; lanes !== 0; lanes &= lanes - 1) {
        const t = slots[(doubts[i] >> 4) + 31 - Math.clz32(lanes & -lanes)];
        if (this.outward ? disks.linked(s, t) : disks.linked(t, s)) count++;
      }
    }
    return count;
  }
}
