// What is particular to shapes. The conformance suites run on them too.
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { eccentricitiesAsync } from '../dist/node.js';
import { workspace } from './support/cli.js';
import { randomSource, range } from './support/random.js';

const ring = (...points) => [...points, points[0]];
const box = (x0, y0, x1, y1) => ring([x0, y0], [x1, y0], [x1, y1], [x0, y1]);
const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
const pairs = (graph) => Array.from(dg.links(graph), ({ source, target }) => [source, target]);

describe('polygons', () => {
  it('touch a slanted side exactly on decimals', () => {
    const slope = polygon(ring([0, 0], [0.3, 0.9], [-1, 1]));
    const tip = (x) => polygon(ring([x, 0.3], [1, 0], [1, 0.3]));
    expect([0.1, 0.10000000000000002].map((x) => dg.shapeGraph({ polygons: [slope, tip(x)] }).linked(0, 1))).toEqual([
      true,
      false,
    ]);
  });

  it('count containment, respect holes, and take overlapping parts as their union', () => {
    const twice = { type: 'MultiPolygon', coordinates: [[box(20, 0, 30, 10)], [box(20, 0, 30, 10)]] };
    const polygons = [
      polygon(box(0, 0, 10, 10), box(2, 2, 8, 8)),
      polygon(box(4, 4, 5, 5)),
      polygon(box(0.5, 0.5, 1, 1)),
      twice,
      polygon(box(21, 1, 21.1, 1.1)),
    ];
    expect(pairs(dg.shapeGraph({ polygons }))).toEqual([
      [0, 2],
      [3, 4],
    ]);
  });

  it('in degrees, have straight edges, and meet across the antimeridian', () => {
    const cut = { type: 'MultiPolygon', coordinates: [[box(179, 10, 180, 11)], [box(-180, 10, -179, 11)]] };
    const polygons = [
      polygon(box(-60, 50, 60, 60)),
      polygon(box(-1, 61, 1, 75)),
      polygon(box(179, 0, 180, 1)),
      polygon(box(-180, 1, -179, 2)),
      cut,
      polygon(box(-179, 10, -178, 11)),
    ];
    const graph = dg.shapeGraph({ polygons }, { geo: true });
    expect(pairs(graph)).toEqual([
      [2, 3],
      [4, 5],
    ]);
    expect(graph.length(4, 5) / 111_195).toBeCloseTo(1.5 * Math.cos((10.5 * Math.PI) / 180), 3);
  });

  it('with many vertices interlock without meeting', () => {
    const teeth = (y, tip) => polygon(ring([0, y], ...range(20_000).map((i) => [i, tip + (i % 2) * 5]), [19_999, y]));
    expect([1, 0].map((apart) => dg.shapeGraph({ polygons: [teeth(-10, 0), teeth(20, apart)] }).linked(0, 1))).toEqual([
      false,
      true,
    ]);
  });

  it.each([
    [polygon(ring([0, 0], [1, NaN], [1, 1])), /NaN/],
    [polygon(), /empty/],
    [{ type: 'Circle', coordinates: [] }, /Circle/],
  ])('are named when invalid: case %#', (bad, message) => {
    const build = () => dg.shapeGraph({ polygons: [polygon(box(0, 0, 1, 1)), { type: 'Feature', geometry: bad }] });
    expect(build).toThrow(message);
    expect(build).toThrow(/^row 2/);
  });

  it('are searched on threads', async () => {
    const random = randomSource(1);
    const polygons = range(1200)
      .map(() => [120 * random.next(), 3 * random.next()])
      .map(([x, y]) => polygon(box(x, y, x + 1, y + 1)));
    const graph = dg.shapeGraph({ polygons });
    expect(await eccentricitiesAsync(graph, { threads: 2 })).toEqual(dg.eccentricities(graph));
  });
});

it('asks about shapes of your own only where their disks leave it open', async () => {
  const asked = [];
  const graph = dg.shapeGraph(
    { x: [0, 1, 4, 20], y: [0, 0, 0, 0], inner: [1, 1, 1, 1], outer: [1.6, 1.6, 1.6, 1.6] },
    { intersects: (s, t) => asked.push([s, t]) > 0 },
  );
  expect([...(await eccentricitiesAsync(graph, { threads: 2 }))]).toEqual([2, 1, 2, 0]);
  expect(new Set(asked.map(String))).toEqual(new Set(['1,2']));
});

it('refuses, with the reason, what holds only for disks', () => {
  const graph = dg.shapeGraph({ x: [0], y: [0], r: [1] }, { shape: 'square' });
  expect(() => dg.spanner(graph)).toThrow(/only for disks/);
  expect(() => dg.connectingRange(graph)).toThrow(dg.UnsupportedError);
  expect(() => dg.bfsTree(graph, 0, { method: 'spanner' })).toThrow(dg.UnsupportedError);
  expect(() => dg.shapeGraph({ lon: [0], lat: [0], r: [1] }, { shape: 'diamond' })).toThrow(/sphere/);
});

describe('files', () => {
  const { json, refusal, run } = workspace();
  const features = (...shapes) =>
    JSON.stringify({
      type: 'FeatureCollection',
      features: shapes.map((geometry, i) => ({ type: 'Feature', id: `f${i}`, geometry })),
    });

  it('--shape', () => {
    const corner = 'x,y,r\n0,0,0.1\n0.3,0.3,0.2\n';
    expect(['square', 'disk', 'diamond'].map((shape) => json(`edges - --shape ${shape}`, corner).edges)).toEqual([
      1, 0, 0,
    ]);
  });

  it('GeoJSON polygons, in degrees or --planar', () => {
    const file = features(polygon(box(0, 0, 1, 1)), polygon(box(1, 0, 2, 1)));
    expect(json('path - --from f0 --to f1', file).length).toBeCloseTo(111_191, 0);
    expect(json('path - --from f0 --to f1 --planar', file).length).toBe(1);
    expect(json('-', file).model).toBe('shape');
    expect(refusal('- --range 5', file)).toMatch(/--range cannot apply to polygons/);
  });

  it.each([',', ';', '\t'])('a WKT column, with %j between cells', (separator) => {
    const rows = [
      ['id', 'geom'],
      ['a', '"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 3 1, 3 3, 1 3, 1 1))"'],
      ['b', '"polygon z((1.5 1.5 9,2 1.5 9,2 2 9,1.5 1.5 9))"'],
      ['c', '"MULTIPOLYGON (((4 4, 5 4, 5 5, 4 4)))"'],
    ];
    expect(run('edges - --out -', rows.map((row) => row.join(separator)).join('\n')).stdout).toMatch(
      /^source,target,length\na,c,[\d.]+\n$/,
    );
  });

  it('lines, points and collections in well-known text, with a gap', () => {
    const file = [
      'id;wkt',
      'well;POINT (0 0)',
      'hedge;LINESTRING (0.3 0.4, 9 9)',
      'both;GEOMETRYCOLLECTION (POINT EMPTY, GEOMETRYCOLLECTION Z (MULTIPOINT Z (9 9.5 1, 20 20 1)), POLYGON ((5 0, 6 0, 6 1, 5 0)))',
    ].join('\n');
    expect(['0.5', '0.499'].map((gap) => json(`edges - --gap ${gap}`, file).edges)).toEqual([2, 0]);
    expect(json('connect -', file).gap).toBe(0.5);
    expect(run('edges - --gap 0.5 --distance --out -', file).stdout).toMatch(
      /^source,target,length,distance\nwell,hedge,[\d.]+,0.5\n/,
    );
  });

  it('names an invalid feature, or skips it', () => {
    const file = features(
      polygon(box(0, 0, 1, 1)),
      polygon(ring([0, 0], [2, 2], [2], [0, 2])),
      polygon(box(1, 1, 2, 2)),
    );
    expect(refusal('-', file)).toMatch(/feature 2 \(id "f1"\).*two numbers/);
    expect(json('path - --from f0 --to f2 --skip-bad-rows', file).hops).toBe(1);
    expect(refusal('-', 'wkt\n"POLYGON ((0 0, 1 0, 1 1, 0 0)"\n')).toMatch(/row 1 .*malformed/);
  });
});
