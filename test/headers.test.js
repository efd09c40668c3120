// What a header, and the rows below it, say about the columns; and the doubts that are weighed against the data.
import { expect, it } from 'vitest';
import { countLinks } from '../dist/index.js';
import { read, rows } from './support/read.js';

it.each([
  [
    'VizieR with bars',
    '#RESOURCE\n\n_r|RAJ2000|DEJ2000\narcmin|"h:m:s"|"d:m:s"\n--|-----|-----\n1|01 00 00.0|+00 00 00\n2|01 00 01.0|+00 00 00',
    '15.1arcsec',
    '14.9arcsec',
  ],
  ['hours', 'ra,dec\nh,deg\n1,0\n1.1,0', 1.51, 1.49],
  ['radians', 'ra,dec\nrad,rad\n1,0\n1.1,0', 5.73, 5.72],
  ['units in brackets', 'id,x,y\n,[km],[km]\na,0,0\nb,1,0', '1000m', '999m'],
  ['units between spaces', 'name x y\n  um um\n---- --- ---\na 0 0\nb 1 0', '1000nm', '999nm'],
  ['types and units', 'id,x,y\nstring,float64,float64\n,mm,mm\na,0,0\nb,10,0', '1cm', '9mm'],
  [
    'names in three rows',
    'LABEL,POSITION_X,POSITION_Y\nLabel,X,Y\nLabel,X,Y\n,(micron),(micron)\na,0,0\nb,1,0',
    '1um',
    '999nm',
  ],
  ['Markdown', '| x | y |\n|--:|--:|\n| 0 | 0 |\n| 1 | 0 |', 1, 0.9],
  ['files joined end to end', 'x,y\nkm,km\n0,0\nx,y\nkm,km\n1,0', '1000m', '999m'],
  ['x in degrees east', 'x,y\ndegrees_east,degrees_north\n0,60\n1,60', '56km', '55km'],
  ['arrays', '[["x","y"],["km","km"],[0,0],[1,0]]', '1000m', '999m'],
  ['ångströms in a name', 'x (Å),y (Å)\n0,0\n10,0', '1nm', '9A'],
  ['IPAC with names alone', '|--ra--|-dec--|\n  10.0   20.0\n  10.0   21.0', 1.01, 0.99],
  [
    'E7',
    '{"locations":[{"latitudeE7":600000000,"longitudeE7":0},{"latitudeE7":600000000,"longitudeE7":10000000}]}',
    '56km',
    '55km',
  ],
  ['e6', 'lat_e6,lng_e6\n60000000,-500000\n60000000,500000', '56km', '55km'],
  ['degE7', 'lat,lon\ndegE7,degE7\n600000000,0\n600000000,10000000', '56km', '55km'],
  ['E7 that was divided', 'latitudeE7,longitudeE7\n60.0,0.5\n60.0,1.5', '56km', '55km'],
  ['semicircles', 'lat_semicircles,lon_semicircles\n0,0\n0,536870912', '45.1deg', '44.9deg'],
  ['a NUL after JSON', '[{"x":0,"y":0},{"x":1,"y":0}]\n\0', 1, 0.9],
  ['galactic longitudes', '_Glon,_Glat,RAJ2000,DEJ2000\n0,0,10,0\n50,0,11,0', 1.01, 0.99],
  ['NULs', 'id,x,y\0\n\0first site,0.00\0,0.00\nsecond site\0,1.00,0.00\0\n\0\0\0\0', 1, 0.9],
])('reads %s', async (_, file, enough, tooLittle) => {
  const graphs = await Promise.all([enough, tooLittle].map((range) => read(file, { range, strict: true })));
  expect(graphs.map(({ graph }) => [graph.size, countLinks(graph)])).toEqual([
    [2, 1],
    [2, 0],
  ]);
});

it.each([
  'name,sex,x,y\nAl,m,,\nBo,f,1,2',
  'name,x,y\nlong,,\nb,1,2',
  'name,x,y\na,--,--\nb,1,2',
  'x,y\n1\x002,3\n1,2',
])('reports the bad first row of %j', (file) => expect(read(file, { range: 1 })).rejects.toThrow(/row 1 /));

it('takes no size with --radius none', async () => {
  expect((await read('0.5,0,1\n1.5,0,1', { radius: 'none', radiiOptional: true })).columns).not.toContain('radius');
  expect(countLinks((await read('wkt,r\nPOINT (0 0),9\nPOINT (2 0),9', { radius: 'none', gap: 1 })).graph)).toBe(0);
});

/** Trees in 6 × 6 quadrats whose corners are `step` apart, and whose side is 20, in a plot that is turned by an angle. */
function plot({ step = 20, angle = 0, trees = 30, mislabelled = 0, column = 'quadrat' }) {
  return rows(`${column},x,y`, 36 * trees, (i) => {
    const quadrat = i % 36;
    const u = step * (quadrat % 6) + 20 * ((i * 0.754877) % 1);
    const v = step * Math.floor(quadrat / 6) + 20 * ((i * 0.56984) % 1);
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    return `${i < mislabelled ? 35 - quadrat : quadrat},${cosine * u - sine * v},${sine * u + cosine * v}`;
  });
}

it.each([
  [{}, false],
  [{ angle: 0.6 }, false],
  [{ angle: 0.3, trees: 5 }, false],
  [{ trees: 1000 }, false],
  [{ mislabelled: 10 }, false],
  [{ step: 0 }, true],
  [{ step: 0, trees: 3 }, true],
  [{ step: 8, angle: 0.6 }, true],
  [{ column: 'frame' }, true],
])('quadrats with %j are laid over each other: %s', async (layout, overlap) => {
  const { warnings } = await read(plot(layout), { range: 1 });
  expect(warnings).toEqual(overlap ? [expect.stringContaining('laid over')] : []);
});
