// The warning of neighbours that rounding keeps apart: its advice mends any such lattice, and scattered sites never get it.
import { expect, it } from 'vitest';
import { countLinks } from '../dist/index.js';
import { readGraph } from '../dist/node.js';
import { workspace } from './support/cli.js';
import { randomSource, range } from './support/random.js';

const { write } = workspace();
const read = (rows, options) => readGraph(write('sites.csv', `x,y\n${rows.join('\n')}\n`), options);
const lattice = (side, place) => range(side * side).map((i) => place(i % side, Math.floor(i / side)));
const square = (side) => 2 * side * (side - 1);
const triangular = (side) => (side - 1) * (3 * side - 1);
const hexagonal = (i, j) => [i + (j % 2) / 2, (j * Math.sqrt(3)) / 2];

it.each([
  ['multiples of 0.1', 0.1, square, (i, j) => [i * 0.1, j * 0.1]],
  ['the same, far from the origin', 0.1, square, (i, j) => [500000.05 + i * 0.1, 5500000.05 + j * 0.1]],
  ['tiny steps', 3e-10, square, (i, j) => [i * 3e-10, j * 3e-10]],
  ['a hexagonal packing', 1, triangular, hexagonal],
  ['the same with six decimals', 1, triangular, (i, j) => hexagonal(i, j).map((value) => value.toFixed(6))],
])('%s', async (_, reach, linksOf, place) => {
  for (const side of [9, 150]) {
    const rows = randomSource(side).shuffle(lattice(side, place));
    const { graph, warnings } = await read(rows, { range: reach });
    expect(warnings).toHaveLength(+(countLinks(graph) < linksOf(side)));
    if (warnings.length === 0) continue;
    const mended = await read(rows, { range: reach, gap: /--gap (\S+)/.exec(warnings[0])[1] });
    expect([countLinks(mended.graph), mended.warnings]).toEqual([linksOf(side), []]);
  }
});

it('says nothing of exact lattices or of scattered sites', async () => {
  const exact = lattice(40, (i, j) => [i / 10, j / 10]);
  expect((await read(exact, { range: 0.1 })).warnings).toEqual([]);
  for (const seed of range(20)) {
    const random = randomSource(seed);
    const rows = range(50 + 100 * seed).map(() => [random.next(), random.next()]);
    expect((await read(rows, { range: random.pick([0.02, 0.1, 0.5]) })).warnings).toEqual([]);
  }
});
