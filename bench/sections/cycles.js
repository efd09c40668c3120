import { PLAIN_INPUTS, growthTable, nameOf } from '../growth.js';
import { duration, judged, ours, peer, race, sized, table } from '../harness.js';

export default function cycles() {
  const tasks = {
    anyTriangle: 'Any triangle',
    shortestTriangle: 'Shortest triangle',
    girth: 'Girth',
    weightedGirth: 'Weighted girth',
  };
  const results = growthTable(
    'Cycles: time at a million sites, and growth from a tenth of that',
    tasks,
    PLAIN_INPUTS,
    1e6,
  );

  const index = ours('flatbushIndex', { family: 'uniform-20', n: sized(1e6) }).seconds;
  const row = table(
    `Cycles against flatbush, which indexes a million uniform points in ${duration(index)}`,
    'Task',
    'Slowest input',
    'Ratio',
    'Target',
  );
  for (const [task, most] of [
    ['shortestTriangle', 4],
    ['weightedGirth', 10],
  ]) {
    const { input, slowest } = results.reduce((a, b) => (b.slowest(task) > a.slowest(task) ? b : a));
    row(
      tasks[task],
      nameOf(input),
      judged(`${task} against flatbush`, slowest(task) / index, { most }),
      `at most ${most}×`,
    );
  }

  const against = race('Girth from columns, against igraph on a graph that is already built');
  for (const [family, n] of [
    ['uniform-20', 1e5],
    ['lattice', 1e5],
    ['streets', 1e5],
    ['ring', 2e4],
  ]) {
    const input = { family, n: sized(n) };
    against(input, ours('girth', input), 'igraph', peer('igraph_girth', input));
  }
}
