// GRO, PDB and LAMMPS data files: their columns, frames, units and boxes.
import { describe, expect, it } from 'vitest';
import { countLinks } from '../dist/index.js';
import { read } from './support/read.js';

const edges = async (file, options) => countLinks((await read(file, { strict: true, ...options })).graph);
const fixed = (values, width, places) => values.map((value) => value.toFixed(places).padStart(width)).join('');
const pad = (value) => String(value).padStart(5);

describe('GRO', () => {
  const gro = (atoms, { title = 'water t= 0.0', box = '3 3 3', places = 3 } = {}) =>
    `${title}\n${pad(atoms.length)}\n${atoms.map((values, i) => `${pad(1)}WATER${pad('OW123')}${pad((i + 1) % 1e5)}${fixed(values, places + 5, places)}\n`).join('')}${box}\n`;
  const pair = [
    [0.1, 0, 0],
    [2.9, 0, 0],
  ];

  it.each([
    [{}, 1],
    [{ title: '' }, 1],
    [{ title: '2' }, 1],
    [{ places: 6 }, 1],
    [{ box: '0 0 0' }, 0],
    [{ box: '   3.00000   3.000001000.00000' }, 1],
    [{ box: '3.000000 3.000000 3.000000 0 0 0 0 0 0' }, 1],
  ])('with %j', async (parts, count) => {
    expect(await edges(`${gro(pair, parts)}\n\n`, { range: '2Å' })).toBe(count);
    expect(await edges(gro(pair, parts).repeat(3).replaceAll('\n', '\r\n'), { range: 0.2, by: 'frame' })).toBe(
      3 * count,
    );
  });

  it('cuts numbers that touch, and keeps velocities', async () => {
    const file = gro(
      [
        [1000.5, -100.25, 1000, 1, 2, 3],
        [1000.5, -100.5, 1000, 4, 5, 6],
      ],
      { box: '0 0 0' },
    );
    expect(await edges(file, { range: 0.25 })).toBe(1);
    expect((await read(file, { range: 1, where: 'vz=6' })).ids.at(0)).toBe('2');
  });

  it('has distinct ids past 99,999 atoms', async () => {
    const { ids } = await read(gro(Array.from({ length: 100_002 }, (_, i) => [i / 1000, 1, 1])), { range: 0 });
    expect(ids.at(100_001)).toBe('100002');
  });

  it.each([
    [gro(pair, { box: '3 0 3 0 0 1.5 0 0 0' }), /line 5.*no volume/],
    [gro(pair, { box: '' }).trimEnd(), /cut off.*the box/],
    [gro(pair).replace('    2\n', '3\n'), /line 5.*correct the count/],
    [gro(pair).replace('    2\n', '1\n'), /line 4.*the count/],
    [gro(pair).replace('   2.900', '    2.900'), /line 4.*align/],
  ])('refuses %j', (file, message) => expect(read(file, { range: 1 })).rejects.toThrow(message));
});

describe('PDB', () => {
  const atoms = (...xs) =>
    xs
      .map(
        (x, i) =>
          `${i ? 'HETATM' : 'ATOM  '}${pad(i + 1)} HD21 ASN B1000    ${fixed([x, -100, 1000 + i / 1000], 8, 3)}  1.00100.00           H\n`,
      )
      .join('');
  const cell = (side, gamma = 90, group = 'P 1') =>
    `CRYST1${fixed([side, side, side], 9, 3)}${fixed([90, 90, gamma], 7, 2)} ${group.padEnd(11)}   1\n`;

  it.each([
    ['', 0],
    [cell(10), 1],
    [cell(1), 0],
    [cell(10, 90, 'P 21 21 21'), 0],
    [cell(10, 120, 'P 61'), 0],
    [`HEADER    GENERATED\nEXPDTA    X-RAY DIFFRACTION\n${cell(10, 100)}`, 0],
    ['REMARK 999 A LONG HEADING\n'.repeat(5000) + cell(10), 1],
  ])('heading %#', async (heading, count) =>
    expect(await edges(`${heading}${atoms(0.5, 9.5)}TER\nCONECT    1    2\nEND\n`, { range: '0.11nm' })).toBe(count),
  );

  it.each([(body, i) => `MODEL     ${i}\n${body}TER\nENDMDL\n`, (body) => `${body}END\n`])(
    'reads frames, %#',
    async (model) => {
      const file = cell(10) + [atoms(0, 5), atoms(0, 9), atoms(0, 1)].map(model).join('');
      expect((await read(file, { range: 2 })).warnings).toEqual([expect.stringContaining('several frames')]);
      expect(await edges(file, { range: 2, by: 'frame' })).toBe(2);
      expect(await edges(file, { range: 2, where: ['frame=1', 'chain=B', 'resid=1000', 'element=H'] })).toBe(1);
    },
  );

  it.each([
    [cell(10, 180) + atoms(0), /line 1.*volume/],
    [atoms(0, 1).slice(0, -30), /line 2.*columns 31 to 54/],
    [atoms(0, 1).replace('HETATM', 'HETATM '), /line 2/],
  ])('refuses %j', (file, message) => expect(read(file, { range: 1 })).rejects.toThrow(message));
});

describe('LAMMPS data', () => {
  const data = (style, cells, { after = '', header = '', before = '', count = 3 } = {}) =>
    `LAMMPS data file, units = real\n\n${count} atoms # all\n2 atom types\n0.1 10.3 xlo xhi\n0 9 ylo yhi\n0 9 zlo zhi\n${header}\n${before}Atoms${style}\n\n${[0.2, 10.2, 5].map((x, i) => `${i + 7} ${cells} ${x} 1.5 ${i >> 1}${after}\n`).join('')}\nVelocities\n\n7 0 0 0\n`;

  it.each([
    ['atomic', '2'],
    ['charge', '2 -0.8'],
    ['molecular', '40 2'],
    ['full', '1 2 -0.8'],
    ['sphere', '2 0.5 1.0'],
  ])('in the style %s, named or not', async (style, cells) => {
    for (const comment of [` # ${style}`, ''])
      for (const after of ['', ' 0 -1 2', ' # C1 RES'])
        expect(await edges(data(comment, cells, { after }), { range: '0.02nm', where: 'type=2' })).toBe(1);
  });

  it('takes diameters, extra columns, and atoms after a long section', async () => {
    expect(await edges(data(' # sphere', '1 0.2 1'), {})).toBe(1);
    expect(await edges(data(' # hybrid', '1', { after: ' 4 0.5' }), { range: 0.2 })).toBe(1);
    const before = `Bonds\n\n${'1 1 7 8\n'.repeat(20_000)}\n`;
    expect(await edges(data('', '1', { before, header: '0 0 0 xy xz yz\n' }), { range: 0.2 })).toBe(1);
  });

  it.each([
    [data('', '1', { header: '1 0 0 avec\n2 0 0 bvec\n' }), /line 8.*no volume/],
    [data('', '1', { count: 4 }), /lacks 1 of its 4/],
    [data('', '1', { count: 2 }), /more than the header's 2/],
    [data('', '1 0.5 0.5 0.5'), /Atoms # full/],
  ])('refuses %j', (file, message) => expect(read(file, { range: 1 })).rejects.toThrow(message));
});
