import { count, duration, judged, megabytes, ours, peer, race, sized, table } from '../harness.js';
import { QUERIES } from '../tasks.js';

export default function distances() {
  const against = race('The exact diameter from columns, against peers on a graph that is already built');
  for (const [family, n, least] of [
    ['uniform-20', 2e4, 100],
    ['band', 1e4, 10],
  ]) {
    const input = { family, n: sized(n) };
    const mine = ours('diameter', input);
    against(input, mine, 'igraph', peer('igraph_diameter', input), least);
    against(input, mine, 'NetworkX with usebounds', peer('networkx_diameter', input, { runs: 1, limit: 150 }));
  }

  const row = table('Diameters and eccentricities', 'Measure', 'Times', 'Result', 'Target');
  const large = ours(['diameter', 'bfs'], { family: 'uniform-20', n: sized(1e6) });
  row(
    'Diameter of `uniform-20` at a million, against one BFS',
    `${duration(large.diameter.seconds)}, ${duration(large.bfs.seconds)}`,
    judged('diameter against BFS', large.diameter.seconds / large.bfs.seconds, { most: 30 }),
    'under 30×',
  );
  for (const [family, task, name] of [
    ['ring', 'diameter', 'Exact'],
    ['band', 'approximateDiameter', '+2'],
  ]) {
    const [small, big] = [1e4, 1e5].map((n) => ours(task, { family, n: sized(n) }).seconds);
    row(
      `${name} diameter of \`${family}\`, 10,000 to 100,000 sites`,
      `${duration(small)}, ${duration(big)}`,
      `exponent ${judged(`exponent, ${family}`, Math.log10(big / small), { most: 1.7 }, '')}`,
      'at most 1.7',
    );
  }
  for (const [family, n] of [
    ['uniform-20', 5e4],
    ['band', 1e5],
  ]) {
    const [one, two] = [1, 2].map(
      (threads) => ours('eccentricities', { family, n: sized(n), threads }, { runs: 1 }).seconds,
    );
    row(
      `All eccentricities of \`${family}\` at ${count(n)}, one thread and two`,
      `${duration(one)}, ${duration(two)}`,
      judged(`two threads, ${family}`, one / two, { least: 1.6 }),
      '1.6×',
    );
  }

  const oracles = table(
    'Oracles for `uniform-20`, on one thread',
    'Method',
    'Sites',
    'Build',
    'Size',
    'Query',
    'Faster than a BFS on a built index by',
  );
  for (const [method, n] of [
    ['patterns', 1e4],
    ['labels', 1e4],
    ['labels', 1e5],
    ['exact', 1e5],
  ]) {
    const input = { family: 'uniform-20', n: sized(n) };
    const {
      [method]: build,
      [`${method}Queries`]: queries,
      bfsOnIndex,
    } = ours([method, `${method}Queries`, 'bfsOnIndex'], input);
    const each = queries.seconds / QUERIES;
    if (n === 1e5 && method === 'labels') judged('oracle size', build.answer / 1e6, { most: 300 }, ' MB');
    oracles(
      method,
      count(build.sites),
      duration(build.seconds),
      megabytes(build.answer),
      duration(each),
      judged('oracle against BFS', bfsOnIndex.seconds / each, n === 1e5 && method === 'labels' ? { least: 1e4 } : {}),
    );
  }
}
