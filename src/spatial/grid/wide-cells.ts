/**
 * Finds the near pairs of sparse sites: it sorts them into cells as wide as the reach, and tries those in cells that touch. That is
 * far less to look at than the cliques around a clique. A cell with more than a few sites is a *crowd*, and is left to the caller,
 * so the pairs tried are O(n). The loops, and the layout of their memory, are in kernels/assembly/cells.ts.
 */
import { IntList, type Labelling, sampleOf } from '../../base/arrays.js';
import { outerCutoff, type Disks, innerCutoff } from '../../geometry/disks.js';
import { inBatches } from '../../base/progress.js';
import { allowed, countSteps } from '../../base/steps.js';
import { type CellPlan, planCells } from './cell-plan.js';
import { CellRecords } from './cell-records.js';

/** One site in so many is looked at first, and at most this share of those may be in large crowds. */
const THINNING = 32;
const MOST_IN_CROWDS = 0.4;

/** Its memory may be that of the next one made, so one must be finished with first. */
export class WideCells {
  /** The sites in and beside crowds. */
  readonly crowded: Int32Array;
  /** How much less the keys are in each earlier line of cells that touches a line. */
  private readonly earlierLines: number[];
  /** The slots from this one on are in crowds. */
  private readonly firstInCrowd: number;

  /**
   * Cells for pairs up to this chord, or null where they do not suit.
   * @param mostCompany - How many others may share a site's cell, on average, outside large crowds.
   */
  static of(disks: Disks, chord: number, mostCompany: number): WideCells | null {
    const plan = allowed(1) > 0 ? planCells(disks, chord) : null;
    if (!plan || disks.size > THINNING * plan.keyCount) return null;
    const sample = CellRecords.of(disks.select(sampleOf(disks.size, THINNING)), plan);
    if (!sample) return null;
    const { inFew, inMany } = sample.census();
    if (inFew * THINNING > mostCompany * sample.size || inMany > MOST_IN_CROWDS * sample.size) return null;
    const records = CellRecords.of(disks, plan);
    return records && new WideCells(disks, records, plan, outerCutoff(chord, plan.slack));
  }

  private constructor(
    private readonly disks: Disks,
    private readonly records: CellRecords,
    private readonly plan: CellPlan,
    private readonly farthest: number,
  ) {
    const [, row, layer] = plan.directions.map(({ stride }) => stride);
    this.earlierLines = layer ? [row, layer - row, layer, layer + row] : [row];
    const crowds = records.crowds();
    this.crowded = records.around(crowds, [0, ...this.earlierLines, ...this.earlierLines.map((offset) => -offset)]);
    this.firstInCrowd = records.moveToEnd(crowds);
    countSteps(2 * disks.size);
  }

  /** Some sites, in order, that include all with two others within the chord; or only the corners of triangles of such pairs. */
  candidates(onlyTriangles: boolean): Int32Array {
    const { records, farthest, crowded } = this;
    const { kernel, size } = records;
    kernel.beginMarks(size);
    if (onlyTriangles) this.listPairs(kernel.gatherListed, (from, to) => kernel.markTriangles(from, to, farthest));
    else this.listPairs(kernel.markEnds);
    const isKept = new Uint8Array(size);
    for (const site of records.spareRoom().subarray(0, kernel.listMarked(size))) isKept[site] = 1;
    for (const site of crowded) isKept[site] = 1;
    const kept = new IntList();
    for (let site = isKept.indexOf(1); site >= 0; site = isKept.indexOf(1, site + 1)) kept.push(site);
    return kept.view();
  }

  /** The components without the links of sites in crowds, numbered in the order of their first sites. */
  label(): Labelling {
    const { disks, records } = this;
    const { kernel, size } = records;
    const surely = innerCutoff(disks.chord(disks.reaches().shortest), this.plan.slack);
    const decide = (s: number, t: number): void => {
      if (!kernel.areJoined(s, t) && disks.linked(records.siteAt(s), records.siteAt(t))) kernel.join(s, t);
    };
    kernel.beginSets(size);
    this.listPairs(() => {
      kernel.joinSure(surely);
      records.forEachListed(decide);
    });
    const count = kernel.label(size);
    return { count, labels: records.spareRoom().slice(size, 2 * size) };
  }

  /** Has the kernel list, once each, all pairs of one group that may be within the chord, but for those with a site in a crowd. */
  private listPairs(takeListed: (from: number) => void, endBatch?: (from: number, to: number) => void): void {
    const { earlierLines, farthest } = this;
    const { kernel } = this.records;
    const cursors = earlierLines.map(() => 0);
    const listBatch = (from: number, to: number): void => {
      kernel.listOwnLine(from, to, farthest);
      takeListed(from);
      earlierLines.forEach((offset, line) => {
        cursors[line] = kernel.listLine(from, to, farthest, offset, cursors[line]);
        takeListed(from);
      });
      endBatch?.(from, to);
    };
    inBatches('Linking sites', this.firstInCrowd, listBatch, kernel.BATCH);
  }
}
