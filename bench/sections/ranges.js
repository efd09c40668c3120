import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { duration, folder, here, judged, megabytes, ours, peer, race, sized, table } from '../harness.js';
import { inputFile } from '../inputs.js';

/** A function that times CGAL on an input, or gives null if its driver cannot be compiled. */
function cgal() {
  const program = join(folder, 'cgal');
  const { status } = spawnSync('g++', [
    '-std=c++17',
    '-O2',
    '-DNDEBUG',
    here('cgal.cpp'),
    '-o',
    program,
    '-lgmp',
    '-lmpfr',
  ]);
  if (status !== 0)
    console.log('CGAL is missing, so its figures are left out. Install it with "apt-get install g++ libcgal-dev".');
  return (input) => (status === 0 ? JSON.parse(spawnSync(program, [inputFile(folder, input)]).stdout) : null);
}

export default function ranges() {
  const delaunay = cgal();
  const against = race('The connecting range, against Delaunay and Kruskal');
  const sweeps = ['uniform-20', 'towns'].map((family) => {
    const input = { family, n: sized(1e6) };
    const { connect, sweep } = ours(['connect', 'sweep'], input, { runs: 4 });
    against(input, connect, 'CGAL', delaunay(input), 1);
    return [
      `\`${family}\``,
      duration(sweep.seconds),
      judged(`sweep, ${family}`, sweep.seconds / connect.seconds, { most: 1.3 }),
    ];
  });
  const row = table(
    'A sweep of 1,000 values at a million sites (target: at most 1.3× the connecting range)',
    'Input',
    'Time',
    'Ratio',
  );
  for (const cells of sweeps) row(...cells);

  const clusters = race('DBSCAN with 20 sites to a core');
  for (const [family, reach, least] of [
    ['towns', 0.1, 10],
    ['uniform-2000', 1, 100],
  ]) {
    const input = { family, n: sized(1e5), reach };
    clusters(input, ours('dbscan', input), 'scikit-learn', peer('sklearn_dbscan', input, { patience: 3 }), least);
  }
  const large = table(
    'DBSCAN of ten million sites (target: at most 1,500 MB)',
    'Input',
    'Time',
    'Memory, with the input columns',
  );
  const { seconds, bytes, sites } = ours('dbscan', { family: 'uniform-20', n: sized(1e7), reach: 1 }, { runs: 1 });
  judged('memory of DBSCAN', (bytes + 16 * sites) / 1e6, { most: 1500 }, ' MB');
  large('`uniform-20`', duration(seconds), megabytes(bytes + 16 * sites));
}
