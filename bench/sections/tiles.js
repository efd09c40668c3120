// Components on Dask, with two workers on this machine. The largest run spills about 10 GB to the temporary folder.
import { execFileSync } from 'node:child_process';
import { PYTHON } from '../../scripts/python.js';
import { count, duration, here, judged, megabytes, peerVersion, sized, table } from '../harness.js';

const run = (sites, workers) =>
  JSON.parse(execFileSync(PYTHON, [here('tiles.py'), String(sized(sites)), String(workers)], { encoding: 'utf8' }));

function growth() {
  if (!peerVersion('distributed')) return;
  const row = table(
    'Components of `uniform-4.5` on two workers',
    'Sites',
    'Time',
    'Largest process',
    'Growth',
    'Target',
  );
  const [small, large] = [3e7, 3e8].map((sites) => run(sites, 2));
  judged('the largest process on Dask, in GB', large.bytes / 1e9, { most: 4 });
  const growth = judged('time on Dask, from 30 to 300 million sites', large.seconds / small.seconds, { most: 13 });
  row(count(sized(3e7)), duration(small.seconds), megabytes(small.bytes), '', '');
  row(count(sized(3e8)), duration(large.seconds), megabytes(large.bytes), growth, 'at most 13×, and 4 GB');
}

function single() {
  if (!peerVersion('distributed')) return;
  const row = table('Components of 100 million sites of `uniform-4.5`, from Python', 'How', 'Time', 'Largest process');
  const [one, two] = [0, 2].map((workers) => run(1e8, workers));
  if (one.answer !== two.answer) throw new Error(`One graph has ${one.answer} components, and the tiles ${two.answer}`);
  row('One graph', duration(one.seconds), megabytes(one.bytes));
  row('Two workers', duration(two.seconds), megabytes(two.bytes));
}

export const PARTS = { growth, single };
