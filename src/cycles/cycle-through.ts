/**
 * The shortest cycle through one site, without listing links. This file counts hops; lightest-cycle-through.ts, lengths.
 *
 * Such a cycle is a route from one neighbour of the site to a different one, which avoids the site itself. If the
 * neighbours are numbered, any two differ in some bit. So for each bit we search from the neighbours that have it clear
 * to those that have it set, and one of these O(log n) searches finds the cycle. A directed graph needs both
 * directions.
 */
import type { Graph } from '../graphs/graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { chainTo, cycleOf, type Route } from '../graphs/route.js';
import { Search } from '../paths/search.js';
import { lightestCycleThrough } from './lightest-cycle-through.js';

/**
 * A split of the site's neighbours. A cycle leaves the site for one of `starts`, and returns from a slot marked in
 * `exits`.
 */
interface Bipartition {
  starts: Int32Array;
  exits: Uint8Array;
}

export function shortestCycleThrough(graph: Graph, site: number, weighted: boolean): Route | null {
  const index = graph.index();
  const slot = index.slotOf(site);
  const slots = weighted ? lightestCycleThrough(index, slot) : fewestHops(index, slot);
  return (
    slots &&
    cycleOf(
      graph,
      [slot].concat(slots).map((stop) => index.siteAt[stop]),
      site,
    )
  );
}

/** The other slots of a cycle through this one that has the fewest links, or null. */
function fewestHops(index: GraphIndex, slot: number): number[] | null {
  const search = new Search(index);
  let best: number[] | null = null;
  for (const { starts, exits } of bipartitions(index, slot)) {
    search.start(starts, slot);
    while ((!best || search.level + 2 < best.length) && search.advance()) {
      const exit = search.queue.subarray(search.levelStart, search.reached).find((reached) => exits[reached] === 1);
      if (exit !== undefined) best = chainTo(search.parent, exit);
    }
    if (best?.length === 2) break;
  }
  return best;
}

/** The splits, by each bit, of the neighbours. Each one overwrites the `exits` of the one before. */
function* bipartitions(index: GraphIndex, slot: number): Generator<Bipartition, void> {
  const [outs, ins] = (['out', 'in'] as const).map((direction) => {
    const around = neighbourhoodOf(index, direction);
    return around.found.subarray(0, around.all(slot, Infinity));
  });
  // Only a site that is both an out-neighbour and an in-neighbour needs a number. The others keep 0.
  const number = new Int32Array(index.size);
  const exits = new Uint8Array(index.size);
  let count = 0;
  for (const exit of ins) exits[exit] = 1;
  for (const start of outs) if (exits[start] === 1) number[start] = ++count;

  for (let bit = 1; bit <= Math.max(1, count); bit *= 2) {
    for (const side of index.symmetric ? [0] : [0, bit]) {
      const starts = outs.filter((start) => number[start] === 0 || (number[start] & bit) === side);
      for (const exit of ins) exits[exit] = number[exit] === 0 || (number[exit] & bit) !== side ? 1 : 0;
      if (starts.length > 0) yield { starts, exits };
    }
  }
}
