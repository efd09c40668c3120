/** The cut sites, or articulation points, of a graph, found without listing all of its links. */
import { checkOptions } from '../base/options.js';
import { IntList } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { Adjacency } from '../graphs/adjacency.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import { reportItem } from '../base/progress.js';

/**
 * The sites whose loss splits their component, in increasing order.
 *
 * Two scan-first forests, the second avoiding the links of the first, have the same cut sites as the whole graph
 * (Cheriyan, Kao and Thurimella's sparse certificate), so at most 2n links are ever listed.
 *
 * @param graph - The graph.
 * @returns Their indices.
 * @throws `OptionError` if `graph` is not a graph.
 * @throws `UnsupportedError` if links are one-way.
 * @cost Õ(nL² + n^1.5).
 * @example
 * ```ts
 * Array.from(cutSites(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 }))); // [1]
 * ```
 */
export function cutSites(graph: Graph): Int32Array {
  checkOptions('cutSites', arguments[1], []);
  if (!checkGraph(graph).symmetric) {
    throw new UnsupportedError(
      'cut sites are defined where links go both ways, and here they have a direction: use the disk model, or one range for all',
    );
  }
  const index = graph.index();
  const first = scanFirstForest(index, new Int32Array(index.size).fill(-1));
  const [sources, targets] = [new IntList(2 * index.size), new IntList(2 * index.size)];
  for (const forest of [first, scanFirstForest(index, first)]) {
    forest.forEach((parent, slot) => {
      if (parent < 0) return;
      sources.push(parent);
      targets.push(slot);
    });
  }
  const cuts = articulations(Adjacency.fromLinks(index.size, sources.view(), targets.view(), null, true));
  return index.siteAt.filter((_, slot) => cuts[slot] === 1).sort();
}

/** The parents in a breadth-first forest of the graph without the links of the forest `without`. */
function scanFirstForest(index: GraphIndex, without: Int32Array): Int32Array {
  const unvisited = index.unvisited();
  const parent = new Int32Array(index.size).fill(-1);
  const queue = new Int32Array(index.size);
  for (let root = 0, length = 0, at = 0; root < index.size; root++) {
    if (!unvisited.has(root)) continue;
    unvisited.remove(root);
    queue[length++] = root;
    for (; at < length; at++) {
      reportItem('Growing a forest', at, index.size);
      const slot = queue[at];
      for (let i = 0, count = unvisited.list(slot, 'out', index.size); i < count; i++) {
        const next = unvisited.found[i];
        if (without[next] === slot || without[slot] === next) continue;
        parent[next] = slot;
        unvisited.remove(next);
        queue[length++] = next;
      }
    }
  }
  return parent;
}

/** Hopcroft and Tarjan's low points, without recursion. */
function articulations({ size, offsets, targets }: Adjacency): Uint8Array {
  const cuts = new Uint8Array(size);
  // Entry times start at 1, so that 0 is unvisited.
  const [entered, low, stack] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const nextLink = offsets.slice();
  let time = 0;
  for (let root = 0; root < size; root++) {
    if (entered[root] !== 0) continue;
    entered[root] = low[root] = ++time;
    stack[0] = root;
    for (let top = 0, branches = 0; top >= 0;) {
      const vertex = stack[top];
      if (nextLink[vertex] < offsets[vertex + 1]) {
        const next = targets[nextLink[vertex]++];
        if (entered[next] === 0) {
          entered[next] = low[next] = ++time;
          stack[++top] = next;
        } else low[vertex] = Math.min(low[vertex], entered[next]);
      } else if (--top >= 0) {
        const above = stack[top];
        low[above] = Math.min(low[above], low[vertex]);
        if (top === 0 ? ++branches > 1 : low[vertex] >= entered[above]) cuts[above] = 1;
      }
    }
  }
  return cuts;
}
