// Seeded cases in tilted boxes. The truth is worked out on small integers, in a plain cell; the graph gets that cell skewed, turned and scaled.
import { diskGraph, transmissionGraph } from '../../dist/index.js';
import { truthOf } from './brute.js';
import { LAYOUTS } from './layouts.js';
import { range } from './random.js';

const plus = (a, b, times) => a.map((value, i) => value + times * b[i]);

/** Tries every image that could be the nearest. Edge i has no part along the axes after i, which bounds the search. */
function nearestImage(offset, cell, periodic) {
  let best = { squared: Infinity, times: null };
  const search = (i, rest, squared, times) => {
    if (i < 0) return void (best = { squared, times });
    const middle = Math.round(rest[i] / cell[i][i]);
    for (const way of periodic[i] ? [1, -1] : [0]) {
      for (let k = way && middle + Math.min(0, way); ; k += way) {
        const left = plus(rest, cell[i], -k);
        if (squared + left[i] ** 2 >= best.squared) break;
        search(i - 1, left, squared + left[i] ** 2, [k, ...times]);
        if (way === 0) break;
      }
    }
  };
  search(cell.length - 1, offset, 0, []);
  return best;
}

/** `turns(s, t)` is how many of each given edge lie between s and the nearest image of t. */
export function tiltedCase(random, n, directed, sparse = false) {
  const dimensions = random.pick([2, 3]);
  const axes = range(dimensions);
  // The planar layouts have long cycles. They are rounded, so that the truth stays exact.
  const layout = !sparse && random.next() < 0.6 && random.pick(LAYOUTS)(random, n, directed ? 1 : 0.5);
  const drawn =
    layout && layout.map((site) => site.map((value) => Math.round(4 * Math.max(-99, Math.min(99, value))) / 4));
  const side = drawn
    ? 3 + 2 * Math.ceil(Math.max(0, ...drawn.flat().map(Math.abs)))
    : Math.max(sparse ? 7 : 2, Math.round((n * random.pick([1, 1.5, 3])) ** (1 / dimensions)));
  const cell = axes.map((i) => {
    const own = sparse || drawn ? side : random.pick([side, side, side, 2 * side, 1, 2]);
    return axes.map((axis) => (axis < i ? random.int(-side, side) : axis === i ? own : 0));
  });
  const periodic = axes.map((i) => i === 1 || random.next() < 0.8);
  const points = range(n).map((site) =>
    axes.map((axis) => (drawn ? (axis < 2 ? drawn[site][axis] : 0) : random.int(0, side - 1))),
  );
  const radii = random.pick(
    sparse ? [[0.5], [0.5, 1], [0.75]] : [[0.5], [0.5, 1], [0, 0.5, 1.5], [0.5, 0.5, 0.5, side]],
  );
  const r = range(n).map((site) => (drawn ? drawn[site][2] : random.pick(radii) * (directed ? 2 : 1)));
  const rule = sparse ? {} : random.pick([{}, {}, { gap: 0.25 }, { range: random.pick([1, 1.5, 3, side]) }]);

  // Adding one periodic edge to another changes the box, but not its images. `inverse` counts the new edges in each old one.
  const edges = cell.slice();
  let inverse = axes.map((i) => axes.map((axis) => +(axis === i)));
  for (let left = random.pick([0, 0, 2, 6]); left > 0; left--) {
    const [i, j] = random.shuffle(axes);
    const times = periodic[i] && periodic[j] ? random.pick([-1, 1, 3, -20]) : 0;
    edges[i] = plus(edges[i], edges[j], times);
    inverse = inverse.map((row) => row.with(j, row[j] - times * row[i]));
  }
  const exponent = random.pick([0, 0, -1, -2, 3, -170, 200]);
  const scaled = (value) => Number(`${value}e${exponent}`);
  const turn = random.pick([
    (v) => v,
    (v) => v.toReversed(),
    ([x, y, ...z]) => [(3 * x - 4 * y) / 5, (4 * x + 3 * y) / 5, ...z],
  ]);
  const strays = random.pick([0, 0, 1, 5000]);
  const sites = points.map((point, site) => {
    const moved = axes.reduce((sum, i) => plus(sum, cell[i], periodic[i] ? random.int(-strays, strays) : 0), point);
    const [x, y, z] = turn(moved).map(scaled);
    return { x, y, z, r: scaled(r[site]) };
  });
  const options = {
    ...Object.fromEntries(Object.entries(rule).map(([key, value]) => [key, scaled(value)])),
    dimensions,
    box: edges.map((edge) => turn(edge).map(scaled)),
    periodic,
  };

  const known = new Map();
  const imageOf = (s, t) => {
    const offset = plus(points[t], points[s], -1);
    if (!known.has(offset.join())) known.set(offset.join(), nearestImage(offset, cell, periodic));
    return known.get(offset.join());
  };
  const reach = (s, t) => (rule.range ?? r[s] + (directed ? 0 : r[t])) + (rule.gap ?? 0);
  const truth = truthOf(
    n,
    (s, t) => imageOf(s, t).squared <= reach(s, t) ** 2,
    (s, t) => scaled(1) * Math.sqrt(imageOf(s, t).squared),
  );
  const turns = (s, t) =>
    imageOf(s, t).times.reduce(
      (sum, times, i) => plus(sum, inverse[i], times),
      axes.map(() => 0),
    );
  const graph = (directed ? transmissionGraph : diskGraph)(sites, options);
  return { graph, truth, sites, options, turns, noise: scaled(side) * 2 ** -40 };
}
