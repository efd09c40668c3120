// Outlines against a scan of all sites, with queries placed a hair inside and outside of the nearest site's reach.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { CLEAR, TOO_NEAR } from '../dist/spatial/pruning/query.js';
import { Staircases } from '../dist/spatial/pruning/staircase.js';
import { Wavefront } from '../dist/spatial/pruning/wavefront.js';
import { greatCircle } from './support/brute.js';
import { forCases } from './support/checks.js';
import { range } from './support/random.js';
import { stepsOf } from './support/monitor.js';

const polar = (away, angle) => [away * Math.cos(angle), away * Math.sin(angle)];

/** Centres within a unit of the origin, and radii, such that many sites are on the outline at once. */
const CROWDS = [
  (random) => [...polar(Math.sqrt(random.next()), 7 * random.next()), 3 * random.next()],
  (random) => [...polar(1, 7 * random.next()), 0],
  (random) => [random.int(-3, 3) / 5, random.int(-3, 3) / 5, random.int(0, 3) / 5],
  (random) => [random.next(), 0, random.pick([0, 1])],
  // All touch one circle from inside; and all touch one circle, or one line, from outside.
  (random, away = random.next()) => [...polar(away, 7 * random.next()), 1 - away],
  (random, x = random.next(), y = random.next()) => [x, y, Math.hypot(x - 9, y) - 7],
  (random, y = random.next()) => [random.next(), y, 2 - y],
  (random, y = random.next()) => [y * 0.7, y * 0.7, 2 - y * 0.7 * Math.SQRT2 + 1e-12 * random.next()],
  // An arc that faces a point far away, at which all vanish together; and a bent one, whose sites vanish one by one.
  (random, angle = 0.2 * random.next() - 0.1) => [9 - 9 * Math.cos(angle), 9 * Math.sin(angle), 0],
  (random, y = 2 * random.next() - 1) => [0.05 * y ** 4 + 0.02 * y * y, y, 0.01 * y ** 3 + 0.01],
];

const SURFACES = {
  plane: (random) => {
    const [scale, offset] = [random.pick([1, 1e-20, 1e100]), random.pick([0, 0, 1000])];
    return {
      scale,
      place: (x, y) => ({ x: scale * (x + offset), y: scale * y }),
      distance: (a, b) => Math.hypot(a.x - b.x, a.y - b.y),
      noise: 1e-13 * scale * (1 + offset),
      farthest: 1e6,
    };
  },
  sphere: (random) => {
    const [scale, tilt] = [random.pick([1e-6, 1e-3, 0.02, 0.15]), random.pick([0, 0.7, Math.PI / 2])];
    const place = (x, y) => {
      const [away, heading] = [scale * Math.hypot(x, y), Math.atan2(y, x)];
      const [up, east, north] = [Math.cos(away), ...polar(Math.sin(away), heading)];
      const [out, z] = [up * Math.cos(tilt) - north * Math.sin(tilt), up * Math.sin(tilt) + north * Math.cos(tilt)];
      const degrees = 180 / Math.PI;
      return { lon: degrees * Math.atan2(east, out), lat: degrees * Math.atan2(z, Math.hypot(out, east)) };
    };
    const distance = (a, b) => greatCircle(a, b, 1);
    return { scale, place, distance, noise: 1e-13, farthest: 3 / scale, options: { sphereRadius: 1 } };
  },
};

function queryOf(disks, site, own) {
  const [x, y, z] = [disks.x[site], disks.y[site], disks.z[site] ?? 0];
  return { x, y, z, own: own * disks.metric.scale, error: disks.errorAt(site) };
}

describe.each(Object.entries(SURFACES))('a wavefront in the %s', (_, makeSurface) => {
  it('finds a site whenever one is reached, and is clear when all are missed', () => {
    const seen = { found: 0, clear: 0 };
    forCases(makeSurface, 150, [0], ({ scale, place, distance, noise, farthest, options }, random) => {
      const [crowd, count, turn] = [random.pick(CROWDS), random.pick([1, 5, 40, 300]), random.pick([0, random.next()])];
      const turned = (x, y) => place(x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn));
      const sites = range(count)
        .map(() => crowd(random))
        .map(([x, y, r]) => ({ ...turned(x, y), r: scale * r }));
      const spots = range(60).map(() => {
        if (random.next() < 0.3)
          return turned(9 + random.pick([0, 1e-7, 1]) * (random.next() - 0.5), 1e-8 * random.next());
        return turned(
          ...polar(5 * (farthest / 5) ** (random.next() ** 2), random.pick([0.3, 7]) * (random.next() - 0.5)),
        );
      });
      const all = [...sites, ...spots.map((spot) => ({ ...spot, r: 1e-3 * scale }))];
      const { disks } = dg.diskGraph(all, options);
      const front = new Wavefront(disks, Int32Array.from(range(count)), true);
      spots.forEach((spot, i) => {
        const gaps = sites.map((site) => distance(site, spot) - site.r);
        const least = Math.min(...gaps);
        const hair = noise + 1e-13 * least;
        const wide = 1e-9 * scale + 4 * hair;
        for (const own of [least + hair, least * (1 + random.next()), least - wide, least * random.next() - wide]) {
          const found = own > 0 ? front.find(queryOf(disks, count + i, own)) : TOO_NEAR;
          if (found === TOO_NEAR) continue;
          assert.equal(found === CLEAR, own < least);
          assert.ok(found === CLEAR || gaps[found] < own + wide);
          seen[found === CLEAR ? 'clear' : 'found']++;
        }
      });
    });
    expect(Math.min(seen.found, seen.clear)).toBeGreaterThan(10_000);
  });

  it.each(range(CROWDS.length))('takes few steps for each site and query on crowd %i', (crowd) => {
    forCases(makeSurface, 1, [0], ({ scale, place, distance, options }, random) => {
      const sites = range(4000)
        .map(() => CROWDS[crowd](random))
        .map(([x, y, r]) => ({ ...place(x, y), r: scale * r }));
      const spots = range(4000).map(() => ({ ...place(...polar(8 + 4 * random.next(), random.next() - 0.5)), r: 1 }));
      const { disks } = dg.diskGraph([...sites, ...spots], options);
      const steps = stepsOf(disks, () => {
        const front = new Wavefront(disks, Int32Array.from(range(4000)), true);
        spots.forEach((spot, i) => front.find(queryOf(disks, 4000 + i, distance(spot, sites[i]) - sites[i].r)));
      });
      expect(steps / 8000).toBeLessThan(100);
    });
  });
});

it.each(['square', 'diamond'])('staircases of %ss agree with a scan, ties included', (shape) => {
  const seen = { found: 0, clear: 0 };
  forCases(
    (random) => range(random.pick([1, 10, 80])).map(() => [random.int(0, 9), random.int(0, 9), random.int(1, 9)]),
    100,
    [0],
    (rows, random) => {
      const norm = (dx, dy) => (shape === 'square' ? Math.max(dx, dy) : dx + dy);
      for (const [x, y] of range(20).map(() => polar(80, (random.int(0, 15) * Math.PI) / 8).map(Math.round))) {
        const gaps = rows.map((row) => norm(Math.abs(row[0] - x), Math.abs(row[1] - y)) - row[2]);
        const own = Math.min(...gaps) - random.int(0, 1);
        const sites = [...rows, [x, y, own]].map((row) => ({ x: row[0] / 10, y: row[1] / 10, r: row[2] / 10 }));
        const { disks } = dg.shapeGraph(sites, { shape });
        const stairs = new Staircases(disks, Int32Array.from(range(rows.length)));
        const found = stairs.find(queryOf(disks, rows.length, disks.r[rows.length]));
        assert.ok(found === CLEAR ? gaps.every((gap) => gap > own) : gaps[found] <= own);
        seen[found === CLEAR ? 'clear' : 'found']++;
      }
    },
  );
  expect(Math.min(seen.found, seen.clear)).toBeGreaterThan(500);
});
