/**
 * Cuts a large graph of disks down before a search for a short cycle. A triangle in a thin sample bounds the answer, and every
 * site of a cycle no longer than that has two others within half of it. Few sites do. Without such a bound, sparse sites
 * are still cut down to the corners of what may be triangles.
 */
import { sampleOf } from '../base/arrays.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { WideCells } from '../spatial/grid/wide-cells.js';

const THINNING = 12;
const LEAST_SIZE = 64 * THINNING;
/** With more sites to a wide cell, few would go. */
const MOST_COMPANY = 5;

/** A subgraph that holds what is looked for, if the whole does. */
export class Narrowed {
  readonly graph: Graph;

  constructor(
    private readonly whole: Graph,
    /** Null for all. */
    private readonly sites: Int32Array | null = null,
  ) {
    this.graph = sites ? whole.subgraph(sites) : whole;
  }

  /** One of its cycles, in the numbers of the whole. */
  widen(cycle: Route | null): Route | null {
    const { whole, sites } = this;
    if (!cycle || !sites) return cycle;
    return cycleOf(
      whole,
      cycle.sites.map((site) => sites[site]),
    );
  }
}

/** What a search is for: triangles, or cycles of any number of links; the shortest, unless any triangle will do. */
export interface Wanted {
  onlyTriangles: boolean;
  anyWillDo: boolean;
  maxLength: number;
}

/** @param search - Finds a wanted triangle in a smaller graph. */
export function narrow(
  graph: Graph,
  { onlyTriangles, anyWillDo, maxLength }: Wanted,
  search: (sample: Graph) => Route | null,
): Narrowed {
  const whole = new Narrowed(graph);
  if (!(graph instanceof GeometricGraph && graph.disks.frame.round) || graph.size < LEAST_SIZE) return whole;
  // An index that is at hand finds some triangle sooner, and wide cells cannot serve a box.
  if (anyWillDo ? graph.hasTree : graph.disks.periods) return whole;
  const sample = new Narrowed(graph, sampleOf(graph.size, THINNING));
  const triangle = sample.widen(search(sample.graph));
  if (triangle && (anyWillDo || triangle.length === 0)) return new Narrowed(graph, Int32Array.from(triangle.sites));
  const bound = triangle?.length ?? maxLength;
  if (bound === Infinity && !onlyTriangles) return whole;

  const { disks } = graph;
  const half = (bound / 2) * disks.frame.scale * (1 + 2 ** -40) + disks.frame.tiny;
  const cells = WideCells.of(disks, disks.chord(Math.min(half, disks.reaches().longest)), MOST_COMPANY);
  return cells ? new Narrowed(graph, cells.candidates(onlyTriangles)) : whole;
}
