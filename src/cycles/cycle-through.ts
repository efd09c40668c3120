/**
 * The shortest cycle through one site (Girth, Theorem 3.3), without listing links.
 *
 * Such a cycle is a route from one neighbour of the site to a different one. Number the neighbours: any two differ
 * in some bit. So one search for each bit, from the neighbours that have it to those that do not, finds the cycle.
 */
import type { Graph } from '../graphs/graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { chainTo, cycleOf, type Route } from '../graphs/route.js';
import { aStar } from '../paths/a-star.js';
import { Search } from '../paths/search.js';

/** One way to part the neighbours: a cycle leaves for one of `starts`, and comes back from a slot marked in `exits`. */
interface Parting {
  starts: Int32Array;
  exits: Uint8Array;
}

export function shortestCycleThrough(graph: Graph, site: number, weighted: boolean): Route | null {
  const network = graph.index();
  const slot = network.slotOf(site);
  const close = (slots: number[]): Route =>
    cycleOf(
      graph,
      [slot].concat(slots).map((stop) => network.siteAt[stop]),
      site,
    );
  const fewest = fewestHops(network, slot);
  if (!fewest) return null;
  let best = close(fewest);
  if (!weighted) return best;

  for (const { starts, exits } of partings(network, slot, best.length)) {
    const route = aStar(network, {
      starts,
      entryLength: (start) => network.length(slot, start),
      goal: slot,
      exitLength: (exit) => (exits[exit] === 1 ? network.length(exit, slot) : Infinity),
      bound: best.length,
      avoid: slot,
    });
    if (route) best = close(route.slots);
  }
  return best;
}

function fewestHops(network: GraphIndex, slot: number): number[] | null {
  const search = new Search(network);
  let best: number[] | null = null;
  for (const { starts, exits } of partings(network, slot, Infinity)) {
    search.start(starts, slot);
    while ((!best || search.level + 2 < best.length) && search.advance()) {
      const exit = search.queue.subarray(search.levelStart, search.reached).find((reached) => exits[reached] === 1);
      if (exit !== undefined) best = chainTo(search.parent, exit);
    }
    if (best?.length === 2) break;
  }
  return best;
}

function* partings(network: GraphIndex, slot: number, maxLength: number): Generator<Parting, void> {
  const [outs, ins] = (['out', 'in'] as const).map((direction) => {
    const around = neighbourhoodOf(network, direction);
    return around.found.subarray(0, around.all(slot, maxLength));
  });
  // Only a site that is both a way out and a way in needs a number; 0 marks the rest.
  const number = new Int32Array(network.size);
  const exits = new Uint8Array(network.size);
  let count = 0;
  for (const exit of ins) exits[exit] = 1;
  for (const start of outs) if (exits[start] === 1) number[start] = ++count;

  for (let bit = 1; bit <= Math.max(1, count); bit *= 2) {
    for (const side of network.symmetric ? [0] : [0, bit]) {
      const starts = outs.filter((start) => number[start] === 0 || (number[start] & bit) === side);
      for (const exit of ins) exits[exit] = number[exit] === 0 || (number[exit] & bit) !== side ? 1 : 0;
      if (starts.length > 0) yield { starts, exits };
    }
  }
}
