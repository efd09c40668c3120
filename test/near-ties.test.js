// The second filter, and periodic boxes with long decimals, against big integers.
import assert from 'node:assert/strict';
import { expect, it } from 'vitest';
import { seededRandom } from '../dist/generate/workloads.js';
import { residualOf } from '../dist/geometry/double-double.js';
import { compareDistances, withinReach } from '../dist/geometry/predicates.js';
import * as dg from '../dist/index.js';
import { quickOrFull, range } from './support/random.js';

const random = seededRandom(1);
const pick = (list) => list[Math.floor(random() * list.length)];
const int = (most) => Math.floor(random() * (2 * most + 1)) - most;
const abs = (value) => (value < 0n ? -value : value);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0n);

/** The printed decimal, in units of 10^-places. */
function exact(value, places = 340) {
  const [digits, power = 0] = String(value).split('e');
  const [whole, fraction = ''] = digits.split('.');
  return BigInt(whole + fraction) * 10n ** BigInt(places + Number(power) - fraction.length);
}

it('finds how far a double is from its printed decimal', () => {
  const beside = (value) => value * (1 + int(3) * 2 ** -53);
  const makers = [
    () => 10 ** (198 * random() - 99),
    () => 10 ** (20 * random()),
    () => Math.fround(10 ** (8 * random() - 2)),
    () => beside(2 ** int(320)),
    () => beside(Number(`1e${int(98)}`)),
    () => Number((10 ** (60 * random() - 30)).toPrecision(9 + int(8))),
  ];
  for (let left = quickOrFull(20_000, 200_000); left > 0; left--) {
    const value = pick(makers)();
    const [own, residual] = [value, residualOf(value)].map((x) => BigInt(Math.round(x * 2 ** 600)));
    assert.ok(abs((exact(value, 120) << 600n) / 10n ** 120n - own - residual) <= own >> 96n, String(value));
  }
});

it('decides ties and near ties on lattices as big integers do', () => {
  for (let left = quickOrFull(10_000, 100_000); left > 0; left--) {
    const unit = pick([1, 0.1, 0.3, 1 / 3, Math.SQRT2, 2.87e-10, 1e-7, 3e20, 1e-99, 1e99, 1e-300]);
    const round = pick([(x) => x, (x) => x, (x) => +x.toPrecision(12), (x) => x + int(1) * unit * 1e-17]);
    const step = pick([
      [1, 0, 0, 1],
      [3, 4, 0, 5],
      [1, 2, 2, 3],
      [1, 1, 0, Math.SQRT2],
      [0, 0, 0, 0],
    ]);
    const ball = step[2] ? 'disk' : pick(['disk', 'disk', 'square', 'diamond']);
    const most = pick([2, 30, 1e4, 1e12]);
    const axes = range(step[2] ? 3 : 2).map((axis) => {
      const from = int(most);
      return [0, pick([-1, 1]) * step[axis], step[[1, 0, 2][axis]]].map((k) => round((from + k) * unit));
    });
    const length = { disk: step[3], square: Math.max(step[0], step[1]), diamond: step[0] + step[1] }[ball];
    const parts = pick([
      [1, 0, 0],
      [0.5, 0.5, 0],
      [0.2, 0.3, 0.5],
    ]).map((share) => Math.abs(round(share * length * unit)));
    const reach = parts.reduce((sum, part) => sum + exact(part), 0n);
    const [a, b] = [1, 2].map((t) => axes.map((values) => abs(exact(values[0]) - exact(values[t]))));
    const linked = {
      disk: dot(a, a) <= reach ** 2n,
      square: a.every((d) => d <= reach),
      diamond: a[0] + a[1] <= reach,
    };
    const space = { axes, lattice: null, monitor: { countSteps() {} } };
    const message = JSON.stringify({ axes, parts, ball });
    assert.equal(withinReach(space, ball, 0, 1, ...parts), linked[ball], message);
    assert.ok(compareDistances(space, 0, 1, 2) === Math.sign(Number(dot(a, a) - dot(b, b))), message);
  }
});

it.each([
  ['hexagonal', (i, j) => [i + (j % 2) / 2, (j * Math.sqrt(3)) / 2], 1, 6],
  ['square', (i, j) => [i * 0.1, j * 0.1], 0.1, 4],
  ['tiny', (i, j) => [i * 2.87e-10, j * 2.87e-10], 2.87e-10, 4],
])('counts about one step for each near tie of a %s lattice', (_, at, reach, ties) => {
  const sites = range(2500).map((i) => at(i % 50, Math.floor(i / 50)));
  const stepsAt = (value) => {
    const graph = dg.diskGraph({ x: sites.map(([x]) => x), y: sites.map(([, y]) => y) }, { range: value });
    dg.degrees(graph);
    return graph.monitor.steps / sites.length;
  };
  const extra = stepsAt(reach) - stepsAt(reach * 1.000001);
  expect(extra).toBeGreaterThan(ties / 4);
  expect(extra).toBeLessThan(2 * ties);
});

/** The least squared length of an offset's images. Edge i has no part along the axes after i, which bounds the search. */
function leastSquared(offset, edges, periodic) {
  let best = null;
  const search = (i, rest, squared) => {
    if (i < 0) return void (best = squared);
    const middle = periodic[i] ? (2n * rest[i] + (rest[i] < 0n ? -1n : 1n) * edges[i][i]) / (2n * edges[i][i]) : 0n;
    for (const way of periodic[i] ? [1n, -1n] : [0n]) {
      for (let k = way < 0n ? middle - 1n : middle; ; k += way) {
        const left = rest.map((value, axis) => value - k * edges[i][axis]);
        if (best !== null && squared + left[i] ** 2n >= best) break;
        search(i - 1, left, squared + left[i] ** 2n);
        if (way === 0n) break;
      }
    }
  };
  search(edges.length - 1, offset, 0n);
  return best;
}

it('links crystals in boxes with long decimals as a search of all images does', () => {
  for (let left = quickOrFull(120, 600); left > 0; left--) {
    const dimensions = pick([2, 3]);
    const axes = range(dimensions);
    const unit = pick([1, 0.1, Math.SQRT2, 3.615e-10, 1e-310, 7e-322, 1e200]);
    const skew = pick([0, 1, 1, 1000]);
    const cell = axes.map((i) => axes.map((axis) => (axis < i ? int(4) * skew : axis === i ? pick([1, 4, 5, 7]) : 0)));
    // The last edge may be a vacuum, or open with sites far along it. The first may be very thin.
    const [last, kind] = [dimensions - 1, pick(['plain', 'plain', 'vacuum', 'open', 'thin'])];
    const box = cell.map((edge) => edge.map((value) => value * unit));
    if (kind === 'vacuum') box[last][last] *= 1e30;
    if (kind === 'thin' && unit > 1e-300) box[0][0] *= 1e-9;
    const periodic = axes.map((i) => i < last || kind !== 'open');
    const strays = pick([0, 0, 3, 1e6, 1e25]);
    const points = range(14).map(() => axes.map(() => (int(4) + (random() < 0.1 ? int(strays) : 0)) * unit));
    const reach = pick([1, 1, Math.SQRT2, 2, 9]) * unit;
    const sites = points.map(([x, y, z]) => ({ x, y, z }));
    const graph = dg.diskGraph(sites, { dimensions, box, periodic, range: reach });

    const [whole, edges] = [points, box].map((rows) => rows.map((row) => row.map((value) => exact(value))));
    const apart = (s, t) =>
      leastSquared(
        s.map((value, axis) => value - t[axis]),
        edges,
        periodic,
      );
    const out = whole.map((s) => range(14).filter((t) => whole[t] !== s && apart(s, whole[t]) <= exact(reach) ** 2n));
    const reached = new Set([0]);
    for (const s of reached) for (const t of out[s]) reached.add(t);
    const message = JSON.stringify({ points, box, periodic, reach });
    const { labels } = dg.components(graph);
    assert.deepEqual(
      Array.from(dg.degrees(graph)),
      out.map((list) => list.length),
      message,
    );
    assert.ok(
      out.every((list, s) => list.every((t) => labels[s] === labels[t] && graph.linked(s, t))),
      message,
    );
    assert.equal(labels.filter((label) => label === 0).length, reached.size, message);
    assert.equal(dg.bfsTree(graph, 0).hops.filter((hops) => hops >= 0).length, reached.size, message);
  }
});
