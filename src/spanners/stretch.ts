/**
 * `measureStretch`: the stretch that a subgraph really has. The worst ratio occurs between the two ends of a link, so
 * Dijkstra's algorithm runs in the subgraph from each site until all its neighbours in the graph are settled.
 */
import { InputError } from '../base/errors.js';
import { Heap } from '../base/heap.js';
import { checkOptions } from '../base/options.js';
import { reportItem } from '../base/progress.js';
import { Adjacency } from '../graphs/adjacency.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { neighbourLister, withLengths } from '../neighbours/links.js';

/**
 * The real stretch of some of a graph's links: the most that keeping only those lengthens any route. It is
 * `Infinity` if a connection is lost. This looks at every link of the graph, so its time grows with their number.
 *
 * @param graph - The graph.
 * @param kept - The links to keep, such as a spanner.
 * @returns The stretch, which is at least 1.
 * @throws `InputError` if the columns differ in length, or a link is not in the graph.
 * @throws `OptionError` if `graph` is not a graph, or a site does not exist.
 * @cost Time grows with the number of links.
 * @example
 * ```ts
 * const square = diskGraph({ x: [0, 1, 1, 0], y: [0, 0, 1, 1] }, { range: 1 });
 * measureStretch(square, { sources: [0, 1, 2], targets: [1, 2, 3] }); // 3
 * ```
 */
export function measureStretch(graph: Graph, kept: { sources: ArrayLike<number>; targets: ArrayLike<number> }): number {
  checkOptions('measureStretch', arguments[2], []);
  const { size } = checkGraph(graph);
  if (kept?.sources?.length === undefined || kept.sources.length !== kept.targets?.length) {
    throw new InputError('give the links as { sources, targets }, of equal length');
  }
  for (let i = 0; i < kept.sources.length; i++) {
    if (!graph.linked(kept.sources[i], kept.targets[i]))
      throw new InputError(`link ${i}, from ${kept.sources[i]} to ${kept.targets[i]}, is not in the graph`);
  }
  const batch = withLengths(graph, Int32Array.from(kept.sources), Int32Array.from(kept.targets));
  const { offsets, targets, lengths } = Adjacency.fromLinks(
    size,
    batch.sources,
    batch.targets,
    batch.lengths,
    !graph.directed,
  );
  const neighboursOf = neighbourLister(graph, 'out');
  const heap = new Heap(size);
  const distance = new Float64Array(size);
  // Each holds the last source for which the site was reached, or was a neighbour.
  const [reachedFrom, wantedBy] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];

  let worst = 1;
  for (let source = 0; source < size; source++) {
    reportItem('Measuring the stretch', source, size);
    const wanted = neighboursOf(source);
    for (const site of wanted) wantedBy[site] = source;
    heap.clear();
    heap.lower(source, (distance[source] = 0));
    reachedFrom[source] = source;
    for (let left = wanted.length; left > 0;) {
      if (heap.size === 0) return Infinity;
      const site = heap.pop();
      if (wantedBy[site] === source) {
        left--;
        if (distance[site] > 0) worst = Math.max(worst, distance[site] / graph.measure(source, site));
      }
      for (let i = offsets[site]; i < offsets[site + 1]; i++) {
        const through = distance[site] + (lengths as Float64Array)[i];
        if (reachedFrom[targets[i]] === source && through >= distance[targets[i]]) continue;
        reachedFrom[targets[i]] = source;
        heap.lower(targets[i], (distance[targets[i]] = through));
      }
    }
  }
  return worst;
}
