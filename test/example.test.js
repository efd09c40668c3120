// The tutorial's picture of the clusters is the one that the sample gives.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from './support/cli.js';
import { parseFigure } from './support/figure.js';

const { run, write, path } = workspace();
const textOf = (name) => readFileSync(new URL(`../${name}`, import.meta.url), 'utf8');

it('docs/figure.svg has the sites and links of examples/harbours.csv, and names every town', () => {
  const table = textOf('examples/harbours.csv');
  write('harbours.csv', table);
  expect(run('draw harbours.csv --id name --range 165km --out map.svg').status).toBe(0);
  const [drawn, kept] = [readFileSync(path('map.svg'), 'utf8'), textOf('docs/figure.svg')].map(parseFigure);
  expect(kept.all('sites', 'circle')).toEqual(drawn.all('sites', 'circle'));
  expect(kept.strokes('links')).toBe(drawn.strokes('links'));
  expect(drawn.texts).toEqual(expect.arrayContaining(table.match(/^[^,\n]+(?=,\d)/gm)));
});
