// node bench/tracks.js FIXES TASK ANIMALS: generates tracks, runs one task on their contacts, and prints its time and the peak memory.
import * as dg from '../dist/index.js';
import { randomSource } from '../test/support/random.js';
import { peakBytes } from './peak.js';

const [fixes, task, animals] = [Number(process.argv[2]), process.argv[3], Number(process.argv[4])];
const random = randomSource(1);
const [x, y, times] = [0, 1, 2].map(() => new Float64Array(fixes));
const between = new Int32Array(fixes);
// Each animal has a fix a minute. It rests for hours at one of 20 places, 2 km apart, and then walks to another.
const place = () => [2000 * random.int(0, 4), 2000 * random.int(0, 3)];
for (let animal = 0, fix = 0; animal < animals; animal++) {
  let [from, to, left] = [place(), place(), 0];
  for (let minute = 0; fix < (fixes * (animal + 1)) / animals; minute++, fix++, left--) {
    if (left === -60) [from, to, left] = [to, place(), random.int(200, 2000)];
    const way = Math.max(0, -left / 60);
    x[fix] = from[0] + way * (to[0] - from[0]) + 10 * random.next();
    y[fix] = from[1] + way * (to[1] - from[1]) + 10 * random.next();
    times[fix] = 1.7e9 + 60 * minute;
    between[fix] = animal;
  }
}

const TASKS = {
  countLinks: dg.countLinks,
  linkBatches(graph) {
    let count = 0;
    for (const { sources } of dg.linkBatches(graph)) count += sources.length;
    return count;
  },
  components: (graph) => dg.components(graph).count,
  connectingRange: dg.connectingRange,
};
const start = performance.now();
const answer = TASKS[task](dg.diskGraph({ x, y }, { range: 50, times, within: 120, between }));
console.log(JSON.stringify({ answer, seconds: (performance.now() - start) / 1000, bytes: peakBytes() }));
