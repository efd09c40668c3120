/**
 * Cuts a large graph of disks down before a search for a short cycle. A triangle in a thin sample bounds the answer, and every
 * site of a cycle no longer than that has two others within half of it. Few sites do.
 */
import { IntList, sampleOf } from '../arrays.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { countLinks } from '../graphs/links.js';
import { cycleOf, type Route } from '../graphs/route.js';
import { WideCells } from '../spatial/wide-cells.js';

const THINNING = 12;
const LEAST_SIZE = 64 * THINNING;
/** With no triangle to go by, a graph is cut down only if it seems to have at most so many links a site. */
const SPARSE = 0.6;
const MOST_IN_COMPANY = 0.5;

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

/**
 * Keeps every shortest cycle by length, and every shortest triangle, up to `maxLength`. If any triangle will do, it may keep only one.
 * @param search - Finds such a triangle in a smaller graph.
 */
export function narrow(
  graph: Graph,
  maxLength: number,
  anyWillDo: boolean,
  search: (sample: Graph) => Route | null,
): Narrowed {
  const whole = new Narrowed(graph);
  if (!(graph instanceof GeometricGraph && graph.disks.frame.round) || graph.size < LEAST_SIZE) return whole;
  const sample = new Narrowed(graph, sampleOf(graph.size, THINNING));
  const triangle = sample.widen(search(sample.graph));
  if (triangle && (anyWillDo || triangle.length === 0)) return new Narrowed(graph, Int32Array.from(triangle.sites));
  const bound = triangle?.length ?? maxLength;
  if (bound === Infinity && countLinks(sample.graph) * THINNING > SPARSE * sample.graph.size) return whole;

  const { disks } = graph;
  const half = (bound / 2) * disks.frame.scale * (1 + 2 ** -40) + disks.frame.tiny;
  const cells = WideCells.of(disks, disks.chord(Math.min(half, disks.reaches().longest)), MOST_IN_COMPANY);
  if (!cells) return whole;
  const near = new Uint8ClampedArray(graph.size);
  cells.forEachPair((s, t) => {
    near[s]++;
    near[t]++;
  });
  for (const site of cells.crowded) near[site] = 2;
  const kept = new IntList();
  for (let site = 0; site < near.length; site++) if (near[site] >= 2) kept.push(site);
  return new Narrowed(graph, kept.view());
}
