/**
 * Which engine finds the components. `COMPONENT_ENGINES` is the whole choice: the first engine that accepts and suits the graph
 * runs. Four of them only reduce the problem, and hand what is left, as a subgraph, to the engines after them.
 */
import { gatherInts } from '../base/arrays.js';
import { type EngineTable, solve } from '../base/engines.js';
import { type Labelling, UnionFind } from '../base/union-find.js';
import type { Disks } from '../geometry/disks.js';
import { type GeometricGraph, hasPositions } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import type { CliqueGrid } from '../spatial/grid/clique-grid.js';
import { type GridPlan, planWideCells } from '../spatial/grid/grid-plan.js';
import { sieveCellCount, sieveTableSize, withSieve } from '../spatial/grid/sieve.js';
import { occupancyOf, withWideCells } from '../spatial/grid/wide-cells.js';
import { canOpenBox } from '../spatial/images.js';
import { labelOnGrid } from './by-grid.js';
import { searchedRoots, strongRoots, weakRoots } from './by-search.js';
import { labelRoots } from './labels.js';
import { labelInBox } from './open-box.js';
import { hasOutliers, splitOutliers } from './outliers.js';

interface ComponentProblem {
  graph: Graph;
  /** Whether to ignore the direction of links. */
  weak: boolean;
}

/** Only the engine for periodic boxes finds `wraps`. */
type Solution = Labelling & { wraps?: boolean[] };

/** Below this many sites, starting a kernel costs more than it saves. */
const LEAST_FOR_KERNELS = 512;
/** With more clique cells to a site than this, the cells' central sites alone would not hang together. */
const MOST_CELLS_PER_SITE = { flat: 0.5, spatial: 1.8 };
/** With more other sites than this in a site's wide cell, a mean degree of about 11 in the plane, the clique grid is faster. */
const MOST_OCCUPANCY = 3.6;

export const COMPONENT_ENGINES: EngineTable<ComponentProblem, Solution> = {
  job: 'components',
  engines: [
    {
      // One-way links: Kosaraju's two passes for strong components, or one flood in both directions for weak ones.
      name: 'directed search',
      suits: ({ graph }) => !graph.symmetric,
      run: ({ graph, weak }) => labelRoots(graph.index(), (weak ? weakRoots : strongRoots)(graph.index())),
    },
    {
      // A periodic box is cut open, so that the engines below serve it, and the pieces are joined across its sides.
      name: 'open box',
      accepts: ({ graph }) => hasPositions(graph) && graph.symmetric && canOpenBox(graph.disks),
      run: ({ graph }, later) => labelInBox(graph as GeometricGraph, (piece) => later({ graph: piece, weak: false })),
    },
    {
      // A few sites far from the rest are split off, so that the grids below serve the rest.
      name: 'outliers',
      accepts: ({ graph }) => hasPositions(graph) && graph.symmetric && !graph.disks.curved && !graph.disks.box,
      suits: ({ graph }) => graph.size >= LEAST_FOR_KERNELS && hasOutliers(graph.disks as Disks),
      run: ({ graph }, later) => labelWithOutliers(graph.disks as Disks, subgraphLabeller(graph, later)),
    },
    {
      // Dense disks of similar size: most clique cells are joined without sorting the sites.
      name: 'sieve',
      accepts: ({ graph }) => sieveFits(graph),
      suits: ({ graph }) => graph.size >= LEAST_FOR_KERNELS && isWellFilled(graph as GeometricGraph),
      run: ({ graph }, later) => labelBySieve(graph as GeometricGraph, subgraphLabeller(graph, later)),
    },
    {
      // Sparse disks of any sizes: all pairs in touching cells are tested, which is less work than looking around cliques.
      name: 'wide cells',
      accepts: ({ graph }) => widePlanOf(graph) !== null,
      suits: ({ graph }) =>
        graph.size >= LEAST_FOR_KERNELS &&
        occupancyOf(graph.disks as Disks, widePlanOf(graph) as GridPlan) <= MOST_OCCUPANCY,
      run: ({ graph }, later) => labelByWideCells(graph as GeometricGraph, subgraphLabeller(graph, later)),
    },
    {
      // Disks or fat shapes of similar size, at any density: each cell is a clique, so one link joins two cells.
      name: 'clique grid',
      accepts: ({ graph }) => graph.symmetric && graph.grid() !== null,
      run: ({ graph }) => labelOnGrid(graph.grid() as CliqueGrid),
    },
    {
      // Anything else: breadth-first search on the site tree, or on the lists of links.
      name: 'search',
      accepts: ({ graph }) => graph.symmetric,
      run: ({ graph }) => labelRoots(graph.index(), searchedRoots(graph.index())),
    },
  ],
};

/** The components, numbered in the order of their first sites. */
export function labelComponents(graph: Graph, weak: boolean): Solution {
  return solve(COMPONENT_ENGINES, { graph, weak }, graph.monitor);
}

/** Labels the subgraph that some of the sites induce. */
type LabelSubgraph = (sites: Int32Array) => Labelling;

function subgraphLabeller(graph: Graph, later: (part: ComponentProblem) => Labelling): LabelSubgraph {
  return (sites) => later({ graph: graph.subgraph(sites), weak: false });
}

/** The two kernels take true disks whose links go both ways. */
function hasTwoWayDisks(graph: Graph): graph is GeometricGraph {
  return hasPositions(graph) && graph.symmetric && graph.disks.rule.round;
}

/** The sieve's table has a place for each empty cell too, and its memory must stay linear in the sites. */
function sieveFits(graph: Graph): boolean {
  const plan = hasTwoWayDisks(graph) ? graph.gridPlan() : null;
  return plan !== null && sieveTableSize(plan) <= 4 * graph.size + 2 ** 16;
}

function isWellFilled(graph: GeometricGraph): boolean {
  const plan = graph.gridPlan() as GridPlan;
  return sieveCellCount(plan) <= MOST_CELLS_PER_SITE[plan.slabs ? 'spatial' : 'flat'] * graph.size;
}

function widePlanOf(graph: Graph): GridPlan | null {
  return hasTwoWayDisks(graph) ? planWideCells(graph.disks, graph.disks.chord(graph.disks.reaches().longest)) : null;
}

function labelBySieve(graph: GeometricGraph, labelSubgraph: LabelSubgraph): Labelling | null {
  graph.monitor.countSteps(graph.size);
  return withSieve(graph.gridPlan() as GridPlan, (sieve) => {
    joinConnected(sieve.sift(), labelSubgraph, (s, t) => sieve.join(s, t));
    return sieve.label();
  });
}

function labelByWideCells(graph: GeometricGraph, labelSubgraph: LabelSubgraph): Labelling | null {
  const found = withWideCells(graph.disks, widePlanOf(graph) as GridPlan, (cells) => ({
    parts: cells.label(),
    leftOver: cells.leftOver,
  }));
  return found && joinParts(found.parts, found.leftOver, labelSubgraph);
}

function labelWithOutliers(disks: Disks, labelSubgraph: LabelSubgraph): Labelling {
  const { bulk, rest } = splitOutliers(disks);
  const inBulk = labelSubgraph(bulk);
  // Each outlier is a part of its own.
  const numberOf = new Int32Array(inBulk.count).fill(-1);
  const labels = new Int32Array(disks.size);
  let count = 0;
  for (let site = 0, i = 0; site < disks.size; site++) {
    if (bulk[i] !== site) labels[site] = count++;
    else {
      const part = inBulk.labels[i++];
      labels[site] = numberOf[part] < 0 ? (numberOf[part] = count++) : numberOf[part];
    }
  }
  return joinParts({ count, labels }, rest, labelSubgraph);
}

/** Joins parts, which are in the order of their first sites, by the links among some left-over sites. */
function joinParts(parts: Labelling, leftOver: Int32Array, labelSubgraph: LabelSubgraph): Labelling {
  if (leftOver.length === 0) return parts;
  const sets = new UnionFind(parts.count);
  joinConnected(leftOver, labelSubgraph, (s, t) => sets.join(parts.labels[s], parts.labels[t]));
  // A set's root is its first part, so the sets too are in the order of their first sites.
  const { count, labels } = sets.intoLabels();
  return { count, labels: gatherInts(labels, parts.labels) };
}

/** Joins those of some sites that are connected in the subgraph that they induce. */
function joinConnected(sites: Int32Array, labelSubgraph: LabelSubgraph, join: (s: number, t: number) => void): void {
  if (sites.length === 0) return;
  const { count, labels } = labelSubgraph(sites);
  const firsts = new Int32Array(count).fill(-1);
  for (let i = 0; i < sites.length; i++) {
    if (firsts[labels[i]] < 0) firsts[labels[i]] = sites[i];
    else join(firsts[labels[i]], sites[i]);
  }
}
