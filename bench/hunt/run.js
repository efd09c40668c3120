// npm run hunt -- [CALL ...] [--seed S] [--rounds R] [--sites N]
// Climbs toward the input with the most counted steps for each site, and then measures how its cost grows.
import { parseArgs } from 'node:util';
import { seededRandom } from '../../dist/generate/workloads.js';
import { QUARRY } from './quarry.js';
import { graphOf, mutate, newRecipe } from './recipes.js';

const number = (fallback) => ({ type: 'string', default: String(fallback) });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: number(1), rounds: number(200), sites: number(4000) },
});
const [seed, rounds, sites] = [values.seed, values.rounds, values.sites].map(Number);
if (positionals.some((name) => !(name in QUARRY)) || !(seed >= 0 && rounds >= 1 && sites >= 10)) {
  console.error(
    `usage: npm run hunt -- [CALL ...] [--seed S] [--rounds R] [--sites N]\ncalls: ${Object.keys(QUARRY).join(', ')}`,
  );
  process.exit(2);
}

/** How many of the costliest recipes breed. */
const KEPT = 6;

function cost(ask, recipe, n) {
  const graph = graphOf(recipe, n);
  const start = performance.now();
  ask(graph);
  const perSite = graph.monitor.steps / graph.size;
  return { recipe, perSite, seconds: (performance.now() - start) / 1000 };
}

function hunt({ ask, models }) {
  const random = seededRandom(seed);
  const some = () => worst[Math.floor(worst.length * random() ** 2)].recipe;
  let worst = [];
  for (let round = 0; round < rounds; round++) {
    const fresh = round < rounds / 3 || random() < 0.1;
    const found = cost(ask, fresh ? newRecipe(random, models) : mutate(random, some(), some(), models), sites);
    if (worst.some(({ perSite }) => perSite === found.perSite)) continue;
    worst = [...worst, found].sort((a, b) => b.perSite - a.perSite).slice(0, KEPT);
  }
  return worst[0].recipe;
}

for (const name of positionals.length > 0 ? positionals : Object.keys(QUARRY)) {
  const { ask, most = 1.3 } = QUARRY[name];
  const recipe = hunt(QUARRY[name]);
  const [small, large] = [10_000, 80_000].map((n) => cost(ask, recipe, n));
  const exponent = 1 + Math.log(large.perSite / small.perSite) / Math.log(8);
  console.log(
    `${name}: ${small.perSite.toFixed(0)} steps a site at 10,000 and ${large.perSite.toFixed(0)} at 80,000` +
      ` (${small.seconds.toFixed(2)} s, ${large.seconds.toFixed(2)} s); exponent ${exponent.toFixed(2)}` +
      `${exponent > most ? `, above ${most}` : ''}\n  ${JSON.stringify(recipe)}`,
  );
  if (exponent > most) process.exitCode = 1;
}
