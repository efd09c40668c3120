import { pathToFileURL } from 'node:url';
import {
  count,
  csvFile,
  duration,
  here,
  judged,
  MAIN,
  megabytes,
  ours,
  peer,
  peerVersion,
  PYTHON,
  race,
  sized,
  table,
  timeCommand,
} from '../harness.js';

export default function commands() {
  const n = sized(1e6);
  const whole = race('The whole command, from CSV to components, against a whole SciPy script');
  for (const [family, least] of [
    ['uniform-20', 4],
    ['uniform-200', 30],
  ]) {
    const mine = timeCommand(process.execPath, [MAIN, 'components', csvFile(family, n), '--range', '1', '--json']);
    const theirs = peerVersion('scipy') && timeCommand(PYTHON, [here('components.py'), csvFile(family, n), '1']);
    whole(
      { family },
      { ...mine, sites: n, answer: JSON.parse(mine.stdout).count },
      'SciPy',
      theirs && { ...theirs, answer: Number(theirs.stdout) },
      least,
    );
  }

  const row = table('Reading, starting up and scale', 'Measure', 'diskgraph', 'Compared with', 'Result', 'Target');
  const input = { family: 'uniform-20', n, csv: csvFile('uniform-20', n) };
  const [read, loadtxt] = [ours('readCsv', input), peer('numpy_loadtxt', input, { runs: 7 })];
  if (loadtxt)
    row(
      `Loading a CSV of ${count(n)} rows`,
      duration(read.seconds),
      `numpy.loadtxt, ${duration(loadtxt.seconds)}`,
      judged('loading a CSV', read.seconds / loadtxt.seconds, { most: 1.5 }),
      'at most 1.5×',
    );

  // Extra certificates would slow Node's own start, and so flatter the ratio.
  const bare = { runs: 30, env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } };
  const [small, node] = [[MAIN, csvFile('uniform-20', 100), '--range', '1'], [here('empty.cjs')]].map(
    (args) => timeCommand(process.execPath, args, bare).seconds,
  );
  row(
    '`analyze` on 100 sites',
    duration(small),
    `an empty script, ${duration(node)}`,
    judged('start-up', small / node, { most: 2 }),
    'at most 2×',
  );

  const args = [
    '--import',
    pathToFileURL(here('peak.js')).href,
    MAIN,
    'components',
    csvFile('uniform-2000', 10 * n),
    '--range',
    '1',
  ];
  const huge = timeCommand(process.execPath, args, { runs: 1, env: { ...process.env, REPORT_PEAK: '1' } });
  const peak = Number(/peak (\d+)/.exec(huge.stderr)[1]);
  judged('memory at ten million sites', peak / 1e9, { most: 2 }, ' GB');
  row(
    `CSV to components, ${count(10 * n)} sites of \`uniform-2000\``,
    duration(huge.seconds),
    '',
    megabytes(peak),
    'at most 2,000 MB',
  );
}
