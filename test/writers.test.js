// The writers that fill byte buffers, against the same tables put together as strings.
import { describe, expect, it } from 'vitest';
import { TextList } from '../dist/base/texts.js';
import { Ids } from '../dist/datasets/ids.js';
import { writerFor } from '../dist/datasets/results/writers.js';
import { writeNumber } from '../dist/formats/write/digits.js';
import { TextBuffer } from '../dist/formats/write/text-buffer.js';
import { randomSource, range } from './support/random.js';

const textOf = (chunks) => Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk))).toString();

/** The double that lies so many ulps above this one. */
function stepped(value, ulps) {
  const doubles = Float64Array.of(value);
  new BigInt64Array(doubles.buffer)[0] += BigInt(ulps);
  return doubles[0];
}

describe('numbers', () => {
  const { next, int } = randomSource(1);
  const count = 20_000 * Number(process.env.FUZZ ?? 1);

  it.each([
    ['every scale', () => (next() - 0.5) * 10 ** int(-9, 23)],
    ['lengths', () => Math.sqrt(next())],
    [
      'short decimals and their neighbours',
      () => stepped(Number(`${int(1, 10 ** int(1, 9))}e${int(-15, 9)}`), int(-2, 2)),
    ],
    [
      'powers of two and ten and their neighbours',
      () => stepped(next() < 0.5 ? 2 ** int(-25, 60) : Number(`1e${int(-8, 22)}`), int(-3, 3)),
    ],
    ['few bits, which tie between two decimals', () => Math.floor(next() * 2 ** int(1, 53)) / 2 ** int(0, 40)],
    ['32-bit floats', () => Math.fround(next() * 10 ** int(-6, 9))],
    ['integers', () => Math.round((next() - 0.5) * 10 ** int(0, 17))],
    ['special values', () => [0, -0, NaN, Infinity, -Infinity, Number.MIN_VALUE, -Number.MAX_VALUE][int(0, 6)]],
  ])('are written as String writes them: %s', (_, draw) => {
    const out = new TextBuffer();
    for (let i = 0; i < count; i++) {
      const value = draw();
      const written = String.fromCharCode(...out.number(value).take());
      if (written !== String(value)) expect(written).toBe(String(value));
    }
  });

  it('are left to String at a tie, and hardly ever otherwise', () => {
    const view = new DataView(new ArrayBuffer(32));
    expect(writeNumber(view, 0, 1 + 2 ** -17)).toBe(-1);
    expect(range(10_000).filter(() => writeNumber(view, 0, 1 + next()) < 0).length).toBeLessThan(3);
  });
});

describe.each([
  ['row numbers', null],
  ['text ids', ['a', 'b-1', 'Zoë😀', 'x,"y"', '=1+1', '<&>', 'back\\slash', 'long'.repeat(30)]],
])('links with %s', (_, stems) => {
  const { next, int } = randomSource(2);
  const size = 200;
  const names = range(size).map((site) => (stems ? stems[site % stems.length] + site : String(site + 1)));
  const ids = new Ids(size, stems && TextList.of(names));
  const links = range(size).flatMap((s) =>
    range(size).flatMap((t) => (s < t && int(0, 3) > 0 ? [[s, t, next()]] : [])),
  );
  const [x, y] = [0, 1].map(() => Float64Array.from(names, next));
  const written = (extension, rows = links) => {
    const batches = [rows.slice(0, 1000), [], rows.slice(1000)].map((part) => ({
      sources: Int32Array.from(part, (link) => link[0]),
      targets: Int32Array.from(part, (link) => link[1]),
      lengths: Float64Array.from(part, (link) => link[2]),
    }));
    const subject = { ids, graph: extension === 'graphml' ? undefined : {}, places: { x, y, degrees: true } };
    return textOf(
      writerFor(`a.${extension}`, subject)({ kind: 'links', valueName: 'length', directed: false, batches }),
    );
  };
  const objectOf = ([s, t, length]) => ({ source: names[s], target: names[t], length });

  it('as CSV', () => {
    const cell = (site) => names[site].replace(/^=/, "'=").replace(/.*".*/, (id) => `"${id.replaceAll('"', '""')}"`);
    expect(written('csv')).toBe(
      `source,target,length\n${links.map(([s, t, d]) => `${cell(s)},${cell(t)},${d}\n`).join('')}`,
    );
    expect(written('tsv', [[0, 1, Infinity]])).toBe(`source\ttarget\tlength\n${names[0]}\t${names[1]}\t\n`);
  });

  it('as JSON and GeoJSON', () => {
    expect(written('jsonl')).toBe(links.map((link) => `${JSON.stringify(objectOf(link))}\n`).join(''));
    expect(JSON.parse(written('json', [[0, 1, Infinity]]))).toEqual([objectOf([0, 1, null])]);
    expect(JSON.parse(written('geojson')).features).toEqual(
      links.map((link) => ({
        type: 'Feature',
        properties: objectOf(link),
        geometry: { type: 'LineString', coordinates: link.slice(0, 2).map((site) => [x[site], y[site]]) },
      })),
    );
  });

  it('as GraphML', () => {
    const id = (site) => names[site].replace('<&>', '&lt;&amp;&gt;').replaceAll('"', '&quot;');
    expect(written('graphml').match(/<edge .*/g)).toEqual(
      links.map(([s, t, d]) => `<edge source="${id(s)}" target="${id(t)}"><data key="length">${d}</data></edge>`),
    );
  });

  it('as GWT, in whatever order they come', () => {
    const both = links
      .flatMap(([s, t, d]) => [
        [s, t, d],
        [t, s, d],
      ])
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const expected = `0 ${size} sites id\n${both.map(([s, t, d]) => `${names[s]} ${names[t]} ${d}\n`).join('')}`;
    for (const rows of [links, links.toReversed()]) expect(written('gwt', rows)).toBe(expected);
  });
});
