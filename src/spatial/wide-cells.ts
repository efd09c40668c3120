/**
 * Finds the near pairs of sparse sites: it sorts them into cells as wide as the reach, and tries those in cells that touch. That is
 * far less to look at than the cliques around a clique. A cell with more than a few sites is a *crowd*, and is left to the caller,
 * so the pairs tried are O(n). The loops, and the layout of their memory, are in kernels/assembly/cells.ts.
 */
import { sampleOf } from '../arrays.js';
import { beyond, type Disks, within } from '../geometry/disks.js';
import { inBatches } from '../progress.js';
import { allowed, countSteps } from '../steps.js';
import { type CellPlan, planCells } from './cell-plan.js';
import { CellRecords } from './cell-records.js';

/** One site in so many is looked at first, to see how many have company in their cells. */
const THINNING = 32;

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
   * @param mostInCompany - The share of a thin sample that may share cells. It is 0.2 at seven sites to every cell, or with a fifth
   * of the sites in large crowds.
   */
  static of(disks: Disks, chord: number, mostInCompany: number): WideCells | null {
    const plan = allowed(1) > 0 ? planCells(disks, chord) : null;
    if (!plan || disks.size > THINNING * plan.keyCount) return null;
    const sample = CellRecords.of(disks.select(sampleOf(disks.size, THINNING)), plan);
    if (!sample || sample.inCompany() > mostInCompany * sample.size) return null;
    const records = CellRecords.of(disks, plan);
    return records && new WideCells(disks, records, plan, beyond(chord, plan.slack));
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

  /** Hands over, once each, all pairs of sites of one group that may be within the chord, but for those with a site in a crowd. */
  forEachPair(take: (s: number, t: number) => void): void {
    const { records } = this;
    this.listPairs(() => records.forEachListed((s, t) => take(records.siteAt(s), records.siteAt(t))));
  }

  /** The components by the links among those pairs, numbered in the order of their first sites. */
  label(): { count: number; labels: Int32Array } {
    const { disks, records } = this;
    const { kernel, size } = records;
    const surely = within(disks.chord(disks.reaches().shortest), this.plan.slack);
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

  private listPairs(takeListed: () => void): void {
    const { earlierLines, farthest } = this;
    const { kernel } = this.records;
    const cursors = earlierLines.map(() => 0);
    const listBatch = (from: number, to: number): void => {
      kernel.listOwnLine(from, to, farthest);
      takeListed();
      earlierLines.forEach((offset, line) => {
        cursors[line] = kernel.listLine(from, to, farthest, offset, cursors[line]);
        takeListed();
      });
    };
    inBatches('Linking sites', this.firstInCrowd, listBatch, kernel.BATCH);
  }
}
