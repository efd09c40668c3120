// With no patience for heuristics, small inputs reach every method that stands behind one. Each is held to the brute force.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import { CanonicalIntervals } from '../dist/cycles/radius-search.js';
import { TreeIndex } from '../dist/graphs/indexes/tree-index.js';
import { TreeExpander } from '../dist/graphs/indexes/tree-expander.js';
import * as dg from '../dist/index.js';
import { CellSearch } from '../dist/spanners/cell-search.js';
import { EmptyBalls } from '../dist/spatial/pruning/empty-balls.js';
import { CLEAR } from '../dist/spatial/pruning/query.js';
import { Staircases } from '../dist/spatial/pruning/staircase.js';
import { Wavefront } from '../dist/spatial/pruning/wavefront.js';
import { withoutPatience } from '../dist/base/steps.js';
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
import { watch } from './support/watch.js';

const forImpatientCases = (...given) => withoutPatience(() => forCases(...given));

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
  // With no patience, the links of these are listed, so they never reach the tree.
  const listed = /polygons|shapes with a gap/.test(kind);

  it('searches by turned steps, and prunes by outlines and empty balls', () => {
    const turned = watch(TreeExpander, 'expandTurned');
    const pruned = watch(/square|diamond/.test(kind) ? Staircases : Wavefront, 'find', (found) => found === CLEAR);
    const emptied = watch(EmptyBalls, 'consult', Boolean);
    forImpatientCases(
      make,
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
        (listed || turned.calls > 10) &&
        (!(kind in GRAZING) || pruned.calls > 10) &&
        (!(kind in GRAZING_DISKS) || emptied.calls > 10),
    );
    if (listed) expect(turned.calls).toBeLessThanOrEqual(10);
  });

  it('finds triangles largest first, and girths in the order of a dissection', () => {
    const sorted = watch(TreeIndex, 'byRadius');
    let long = 0;
    forImpatientCases(
      make,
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
      () => (listed || sorted.calls > 10) && (!(kind in DISK_KINDS) || long > 2),
    );
    if (listed) expect(sorted.calls).toBeLessThanOrEqual(10);
  });

  if (!kind.includes('transmitter'))
    it('cuts by circles, and measures distances through those cuts', () => {
      forImpatientCases(make, [2, 24], [10, 60, 120], (made) => {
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
    const whole = watch(CellSearch, 'representativeOf', (slot) => slot >= 0);
    forImpatientCases(
      make,
      [6, 40],
      [10, 60, 200],
      (made, random) => {
        const { graph, truth } = made;
        const stretch = random.pick([1.1, 1.5, 3, 8, 8]);
        const sources = random.shuffle(range(truth.n)).slice(0, 25);
        assertSpanner(made, dg.spanner(graph, { stretch }), stretch, sources);
        if (truth.n > 0) assertBfsTree(truth, dg.bfsTree(graph, sources[0], { method: 'spanner' }), [sources[0]]);
      },
      () => !(kind in GRAZING_DISKS) || whole.calls > 10,
    );
  });

  if (kind.includes('transmitter'))
    it('answers (R1) largest first, and (R2) by canonical intervals', () => {
      const asked = watch(CanonicalIntervals, 'ask');
      forImpatientCases(
        make,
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
        () => asked.calls > 10,
      );
    });
});
