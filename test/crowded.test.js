// Inputs large enough for the paths that small ones never take: sorted trees, layers, envelopes and lifted boxes.
import assert from 'node:assert/strict';
import { describe, it } from 'vitest';
import * as dg from '../dist/index.js';
import { proposeByEnvelope } from '../dist/spatial/grid/envelope.js';
import * as brute from './support/brute.js';
import { assertBfsTree, assertClose, assertSame, assertSpanner, forCases } from './support/checks.js';
import { DISK_KINDS, flatCase, planarCase, sphericalCase } from './support/kinds.js';
import { nearMisses } from './support/layouts.js';
import { long } from './support/long.js';
import { range } from './support/random.js';

const planarMisses =
  (directed, shrunk = 0) =>
  (random, n) => {
    const raw = nearMisses(random, n, directed ? 1 : 0.5, random.pick([1e-4, 1e-8, 1e-13, 2e-16]));
    const scattered = (r) => (shrunk > 0 && random.next() < shrunk ? r * random.next() : r);
    return planarCase(
      { sites: random.shuffle(raw).map(([x, y, r]) => ({ x, y, r: scattered(r) })), options: {} },
      directed,
    );
  };
const sphericalMisses = (directed) => (random, n) =>
  sphericalCase(random, n, directed, (_, count, unit) => nearMisses(random, count, unit, 1e-5), 1);

const CROWDS = {
  ...DISK_KINDS,
  'near misses of disks': planarMisses(false),
  'near misses of transmitters': planarMisses(true),
  'near misses of disks with scattered radii': planarMisses(false, 0.5),
  'near misses of transmitters with scattered radii': planarMisses(true, 0.5),
  'near misses of disks on the sphere': sphericalMisses(false),
  'near misses of transmitters on the sphere': sphericalMisses(true),
};

describe.each(Object.entries(CROWDS))('%s', (kind, make) => {
  it('agrees with brute force on more than a thousand sites', () => {
    forCases(
      (random) => make(random, 1100),
      // Few seeds miss narrowly enough for the envelope to propose a wrong site.
      /^near misses of \w+$/.test(kind) ? 4 : [1, 4],
      [0],
      (made, random) => {
        const { graph, truth } = made;
        assertSame(
          dg.degrees(graph),
          truth.out.map((list) => list.length),
        );
        assert.equal(
          dg.countLinks(graph),
          truth.out.reduce((sum, list) => sum + list.length, 0) / (graph.directed ? 1 : 2),
        );
        assertSame(dg.components(graph, { weak: true }).labels, brute.componentLabels(truth, true));
        const sources = range(8).map(() => random.int(0, truth.n - 1));
        const strong = dg.components(graph).labels;
        const backward = {
          n: truth.n,
          out: range(truth.n).map((t) => range(truth.n).filter((s) => truth.linked(s, t))),
        };
        for (const source of sources) {
          const tree = dg.bfsTree(graph, source);
          assertBfsTree(truth, tree, [source]);
          assertSame(
            strong.map((label) => label === strong[source]),
            brute.hopsFrom(backward, [source]).map((back, site) => +(back >= 0 && tree.hops[site] >= 0)),
          );
        }
        assertBfsTree(truth, dg.bfsTree(graph, sources[0], { method: 'spanner' }), [sources[0]]);
        assertSpanner(made, dg.spanner(graph, { stretch: 1.5 }), 1.5, sources);
      },
    );
  });
});

it('the envelope proposes a red site wherever one reaches', () => {
  const seen = { reached: 0, ruledOut: 0 };
  forCases(
    (random) => {
      const [turn, miss] = [7 * random.next(), random.pick([1e-3, 1e-10, 1e-16])];
      const reds = range(40).map(() => ({ x: 0.5 * random.next(), y: 0.5 * random.next() * random.pick([0, 1]) }));
      const blues = range(80).map(() => {
        const [red, angle, apart] = [random.pick(reds), turn + 0.6 * random.next(), 1 + miss * random.pick([-1, 1])];
        return { x: red.x + apart * Math.cos(angle), y: red.y + apart * Math.sin(angle) };
      });
      return planarCase({ sites: [...reds, ...blues], options: { range: 1 } }, false);
    },
    [30, 150],
    [0],
    ({ graph, truth }) => {
      const proposals = proposeByEnvelope(
        graph.disks,
        Int32Array.from(range(40)),
        Int32Array.from(range(80), (i) => 40 + i),
        1e-14,
      );
      proposals.forEach((red, i) => {
        const reached = truth.out[40 + i].some((other) => other < 40);
        if (reached) assert.ok(red >= 0);
        if (reached || red < 0) seen[reached ? 'reached' : 'ruledOut']++;
      });
    },
    () => seen.ruledOut > 100,
  );
});

it.each([false, true])('finds long girths where searches are large trees (directed: %s)', (directed) => {
  forCases(
    (random) => {
      const sites = [];
      for (const x of range(41)) {
        for (const y of range(41)) {
          const street = x % 10 === 0 || y % 10 === 0;
          if (street && random.next() > 0.03)
            sites.push({ x, y, r: directed ? 1 + 0.3 * random.next() : 0.5 + 0.2 * random.next() });
        }
      }
      // A few long reaches across corners make one-way shortcuts.
      for (const site of sites) if (directed && random.next() < 0.01) site.r = 0.5;
      return planarCase({ sites: random.shuffle(sites), options: {} }, directed);
    },
    3,
    [0],
    ({ graph, truth }) => {
      assertClose(dg.girth(graph, { weighted: true }), brute.girthOf(truth, truth.length));
    },
  );
});

it('finds the directed girth where one-way links lead far downstream', () => {
  forCases(
    (random) => {
      // Rows are two-way paths, and each reaches only the next. A few far-reaching sites close cycles.
      const sites = range(18 * 18).map((i) => {
        const row = Math.floor(i / 18);
        return {
          x: i % 18,
          y: 1.3 * row - 0.005 * row * row,
          r: 1.3 - 0.005 * (2 * row + 1) + (random.next() < 0.01 ? 0.012 : 0.001),
        };
      });
      return planarCase({ sites, options: {} }, true);
    },
    [2, 6],
    [0],
    ({ graph, truth }) => {
      assertClose(dg.girth(graph, { weighted: true }), brute.girthOf(truth, truth.length));
    },
  );
});

long('spans and connects a small ring inside a large one, where all are almost equally near', () => {
  forCases(
    (random) => {
      const sites = range(1600)
        .map((i) => [i % 2 ? 0.9 : 0.001, 7 * random.next()])
        .map(([size, angle]) => ({ x: size * Math.cos(angle), y: size * Math.sin(angle) }));
      return planarCase({ sites, options: { range: 1 } }, false);
    },
    1,
    [0],
    (made) => {
      assertSpanner(made, dg.spanner(made.graph), 1.5, range(12));
      assertClose(
        dg.connectingRange(made.graph),
        Math.min(...range(800).map((s) => Math.min(...range(800).map((t) => made.truth.length(2 * s, 2 * t + 1))))),
      );
    },
  );
});

it('finds the directed girth beside a dense cascade that has no cycle', () => {
  const cascade = range(30).map((i) => ({ x: 3 ** i, y: 0, r: 3 ** i }));
  const square = range(4).map((i) => ({ x: -10 - (i & 1), y: i >> 1, r: 1 }));
  const { graph, truth } = planarCase({ sites: [...cascade, ...square], options: {} }, true);
  assert.equal(
    dg.girth(graph),
    brute.girthOf(truth, () => 1),
  );
});

it('finds the shortest triangle in a lattice, where no crowd holds a shorter one', () => {
  const sites = range(216).map((i) => ({
    x: i % 6,
    y: Math.floor(i / 6) % 6,
    z: Math.floor(i / 36),
    r: 2 + ((i * 89) % 216) / 216,
  }));
  for (const directed of [false, true]) {
    const { graph, truth } = flatCase({ sites, options: { dimensions: 3 } }, directed);
    assertClose(dg.shortestTriangle(graph).length, brute.leastPerimeter(truth));
  }
});

it('tells apart the radii in a stack, at ties whose squares are too large for doubles', () => {
  const k = 123_456_789;
  const stack = range(100).map((i) => ({ x: 0, y: 0, r: 5 * k - 50 + i }));
  const { graph, truth } = planarCase({ sites: [...stack, { x: 3 * k, y: 4 * k, r: 0 }], options: {} }, true);
  assertSame(
    dg.degrees(graph),
    truth.out.map((list) => list.length),
  );
});
