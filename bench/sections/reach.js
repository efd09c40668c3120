import { ours, peer, race, sized } from '../harness.js';

export default function reach() {
  const search = race('BFS from columns');
  for (const [family, least] of [
    ['uniform-20', 8],
    ['uniform-200', 80],
  ]) {
    const input = { family, n: sized(1e6) };
    const mine = ours('bfs', input);
    search(input, mine, 'SciPy', peer('scipy_bfs', input), least);
    search(input, mine, 'our method `spanner`', ours('bfsThroughSpanner', input, { runs: 1 }));
  }

  const dense = { family: 'uniform-2000', n: sized(1e5) };
  race('A spanner of stretch 1.5, against only listing the links')(
    dense,
    ours('spanner', dense),
    'SciPy',
    peer('scipy_pairs', dense),
    5,
    false,
  );

  const input = { family: 'uniform-20', n: sized(1e6) };
  race('The connecting range, against Delaunay and minimum_spanning_tree')(
    input,
    ours('connect', input),
    'SciPy',
    peer('scipy_connect', input),
    3,
  );
}
