// The calls that are hunted, the models that each serves, and the exponent that it must stay under.
// An `unbounded` call has no proven bound, and does not count all its steps, so it is measured by CPU time.
import * as dg from '../../dist/index.js';
import { MODELS as BALLS, SHAPES } from './recipes.js';

const MODELS = [...BALLS, ...SHAPES];
const TWO_WAY = MODELS.filter((model) => model !== 'transmission');
const spread = (graph) => [0, graph.size >> 1, graph.size - 1];

function* coverQueries({ size, geometry: { r } }) {
  // Only the first query that is covered is answered, so each asks of an interval that holds no neighbour if it can.
  for (let site = 0; site < size; site++) yield { site, minRadius: 4 * r[site] + 1e-9, maxRadius: r[size - 1 - site] };
}

/** Joins every other site with the rest. */
function joinHalves(_, { sites, options }) {
  const halves = [0, 1].map((half) => sites.filter((_, i) => i % 2 === half));
  return dg.join(...halves.map((half) => (half[0].type ? { polygons: half } : half)), options);
}

function countListed(graph) {
  let count = 0;
  for (const { sources } of dg.linkBatches(graph)) if ((count += sources.length) > 1000 * graph.size) break;
  return count;
}

/** `output` gives the size of an answer that can be larger than the input. The cost is then shared among both. */
const unbounded = (models, ask, output) => ({ models, ask, output, unbounded: true });

export const QUARRY = {
  triangle: { models: MODELS, ask: (graph) => dg.findTriangle(graph) },
  'weighted-girth': { models: MODELS, ask: (graph) => dg.girth(graph, { weighted: true }) },
  girth: { models: MODELS, ask: (graph) => dg.girth(graph) },
  components: { models: MODELS, ask: (graph) => dg.components(graph) },
  bfs: { models: MODELS, ask: (graph) => spread(graph).map((site) => dg.bfsTree(graph, site)) },
  'cut-sites': { models: TWO_WAY, ask: (graph) => dg.cutSites(graph) },
  spanner: { models: ['disk', 'transmission', 'unit'], ask: (graph) => dg.spanner(graph) },
  r1: { models: ['transmission'], ask: (graph) => dg.linksToLargeSites(graph) },
  r2: { models: ['transmission'], ask: (graph) => dg.findCoveringSite(graph, coverQueries(graph)) },
  clustering: { models: ['unit'], ask: (graph) => dg.cliqueClustering(graph) },
  'approximate-diameter': { models: ['unit'], most: 1.6, ask: (graph) => dg.diameter(graph, { approx: true }) },
  counting: unbounded(MODELS, (graph) => dg.countLinks(graph)),
  listing: unbounded(MODELS, countListed, (count) => count),
  'weighted-path': unbounded(MODELS, (graph) =>
    spread(graph).map((site) => dg.shortestPath(graph, 0, site, { weighted: true })),
  ),
  ...('distanceTree' in dg && { 'distance-tree': unbounded(MODELS, (graph) => dg.distanceTree(graph, 0)) }),
  'spanning-tree': unbounded(['unit'], (graph) => dg.connectingTree(graph)),
  'gap-tree': unbounded(['disk', ...SHAPES], (graph) => dg.connectingGapTree(graph)),
  dbscan: unbounded(TWO_WAY, (graph) => dg.dbscan(graph, { minSites: 10 })),
  eccentricities: unbounded(MODELS, (graph) => dg.eccentricities(graph)),
  'pair-counts': unbounded(['unit'], (graph, { options }) =>
    dg.pairCounts(graph, { at: [0.25, 0.5, 1].map((share) => share * options.range) }),
  ),
  join: unbounded(['disk', 'unit', ...SHAPES], joinHalves),
};
