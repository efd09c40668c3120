// The spanning tree where it is hard: across the sides of a box, between near antipodes, and where squares underflow.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { randomSource, range } from './support/random.js';

/** The sorted weights of a minimum spanning tree, by Prim's algorithm. */
function primWeights(n, weight) {
  const [left, away, weights] = [new Set(range(n).slice(1)), Array(n).fill(Infinity), []];
  for (let last = 0; left.size > 0;) {
    for (const t of left) away[t] = Math.min(away[t], weight(last, t));
    last = [...left].reduce((a, b) => (away[b] < away[a] ? b : a));
    left.delete(last);
    weights.push(away[last]);
  }
  return Float64Array.from(weights).sort();
}

function assertMinimal({ sources, targets }, n, weight, tolerance) {
  const found = Float64Array.from(sources, (s, i) => weight(s, targets[i])).sort();
  const wanted = primWeights(n, weight);
  assert.equal(dg.components(dg.explicitGraph({ sources, targets, size: n })).count, 1);
  assert.equal(found.length, wanted.length);
  assert.ok(sources.every((s, i) => s < targets[i]));
  wanted.forEach((value, i) =>
    assert.ok(Math.abs(found[i] - value) <= tolerance(value), `${found[i]} is not ${value}`),
  );
  return wanted.at(-1);
}

describe('in a box', () => {
  it.each([2, 3].flatMap((d) => [0, 0.3].flatMap((tilt) => [false, true].map((clumps) => [d, tilt, clumps]))))(
    'the tree is minimal in %i dimensions, at a tilt of %d; in clumps: %s',
    (dimensions, tilt, clumps) => {
      const random = randomSource(dimensions);
      const [n, axes] = [300, range(dimensions)];
      const box = axes.map((i) => axes.map((axis) => (axis === i ? 1 : axis < i ? tilt : 0)));
      const inCell = (shares) => axes.map((axis) => shares.reduce((sum, share, i) => sum + share * box[i][axis], 0));
      // One clump lies around a corner, and the shortest way to the other crosses a side.
      const shareOf = (i) => (clumps ? (0.95 + 0.1 * random.next() + 0.6 * (i % 2)) % 1 : random.next());
      const points = range(n).map((i) => inCell(axes.map(() => shareOf(i))));
      const shifts = range(3 ** dimensions).map((k) => inCell(axes.map((i) => (Math.floor(k / 3 ** i) % 3) - 1)));
      const length = (s, t) =>
        Math.sqrt(
          Math.min(
            ...shifts.map((shift) => shift.reduce((sum, by, i) => sum + (points[s][i] - points[t][i] + by) ** 2, 0)),
          ),
        );
      const sites = points.map(([x, y, z]) => ({ x, y, z, r: 0.05 * random.next() ** 4 }));
      const graph = dg.diskGraph(sites, { dimensions, box });
      assertMinimal(dg.connectingTree(graph), n, length, () => 1e-14);
      expect(graph.monitor.ran.get('spanning tree: short links')).toBe(1);
      expect(graph.monitor.ran.has('spanning tree: nearest searches')).toBe(clumps);
      const gap = (s, t) => Math.max(0, length(s, t) - sites[s].r - sites[t].r);
      const tree = dg.connectingGapTree(graph);
      expect(tree.gap).toBeCloseTo(
        assertMinimal(tree, n, gap, () => 1e-14),
        13,
      );
    },
  );
});

describe('near antipodes', () => {
  const METRES = (6371008.8 * Math.PI) / 180;

  it('the nearer of two sites at the far pole is the bottleneck', () => {
    const sites = { lon: [0, 0, 0], lat: [90, -90, -89.9999995] };
    expect(dg.connectingRange(sites)).toBeCloseTo(179.9999995 * METRES, 6);
    const at = [179.9999994 * METRES, 179.9999996 * METRES];
    expect(dg.sweep(sites, { at }).map((row) => row.components)).toEqual([2, 1]);
  });

  it.each(range(6))('ranges and gaps between two clusters are right, seed %i', (seed) => {
    const random = randomSource(seed + 1);
    const sites = range(80).map((i) => ({
      lon: 360 * random.next() - 180,
      lat: (i % 2 ? 1 : -1) * (90 - 1e-6 * random.next()),
      r: 0.01 * random.next(),
    }));
    const graph = dg.diskGraph(sites);
    const length = (s, t) => graph.length(s, t);
    const gap = (s, t) => Math.max(0, length(s, t) - sites[s].r - sites[t].r);
    assertMinimal(dg.connectingTree(graph), 80, length, () => 1e-7);
    assertMinimal(dg.connectingGapTree(graph), 80, gap, () => 1e-7);
  });
});

describe('where squares underflow', () => {
  const cluster = (random, n, side, x) =>
    range(n).map(() => ({ x: x ?? side * random.next(), y: side * random.next(), r: 0.02 * side * random.next() }));

  it.each([
    [1e-6, 1e300],
    [1e-200, 1],
    [1e-250, 1e300],
  ])('a square of side %d is not disturbed by a site at %d in another group', (side, far) => {
    const near = cluster(randomSource(1), 60, side);
    for (const space of [{}, { box: [side, Infinity] }]) {
      const alone = dg.diskGraph(near, space);
      const groups = [...near.map(() => 0), 1];
      const graph = dg.diskGraph([...near, { x: 0, y: far, r: 0 }], { ...space, groups });
      expect(dg.connectingRange(graph)).toBe(dg.connectingRange(alone));
      expect(dg.connectingGap(graph)).toBe(dg.connectingGap(alone));
      for (const vary of ['range', 'gap']) {
        const countsOf = (one) => dg.sweep(one, { vary, at: [0.1 * side] })[0].components;
        expect(countsOf(graph)).toBe(countsOf(alone) + 1);
      }
    }
  });

  it('the tree is minimal at every scale of one group', () => {
    const random = randomSource(2);
    const sites = [1e300, 1e-6, 1e-250].flatMap((side) => [
      ...cluster(random, 40, side).map((site) => ({ ...site, r: site.r / 10 })),
      ...cluster(random, 20, side, -1e299),
    ]);
    const length = (s, t) => Math.hypot(sites[s].x - sites[t].x, sites[s].y - sites[t].y);
    const gap = (s, t) => Math.max(0, length(s, t) - sites[s].r - sites[t].r);
    const graph = dg.diskGraph(sites);
    assertMinimal(dg.connectingTree(graph), sites.length, length, (value) => 1e-12 * value);
    assertMinimal(dg.connectingGapTree(graph), sites.length, gap, (value) => 1e-12 * value);
  });
});
