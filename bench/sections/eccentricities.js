// Eccentricities, diameters and oracles where bounds settle little: periodic boxes, scans, and access points with their clients.
import { workload } from '../../dist/generate/workloads.js';
import { count, duration, judged, megabytes, ours, peer, race, sized, table } from '../harness.js';

const inputOf = (family, n) => ({ family, n: sized(n), box: workload(family, sized(n), 1).box, threads: 1 });

function liquid() {
  const input = { ...inputOf('liquid', 5000), dimensions: 3 };
  const row = race('All exact eccentricities in a periodic box');
  row(input, ours('eccentricities', input), 'igraph, with SciPy', peer('igraph_eccentricities', input), 5);
}

function scan() {
  const sizes = [2e4, 16e4];
  const row = table('All exact eccentricities of `scan`', 'Range', ...sizes.map(count), 'Exponent', 'Target');
  for (const stretch of [1, 2]) {
    const times = sizes.map((n) => ours('eccentricities', { ...inputOf('scan', n), stretch }).seconds);
    const exponent = Math.log(times[1] / times[0]) / Math.log(8);
    const verdict = judged(`exponent, scan at ${stretch}× its range`, exponent, { most: 1.6 }, '');
    row(`${stretch}×`, ...times.map(duration), verdict, 'at most 1.6');
  }
}

function approx() {
  const row = table('Answers within +2 against exact ones', 'Input', 'Answer', 'Exact', 'Within +2', 'Ratio', 'Target');
  const compare = (family, n, what, tasks, figure = 'seconds') => {
    const results = ours(tasks, inputOf(family, n), { patience: 1 });
    const [exact, loose] = tasks.map((task) => results[task][figure]);
    const cells = [exact, loose].map(figure === 'seconds' ? duration : megabytes);
    row(
      `\`${family}\`, ${count(n)}`,
      what,
      ...cells,
      judged(`${what}, ${family}`, loose / exact, { most: 1.5 }),
      'at most 1.5×',
    );
  };
  compare('liquid', 8e4, 'diameter', ['diameter', 'approximateDiameter']);
  compare('packing', 4e4, 'diameter', ['diameter', 'approximateDiameter']);
  compare('liquid', 2e4, 'eccentricities', ['eccentricities', 'approximateEccentricities']);
  compare('clients', 2000, 'oracle', ['exact', 'oracle']);
  compare('clients', 2000, 'size of the oracle', ['exact', 'oracle'], 'answer');
}

export const PARTS = { liquid, scan, approx };
