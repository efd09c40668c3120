/**
 * The sites of wide-cells.ts, radix-sorted by the keys of their cells. Each is a *record* in the memory of a kernel;
 * kernels/assembly/cells.ts draws the layout.
 */
import { extent, IntList } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { BINARY, type Exports } from '../../kernels/compiled/cells.js';
import { Kernel, MOST_MEMORY, type Instance } from '../../kernels/kernel.js';
import { inBatches, reportProgress } from '../../base/progress.js';
import { axesOf, cellKeysOf, type GridPlan } from './grid-plan.js';

const KERNEL = new Kernel<Exports>(BINARY, 2 ** 22);

/** A bucket holds about 2^12 sites, so that it is sorted within the cache, unless that would take more than 2^10 buckets. */
const BUCKET_SIZE_BITS = 12;
const MOST_BUCKET_BITS = 10;

/** The mask for an axis that is not folded: no cell's number is above it. */
const UNFOLDED = 2 ** 30 - 1;

/** A range of slots. */
type Range = [from: number, to: number];

/** Hands `work` the sorted sites. The result is null if the kernel cannot run, or cannot have its memory. */
export function withCellRecords<Result>(
  disks: Disks,
  plan: GridPlan,
  work: (records: CellRecords) => Result,
): Result | null {
  const start = KERNEL.constants?.RECORDS ?? Infinity;
  const recordBytes = 8 + 8 * disks.axes.length;
  if (start + (recordBytes + 8) * disks.size > MOST_MEMORY) return null;
  // The scratch space must hold the largest bucket. Memory that is never written costs nothing.
  return KERNEL.use(Math.min(MOST_MEMORY, start + 2 * recordBytes * disks.size), (kernel) => {
    const records = new CellRecords(kernel, disks, plan, recordBytes);
    return records.sort() ? work(records) : null;
  });
}

export class CellRecords {
  readonly size: number;
  /** The records as 32-bit words, `width` to each; then the scratch space. */
  private readonly words: Int32Array;
  private readonly width: number;
  private readonly pairs: Int32Array;

  constructor(
    readonly kernel: Instance<Exports>,
    private readonly disks: Disks,
    private readonly plan: GridPlan,
    recordBytes: number,
  ) {
    this.size = disks.size;
    this.width = recordBytes / 4;
    this.words = new Int32Array(kernel.memory, kernel.RECORDS);
    this.pairs = new Int32Array(kernel.memory, kernel.PAIRS);
    kernel.begin(disks.size, recordBytes);
  }

  siteAt(slot: number): number {
    return this.words[slot * this.width + 1];
  }

  scratch(): Int32Array {
    return this.words.subarray(this.size * this.width);
  }

  /** Hands over the pairs of slots that the kernel has listed. */
  forEachListed(take: (s: number, t: number) => void): void {
    const { pairs } = this;
    for (let i = 0, count = this.kernel.pairsListed(); i < count; i++) take(pairs[2 * i], pairs[2 * i + 1]);
  }

  /** How many sites are in cells of two or three, and how many in fuller ones. */
  countSharers(): { inSmallCells: number; inLargeCells: number } {
    const counts = { inSmallCells: 0, inLargeCells: 0 };
    for (let from = 0, to = 1; from < this.size; from = to++) {
      while (to < this.size && this.keyAt(to) === this.keyAt(from)) to++;
      if (to - from > 1) counts[to - from > 3 ? 'inLargeCells' : 'inSmallCells'] += to - from;
    }
    return counts;
  }

  denseCells(): Range[] {
    const dense: Range[] = [];
    for (let from = this.kernel.nextDense(0, this.size); from < this.size;) {
      const to = this.firstFrom(this.keyAt(from) + 1);
      dense.push([from, to]);
      from = this.kernel.nextDense(to, this.size);
    }
    return dense;
  }

  /** The sites in the three cells at each of these offsets from each dense cell, once each. */
  around(dense: Range[], offsets: number[]): Int32Array {
    const sites = new IntList();
    const taken = new Uint8Array(this.size);
    for (const offset of offsets) {
      for (const [from] of dense) {
        const middle = this.keyAt(from) + offset;
        for (let slot = this.firstFrom(middle - 1); slot < this.size && this.keyAt(slot) <= middle + 1; slot++) {
          if (taken[slot] === 0) sites.push(this.siteAt(slot));
          taken[slot] = 1;
        }
      }
    }
    return sites.view();
  }

  /** Moves the dense cells behind all other slots, and returns where they then start. Their records keep only their sites. */
  moveToEnd(dense: Range[]): number {
    const { words, width, size } = this;
    const moved = new IntList();
    dense.forEach(([from, to], i) => {
      for (let slot = from; slot < to; slot++) moved.push(this.siteAt(slot));
      words.copyWithin((to - moved.length) * width, to * width, (dense[i + 1]?.[0] ?? size) * width);
    });
    const first = size - moved.length;
    for (let i = 0; i < moved.length; i++) words[(first + i) * width + 1] = moved.values[i];
    return first;
  }

  private keyAt(slot: number): number {
    return this.words[slot * this.width];
  }

  /** The first slot whose key is at least this. */
  private firstFrom(key: number): number {
    let [from, to] = [0, this.size];
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.keyAt(middle) < key) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** A radix sort: distributes the sites into buckets by the top bits of their keys, and sorts each. False if the scratch space is too small. */
  sort(): boolean {
    const { kernel, size } = this;
    const bits = 32 - Math.clz32(cellKeysOf(this.plan).count - 1);
    const bucketBits = Math.max(0, Math.min(MOST_BUCKET_BITS, bits, 32 - Math.clz32(size) - BUCKET_SIZE_BITS));
    const shift = bits - bucketBits;
    const buckets = new Int32Array(kernel.memory, kernel.BUCKETS, 1 << bucketBits);
    this.forEachBatch('Placing sites', (from, to) => kernel.countBuckets(to - from, shift));
    if (extent(buckets)[1] * this.width > this.scratch().length) return false;
    kernel.startBuckets();
    this.forEachBatch('Dealing sites', (from, to) => kernel.scatter(to - from, from, shift));
    buckets.forEach((end, bucket) => {
      kernel.sortBucket(bucket > 0 ? buckets[bucket - 1] : 0, end, shift);
      if (bucketBits > 0) reportProgress('Sorting sites', end / size);
    });
    return true;
  }

  /** Puts each batch of sites into the kernel's input buffer, with their keys. */
  private forEachBatch(stage: string, work: (from: number, to: number) => void): void {
    const { kernel } = this;
    const { axes, groups } = this.disks;
    const { strides, groupStride } = cellKeysOf(this.plan);
    const firstGroup = this.plan.groups?.low;
    const input = new Float64Array(kernel.memory, 0, axes.length * kernel.BATCH);
    const keys = new Int32Array(kernel.memory, kernel.KEYS, kernel.BATCH);
    const load = (from: number, to: number): void => {
      axes.forEach((values, axis) => input.set(values.subarray(from, to), axis * kernel.BATCH));
      if (groups && firstGroup !== undefined)
        for (let site = from; site < to; site++) keys[site - from] = (groups[site] - firstGroup) * groupStride;
      else keys.fill(0, 0, to - from);
      axesOf(this.plan).forEach(({ coordinate, low, perUnit, count, folded }, i) =>
        kernel.addCells(to - from, coordinate, low, perUnit, folded ? count - 1 : UNFOLDED, strides[i]),
      );
      work(from, to);
    };
    inBatches(stage, this.size, load, kernel.BATCH);
  }
}
