/**
 * Visits the sources of one block together. candidates.ts finds their candidates, and a kernel tests those against each source, in single
 * precision and relative to the block's middle. The exact test decides the pairs that this leaves in doubt.
 */
import type { Disks } from '../geometry/disks.js';
import { innerCutoff } from '../geometry/filter.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { BINARY, type Exports } from '../kernels/compiled/pairs.js';
import { type Instance, Kernel } from '../kernels/kernel.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { CandidateSearch } from './candidates.js';
import { type Histogram, type Policy, STEP_MARGIN } from './policy.js';

const KERNEL = new Kernel<Exports>(BINARY, 2 ** 20);

/** A larger block shares its traversal among more sources, and a smaller batch leaves each source fewer candidates. */
export const BLOCK_SIZE = 128;
const BATCH_SIZE = 24;
/** A block that is fewer reaches across than this is crowded. */
const CROWDED = 3;
/** A block with more candidates is left to range queries. */
const MOST_CANDIDATES = 2 ** 20;

/**
 * Bounds on the kernel's error in a distance near the reach, as shares of the reach and of the block's radius. With u = 2^-24:
 * rounding both ends costs u (reach + 2 radius), and the differences, squares, sums and thresholds less than 6 u reach.
 */
const REACH_ERROR = 2 ** -21;
const BLOCK_ERROR = 2 ** -22;
/** In the kernel's unit, the block's radius and longest reach add up to 1. Lengths below this may underflow when squared. */
const FINEST = 2 ** -55;
/** A source with more doubts than this is left to a search that can pass over equal disks. */
const MOST_DOUBTS = 48;

/** Hands `work` a visitor for an index that has a tree of true disks. The result is null if the kernel cannot run. */
export function withBlockVisitor<Result>(
  index: GraphIndex,
  policy: Policy,
  work: (visitor: BlockVisitor) => Result,
): Result | null {
  const { constants } = KERNEL;
  if (!constants) return null;
  // In a box, a site can be a candidate several times. A column's length is no power of two, or all would share sets of the cache.
  const column = 1024 * Math.ceil(Math.min(4 * index.size, MOST_CANDIDATES) / 1024) + 72;
  const bytes = constants.CANDIDATES + 4 * constants.COLUMNS * column;
  const { histogram } = policy;
  if (!histogram) return KERNEL.use(bytes, (kernel) => work(new BlockVisitor(index, policy, kernel, column)));
  const { counts, table } = histogram;
  return KERNEL.use(bytes + counts.byteLength + table.byteLength, (kernel) => {
    const tallied = new BigInt64Array(kernel.memory, bytes, counts.length).fill(0n);
    new Int32Array(kernel.memory, bytes + counts.byteLength).set(table);
    const result = work(new BlockVisitor(index, policy, kernel, column));
    tallied.forEach((count, bin) => (counts[bin] += Number(count)));
    return result;
  });
}

export class BlockVisitor {
  /** The sources of the block in hand that have not been visited, in increasing order. */
  readonly waiting = new Int32Array(BLOCK_SIZE);
  count = 0;
  private readonly tree: SiteTree;
  private readonly disks: Disks;
  private readonly search: CandidateSearch;
  /** The key of each slot, if that is not the slot. */
  private readonly keys: Int32Array | null;
  /** The kernel's memory; kernels/assembly/pairs.ts describes it. */
  private readonly floats: Float32Array;
  private readonly integers: Int32Array;
  private readonly found: Int32Array;
  private readonly doubts: Int32Array;
  /** The kernel's units per index unit. */
  private scale = 0.5;

  constructor(
    index: GraphIndex,
    private readonly policy: Policy,
    private readonly kernel: Instance<Exports>,
    private readonly column: number,
  ) {
    const { rows, once } = policy;
    const columnAt = (place: number): Int32Array =>
      new Int32Array(kernel.memory, kernel.CANDIDATES + 4 * place * column, column);
    this.tree = index.tree as SiteTree;
    this.disks = this.tree.disks;
    this.search = new CandidateSearch(this.tree, policy);
    this.keys = rows === 'sorted' ? index.siteAt : null;
    this.floats = new Float32Array(kernel.memory);
    this.integers = new Int32Array(kernel.memory);
    this.found = columnAt(kernel.FOUND_COLUMN);
    this.doubts = columnAt(kernel.DOUBT_COLUMN);
    kernel.setUp(column, +this.disks.spatial, +this.search.withRadii, +once, +(rows !== 'count'), +(rows === 'sorted'));
  }

  /** Makes the sources of a block the waiting ones. */
  enter(block: number): void {
    const { policy, waiting } = this;
    let count = 0;
    for (let slot = this.tree.start[block], end = this.tree.end[block]; slot < end; slot++) {
      waiting[count] = slot;
      count += policy.wants ? +policy.wants(slot) : 1;
    }
    this.count = count;
  }

  /**
   * Visits the waiting sources, but for those with too many doubts. Returns false if it gave up for having more than `most`
   * candidates that not every source reaches.
   */
  visit(block: number, most: number): boolean {
    const { search, policy } = this;
    const enough = policy.enough ?? Infinity;
    if (enough < this.tree.end[block] - this.tree.start[block] && !policy.once) this.visitCrowded(block, enough);
    if (this.count === 0) return true;
    search.aim(block, this.waiting, this.count);
    if (!search.search(block, most)) return false;
    if (search.covered >= enough) this.visitAll(0);
    else if (search.candidates + 8 <= this.column && this.load()) this.visitRows(block, enough - search.covered, true);
    return true;
  }

  /** Where the sites are dense, most sources have enough neighbours within their own block, and need no traversal. */
  private visitCrowded(block: number, enough: number): void {
    const { search, tree } = this;
    search.aim(block, this.waiting, this.count);
    const reach = this.disks.chord(search.shortest);
    const diameter = 2 * tree.radiusOf(block);
    if (diameter * diameter < innerCutoff(reach, search.error)) this.visitAll(enough);
    else if (diameter < CROWDED * (reach + search.largest) && this.load()) this.visitRows(block, enough, false);
  }

  /** Visits all waiting sources with the same count. */
  private visitAll(count: number): void {
    const { policy, search } = this;
    policy.takeNodes?.(search.nodes.values, search.nodes.length);
    for (let i = 0; i < this.count; i++) policy.takeRow(this.waiting[i], this.found, count);
    this.count = 0;
  }

  /** Hands the sources and the candidates to the kernel, unless it could not tell two images of a site apart. */
  private load(): boolean {
    const { search, disks, kernel } = this;
    const unit = search.radius + disks.chord(search.longest + search.largest) + search.error;
    const scale = (this.scale = 1 / unit);
    const error = (search.error + BLOCK_ERROR * search.radius) * scale + FINEST;
    // For any share e, 2 error reach is at most e reach^2 + error^2 / e. On the sphere a squared chord is less than its squared arc.
    const absolute = (error * error) / (2 * REACH_ERROR);
    const longestDoubt = disks.box ? 1.001 * (disks.reaches().longestLink + Math.sqrt(absolute) * unit) : 0;
    if (disks.box && !(longestDoubt < disks.box.halfShortest)) return false;
    kernel.setErrors(8 * REACH_ERROR, absolute, disks.curved && search.withRadii ? (unit * unit) / 12 : 0);
    if (this.policy.histogram) this.loadHistogram(this.policy.histogram, absolute);
    this.loadSources();
    this.loadCandidates();
    kernel.takeBlock(this.count, search.candidates);
    disks.monitor.countSteps(search.candidates / 16);
    return true;
  }

  /** The kernel tallies a block's pairs only if its error is a small part of a step. */
  private loadHistogram({ counts, table, stepsPerSquare }: Histogram, absolute: number): void {
    const { kernel, scale } = this;
    const at = kernel.CANDIDATES + 4 * kernel.COLUMNS * this.column;
    const perSquare = stepsPerSquare / scale / scale;
    const isPrecise = 16 * REACH_ERROR * table.length + absolute * perSquare < STEP_MARGIN - 0.5;
    kernel.setHistogram(at, at + counts.byteLength, table.length - 1, isPrecise ? perSquare : 0);
  }

  private loadSources(): void {
    const { floats, integers, waiting, keys, scale, disks, count } = this;
    const { middles, withOwnRadius, withRadii } = this.search;
    const { x, y, z, r, spatial } = disks;
    const { gap } = disks.rule;
    for (let i = 0, at = this.kernel.SOURCES >> 2; i < count; i++, at += 8) {
      const s = waiting[i];
      const own = withOwnRadius ? gap + r[s] : gap;
      floats[at] = (x[s] - middles[0]) * scale;
      floats[at + 1] = (y[s] - middles[1]) * scale;
      floats[at + 2] = spatial ? (z[s] - middles[2]) * scale : 0;
      floats[at + 3] = (withRadii ? own : disks.chord(own)) * scale;
      integers[at + 4] = keys ? keys[s] : s;
    }
  }

  private loadCandidates(): void {
    const { floats, integers, keys, scale, column } = this;
    const { middles, withRadii } = this.search;
    const { values: ranges, length } = this.search.ranges;
    const { x, y, z, r, spatial } = this.disks;
    for (let range = 0, at = this.kernel.CANDIDATES >> 2; range < length; range += 3) {
      const middleX = middles[3 * ranges[range + 2]];
      const middleY = middles[3 * ranges[range + 2] + 1];
      const middleZ = middles[3 * ranges[range + 2] + 2];
      for (let t = ranges[range], end = ranges[range + 1]; t < end; t++, at++) {
        floats[at] = (x[t] - middleX) * scale;
        floats[at + column] = (y[t] - middleY) * scale;
        if (spatial) floats[at + 2 * column] = (z[t] - middleZ) * scale;
        if (withRadii) floats[at + 3 * column] = r[t] * scale;
        integers[at + 4 * column] = keys ? keys[t] : t;
        if (keys) integers[at + 5 * column] = t;
      }
    }
  }

  /** @param isComplete - Whether all candidates are loaded. If not, a source is visited only if it finds enough. */
  private visitRows(block: number, enough: number, isComplete: boolean): void {
    const { policy, kernel, waiting, found, integers, count } = this;
    const { findRow } = kernel;
    const doubtCount = kernel.DOUBT_COUNT >> 2;
    policy.takeNodes?.(this.search.nodes.values, this.search.nodes.length);
    let [left, tested] = [0, 0];
    for (let from = 0, to = 0; from < count; from = to) {
      const end = this.endOfBatch(block, waiting[from]);
      while (to < count && waiting[to] < end) to++;
      tested += kernel.takeBatch(from, to) * (to - from);
      for (let i = from; i < to; i++) {
        const s = waiting[i];
        const length = findRow(i);
        const doubts = integers[doubtCount];
        if (length - doubts >= enough || (isComplete && doubts === 0)) policy.takeRow(s, found, length - doubts);
        else if (isComplete && doubts <= MOST_DOUBTS) policy.takeRow(s, found, this.decide(s, length, doubts));
        else waiting[left++] = s;
      }
    }
    this.count = left;
    this.disks.monitor.countSteps(tested / 128);
  }

  /** The end of the largest node around a slot that is small enough to be a batch. */
  private endOfBatch(block: number, slot: number): number {
    const { start, end, parent, leafOf } = this.tree;
    let node = leafOf[slot];
    while (node !== block && end[parent[node]] - start[parent[node]] <= BATCH_SIZE) node = parent[node];
    return end[node];
  }

  /** Drops from a row the doubts that are not links, and returns its new length. */
  private decide(s: number, length: number, count: number): number {
    const { disks, doubts, found, policy } = this;
    let refused = 0;
    for (let i = 0; i < count; i++) {
      const t = doubts[i];
      if (!(policy.direction === 'out' ? disks.linked(s, t) : disks.linked(t, s))) doubts[refused++] = t;
    }
    if (refused === 0 || policy.rows === 'count') return length - refused;
    for (let i = 0, dropped = 0; i < length; i++) {
      if (dropped < refused && found[i] === doubts[dropped]) dropped++;
      else found[i - dropped] = found[i];
    }
    return length - refused;
  }
}
