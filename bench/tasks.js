// What is timed in Node. A task gets its input, does any untimed preparation, and returns the function to time.
import Flatbush from 'flatbush';
import KDBush from 'kdbush';
import * as dg from '../dist/index.js';

export function graphOf({ x, y, r, range, model, sphere }) {
  const build = model === 'transmission' ? dg.transmissionGraph : dg.diskGraph;
  return sphere ? build({ lon: x, lat: y }, { range: 1000 * range }) : build({ x, y, r }, { range });
}

/** From columns to the answer, so that the index counts. */
const fromColumns = (ask) => (input) => () => ask(graphOf(input), input);

export const TASKS = {
  components: fromColumns((graph) => dg.components(graph).count),
  anyTriangle: fromColumns((graph) => dg.findTriangle(graph)?.hops ?? 0),
  shortestTriangle: fromColumns((graph) => dg.shortestTriangle(graph)?.length ?? 0),
  girth: fromColumns((graph) => dg.shortestCycle(graph)?.hops ?? 0),
  weightedGirth: fromColumns((graph) => dg.shortestCycle(graph, { weighted: true })?.length ?? 0),

  flatbushIndex: ({ x, y, count }) => () => {
    const index = new Flatbush(count);
    for (let i = 0; i < count; i++) index.add(x[i], y[i], x[i], y[i]);
    index.finish();
    return index.numItems;
  },

  kdbushComponents: ({ x, y, count, range }) => () => {
    const index = new KDBush(count);
    for (let i = 0; i < count; i++) index.add(x[i], y[i]);
    index.finish();
    const parent = Int32Array.from(x, (_, i) => i);
    const find = (i) => {
      while (parent[i] !== i) i = parent[i] = parent[parent[i]];
      return i;
    };
    // Querying in the index's own order is kind to the cache.
    for (const i of index.ids) for (const j of index.within(x[i], y[i], range)) if (j > i) parent[find(j)] = find(i);
    return parent.filter((root, i) => root === i).length;
  },
};
