import { duration, judged, megabytes, nativePeer, ours, peer, race, sized, table } from '../harness.js';

export default function ranges() {
  const delaunay = nativePeer('CGAL', 'libcgal-dev', ['-lgmp', '-lmpfr']);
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
