// Pair counts at 20 ranges, against SciPy's count_neighbors. Both times include the index.
import { workload } from '../../dist/generate/workloads.js';
import { ours, peer, race, sized } from '../harness.js';

export default function pairs() {
  const n = sized(1e6);
  const against = race("Pair counts at 20 even ranges, up to the family's own");
  const liquid = { family: 'liquid', n, dimensions: 3, box: workload('liquid', n, 1).box };
  for (const input of [{ family: 'uniform-20', n }, { family: 'uniform-200', n }, { family: 'towns', n }, liquid])
    against(input, ours('pairCounts', input), 'SciPy', peer('scipy_pair_counts', input), 4);
}
