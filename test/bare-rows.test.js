// Long text tables are read in bulk. The same rows, each cell quoted, are not: both must give the same.
import { expect, test } from 'vitest';
import { readDataset } from '../dist/datasets/read/read.js';
import { Source } from '../dist/formats/bytes/source.js';
import { diskGraph } from '../dist/index.js';
import { quickOrFull, randomSource, range, seeds } from './support/random.js';

async function read(text, options, chunk = 2 ** 20) {
  const bytes = Buffer.from(text);
  const chunks = range(Math.ceil(bytes.length / chunk)).map((i) => bytes.subarray(i * chunk, (i + 1) * chunk));
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  return { ...(await readDataset(new Source(chunks), { range: 1, onWarning, ...options }, 'sites.csv')), warnings };
}

function spelled(random) {
  const value = (random.next() - 0.3) * 10 ** random.int(-6, 12);
  return random.pick([
    () => String(value),
    () => String(value),
    () => value.toExponential(random.pick([0, 5, 16, 18, 24])).replace('e', random.pick(['e', 'E'])),
    () => value.toFixed(random.int(0, 23)),
    () => `00${random.int(0, 1e9)}`,
    () => `${random.int(0, 99)}.`,
    () => `-.${random.int(0, 1e9)}`,
    // Halfway between two doubles, and beside that.
    () => `${2n ** BigInt(random.int(53, 63)) + 2n ** BigInt(random.int(0, 10)) + BigInt(random.int(-1, 1))}`,
    () => `${2 ** 52 + random.int(0, 1e9)}.${random.pick(['5', '499', '501'])}`,
  ])();
}

test('numbers are rounded as JavaScript rounds them', async () => {
  for (const seed of seeds(quickOrFull(2, 10))) {
    const random = randomSource(seed);
    // Runs of like numbers, so that a form which stops the bulk reading does not hide the others.
    const cells = range(300).flatMap(() => {
      const first = spelled(random);
      return range(60).map((i) => (i % 30 === 29 ? spelled(random) : first.replace(/\d(?=\d*$)/, random.int(0, 1))));
    });
    const { graph } = await read(`x,y\n0.5,0.25\n${cells.map((cell) => `${cell},1\n`).join('')}`);
    expect(cells.filter((cell, i) => !Object.is(graph.geometry.x[i + 1], Number(cell)))).toEqual([]);
  }
});

test('ids, groups, kept columns, bad rows and their lines come out the same in bulk', async () => {
  for (const seed of seeds(quickOrFull(8, 40))) {
    const random = randomSource(seed);
    const [separator, end] = [random.pick([',', ';', '\t', ' ']), random.pick(['\n', '\r\n', '\r'])];
    const number = () => (100 * random.next()).toFixed(random.int(0, 14)).replace('.', separator === ';' ? ',' : '.');
    const rows = range(6000).map((i) => [
      `site-${i}${'x'.repeat(i % 37)}`,
      number(),
      `n${i % 7}`,
      number(),
      `g${i % 3}`,
      'é',
    ]);
    for (let odd = 0; odd < 40; odd++)
      rows[random.int(100, 5990)][random.int(0, 5)] = random.pick([
        'é',
        '1e',
        '-',
        '1.2.3',
        '1e999',
        '+4',
        'a"b',
        '0x10',
      ]);
    rows.push(['last', '1', 'Total', '1', 'g0', 'z']);
    const textOf = (quote) =>
      [['id', 'x', 'note', 'y', 'plot', 'more'], ...rows]
        .map((cells) => cells.map((cell) => quote + cell.replaceAll('"', `"${quote}`) + quote).join(separator))
        .join(end);
    const options = { by: 'plot', keep: 'note', skipBadRows: true };
    const [bare, quoted] = [
      await read(textOf(''), options, random.pick([40_000, 2 ** 20])),
      await read(textOf('"'), options),
    ];
    const summary = ({ graph: { geometry }, ids, kept, skippedRows, warnings, groupNames }) =>
      JSON.stringify([
        geometry.x,
        geometry.y,
        geometry.groups,
        [...ids],
        kept[0].texts.packed(),
        skippedRows,
        warnings,
        groupNames,
      ]);
    expect(bare.skippedRows.length).toBeGreaterThan(3);
    expect(summary(bare) === summary(quoted), `seed ${seed}`).toBe(true);
  }
});

test("a file's columns are copied, like any others, for a second graph", async () => {
  const { x, y } = (
    await read(
      `x,y\n${range(5000)
        .map((i) => `${i},0\n`)
        .join('')}`,
    )
  ).graph.geometry;
  expect(diskGraph({ x, y }, { range: 1 }).geometry.x).not.toBe(x);
});
