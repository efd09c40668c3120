// Every time includes sending the points to the engine, building the graph, and fetching the result.
import { judged, peer, peerVersion, race, sized, table } from '../harness.js';

function againstScipy(title, task, name, least) {
  if (!peerVersion('scipy')) return;
  const input = { family: 'uniform-20', n: sized(1e6) };
  const mine = peer(`diskgraph_${task}`, input, { runs: 7, patience: 3 });
  // The memory that Python sees leaves out the engine's, so none is shown.
  race(title)(input, { ...mine, bytes: 0, sites: input.n }, name, peer(`scipy_${task}`, input), least);
}

function warm() {
  if (!peerVersion('scipy')) return;
  const { median } = peer('diskgraph_components', { family: 'uniform-20', n: 100 }, { runs: 2000 });
  const row = table('A warm call from Python', 'Measure', 'Median', 'Target');
  row(
    'A graph of 100 sites, and its components',
    judged('a warm call from Python', 1000 * median, { most: 1 }, ' ms'),
    'under 1 ms',
  );
}

export const PARTS = {
  components: () => againstScipy('Components from Python', 'components', 'query_pairs and connected_components', 20),
  adjacency: () =>
    againstScipy('Adjacency, with lengths, from Python', 'adjacency', 'sparse_distance_matrix to CSR', 1),
  warm,
};
