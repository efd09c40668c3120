import { PLAIN_INPUTS, nameOf } from '../growth.js';
import { judged, ours, sized, table } from '../harness.js';

export default function memory() {
  const row = table(
    'Peak memory in bytes a site, at a million sites (target: at most 150)',
    'Input',
    'Components',
    'Shortest triangle',
  );
  for (const input of PLAIN_INPUTS) {
    row(
      nameOf(input),
      ...['components', 'shortestTriangle'].map((task) => {
        const { bytes, sites } = ours(task, { ...input, n: sized(1e6), shuffled: true }, { runs: 1 });
        return judged(`memory of ${task}, ${nameOf(input)}`, bytes / sites, { most: 150 }, '');
      }),
    );
  }
}
