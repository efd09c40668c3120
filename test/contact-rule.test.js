// times, within and between. The suites that take every kind of graph cover links, searches, cycles and distances.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { rebuildGraph, shareGraph } from '../dist/parallel/shared-graph.js';
import { hopsFrom, truthOf } from './support/brute.js';
import { assertClose, forCases } from './support/checks.js';
import { randomShapes } from './support/gaps.js';
import { CONTACT_KINDS, contactRule } from './support/kinds.js';
import { range } from './support/random.js';

/** The weights of a minimum spanning forest of the allowed pairs, by Kruskal's algorithm. */
function forestWeights(n, allows, weight) {
  const pairs = range(n).flatMap((s) => range(s).flatMap((t) => (allows(s, t) ? [[weight(s, t), s, t]] : [])));
  let part = range(n);
  return pairs
    .sort((a, b) => a[0] - b[0])
    .filter(([, s, t]) => part[s] !== part[t] && (part = part.map((p) => (p === part[s] ? part[t] : p))))
    .map(([value]) => value);
}

function checkForest(n, { sources, targets }, allows, weight, noise) {
  const expected = forestWeights(n, allows, weight);
  const found = Float64Array.from(sources, (s, i) => weight(s, targets[i])).sort();
  assert.equal(found.length, expected.length);
  sources.forEach((s, i) => assert(allows(s, targets[i])));
  expected.forEach((value, i) => assertClose(found[i], value, noise));
  return n - expected.length;
}

/** Disks of any kind, under a fresh rule. */
const disks = (random, n) => {
  const made = CONTACT_KINDS['sites with between'](random, n);
  const { rule, allows } = contactRule(random, n, random.next() < 0.7);
  const { shape: _shape, range: _range, gap: _gap, ...space } = made.options;
  const at = (reach) => dg.diskGraph(made.sites, { ...space, ...rule, ...reach });
  return { n, at, allows, length: made.truth.length, noise: made.noise };
};

describe('ranges and gaps', () => {
  it('connects all that can be connected', () =>
    forCases(disks, [25, 200], [0, 6, 30, 90], ({ n, at, allows, length, noise }) => {
      const tree = dg.connectingTree(at({}));
      const parts = checkForest(n, tree, allows, length, noise);
      assert.equal(dg.components(at({ range: tree.range })).count, parts);
      for (const row of dg.sweep(at({}), { at: [0, tree.range / 2, tree.range] }))
        assert.equal(row.components, dg.components(at({ range: row.range })).count);
      const gap = dg.connectingGap(at({}));
      assert.equal(dg.components(at({ gap })).count, parts);
      if (gap > 1e6 * noise) assert(dg.components(at({ gap: 0.999 * gap })).count > parts);
    }));

  it('reaches all that can be reached', () =>
    forCases(disks, [15, 120], [6, 30, 60], ({ n, at, allows, length, noise }, random) => {
      if (n === 0) return;
      const maxHops = random.pick([1, 2, 3, 50]);
      const reached = (linked) => hopsFrom(truthOf(n, linked, length), [0]).filter((h) => h >= 0 && h <= maxHops).length;
      const least = dg.reachingRange(at({}), 0, { maxHops });
      const graph = at({ range: least });
      assert.equal(reached((s, t) => graph.linked(s, t)), reached(allows));
      if (least > 1e6 * noise) assert(reached((s, t) => allows(s, t) && length(s, t) <= 0.999 * least) < reached(allows));
    }));

  it('links and connects polygons and lines', () =>
    forCases((random, n) => randomShapes(random, n), [10, 80], [6, 25, 60], (polygons, random) => {
      const n = polygons.length;
      const { rule, allows } = contactRule(random, n, random.next() < 0.7);
      const [plain, graph] = [{}, rule].map((options) => dg.shapeGraph({ polygons }, options));
      const { out } = truthOf(n, (s, t) => allows(s, t) && plain.linked(s, t), () => 0);
      assert.deepEqual([...dg.degrees(graph)], out.map((list) => list.length));
      checkForest(n, dg.connectingGapTree(graph), allows, (s, t) => dg.edgeDistance(plain, s, t), 1e-9);
    }));
});

describe.each(Object.entries(CONTACT_KINDS))('%s', (_, make) => {
  it('keeps to the rule in spanners, range searches and other threads', () =>
    forCases(make, [5, 60], [8, 40, 200], ({ graph, truth: { n, out, linked }, sites, options }) => {
      assert.deepEqual(dg.degrees(rebuildGraph(shareGraph(graph))), dg.degrees(graph));
      if (graph.model === 'shape' || n === 0) return;
      if (!options.box && !options.dimensions) assert.equal(dg.measureStretch(graph, dg.spanner(graph)), 1);
      if (!graph.directed) return;
      const radius = (s) => (options.range ?? sites[s].r) + (options.gap ?? 0);
      const large = range(n).flatMap((s) => out[s].filter((t) => radius(t) >= radius(s) / 2));
      assert.deepEqual([...dg.linksToLargeSites(graph, { limit: n }).targets], large);
      for (const site of range(Math.min(n, 10))) {
        const cover = dg.findCoveringSite(graph, [{ site, minRadius: 0, maxRadius: Infinity }]);
        assert(cover ? linked(cover.site, site) : out.every((list) => !list.includes(site)));
      }
    }));
});

describe('the rule', () => {
  const twins = { x: [0, 0], y: [0, 0] };
  it.each([
    [[0.1, 0.4], 0.3, true],
    [[0.1, 0.4000000000000001], 0.3, false],
    [[1700000000.1, 1700000000.4], 0.3, true],
    [[-1e-30, 1], 1, false],
    [[5, 5], 0, true],
  ])('compares %j with %d on the decimals', (times, within, linked) => {
    expect(dg.countLinks(dg.diskGraph(twins, { range: 0, times, within }))).toBe(+linked);
  });

  it('applies to shapes of your own', () => {
    const shapes = { ...twins, inner: [1, 1], outer: [1, 1] };
    expect(dg.countLinks(dg.shapeGraph(shapes, { intersects: () => true, between: [3, 3] }))).toBe(0);
  });

  it('winds around a box only by allowed links', () => {
    const ring = { x: range(8), y: Array(8).fill(0) };
    const wraps = (rule) => dg.components(dg.diskGraph(ring, { range: 1, box: [8, 8], ...rule })).wraps;
    expect(wraps({ times: [0, 1, 2, 3, 4, 3, 2, 1], within: 1 })).toEqual([true, false]);
    expect(wraps({ times: range(8), within: 1 })).toEqual([false, false]);
    expect(wraps({ between: [0, 1, 0, 1, 0, 1, 2, 0] })).toEqual([false, false]);
  });

  it.each([
    [{ times: [0, 1] }, /give both/],
    [{ within: 1 }, /give both/],
    [{ times: [0, NaN], within: 1 }, /not a finite number/],
    [{ times: [0], within: 1 }, /1 values for 2 sites/],
    [{ times: [0, 1], within: -1 }, /within/],
    [{ between: [0, 0.5] }, /not an integer/],
  ])('refuses %j', (rule, message) => expect(() => dg.diskGraph(twins, { range: 1, ...rule })).toThrow(message));
});
