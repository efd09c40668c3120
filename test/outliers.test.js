// A position far from the rest, such as a file's mark for "no data", must not blur the distances among the others.
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { milestonesOf } from '../dist/ranges/milestones.js';
import { rowsOf, variationOf } from '../dist/ranges/sweep.js';
import { seededRandom } from '../dist/generate/workloads.js';

const AT = [0, 0.1, 0.2, 0.35, 0.5, 0.8, 1.3, 2];
const OUTLIERS = {
  'one at 3.4e38': [[3.4e38, 3.4e38]],
  'one at 1e15': [[-1e15, 0]],
  'several that share a coordinate': [0, 0.15, 0.6, 0.6, 3].map((y) => [3.4e38, y]),
};

function sitesWith(outliers, round = (value) => value) {
  const random = seededRandom(1);
  const positions = Array.from({ length: 300 }, () => [round(10 * random()), round(10 * random())]);
  return [...positions, ...outliers].map(([x, y], site) => ({ x, y, r: (site % 3) / 20 }));
}

const countAt = (sites, vary, value) => dg.components(dg.diskGraph(sites, { [vary]: value })).count;

describe.each(['range', 'gap'])('a sweep of the %s', (vary) => {
  it.each(Object.keys(OUTLIERS))('builds no graph for a row, with %s', (name) => {
    const sites = sitesWith(OUTLIERS[name]);
    const graphAt = (value) => expect.fail(`the row at ${value} was computed afresh`);
    const rows = rowsOf({ ...variationOf(dg.diskGraph(sites), vary), graphAt }, AT);
    expect(rows.map((row) => row.components)).toEqual(AT.map((value) => countAt(sites, vary, value)));
  });

  it.each([0, 1e6, 1e13, 1e16, 3.4e38, 1e300])('is exact on ties, with a second lattice at %d', (far) => {
    const near = sitesWith([], (value) => Math.round(2 * value) / 10).slice(0, 24);
    const sites = [...near, ...near.map((site) => ({ ...site, x: site.x + far }))];
    const rows = dg.sweep(sites, { vary, at: AT });
    expect(rows.map((row) => row.components)).toEqual(AT.map((value) => countAt(sites, vary, value)));
  });
});

describe('components', () => {
  it.each([2, 3])('split off outliers on either side, and keep the grids, in %i dimensions', (dimensions) => {
    const random = seededRandom(2);
    const near = Array.from({ length: 3000 }, () => ({ x: 9 * random(), y: 9 * random(), z: 3 * random() }));
    const far = [-3.4e38, 1e15, -3.4e38].flatMap((value) => [
      { x: value, y: 0, z: 0 },
      { x: 1, y: value, z: value },
    ]);
    // A chain leads from the bulk out of the cube that holds it.
    const chain = Array.from({ length: 600 }, (_, i) => ({ x: 8 + i, y: 1, z: 1 }));
    const sites = [...far.slice(0, 3), ...near, ...chain, ...far.slice(3)];
    const [graph, searched] = [0, 1].map(() => dg.diskGraph(sites, { range: 1, dimensions }));
    searched.monitor.forced.add('components: search');
    expect(dg.components(graph)).toMatchObject({ count: 5, labels: dg.components(searched).labels });
    expect([...graph.monitor.ran.keys()].slice(0, 2)).toEqual(['components: outliers', 'components: clique grid']);
  });
});

it('an outlier leaves the range at which half of the sites join up', () => {
  const half = (outliers) => milestonesOf(variationOf(dg.diskGraph(sitesWith(outliers))).spanning()).half;
  expect(half([[3.4e38, 0]])).toBe(half([[1000, 0]]));
});
