// npm run hunt -- [CALL ...] [--seed S] [--rounds R] [--sites N] [--large N]
// Climbs toward the input with the most counted steps, or CPU time, for each site, and then measures how its cost grows.
import { parseArgs } from 'node:util';
import { LimitError, UnsupportedError } from '../../dist/index.js';
import { seededRandom } from '../../dist/generate/workloads.js';
import { QUARRY } from './quarry.js';
import { graphOf, hasProvenBounds, inputOf, mutate, newRecipe } from './recipes.js';

const number = (fallback) => ({ type: 'string', default: String(fallback) });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: number(1), rounds: number(200), sites: number(4000), large: number(80_000) },
});
const [seed, rounds, sites, largest] = [values.seed, values.rounds, values.sites, values.large].map(Number);
if (positionals.some((name) => !(name in QUARRY)) || !(seed >= 0 && rounds >= 1 && sites >= 10 && largest >= 80)) {
  console.error(
    `usage: npm run hunt -- [CALL ...] [--seed S] [--rounds R] [--sites N] [--large N]\ncalls: ${Object.keys(QUARRY).join(', ')}`,
  );
  process.exit(2);
}

/** How many of the costliest recipes breed. */
const KEPT = 6;

/** The steps, or microseconds, for each site; or null if the library refuses the input. */
function cost({ ask, unbounded, output }, recipe, n) {
  const input = inputOf(recipe, n);
  try {
    const graph = graphOf(recipe, input);
    const start = process.cpuUsage();
    const answer = ask(graph, input);
    const { user, system } = process.cpuUsage(start);
    const perSite = (unbounded ? user + system : graph.monitor.steps) / (n + (output?.(answer) ?? 0));
    return { recipe, perSite, seconds: (user + system) / 1e6 };
  } catch (error) {
    if (error instanceof LimitError || error instanceof UnsupportedError) return null;
    throw new Error(`${n} sites of ${JSON.stringify(recipe)}`, { cause: error });
  }
}

/** The costliest recipe. For a call with a bound, only recipes that it covers are tried, or only the others. */
function hunt(quarry, proven) {
  const { models } = quarry;
  const random = seededRandom(seed);
  const some = () => worst[Math.floor(worst.length * random() ** 2)].recipe;
  let worst = [];
  for (let round = 0; round < rounds; round++) {
    const fresh = worst.length === 0 || round < rounds / 3 || random() < 0.1;
    const recipe = fresh ? newRecipe(random, models) : mutate(random, some(), some(), models);
    if (!quarry.unbounded && hasProvenBounds(recipe) !== proven) continue;
    const found = cost(quarry, recipe, sites);
    if (!found || worst.some(({ perSite }) => perSite === found.perSite)) continue;
    worst = [...worst, found].sort((a, b) => b.perSite - a.perSite).slice(0, KEPT);
  }
  return worst[0]?.recipe;
}

/** Prints how a recipe's cost grows. Only a proven bound can fail the hunt. */
function report(name, recipe, proven) {
  const { unbounded, most = 1.3 } = QUARRY[name];
  const sizes = [Math.round(largest / 8), largest];
  const [small, large] = sizes.map((n) => cost(QUARRY[name], recipe, n));
  let growth = 'refused at a larger size';
  if (small && large) {
    const exponent = 1 + Math.log(large.perSite / small.perSite) / Math.log(8);
    growth =
      `${small.perSite.toFixed(1)} ${unbounded ? 'µs' : 'steps'} a site at ${sizes[0]} and ${large.perSite.toFixed(1)} at ${sizes[1]}` +
      ` (${small.seconds.toFixed(2)} s, ${large.seconds.toFixed(2)} s); exponent ${exponent.toFixed(2)}` +
      `${exponent > most ? `, above ${most}` : ''}`;
    if (proven && exponent > most) process.exitCode = 1;
  }
  console.log(`${name}${proven ? '' : ' (no bound)'}: ${growth}\n  ${JSON.stringify(recipe)}`);
}

for (const name of positionals.length > 0 ? positionals : Object.keys(QUARRY)) {
  for (const proven of QUARRY[name].unbounded ? [false] : [true, false]) {
    const recipe = hunt(QUARRY[name], proven);
    if (recipe) report(name, recipe, proven);
  }
}
