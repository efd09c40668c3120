// Space, periodic boxes and groups: what the suites for every kind do not cover.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { eccentricitiesAsync } from '../dist/node.js';
import { componentLabels, windingsOf } from './support/brute.js';
import { assertBfsTree, assertClose, assertSame, assertSpanner, forCases } from './support/checks.js';
import { DISK_KINDS, flatCase, flatInput, grouped, SPACE_KINDS } from './support/kinds.js';
import { nearMisses } from './support/layouts.js';
import { long } from './support/long.js';
import { quickOrFull, randomSource, range } from './support/random.js';
import { stepsOf } from './support/monitor.js';

const tenths = (dimensions) =>
  range(10 ** dimensions).map((i) => ({
    x: (i % 10) / 10,
    y: (Math.floor(i / 10) % 10) / 10,
    z: Math.floor(i / 100) / 10,
  }));

it.each([2, 3])('a lattice of step 0.1 closes up in a box of side 1, in %i dimensions', (dimensions) => {
  const box = Array(dimensions).fill(1);
  for (const sites of [
    tenths(dimensions),
    tenths(dimensions).map((site, i) => ({ ...site, x: (10 * site.x + 10 * (i % 7) - 30) / 10 })),
  ]) {
    const graph = dg.diskGraph(sites, { range: 0.1, dimensions, box });
    expect(new Set(dg.degrees(graph))).toEqual(new Set([2 * dimensions]));
    expect(dg.components(graph)).toMatchObject({ count: 1, wraps: box.map(() => true) });
    expect([dg.diameter(graph).diameter, dg.girth(graph), dg.connectingRange(graph)]).toEqual([5 * dimensions, 4, 0.1]);
  }
  const open = dg.diskGraph(tenths(dimensions), { range: 0.1, dimensions, box: [Infinity, ...box.slice(1)] });
  expect(dg.components(open).wraps).toEqual(box.map((_, axis) => axis > 0));
});

it('a reach longer than the box gives each pair one link, and leaves wrapping undefined', () => {
  for (const reach of [0.5, 0.8, 7]) {
    const graph = dg.diskGraph({ x: [0, 0.25, 0.5, 0.75], y: [0, 0, 0, 0] }, { range: reach, box: [1, 1] });
    expect([dg.countLinks(graph), dg.components(graph).wraps, graph.length(0, 3)]).toEqual([6, null, 0.25]);
  }
  expect(dg.components(dg.transmissionGraph({ x: [0, 1], y: [0, 0], r: [1, 0] }, { box: [9, 9] })).wraps).toBe(null);
  expect(dg.components(dg.diskGraph({ x: [0], y: [0] }, { range: 1 }))).not.toHaveProperty('wraps');
});

it('takes up a z only when asked, and refuses what makes no sense', () => {
  const sites = { x: [0, 0], y: [0, 0], z: [0, 5] };
  expect([undefined, 3].map((dimensions) => dg.countLinks(dg.diskGraph(sites, { range: 1, dimensions })))).toEqual([
    1, 0,
  ]);
  const refusal = (options, input = sites) => expect(() => dg.diskGraph(input, { range: 1, ...options }));
  refusal({ dimensions: 3 }, { x: [0], y: [0] }).toThrow(/no z/);
  refusal({ dimensions: 4 }).toThrow(/2 or 3/);
  refusal({ box: [1, 1, 1] }).toThrow(/2 sides.*dimensions: 3/);
  refusal({ box: [1, 0] }).toThrow(/above 0/);
  refusal({ box: [1, 1] }, { lon: [0], lat: [0] }).toThrow(/sphere/);
  refusal({ groups: [0] }).toThrow(/2 integers/);
  refusal({ groups: [0, 0.5] }).toThrow(/row 2.*not an integer/);
  expect(() => dg.spanner(dg.diskGraph(sites, { range: 1, dimensions: 3 }))).toThrow(/cones/);
  expect(() => dg.shapeGraph(sites, { shape: 'square', range: 1, box: [3, 3] })).toThrow(dg.UnsupportedError);
});

it('polygons keep to their groups', () => {
  const patch = {
    type: 'Polygon',
    coordinates: [
      [
        [0, 0],
        [1, 0],
        [0, 1],
        [0, 0],
      ],
    ],
  };
  expect(dg.countLinks(dg.shapeGraph({ polygons: [patch, patch, patch] }, { groups: [5, 2, 5] }))).toBe(1);
});

function bruteWraps({ truth, sites, options: { box } }) {
  const turns = (s, t) =>
    box.map((side, axis) => Math.round((sites[t]['xyz'[axis]] - sites[s]['xyz'[axis]]) / side) || 0);
  return windingsOf(truth, turns, box.length);
}

/** Whole numbers in a box, near the density at which they start to wrap. */
function nearThreshold(random, n) {
  const dimensions = random.pick([2, 3]);
  const side = Math.max(5, Math.round((n * random.pick([1, 1.5, 2.5])) ** (1 / dimensions)));
  const [radii, shift] = [random.pick([[0.5], [0.5, 1], [0.75], [0, 0.5, 1]]), random.pick([0, -2, 30])];
  const sites = range(n).map(() => {
    const [x, y, z] = range(3).map(() => (random.int(0, side - 1) + shift) / 10);
    return { x, y, z, r: random.pick(radii) / 10 };
  });
  const box = range(dimensions).map(() => random.pick([side / 10, side / 10, side / 10, Infinity]));
  return flatCase({ sites, options: { dimensions, box: [side / 10, ...box.slice(1)] } }, false);
}

it('says along which axes a cycle winds', () => {
  const seen = { none: 0, some: 0, all: 0 };
  forCases(
    grouped([nearThreshold]),
    [45, 400],
    [30, 80, 150],
    (made) => {
      const { wraps, labels } = dg.components(made.graph);
      assert.deepEqual(wraps, bruteWraps(made));
      assertSame(labels, componentLabels(made.truth, true));
      seen[wraps.every(Boolean) ? 'all' : wraps.some(Boolean) ? 'some' : 'none']++;
    },
    () => Math.min(...Object.values(seen)) > quickOrFull(5, 15),
  );
});

it('finds the links that the nearest cells miss, around a large component in space', () => {
  const stragglers = (random, n) => {
    const side = Math.cbrt(n / random.pick([3, 6])) * 10;
    const sites = range(n).map((i) => {
      const [x, y, z] = range(3).map(() => random.int(0, Math.round(side * (i % 40 ? 1 : 1.3))) / 10);
      return { x, y, z, r: random.pick([0.4, 0.5]) };
    });
    const box = random.pick([undefined, Array(3).fill(Math.round(1.3 * side) / 10)]);
    return flatCase({ sites, options: { dimensions: 3, box } }, false);
  };
  forCases(stragglers, [4, 12], [500], ({ graph, truth }) => {
    assertSame(dg.components(graph).labels, componentLabels(truth, true));
  });
});

// Mertens and Moore (2012), and Lorenz and Ziff (2001).
it.each([
  [2, 4.5123, (degree, n) => Math.sqrt(degree / (Math.PI * n))],
  [3, 2.7351, (degree, n) => Math.cbrt((3 * degree) / (4 * Math.PI * n))],
])(
  'in %i dimensions, wrapping is rare a little below mean degree %d, and usual a little above',
  (dimensions, threshold, reach) => {
    const [n, trials] = [20_000, quickOrFull(6, 20)];
    const shareWrapping = (degree) =>
      range(trials).filter((trial) => {
        const random = randomSource(trial);
        const [x, y, z] = range(3).map(() => Float64Array.from({ length: n }, random.next));
        return dg.components(
          dg.diskGraph({ x, y, z }, { range: reach(degree, n), dimensions, box: Array(dimensions).fill(1) }),
        ).wraps[0];
      }).length / trials;
    expect(shareWrapping(0.95 * threshold)).toBeLessThan(0.2);
    expect(shareWrapping(1.05 * threshold)).toBeGreaterThan(0.8);
  },
);

describe.each(Object.entries(SPACE_KINDS))('%s', (_, make) => {
  it('finds the least range that connects each group', () => {
    forCases(make, [9, 60], [5, 30, 70], ({ graph, truth, sites, options, noise }) => {
      if (graph.model === 'shape') return;
      const { range: least, sources, targets } = dg.connectingTree(graph);
      const groups = options.groups ?? range(truth.n).map(() => 0);
      // Prim's algorithm, on each group.
      const away = range(truth.n).map((site) => (groups.indexOf(groups[site]) === site ? 0 : Infinity));
      const [left, lengths] = [new Set(range(truth.n)), []];
      while (left.size > 0) {
        const next = [...left].reduce((a, b) => (away[b] < away[a] ? b : a));
        left.delete(next);
        lengths.push(away[next]);
        for (const t of left) if (groups[t] === groups[next]) away[t] = Math.min(away[t], truth.length(next, t));
      }
      // Lengths in the open plane are those of the doubles, and the range is that of the decimals.
      assertClose(least, Math.max(0, ...lengths), noise + 2 ** -52 * graph.geometry.magnitude);
      assert.ok(
        sources.length === truth.n - new Set(groups).size && sources.every((s, i) => groups[s] === groups[targets[i]]),
      );
      assert.equal(
        dg.components(dg.diskGraph(sites, { ...options, gap: 0, range: least })).count,
        new Set(groups).size,
      );
    });
  });
});

it.each(Object.keys(DISK_KINDS))('spans each group by itself: %s', (kind) => {
  forCases(grouped([DISK_KINDS[kind]]), [6, 30], [20, 90], (made) => {
    assertSpanner(made, dg.spanner(made.graph), 1.5, range(made.truth.n));
  });
});

const crowd = (random, n, unit) => range(n).map(() => [4 * random.next() ** 3, 4 * random.next(), unit]);
const sparse = (random, n, unit) => range(n).map(() => [random.int(0, 60), random.int(0, 900), 4 * unit]);
const misses = (random, n, unit) => nearMisses(random, n, unit, 1e-8);

it.each([crowd, sparse, misses])('agrees with brute force on many sites, on the grid and off it (%o)', (layout) => {
  let onGrid = 0;
  const make = (random) => {
    const [directed, inSpace, inBox] = [0.3, 0.6, 0.7].map((chance) => random.next() < chance);
    return flatCase(flatInput(random, 500, directed, { inSpace, inBox }, layout), directed);
  };
  forCases(
    (random) => grouped([make])(random, 500),
    [2, 8],
    [0],
    ({ graph, truth }, random) => {
      assertSame(dg.components(graph, { weak: true }).labels, componentLabels(truth, true));
      assertSame(
        dg.degrees(graph),
        truth.out.map((list) => list.length),
      );
      for (const source of range(4).map(() => random.int(0, 499)))
        assertBfsTree(truth, dg.bfsTree(graph, source), [source]);
      if (graph.searchIndex !== graph.index()) onGrid++;
    },
    () => onGrid > quickOrFull(1, 3),
  );
});

it('many small groups take no more steps than one large one', () => {
  const random = randomSource(1);
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: 40_000 }, random.next));
  const r = x.map(() => random.next() ** 2);
  const groups = range(40_000).map((i) => i % 4000);
  for (const ask of [dg.components, dg.countLinks, dg.shortestTriangle, dg.connectingRange]) {
    const one = stepsOf(dg.diskGraph({ x, y, r: r.map((radius) => radius / 63) }), ask);
    expect(stepsOf(dg.diskGraph({ x, y, r }, { groups }), ask)).toBeLessThan(1.2 * one);
  }
});

long('threads rebuild the box and the groups', async () => {
  const sites = [...tenths(3), ...tenths(3)];
  const graph = dg.diskGraph(sites, {
    range: 0.1,
    dimensions: 3,
    box: [1, 1, Infinity],
    groups: range(2000).map((i) => +(i < 1000)),
  });
  const expected = sites.map(({ z }) => 10 + Math.round(10 * Math.max(z, 0.9 - z)));
  assertSame(await eccentricitiesAsync(graph, { threads: 2, method: 'clustering' }), expected);
});
