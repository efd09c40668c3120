// One suite for every kind of graph: links, components and cycles, against brute force.
import assert from 'node:assert/strict';
import { describe, it } from 'vitest';
import * as dg from '../dist/index.js';
import * as brute from './support/brute.js';
import { assertClose, assertRoute, assertSame, forCases } from './support/checks.js';
import { KINDS } from './support/kinds.js';
import { quickOrFull, range } from './support/random.js';

describe.each(Object.entries(KINDS))('%s', (_, make) => {
  it('decides, counts and lists links', () => {
    forCases(make, [12, 150], [5, 20, 60, 120], ({ graph, truth, noise }, random) => {
      const { n, out } = truth;
      const expected = range(n).flatMap((s) => out[s].filter((t) => graph.directed || s < t).map((t) => [s, t]));
      const listed = [...dg.links(graph)];
      assert.deepEqual(
        listed.map(({ source, target }) => [source, target]),
        expected,
      );
      for (const { source, target, length } of listed) assertClose(length, truth.length(source, target), noise);
      assert.equal(dg.countLinks(graph), expected.length);
      assertSame(
        dg.degrees(graph),
        out.map((list) => list.length),
      );
      if (n === 0) return;
      const site = random.int(0, n - 1);
      assertSame(
        range(n).filter((t) => graph.linked(site, t)),
        out[site],
      );
      assertSame(
        dg.neighbours(graph, site, { direction: 'in' }),
        range(n).filter((s) => truth.linked(s, site)),
      );
    });
  });

  it('finds components', () => {
    forCases(make, [16, 200], [5, 20, 60, 150], ({ graph, truth }) => {
      for (const weak of [false, true]) {
        const { count, labels, sizes } = dg.components(graph, { weak });
        const expected = brute.componentLabels(truth, weak);
        assertSame(labels, expected);
        assertSame(
          sizes,
          range(count).map((label) => expected.filter((other) => other === label).length),
        );
        assert.equal(count, new Set(expected).size);
      }
    });
  });

  it('finds any triangle, a bounded one and the shortest', () => {
    const seen = { some: 0, none: 0 };
    forCases(
      make,
      [16, 200],
      [4, 12, 40, 90],
      (made) => {
        const { graph, truth, noise } = made;
        const least = brute.leastPerimeter(truth);
        const [any, shortest] = [dg.findTriangle(graph), dg.shortestTriangle(graph)];
        seen[least < Infinity ? 'some' : 'none']++;
        if (least === Infinity) return assert.deepEqual([any, shortest], [null, null]);
        assertClose(shortest.length, least, noise);
        // The bound is on the decimals, from which lengths differ by the rounding of the coordinates.
        const blur = noise + (graph.geometry?.sphereRadius === null ? graph.geometry.magnitude * 2 ** -53 : 0);
        const bounded = dg.findTriangle(graph, { maxLength: shortest.length });
        assertClose(bounded.length, shortest.length, blur);
        if (shortest.length > 100 * blur)
          assert.equal(dg.findTriangle(graph, { maxLength: shortest.length * (1 - 1e-14) - 50 * blur }), null);
        for (const triangle of [any, shortest, bounded]) {
          assert.equal(triangle.hops, 3);
          assertRoute(made, triangle, true);
        }
      },
      () => Math.min(seen.some, seen.none) > quickOrFull(5, 15),
    );
  });

  it('finds the girth, weighted and not', () => {
    const seen = { longGirth: 0, beatsEveryTriangle: 0 };
    forCases(
      make,
      [32, 400],
      [6, 12, 20, 30],
      (made) => {
        const { graph, truth, noise } = made;
        for (const weighted of [false, true]) {
          const expected = brute.girthOf(truth, weighted ? truth.length : () => 1);
          const cycle = dg.shortestCycle(graph, { weighted });
          assertClose(dg.girth(graph, { weighted }), expected, weighted ? noise : 0);
          if (expected === Infinity) assert.equal(cycle, null);
          else assertRoute(made, cycle, true);
          if (cycle?.hops > 3) seen[weighted && dg.findTriangle(graph) ? 'beatsEveryTriangle' : 'longGirth']++;
        }
      },
      () => seen.longGirth > quickOrFull(4, 10) && seen.beatsEveryTriangle > quickOrFull(1, 2),
    );
  });

  it('finds the shortest cycle through a site', () => {
    forCases(make, [16, 200], [6, 20, 50], (made, random) => {
      const { graph, truth, noise } = made;
      for (const through of random.shuffle(range(truth.n)).slice(0, 3)) {
        for (const weighted of [false, true]) {
          const cycle = dg.shortestCycle(graph, { weighted, through });
          const expected = brute.cycleThrough(truth, weighted ? truth.length : () => 1, through);
          assertClose(cycle?.[weighted ? 'length' : 'hops'] ?? Infinity, expected, weighted ? noise : 0);
          if (!cycle) continue;
          assert.equal(cycle.sites[0], through);
          assertRoute(made, cycle, true);
        }
      }
    });
  });
});
