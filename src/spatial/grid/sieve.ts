/**
 * Joins most cells of a well-filled clique grid without sorting its sites. Each cell keeps only where its most central site is,
 * and cells are joined where those are surely linked. What that leaves open concerns few cells, and only their sites are fetched.
 * The table of cells has empty margins, so those in reach of any cell are at fixed offsets. The loops, and the layout of their
 * memory, are in kernels/assembly/sieve.ts.
 */
import { extent, IntList, type Labelling } from '../../base/arrays.js';
import { BINARY, type Exports } from '../../kernels/compiled/sieve.js';
import { Kernel, MOST_MEMORY, type Running } from '../../kernels/kernel.js';
import { inBatches } from '../../base/progress.js';
import { allowed, countSteps } from '../../base/steps.js';
import type { Axis, GridPlan } from './grid-plan.js';

const KERNEL = new Kernel<Exports>(BINARY, 2 ** 20);

/** With more cells to a site than this, the central sites alone would not hang together. */
const MOST_CELLS_PER_SITE = { flat: 0.5, spatial: 1.8 };
/** In cells. Only on the sphere, towards a pole, can a link be longer. */
const MOST_REACH = 6;

/** Where cells lie in the table: at `margin + group * volume`, plus a stride for each step along an axis. */
interface Table {
  strides: number[];
  volume: number;
  margin: number;
  size: number;
}

/** Its memory may be that of the next one made, so one must be finished with first. */
export class Sieve {
  private readonly cellOf: Int32Array;
  /** The cells in the kernel's window. */
  private readonly window: Int32Array;
  private readonly size: number;
  /** How many moves lead to the cells that touch a cell from before, which come first; and to all in its reach. */
  private readonly moves: { before: number; all: number };

  /** Null where the grid is not open and well filled, or the kernel cannot run. */
  static of(chart: GridPlan): Sieve | null {
    const columns = chart.bands ? evenColumns(chart.columns, chart.bands) : chart.columns;
    const axes = [columns, chart.rows, ...(chart.layers ? [chart.layers] : [])];
    if (axes.some(({ wraps, reach }) => wraps || reach > MOST_REACH)) return null;
    const groups = chart.groups?.count ?? 1;
    const table = tableOf(axes, groups);
    const most = allowed(MOST_CELLS_PER_SITE[chart.layers ? 'spatial' : 'flat']) * columns.values.length;
    if (axes.reduce((product, { count }) => product * count, groups) > most || table.size > 2 * most + 4096)
      return null;
    const bytes = (KERNEL.run()?.TABLE ?? Infinity) + 8.125 * table.size + 1;
    const kernel = bytes <= MOST_MEMORY ? KERNEL.run(bytes) : null;
    return kernel && new Sieve(kernel, axes, chart.groups, table);
  }

  private constructor(
    private readonly kernel: Running<Exports>,
    axes: Axis[],
    groups: GridPlan['groups'],
    { strides, volume, margin, size }: Table,
  ) {
    const { memory, BATCH } = kernel;
    const cellOf = (this.cellOf = new Int32Array(axes[0].values.length));
    const window = (this.window = new Int32Array(memory, kernel.CELLS, BATCH));
    this.size = size;
    kernel.begin(size, axes.length);

    const shifts = shiftsInReach(axes);
    const isBefore = (shift: number[]): boolean => Math.hypot(...shift) < 1.5 && shift.findLast(Boolean) === -1;
    const before = shifts.filter(isBefore);
    this.moves = { before: before.length, all: shifts.length };
    new Int32Array(memory, kernel.MOVES, 4 * kernel.MOST_MOVES).set(
      [...before, ...shifts.filter((shift) => !isBefore(shift))].flatMap(([x, y, z = 0]) => [
        x + y * strides[1] + z * strides[2],
        x,
        y,
        z,
      ]),
    );

    const columns = new Float64Array(memory, 0, axes.length * BATCH);
    this.throughWindow('Placing sites', (from, to) => {
      window.fill(margin);
      if (groups)
        for (let site = from; site < to; site++) window[site - from] += (groups.values[site] - groups.low) * volume;
      axes.forEach(({ values, low, perUnit }, axis) => {
        columns.set(values.subarray(from, to), axis * BATCH);
        kernel.addAxis(to - from, axis, low, perUnit, strides[axis]);
      });
      kernel.keepCentral(to - from);
      cellOf.set(window.subarray(0, to - from), from);
    });
    countSteps(cellOf.length);
  }

  /** Joins what it can. Returns the sites of all cells that have a cell of another set in reach: any other link is within a set. */
  sift(): Int32Array {
    const { kernel, moves, size, cellOf, window } = this;
    // The first cell is in the margin, and so in no other's set.
    inBatches('Joining cells', size, (from, to) => kernel.joinCells(from, to, moves.before, 0));
    // Any set may be spared the look around, as the others see it. The largest saves most.
    const anchor = this.likelyLargest();
    inBatches('Joining stray cells', size, (from, to) => kernel.joinCells(from, to, moves.all, anchor));
    let pairs = 0;
    inBatches('Opening cells', size, (from, to) => (pairs += kernel.openCells(from, to, moves.all, anchor)));
    const sites = new IntList();
    if (pairs === 0) return sites.view();
    this.throughWindow('Fetching sites', (from, to) => {
      window.set(cellOf.subarray(from, to));
      sites.pushAll(new Int32Array(kernel.memory, kernel.MARKS, kernel.listOpen(to - from, from)));
    });
    return sites.view();
  }

  /** Joins the sets of two sites. */
  join(s: number, t: number): void {
    this.kernel.join(this.cellOf[s], this.cellOf[t]);
  }

  /** Each site's set, numbered in the order of their first sites. This uses the sieve up. */
  label(): Labelling {
    const { kernel, cellOf, window } = this;
    let count = 0;
    kernel.beginLabels(this.size);
    this.throughWindow('Numbering components', (from, to) => {
      window.set(cellOf.subarray(from, to));
      count = kernel.label(to - from, count);
      cellOf.set(window.subarray(0, to - from), from);
    });
    return { count, labels: cellOf };
  }

  private throughWindow(stage: string, work: (from: number, to: number) => void): void {
    inBatches(stage, this.cellOf.length, work, this.kernel.BATCH);
  }

  /** A cell of some set; if one holds most sites, then very likely of that. */
  private likelyLargest(): number {
    const { cellOf, kernel } = this;
    return Int32Array.from({ length: 63 }, (_, i) =>
      kernel.find(cellOf[Math.floor((i * cellOf.length) / 63)]),
    ).sort()[31];
  }
}

function tableOf(axes: Axis[], groups: number): Table {
  const strides = [1];
  for (const { count, reach } of axes) strides.push(strides[strides.length - 1] * (count + reach));
  const volume = strides[axes.length];
  const margin = axes.reduce((sum, { reach }, i) => sum + reach * strides[i], 0);
  return { strides, volume, margin, size: volume * groups + 2 * margin };
}

/** On the sphere: columns as narrow as those of the band nearest the equator, and with the reach of that nearest a pole. */
function evenColumns(columns: Axis, bands: NonNullable<GridPlan['bands']>): Axis {
  const perUnit = extent(bands.columnsPerUnit)[1];
  const far = extent(bands.sideReach)[1];
  const count = Math.floor(columns.span * perUnit) + 1;
  return { ...columns, perUnit, count, reach: Math.floor(far * perUnit) + 1, wraps: columns.span + far >= 360 };
}

/** The moves from a cell to the others in its reach, nearest first. */
function shiftsInReach(axes: Axis[]): number[][] {
  const all = axes.reduce<number[][]>(
    (shifts, { reach }) =>
      shifts.flatMap((shift) => Array.from({ length: 2 * reach + 1 }, (_, i) => [...shift, i - reach])),
    [[]],
  );
  return all.sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(1);
}
