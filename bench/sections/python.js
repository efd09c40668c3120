import { duration, judged, peer, peerVersion, race, sized, table } from '../harness.js';

/** Every time includes sending the points to the engine, building the graph, and fetching the result. */
export default function python() {
  if (!peerVersion('scipy')) return;
  const input = { family: 'uniform-20', n: sized(1e6) };
  for (const [title, task, name, least] of [
    ['Components from Python', 'components', 'query_pairs and connected_components', 20],
    ['The adjacency matrix from Python', 'adjacency', 'sparse_distance_matrix to CSR', 1],
  ]) {
    const mine = peer(`diskgraph_${task}`, input, { runs: 7, patience: 3 });
    // The memory that Python sees leaves out the engine's, so none is shown.
    race(title)(input, { ...mine, bytes: 0, sites: input.n }, name, peer(`scipy_${task}`, input), least);
  }

  const { median } = peer('diskgraph_components', { family: 'uniform-20', n: 100 }, { runs: 2000 });
  table(
    'A warm call from Python',
    'Measure',
    'Median',
    'Target',
  )(
    'A graph of 100 sites, and its components',
    judged('a warm call from Python', 1000 * median, { most: 1 }, ' ms'),
    `under ${duration(1e-3)}`,
  );
}
