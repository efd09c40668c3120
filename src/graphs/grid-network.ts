/** A clique grid's answers: components and breadth-first steps, cell by cell (Diameter, section 6.3). */
import { identity, invert, UnionFind } from '../arrays.js';
import { beyond, type Disks, within } from '../geometry/disks.js';
import type { CliqueGrid } from '../spatial/clique-grid.js';
import { RedBlue } from '../spatial/red-blue.js';
import type { Direction, Searchable, Sweep } from './network.js';

/** Two cells with at most this many pairs are compared pair by pair. */
const FEW_PAIRS = 256;

export class GridNetwork implements Searchable {
  readonly size: number;
  readonly siteAt: Int32Array;
  private slots: Int32Array | null = null;

  constructor(readonly grid: CliqueGrid) {
    this.size = grid.disks.size;
    this.siteAt = grid.order;
  }

  slotOf(site: number): number {
    return (this.slots ??= invert(this.siteAt))[site];
  }

  sweep(direction: Direction): Sweep {
    return new GridSweep(this.grid, direction);
  }

  /** Each cell is a clique, so it is enough to join cells, and to find one link for a pair that is not yet joined. */
  componentRoots(): Int32Array {
    const { grid } = this;
    const { runs, cellStart, cellCount } = grid;
    const sets = new UnionFind(cellCount);
    const pairs = new CellPairs(grid);
    for (let cell = 0; cell < cellCount; cell++) {
      let root = cell;
      for (let run = 0, used = grid.findRuns(cell, false); run < used; run += 2) {
        for (let other = Math.min(cell, runs[run + 1]) - 1; other >= runs[run]; other--) {
          const otherRoot = sets.find(other);
          if (otherRoot !== root && pairs.linked(cell, other)) root = sets.joinRoots(root, otherRoot);
        }
      }
    }
    const roots = new Int32Array(this.size);
    for (let cell = 0; cell < cellCount; cell++) {
      const root = cellStart[sets.find(cell)];
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) roots[slot] = root;
    }
    return roots;
  }
}

/** Decides whether any link joins two cells. */
class CellPairs {
  private readonly disks: Disks;
  private readonly surely: number;
  private readonly farthest: number;
  private readonly redBlue: RedBlue;
  private slots: Int32Array | null = null;
  private readonly partner: Int32Array;

  constructor(private readonly grid: CliqueGrid) {
    const { disks, chart } = grid;
    this.disks = disks;
    this.surely = within(disks.chord(chart.shortest), chart.slack);
    this.farthest = beyond(disks.chord(chart.longest), chart.slack);
    this.redBlue = new RedBlue(disks, chart, 'out');
    this.partner = new Int32Array(disks.size);
  }

  linked(a: number, b: number): boolean {
    const { disks, surely, farthest } = this;
    const { cellStart } = this.grid;
    const from = cellStart[b];
    const to = cellStart[b + 1];
    for (let s = cellStart[a], tries = 0; s < cellStart[a + 1]; s++) {
      const end = Math.min(to, from + FEW_PAIRS);
      for (let t = from; t < end; t++) {
        const apart = disks.chordSquared(s, t);
        if (apart <= farthest && (apart < surely || disks.linked(s, t))) return true;
      }
      if ((tries += to - from) > FEW_PAIRS) return this.linkedCrowded(a, from, to);
    }
    return false;
  }

  private linkedCrowded(a: number, from: number, to: number): boolean {
    const { cellStart } = this.grid;
    this.slots ??= identity(this.disks.size);
    this.redBlue.setReds(this.slots, cellStart[a], cellStart[a + 1]);
    return this.redBlue.match(this.slots, from, to, this.partner, true) > 0;
  }
}

/**
 * Each cell keeps its live slots at the front of its range:
 *
 *     members: | live ... | removed ... |      the boundary is liveEnd[cell]
 *
 * A cell is a clique, so it is in the frontier on at most two levels.
 */
class GridSweep implements Sweep {
  private readonly members: Int32Array;
  private readonly position: Int32Array;
  private readonly cellOf: Int32Array;
  private readonly liveEnd: Int32Array;
  /** The frontier's slots in each cell, as a linked list. */
  private readonly head: Int32Array;
  private readonly following: Int32Array;
  private readonly reds: Int32Array;
  private readonly redBlue: RedBlue;

  constructor(private readonly grid: CliqueGrid, direction: Direction) {
    const { cellStart, cellCount, disks } = grid;
    this.members = identity(disks.size);
    this.position = identity(disks.size);
    this.cellOf = new Int32Array(disks.size);
    for (let cell = 0; cell < cellCount; cell++) {
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) this.cellOf[slot] = cell;
    }
    this.liveEnd = cellStart.slice(1, cellCount + 1);
    this.head = new Int32Array(cellCount).fill(-1);
    this.following = new Int32Array(disks.size);
    this.reds = new Int32Array(disks.size);
    this.redBlue = new RedBlue(disks, grid.chart, direction);
  }

  remove(slot: number): void {
    const { members, position } = this;
    const last = --this.liveEnd[this.cellOf[slot]];
    const moved = members[last];
    members[(position[moved] = position[slot])] = moved;
    members[(position[slot] = last)] = slot;
  }

  restore(removed: Int32Array): void {
    for (let i = 0; i < removed.length; i++) this.liveEnd[this.cellOf[removed[i]]]++;
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    const { head, following, cellOf, reds, members, liveEnd } = this;
    const { cellStart } = this.grid;
    let length = to;
    for (let i = from; i < to; i++) {
      const slot = queue[i];
      const cell = cellOf[slot];
      following[slot] = head[cell];
      head[cell] = slot;
      for (let k = cellStart[cell]; k < liveEnd[cell]; k++) parent[(queue[length++] = members[k])] = slot;
      liveEnd[cell] = cellStart[cell];
    }
    for (let i = from; i < to; i++) {
      const cell = cellOf[queue[i]];
      let count = 0;
      for (let slot = head[cell]; slot >= 0; slot = following[slot]) reds[count++] = slot;
      head[cell] = -1;
      if (count > 0) length = this.expandCell(cell, count, queue, length, parent);
    }
    return length;
  }

  private expandCell(cell: number, redCount: number, queue: Int32Array, length: number, parent: Int32Array): number {
    const { grid, redBlue, members, liveEnd } = this;
    const { runs, cellStart } = grid;
    redBlue.setReds(this.reds, 0, redCount);
    for (let run = 0, used = grid.findRuns(cell, true); run < used; run += 2) {
      for (let other = runs[run]; other < runs[run + 1]; other++) {
        const first = cellStart[other];
        if (liveEnd[other] === first || redBlue.match(members, first, liveEnd[other], parent, false) === 0) continue;
        for (let i = liveEnd[other] - 1; i >= first; i--) {
          if (parent[members[i]] >= 0) this.remove((queue[length++] = members[i]));
        }
      }
    }
    return length;
  }
}
