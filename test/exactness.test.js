import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { readDecimal } from '../dist/formats/cells/numbers.js';
import { planarLinks } from './support/brute.js';
import { range } from './support/random.js';

const settings = { seed: 1, numRuns: 4000 };
const number = fc.oneof(
  fc.double({ min: -1e290, max: 1e290, noNaN: true }),
  fc.double({ min: -10, max: 10, noNaN: true }),
  fc
    .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: -12, max: 3 }))
    .map(([digits, power]) => Number(`${digits}e${power}`)),
);
const onLine = (x, rest = {}) => ({ x, y: x.map(() => 0), ...rest });

it('decides links within a few places of a tie, at any scale', () => {
  fc.assert(
    fc.property(number, number, number, number, fc.integer({ min: -3, max: 3 }), (ax, ay, dx, dy, places) => {
      const sites = [
        { x: ax, y: ay },
        { x: ax + dx, y: ay + dy },
      ];
      const options = { range: Math.hypot(sites[1].x - ax, sites[1].y - ay) * (1 + places * 2 ** -52) };
      const graph = dg.diskGraph(sites, options);
      const linked = planarLinks(sites, options, false)(0, 1);
      expect([graph.linked(0, 1), dg.countLinks(graph), dg.components(graph).count]).toEqual([
        linked,
        +linked,
        2 - linked,
      ]);
    }),
    settings,
  );
});

it('rounds a reach up to the least double that works', () => {
  fc.assert(
    fc.property(number, number, number, number, (ax, ay, bx, by) => {
      const reach = dg.connectingRange({ x: [ax, bx], y: [ay, by] });
      const linkedAt = (value) =>
        planarLinks(
          [
            { x: ax, y: ay },
            { x: bx, y: by },
          ],
          { range: value },
          false,
        )(0, 1);
      const below = new Float64Array(
        BigInt64Array.of(new BigInt64Array(Float64Array.of(reach).buffer)[0] - 1n).buffer,
      )[0];
      expect(linkedAt(reach) && (reach === 0 || !linkedAt(below))).toBe(true);
    }),
    { ...settings, numRuns: 1000 },
  );
});

it('reads decimals exactly as JavaScript does', () => {
  const into = new Float64Array(1);
  let read = 0;
  const text = fc.oneof(
    fc.stringMatching(/^-?\d{1,12}\.\d{0,14}(e-?\d)?$/),
    fc.nat().map((i) => String(i / 977.13)),
    fc.bigInt(2n ** 53n, 2n ** 56n).map(String),
  );
  fc.assert(
    fc.property(text, (digits) => {
      if (readDecimal(Buffer.from(`${digits}\n`), 0, 46, into, 0) < 0) return true;
      read++;
      return Object.is(into[0], Number(digits));
    }),
    { ...settings, numRuns: 60_000 },
  );
  expect(read).toBeGreaterThan(45_000);
});

describe('small cases that trip other tools', () => {
  it('a line of step 0.1 is connected at range 0.1', () => {
    const graph = dg.diskGraph(onLine(range(11).map((i) => i / 10)), { range: 0.1 });
    expect([dg.countLinks(graph), dg.components(graph).count]).toEqual([10, 1]);
  });

  it('(0, 0) and (0.3, 0.4) link at 0.5', () => {
    expect(dg.diskGraph({ x: [0, 0.3], y: [0, 0.4] }, { range: 0.5 }).linked(0, 1)).toBe(true);
  });

  it('duplicates are distinct sites, linked at length 0', () => {
    const graph = dg.diskGraph(onLine([0, 0, 5]), { range: 1 });
    expect(dg.components(graph).count).toBe(2);
    expect([...dg.links(graph)]).toEqual([{ source: 0, target: 1, length: 0 }]);
  });

  it('counts the links of two stacks without listing them', () => {
    expect(dg.countLinks(dg.diskGraph(onLine(range(200_000).map((i) => 1 + (i % 2))), { range: 1 }))).toBe(
      19_999_900_000,
    );
  });

  it('three sites in a row have no cycle', () => {
    const graph = dg.diskGraph(onLine([0, 1, 2]), { range: 1 });
    expect([dg.shortestCycle(graph), dg.girth(graph), dg.findTriangle(graph)]).toEqual([null, Infinity, null]);
  });

  it('twelve sites on a circle have girth 12', () => {
    expect(
      dg.girth(
        dg.diskGraph(
          range(12).map((i) => ({ x: Math.cos((i * Math.PI) / 6), y: Math.sin((i * Math.PI) / 6) })),
          { range: 0.6 },
        ),
      ),
    ).toBe(12);
  });

  it('a large disk reaches a small one, one way', () => {
    const sites = onLine([0, 5], { r: [10, 1] });
    const towers = dg.transmissionGraph(sites);
    expect([dg.countLinks(towers), dg.components(towers).count, dg.components(towers, { weak: true }).count]).toEqual([
      1, 2, 1,
    ]);
    expect(dg.countLinks(dg.diskGraph(sites))).toBe(1);
  });

  it('links across the antimeridian, and knows that meridians converge', () => {
    expect(dg.diskGraph({ lon: [179.99, -179.99], lat: [0, 0] }, { range: 5000 }).linked(0, 1)).toBe(true);
    const links = [...dg.links(dg.diskGraph({ lon: [0, 1, 0], lat: [60, 60, 61] }, { range: 60_000 }))];
    expect(links.map(({ source, target }) => [source, target])).toEqual([[0, 1]]);
  });

  it('takes all longitudes at a pole, and 180 and -180, as one place', () => {
    expect(dg.countLinks(dg.diskGraph({ lon: [0, 77, 180, -180], lat: [90, 90, 5, 5] }, { range: 0 }))).toBe(2);
  });

  it('is right to a micrometre at the antipode', () => {
    const linkedAt = (slack) =>
      dg.diskGraph({ lon: [10, -170], lat: [20, -20] }, { range: Math.PI * 6371008.8 + slack }).linked(0, 1);
    expect([linkedAt(1e-6), linkedAt(-1e-6)]).toEqual([true, false]);
  });
});

describe('bad input', () => {
  it.each([
    [{ x: [0, NaN, 0.05], y: [0, 0, 0] }, { range: 1 }, dg.InputError, /row 2 .*column x: NaN/],
    [{ x: [0], y: [0], r: [-1] }, {}, dg.InputError, /column r: .*negative/],
    [{ x: [0], y: [0] }, {}, dg.InputError, /no radii.*range/],
    [{ x: [0, 1], y: [0] }, { range: 1 }, dg.InputError, /column y: has 1 values for 2/],
    [
      [
        { x: 0, y: 0 },
        { x: '1', y: 0 },
      ],
      { range: 1 },
      dg.InputError,
      /row 2 .*"1" is not a number/,
    ],
    [[{ x: 0, y: 0 }, null], { range: 1 }, dg.InputError, /row 2/],
    [{ lon: [10], lat: [120] }, { range: 1 }, dg.InputError, /swapped/],
    [{ x: [1e301], y: [0] }, { range: 1 }, dg.InputError, /limit/],
    [{ x: [0], y: [0] }, { range: -1 }, dg.OptionError, /range/],
    [{ x: [0], y: [0] }, { range: 1, gap: NaN }, dg.OptionError, /gap/],
    [null, {}, dg.InputError, /not a set of sites/],
  ])('%j with %j', (sites, options, type, message) => {
    expect(() => dg.diskGraph(sites, options)).toThrow(type);
    expect(() => dg.diskGraph(sites, options)).toThrow(message);
  });

  it('names a site that does not exist, and an argument that is no graph', () => {
    expect(() => dg.shortestCycle(dg.diskGraph(onLine([0]), { range: 1 }), { through: 1 })).toThrow(/through is 1/);
    expect(() => dg.components({ x: [0], y: [0] })).toThrow(dg.OptionError);
  });

  it('neither modifies its input nor sees later changes to it', () => {
    const x = Float64Array.of(3, 0, 1);
    const graph = dg.diskGraph({ x, y: new Float64Array(3) }, { range: 1 });
    x[0] = 2;
    expect(dg.components(graph).count).toBe(2);
    expect([...x]).toEqual([2, 0, 1]);
  });
});

describe('a bound on the perimeter', () => {
  const moved = (offset) =>
    [
      [0, 0],
      [3, 0],
      [0, 4],
    ].map(([x, y]) => ({ x: (10 * offset + x) / 10, y: (10 * offset + y) / 10 }));

  it.each([0, 10, 17, 1000, -123_456, 1e9])('is met on the decimals, at offset %d', (offset) => {
    for (const build of [dg.diskGraph, dg.transmissionGraph]) {
      const graph = build(moved(offset), { range: 0.5 });
      expect(dg.findTriangle(graph, { maxLength: 1.2 }).sites).toEqual([0, 1, 2]);
      expect(dg.findTriangle(graph, { maxLength: 1.19999999999999 })).toBe(null);
      expect(dg.findTriangle(graph, { maxLength: dg.shortestTriangle(graph).length })).not.toBe(null);
    }
  });

  it('is decided exactly where the perimeter is irrational', () => {
    // 0.2 + 0.1 sqrt(2) = 0.341421356237309504...
    const graph = dg.diskGraph({ x: [1000, 1000.1, 1000], y: [7, 7, 7.1] }, { range: 1 });
    expect(dg.findTriangle(graph, { maxLength: 0.3414213562373096 })).not.toBe(null);
    expect(dg.findTriangle(graph, { maxLength: 0.3414213562373095 })).toBe(null);
  });

  it('is met by listed lengths', () => {
    const graph = dg.explicitGraph({ sources: [0, 1, 2], targets: [1, 2, 0], lengths: [0.1, 0.2, 0.3] });
    expect(dg.findTriangle(graph, { maxLength: 0.6 })).not.toBe(null);
    expect(dg.findTriangle(graph, { maxLength: 0.5999999999999999 })).toBe(null);
  });
});
