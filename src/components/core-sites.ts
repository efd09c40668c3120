/**
 * Finds the *core* sites of DBSCAN: those with at least a given number of neighbours. No count needs to go past that number.
 * `CORE_ENGINES` is the whole choice of how to do it.
 */
import { sampleOf } from '../base/arrays.js';
import { type EngineTable, solve } from '../base/engines.js';
import { reportItem } from '../base/progress.js';
import type { Disks } from '../geometry/disks.js';
import { type GeometricGraph, hasPositions } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { countAll } from '../neighbours/counting.js';
import type { Policy } from '../neighbours/policy.js';
import { walk } from '../neighbours/walk.js';
import type { CliqueGrid } from '../spatial/grid/clique-grid.js';
import type { GridPlan } from '../spatial/grid/grid-plan.js';

/** Which sites are core, and the neighbours of the others. All of it is in the slots of one index. */
export interface Cores {
  siteAt: Int32Array;
  /** The disks by slot, if the index holds any. */
  disks?: Disks;
  /** 1 for a slot with enough neighbours. */
  isCore: Uint8Array;
  /** Hands over the neighbours of the other slots. It may pass over one that has no core among them. */
  visitOthers: (takeRow: Policy['takeRow']) => void;
}

interface CoreProblem {
  graph: Graph;
  enough: number;
}

/** With fewer other sites than this in a site's clique cell, the walk is faster whatever a core needs. */
const LEAST_OCCUPANCY = 8;

export const CORE_ENGINES: EngineTable<CoreProblem, Cores> = {
  job: 'cores',
  engines: [
    {
      // So dense that most cells are all core: few pairs are tested, and the grid takes half as long to build as the tree.
      name: 'clique grid',
      accepts: ({ graph }) => hasPositions(graph) && graph.gridPlan() !== null,
      suits: ({ graph, enough }) =>
        isCrowded((graph as GeometricGraph).gridPlan() as GridPlan, Math.max(LEAST_OCCUPANCY, enough)),
      run: ({ graph, enough }) => byGrid(graph.grid() as CliqueGrid, enough),
    },
    { name: 'walk', run: byWalk },
  ],
};

export function findCores(graph: Graph, enough: number): Cores {
  return solve(CORE_ENGINES, { graph, enough }, graph.monitor);
}

/** Whether most sites seem to share their cell with about so many others: then most of a sample that thin share theirs with one. */
function isCrowded({ columns, rows, slabs, groups, bands }: GridPlan, occupancy: number): boolean {
  const sample = sampleOf(columns.values.length, Math.min(occupancy, 2 ** 20));
  const bits = Math.min(28, 36 - Math.clz32(sample.length));
  const mix = (hash: number, cell: number): number => Math.imul(hash ^ (hash >>> 15) ^ cell, 0x9e3779b1);
  const counts = new Uint8Array(2 ** bits);
  let sharing = 0;
  for (let i = 0; i < sample.length; i++) {
    const site = sample[i];
    const row = ((rows.values[site] - rows.low) * rows.perUnit) | 0;
    const column = (columns.values[site] - columns.low) * (bands ? bands.columnsPerUnit[row] : columns.perUnit);
    const slab = slabs ? (slabs.values[site] - slabs.low) * slabs.perUnit : 0;
    const hash = mix(mix(mix(mix(0, groups?.values[site] ?? 0), slab), row), column) >>> (32 - bits);
    // The second site of a cell counts for the first too.
    sharing += counts[hash] === 1 ? 2 : counts[hash] >> 1;
    counts[hash] = Math.min(2, counts[hash] + 1);
  }
  return 2 * sharing > sample.length;
}

function byWalk({ graph, enough }: CoreProblem): Cores {
  const index = graph.index();
  const { counts } = countAll(index, { enough, stage: 'Finding cores' });
  const isCore = new Uint8Array(counts.length);
  for (let slot = 0; slot < counts.length; slot++) isCore[slot] = +(counts[slot] >= enough);
  // One unsigned comparison asks for some neighbours, but too few. A branch between two would be unpredictable.
  const wants = (slot: number): boolean => (counts[slot] - 1) >>> 0 < enough - 1;
  const visitOthers: Cores['visitOthers'] = (takeRow) =>
    walk(index, { direction: 'out', rows: 'slots', once: false, stage: 'Attaching borders', wants, takeRow });
  return { siteAt: index.siteAt, disks: index.disks, isCore, visitOthers };
}

function byGrid(grid: CliqueGrid, enough: number): Cores {
  const isCore = new Uint8Array(grid.disks.size);
  const scan = new GridScan(grid, enough, isCore);
  const visitOthers: Cores['visitOthers'] = (takeRow) => {
    for (let slot = 0; slot < isCore.length; slot++) {
      reportItem('Attaching borders', slot, isCore.length);
      if (isCore[slot] === 0) takeRow(slot, scan.found, scan.listNearCores(slot));
    }
  };
  return { siteAt: grid.order, disks: grid.disks, isCore, visitOthers };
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
    let any = +(cellStart[cell + 1] - cellStart[cell] > enough);
    if (any === 1) isCore.fill(1, cellStart[cell], cellStart[cell + 1]);
    else
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
        isCore[slot] = +(this.surelyHasEnough(slot) || this.list(slot) >= enough);
        any |= isCore[slot];
      }
    for (let run = 0; any === 1 && run < this.used; run += 2)
      for (let other = runs[run]; other < runs[run + 1]; other++) nearCore[other] = 1;
  }

  /** Counts, without unpredictable branches, the sites that are surely in reach of a slot of the cell in hand. It may be among them. */
  private surelyHasEnough(s: number): boolean {
    const { enough, innerCutoff } = this;
    const { disks, cellStart, runs } = this.grid;
    const { x, y, z, spatial } = disks;
    const ownX = x[s];
    const ownY = y[s];
    const ownZ = spatial ? z[s] : 0;
    let count = 0;
    for (let run = 0; run < this.used; run += 2) {
      for (let t = cellStart[runs[run]], end = cellStart[runs[run + 1]]; t < end; t++) {
        const dx = ownX - x[t];
        const dy = ownY - y[t];
        const dz = spatial ? ownZ - z[t] : 0;
        count += +(dx * dx + dy * dy + dz * dz < innerCutoff);
        if (count > enough) return true;
      }
    }
    return false;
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
