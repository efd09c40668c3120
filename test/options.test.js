// An option that a function does not know, or cannot apply, gets one warning that names it, and changes nothing.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import * as dg from '../dist/index.js';
import * as node from '../dist/node.js';
import { workspace } from './support/cli.js';

let warnings;
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message));
});
afterEach(() => vi.restoreAllMocks());

const sites = { x: [0, 1, 2, 9], y: [0, 0, 0, 0], r: [0.5, 0.5, 0.5, 1] };
const graph = dg.diskGraph(sites);
const towers = dg.transmissionGraph(sites);
const lists = [[1], [0]];
const file = workspace().write('sites.csv', 'x,y,r\n0,0,1\n1,0,1\n');

/** The arguments before the options, where they are not just a graph; and the options that must be given. */
const CALLS = {
  diskGraph: [[sites]],
  transmissionGraph: [[sites]],
  shapeGraph: [[sites], { shape: 'square' }],
  explicitGraph: [[lists]],
  join: [[sites, sites]],
  joinBatches: [[sites, sites]],
  neighbours: [[graph, 0]],
  neighbourSums: [[graph, [1, 2, 3, 4]]],
  neighbourCounts: [[graph, [0, 1, 0, 1]]],
  bfsTree: [[graph, 0]],
  distanceTree: [[graph, 0]],
  shortestPath: [[graph, 0, 1]],
  edgeDistance: [[graph, 0, 1]],
  dbscan: [[graph], { minSites: 2 }],
  reachingRange: [[graph, 0], { maxHops: 2 }],
  reachingTree: [[graph, 0], { maxHops: 2 }],
  measureStretch: [[graph, { sources: [], targets: [] }]],
  distancePatterns: [[graph, [0]]],
  linksToLargeSites: [[towers]],
  findCoveringSite: [[towers, []]],
  robustTriangle: [[lists]],
  robustGirth: [[lists]],
  checkCertificate: [[lists, { kind: 'non-planar', sites: [0] }]],
  loadOracle: [[dg.distanceOracle(graph).toBytes()]],
  readGraph: [[file]],
};

const FUNCTIONS = Object.entries({ ...dg, ...node }).filter(
  ([name, value]) => typeof value === 'function' && /^[a-z]/.test(name),
);

it.each(FUNCTIONS)('%s warns once of an unknown option, and of nothing else', async (name, call) => {
  const [given, options] = CALLS[name] ?? [[graph]];
  const run = async (more) => (await call(...given, { ...options, ...more }))?.next?.();
  await run({ unset: undefined });
  expect(warnings).toEqual([]);
  await run({ colour: 'red' });
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`${name}.* "colour"`))]);
});

it.each([
  [() => dg.diskGraph(sites, { boxsize: [10, 10] }), /"boxsize": did you mean "box"/],
  [() => dg.dbscan(graph, { minSites: 2, min_sites: 3 }), /"min_sites": did you mean "minSites"/],
  [() => dg.connectingRange(graph, { box: [10, 10] }), /"box": it is for bare sites/],
  [() => dg.sweep(graph, { groups: [0, 0, 1, 1] }), /"groups": it is for bare sites/],
  [() => dg.pairCounts(graph, { box: [10, 10] }), /"box": it is for bare sites/],
  [() => dg.girth(graph, { through: 0 }), /"through"/],
  [() => dg.importance(graph, { halfDistance: 2 }), /"halfDistance": IIC counts hops/],
  [() => dg.shapeGraph(sites, { shape: 'square', geo: true }), /squares ignores the option "geo"/],
  [() => dg.diameter(graph, { exact: true, approx: true }), /"exact": it contradicts approx/],
  [() => dg.distanceOracle(graph, { exact: true, approx: true }), /"approx": it contradicts exact/],
  [() => dg.diameter(graph, { threads: 2 }), /"threads"/],
  [() => dg.bfsTree(graph, 0, { method: 'spanner' }), /"method": .*unequal radii/],
])('%s', (call, message) => {
  call();
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

describe('siblings take the same forms', () => {
  it('the connecting gap takes bare sites', () => {
    const { x, y } = sites;
    expect([dg.connectingGap(sites), dg.connectingGap({ x, y }), dg.connectingGap(sites, { box: [11, 11] })]).toEqual([
      5.5, 7, 0.5,
    ]);
    expect(dg.connectingGapTree(sites).bottleneck).toEqual([2, 3]);
    expect(warnings).toEqual([]);
  });

  it('exact and approx serve both the diameter and the oracle', () => {
    const oracleIsExact = (options) => dg.distanceOracle(graph, options).exact;
    expect([{}, { approx: true }, { approx: false }, { exact: true }].map(oracleIsExact)).toEqual([
      false,
      false,
      true,
      true,
    ]);
    const angles = Array.from({ length: 600 }, (_, i) => (i * Math.PI) / 300);
    const ring = dg.diskGraph({ x: angles.map(Math.cos), y: angles.map(Math.sin) }, { range: 0.1 });
    expect(dg.diameter(ring, { exact: false })).toEqual(dg.diameter(ring, { approx: true }));
    expect(dg.diameter(ring, { exact: false })).not.toEqual(dg.diameter(ring, { exact: true }));
    expect(warnings).toEqual([]);
  });
});

it('takes no index from Array.map for an option', () => {
  expect([graph, graph].map(dg.countLinks)).toEqual([2, 2]);
  expect(warnings).toEqual([]);
});
