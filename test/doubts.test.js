// Each doubt is raised where it is due, is settled by the flag that it names, and is silent on a clean file.
import { expect, it } from 'vitest';
import { workspace } from './support/cli.js';
import { read, rows } from './support/read.js';

const grid = (i) => `${(i % 7) * 3.5 + 1},${Math.floor(i / 7) * 2.5 + 1}`;
const towns = (i) => `${8 + (i % 7) / 9},${50 + i / 70}`;
const latin = (text) => Buffer.from(text, 'latin1');
const one = { range: 1 };

it.each([
  [
    'a z that varies late',
    rows('x,y,z', 30_000, (i) => `${grid(i)},${i < 29_999 ? 0 : 2}`),
    one,
    /--z z /,
    { z: 'none' },
  ],
  ['a z named like x', rows('Cell X,Cell Y,Cell Z', 9, (i) => `${grid(i)},${i}`), one, /--z 'Cell Z'/, { z: 'Cell Z' }],
  [
    'planes of an array',
    rows('centroid-0,centroid-1,centroid-2', 9, (i) => `${i},${grid(i)}`),
    one,
    /--z centroid-0/,
    { z: 1 },
  ],
  ['a cloud of points', rows('', 20, (i) => `${grid(i)},${i / 2}`), one, /--z 3/, { z: 3 }],
  ['a cloud read as disks', rows('', 20, (i) => `${grid(i)},${i / 2}`), {}, /--z 3/, { z: 3, range: 1 }],
  [
    'a second image, late',
    rows('ImageNumber,x,y', 30_000, (i) => `${i < 29_000 ? 1 : 2},${grid(i % 29_000)}`),
    one,
    /--by ImageNumber/,
    { by: 1 },
  ],
  ['plots', rows('Plot ID,x,y', 12, (i) => `P${i % 3},${grid(i)}`), one, /--by 'Plot ID'/, { by: 'none' }],
  [
    'frames within images',
    rows('image,frame,x,y', 12, (i) => `${i % 2},${i % 3},${grid(i)}`),
    { ...one, by: 'image' },
    /--by frame/,
    { by: [1, 2] },
  ],
  [
    'no fix',
    rows('lon,lat', 9, (i) => (i % 4 ? towns(i) : '0.0,0.0')),
    one,
    /3 sites are at \(0, 0\)/,
    { where: 'lat!=0' },
  ],
  [
    'one lost easting',
    rows('x,y', 9, (i) => (i ? `${5e5 + i},${4e6 + i}` : '0,0')),
    one,
    /\(0, 0\)/,
    { where: 'y!=0' },
  ],
  [
    'a sentinel',
    rows('x,y', 9, (i) => (i === 4 ? '3,-9999' : grid(i))),
    one,
    /-9999 for column "y"/,
    { where: 'y!=-9999' },
  ],
  [
    'a sentinel radius',
    rows('x,y,r', 9, (i) => `${grid(i)},${i ? 1 : 999.9}`),
    {},
    /999.9 for column "r"/,
    { where: 'r<999' },
  ],
  ['sentinels in a wide field', 'x,y\n100,200\n15000,19000\n-9999,-9999\n', one, /-9999/, { where: 'x>0' }],
  ['files', rows('FileName_DNA,x,y', 8, (i) => `${i % 2}.tif,${grid(i)}`), one, /--by/, { by: 1 }],
  ['hemispheres', 'lat,lon,lat_ref\n1,3,N\n1,3,S\n', one, /hemispheres/, { lat: 'lon', lon: 'lat', planar: true }],
  ['a unit on a distance', rows('x,y', 3, grid), { range: '2km' }, /--unit.*--geo/, { unit: 'km' }],
  ['a unit on a size', rows('x,y,radius_um', 3, (i) => `${grid(i)},1`), {}, /--unit/, { unit: 'um' }],
  ['a bare dbh', rows('x,y,DBH', 3, (i) => `${grid(i)},30`), {}, /--radius-unit/, { radiusUnit: 'cm' }],
  ['huge disks', rows('x,y,r', 20, (i) => `${grid(i)},25`), {}, /--radius-unit/, { radiusUnit: 'cm' }],
  ['stems that overlap', rows('x,y,diam', 49, (i) => `${grid(i)},9`), {}, /--radius-unit/, { radiusUnit: 'cm' }],
  [
    'a summary',
    `${rows('name,x,y', 9, (i) => `t${i},${grid(i)}`)}\nGrand Total,9,9`,
    one,
    /'name!=Grand Total'/,
    { where: 'name!=Grand Total' },
  ],
  ['links with no header', '10 11 2.5\n10 12 4\n11 12 1\n12 13 7', one, /--format edges/, { x: 1, y: 2 }],
  ['a row in a comment', '#1,0,0\nb,1,1\nc,2,5', one, /line 1.*--no-comments/, { comments: false }],
  ['hours', rows('ra,dec', 9, (i) => `${5 + i / 150},${i / 10}`), one, /--ra-unit/, { raUnit: 'hours' }],
  [
    'a metric',
    'EDGE_WEIGHT_TYPE: MAX_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n',
    one,
    /--shape square/,
    { shape: 'square' },
  ],
  ['Cyrillic', latin('id,x,y\n\xcc\xee\xf1\xea\xe2\xe0,0,1\n'), one, /--encoding/, { encoding: 'cp1251' }],
  ['Polish', latin('id,x,y\n\xa3\xf3d\x9f,0,1\n'), one, /--encoding/, { encoding: 'windows-1250' }],
])('doubts %s', async (_, file, options, doubt, settling) => {
  expect((await read(file, options)).warnings).toEqual([expect.stringMatching(doubt)]);
  await expect(read(file, { ...options, strict: true })).rejects.toThrow(doubt);
  expect((await read(file, { ...options, ...settling, strict: true })).warnings).toEqual([]);
});

it.each([
  ['a z that is one number', rows('x,y,z', 9, (i) => `${grid(i)},${['0', '0.0', ''][i % 3]}`), one],
  ['a height on a map', rows('lon,lat,z,plot', 9, (i) => `${towns(i)},${i},${i % 2}`), one],
  ['the height of a tree', rows('x,y,height', 9, (i) => `${grid(i)},${i}`), one],
  ['a sample for each row', rows('sample,x,y', 9, (i) => `s${i},${grid(i)}`), one],
  ['one image of several', rows('image,x,y', 9, (i) => `${i % 2},${grid(i)}`), { ...one, where: 'image=1' }],
  ['a site at the origin', rows('x,y', 9, (i) => `${i},${i * i}`), one],
  ['an origin in each group', rows('plot,x,y', 20, (i) => `${i >> 2},${i % 4},0`), { ...one, by: 'plot' }],
  ['the corners of an image', 'x,y\n0,0\n999,0\n0,999\n999,999\n', one],
  ['999 among its like', rows('x,y', 9, (i) => `${999 - 50 * i},${i}`), one],
  ['99 degrees west', rows('lon,lat', 3, (i) => `${i - 99},40`), one],
  ['a place named Total', `name,x,y\nShell,2,2\nTotal,1,2\n${rows('', 9, (i) => `t${i},${grid(i)}`)}`, one],
  ['a lattice with radii', rows('', 16, (i) => `${i % 4} ${i >> 2} 0.5`), {}],
  ['a dbh with its unit', rows('x,y,dbh_cm', 30, (i) => `${grid(i)},30`), {}],
  ['Spanish', latin('id,x,y\nA Coru\xf1a,0,1\n\xc1vila,2,3\n'), one],
  ['a header in a comment', '# x, y\n0 1\n2 3\n', one],
])('has no doubt about %s', async (_, file, options) => {
  expect((await read(file, options)).warnings).toEqual([]);
});

const { run, write, refusal } = workspace();

it('lists warnings in the JSON, and with --strict writes nothing', () => {
  write('twins.csv', 'id,x,y,z\na,0,0,1\na,1,0,2\n');
  const { stdout, stderr } = run('components twins.csv --range 1 --out - --z z');
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^id,/), expect.stringContaining('duplicate')]);
  const { warnings } = JSON.parse(run('components twins.csv --range 1 --out c.csv --json').stdout);
  expect(warnings).toEqual([expect.stringContaining('--z'), expect.stringContaining('duplicate')]);
  expect(refusal('components twins.csv --range 1 --out - --z z --strict')).toMatch(/duplicate.*--strict/);
});
