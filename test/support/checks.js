import assert from 'node:assert/strict';
import { randomSource, range, seeds } from './random.js';

/** Runs a check on seeded cases, and names the seed of one that fails. */
export function forCases(make, count, sizes, check) {
  for (const seed of seeds(count)) {
    const random = randomSource(seed);
    const made = make(random, seed < 3 ? seed : random.pick(sizes));
    try {
      check(made, random);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

export function assertClose(actual, expected, noise = 0) {
  if (actual === expected) return;
  assert.ok(Math.abs(actual - expected) <= 1e-11 * expected + 50 * noise && expected < Infinity, `${actual} is not ${expected}`);
}

/** A route must visit distinct sites along real links, and be as long as it says. */
export function assertRoute({ truth, noise }, { sites, length, hops }, closed) {
  assert.equal(new Set(sites).size, sites.length);
  assert.equal(hops, closed ? sites.length : sites.length - 1);
  assert.ok(!closed || hops >= 3);
  const steps = range(hops).map((i) => [sites[i], sites[(i + 1) % sites.length]]);
  for (const [s, t] of steps) assert.ok(truth.linked(s, t), `${s} does not link to ${t}`);
  assertClose(length, steps.reduce((sum, [s, t]) => sum + truth.length(s, t), 0), noise);
}

export function assertSame(actual, expected) {
  assert.deepEqual(Array.from(actual), Array.from(expected));
}
