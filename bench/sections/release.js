import { nameOf, PLAIN_INPUTS } from '../growth.js';
import { count, judged, ours, sized, table } from '../harness.js';
import { buildRelease, RELEASES } from '../release.js';

const GROUPS = [
  [
    4e5,
    {
      components: 'Components',
      bfsFromFour: 'Four searches',
      shortestTriangle: 'Shortest triangle',
      weightedGirth: 'Weighted girth',
    },
  ],
  [5e4, { spanner: 'Spanner', connect: 'Connecting range', links: 'Counting links' }],
  [2e4, { approximateDiameter: '+2 diameter' }],
];

/** The best of several processes each, by turns, so that a slow spell of the machine hits both. */
function ratios(tasks, input) {
  const best = [{}, {}];
  for (let turn = 0; turn < 6; turn++) {
    const results = ours(tasks, input, { runs: 4, patience: 0.5, root: turn % 2 ? buildRelease() : undefined });
    for (const task of tasks) best[turn % 2][task] = Math.min(best[turn % 2][task] ?? Infinity, results[task].seconds);
  }
  return tasks.map((task) => best[0][task] / best[1][task]);
}

export default function release() {
  for (const [n, names] of GROUPS) {
    const tasks = Object.keys(names);
    const row = table(
      `Time against release ${RELEASES.at(-1)}, at ${count(n)} sites (target: at most 1.1×)`,
      'Input',
      ...Object.values(names),
    );
    for (const input of PLAIN_INPUTS) {
      const cells = ratios(tasks, { ...input, n: sized(n) });
      row(nameOf(input), ...cells.map((ratio, i) => judged(`${tasks[i]}, ${nameOf(input)}`, ratio, { most: 1.1 })));
    }
  }
}
