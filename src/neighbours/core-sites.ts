/**
 * Finds the *core* sites of DBSCAN: those with at least a given number of neighbours. No count goes past that number.
 */
import { reportItem } from '../base/progress.js';
import type { Graph } from '../graphs/graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import { inSearchOrder } from '../graphs/indexes/search-index.js';
import type { CliqueGrid } from '../spatial/grid/clique-grid.js';

/** Which sites are core, and the neighbours of the others. All of it is in the slots of one index. */
export interface FewNeighbours {
  siteAt: Int32Array;
  /** 1 for a slot with enough neighbours. */
  isCore: Uint8Array;
  found: Int32Array;
  /** Lists into `found` the neighbours of a slot that has too few, or none if none is core, and returns how many. */
  list: (slot: number) => number;
  length: (s: number, t: number) => number;
  subgraph: (slots: Int32Array) => Graph;
}

export function fewNeighboursOf(graph: Graph, enough: number): FewNeighbours {
  const grid = graph.grid();
  const isCore = new Uint8Array(graph.size);
  if (grid) {
    const scan = new GridScan(grid, enough, isCore);
    const subgraph = (slots: Int32Array): Graph => inSearchOrder(graph).subgraph(slots);
    const length = (s: number, t: number): number => grid.disks.length(s, t);
    return {
      siteAt: grid.order,
      isCore,
      found: scan.found,
      list: (slot) => scan.listNearCores(slot),
      length,
      subgraph,
    };
  }
  const index = graph.index();
  const { siteAt } = index;
  const around = neighbourhoodOf(index, 'out');
  for (let slot = 0; slot < graph.size; slot++) {
    reportItem('Finding cores', slot, graph.size);
    isCore[slot] = +(enough === 0 || around.countUpTo(slot, enough) >= enough);
  }
  return {
    siteAt,
    isCore,
    found: around.found,
    list: (slot) => around.all(slot, Infinity),
    length: (s, t) => index.length(s, t),
    subgraph: (slots) => graph.subgraph(slots.map((slot) => siteAt[slot])),
  };
}

/**
 * Finds the core sites on a clique grid. A cell with more than `enough` sites is all core, since it is a clique. Only
 * the sites of smaller cells scan their surroundings, so each cell is scanned O(`enough`) times.
 */
class GridScan {
  readonly found: Int32Array;
  /** 1 for each cell that is within reach of a cell with a core site. */
  private readonly nearCore: Uint8Array;
  private readonly innerCutoff: number;
  private readonly outerCutoff: number;
  /** The cell whose surroundings are in the grid's runs, and how many numbers those fill. */
  private cell = 0;
  private used = -1;

  constructor(
    private readonly grid: CliqueGrid,
    private readonly enough: number,
    isCore: Uint8Array,
  ) {
    const { disks, plan } = grid;
    this.found = new Int32Array(Math.min(enough, disks.size) + 1);
    this.innerCutoff = plan.innerCutoff;
    this.outerCutoff = plan.outerCutoff;
    this.nearCore = new Uint8Array(grid.cellCount);
    for (let cell = 0; cell < grid.cellCount; cell++) {
      reportItem('Finding cores', cell, grid.cellCount);
      this.findCores(cell, isCore);
    }
  }

  /** Lists a slot's neighbours, or none where no core site is in the cells around. It is quickest if slots rise. */
  listNearCores(slot: number): number {
    const { cellStart } = this.grid;
    let cell = slot < cellStart[this.cell] ? 0 : this.cell;
    while (slot >= cellStart[cell + 1]) cell++;
    if (cell !== this.cell) this.used = -1;
    this.cell = cell;
    if (this.nearCore[cell] === 0) return 0;
    if (this.used < 0) this.moveTo(cell);
    return this.list(slot);
  }

  private findCores(cell: number, isCore: Uint8Array): void {
    const { enough, nearCore } = this;
    const { cellStart, runs } = this.grid;
    this.moveTo(cell);
    let around = 0;
    for (let run = 0; run < this.used; run += 2) around += cellStart[runs[run + 1]] - cellStart[runs[run]];
    if (around <= enough) return;
    const isDense = cellStart[cell + 1] - cellStart[cell] > enough;
    let any = 0;
    for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
      isCore[slot] = +(isDense || this.list(slot) >= enough);
      any |= isCore[slot];
    }
    for (let run = 0; any === 1 && run < this.used; run += 2)
      for (let other = runs[run]; other < runs[run + 1]; other++) nearCore[other] = 1;
  }

  /** Lists up to `enough` neighbours of a slot of the cell in hand. */
  private list(s: number): number {
    const { found, enough, innerCutoff, outerCutoff } = this;
    const { disks, cellStart, runs } = this.grid;
    let count = 0;
    for (let run = 0; run < this.used; run += 2) {
      for (let t = cellStart[runs[run]], end = cellStart[runs[run + 1]]; t < end; t++) {
        const apart = disks.chordSquared(s, t);
        if (apart > outerCutoff || t === s || !(apart < innerCutoff || disks.linked(s, t))) continue;
        found[count++] = t;
        if (count >= enough) return count;
      }
    }
    return count;
  }

  private moveTo(cell: number): void {
    const { runs, disks } = this.grid;
    this.cell = cell;
    this.used = this.grid.findRuns(this.cell, true);
    // On the sphere, a row's two runs can overlap.
    for (let run = 2; disks.curved && run < this.used; run += 2) {
      if (runs[run] >= runs[run - 1] || runs[run + 1] <= runs[run - 2]) continue;
      runs[run] = Math.min(runs[run], runs[run - 2]);
      runs[run + 1] = Math.max(runs[run + 1], runs[run - 1]);
      runs[run - 1] = runs[run - 2];
    }
  }
}
