// The bounds of docs/bounds.md, held by counted steps.
import { describe, expect, it } from 'vitest';
import { HARD_FAMILIES } from '../dist/generate/families.js';
import { workload } from '../dist/generate/workloads.js';
import * as dg from '../dist/index.js';
import { long } from './support/long.js';
import { quickOrFull, range } from './support/random.js';
import { stepsOf, withoutBudget } from './support/monitor.js';

const polar = (away, angle) => [away * Math.cos(angle), away * Math.sin(angle)];
const turned = ([x, y, r], angle) => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
  r,
];
const planar = (rows) => rows.map(([x, y, r]) => ({ x, y, r }));

/** Keeps each distance from the origin, which goes to 40 degrees north on a sphere of radius 5,000. */
const spherical = (rows) =>
  rows.map(([x, y, r]) => {
    const [away, tilt] = [Math.hypot(x, y) / 5000, (40 * Math.PI) / 180];
    const [up, east, north] = [Math.cos(away), ...polar(Math.sin(away), Math.atan2(y, x))];
    const [out, z] = [up * Math.cos(tilt) - north * Math.sin(tilt), up * Math.sin(tilt) + north * Math.cos(tilt)];
    return {
      lon: (Math.atan2(east, out) * 180) / Math.PI,
      lat: (Math.atan2(z, Math.hypot(out, east)) * 180) / Math.PI,
      r,
    };
  });

function hardGraph(family, n, variant) {
  const { count, range: reach, shape, site } = workload(family, n, 1);
  const rows = range(count).map(site);
  if (shape) return dg.shapeGraph(planar(rows), { range: reach, shape });
  if (variant === 'directed') return dg.transmissionGraph(planar(rows.map((row) => turned(row, 0.7))));
  if (variant === 'on the sphere') return dg.diskGraph(spherical(rows), { range: reach, sphereRadius: 5000 });
  return dg.diskGraph(planar(rows), { range: reach });
}

const FULL_SIZES = [4000, 32_000];
const SIZES = quickOrFull([1500, 12_000], FULL_SIZES);

/** Steps may grow as n^most; or faster, while they are no more than a few for each site. */
function expectGrowth(stepsAt, most, [small, large] = SIZES) {
  const steps = stepsAt(large);
  if (steps > 48 * large) expect(Math.log(steps / stepsAt(small)) / Math.log(large / small)).toBeLessThan(most);
  expect(steps).toBeLessThan(600 * large);
}

const CALLS = {
  'a triangle': (graph) => dg.findTriangle(graph),
  'the weighted girth': (graph) => dg.girth(graph, { weighted: true }),
  components: (graph) => dg.components(graph),
  searches: (graph) => [1, 3].map((site) => dg.bfsTree(graph, site)),
  'a spanner': (graph) => graph.model === 'shape' || dg.spanner(graph),
};

const INPUTS = Object.keys(HARD_FAMILIES).flatMap((family) => {
  const { range: reach, shape } = workload(family, 100, 1);
  return ['as generated', ...(shape ? [] : ['on the sphere']), ...(reach ? [] : ['directed'])].map((variant) => [
    family,
    variant,
  ]);
});

/** The other variants of keep-out take seconds each. */
const QUICK = INPUTS.filter(([family, variant]) => !family.startsWith('keep-out') || variant === 'directed');

describe.each(quickOrFull([...QUICK, ['keep-out', 'as generated']], INPUTS))('%s, %s', (family, variant) => {
  it('takes near-linear steps', () => {
    const graphs = new Map();
    const graphAt = (n) => graphs.get(n) ?? graphs.set(n, hardGraph(family, n, variant)).get(n);
    for (const [name, call] of Object.entries(CALLS)) {
      // These spanners settle into their growth only at the full sizes.
      const sizes =
        name === 'a spanner' && family.startsWith('keep-out') && variant !== 'directed' ? FULL_SIZES : SIZES;
      try {
        expectGrowth((n) => stepsOf(graphAt(n), call), 1.3, sizes);
      } catch (error) {
        throw new Error(name, { cause: error });
      }
    }
  });
});

/** One closed road along so many rays from a town. */
function compass(n, rays) {
  const perRay = Math.floor((0.6 * n) / rays);
  const road = range(rays * perRay).map((i) => polar(1 + (i % perRay), (2 * Math.PI * Math.floor(i / perRay)) / rays));
  return dg.diskGraph(planar([...road, ...range(n - road.length).map((i) => polar(0.01, i))]), { range: 1.1 });
}

it.each(quickOrFull([8, 2000], [4, 8, 24, 64, 97, 360, 2000]))(
  'a separator of %i rays from a town has O(sqrt n) cliques',
  (rays) => {
    const graph = compass(40_000, rays);
    expect(dg.cliqueSeparator(graph).cliques.length).toBeLessThan(800);
    expect(dg.cliqueSeparator(withoutBudget(graph)).cliques.length).toBeLessThan(800);
  },
);

it('sites at one position are one clique, even without reach', () => {
  const zeros = new Float64Array(500);
  expect(dg.cliqueSeparator(dg.diskGraph({ x: zeros, y: zeros, r: zeros })).cliques).toHaveLength(1);
});

long('the +2 diameter and the oracle of compass are subquadratic', () => {
  expectGrowth((n) => stepsOf(hardGraph('compass', n), (graph) => dg.diameter(graph, { approx: true })), 1.6);
  expect(dg.distanceOracle(hardGraph('compass', 32_000), { method: 'labels' }).byteLength).toBeLessThan(32_000 * 600);
});

it('one costly site does not excuse the cones of all the others', () => {
  expectGrowth((n) => {
    const road = range(n / 2).map((i) => workload('cone-road', n / 2, 1).site(i));
    const rim = range(n / 2).map((i) => polar(2.000000001, 0.3 + (2 * i) / n).map((value) => value - 10));
    return stepsOf(dg.diskGraph(planar([...road, ...rim, [-10, -10]]), { range: 2 }), dg.spanner);
  }, 1.3);
});

it('(R2) rules out disks that graze, among larger and smaller ones that cover', () => {
  expectGrowth((n) => {
    const zone = range(n / 2).map((i) => [...polar(Math.sqrt((2 * i) / n), 2.4 * i), 0]);
    const around = range(n / 2).map((i) => {
      const away = 10 + (2 * i) / n;
      return [...polar(away, 2.4 * i), i % 2 ? away - 1.000001 : 30];
    });
    const graph = dg.transmissionGraph(planar([...zone, ...around]));
    const queries = range(n / 2).map((site) => ({ site, minRadius: 1, maxRadius: 20 }));
    return stepsOf(graph, () => expect(dg.findCoveringSite(graph, queries)).toBe(null));
  }, 1.3);
});
