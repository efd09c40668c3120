// Routes by length in crowds.
import { worstGrowth } from '../growth.js';
import { count, duration, judged, ours, sized, table } from '../harness.js';
import { buildRelease, RELEASES } from '../release.js';

function growth() {
  const sizes = [4e4, 32e4];
  const row = table('Routes by length in a crowd', 'Input', 'Answer', ...sizes.map(count), 'Exponent', 'Target');
  for (const [family, task] of [
    ['commute', 'distanceTree'],
    ['circuit', 'weightedCycleThrough'],
  ]) {
    const { bySize, exponent } = worstGrowth(task, [{ family }], sizes);
    row(
      family,
      task,
      ...bySize.map(duration),
      judged(`exponent, ${family}`, exponent, { most: 1.3 }, ''),
      'at most 1.3',
    );
  }
}

function path() {
  const input = { family: 'scan', n: sized(64e4) };
  const [now, then] = [undefined, buildRelease()].map((root) => ours('weightedPath', input, { runs: 1, root }));
  if (Math.abs(now.answer - then.answer) > 1e-9 * then.answer)
    throw new Error(`The path is ${now.answer} long, and ${then.answer} in the release`);
  const row = table(
    `The weighted path across a scan of 640,000 sites, against release ${RELEASES.at(-1)}`,
    'Now',
    'Release',
    'Gain',
    'Target',
  );
  row(
    duration(now.seconds),
    duration(then.seconds),
    judged('weighted path, scan', then.seconds / now.seconds, { least: 3 }),
    'at least 3×',
  );
}

export const PARTS = { growth, path };
