import { expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import { seededRandom } from '../dist/generate/workloads.js';

it.each(['diskGraph', 'transmissionGraph'])('the spanner of a subgraph of a %s has its numbers', (make) => {
  const random = seededRandom(2);
  const cell = () => Math.floor(8 * random());
  const sites = Array.from({ length: 120 }, () => ({ x: cell(), y: cell(), r: 2 * random() }));
  const chosen = Int32Array.from({ length: 60 }, (_, i) => 119 - 2 * i);
  expect(dg.spanner(dg[make](sites).subgraph(chosen))).toEqual(
    dg.spanner(dg[make](Array.from(chosen, (i) => sites[i]))),
  );
});
