// Routes by length, against brute force.
import assert from 'node:assert/strict';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import * as brute from './support/brute.js';
import { assertClose, assertRoute, forCases } from './support/checks.js';
import { workspace } from './support/cli.js';
import { KINDS } from './support/kinds.js';
import { randomSource, range, seeds } from './support/random.js';

function checkTree({ graph, truth, noise }, sources, share) {
  const each = sources.map((source) => brute.lengthsFrom(truth, truth.length, source));
  const expected = range(truth.n).map((site) => Math.min(...each.map((lengths) => lengths[site])));
  const whole = dg.distanceTree(graph, sources);
  whole.distance.forEach((distance, site) => {
    assertClose(distance, expected[site], noise);
    const before = whole.parent[site];
    assert.equal(before < 0, sources.includes(site) || distance === Infinity);
    if (before < 0) return;
    assert.ok(truth.linked(before, site));
    assertClose(distance, whole.distance[before] + truth.length(before, site), noise);
    for (let at = site, steps = 0; at >= 0; at = whole.parent[at]) assert.ok(steps++ < truth.n);
  });
  // The limit is a site's own distance, so it is a tie.
  const reached = whole.distance.filter(Number.isFinite).sort();
  const maxLength = reached[Math.floor(share * reached.length)];
  dg.distanceTree(graph, sources, { maxLength }).distance.forEach((distance, site) =>
    assertClose(distance, whole.distance[site] <= maxLength ? whole.distance[site] : Infinity, noise),
  );
}

it.each(Object.entries(KINDS))('finds the tree of distances: %s', (_, make) => {
  forCases(make, [4, 150], [5, 30, 120], (made, random) => {
    const sources = random.shuffle(range(made.truth.n)).slice(0, random.pick([1, 1, 3]));
    if (sources.length > 0) checkTree(made, sources, random.next());
  });
});

/** A ring of crowds, dense enough that nodes are far from a site, and so get linear bounds. Site 0 is on no triangle. */
function crowdedRing(random, setting, directed) {
  const sites = range(480).map((i) => {
    const turn = i < 30 ? i / 30 : random.pick([0.3, 0.47, 0.53]);
    const stray = () => (i < 30 ? 0 : 1.6 * (random.next() - 0.5));
    const [x, y] = [Math.cos, Math.sin].map((wave) => 4.5 * wave(2 * Math.PI * turn) + stray());
    return { x, y, z: setting.dimensions ? stray() / 9 : 0, r: (directed ? 1 : 0.5) * (1 + random.next() / 9) };
  });
  const wrap = (step) => (setting.box ? step - 20 * Math.round(step / 20) : step);
  const places = setting.sphereRadius ? sites.map(({ x, y, r }) => ({ lon: x, lat: y, r })) : sites;
  const length = (s, t) =>
    setting.sphereRadius
      ? brute.greatCircle(places[s], places[t], setting.sphereRadius)
      : Math.hypot(wrap(sites[s].x - sites[t].x), wrap(sites[s].y - sites[t].y), sites[s].z - sites[t].z);
  const linked = (s, t) => length(s, t) <= sites[s].r + (directed ? 0 : sites[t].r);
  const graph = (directed ? dg.transmissionGraph : dg.diskGraph)(places, setting);
  return { graph, truth: brute.truthOf(sites.length, linked, length), noise: 1e-13 };
}

it.each([
  [{}, false],
  [{}, true],
  [{ dimensions: 3 }, false],
  [{ box: [20, 20] }, false],
  [{ sphereRadius: 180 / Math.PI }, false],
])('finds routes and cycles through crowds: %j, directed: %s', (setting, directed) => {
  for (const seed of seeds(1)) {
    const made = crowdedRing(randomSource(seed), setting, directed);
    const { graph, truth, noise } = made;
    checkTree(made, seed % 2 ? [0, 40] : [0], 0.7);
    for (const from of [0, 478]) {
      const expected = brute.lengthsFrom(truth, truth.length, from);
      for (const to of [3, 15, 22, 40, 41, 42, 479]) {
        const path = dg.shortestPath(graph, from, to, { weighted: true });
        assertRoute(made, path, false);
        assert.deepEqual([path.sites[0], path.sites.at(-1)], [from, to]);
        assertClose(path.length, expected[to], noise);
      }
    }
    const cycle = dg.shortestCycle(graph, { weighted: true, through: 0 });
    assertRoute(made, cycle, true);
    assertClose(cycle.length, brute.cycleThrough(truth, truth.length, 0), noise);
  }
});

describe('hops --weighted', () => {
  const { json, read, write } = workspace();
  write('bend.csv', 'id,x,y\na,0,0\nb,3,0\nc,3,4\nd,20,0\n');

  it('writes distances and parents', () => {
    expect(json('hops bend.csv --range 4 --from a --weighted --out tree.csv')).toEqual({ reached: 3, furthest: 7 });
    expect(read('tree.csv')).toBe('id,distance,parent\na,0,\nb,3,a\nc,7,b\nd,,\n');
    expect(json('hops bend.csv --range 4 --from a --from d --weighted --max-length 3')).toEqual({
      reached: 3,
      furthest: 3,
    });
  });
});
