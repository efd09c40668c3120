// Conformance of the engines: every kind of graph goes through every engine that accepts it, against brute force.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import { solve } from '../dist/base/engines.js';
import { Monitor } from '../dist/base/monitor.js';
import { COMPONENT_ENGINES } from '../dist/components/engines.js';
import { REDUCTION_ENGINES } from '../dist/cycles/reduction.js';
import { SHAPE_ENGINES } from '../dist/graphs/polygon-kind.js';
import * as dg from '../dist/index.js';
import { WALK_ENGINES } from '../dist/neighbours/walk.js';
import { SPANNING_ENGINES } from '../dist/spanning/engines.js';
import * as brute from './support/brute.js';
import { assertClose, assertRoute, assertSame, forCases } from './support/checks.js';
import { generated } from './support/generated.js';
import { KINDS } from './support/kinds.js';
import { forcing, monitored } from './support/monitor.js';
import { range } from './support/random.js';
import { checkWalk } from './support/walk.js';

function checkComponents({ graph, truth }) {
  for (const weak of [false, true])
    assertSame(dg.components(graph, { weak }).labels, brute.componentLabels(truth, weak));
}

function checkCycles(made) {
  const { graph, truth, noise } = made;
  const least = brute.leastPerimeter(truth);
  const [any, shortest, cycle] = [
    dg.findTriangle(graph),
    dg.shortestTriangle(graph),
    dg.shortestCycle(graph, { weighted: true }),
  ];
  assert.equal(any === null, least === Infinity);
  assertClose(shortest?.length ?? Infinity, least, noise);
  assertClose(cycle?.length ?? Infinity, brute.girthOf(truth, truth.length), noise);
  assert.equal(dg.girth(graph), least < Infinity ? 3 : brute.girthOf(truth, () => 1));
  for (const route of [any, shortest, cycle]) if (route) assertRoute(made, route, true);
}

/** All minimum spanning forests have the same lengths. These are from Prim's algorithm. */
function checkSpanningTree({ graph, truth, noise, options }) {
  if (graph.model === 'shape' || graph.model === 'explicit') return;
  const [left, away, expected] = [new Set(range(truth.n)), Array(truth.n).fill(Infinity), []];
  while (left.size > 0) {
    const next = [...left].reduce((a, b) => (away[b] < away[a] ? b : a));
    left.delete(next);
    if (away[next] < Infinity) expected.push(away[next]);
    for (const t of left)
      if (options.groups?.[t] === options.groups?.[next]) away[t] = Math.min(away[t], truth.length(next, t));
  }
  const { sources, targets } = dg.connectingTree(graph);
  const lengths = Float64Array.from(sources, (s, i) => truth.length(s, targets[i])).sort();
  assert.equal(lengths.length, expected.length);
  Float64Array.from(expected)
    .sort()
    .forEach((length, i) => assertClose(lengths[i], length, noise));
}

const ANY = /./;
const PLACED = /^(?!.*without coordinates)/;
const DISKS = /disks|balls|transmitters(?! with)/;
const OPEN_DISKS = /^(?!.*box)(disks|balls|transmitters(?! with))/;
const GEOJSON = /polygons|shapes with a gap/;

/** For each table: its check, and for each engine the kinds of graph on which it must be seen to run. */
const JOBS = [
  [
    COMPONENT_ENGINES,
    checkComponents,
    {
      'directed search': ANY,
      'open box': /in a box/,
      outliers: /^(?!.*sphere)(disks|balls)/,
      sieve: DISKS,
      'wide cells': DISKS,
      'clique grid': /disks|balls|transmitters(?! with)|squares|diamonds/,
      search: /^(?!directed)/,
    },
  ],
  [WALK_ENGINES, checkWalk, { blocks: DISKS, 'range queries': PLACED, lists: /without coordinates/ }],
  [SPANNING_ENGINES, checkSpanningTree, { images: /in a box/, 'short links': OPEN_DISKS, 'nearest searches': DISKS }],
  [REDUCTION_ENGINES, checkCycles, { sample: DISKS, 'wide cells': OPEN_DISKS, 'whole graph': ANY }],
  [
    SHAPE_ENGINES,
    (made) => [checkWalk(made), checkComponents(made)],
    { 'listed links': GEOJSON, 'bounding disks': GEOJSON },
  ],
];

describe.each(JOBS.map(([table, ...rest]) => [table.job, table, ...rest]))('%s', (job, { engines }, check, takes) => {
  it('has no engine that this suite does not know', () => {
    expect(Object.keys(takes)).toEqual(engines.map(({ name }) => name));
  });

  describe.each(engines.map(({ name }) => name))('by %s', (engine) => {
    const name = `${job}: ${engine}`;
    // Wide cells cut down for the girth only under the bound that a sample gives.
    const forced = name === 'reduction: sample' ? [name, 'reduction: wide cells'] : [name];
    it.each(Object.keys(KINDS).filter((kind) => takes[engine].test(kind)))('%s', (kind) => {
      const cases = monitored(KINDS[kind], (graph) => forcing(graph, ...forced));
      const sizes = job === 'reduction' ? [14, 40] : [5, 20, 70];
      forCases(cases.make, [4, 60], sizes, check, () => cases.runs(name) >= 4);
    });
  });
});

describe('the choice', () => {
  it.each([
    ['uniform-20', dg.diskGraph, dg.components, 'components: sieve'],
    ['uniform-1', dg.diskGraph, dg.components, 'components: wide cells'],
    ['near-miss', dg.diskGraph, dg.components, 'components: sieve'],
    ['mixed', dg.diskGraph, dg.components, 'components: search'],
    ['mixed', dg.transmissionGraph, dg.components, 'components: directed search'],
    ['uniform-20', dg.diskGraph, dg.degrees, 'walk: blocks'],
    ['uniform-20', dg.diskGraph, dg.connectingRange, 'spanning tree: short links'],
    ['uniform-20', dg.diskGraph, dg.shortestTriangle, 'reduction: sample'],
  ])('for %s, number %#', (family, build, call, first) => {
    const graph = generated(family, 5000, build);
    call(graph);
    expect([...graph.monitor.ran.keys()][0]).toBe(first);
  });

  it('does not depend on what was asked before', () => {
    const [fresh, used] = [0, 1].map(() => generated('uniform-20', 5000));
    dg.degrees(used);
    expect(dg.findTriangle(used)).toEqual(dg.findTriangle(fresh));
  });

  it('passes over an engine that does not accept the input even if it is forced, and one that has no memory', () => {
    const engines = [
      { name: 'refuses', accepts: () => false, run: () => 'refused' },
      { name: 'starves', run: () => null },
      { name: 'reduces', run: (problem, later) => later(problem + 1) },
      { name: 'is slow', suits: () => false, run: () => 'slowly' },
      { name: 'answers', run: (problem) => problem },
    ];
    const run = (...forced) =>
      solve({ job: 'job', engines }, 1, forcing({ monitor: new Monitor() }, ...forced).monitor);
    expect([run(), run('job: refuses'), run('job: is slow'), run('job: answers')]).toEqual([2, 2, 'slowly', 1]);
  });
});
