import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { assertSame, forCases } from './support/checks.js';
import { DISK_KINDS } from './support/kinds.js';
import { range } from './support/random.js';

const radiiOf = ({ sites, options }) => sites.map(({ r }) => (options.range ?? r) + (options.gap ?? 0));

describe.each(['transmitters in the plane', 'transmitters on the sphere'])('%s', (kind) => {
  it('(R1) lists the links to large sites, or shows a crowd', () => {
    const seen = { links: 0, crowded: 0 };
    forCases(DISK_KINDS[kind], 150, [10, 60], (made) => {
      const r = radiiOf(made);
      const expected = made.truth.out.map((list, s) => list.filter((t) => r[t] >= r[s] / 2));
      const result = dg.linksToLargeSites(made.graph, { limit: 6 });
      seen[result.kind]++;
      assert.equal(
        result.kind === 'crowded',
        expected.some((list) => list.length > 6),
      );
      if (result.kind === 'links')
        expected.forEach((list, s) =>
          assertSame(result.targets.subarray(result.offsets[s], result.offsets[s + 1]), list),
        );
      else
        assert.equal(
          result.sites.filter((t) => expected[result.centre].includes(t) && r[t] >= result.side / 4).length,
          7,
        );
    });
    expect(Math.min(seen.links, seen.crowded)).toBeGreaterThan(15);
  });

  it('(R2) finds the first query that a disk of the right size covers', () => {
    forCases(DISK_KINDS[kind], 150, [10, 60], (made, random) => {
      const r = radiiOf(made);
      const queries = range(Math.min(6, r.length)).map(() => ({
        site: random.int(0, r.length - 1),
        minRadius: random.pick(r),
        maxRadius: random.pick([...r, Infinity]),
      }));
      const answers = queries.map(({ site, minRadius, maxRadius }) =>
        range(r.length).filter((u) => made.truth.linked(u, site) && r[u] >= minRadius && r[u] < maxRadius),
      );
      const found = dg.findCoveringSite(made.graph, queries);
      assert.equal(
        found?.query ?? -1,
        answers.findIndex((list) => list.length > 0),
      );
      assert.ok(!found || answers[found.query].includes(found.site));
    });
  });
});

it('refuses a graph that is not a transmission graph', () => {
  expect(() => dg.linksToLargeSites(dg.diskGraph([], {}))).toThrow(dg.UnsupportedError);
});
