/** Paths and cycles as they are returned to the caller, in a canonical form and with their lengths. */
import type { Graph } from './graph.js';

/** A path, or a cycle whose first site is not repeated. */
export interface Route {
  /** Indices into the input, in order. */
  sites: number[];
  /** The sum of the lengths of its links, whether or not the search was weighted. */
  length: number;
  /** The number of its links. */
  hops: number;
}

/** Adds up lengths from the shortest, so that the sum does not depend on where a route starts or which way it runs. */
export function totalLength(
  stops: readonly number[],
  closed: boolean,
  length: (s: number, t: number) => number,
): number {
  const lengths = new Float64Array(closed ? stops.length : stops.length - 1);
  for (let i = 0; i < lengths.length; i++) lengths[i] = length(stops[i], stops[(i + 1) % stops.length]);
  return lengths.sort().reduce((sum, part) => sum + part, 0);
}

export function pathOf(graph: Graph, sites: number[]): Route {
  return { sites, length: totalLength(sites, false, (s, t) => graph.measure(s, t)), hops: sites.length - 1 };
}

/** A cycle written from `first` (by default its lowest site) and, if it may run either way, towards the lower neighbour. */
export function cycleOf(graph: Graph, around: number[], first = around.reduce((a, b) => Math.min(a, b))): Route {
  const at = around.indexOf(first);
  const rest = around.slice(at + 1).concat(around.slice(0, at));
  if (graph.symmetric && rest[0] > rest[rest.length - 1]) rest.reverse();
  const sites = [first].concat(rest);
  return { sites, length: totalLength(sites, true, (s, t) => graph.measure(s, t)), hops: sites.length };
}

/** The chain of parents that ends at `last`, from its root. */
export function chainTo(parent: Int32Array, last: number): number[] {
  const chain: number[] = [];
  for (let at = last; at >= 0; at = parent[at]) chain.push(at);
  return chain.reverse();
}
