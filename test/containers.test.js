// What lies around the sites: code pages, zip archives, the files and fields of a KMZ, and empty parts of geometries.
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { crc32 } from '../dist/base/crc32.js';
import { Source } from '../dist/formats/bytes/source.js';
import { geometryOf } from '../dist/formats/gis/geometries.js';
import { openContent } from '../dist/formats/registry.js';
import { read } from './support/read.js';

const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));
const placemark = (name, more = '') =>
  `<Placemark><name>${name}</name>${more}<Point><coordinates>7,51</coordinates></Point></Placemark>`;
const kml = (body) => `<kml><Document>${body}</Document></kml>`;
const byName = { id: 'name', range: 1 };

async function outcome(content, options = byName, name = '') {
  const { ids, warnings } = await read(content, options, name);
  return { ids: [...ids], warnings };
}

/** The first row's cells by their columns' names, without the geometry. */
async function fieldsOf(text) {
  const { header, sample } = await openContent(new Source([Buffer.from(text)]), '', {}, []);
  expect(new Set(header).size).toBe(header.length);
  return Object.fromEntries(header.map((name, i) => [name, sample[0][i]]).slice(1));
}

describe('code pages', () => {
  const point = (name) => ({ type: 'Point', coordinates: [7, 51], properties: { name } });
  const feature = (name) => ({ type: 'Feature', geometry: point(), properties: { name } });
  const forms = {
    CSV: (name) => `name,x,y\n${name},0,0\n`,
    JSON: (name) => JSON.stringify([{ name, x: 0, y: 0 }]),
    'JSON by columns': (name) => JSON.stringify({ name: [name], x: [0], y: [0] }),
    'JSON, far down': (name) => `[${' '.repeat(9000)}${JSON.stringify({ name, x: 0, y: 0 })}]`,
    GeoJSON: (name) => JSON.stringify({ type: 'FeatureCollection', features: [feature(name)] }),
    TopoJSON: (name) => JSON.stringify({ type: 'Topology', objects: { a: point(name) }, arcs: [] }),
    KML: (name) => kml(placemark(name)),
    'KML that claims UTF-8': (name) => `<?xml version="1.0" encoding="UTF-8"?>${kml(placemark(name))}`,
    GPX: (name) => `<gpx>${' '.repeat(9000)}<wpt lon="7" lat="51"><name>${name}</name></wpt></gpx>`,
  };
  const names = [
    ['Москва', 'windows-1251'],
    ['Тверь', 'cp866'],
    ['Łódź', 'windows-1250'],
    ['Αθήνα', 'windows-1253'],
    ['東京駅', 'shift_jis'],
    ['Köln', 'cp850'],
    ['Düsseldorf', 'cp850'],
  ];

  it.each(Object.entries(forms))('in %s get a warning whose advice gives the true name', async (_, form) => {
    for (const [name, encoding] of names) {
      const bytes = iconv.encode(form(name), encoding);
      const advice = encoding === 'cp850' ? 'cp850 for DOS' : `--encoding ${encoding} for "${name}"`;
      expect((await outcome(bytes)).warnings).toEqual([expect.stringContaining(advice)]);
      expect(await outcome(bytes, { ...byName, encoding })).toEqual({ ids: [name], warnings: [] });
      expect((await outcome(bytes, { ...byName, encoding: 'windows-1252' })).warnings).toEqual([]);
    }
  });

  it.each(Object.entries(forms))('in %s raise no false alarm', async (_, form) => {
    expect(await outcome(iconv.encode(form('L’Haÿ'), 'cp1252'))).toEqual({ ids: ['L’Haÿ'], warnings: [] });
    expect(await outcome(form('Москва'))).toEqual({ ids: ['Москва'], warnings: [] });
    expect((await read(iconv.encode(form('Москва'), 'cp1251'), { range: 1 })).warnings).toEqual([]);
  });

  it('are named where one breaks the JSON', async () => {
    const bytes = iconv.encode(forms.JSON('表参道'), 'shift_jis');
    await expect(outcome(bytes)).rejects.toThrow('--encoding shift_jis');
    expect((await outcome(bytes, { ...byName, encoding: 'shift_jis' })).ids).toEqual(['表参道']);
  });

  it('leave the UTF-8 beside a stray byte alone', async () => {
    const [before, after] = kml(placemark('Москва', '<description>@</description>')).split('@');
    const bytes = Buffer.concat([Buffer.from(before), Buffer.of(0xe9), Buffer.from(after)]);
    expect(await outcome(bytes)).toEqual({ ids: ['Москва'], warnings: [] });
  });

  it.each([
    ['850', [0x94], 'ö'],
    ['IBM437', [0x9b], '¢'],
    ['OEM 852', [0x9d], 'Ł'],
    ['latin_1', [0x80], '€'],
    ['mac_roman', [0x9a], 'ö'],
    ['10007', [0x80], 'А'],
    ['cp949', [0x8c, 0x63], '똠'],
    ['utf-8-sig', [0xc3, 0xb6], 'ö'],
  ])('go by labels such as %s', async (encoding, bytes, name) => {
    const text = Buffer.concat([Buffer.from('name,x,y\n'), Buffer.from(bytes), Buffer.from(',0,0\n')]);
    expect((await outcome(text, { ...byName, encoding })).ids).toEqual([name]);
  });

  it.each(['hex', 'constructor', 'cp999'])('do not include %s', (encoding) =>
    expect(outcome(forms.CSV('a'), { encoding })).rejects.toThrow(/not an encoding/),
  );

  it('are taken from an XML declaration, also in a KMZ', async () => {
    const declaring = (label) => iconv.encode(`<?xml version="1.0" encoding="${label}"?>${forms.KML('Köln')}`, 'cp850');
    expect(await outcome(zip({ 'doc.kml': declaring('IBM850') }))).toEqual({ ids: ['Köln'], warnings: [] });
    await expect(outcome(declaring('dos'))).rejects.toThrow(/unknown encoding "dos".*--encoding/);
    expect((await outcome(declaring('dos'), { ...byName, encoding: 'cp850' })).ids).toEqual(['Köln']);
  });

  it.each([
    [0x02, '', 'Köln', 0],
    [0x65, '', 'KФln', 0],
    [0x65, 'OEM 850', 'Köln', 0],
    [0x00, '437', 'Köln', 0],
    [0x00, '', 'K”ln', 1],
  ])('of a .dbf follow the driver %i and the .cpg "%s"', async (driver, cpg, name, warned) => {
    const [shp, dbf] = ['shp', 'dbf'].map((end) => readFileSync(new URL(`fixtures/cases/dos.${end}`, import.meta.url)));
    dbf[29] = driver;
    const files = zip({ 'a.shp': shp, 'a.dbf': dbf, 'a.cpg': cpg });
    const { ids, warnings } = await outcome(files, { range: 1, planar: true });
    expect([ids[0], warnings.length]).toEqual([name, warned]);
  });
});

describe('the table of a zip', () => {
  const stops = 'stop_id,stop_lat,stop_lon\nA,47,8\nB,48,8\n';
  const shapes = 'shape_id,shape_pt_lat,shape_pt_lon\n1,47,8\n';
  const times = 'trip_id,stop_id\n1,A\n';
  const layerOf = async (files, options) =>
    /layer "(.*)"/.exec((await read(zip(files), { range: 1, ...options })).format)?.[1];

  it.each([
    [{ 'feed/stop_times.txt': times, 'feed/stops.txt': stops, 'feed/empty.txt': '' }, 'stops'],
    [{ 'stops.txt': stops, 'shapes.txt': shapes.split('\n')[0] }, 'stops'],
    [{ 'codebook.csv': 'column,meaning\nlat,latitude\n', 'stops.txt': stops }, 'stops'],
    [{ 'datapackage.json': '{"name":"a"}', 'a.csv': times, 'b.csv': 'name,geom\na,POINT (1 2)\n' }, 'b'],
    [{ 'readme.txt': 'The columns are x, y', 'plot.txt': '0 0\n1.5 1\n' }, 'plot'],
    [{ 'plot.csv': '0,0\n1.5,1\n', 'stops.txt': stops }, 'plot'],
    [{ 'README.txt': 'x, y', 'stops.csv': stops }, undefined],
  ])('is the one with coordinates: %#', async (files, layer) => expect(await layerOf(files)).toBe(layer));

  it('is left to the user where several have them', async () => {
    const files = { 'shapes.txt': shapes, 'stop_times.txt': times, 'stops.txt': stops };
    await expect(layerOf(files)).rejects.toThrow('("shapes", "stops"): choose one with --layer');
    expect(await layerOf(files, { layer: 'stops' })).toBe('stops');
    expect(await layerOf(files, { id: 'stop_id' })).toBe('stops');
  });

  it('is not chosen by the damage to another', async () => {
    const bytes = Buffer.from(zipSync({ 'a.txt': Buffer.from(stops), 'b.txt': Buffer.from(shapes) }, { level: 0 }));
    bytes[bytes.indexOf('stop_lat')] ^= 1;
    await expect(read(bytes, { range: 1 })).rejects.toThrow(/checksum/);
  });
});

describe('a KMZ', () => {
  const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
  const files = {
    'layers/old wells.kml': kml(`<name>Wells</name>${placemark('b')}`),
    'layers/springs.kml': kml(placemark('c')),
    'doc.kml': kml(placemark('a') + link('layers/old%20wells.kml') + link('layers/springs.kml')),
    '__MACOSX/._doc.kml': 'x',
  };

  it('is all its KML files, or a layer of them', async () => {
    expect(await outcome(zip(files))).toEqual({ ids: ['a', 'b', 'c'], warnings: [] });
    expect((await outcome(zip(files), { ...byName, layer: 'Wells' })).ids).toEqual(['b']);
    expect((await outcome(zip(files), { ...byName, layer: 'springs' })).ids).toEqual(['c']);
  });

  it('goes by the Unicode names that GDAL adds', async () => {
    const stored = Buffer.from('M?hlen.kml');
    const field = Buffer.concat([Buffer.alloc(5, 1), Buffer.from('Mühlen.kml')]);
    field.writeUInt32LE(crc32(stored), 1);
    const bytes = zipSync({
      'doc.kml': Buffer.from(kml(link('Mühlen.kml'))),
      [stored]: [Buffer.from(kml(placemark('a'))), { extra: { 0x7075: field } }],
    });
    expect(await outcome(bytes)).toEqual({ ids: ['a'], warnings: [] });
  });

  it('names the file that is damaged', () =>
    expect(outcome(zip({ ...files, 'cut.kml': '<kml><Document>' }))).rejects.toThrow(/"cut.kml" is malformed/));

  it('brings in a linked file, as the warning says', async () => {
    const main = kml(placemark('a') + link('../more.kml'));
    expect((await outcome(main)).warnings).toEqual([expect.stringMatching(/more\.kml.*\.kmz/)]);
    const both = zip({ 'main.kml': main, 'more.kml': kml(placemark('b')) });
    expect(await outcome(both, byName, 'both.kmz')).toEqual({ ids: ['a', 'b'], warnings: [] });
  });
});

describe('added fields', () => {
  const data = (name, value) => `<Data name="${name}"><value>${value}</value></Data>`;
  const extended = (body) => kml(placemark('own', `<ExtendedData>${body}</ExtendedData>`));

  it.each([
    [data('name', 'a'), { name_1: 'a' }],
    [data('name', 'a') + data('name_1', 'b'), { name_2: 'a', name_1: 'b' }],
    [data('k', 'a') + '<SchemaData><SimpleData name="k">b</SimpleData></SchemaData>', { k: 'a', k_1: 'b' }],
    ['<Data name="k">a</Data><Data><displayName>m</displayName><value>b</value></Data>', { k: 'a', m: 'b' }],
    ['<camp:site><camp:number>14</camp:number></camp:site>', { number: '14' }],
    [data('k', 'a <b>b</b> c'), { k: 'a b c' }],
    [data('geometry', 'a'), { geometry: 'a' }],
  ])('of KML neither overwrite nor vanish: %s', async (body, fields) =>
    expect(await fieldsOf(extended(body))).toEqual({ name: 'own', ...fields }),
  );

  it('keep a name that no Placemark has', async () =>
    expect(await fieldsOf(extended(data('name', 'a')).replace('<name>own</name>', ''))).toEqual({ name: 'a' }));

  it('get a warning where there are too many', async () => {
    const many = extended(Array.from({ length: 1200 }, (_, i) => data(`k${i}`, i)).join(''));
    expect(await outcome(many)).toEqual({ ids: ['own'], warnings: [expect.stringContaining('first 1000')] });
  });

  it('of GPX follow the same rule', async () => {
    const point = '<wpt lon="7" lat="51"><extensions><x:name>a</x:name></extensions><name>own</name></wpt>';
    expect(await fieldsOf(`<gpx>${point}</gpx>`)).toEqual({ name: 'own', name_1: 'a' });
  });
});

describe('an empty part', () => {
  const [none, one] = ['0101000000' + '000000000000f87f'.repeat(2), '0101000000' + '000000000000f03f'.repeat(2)];

  it.each([
    ['MULTIPOINT (EMPTY, (1 1), empty)', 'MULTIPOINT (1 1)'],
    ['MULTIPOINT (1 1, EMPTY)', 'MULTIPOINT (1 1)'],
    [`010400000002000000${none}${one}`, 'MULTIPOINT (1 1)'],
    [{ type: 'MultiPoint', coordinates: [[], [1, 1]] }, 'MULTIPOINT (1 1)'],
    ['MULTILINESTRING Z (EMPTY , (0 0 1, 1 1 1))', 'MULTILINESTRING ((0 0 1, 1 1 1))'],
    ['MULTIPOLYGON ((EMPTY), ((0 0, 1 0, 1 1, 0 0), EMPTY))', 'MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)))'],
    ['GEOMETRYCOLLECTION (POINT EMPTY, MULTIPOINT (EMPTY, 1 1))', 'GEOMETRYCOLLECTION (MULTIPOINT (1 1))'],
  ])('is dropped from %j', (cell, plain) => expect(geometryOf(cell)).toEqual(geometryOf(plain)));

  it('leaves a single point, which takes a range', async () => {
    const text = 'wkt\n"MULTIPOINT (EMPTY, (1 1))"\nPOINT (1 2)\n';
    expect((await read(text, { range: 1 })).graph.linked(0, 1)).toBe(true);
  });

  it.each(['MULTIPOLYGON (EMPTY, EMPTY)', 'LINESTRING (0 0, EMPTY, 1 1)', 'MULTIPOINT (EMPTY 1 1)'])(
    'does not excuse %s',
    (cell) => expect(read(`wkt\n"LINESTRING (0 0, 1 1)"\n"${cell}"\n`, { gap: 1 })).rejects.toThrow(/row 2/),
  );

  it('is dropped from TopoJSON, where a missing arc is a bad row', async () => {
    const topology = (arcs) =>
      `{"type":"Topology","arcs":[[[0,0],[1,1]]],"objects":{"a":{"type":"MultiLineString","arcs":${arcs}}}}`;
    expect((await read(topology('[[],[-1]]'), { gap: 1 })).graph.size).toBe(1);
    await expect(read(topology('[[1]]'), { gap: 1 })).rejects.toThrow(/feature 1.*malformed/);
  });
});
