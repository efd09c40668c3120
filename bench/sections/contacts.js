import { execFileSync } from 'node:child_process';
import { count, duration, here, judged, sized, table } from '../harness.js';

export default function contacts() {
  const row = table(
    'Contacts within 50 m and 2 min in generated tracks with long stops at shared places (target: under 300 MB)',
    'Fixes',
    'Task',
    'Answer',
    'Time',
    'Peak memory',
  );
  for (const fixes of [2e5, 1e6].map(sized)) {
    for (const task of ['countLinks', 'linkBatches', 'components']) {
      const { answer, seconds, bytes } = JSON.parse(execFileSync(process.execPath, [here('tracks.js'), fixes, task, 40]));
      const memory = judged(`memory of ${task} on ${count(fixes)} fixes`, bytes / 1e6, { most: 300 }, ' MB');
      row(count(fixes), task, count(answer), duration(seconds), memory);
    }
  }
}
