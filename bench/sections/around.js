// Sums and counts by type over each site's neighbours, at a million sites. Every time includes the index.
import { duration, judged, ours, sized, table } from '../harness.js';

function sums() {
  const row = table(
    'Sums against degrees (target on `uniform-200`: at most 2×)',
    'Input',
    'Degrees',
    'Sums',
    'Ratio',
    '10 types',
  );
  for (const family of ['uniform-20', 'uniform-200']) {
    const [degrees, sums, counts] = ['degrees', 'neighbourSums', 'neighbourCounts'].map(
      (task) => ours(task, { family, n: sized(1e6) }, { runs: 3 }).seconds,
    );
    const ratio = judged(`sums, ${family}`, sums / degrees, family === 'uniform-200' ? { most: 2 } : {});
    row(`\`${family}\``, duration(degrees), duration(sums), ratio, duration(counts));
  }
}

export const PARTS = { sums };
