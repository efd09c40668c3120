import { describe, expect, it } from 'vitest';
import { readDataset } from '../dist/datasets/read/read.js';
import { Picker, Selection } from '../dist/formats/json/picker.js';
import { Scanner } from '../dist/formats/json/scanner.js';
import { openContent } from '../dist/formats/registry.js';
import { Source } from '../dist/formats/bytes/source.js';
import { range } from './support/random.js';

const textOf = (content) => (typeof content === 'string' ? content : JSON.stringify(content));
const sourceOf = (content) => new Source([Buffer.from(textOf(content))]);
const load = (content, options) => readDataset(sourceOf(content), { range: 1, ...options });
const sites = async (content, options) => {
  const { ids, graph } = await load(content, options);
  return range(graph.size)
    .map((i) => `${ids.at(i)} ${graph.geometry.x[i]} ${graph.geometry.y[i]}`)
    .join(', ');
};
const [a, b] = [
  { x: 1, y: 2 },
  { x: 3, y: 4 },
];
const point = (id, x, y) => ({ type: 'Feature', id, geometry: { type: 'Point', coordinates: [x, y] } });
const features = [point('a', 1, 2), point('b', 3, 4)];
const split = {
  columns: ['y', 'x'],
  index: ['a', 'b'],
  data: [
    [2, 1],
    [4, 3],
  ],
};

describe('layouts', () => {
  it.each([
    ['keyed', { a, b }],
    ['keyed and nested', { a: { user: { id: 7 }, position: a }, b: { user: { id: 8 }, position: b } }],
    ['wrapped', { meta: { version: 1 }, center: a, nodes: { a, b } }],
    [
      'wrapped twice',
      {
        data: {
          stations: [
            { id: 'a', ...a },
            { id: 'b', ...b },
          ],
        },
      },
    ],
    ['pairs', { a: [1, 2], b: [3, 4] }],
    ['columns', { id: ['a', 'b'], x: [1, 3], y: [2, 4] }],
    ['columns by key, in two orders', { x: { a: 1, b: 3 }, y: { b: 4, a: 2 } }],
    ['split', split, { id: 'index' }],
    [
      'table',
      {
        schema: { fields: [{ name: 'x' }] },
        data: [
          { index: 'a', ...a },
          { index: 'b', ...b },
        ],
      },
      { id: 'index' },
    ],
    ['arrays on lines', '["id","x","y"]\n["a",1,2]\n["b",3,4]'],
    [
      'own keys first',
      [
        { id: 'a', ...a, position: { ...b, lat: 5, lon: 6 } },
        { id: 'b', ...b },
      ],
    ],
    ['a pretty sequence', features.map((feature) => JSON.stringify(feature, null, 1)).join('\r\n')],
    ['separators', features.map((feature) => `\x1e${JSON.stringify(feature, null, 1)}\n`).join('')],
    [
      'bad lines',
      '{"id":"a","x":1,"y":2}\n{"x":\n{"x":NaN,"y":1}\n{"x":0,"y":0}!\n{"id":"b","x":3,"y":4}',
      { skipBadRows: true },
    ],
  ])('%s', async (_, content, options) => expect(await sites(content, options)).toBe('a 1 2, b 3 4'));

  it('takes neither a nested id nor the index of a split table unasked', async () => {
    expect(await sites([{ user: { id: 9 }, position: a }])).toBe('1 1 2');
    expect(await sites(split)).toBe('1 1 2, 2 3 4');
  });

  it('finds a late key and a late crs', async () => {
    const { ids } = await load([...range(5000).map(() => a), { ...b, name: 'z' }], { id: 'name' });
    expect([ids.size, ids.at(0), ids.at(5000)]).toEqual([5001, '', 'z']);
    const late = { features, type: 'FeatureCollection', crs: { properties: { name: 'EPSG:25830' } } };
    expect(await openContent(sourceOf(late), '', {}, [])).toMatchObject({
      crs: 'EPSG:25830',
      geometry: { geo: false },
    });
  });

  it('keeps long integers, and passes over deep nesting', async () => {
    const deep = '['.repeat(1e5) + ']'.repeat(1e5);
    expect(await sites(`[{"id":1234567890123456781,"x":1,"y":2,"d":${deep}}]`, { keep: 'all' })).toBe(
      '1234567890123456781 1 2',
    );
  });
});

it.each([
  ['[{"x":1,"y":2},\r\n{"x":1 "y":2}]', /line 2 .*a comma or }/],
  ['[{"x":1,"y":2},\n\n{"x":"1', /cut off at line 3/],
  ['[{"x":1,"y":2},\n]', /line 2 .*a value/],
  ['{"x":1,"y":2}\n{"x":"\\q"}', /line 2: .*backslash/],
  [{ nodes: [a], links: [{ source: 0, target: 0 }] }, /several lists/],
])('explains fault %#', (content, message) => expect(load(content)).rejects.toThrow(message));

it('agrees with JSON.parse, wherever the bytes are cut or damaged', () => {
  let state = 1;
  const below = (count) => (state = (state * 48271) % 2147483647) % count;
  const pick = (list) => list[below(list.length)];
  const string = () => pick(['""', '"x"', '"é😀"', '"\\u00e9\\n"', '"a\\\\"', '"\\"]"', '"__proto__"']);
  const space = () => pick(['', '', ' ', '\r\n', '\t']);
  const list = (item) =>
    range(below(4))
      .map(() => space() + item() + space())
      .join();
  const value = (depth) =>
    pick([
      string,
      () => pick(['true', 'false', 'null', '-0', '1e-7', '2.5E+3', '0.30000000000000004']),
      () => String((below(2e6) - 1e6) / 10 ** below(9)),
      () => (depth > 0 ? `[${list(() => value(depth - 1))}]` : '0'),
      () => (depth > 0 ? `{${list(() => `${string()}:${value(depth - 1)}`)}}` : '1'),
    ])();
  const outcome = (parse) => {
    try {
      return JSON.stringify(parse(), (_, item) => (typeof item === 'bigint' ? Number(item) : item));
    } catch {
      return 'refused';
    }
  };
  for (let round = 0; round < 3000; round++) {
    const signs = [...`[${value(4)},${value(4)}]`];
    if (round % 2) signs.splice(1 + below(signs.length - 2), 1, pick(['', ',', '"', '0', '.', '\\', '}']));
    const bytes = Buffer.from(signs.join(''));
    const scanned = () => {
      const texts = [];
      const take = (text) => texts.push(text);
      const scanner = new Scanner(new Picker(Object.assign(new Selection(), { whole: true, take }), take));
      for (let at = 0; at < bytes.length;) scanner.push(bytes.subarray(at, (at += below(2 + (round % 9)))));
      scanner.end();
      if (texts.length !== 1) throw new Error('not one text');
      return texts[0];
    };
    expect(outcome(scanned), String(bytes)).toBe(outcome(() => JSON.parse(String(bytes))));
  }
});
