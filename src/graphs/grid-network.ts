/** A clique grid's answers: components and breadth-first steps, cell by cell (Diameter, section 6.3). */
import { identity, inverseOf, UnionFind } from '../arrays.js';
import { beyond, type Disks, within } from '../geometry/disks.js';
import type { CliqueGrid } from '../spatial/clique-grid.js';
import { RedBlue } from '../spatial/red-blue.js';
import { GridSweep } from './grid-sweep.js';
import type { Direction, Searchable, Sweep } from './network.js';

/** Two cells with at most this many pairs are compared pair by pair. */
const FEW_PAIRS = 256;

export class GridNetwork implements Searchable {
  readonly size: number;
  readonly siteAt: Int32Array;
  readonly disks: Disks;
  readonly slotOf: (site: number) => number;

  constructor(readonly grid: CliqueGrid) {
    this.disks = grid.disks;
    this.size = grid.disks.size;
    this.siteAt = grid.order;
    this.slotOf = inverseOf(grid.order);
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

  constructor(private readonly grid: CliqueGrid) {
    const { disks, chart } = grid;
    this.disks = disks;
    this.surely = within(disks.chord(chart.shortest), chart.slack);
    this.farthest = beyond(disks.chord(chart.longest), chart.slack);
    this.redBlue = new RedBlue(disks, chart, 'out');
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
    this.redBlue.setReds(this.slots.subarray(cellStart[a]), cellStart[a + 1] - cellStart[a]);
    return this.redBlue.matchesAny(this.slots.subarray(from, to));
  }
}
