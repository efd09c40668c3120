// Tilted periodic boxes. The conformance suite runs every question on them too.
import assert from 'node:assert/strict';
import { expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { componentLabels, windingsOf } from './support/brute.js';
import { assertBfsTree, assertClose, assertSame, forCases } from './support/checks.js';
import { quickOrFull, range } from './support/random.js';
import { tiltedCase } from './support/tilted.js';

/** A crystal of `count` cells along each edge, with one site in each. */
function crystal(cell, count) {
  const at = (steps) => range(3).map((axis) => +steps.reduce((sum, k, i) => sum + k * cell[i][axis], 0).toFixed(9));
  const sites = range(count ** 3).map((i) => {
    const [x, y, z] = at([1, count, count * count].map((stride) => Math.floor(i / stride) % count));
    return { x, y, z };
  });
  return { sites, box: range(3).map((i) => at(range(3).map((j) => (i === j ? count : 0)))) };
}

it('gives each site of a face-centred cubic crystal 12 neighbours, and 6 more at the edge of its cube', () => {
  const { sites, box } = crystal(
    range(3).map((i) => range(3).map((axis) => (axis === i ? 0 : 0.1))),
    9,
  );
  const degreesAt = (reach) => new Set(dg.degrees(dg.diskGraph(sites, { dimensions: 3, box, range: reach })));
  expect([0.1414, 0.1415, 0.19999999999999998, 0.2].map(degreesAt)).toEqual([0, 12, 12, 18].map((k) => new Set([k])));
  const graph = dg.diskGraph(sites, { dimensions: 3, box: box.flat(), range: 0.15 });
  expect(dg.components(graph)).toMatchObject({ count: 1, wraps: [true, true, true] });
  expect(dg.connectingRange(graph)).toBe(0.14142135623730953);
});

it('finds the nearest image of a very skew box, a million edges away', () => {
  const box = [
    [1, 0],
    [1000000.5, 1],
  ];
  const graph = dg.diskGraph({ x: [0, 0.8], y: [0, 0.6] }, { range: 0.5, box });
  expect([graph.linked(0, 1), graph.length(0, 1)]).toEqual([true, expect.closeTo(0.5, 12)]);
  expect(dg.diskGraph({ x: [0, 0.8], y: [0, 0.6] }, { range: 0.49999999999999994, box }).linked(0, 1)).toBe(false);
});

it('says along which of the given edges a cycle winds, and searches across the sides', () => {
  const seen = { none: 0, some: 0, all: 0, onGrid: 0 };
  forCases(
    (random, n) => tiltedCase(random, n, false, true),
    [60, 500],
    [40, 150, 400],
    ({ graph, truth, turns }, random) => {
      const { wraps, labels } = dg.components(graph);
      assert.deepEqual(wraps, windingsOf(truth, turns, wraps.length));
      assertSame(labels, componentLabels(truth, true));
      for (const source of random.shuffle(range(truth.n)).slice(0, 3))
        assertBfsTree(truth, dg.bfsTree(graph, source), [source]);
      seen[wraps.every(Boolean) ? 'all' : wraps.some(Boolean) ? 'some' : 'none']++;
      if (graph.searchIndex !== graph.index()) seen.onGrid++;
    },
    () => Math.min(...Object.values(seen)) > quickOrFull(3, 15),
  );
});

it('takes edges along the axes as an upright box, and an open edge as open', () => {
  const boxOf = (options) => {
    const { box, boxVectors } = dg.diskGraph({ x: [0], y: [0] }, { range: 1, ...options }).geometry;
    return [box && Array.from(box), boxVectors && Array.from(boxVectors)];
  };
  expect(boxOf({ box: [3, 0, 0, -4] })).toEqual([[3, 4], undefined]);
  expect(boxOf({ box: [3, 0, 3, 4] })).toEqual([
    [3, 5],
    [3, 0, 3, 4],
  ]);
  expect(boxOf({ box: [3, 0, 3, 4], periodic: [true, false] })).toEqual([[3, Infinity], undefined]);
  expect(boxOf({ box: [3, 4], periodic: [false, false] })).toEqual([undefined, undefined]);
});

it('refuses a box with no volume, exactly', () => {
  const refusal = (options) => expect(() => dg.diskGraph({ x: [0], y: [0], z: [0] }, { range: 1, ...options }));
  refusal({ box: [0.1, 0.2, 0.3, 0.6] }).toThrow(/no area/);
  refusal({ box: [0, 0, 0, 1] }).toThrow(/no area/);
  refusal({ dimensions: 3, box: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9] }).toThrow(/no volume/);
  refusal({ box: [1, 0, NaN, 1] }).toThrow(/finite/);
  refusal({ box: [1, 1], periodic: [true] }).toThrow(/each of the box's 2 edges/);
  refusal({ periodic: [true, true] }).toThrow(/give the box/);
});

it('is not led astray by images that are equally far', () => {
  const sites = { x: [246.596, 0.052], y: [318.378, -28.364], z: [25.58, -8.93] };
  const box = [0.048, 0.064, 0, -0.032, 0.024, 0, 0.05, 0, 0.01];
  const graph = dg.diskGraph(sites, { range: 0.0175, dimensions: 3, box });
  expect([graph.linked(0, 1), graph.length(0, 1)]).toEqual([true, expect.closeTo(0.01 * Math.SQRT2, 12)]);
  // Small cells of whole numbers are full of such ties.
  forCases(
    (random, n) => tiltedCase(random, n, false),
    [150, 1500],
    [25],
    ({ graph: other, truth, noise }) => {
      for (const s of range(truth.n))
        for (const t of range(s)) assertClose(other.length(s, t), truth.length(s, t), noise);
    },
  );
});
