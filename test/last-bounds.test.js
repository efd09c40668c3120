// The methods that stand behind the robust girth and the +2 diameter, and the short cut of a small sweep.
import { expect, it } from 'vitest';
import { Monitor } from '../dist/base/monitor.js';
import { dissectListed } from '../dist/cycles/listed-dissection.js';
import { seededRandom } from '../dist/generate/workloads.js';
import * as dg from '../dist/index.js';
import { rowsOf, variationOf } from '../dist/ranges/sweep.js';

const listsOf = (n, pairs) => {
  const lists = Array.from({ length: n }, () => []);
  for (const [s, t] of pairs) (lists[s].push(t), lists[t].push(s));
  return lists;
};

function hopsFrom(lists, source, skipped = () => false) {
  const hops = new Map([[source, 0]]);
  for (const [s, count] of hops) for (const t of lists[s]) if (!hops.has(t) && !skipped(s, t)) hops.set(t, count + 1);
  return hops;
}

const bruteGirth = (lists) =>
  Math.min(
    ...lists.flatMap((list, s) =>
      list.map((t) => 1 + (hopsFrom(lists, s, (a, b) => a === s && b === t).get(t) ?? 1 / 0)),
    ),
  );

function lattice(side, kept) {
  const pairs = [];
  for (let i = 0; i < side * side; i++) {
    if (i % side > 0 && kept()) pairs.push([i - 1, i]);
    if (i >= side && kept()) pairs.push([i - side, i]);
  }
  return listsOf(side * side, pairs);
}

/** A binary tree whose leaves are joined in a row. It is planar, and too shallow to have a thin level. */
function joinedTree(n) {
  const pairs = [];
  for (let i = 1; i < n; i++) pairs.push([(i - 1) >> 1, i], ...(i > n / 2 ? [[i - 1, i]] : []));
  return listsOf(n, pairs);
}

it('finds the robust girth in the order of a dissection by links', () => {
  const random = seededRandom(1);
  const girths = new Set();
  for (let round = 0; round < 60; round++) {
    const lists = lattice(4 + (round % 8), () => random() < 0.4 + round / 200);
    const graph = dg.explicitGraph(lists);
    graph.monitor.budgetScale = 0;
    const expected = bruteGirth(lists);
    expect(dg.robustGirth(graph).cycle?.hops ?? Infinity).toBe(expected);
    expect(graph.monitor.ran.has('girth: nested dissection')).toBe(true);
    girths.add(expected);
  }
  expect(girths.size).toBeGreaterThan(3);
});

it.each([
  ['a lattice', lattice(45, () => true)],
  ['a tree with joined leaves', joinedTree(2047)],
])('dissects %s so that all searches together reach at most n^1.5 log n vertices', (_, lists) => {
  const all = Int32Array.from(lists.keys());
  const order = dissectListed(dg.explicitGraph(lists).lists, all, new Monitor());
  expect(order.slice().sort()).toEqual(all);
  const deleted = new Set();
  let reached = 0;
  for (const vertex of order) {
    reached += hopsFrom(lists, vertex, (_, t) => deleted.has(t)).size;
    deleted.add(vertex);
  }
  expect(reached).toBeLessThan(lists.length ** 1.5 * Math.log2(lists.length));
});

function scattered(random, n, range) {
  const sites = Array.from({ length: n }, () => ({ x: Math.floor(30 * random()), y: Math.floor(30 * random()) }));
  const lists = sites.map((s, i) =>
    [...sites.keys()].filter((j) => j !== i && (s.x - sites[j].x) ** 2 + (s.y - sites[j].y) ** 2 <= range ** 2),
  );
  return { graph: dg.diskGraph(sites, { range }), lists };
}

it.each([0, 0.001, 1])('stays within +2 when the budget for patterns is scaled by %d', (scale) => {
  for (const range of [3, 5]) {
    const { graph, lists } = scattered(seededRandom(range), 250, range);
    graph.monitor.budgetScale = scale;
    const found = dg.eccentricities(graph, { approx: true, method: 'clustering' });
    lists.forEach((_, site) => expect([0, 1, 2]).toContain(found[site] - Math.max(...hopsFrom(lists, site).values())));
    expect(graph.monitor.ran.has('eccentricities: small clusters')).toBe(scale < 1);
  }
});

it('sweeps a few values without the forest', () => {
  const at = [2, 0, 1];
  const expected = at.map((range) => {
    const { lists } = scattered(seededRandom(1), 200, range);
    const parts = lists.map((_, site) => [...hopsFrom(lists, site).keys()]);
    return {
      range,
      components: new Set(parts.map((part) => Math.min(...part))).size,
      largest: Math.max(...parts.map((part) => part.length)),
      isolated: parts.filter((part) => part.length === 1).length,
    };
  });
  const variation = variationOf(scattered(seededRandom(1), 200, 0).graph);
  expect(rowsOf({ ...variation, spanning: () => expect.unreachable() }, at)).toEqual(expected);
  expect(rowsOf(variation, [...at, 3, 4, 5]).slice(0, 3)).toEqual(expected);
});
