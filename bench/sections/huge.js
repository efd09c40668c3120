// Run as a script, this is the process that is measured: its columns are made in place, so that the peak counts them once.
import { fileURLToPath } from 'node:url';
import { workload } from '../../dist/generate/workloads.js';
import { components, diskGraph } from '../../dist/index.js';
import { count, duration, judged, sized, table, timeCommand } from '../harness.js';
import { peakBytes } from '../peak.js';

const SELF = fileURLToPath(import.meta.url);

if (process.argv[1] === SELF) {
  const { count: n, range, site } = workload('uniform-20', Number(process.argv[2]), 1);
  const [x, y] = [new Float64Array(n), new Float64Array(n)];
  for (let i = 0; i < n; i++) [x[i], y[i]] = site(i);
  const start = performance.now();
  components(diskGraph({ x, y }, { range }));
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, bytes: peakBytes() }));
}

export default function huge() {
  const row = table(
    'Components of `uniform-20` (target: at most 20 s and 5 GB)',
    'Sites',
    'Time',
    'Memory, with the input columns',
  );
  const { seconds, bytes } = JSON.parse(timeCommand(process.execPath, [SELF, String(sized(1e8))], { runs: 1 }).stdout);
  judged('time for a hundred million sites', seconds, { most: 20 }, ' s');
  row(
    count(sized(1e8)),
    duration(seconds),
    judged('memory for a hundred million sites', bytes / 1e9, { most: 5 }, ' GB'),
  );
}
