/**
 * The cell-list method, for sparse sites: sort them into cells as wide as the reach, and test all pairs in cells that touch.
 * A cell with more than 16 sites is *dense*. Its sites are left to the caller, so only O(n) pairs are tested. The loops, and the
 * layout of their memory, are in kernels/assembly/cells.ts.
 */
import { IntList, sampleOf } from '../../base/arrays.js';
import { inBatches } from '../../base/progress.js';
import type { Labelling } from '../../base/union-find.js';
import type { Disks } from '../../geometry/disks.js';
import { type CellRecords, withCellRecords } from './cell-records.js';
import { cellKeysOf, type GridPlan } from './grid-plan.js';

/** The occupancy is estimated from one site in so many. */
const THINNING = 32;
/** With more of the sample than this in cells of hundreds of sites, too much would be left to the caller. */
const MOST_IN_DENSE_CELLS = 0.4;

/**
 * An estimate of how many other sites share a site's cell, on average, outside very dense cells. It is `Infinity` if many sites
 * are in those, or if the kernel cannot run.
 */
export function occupancyOf(disks: Disks, plan: GridPlan): number {
  if (disks.size > THINNING * cellKeysOf(plan).count) return Infinity;
  const estimate = (sample: CellRecords): number => {
    const { inSmallCells, inLargeCells } = sample.countSharers();
    return inLargeCells > MOST_IN_DENSE_CELLS * sample.size ? Infinity : (inSmallCells * THINNING) / sample.size;
  };
  return withCellRecords(disks.select(sampleOf(disks.size, THINNING)), plan, estimate) ?? Infinity;
}

/** Hands `work` the sites, sorted into their cells. The result is null if the kernel cannot run, or cannot have its memory. */
export function withWideCells<Result>(disks: Disks, plan: GridPlan, work: (cells: WideCells) => Result): Result | null {
  return withCellRecords(disks, plan, (records) => work(new WideCells(disks, records, plan)));
}

export class WideCells {
  /** The sites in dense cells, and in the cells that touch those. */
  readonly leftOver: Int32Array;
  /** The key offsets of the preceding rows of cells that touch a row: one in the plane, and four in space. */
  private readonly precedingRows: number[];
  /** The slots from this one on are in dense cells. */
  private readonly firstDense: number;

  constructor(
    private readonly disks: Disks,
    readonly records: CellRecords,
    readonly plan: GridPlan,
  ) {
    const [, row, slab] = cellKeysOf(plan).strides;
    const preceding = (this.precedingRows = slab ? [row, slab - row, slab, slab + row] : [row]);
    const dense = records.denseCells();
    this.leftOver = records.around(dense, [0, ...preceding, ...preceding.map((offset) => -offset)]);
    this.firstDense = records.moveToEnd(dense);
    disks.monitor.countSteps(2 * disks.size);
  }

  /** The components without the links of sites in dense cells, numbered in the order of their first sites. */
  label(): Labelling {
    const { disks, records } = this;
    const { kernel, size } = records;
    const decide = (s: number, t: number): void => {
      if (!kernel.areJoined(s, t) && disks.linked(records.siteAt(s), records.siteAt(t))) kernel.join(s, t);
    };
    kernel.beginSets(size);
    this.listPairs(() => {
      kernel.joinSure(this.plan.innerCutoff);
      records.forEachListed(decide);
    });
    const count = kernel.label(size);
    return { count, labels: records.scratch().slice(size, 2 * size) };
  }

  /** Has the kernel list, once each, all pairs of one group within the outer cutoff, but for those with a site in a dense cell. */
  listPairs(takeListed: (from: number) => void, endBatch?: (from: number, to: number) => void): void {
    const { precedingRows } = this;
    const { outerCutoff } = this.plan;
    const { kernel } = this.records;
    const cursors = precedingRows.map(() => 0);
    const listBatch = (from: number, to: number): void => {
      kernel.listOwnRow(from, to, outerCutoff);
      takeListed(from);
      precedingRows.forEach((offset, row) => {
        cursors[row] = kernel.listRow(from, to, outerCutoff, offset, cursors[row]);
        takeListed(from);
      });
      endBatch?.(from, to);
    };
    inBatches('Linking sites', this.firstDense, listBatch, kernel.BATCH);
  }
}

/**
 * Some sites, in order, that include every site with two others within the plan's chord. With `onlyTriangles`, they need only
 * include the corners of the triangles that such pairs make.
 */
export function cycleCandidates(cells: WideCells, onlyTriangles: boolean): Int32Array {
  const { records, leftOver } = cells;
  const { kernel, size } = records;
  const { outerCutoff } = cells.plan;
  kernel.beginMarks(size);
  if (onlyTriangles) cells.listPairs(kernel.gatherListed, (from, to) => kernel.markTriangles(from, to, outerCutoff));
  else cells.listPairs(kernel.markEnds);
  const isKept = new Uint8Array(size);
  for (const site of records.scratch().subarray(0, kernel.listMarked(size))) isKept[site] = 1;
  for (const site of leftOver) isKept[site] = 1;
  const kept = new IntList();
  for (let site = isKept.indexOf(1); site >= 0; site = isKept.indexOf(1, site + 1)) kept.push(site);
  return kept.view();
}
