/**
 * The *sieve* finds most of the connectivity of dense sites without sorting them. It uses clique cells (see
 * grid-plan.ts).
 *
 *     1. Each cell keeps one representative: the position of its most central site.
 *     2. Two cells are joined, by union-find, if their representatives are surely linked.
 *     3. A cell is *open* if a cell of another set is still within its reach.
 *
 * Few cells are open, and only their sites are handed to an exact method. The loops, and the layout of their memory,
 * are in kernels/assembly/sieve.ts.
 */
import { extent, IntList } from '../../base/arrays.js';
import { inBatches } from '../../base/progress.js';
import { type Labelling, likelyLargestSet } from '../../base/union-find.js';
import { BINARY, type Exports } from '../../kernels/compiled/sieve.js';
import { type Instance, Kernel } from '../../kernels/kernel.js';
import { type Axis, axesOf, cellKeysOf, type GridPlan } from './grid-plan.js';

const KERNEL = new Kernel<Exports>(BINARY, 2 ** 20);

/** The longest link, in cells, that the kernel has room for. Only on the sphere, towards a pole, can one be longer. */
const MOST_REACH = 6;

/** The size of the sieve's table, which has a place for every cell, empty or not; `Infinity` if it cannot take this grid. */
export function sieveTableSize(cliques: GridPlan): number {
  const plan = withEvenColumns(cliques);
  if (axesOf(plan).some(({ reach }) => reach > MOST_REACH)) return Infinity;
  const { count, longestOffset } = cellKeysOf(plan);
  return count + 2 * longestOffset;
}

/** How many cells the sieve's grid has, without its padding. */
export function sieveCellCount(cliques: GridPlan): number {
  return axesOf(withEvenColumns(cliques)).reduce((product, { count }) => product * count, cliques.groups?.count ?? 1);
}

/** Hands `work` a sieve that holds the grid's sites. The result is null if the kernel cannot run, or cannot have its memory. */
export function withSieve<Result>(cliques: GridPlan, work: (sieve: Sieve) => Result): Result | null {
  const size = sieveTableSize(cliques);
  const bytes = (KERNEL.constants?.TABLE ?? Infinity) + 8.125 * size + 1;
  return KERNEL.use(bytes, (kernel) => work(new Sieve(kernel, withEvenColumns(cliques), size)));
}

export class Sieve {
  private readonly cellOf: Int32Array;
  /** The cells of the batch of sites that is in the kernel's memory. */
  private readonly batch: Int32Array;
  /** The stencil lists the offsets to the cells in a cell's reach. Those that touch it and precede it come first. */
  private readonly stencil: { preceding: number; all: number };

  constructor(
    private readonly kernel: Instance<Exports>,
    plan: GridPlan,
    private readonly tableSize: number,
  ) {
    const { memory, BATCH } = kernel;
    const { groups } = plan;
    const axes = axesOf(plan);
    const { strides, groupStride, longestOffset } = cellKeysOf(plan);
    const cellOf = (this.cellOf = new Int32Array(axes[0].values.length));
    const batch = (this.batch = new Int32Array(memory, kernel.CELLS, BATCH));
    kernel.begin(tableSize, axes.length);

    const shifts = shiftsInReach(axes);
    const precedes = (shift: number[]): boolean => Math.hypot(...shift) < 1.5 && shift.findLast(Boolean) === -1;
    const preceding = shifts.filter(precedes);
    this.stencil = { preceding: preceding.length, all: shifts.length };
    const entryOf = ([x, y, z = 0]: number[]): number[] => [x + y * strides[1] + z * (strides[2] ?? 0), x, y, z];
    new Int32Array(memory, kernel.STENCIL, 4 * kernel.MOST_OFFSETS).set(
      [...preceding, ...shifts.filter((shift) => !precedes(shift))].flatMap(entryOf),
    );

    const columns = new Float64Array(memory, 0, axes.length * BATCH);
    this.forEachBatch('Placing sites', (from, to) => {
      batch.fill(longestOffset);
      if (groups)
        for (let site = from; site < to; site++) batch[site - from] += (groups.values[site] - groups.low) * groupStride;
      axes.forEach(({ values, low, perUnit }, axis) => {
        columns.set(values.subarray(from, to), axis * BATCH);
        kernel.addAxis(to - from, axis, low, perUnit, strides[axis]);
      });
      kernel.keepCentral(to - from);
      cellOf.set(batch.subarray(0, to - from), from);
    });
  }

  /** Joins the cells that it can, and returns the sites of the open cells. Every link between two sets has both ends among those. */
  sift(): Int32Array {
    const { kernel, stencil, tableSize, cellOf, batch } = this;
    // The kernel skips the cells of one set. Cell 0 is padding, so naming it skips none.
    inBatches('Joining cells', tableSize, (from, to) => kernel.joinCells(from, to, stencil.preceding, 0));
    const largest = likelyLargestSet(cellOf.length, (site) => kernel.find(cellOf[site])).root;
    inBatches('Joining stray cells', tableSize, (from, to) => kernel.joinCells(from, to, stencil.all, largest));
    let pairs = 0;
    inBatches('Opening cells', tableSize, (from, to) => (pairs += kernel.openCells(from, to, stencil.all, largest)));
    const sites = new IntList();
    if (pairs === 0) return sites.view();
    this.forEachBatch('Fetching sites', (from, to) => {
      batch.set(cellOf.subarray(from, to));
      sites.pushAll(new Int32Array(kernel.memory, kernel.POINTS, kernel.listOpen(to - from, from)));
    });
    return sites.view();
  }

  /** Joins the sets of two sites. */
  join(s: number, t: number): void {
    this.kernel.join(this.cellOf[s], this.cellOf[t]);
  }

  /** Each site's set, numbered in the order of their first sites. The sieve may not be used afterwards. */
  label(): Labelling {
    const { kernel, cellOf, batch } = this;
    let count = 0;
    kernel.beginLabels(this.tableSize);
    this.forEachBatch('Numbering components', (from, to) => {
      batch.set(cellOf.subarray(from, to));
      count = kernel.label(to - from, count);
      cellOf.set(batch.subarray(0, to - from), from);
    });
    return { count, labels: cellOf };
  }

  private forEachBatch(stage: string, work: (from: number, to: number) => void): void {
    inBatches(stage, this.cellOf.length, work, this.kernel.BATCH);
  }
}

/**
 * Fixed offsets need the same columns in every row. On the sphere, those are as narrow as in the band nearest the equator, and
 * have the reach of the band nearest a pole.
 */
function withEvenColumns(plan: GridPlan): GridPlan {
  const { columns, bands } = plan;
  if (!bands) return plan;
  const perUnit = extent(bands.columnsPerUnit)[1];
  const far = extent(bands.sideReach)[1];
  const count = Math.floor(columns.span * perUnit) + 1;
  // Links across the antimeridian would join the first column to the last.
  const reach = columns.span + far >= 360 ? Infinity : Math.floor(far * perUnit) + 1;
  return { ...plan, bands: null, columns: { ...columns, perUnit, count, reach } };
}

/** The steps from a cell to the others in its reach, nearest first. */
function shiftsInReach(axes: Axis[]): number[][] {
  const all = axes.reduce<number[][]>(
    (shifts, { reach }) =>
      shifts.flatMap((shift) => Array.from({ length: 2 * reach + 1 }, (_, i) => [...shift, i - reach])),
    [[]],
  );
  return all.sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(1);
}
