// The real limit on links is too large to reach in a test. This file lowers it, so it loads the source, which can be mocked.
import { afterAll, expect, it, vi } from 'vitest';
import { range } from './support/random.js';

vi.mock('../src/base/limits.ts', async (original) => ({ limits: { ...(await original()).limits, linksHeld: 50 } }));
// Files share a worker's modules, so this one must neither find the real limit there nor leave its own.
vi.resetModules();
afterAll(() => vi.resetModules());
const { adjacency, diskGraph, girth, LimitError, transmissionGraph } = await import('../src/index.ts');

it.each([
  ['disks', diskGraph, 0.5],
  ['transmitters', transmissionGraph, 1],
])('the girth of %s refuses to hold more links than the limit', (_, build, r) => {
  const lattice = (side) =>
    build(range(side * side).map((i) => ({ x: i % side, y: Math.floor(i / side), r: r + (i % 2) / 100 })));
  expect(girth(lattice(3))).toBe(4);
  expect(() => girth(lattice(10))).toThrow(LimitError);
});

it('adjacency refuses more links than the limit, and stops counting there', () => {
  const path = (n) => diskGraph({ x: range(n), y: Array(n).fill(0) }, { range: 1 });
  expect(adjacency(path(51)).targets).toHaveLength(100);
  expect(() => adjacency(path(52))).toThrow(/limit of 50 links.*linkBatches/);
  const long = path(20_000);
  expect(() => adjacency(long)).toThrow(LimitError);
  // Building the tree takes a step for each site.
  expect(long.monitor.steps).toBeLessThan(20_500);
});
