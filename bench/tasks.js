// What is timed in Node. A task gets its input, does any untimed preparation, and returns the function to time.
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import Flatbush from 'flatbush';
import KDBush from 'kdbush';
import { seededRandom } from '../dist/generate/workloads.js';

/** A child process is told which build to time. */
const root = process.argv[1].endsWith('child.js') ? process.argv[3] : fileURLToPath(new URL('..', import.meta.url));
const dg = await import(pathToFileURL(join(root, 'dist/index.js')));
const { eccentricitiesAsync, readGraph } = await import(pathToFileURL(join(root, 'dist/node.js')));

function graphOf({
  x,
  y,
  r,
  radii,
  range,
  model,
  sphere,
  geo,
  shape,
  side,
  dimensions,
  periodic,
  box,
  groupOf,
  stretch,
}) {
  if (stretch) range *= stretch;
  if (periodic) box = Array(dimensions).fill(side);
  if (side || dimensions === 3)
    return dg.diskGraph({ x, y, z: r, r: radii }, { range, dimensions, box, groups: groupOf });
  if (shape) return dg.shapeGraph({ x, y, r }, { range, shape });
  const build = model === 'transmission' ? dg.transmissionGraph : dg.diskGraph;
  if (geo) return build({ lon: x, lat: y }, { range });
  return sphere ? build({ lon: x, lat: y }, { range: 1000 * range }) : build({ x, y, r }, { range });
}

/** From columns to the answer, so that the index counts. */
const fromColumns = (ask) => (input) => () => ask(graphOf(input), input);

/** From the columns of the even sites and of the odd ones. */
const fromHalves =
  (ask) =>
  ({ x, y, range }) => {
    const half = (values, odd) => values.filter((_, site) => site % 2 === odd);
    const [sites, others] = [0, 1].map((odd) => ({ x: half(x, odd), y: half(y, odd) }));
    return () => ask(sites, others, range);
  };

const highest = (values) => values.reduce((a, b) => Math.max(a, b));

/** Hexagons around the sites, each turned by its own angle, and sized so that they meet as often as the disks do. */
function hexagons({ x, y, range }) {
  const corner = (i, k) =>
    [Math.cos, Math.sin].map((f, axis) => [x, y][axis][i] + 0.5487 * range * f(i + ((k % 6) * Math.PI) / 3));
  return Array.from(x, (_, i) => ({ type: 'Polygon', coordinates: [[0, 1, 2, 3, 4, 5, 6].map((k) => corner(i, k))] }));
}

const fromPolygons = (ask) => (input) => {
  const polygons = hexagons(input);
  return () => ask(dg.shapeGraph({ polygons }));
};

/** Ragged patches of 50 vertices around the sites. peers.py makes the same. */
function patches({ x, y }) {
  const corner = (i, k) => {
    const radius = 0.25 + 0.05 * Math.sin(i + 7 * k);
    return [x[i] + radius * Math.cos((k * Math.PI) / 25), y[i] + radius * Math.sin((k * Math.PI) / 25)];
  };
  return Array.from(x, (_, i) => ({
    type: 'Polygon',
    coordinates: [Array.from({ length: 51 }, (_, k) => corner(i, k % 50))],
  }));
}

function linkArrays(input) {
  const links = [...dg.linkBatches(graphOf(input))];
  const [sources, targets] = ['sources', 'targets'].map((name) =>
    Int32Array.from(links.flatMap((batch) => [...batch[name]])),
  );
  return { sources, targets, size: input.count };
}

export const QUERIES = 200_000;

const oracleQueries = (options) => (input) => {
  const oracle = dg.distanceOracle(graphOf(input), options);
  const random = seededRandom(3);
  const sites = Int32Array.from({ length: 2 * QUERIES }, () => input.count * random());
  return () => {
    let sum = 0;
    for (let i = 0; i < sites.length; i += 2) sum += oracle.hops(sites[i], sites[i + 1]);
    return sum;
  };
};

export const TASKS = {
  components: fromColumns((graph) => dg.components(graph).count),
  links: fromColumns((graph) => dg.countLinks(graph)),
  list: fromColumns((graph) => {
    let links = 0;
    for (const { lengths } of dg.linkBatches(graph)) links += lengths.length;
    return links;
  }),
  degrees: fromColumns((graph) => dg.degrees(graph)[0]),
  neighbourSums(input) {
    const values = Float64Array.from(input.x, (_, i) => (i % 97) / 7);
    return () => dg.neighbourSums(graphOf(input), values)[0];
  },
  neighbourCounts(input) {
    const types = Int32Array.from(input.x, (_, i) => i % 10);
    return () => dg.neighbourCounts(graphOf(input), types)[0][0];
  },
  joinNearest: fromHalves((sites, others) => dg.join(sites, others).nearest[0]),
  joinCounts: fromHalves((sites, others, range) => dg.join(sites, others, { range }).pairs),
  anyTriangle: fromColumns((graph) => dg.findTriangle(graph)?.hops ?? 0),
  shortestTriangle: fromColumns((graph) => dg.shortestTriangle(graph)?.length ?? 0),
  girth: fromColumns((graph) => dg.shortestCycle(graph)?.hops ?? 0),
  weightedGirth: fromColumns((graph) => dg.shortestCycle(graph, { weighted: true })?.length ?? 0),
  distanceTree: fromColumns((graph) => dg.distanceTree(graph, 0).distance.filter(Number.isFinite).length),
  weightedCycleThrough: fromColumns((graph) => dg.shortestCycle(graph, { weighted: true, through: 0 })?.length ?? 0),
  // To the site that is the most hops away, which is found before the clock starts.
  weightedPath(input) {
    const { hops } = dg.bfsTree(graphOf(input), 0);
    const goal = hops.indexOf(highest(hops));
    return () => dg.shortestPath(graphOf(input), 0, goal, { weighted: true }).length;
  },
  bfs: fromColumns((graph) => highest(dg.bfsTree(graph, 0).hops)),
  // From the first four sites generated, wherever they were shuffled to. In near-miss they are in the hub, the rim and each rail.
  bfsFromFour: fromColumns((graph, { starts }) => starts.map((site) => highest(dg.bfsTree(graph, site).hops)).at(-1)),
  bfsThroughSpanner: fromColumns((graph) => highest(dg.bfsTree(graph, 0, { method: 'spanner' }).hops)),
  spanner: fromColumns((graph) => dg.spanner(graph, { stretch: 1.5 }).sources.length),
  connect: fromColumns((graph) => dg.connectingRange(graph)),
  connectByGap: fromColumns((graph) => dg.connectingGap(graph)),
  pairCounts: fromColumns((graph, { range }) => {
    const at = Array.from({ length: 20 }, (_, i) => (range * (i + 1)) / 20);
    return dg.pairCounts(graph, { at }).reduce((sum, { pairs }) => sum + pairs, 0);
  }),
  sweep: fromColumns((graph) => dg.sweep(graph, { at: Array.from({ length: 1000 }, (_, i) => (i + 1) / 1000) }).length),
  dbscan: (input) => () =>
    dg.dbscan(graphOf({ ...input, range: input.reach ?? input.range }), { minSites: input.minSites ?? 20 }).noise,
  diameter: fromColumns((graph) => dg.diameter(graph).diameter),
  approximateDiameter: fromColumns((graph) => dg.diameter(graph, { approx: true }).diameter),
  eccentricities: fromColumns(async (graph, { threads }) => highest(await eccentricitiesAsync(graph, { threads }))),
  approximateEccentricities: fromColumns((graph) => highest(dg.eccentricities(graph, { approx: true }))),
  oracle: fromColumns((graph) => dg.distanceOracle(graph).byteLength),
  patterns: fromColumns((graph) => dg.distanceOracle(graph, { method: 'patterns' }).byteLength),
  labels: fromColumns((graph) => dg.distanceOracle(graph, { method: 'labels' }).byteLength),
  patternsQueries: oracleQueries({ method: 'patterns' }),
  labelsQueries: oracleQueries({ method: 'labels' }),
  exact: fromColumns((graph) => dg.distanceOracle(graph, { exact: true }).byteLength),
  exactQueries: oracleQueries({ exact: true }),
  polygonComponents: fromPolygons((graph) => dg.components(graph).count),
  polygonBfs: fromPolygons((graph) => highest(dg.bfsTree(graph, 0).hops)),
  patchComponents(input) {
    const polygons = patches(input);
    return () => dg.components(dg.shapeGraph({ polygons }, { gap: input.gap })).count;
  },
  readCsv:
    ({ csv }) =>
    async () =>
      (await readGraph(csv, { range: 1 })).graph.size,

  /** From batches that were listed beforehand to the bytes of a file, which are not stored. The answer is the number of links. */
  async writeLinks(input) {
    const [{ writerFor }, { Ids }, { TextList }] = await Promise.all(
      ['datasets/results/writers', 'datasets/ids', 'base/texts'].map(
        (name) => import(pathToFileURL(join(root, `dist/${name}.js`))),
      ),
    );
    const { x, y, count, extension, textIds } = input;
    const batches = [...dg.linkBatches(graphOf(input))];
    const ids = new Ids(count, textIds ? TextList.of(Array.from(x, (_, i) => `site-${i}`)) : null);
    const write = writerFor(`links.${extension}`, { ids, graph: graphOf(input), places: { x, y, degrees: false } });
    return () => {
      for (const chunk of write({ kind: 'links', valueName: 'length', directed: false, batches }))
        Buffer.byteLength(chunk);
      return batches.reduce((sum, { lengths }) => sum + lengths.length, 0);
    };
  },

  bfsOnIndex(input) {
    const graph = graphOf(input);
    dg.bfsTree(graph, 0);
    return () => dg.bfsTree(graph, 1).hops[0];
  },

  robustGirth(input) {
    const links = linkArrays(input);
    return () => dg.robustGirth(dg.explicitGraph(links)).cycle.hops;
  },

  /** The answer is the numerator without the first site. */
  importance: fromColumns((graph, { index, halfRanges }) => {
    const halfDistance = index === 'pc' ? halfRanges * graph.geometry.r : undefined;
    const { numerator, loss } = dg.importance(graph, { index, halfDistance });
    return numerator * (1 - loss[0] / 100);
  }),
  bfsTreeFromAll: fromColumns((graph) => {
    for (let site = 0; site < graph.size; site++) dg.bfsTree(graph, site);
    return graph.size;
  }),

  flatbushIndex:
    ({ x, y, count }) =>
    () => {
      const index = new Flatbush(count);
      for (let i = 0; i < count; i++) index.add(x[i], y[i], x[i], y[i]);
      index.finish();
      return index.numItems;
    },

  kdbushComponents:
    ({ x, y, count, range }) =>
    () => {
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
