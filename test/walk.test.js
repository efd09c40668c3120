// The walk over neighbours on graphs of many blocks. test/engines.test.js holds each engine to small graphs of every kind.
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { forCases } from './support/checks.js';
import { generated } from './support/generated.js';
import { KINDS } from './support/kinds.js';
import { forcing, stepsOf } from './support/monitor.js';
import { quickOrFull, randomSource, range, seeds } from './support/random.js';
import { checkWalk } from './support/walk.js';

it.each(Object.keys(KINDS).filter((kind) => /disks|balls|transmitters/.test(kind) && !/tilted|groups|times|between/.test(kind)))(
  'serves several blocks of %s',
  (kind) => forCases(KINDS[kind], [1, 6], [300], checkWalk),
);

/** Sites, radii and edges are whole numbers, so that many pairs are ties, and doubles measure them exactly. */
function boxCase(random, n) {
  const dimensions = random.pick([2, 3]);
  const sides = range(dimensions).map(() => random.int(24, dimensions === 2 ? 120 : 40));
  const tilt = random.pick([0, 1]);
  const box = sides.map((side, i) => sides.map((_, j) => (j === i ? side : j < i ? tilt * random.int(-9, 9) : 0)));
  const points = range(n).map(() => {
    const shares = box.map(() => random.next());
    return sides.map((_, axis) => Math.round(box.reduce((sum, edge, i) => sum + shares[i] * edge[axis], 0)));
  });
  const [directed, equal, most] = [random.next() < 0.3, random.next() < 0.4, random.pick([1, 3, 5])];
  const r = range(n).map(() => (equal ? most : random.int(0, most)));
  const shifts = box.reduce(
    (sums, edge) => sums.flatMap((sum) => [-1, 0, 1].map((times) => sum.map((c, axis) => c + times * (edge[axis] ?? 0)))),
    [[0, 0, 0]],
  );
  const [x, y, z] = range(3).map((axis) => points.map((point) => point[axis] ?? 0));
  const isLink = (s, t) =>
    shifts.some(
      (shift) =>
        (x[s] - x[t] + shift[0]) ** 2 + (y[s] - y[t] + shift[1]) ** 2 + (z[s] - z[t] + shift[2]) ** 2 <=
        (r[s] + (directed ? 0 : r[t])) ** 2,
    );
  const sites = dimensions === 3 ? { x, y, z, r } : { x, y, r };
  return {
    graph: (directed ? dg.transmissionGraph : dg.diskGraph)(sites, { box, dimensions }),
    truth: { n, out: range(n).map((s) => range(n).filter((t) => t !== s && isLink(s, t))) },
  };
}

it('crosses the sides of upright and tilted boxes by blocks', () => {
  let byBlocks = 0;
  for (const seed of seeds(quickOrFull(10, 60))) {
    const made = boxCase(randomSource(seed), 700);
    checkWalk(made);
    byBlocks += made.graph.monitor.ran.has('walk: blocks');
  }
  expect(byBlocks).toBeGreaterThan(7);
});

it('finds a link once when both ways around the box are almost in reach', () => {
  const x = range(600).map((i) => (i % 2) * 0.4999999999);
  const y = range(600).map((i) => i >> 1);
  const graph = dg.diskGraph({ x, y }, { range: 0.49999999995, box: [1, 300] });
  expect(new Set(dg.degrees(graph))).toEqual(new Set([1]));
  expect(dg.adjacency(graph).targets).toHaveLength(600);
});

it('gives no lengths unless asked, and takes a graph without sites', () => {
  expect(dg.adjacency(dg.diskGraph({ x: [], y: [] }, { range: 1 }))).toEqual({
    offsets: Int32Array.of(0),
    targets: new Int32Array(0),
    lengths: null,
  });
});

describe('the steps', () => {
  it('of the first batch do not grow with the links', () => {
    const n = 100_000;
    const graph = dg.diskGraph({ x: range(n).reverse(), y: Array(n).fill(0) }, { range: n });
    expect(stepsOf(graph, () => dg.linkBatches(graph).next())).toBeLessThan(50 * n);
  });

  it('are hardly changed by one far outlier', () => {
    const { x, y } = generated('uniform-20', 20_000).geometry;
    const steps = [0, -3e38].map((far) => stepsOf(dg.diskGraph({ x: [far, ...x], y: [far, ...y] }, { range: 1 }), dg.degrees));
    expect(steps[1]).toBeLessThan(1.5 * steps[0]);
  });

  it('of DBSCAN do not grow with the density', () => {
    const steps = (family) => stepsOf(generated(family, 20_000), (graph) => dg.dbscan(graph, { minSites: 10 }));
    expect(steps('uniform-2000')).toBeLessThan(1.5 * steps('uniform-20'));
  });

  it('are no more than those of range queries where a tight cluster almost reaches a circle', () => {
    const [usual, queried] = [[], ['walk: range queries']].map((forced) =>
      stepsOf(forcing(generated('near-miss', 60_000), ...forced), (graph) => dg.dbscan(graph, { minSites: 10 })),
    );
    expect(usual).toBeLessThan(2 * queried);
  });
});
