// With no budget for heuristics, small inputs reach every method that stands behind one. Each is held to the brute force.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import * as brute from './support/brute.js';
import {
  assertBfsTree,
  assertClose,
  assertRoute,
  assertSame,
  assertSeparator,
  assertSpanner,
  forCases,
} from './support/checks.js';
import { DISK_KINDS, KINDS, planarCase, planarInput, sphericalCase } from './support/kinds.js';
import { grazers } from './support/layouts.js';
import { range } from './support/random.js';
import { monitored } from './support/monitor.js';

const grazing = (directed, shape) => (random, n) => {
  const { sites } = planarInput(random, n, directed, (...given) => grazers(...given, shape));
  return planarCase({ sites, options: { shape } }, directed, shape && dg.shapeGraph);
};
const GRAZING_DISKS = {
  'grazing disks': grazing(false),
  'grazing transmitters': grazing(true),
  'grazing disks on the sphere': (random, n) => sphericalCase(random, n, false, grazers, 1),
  'grazing transmitters on the sphere': (random, n) => sphericalCase(random, n, true, grazers, 1),
};
const GRAZING = {
  ...GRAZING_DISKS,
  'grazing squares': grazing(false, 'square'),
  'grazing diamonds': grazing(false, 'diamond'),
};
const PLACED = Object.entries({ ...KINDS, ...GRAZING }).filter(([kind]) => !kind.includes('without coordinates'));

describe.each(PLACED)('%s', (kind, make) => {
  // The links of these are listed, so they never reach the tree.
  const listed = /polygons|shapes with a gap/.test(kind);

  it('searches by reversed steps, and prunes by outlines and empty balls', () => {
    const cases = monitored(make);
    forCases(
      cases.make,
      [3, 24],
      kind in GRAZING ? [60, 300] : [20, 60, 150],
      ({ graph, truth }, random) => {
        for (const weak of [false, true])
          assertSame(dg.components(graph, { weak }).labels, brute.componentLabels(truth, weak));
        assertSame(
          dg.degrees(graph),
          truth.out.map((list) => list.length),
        );
        for (const source of random.shuffle(range(truth.n)).slice(0, 4))
          assertBfsTree(truth, dg.bfsTree(graph, source), [source]);
      },
      () =>
        (listed || cases.runs('search: reversed step') > 10) &&
        (!(kind in GRAZING) || cases.runs('pruning: outline') > 10) &&
        (!(kind in GRAZING_DISKS) || cases.runs('pruning: empty ball') > 10),
    );
    if (listed) expect(cases.runs('search: reversed step')).toBeLessThanOrEqual(10);
  });

  it('finds triangles largest first, and girths in the order of a dissection', () => {
    const cases = monitored(make);
    let long = 0;
    forCases(
      cases.make,
      kind in GRAZING ? [6, 20] : [12, 100],
      [8, 20, 40],
      (made) => {
        const { graph, truth, noise } = made;
        const least = brute.leastPerimeter(truth);
        assertClose(dg.shortestTriangle(graph)?.length ?? Infinity, least, noise);
        assert.equal(dg.findTriangle(graph) === null, least === Infinity);
        for (const weighted of [false, true]) {
          const cycle = dg.shortestCycle(graph, { weighted });
          const expected = brute.girthOf(truth, weighted ? truth.length : () => 1);
          assertClose(cycle?.[weighted ? 'length' : 'hops'] ?? Infinity, expected, weighted ? noise : 0);
          if (cycle) assertRoute(made, cycle, true);
          if (cycle?.hops > 3) long++;
        }
      },
      () => (listed || cases.runs('triangles: largest first') > 10) && (!(kind in DISK_KINDS) || long > 2),
    );
    if (listed) expect(cases.runs('triangles: largest first')).toBeLessThanOrEqual(10);
  });

  if (!kind.includes('transmitter'))
    it('cuts by circles, and measures distances through those cuts', () => {
      forCases(monitored(make).make, [2, 24], [10, 60, 120], (made) => {
        const { graph, truth } = made;
        assertSeparator(made, dg.cliqueSeparator(graph));
        const hops = range(truth.n).map((site) => brute.hopsFrom(truth, [site]));
        assertSame(
          dg.eccentricities(graph, { method: 'clustering', clusterSize: 8 }),
          hops.map((row) => Math.max(...row)),
        );
        for (const method of ['patterns', 'labels']) {
          const oracle = dg.distanceOracle(graph, { method });
          hops.forEach((row, u) => row.forEach((count, v) => assert.ok([0, 1, 2].includes(oracle.hops(u, v) - count))));
        }
      });
    });
});

describe.each(Object.entries({ ...DISK_KINDS, ...GRAZING_DISKS }))('%s', (kind, make) => {
  it('builds spanners from cells', () => {
    const cases = monitored(make);
    forCases(
      cases.make,
      [6, 40],
      [10, 60, 200],
      (made, random) => {
        const { graph, truth } = made;
        const stretch = random.pick([1.1, 1.5, 3, 8, 8]);
        const sources = random.shuffle(range(truth.n)).slice(0, 25);
        assertSpanner(made, dg.spanner(graph, { stretch }), stretch, sources);
        if (truth.n > 0) assertBfsTree(truth, dg.bfsTree(graph, sources[0], { method: 'spanner' }), [sources[0]]);
      },
      () => !(kind in GRAZING_DISKS) || cases.runs('spanner: cells') > 10,
    );
  });

  if (kind.includes('transmitter'))
    it('answers (R1) largest first, and (R2) by canonical intervals', () => {
      const cases = monitored(make);
      forCases(
        cases.make,
        [6, 40],
        [30, 150],
        ({ graph, truth, sites, options }, random) => {
          const r = sites.map((site) => (options.range ?? site.r) + (options.gap ?? 0));
          const large = truth.out.map((list, s) => list.filter((t) => r[t] >= r[s] / 2));
          const limit = random.pick([3, 200]);
          const result = dg.linksToLargeSites(graph, { limit });
          if (result.kind === 'links') assertSame(result.targets, large.flat());
          else assert.equal(result.sites.filter((t) => large[result.centre].includes(t)).length, limit + 1);
          assert.equal(
            result.kind === 'crowded',
            large.some((list) => list.length > limit),
          );

          for (const site of random.shuffle(range(truth.n)).slice(0, 10)) {
            const [minRadius, maxRadius] = [random.pick(r), random.pick([random.pick(r), Infinity])];
            const covers = range(truth.n).filter((u) => truth.linked(u, site) && r[u] >= minRadius && r[u] < maxRadius);
            const found = dg.findCoveringSite(graph, [{ site, minRadius, maxRadius }]);
            assert.ok(found ? covers.includes(found.site) : covers.length === 0);
          }
        },
        () => cases.runs('covering site: canonical interval') > 10,
      );
    });
});
