import { join } from 'node:path';
import { csvFile, duration, judged, MAIN, ours, sized, table, timeCommand } from '../harness.js';
import { buildRelease, RELEASES } from '../release.js';
import { SEEDS } from '../inputs.js';

const TARGETS = [
  [
    'components',
    'Components',
    { 'uniform-1': 2.5, 'uniform-4.5': 1.5, 'uniform-20': 1, 'uniform-200': 1.5, towns: 1.5 },
  ],
  ['links', 'Counting links', { 'uniform-200': 3 }],
  ['degrees', 'Degrees', { 'uniform-200': 3 }],
  [
    'shortestTriangle',
    'Shortest triangle',
    { 'uniform-1': 1.3, 'uniform-20': 1.3, towns: 1.3, mixed: 1.3, lattice: 1.3 },
  ],
];

/** Both builds on the seed where we gain least, and the least gain on a first call. */
function worstSeed(task, family) {
  const pairs = SEEDS.map((seed) => {
    const input = { family, n: sized(1e6), seed };
    const [mine, theirs] = [undefined, buildRelease(RELEASES[0])].map((root) =>
      ours(task, input, { runs: 5, patience: 1, root }),
    );
    if (mine.answer !== theirs.answer) throw new Error(`${task}, ${family}: ${mine.answer}, but once ${theirs.answer}`);
    return { mine, theirs, gain: theirs.seconds / mine.seconds, firstGain: theirs.first / mine.first };
  });
  const firstGain = Math.min(...pairs.map((pair) => pair.firstGain));
  return { ...pairs.reduce((a, b) => (b.gain < a.gain ? b : a)), firstGain };
}

export default function speedUps() {
  const row = table(
    `Against release ${RELEASES[0]}, at a million sites, on the worst of three seeds`,
    ...['Task', 'Input', 'Now', 'The release', 'Ratio', 'On the first call', 'Target'],
  );
  const report = (name, family, least, { mine, theirs, firstGain }) =>
    row(
      name,
      `\`${family}\``,
      duration(mine.seconds),
      duration(theirs.seconds),
      judged(`${name}, ${family}`, theirs.seconds / mine.seconds, { least }),
      firstGain ? judged('', firstGain, {}) : '',
      `${least}×`,
    );
  for (const [task, name, targets] of TARGETS)
    for (const [family, least] of Object.entries(targets)) report(name, family, least, worstSeed(task, family));

  for (const family of ['uniform-1', 'uniform-20', 'towns']) {
    const [mine, theirs] = [MAIN, join(buildRelease(RELEASES[0]), 'dist/cli/main.cjs')].map((main) =>
      timeCommand(process.execPath, [main, 'components', csvFile(family, sized(1e6)), '--range', '1', '--json']),
    );
    report('The command, from CSV to components', family, 1.4, { mine, theirs });
  }
}
