/**
 * Cuts a graph down to a subgraph that still holds a shortest cycle, before that is searched for. A triangle in a thin sample bounds
 * the answer, and every site of a cycle no longer than that has two others within half of the bound. Few sites do.
 * `REDUCTION_ENGINES` is the whole choice of how to do it.
 */
import { sampleOf } from '../base/arrays.js';
import { type EngineTable, solve } from '../base/engines.js';
import type { Disks } from '../geometry/disks.js';
import type { Graph } from '../graphs/graph.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { type GridPlan, planWideCells } from '../spatial/grid/grid-plan.js';
import { cycleCandidates, occupancyOf, withWideCells } from '../spatial/grid/wide-cells.js';

/** What a search is for: triangles, or cycles of any number of links; the shortest, unless any triangle will do. */
export interface Wanted {
  onlyTriangles: boolean;
  anyWillDo: boolean;
  maxLength: number;
}

interface ReductionProblem extends Wanted {
  graph: Graph;
  /** Finds a wanted triangle in a smaller graph. */
  findTriangle: (sample: Graph) => Route | null;
}

/** A subgraph that holds what is looked for, if the whole graph does. */
export class Reduced {
  readonly graph: Graph;

  /** @param sites - Null for all. */
  constructor(
    private readonly whole: Graph,
    private readonly sites: Int32Array | null = null,
  ) {
    this.graph = sites ? whole.subgraph(sites) : whole;
  }

  /** One of the subgraph's cycles, in the numbers of the whole. */
  inWhole(cycle: Route | null): Route | null {
    const { whole, sites } = this;
    if (!cycle || !sites) return cycle;
    return cycleOf(
      whole,
      cycle.sites.map((site) => sites[site]),
    );
  }
}

/** The sample has one site in so many. A thinner one would give a looser bound, and a thicker one would cost more. */
const THINNING = 12;
/** A smaller graph is searched whole sooner than it is cut down. */
const LEAST_SIZE = 64 * THINNING;
/** With more other sites than this in a site's wide cell, most sites have two neighbours, and few would be dropped. */
const MOST_OCCUPANCY = 5;

export const REDUCTION_ENGINES: EngineTable<ReductionProblem, Reduced> = {
  job: 'reduction',
  engines: [
    {
      // A triangle in a sample either is the answer, or bounds it for the next engine. That one cannot serve a periodic box.
      name: 'sample',
      accepts: ({ graph }) => graph.disks?.rule.round === true && graph.size >= THINNING,
      suits: ({ graph, anyWillDo }) => graph.size >= LEAST_SIZE && (anyWillDo || !graph.disks?.box),
      run(problem, later) {
        const { graph, anyWillDo, maxLength } = problem;
        const sample = new Reduced(graph, sampleOf(graph.size, THINNING));
        const triangle = sample.inWhole(problem.findTriangle(sample.graph));
        if (triangle && (anyWillDo || triangle.length === 0))
          return new Reduced(graph, Int32Array.from(triangle.sites));
        return later({ ...problem, maxLength: triangle?.length ?? maxLength });
      },
    },
    {
      // Keeps the sites that have two others within half the bound; or, without a bound, the corners of what may be triangles.
      name: 'wide cells',
      accepts: (problem) => planFor(problem) !== null,
      suits: (problem) =>
        problem.graph.size >= LEAST_SIZE &&
        occupancyOf(problem.graph.disks as Disks, planFor(problem) as GridPlan) <= MOST_OCCUPANCY,
      run(problem) {
        const { graph, onlyTriangles } = problem;
        const plan = planFor(problem) as GridPlan;
        const kept = withWideCells(graph.disks as Disks, plan, (cells) => cycleCandidates(cells, onlyTriangles));
        return kept && new Reduced(graph, kept);
      },
    },
    { name: 'whole graph', run: ({ graph }) => new Reduced(graph) },
  ],
};

export function reduce(graph: Graph, wanted: Wanted, findTriangle: ReductionProblem['findTriangle']): Reduced {
  return solve(REDUCTION_ENGINES, { graph, ...wanted, findTriangle }, graph.monitor);
}

/** Wide cells for the longest link that a wanted cycle can have. */
function planFor({ graph: { disks }, onlyTriangles, maxLength }: ReductionProblem): GridPlan | null {
  if (!disks?.rule.round || (maxLength === Infinity && !onlyTriangles)) return null;
  const half = (maxLength / 2) * disks.metric.scale * (1 + 2 ** -40) + disks.metric.errorFloor;
  return planWideCells(disks, disks.chord(Math.min(half, disks.reaches().longest)));
}
