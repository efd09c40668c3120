/**
 * Breadth-first search through a spanner (Spanner, Algorithm 1).
 *
 * By Lemma 4.1, each site of the next level ends a path in the spanner that starts in the current level and then stays
 * in the next. So the search follows only the spanner's links, and tests each site that it comes to for a link from the
 * current level.
 */
import { IntList } from '../base/arrays.js';
import { Adjacency } from '../graphs/adjacency.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { FEWEST_CONES } from '../spanners/cones.js';
import { coneLinks } from '../spanners/spanner.js';
import { RangeQuery } from '../spatial/tree/range-query.js';
import { anyNeighbour } from '../spatial/tree/searches.js';

export function bfsThroughSpanner(
  graph: GeometricGraph,
  sources: number[],
  maxHops: number,
): { hops: Int32Array; parent: Int32Array } {
  const links = coneLinks(graph, FEWEST_CONES);
  const { offsets, targets } = Adjacency.fromLinks(graph.size, links.sources, links.targets, null, !graph.directed);
  const hops = new Int32Array(graph.size).fill(-1);
  const parent = new Int32Array(graph.size).fill(-1);
  const testedAt = new Int32Array(graph.size);
  const queue = new IntList(graph.size);
  for (const source of new Set(sources)) {
    hops[source] = 0;
    queue.push(source);
  }

  for (let level = 1, from = 0; from < queue.length && level <= maxHops; level++) {
    const to = queue.length;
    const coveredBy = coverTest(graph, queue.values.subarray(from, to));
    for (let at = from; at < queue.length; at++) {
      for (let i = offsets[queue.values[at]]; i < offsets[queue.values[at] + 1]; i++) {
        const site = targets[i];
        if (hops[site] >= 0 || testedAt[site] === level) continue;
        testedAt[site] = level;
        parent[site] = at < to ? queue.values[at] : coveredBy(site);
        if (parent[site] < 0) continue;
        hops[site] = level;
        queue.push(site);
      }
    }
    from = to;
  }
  return { hops, parent };
}

/** Finds a frontier site that links to a given one, or -1. A tree of the frontier stands in for the paper's power diagram. */
function coverTest(graph: GeometricGraph, frontier: Int32Array): (site: number) => number {
  if (frontier.length <= 16) return (site) => frontier.find((other) => graph.hasLink(other, site)) ?? -1;
  const { tree } = graph.subgraph(frontier).treeOfDisks();
  const query = new RangeQuery(tree, 'in');
  return (site) => {
    const slot = anyNeighbour(query, query.aimFrom(graph.disks, site));
    return slot < 0 ? -1 : frontier[tree.order[slot]];
  };
}
