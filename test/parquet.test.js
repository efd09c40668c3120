import { expect, it } from 'vitest';
import { FORMS, parquet } from './support/forms.js';
import { cellsOf, datasetOf, expectClearErrors } from './support/tables.js';

const optional = (name, more) => ({ name, repetition_type: 'OPTIONAL', ...more });
const double = (name) => optional(name, { type: 'DOUBLE' });
const list = (name) => [
  optional(name, { converted_type: 'LIST', num_children: 1 }),
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  double('element'),
];

it('reads across pages and row groups, with nulls, dictionaries and long integers', async () => {
  const rows = Array.from({ length: 3000 }, (_, i) => [
    2n ** 62n + BigInt(i),
    i / 8,
    i % 7 ? `é${i % 5}` : null,
    `s${i}`,
    i % 3 === 0,
  ]);
  const columns = ['INT64', 'DOUBLE', 'STRING', 'STRING', 'BOOLEAN'].map((type, k) => ({
    name: `c${k}`,
    type,
    data: rows.map((row) => row[k]),
  }));
  expect((await cellsOf(parquet(columns, { rowGroupSize: 1100, pageSize: 700 }))).rows).toEqual(rows);
});

it('flattens structs, and keeps lists whole', async () => {
  const schema = [
    { name: 'root', num_children: 2 },
    optional('position', { num_children: 2 }),
    double('latitude'),
    ...list('past'),
    ...list('pair'),
  ];
  const columns = [
    { name: 'position', data: [{ latitude: 1.5, past: [1, 2] }, null, { latitude: null, past: [] }] },
    { name: 'pair', data: [[3, 4], null, [5, null]] },
  ];
  expect(await cellsOf(parquet(columns, { schema }))).toMatchObject({
    header: ['position.latitude', 'position.past', 'pair'],
    rows: [
      [1.5, [1, 2], [3, 4]],
      [null, null, null],
      [null, [], [5, null]],
    ],
  });
});

it('gives decimals, dates and times as they were meant', async () => {
  const fields = [
    [optional('price', { type: 'INT32', converted_type: 'DECIMAL', scale: 2, precision: 9 }), -1205n, -12.05],
    [
      optional('long', {
        type: 'FIXED_LEN_BYTE_ARRAY',
        type_length: 12,
        converted_type: 'DECIMAL',
        scale: 2,
        precision: 25,
      }),
      10n ** 20n + 1n,
      '1000000000000000000.01',
    ],
    [optional('day', { type: 'INT32', converted_type: 'DATE' }), new Date('2024-02-29'), '2024-02-29'],
    [optional('at', { type: 'INT64', converted_type: 'TIMESTAMP_MICROS' }), -1n, '1969-12-31T23:59:59.999999Z'],
  ];
  const schema = [{ name: 'root', num_children: fields.length }, ...fields.map(([element]) => element)];
  const file = parquet(
    fields.map(([{ name }, value]) => ({ name, data: [value] })),
    { schema },
  );
  expect((await cellsOf(file)).rows).toEqual([fields.map(([, , cell]) => cell)]);
});

it("reads GeoParquet's native points", async () => {
  const schema = [{ name: 'root', num_children: 1 }, optional('shape', { num_children: 2 }), double('x'), double('y')];
  const value = JSON.stringify({ primary_column: 'shape', columns: { shape: { encoding: 'point' } } });
  const file = parquet([{ name: 'shape', data: [{ x: 3, y: 4 }] }], { schema, kvMetadata: [{ key: 'geo', value }] });
  const { geometry } = (await datasetOf(file)).graph;
  expect([geometry.x[0], geometry.y[0], geometry.sphereRadius]).toEqual([3, 4, 6371008.8]);
});

it('explains damage', () => expectClearErrors(FORMS.Parquet));
