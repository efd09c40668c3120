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

it('an outlier leaves the range at which half of the sites join up', () => {
  const half = (outliers) => milestonesOf(variationOf(dg.diskGraph(sitesWith(outliers))).spanning).half;
  expect(half([[3.4e38, 0]])).toBe(half([[1000, 0]]));
});
