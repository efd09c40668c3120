// FORMATS=xlsx,npy picks some formats, and RUNS says how many processes each figure is the best of.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf, FORMATS } from '../files.js';
import { duration, folder, here, judged, megabytes, misses, sized, table } from '../harness.js';
import { buildRelease, RELEASES } from '../release.js';

const RUNS = Number(process.env.RUNS ?? 3);

/** Each build's quickest load, taken by turns. The heap is small, so that a reader which holds its rows fails. */
function load(format, n, roots = [here('..')]) {
  const { extension, options } = FORMATS[format];
  const path = join(folder, `${format}.${extension}`);
  const content = contentOf(format, n);
  writeFileSync(path, content);
  const best = roots.map(() => ({ seconds: Infinity }));
  try {
    for (let turn = 0; turn < RUNS * roots.length; turn++) {
      const build = turn % roots.length;
      const args = ['--max-old-space-size=128', here('load.js'), roots[build], path, JSON.stringify(options)];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
      if (status !== 0) throw new Error(/^(\w*Error|FATAL ERROR): .*/m.exec(stderr)?.[0] ?? 'the process failed');
      const result = JSON.parse(stdout);
      if (result.sites !== n) throw new Error(`${result.sites} of ${n} rows were read`);
      if (result.seconds < best[build].seconds) best[build] = { ...result, fileBytes: content.length };
    }
  } finally {
    rmSync(path);
  }
  return best;
}

export default function formats() {
  const asked = process.env.FORMATS?.split(',') ?? Object.keys(FORMATS);
  if (asked.some((format) => !(format in FORMATS)))
    throw new Error(`FORMATS may list ${Object.keys(FORMATS).join(', ')}`);
  const row = table(
    'Loading a file (targets: ten times the rows in at most 12× the time, and a million in at most 250 MB, or 1,040 MB for polygons)',
    'Format',
    '100,000 rows',
    '1,000,000 rows',
    'Growth',
    'File',
    'Peak memory',
  );
  for (const format of asked) {
    const { title, megabytes: most = 250 } = FORMATS[format];
    try {
      const [[small], [large]] = [1e5, 1e6].map((n) => load(format, sized(n)));
      row(
        title,
        duration(small.seconds),
        duration(large.seconds),
        judged(`growth of loading ${title}`, large.seconds / small.seconds, { most: 12 }),
        megabytes(large.fileBytes),
        judged(`memory of loading ${title}`, large.bytes / 1e6, { most }, ' MB'),
      );
    } catch (error) {
      misses.push(`loading ${title}: ${error.message}`);
      row(title, '–', '–', '–', '–', error.message);
    }
  }
  if (asked.includes('csv')) againstRelease('csv', 'rows of CSV', { seconds: 1.1 });
  if (asked.includes('gpkg')) againstRelease('gpkg', 'polygons from a GeoPackage', { seconds: 2, bytes: 2 });
}

/** @param targets - The greatest ratio allowed, for the time and perhaps for the peak memory. */
function againstRelease(format, what, targets) {
  const [now, before] = load(format, sized(1e6), [here('..'), buildRelease()]);
  const row = table(
    `A million ${what} against release ${RELEASES.at(-1)}`,
    'Measure',
    'Now',
    'Release',
    'Ratio',
    'Target',
  );
  for (const [key, most] of Object.entries(targets)) {
    const [measure, shown] = key === 'seconds' ? ['Time', duration] : ['Peak memory', megabytes];
    const ratio = judged(`${measure} of loading ${what} against the release`, now[key] / before[key], { most });
    row(measure, shown(now[key]), shown(before[key]), ratio, `at most ${most}×`);
  }
}
