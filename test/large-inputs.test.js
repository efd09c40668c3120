// The methods that need thousands of sites to show themselves: the sieve, wide cells, the reduction before cycles, and counting by blocks.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { reduceFor } from '../dist/cycles/triangles.js';
import {
  components,
  countLinks,
  degrees,
  diskGraph,
  findTriangle,
  shortestCycle,
  shortestTriangle,
  transmissionGraph,
} from '../dist/index.js';
import { Kernel } from '../dist/kernels/kernel.js';
import { sortByKeys } from '../dist/base/radix-sort.js';
import { withSieve } from '../dist/spatial/grid/sieve.js';
import { componentLabels, girthOf, greatCircle, leastPerimeter, truthOf } from './support/brute.js';
import { MAIN } from './support/cli.js';
import { quickOrFull, randomSource, range, seeds } from './support/random.js';

/** Whole coordinates, for a reach of `unit`. Small units make many ties; large ones make misses that single precision cannot see. */
function scatter(random, n, dimensions, unit, degree) {
  const side = Math.ceil(unit * ((n * (dimensions === 3 ? 4.2 : Math.PI)) / degree) ** (1 / dimensions));
  const anywhere = () => [0, 1, 2].map((axis) => (axis < dimensions ? random.int(0, side) : 0));
  const [clumps, ties, gap] = [random.pick([0, 0, 0.05, 0.15]), random.pick([0, 0.1]), random.pick([0, 0, 1, 1.2])];
  const points = [anywhere(), anywhere()];
  while (points.length < n) {
    const roll = random.next();
    let point = anywhere();
    if (roll < clumps)
      point = random.pick(points.slice(0, 2)).map((value, axis) => value + (axis < 2 ? random.int(0, unit >> 2) : 0));
    else if (roll < clumps + ties) {
      const [x, y, z] = random.pick(points);
      const [dx, dy] = random.pick([
        [0, 0],
        [5, 0],
        [0, -5],
        [3, 4],
        [-4, 3],
      ]);
      point = [x + (dx * unit) / 5 + random.int(-1, 1), y + (dy * unit) / 5, z];
    }
    points.push(point);
  }
  // A site far away makes wide cells fold.
  if (random.next() < 0.3) points[2] = points[2].map((_, axis) => (axis < dimensions ? 1000 * side : 0));
  // A channel, about as wide as the reach, cuts off a strip.
  return points.map(([x, y, z]) => [x > side / 8 ? x + gap * unit : x, y, z]);
}

function flatCase(random, n, degree, { directed = false, unit = random.pick([5, 20, 1000, 1e7]) } = {}) {
  const dimensions = random.pick([2, 2, 3]);
  const groups = random.next() < 0.2 ? range(n).map(() => random.int(0, 1)) : undefined;
  const points = scatter(random, n, dimensions, unit, groups ? 2 * degree : degree);
  const least = directed ? random.pick([0.8, 0.2]) : random.pick([1, 1, 1, 0.8, 0]);
  const radii = points.map(() => Math.round((directed ? unit : unit / 2) * (least + (1 - least) * random.next())));
  if (least < 0.5 && random.next() < 0.3) radii.fill(9 * unit, 0, 30);
  const [exponent, offset] = [random.pick([0, -1, -1, -7, 150, -200]), random.pick([0, 0, 1e6, -1e12])];
  const scaled = (value) => Number(`${value}e${exponent}`);
  const sites = points.map(([x, y, z], i) => ({
    x: scaled(x + offset),
    y: scaled(y),
    z: scaled(z),
    r: scaled(radii[i]),
  }));
  const squared = (s, t) =>
    (points[s][0] - points[t][0]) ** 2 + (points[s][1] - points[t][1]) ** 2 + (points[s][2] - points[t][2]) ** 2;
  const linked = (s, t) => groups?.[s] === groups?.[t] && squared(s, t) <= (radii[s] + (directed ? 0 : radii[t])) ** 2;
  return {
    graph: (directed ? transmissionGraph : diskGraph)(sites, { dimensions, groups }),
    truth: truthOf(n, linked, (s, t) => Math.sqrt(squared(s, t)) * scaled(1)),
    noise: 1e-15 * scaled(Math.abs(offset) + 1e3 * unit),
  };
}

function curvedCase(random, n, degree, { directed = false } = {}) {
  const [width, lat0] = random.pick([
    [0.001, 45],
    [1, 89],
    [20, -10],
    [25, 35],
    [180, -90],
  ]);
  const lon0 = random.pick([179, -40, -40]);
  // A strip in the east has a tenth of the density, and so falls apart.
  const east = () => (random.next() < 0.05 ? 1 + 0.5 * random.next() : random.next()) / 1.5;
  const sites = range(n).map(() => ({ lon: lon0 + width * east(), lat: lat0 + width * random.next() }));
  const reach =
    range(n)
      .map((t) => greatCircle(sites[0], sites[t]))
      .sort((a, b) => a - b)[Math.ceil(degree)] * 0.999;
  const least = directed ? 0.5 : random.pick([1, 0.5]);
  for (const site of sites) site.r = (directed ? reach : reach / 2) * (least + (1 - least) * random.next());
  const length = (s, t) => greatCircle(sites[s], sites[t]);
  const linked = (s, t) =>
    Math.abs(sites[s].lat - sites[t].lat) * 111_000 <= reach &&
    length(s, t) <= sites[s].r + (directed ? 0 : sites[t].r);
  return { graph: (directed ? transmissionGraph : diskGraph)(sites), truth: truthOf(n, linked, length), noise: 1e-7 };
}

const anyCase = (random, ...rest) => (random.next() < 0.2 ? curvedCase : flatCase)(random, ...rest);

test('the radix sort is stable, at any size and for any width of key', () => {
  for (const [seed, n] of [0, 1, 24, 25, 700, 20_000, 70_000].entries()) {
    for (const bits of [0, 1, 9, 11, 22, 30]) {
      const random = randomSource(seed);
      const keys = Int32Array.from({ length: n + 2 }, () => random.next() ** (1 + 9 * (seed % 2)) * 2 ** bits);
      const expected = [
        0,
        ...range(n)
          .map((i) => i + 1)
          .sort((a, b) => keys[a] - keys[b]),
        n + 1,
      ];
      const data = { keys: keys.slice(), items: Int32Array.from(keys.keys()) };
      sortByKeys(data, { keys: keys.slice(), items: keys.slice() }, 1, n + 1, bits);
      expect(expected.every((item, i) => data.items[i] === item && data.keys[i] === keys[item])).toBe(true);
    }
  }
});

/** Whether an engine for components ran first, and left some sites to a later one. */
const handedOn = ({ monitor: { ran } }, engine) => [...ran.keys()][0] === `components: ${engine}` && ran.size > 1;

describe('components', () => {
  test('of well-filled space, where the sieve leaves some cells open', () => {
    let leftOpen = 0;
    for (const seed of seeds(quickOrFull(24, 40))) {
      const random = randomSource(seed);
      const { graph, truth } = (seed % 4 === 3 ? curvedCase : flatCase)(random, 1200, random.pick([20, 30, 60]));
      expect(components(graph).labels.join(), `seed ${seed}`).toBe(componentLabels(truth, true).join());
      if (handedOn(graph, 'sieve')) leftOpen++;
    }
    expect(leftOpen).toBeGreaterThan(2);
  });

  test('the sieve joins only what is connected, and leaves open every link between its sets', () => {
    // In the first, the set that most of a sample is in changes as the strays are joined.
    const known = { x: [4, 1, 14, 13, 16, 7, 7, 5, 19, 4], y: [9, 15, 13, 2, 10, 30, 2, 24, 3, 15] };
    const drawn = seeds(quickOrFull(1500, 15_000)).map((seed) => {
      const random = randomSource(seed);
      return { x: range(10).map(() => random.int(0, 20)), y: range(10).map(() => random.int(0, 30)) };
    });
    for (const { x, y } of [known, ...drawn]) {
      const thrice = (values) => [...values, ...values, ...values];
      const plan = diskGraph({ x: thrice(x), y: thrice(y) }, { range: 10 }).gridPlan();
      const [open, sets] = withSieve(plan, (sieve) => [new Set(sieve.sift()), sieve.label().labels]);
      const truth = truthOf(10, (s, t) => (x[s] - x[t]) ** 2 + (y[s] - y[t]) ** 2 <= 100);
      const labels = componentLabels(truth, true);
      const holds = (s, t) =>
        sets[s] === sets[t] ? labels[s] === labels[t] : !truth.linked(s, t) || (open.has(s) && open.has(t));
      expect(
        range(100).every((pair) => holds(pair % 10, Math.floor(pair / 10))),
        `${x} ${y}`,
      ).toBe(true);
    }
  });

  test('of sparse sites with crowds among them', () => {
    let withCrowds = 0;
    for (const seed of seeds(quickOrFull(12, 40))) {
      const random = randomSource(seed);
      const { graph, truth } = anyCase(random, 700, random.pick([0.1, 1, 3, 4.5]));
      const [{ labels, sizes }, expected] = [components(graph), componentLabels(truth, true)];
      if (handedOn(graph, 'wide cells')) withCrowds++;
      expect(labels.join(), `seed ${seed}`).toBe(expected.join());
      expect(sizes.every((size, label) => size === expected.filter((other) => other === label).length)).toBe(true);
    }
    expect(withCrowds).toBeGreaterThan(1);
  });
});

test('short cycles of a graph that is first cut down', () => {
  const cut = { byTriangle: 0, asSparse: 0 };
  for (const seed of seeds(quickOrFull(12, 30))) {
    const random = randomSource(seed);
    const [degree, directed] = [random.pick([0.3, 0.8, 12]), random.next() < 0.3];
    const { graph, truth, noise } = anyCase(random, 1000, degree, { directed, unit: random.pick([1000, 1e7]) });
    if (reduceFor(graph, { onlyTriangles: true, anyWillDo: false, maxLength: Infinity }).graph.size < graph.size)
      cut[degree < 1 ? 'asSparse' : 'byTriangle']++;
    const check = (cycle, least) => {
      if (least === Infinity) return expect(cycle).toBeNull();
      expect(Math.abs(cycle.length - least), `seed ${seed}`).toBeLessThanOrEqual(1e-9 * least + 4 * noise);
      expect(cycle.sites.every((site, i) => truth.linked(site, cycle.sites[(i + 1) % cycle.hops]))).toBe(true);
    };
    const perimeter = leastPerimeter(truth);
    check(shortestTriangle(graph), perimeter);
    check(shortestCycle(graph, { weighted: true }), girthOf(truth, truth.length));
    expect(shortestCycle(graph)?.hops ?? Infinity).toBe(perimeter < Infinity ? 3 : girthOf(truth, () => 1));
    if (perimeter === Infinity) continue;
    expect(findTriangle(graph, { maxLength: 1.001 * perimeter + 4 * noise })).not.toBeNull();
    if (perimeter > 1e4 * noise) expect(findTriangle(graph, { maxLength: 0.999 * perimeter })).toBeNull();
  }
  expect(Math.min(cut.byTriangle, cut.asSparse)).toBeGreaterThan(1);
});

describe('counting by blocks', () => {
  test('gives the degrees and the number of links', () => {
    for (const seed of seeds(quickOrFull(15, 50))) {
      const random = randomSource(seed);
      const directed = random.next() < 0.3;
      const { graph, truth } = anyCase(random, 600, random.pick([2, 30, 300]), { directed });
      const into = Array(truth.n).fill(0);
      for (const list of truth.out) for (const t of list) into[t]++;
      expect(degrees(graph).join(), `seed ${seed}`).toBe(truth.out.map((list) => list.length).join());
      expect(degrees(graph, { direction: 'in' }).join(), `seed ${seed}`).toBe(into.join());
      expect(countLinks(graph)).toBe(into.reduce((a, b) => a + b) / (directed ? 1 : 2));
    }
  });

  test('takes tens of thousands of candidates for one block', () => {
    // A ball of 30,000 sites that is twice the range across: nearly all are candidates for all.
    const random = randomSource(1);
    const [x, y, z] = [0, 1, 2].map(() => Float64Array.from({ length: 30_000 }, () => random.int(0, 1500)));
    const graph = diskGraph({ x, y, z }, { range: 1000, dimensions: 3 });
    const found = degrees(graph);
    for (let s = 0; s < x.length; s += 150) {
      let count = -1;
      for (let t = 0; t < x.length; t++)
        if ((x[s] - x[t]) ** 2 + (y[s] - y[t]) ** 2 + (z[s] - z[t]) ** 2 <= 1e6) count++;
      expect(found[s]).toBe(count);
    }
    expect(2 * countLinks(graph)).toBe(found.reduce((a, b) => a + b));
  });
});

describe('the kernels', () => {
  test('run here', async () => {
    for (const name of ['cells', 'pairs', 'rows', 'sieve']) {
      const { BINARY } = await import(`../dist/kernels/compiled/${name}.js`);
      expect(new Kernel(BINARY, 2 ** 16).constants).not.toBeNull();
    }
  });

  test('never lend one memory to two jobs at once', async () => {
    const kernel = new Kernel((await import('../dist/kernels/compiled/pairs.js')).BINARY, 2 ** 16);
    const memories = kernel.use(0, (outer) => [outer.memory, kernel.use(0, (inner) => inner.memory)]);
    expect(new Set(memories).size).toBe(2);
    expect(kernel.use(0, ({ memory }) => memory)).toBe(memories[0]);
  });

  test('are done without where there is no WebAssembly', () => {
    const input = `x,y\n${range(9000)
      .map((i) => `${i / 10},0\n`)
      .join('')}`;
    const args = [
      '--import=data:text/javascript,delete globalThis.WebAssembly',
      MAIN,
      'analyze',
      '-',
      '--range',
      '0.3',
      '--json',
    ];
    const [without, usual] = [args, args.slice(1)].map((some) =>
      JSON.parse(execFileSync(process.execPath, some, { input })),
    );
    expect([without.components.count, without.diameter.diameter]).toEqual([1, 3000]);
    expect(without.triangle.length).toBe(usual.triangle.length);
    const counting = [
      '--import=data:text/javascript,delete globalThis.WebAssembly',
      MAIN,
      'edges',
      '-',
      '--range',
      '0.3',
      '--json',
    ];
    expect(JSON.parse(execFileSync(process.execPath, counting, { input })).edges).toBe(8999 + 8998 + 8997);
  });
});
