import assert from 'node:assert/strict';
import { expect } from 'vitest';
import { hopsFrom, lengthsFrom } from './brute.js';
import { quickOrFull, randomSource, range, seeds } from './random.js';

/** Seeds 0, 1 and 2 give that many sites. */
const sizeOf = (seed, random, sizes) => (seed < 3 ? seed : random.pick(sizes));

/**
 * The seeds in the order of the quick set: the tiny cases, then each size by turns, largest first. The test's name
 * says where to start, so that different tests and kinds of graph meet different layouts.
 */
function quickOrder(count, sizes, tiny) {
  const name = expect.getState().currentTestName;
  const random = randomSource([...name].reduce((hash, letter) => (31 * hash + letter.codePointAt(0)) | 0, 0));
  const rest = random.shuffle(range(count).slice(tiny));
  const bySize = sizes
    .toReversed()
    .map((size) => rest.filter((seed) => sizeOf(seed, randomSource(seed), sizes) === size));
  return [...range(tiny), ...range(count).flatMap((turn) => bySize.flatMap((some) => some[turn] ?? []))];
}

/**
 * Runs a check on seeded cases, and names the seed of one that fails. `count` is a number, or `[quick, full]`: the quick
 * set is that many of the full set's cases, besides the tiny ones. `sizes` is `[0]` where `make` chooses the size.
 *
 * `reached` says whether the cases so far have met what the test is for. The quick set goes on until they have, and the
 * test fails if they never do.
 */
export function forCases(make, count, sizes, check, reached = () => true) {
  const [quick, full] = Array.isArray(count) ? count : [Infinity, count];
  const tiny = sizes[0] === 0 ? 0 : 3;
  const sampled = quickOrFull(quick < full, false);
  for (const [done, seed] of (sampled ? quickOrder(full, sizes, tiny) : seeds(full)).entries()) {
    if (sampled && done >= tiny + quick && reached()) break;
    const random = randomSource(seed);
    try {
      check(make(random, sizeOf(seed, random, sizes)), random);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
  assert.ok(reached(), `The cases never reached ${reached}`);
}

export function assertClose(actual, expected, noise = 0) {
  const close = Math.abs(actual - expected) <= 1e-11 * expected + 50 * noise && expected < Infinity;
  if (actual !== expected && !close) assert.fail(`${actual} is not ${expected}`);
}

/** A route must visit distinct sites along real links, and be as long as it says. */
export function assertRoute({ truth, noise }, { sites, length, hops }, closed) {
  assert.equal(new Set(sites).size, sites.length);
  assert.equal(hops, closed ? sites.length : sites.length - 1);
  assert.ok(!closed || hops >= 3);
  const steps = range(hops).map((i) => [sites[i], sites[(i + 1) % sites.length]]);
  for (const [s, t] of steps) assert.ok(truth.linked(s, t), `${s} does not link to ${t}`);
  assertClose(
    length,
    steps.reduce((sum, [s, t]) => sum + truth.length(s, t), 0),
    noise,
  );
}

export function assertSame(actual, expected) {
  assert.deepEqual(Array.from(actual), Array.from(expected));
}

export function assertBfsTree(truth, { hops, parent }, sources, maxHops = Infinity) {
  assertSame(
    hops,
    hopsFrom(truth, sources).map((level) => (level > maxHops ? -1 : level)),
  );
  hops.forEach((level, site) =>
    assert.ok(level > 0 ? hops[parent[site]] === level - 1 && truth.linked(parent[site], site) : parent[site] === -1),
  );
}

/** Checks a spanner's size, and its stretch on every link from the given sites. Returns the worst stretch. */
export function assertSpanner({ graph, truth, noise }, { sources, targets, stretch }, asked, from) {
  assert.ok(stretch <= asked);
  const kept = { n: truth.n, out: range(truth.n).map(() => []) };
  sources.forEach((s, i) => {
    assert.ok(truth.linked(s, targets[i]) && !kept.out[s].includes(targets[i]));
    kept.out[s].push(targets[i]);
    if (!graph.directed) kept.out[targets[i]].push(s);
  });
  const cones = Math.max(7, Math.ceil(Math.PI / Math.asin((1 - 1 / asked) / 2)));
  assert.ok(sources.length <= (cones + 1) * truth.n);
  let worst = 1;
  for (const s of from) {
    const lengths = lengthsFrom(kept, truth.length, s);
    for (const t of truth.out[s]) {
      if (!(lengths[t] <= stretch * truth.length(s, t) * (1 + 1e-12) + noise)) assert.fail(`link ${s} to ${t}`);
      if (lengths[t] > 0) worst = Math.max(worst, lengths[t] / truth.length(s, t));
    }
  }
  return worst;
}

/** Balanced, made of cliques and, for disks, well separated. */
export function assertSeparator({ graph, truth, sites, options }, { cliques, sides }) {
  assertSame(Int32Array.from([...cliques, ...sides].flatMap((part) => [...part])).sort(), range(truth.n));
  for (const clique of cliques)
    for (const s of clique) for (const t of clique) assert.ok(s === t || truth.linked(s, t));
  for (const side of sides) assert.ok(side.length <= (2 * truth.n) / 3);
  for (const s of sides[0]) {
    for (const t of sides[1]) {
      assert.ok(!truth.linked(s, t));
      if (graph.model === 'disk')
        assert.ok(truth.length(s, t) > 2 * ((options.range ?? sites[s].r + sites[t].r) + (options.gap ?? 0)));
    }
  }
}
