// The calls that are hunted, the models that each serves, and the exponent that it must stay under.
import * as dg from '../../dist/index.js';
import { MODELS } from './recipes.js';

const TWO_WAY = MODELS.filter((model) => model !== 'transmission');
const spread = (graph) => [0, graph.size >> 1, graph.size - 1];

function* coverQueries({ size, geometry: { r } }) {
  // Only the first query that is covered is answered, so each asks of an interval that holds no neighbour if it can.
  for (let site = 0; site < size; site++) yield { site, minRadius: 4 * r[site] + 1e-9, maxRadius: r[size - 1 - site] };
}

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
};
