/** A clique grid's answers to the questions of a breadth-first search, cell by cell (Diameter, section 6.3). */
import { IntList } from '../../base/arrays.js';
import type { Monitor } from '../../base/monitor.js';
import type { Disks } from '../../geometry/disks.js';
import type { CliqueGrid, Surroundings } from '../../spatial/grid/clique-grid.js';
import { RedBlueMatcher } from '../../spatial/grid/red-blue.js';
import type { Direction, Expander, SearchIndex } from './questions.js';

export class GridIndex implements SearchIndex {
  readonly size: number;
  readonly monitor: Monitor;
  readonly disks: Disks;
  readonly siteAt: Int32Array;
  readonly slotOf: (site: number) => number;

  constructor(readonly grid: CliqueGrid) {
    this.monitor = grid.disks.monitor;
    this.size = grid.disks.size;
    this.disks = grid.disks;
    this.siteAt = grid.order;
    this.slotOf = grid.slotOf;
  }

  expander(direction: Direction): Expander {
    return new GridExpander(this.grid, direction);
  }
}

/** A cell with no more frontier sites than this tries each against every live site around it. */
const FEW_REDS = 48;

/**
 * Breadth-first steps on a clique grid (Diameter, section 6.3). A cell is a clique, so it is in the frontier on at
 * most two levels. Live slots are bits, which lets a row of neighbouring cells be passed over in a word or two.
 */
class GridExpander implements Expander {
  private readonly live: Int32Array;
  private readonly around: Surroundings;
  /** The frontier's slots in each cell, as a list linked through places in the frontier, counted from 1. */
  private readonly head: Int32Array;
  private readonly following: Int32Array;
  private readonly reds: Int32Array;
  private readonly blues: Int32Array;
  private readonly redBlue: RedBlueMatcher;

  constructor(
    private readonly grid: CliqueGrid,
    direction: Direction,
  ) {
    const { size } = grid.disks;
    this.live = new Int32Array((size >> 5) + 2).fill(-1);
    this.around = grid.surroundings ??= surroundingsOf(grid);
    this.head = new Int32Array(grid.cellCount);
    this.following = new Int32Array(size + 1);
    this.reds = new Int32Array(size);
    this.blues = new Int32Array(2 * size + 1);
    this.redBlue = new RedBlueMatcher(grid.disks, grid.plan, direction);
  }

  remove(slot: number): void {
    this.live[slot >> 5] &= ~(1 << slot);
  }

  restore(removed: Int32Array): void {
    if (removed.length > this.live.length) this.live.fill(-1);
    else for (let i = 0; i < removed.length; i++) this.live[removed[i] >> 5] = -1;
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { head, following, reds, redBlue } = this;
    const { cellOf } = this.around;
    for (let i = from; i < to; i++) {
      const cell = cellOf[queue[i]];
      following[i - from + 1] = head[cell];
      head[cell] = i - from + 1;
    }
    let length = to;
    for (let i = from; i < to; i++) {
      const cell = cellOf[queue[i]];
      let count = 0;
      for (let place = head[cell]; place > 0; place = following[place]) reds[count++] = queue[from + place - 1];
      if (count === 0) continue;
      head[cell] = 0;
      redBlue.setReds(reds, count);
      length =
        count <= FEW_REDS
          ? this.scanAround(cell, queue, length, parent)
          : this.matchAround(cell, queue, length, parent);
    }
    return length;
  }

  private scanAround(cell: number, queue: Int32Array, length: number, parent: Int32Array): number {
    const { blues, redBlue, live } = this;
    const { offsets, ranges } = this.around;
    const count = redBlue.gatherNear(live, ranges, offsets[cell], offsets[cell + 1], blues);
    for (let i = 0; i < count; i++) {
      const blue = blues[i];
      // On the sphere two ranges can overlap, so a site may be listed twice.
      if ((live[blue >> 5] & (1 << blue)) === 0) continue;
      const red = redBlue.scan(blue);
      parent[blue] = red;
      if (red < 0) continue;
      this.remove(blue);
      queue[length++] = blue;
    }
    return length;
  }

  /** One cell at a time, as the envelope needs a line between the red sites and the blue. */
  private matchAround(cell: number, queue: Int32Array, length: number, parent: Int32Array): number {
    const { blues, redBlue } = this;
    const { offsets, ranges, cellOf } = this.around;
    const { cellStart } = this.grid;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at += 2) {
      for (let other = cellOf[ranges[at]]; cellStart[other] < ranges[at + 1]; other++) {
        const count = redBlue.gatherNear(this.live, cellStart, other, other + 1, blues);
        if (count > 0) redBlue.match(blues.subarray(0, count), parent);
        for (let i = 0; i < count; i++) {
          if (parent[blues[i]] < 0) continue;
          this.remove(blues[i]);
          queue[length++] = blues[i];
        }
      }
    }
    return length;
  }
}

function surroundingsOf(grid: CliqueGrid): Surroundings {
  const { cellStart, cellCount, runs } = grid;
  const cellOf = new Int32Array(grid.disks.size);
  const offsets = new Int32Array(cellCount + 1);
  const ranges = new IntList((runs.length / 2) * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) cellOf[slot] = cell;
    for (let run = 0, used = grid.findRuns(cell, true); run < used; run += 2) {
      if (runs[run] === runs[run + 1]) continue;
      ranges.push(cellStart[runs[run]]);
      ranges.push(cellStart[runs[run + 1]]);
    }
    offsets[cell + 1] = ranges.length;
  }
  return { cellOf, offsets, ranges: ranges.view() };
}
