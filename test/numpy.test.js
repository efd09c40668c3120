import { expect, it } from 'vitest';
import { fromFloat32 } from '../dist/formats/cells/binary-values.js';
import { read } from './support/read.js';
import { cellsOf, datasetOf, expectClearErrors, fixture } from './support/tables.js';

it.each(['f2.npy', 'f4-big.npy', 'f8.npy', 'fortran.npy', 'version2.npy', 'one.npz'])('reads %s', async (name) => {
  const { header, rows } = await cellsOf(fixture(`npy/${name}`));
  expect([header, rows.flat()]).toEqual([null, [0.1, 2.5, -3.3, 4, 50.5, 0.007]]);
  expect((await datasetOf(fixture(`npy/${name}`))).graph.size).toBe(3);
});

it('names the columns of a structured array', async () => {
  expect(await cellsOf(fixture('npy/records.npy'))).toMatchObject({
    header: ['id', '名', 'at.x', 'at.y', 'v.1', 'v.2', 'day'],
    rows: [[2n ** 64n - 1n, 'é€', 0.1, -2, 1, 2, '2024-02-29']],
  });
});

it('takes the columns of a long, flat array for sites', async () => {
  expect((await cellsOf(fixture('npy/wide.npy'))).rows).toEqual(Array.from({ length: 20 }, (_, i) => [i, 20 + i]));
});

it.each([
  ['objects.npy', /pickled.*astype/],
  ['flat.npy', /\(6,\).*column_stack/],
  ['frames.npy', /\(2, 3, 2\).*reshape/],
  ['two.npz', /several arrays.*"x".*"y"/],
])('refuses %s with a remedy', (name, message) => expect(datasetOf(fixture(`npy/${name}`))).rejects.toThrow(message));

it('finds the shortest decimal of a 32-bit number', () => {
  const values = Array.from({ length: 5000 }, (_, i) => Math.fround(Math.sin(i + 1) * 10 ** ((i % 16) - 7)));
  const plain = (value) =>
    [1, 2, 3, 4, 5, 6, 7, 8, 9].map((digits) => +value.toPrecision(digits)).find((near) => Math.fround(near) === value);
  expect(values.map(fromFloat32)).toEqual(values.map(plain));
});

it.each(['fortran', 'records'])('explains damage to %s.npy', (name) => expectClearErrors(fixture(`npy/${name}.npy`)));

it.each(['f4-big.npy', 'f8.npy', 'fortran.npy'])(
  'takes the numbers of %s for sites as they are in its cells',
  async (name) => {
    const { rows } = await cellsOf(fixture(`npy/${name}`));
    const { x, y } = (await read(fixture(`npy/${name}`), { x: '2', y: '1', range: 1 })).graph.geometry;
    expect(Array.from(x, (value, site) => [y[site], value])).toEqual(rows.map((cells) => cells.slice(0, 2)));
  },
);
