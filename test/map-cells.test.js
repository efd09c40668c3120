// Geometries in hexadecimal cells, and the corners of the map formats that need no other program to make them.
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { writerFor } from '../dist/datasets/results/writers.js';
import { openContent } from '../dist/formats/registry.js';
import { Source } from '../dist/formats/bytes/source.js';
import { components } from '../dist/index.js';
import { read } from './support/read.js';

const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const sampleOf = async (text) => (await openContent(new Source([Buffer.from(text)]), '', {}, [])).sample;

describe('well-known binary in hexadecimal digits', () => {
  const hex = (type, srid, ...body) =>
    `01${Buffer.concat([...(srid ? [word(type | 0x20000000), word(srid)] : [word(type)]), ...body]).toString('hex')}`;
  const point = (x, y, srid) => hex(1, srid, doubles(x, y));
  const square = (x, srid) => hex(3, srid, word(1), word(5), doubles(x, 0, x + 1, 0, x + 1, 1, x, 1, x, 0));

  it.each(['id,geom\n', 'id,wkb_geometry\n', ''])('has its SRID, below the header %j', async (header) => {
    const rows = `a,0101000020E6100000000000000000F03F0000000000000040\nb,${point(1, 2.001, 4326)}`;
    const { graph, system } = await read(header + rows, { range: '1km' });
    expect(system).toContain('EPSG:4326');
    expect(graph.size).toBe(2);
    expect(graph.length(0, 1)).toBeCloseTo(111.2, 1);
  });

  it('is planar without one, in either byte order, and as a bytea or a MultiPoint of one', async () => {
    const multi = hex(4, 0, word(1), Buffer.from(point(0, 0), 'hex'));
    const rows = ['geom', multi, `\\x${point(0, 1)}`, '000000000140080000000000004010000000000000'];
    const { graph } = await read(rows.join('\n'), { positionsOnly: true });
    expect([graph.model, graph.length(0, 1), graph.length(0, 2)]).toEqual(['disk', 1, 5]);
  });

  it('gives shapes, in CSV and in JSON', async () => {
    const cells = [0, 1, 5].map((x) => square(x, 25832));
    for (const text of [`geom\n${cells.join('\n')}`, JSON.stringify(cells.map((geom) => ({ geom })))])
      expect(components((await read(text)).graph).count).toBe(2);
  });

  it.each([
    [square(1, 25832).slice(0, -2), /row 2.*cut off/],
    [`${square(1, 25832).slice(0, -2)}zz`, /row 2.*damaged/],
    [square(1, 25833), /row 2.*SRID is 25833/],
    [hex(8, 25832, word(3), doubles(0, 0, 1, 1, 2, 0)), /row 2.*CircularString/],
  ])('reports bad row %#', async (cell, message) => {
    await expect(read(`geom\n${square(0, 25832)}\n${cell}`)).rejects.toThrow(message);
  });

  it('yields to coordinates and links, unless it is named', async () => {
    const text = `site_x,site_y,geom\n0,0,${square(0)}\n9,9,${square(1)}`;
    expect((await read(text, { range: 1 })).columns).toContain('x = "site_x"');
    expect(components((await read(text, { geometry: 'geom' })).graph).count).toBe(1);
    expect((await read(`source,target,geom\na,b,${point(0, 0)}`)).graph.model).toBe('explicit');
  });

  it('is not seen in a padded number', async () => {
    const { ids } = await read('000000000100000001 0 0\n000000000100000002 1 1', { range: 1, id: 1 });
    expect(ids.at(1)).toBe('000000000100000002');
  });
});

it('leaves out the deleted records of a Shapefile', async () => {
  const records = [0, 1, 2].map((x) =>
    Buffer.concat([word(x + 1).reverse(), word(10).reverse(), word(1), doubles(x, 0)]),
  );
  const shp = Buffer.concat([Buffer.alloc(100), ...records]);
  shp.writeInt32BE(9994);
  shp.writeInt32BE(shp.length / 2, 24);
  // Three records of two bytes, after a header of 65 with one field of one character.
  const dbf = Buffer.concat([Buffer.alloc(64), Buffer.from('\r a*b c')]);
  dbf.set([3, 0, 0, 0, 3, 0, 0, 0, 65, 0, 2]);
  dbf.write('id', 32);
  dbf.write('C', 43);
  dbf[48] = 1;
  const { graph, ids, skippedRows } = await read(zipSync({ 'a.shp': shp, 'a.dbf': dbf }), { range: 1 });
  expect([[...ids], graph.length(0, 1), skippedRows.length]).toEqual([['a', 'c'], 2, 0]);
});

it('reads KML tracks, with gaps and with one position', async () => {
  const track = (...coords) =>
    `<gx:Track>${coords.map((text) => `<when/><gx:coord>${text}</gx:coord>`).join('')}</gx:Track>`;
  const bodies = [
    track('1 2 3', '', '4 5 6'),
    track('7 8'),
    `<gx:MultiTrack>${track('0 0', '0 1')}${track('')}${track('1 0', '1 1')}</gx:MultiTrack>`,
  ];
  const sample = await sampleOf(`<kml>${bodies.map((body) => `<Placemark>${body}</Placemark>`).join('')}</kml>`);
  expect(sample.map(([{ type, coordinates }]) => `${type} ${JSON.stringify(coordinates)}`)).toEqual([
    'LineString [[1,2,3],[4,5,6]]',
    'Point [7,8]',
    'MultiLineString [[[0,0],[0,1]],[[1,0],[1,1]]]',
  ]);
});

describe.each([
  ['GraphML', '<graphml><graph><node id="Köln"/></graph></graphml>', {}],
  [
    'KML',
    '<kml><Placemark><name>Köln</name><Point><coordinates>7,51</coordinates></Point></Placemark></kml>',
    { id: 'name', range: 1 },
  ],
  ['GPX', '<gpx><wpt lon="7" lat="51"><name>Köln</name></wpt></gpx>', { id: 'name', range: 1 }],
])('the encoding of %s', (_, xml, options) => {
  const declared = `<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`;

  it("is the flag's, or else the declared one", async () => {
    expect([...(await read(Buffer.from(declared, 'latin1'), options)).ids]).toEqual(['Köln']);
    expect([...(await read(declared, { ...options, encoding: 'utf-8' })).ids]).toEqual(['Köln']);
  });

  it('is never garbled in silence, however late a name comes', async () => {
    const { ids, warnings } = await read(Buffer.from(xml.replace('>', `>${' '.repeat(5000)}`), 'latin1'), options);
    if (_ === 'GraphML') expect(warnings.join()).toContain('--encoding windows-1252');
    else expect([[...ids], warnings]).toEqual([['Köln'], []]);
  });
});

it.each([
  ['EPSG:25832', 'EPSG:25832: projected'],
  ['ESRI:102003', 'ESRI:102003: projected'],
  ['IAU_2015:49900', 'IAU_2015:49900: longitude'],
  ['PROJCS["New",PROJECTION["Transverse_Mercator"],UNIT["foot",0.3048],AUTHORITY["EPSG","99999"]]', 'projected, in ft'],
])('reads %s back from a GeoPackage', async (crs, words) => {
  const dataset = await read('x,y\n1,2\n3,4', { crs, range: 1 });
  const file = Buffer.concat([...writerFor('a.gpkg', dataset)({ kind: 'sites', columns: {} })]);
  expect((await read(file, { range: 1 })).system).toContain(words);
});

it('takes TopoJSON for degrees only if all its points fit them', async () => {
  const geometries = Array.from({ length: 300 }, (_, i) => ({ type: 'Point', coordinates: [0, i / 3] }));
  const topology = { type: 'Topology', objects: { sites: { type: 'GeometryCollection', geometries } } };
  expect((await read(JSON.stringify(topology), { range: 1 })).rule).toContain('in the plane');
});
