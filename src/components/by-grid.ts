/** Components on a clique grid (Diameter, section 6.3). Each cell is a clique, so one link is enough to join two cells. */
import { identity, IntList } from '../base/arrays.js';
import { type Labelling, likelyLargestSet, UnionFind } from '../base/union-find.js';
import type { Disks } from '../geometry/disks.js';
import type { CliqueGrid } from '../spatial/grid/clique-grid.js';
import { RedBlue } from '../spatial/grid/red-blue.js';
import { labelRoots } from './labels.js';

/** Two cells with at most this many pairs are compared pair by pair. */
const FEW_PAIRS = 256;
/** In space a cell has 124 others in reach. With this many sites in each, looking at seven of those joins most cells. */
const WELL_FILLED = 1.3;
/** A set with this share of the cells is worth skipping. */
const GIANT_SHARE = 3 / 4;

export function labelOnGrid(grid: CliqueGrid): Labelling {
  const { cellStart, cellCount } = grid;
  const { size } = grid.disks;
  const joiner = new CellJoiner(grid);
  const giant = grid.plan.slabs && size > WELL_FILLED * cellCount ? joiner.joinNearest() : -1;
  if (giant >= 0) joiner.joinOutside(giant);
  else joiner.joinAll();
  const roots = new Int32Array(size);
  for (let cell = 0; cell < cellCount; cell++) {
    const root = cellStart[joiner.sets.find(cell)];
    for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) roots[slot] = root;
  }
  return labelRoots({ siteAt: grid.order }, roots);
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
    const { root, share } = likelyLargestSet(grid.cellCount, (cell) => sets.find(cell));
    return share >= GIANT_SHARE ? root : -1;
  }

  /**
   * Finishes the joining, given the root of a giant set. Only the cells outside that set search, and they search in all
   * directions.
   */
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
  private readonly innerCutoff: number;
  private readonly outerCutoff: number;
  private readonly redBlue: RedBlue;
  private slots: Int32Array | null = null;

  constructor(private readonly grid: CliqueGrid) {
    const { disks, plan } = grid;
    this.disks = disks;
    this.innerCutoff = plan.innerCutoff;
    this.outerCutoff = plan.outerCutoff;
    this.redBlue = new RedBlue(disks, plan, 'out');
  }

  linked(a: number, b: number): boolean {
    const { disks, innerCutoff, outerCutoff } = this;
    const { cellStart } = this.grid;
    const from = cellStart[b];
    const to = cellStart[b + 1];
    for (let s = cellStart[a], tries = 0; s < cellStart[a + 1]; s++) {
      const end = Math.min(to, from + FEW_PAIRS);
      for (let t = from; t < end; t++) {
        const apart = disks.chordSquared(s, t);
        if (apart <= outerCutoff && (apart < innerCutoff || disks.linked(s, t))) return true;
      }
      if ((tries += to - from) > FEW_PAIRS) return this.linkedByRedBlue(a, from, to);
    }
    return false;
  }

  private linkedByRedBlue(a: number, from: number, to: number): boolean {
    const { cellStart } = this.grid;
    this.slots ??= identity(this.disks.size);
    this.redBlue.setReds(this.slots.subarray(cellStart[a]), cellStart[a + 1] - cellStart[a]);
    return this.redBlue.matchesAny(this.slots.subarray(from, to));
  }
}
