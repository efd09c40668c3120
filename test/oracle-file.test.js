import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { workspace } from './support/cli.js';
import { generated } from './support/generated.js';
import { long } from './support/long.js';
import { range } from './support/random.js';
import { stepsOf } from './support/monitor.js';

// Each fixture has 150 sites in a row, one hop apart, and a last one far away. Never write them again.
const fixture = (name) => readFileSync(new URL(`fixtures/${name}.oracle`, import.meta.url));

describe.each(['v1-patterns', 'v1-labels', 'v2-exact-patterns', 'v2-exact-labels'])('%s', (name) => {
  const excess = name.includes('exact') ? [0] : [0, 1, 2];

  it('keeps opening, with its ids', () => {
    const oracle = dg.loadOracle(fixture(name));
    expect(oracle.ids).toEqual(range(151).map((i) => `é${i}`));
    expect(range(150).every((u) => range(150).every((v) => excess.includes(oracle.hops(u, v) - Math.abs(u - v))))).toBe(
      true,
    );
    expect(oracle.exact).toBe(excess.length === 1);
    expect(oracle.hops(3, 150)).toBe(-1);
    expect(Buffer.from(oracle.toBytes()).equals(fixture(name))).toBe(true);
  });

  it('ends in the standard CRC-32', () => {
    const bytes = fixture(name);
    expect(bytes.readUInt32LE(bytes.length - 4)).toBe(crc32(bytes.subarray(0, -4)));
  });

  it('is refused when cut off or damaged anywhere', () => {
    const bytes = fixture(name);
    for (let at = 0; at < bytes.length; at += at < 120 ? 1 : 97) {
      expect(() => dg.loadOracle(bytes.subarray(0, at))).toThrow(at === 0 ? /not a diskgraph oracle/ : /cut off/);
      expect(() => dg.loadOracle(bytes.map((byte, i) => (i === at ? byte ^ 16 : byte)))).toThrow(dg.InputError);
    }
    expect(() => dg.loadOracle(bytes.map((byte, i) => (i === 8 ? 3 : byte)))).toThrow(/newer diskgraph/);
  });
});

long('uses labels unless it is given a size of cluster, and refuses what cannot fit, with the estimate', () => {
  const methodWith = (options) => dg.distanceOracle(generated('uniform-20', 500), options).method;
  expect([{}, { clusterSize: 50 }].map(methodWith)).toEqual(['labels', 'patterns']);
  expect(() => dg.distanceOracle(generated('uniform-20', 700_000), { method: 'patterns' })).toThrow(
    /estimated [\d,]+ MB.*labels/,
  );
  expect(() => dg.distanceOracle(generated('uniform-20', 5000), { maxBytes: 1e5 })).toThrow(dg.LimitError);
  expect(() => dg.distanceOracle(generated('mixed', 300, dg.transmissionGraph))).toThrow(/transmission.*bfsTree/);
});

it('refuses an exact oracle that cannot fit before it searches for it', () => {
  const graph = generated('uniform-200', 300_000);
  const steps = stepsOf(graph, () =>
    expect(() => dg.distanceOracle(graph, { exact: true })).toThrow(/exact oracle.*estimated [\d,]+ MB.*2 too high/),
  );
  expect(steps).toBeLessThan(30 * graph.size);
});

describe('commands', () => {
  const { json, read, run, write, refusal } = workspace();
  write('line.csv', 'id,x,y\na,0,0\nb,1,0\nc,2,0\nd,9,0\n');

  it('diameter and eccentricities', () => {
    const expected = { diameter: 2, lower: 2, upper: 2, ends: ['a', 'c'], connected: false };
    expect([json('diameter line.csv --range 1 --method clustering'), json('line.csv --range 1').diameter]).toEqual([
      expected,
      expected,
    ]);
    expect(json('eccentricities line.csv --range 1 --out ecc.csv')).toEqual({ diameter: 2, radius: 1 });
    expect(read('ecc.csv')).toBe('id,eccentricity\na,2\nb,1\nc,2\nd,0\n');
  });

  it('oracle --exact, which query then says', () => {
    expect(json('oracle line.csv --range 1 --exact --out exact.oracle').exact).toBe(true);
    expect(json('query exact.oracle --from a --to c')).toEqual({ pairs: 1, exact: true, hops: 2 });
    expect(run('query exact.oracle --from a --to c').stdout).toContain('hop counts are exact');
  });

  it('oracle and query', () => {
    expect(json('oracle line.csv --range 1 --out line.oracle').bytes).toBeGreaterThan(0);
    write('pairs.csv', 'source,target\na,c\nb,b\nd,a\n');
    expect(json('query line.oracle --pairs pairs.csv --out hops.csv')).toEqual({ pairs: 3, exact: false });
    expect(read('hops.csv')).toBe('source,target,hops\na,c,2\nb,b,0\nd,a,\n');
    expect(json('query line.oracle --from a --to b')).toEqual({ pairs: 1, exact: false, hops: 1 });
    expect(refusal('query line.oracle --pairs -', 'source,target\na,b\na,q\n')).toMatch(
      /row 2 .*"target": no site has the id "q"/,
    );
    expect(refusal('query line.csv --from a --to b')).toMatch(/not a diskgraph oracle/);
    expect(refusal('query line.oracle --from a')).toMatch(/--to/);
  });
});
