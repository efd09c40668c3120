// Times tasks on one input in a process of its own, and prints the results as JSON.
import { workload } from '../dist/generate/workloads.js';
import { readInput } from './inputs.js';
import { peakBytes } from './peak.js';
import { TASKS } from './tasks.js';

const { path, input, tasks, runs, patience } = JSON.parse(process.argv[2]);
const { shape, dimensions, geo } = input.side ? {} : workload(input.family, 1000, 1);
const columns = { shape, dimensions, geo, ...input, ...readInput(path), path };
if (input.groups) columns.groupOf = Int32Array.from(columns.x, (_, i) => (i * input.groups) / columns.count);

const results = {};
for (const task of tasks) {
  const work = await TASKS[task](columns);
  const result = (results[task] = { seconds: Infinity, sites: columns.count });
  for (let run = 0, spent = 0; run < runs && spent < patience; run++) {
    globalThis.gc();
    const [before, start] = [process.memoryUsage.rss(), performance.now()];
    result.answer = await work();
    const seconds = (performance.now() - start) / 1000;
    result.first ??= seconds;
    result.bytes ??= peakBytes() - before;
    result.seconds = Math.min(result.seconds, seconds);
    spent += seconds;
  }
}
console.log(JSON.stringify(results));
