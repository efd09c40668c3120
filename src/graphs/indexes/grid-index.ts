/** A clique grid's answers: components and breadth-first steps, cell by cell (Diameter, section 6.3). */
import { identity, IntList, inverseOf, UnionFind } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import type { CliqueGrid } from '../../spatial/grid/clique-grid.js';
import { RedBlue } from '../../spatial/grid/red-blue.js';
import { GridExpander } from './grid-expander.js';
import type { Direction, SearchIndex, Expander } from './questions.js';

/** Two cells with at most this many pairs are compared pair by pair. */
const FEW_PAIRS = 256;
/** In space a cell has 124 in reach. With this many sites in each, seven of those are enough to join most cells. */
const CROWDED = 1.3;

export class GridIndex implements SearchIndex {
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

  expander(direction: Direction): Expander {
    return new GridExpander(this.grid, direction);
  }

  /** Each cell is a clique, so it is enough to join cells, and to find one link for a pair that is not yet joined. */
  componentRoots(): Int32Array {
    const { grid } = this;
    const { cellStart, cellCount } = grid;
    const joiner = new CellJoiner(grid);
    const giant = grid.chart.layers && this.size > CROWDED * cellCount ? joiner.joinNearest() : -1;
    if (giant >= 0) joiner.joinOutside(giant);
    else joiner.joinAll();
    const roots = new Int32Array(this.size);
    for (let cell = 0; cell < cellCount; cell++) {
      const root = cellStart[joiner.sets.find(cell)];
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) roots[slot] = root;
    }
    return roots;
  }
}

/** Joins cells that a link joins. */
class CellJoiner {
  readonly sets: UnionFind;
  private readonly pairs: CellPairs;

  constructor(private readonly grid: CliqueGrid) {
    this.sets = new UnionFind(grid.cellCount);
    this.pairs = new CellPairs(grid);
  }

  joinAll(): void {
    const { grid } = this;
    for (let cell = 0; cell < grid.cellCount; cell++) this.join(cell, grid.findRuns(cell, false), cell);
  }

  /** Joins each cell to those just before it. Returns the root of a set that then seems to hold most cells, or -1. */
  joinNearest(): number {
    const { grid, sets } = this;
    for (let cell = 0; cell < grid.cellCount; cell++) this.join(cell, grid.findNearestRuns(cell), cell);
    const sample = Int32Array.from({ length: 63 }, (_, i) => sets.find(Math.floor((i * grid.cellCount) / 63))).sort();
    return sample[8] === sample[54] ? sample[31] : -1;
  }

  /** Links within one set need no look, so only the cells outside it ask, and they ask all around. */
  joinOutside(root: number): void {
    const { grid, sets } = this;
    const outside = new IntList();
    for (let cell = 0; cell < grid.cellCount; cell++) if (sets.find(cell) !== root) outside.push(cell);
    for (const cell of outside.view()) this.join(cell, grid.findRuns(cell, true), grid.cellCount);
  }

  /** Tries a cell against those before `end` in the grid's runs. */
  private join(cell: number, used: number, end: number): void {
    const { sets, pairs } = this;
    const { runs } = this.grid;
    let root = sets.find(cell);
    for (let run = 0; run < used; run += 2) {
      for (let other = Math.min(end, runs[run + 1]) - 1; other >= runs[run]; other--) {
        const otherRoot = sets.find(other);
        if (otherRoot !== root && pairs.linked(cell, other)) root = sets.joinRoots(root, otherRoot);
      }
    }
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
    this.surely = chart.surely;
    this.farthest = chart.farthest;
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
