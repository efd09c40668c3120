import { Cycles } from '../../cycles/girth.js';
import { planDiameter } from '../../eccentricity/diameter.js';
import { describeSetting } from '../../datasets/rule.js';
import { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Graph } from '../../graphs/graph.js';
import { runOnThreads } from '../../parallel/threads.js';
import { gapAdvice, overviewAnswer } from '../overview.js';
import type { Answer } from '../answer.js';
import type { Input } from '../input.js';
import { showStep } from '../progress/line.js';
import { meterSearches } from '../progress/meters.js';
import { asking } from '../question.js';
import type { Subcommand } from '../subcommand.js';
import { rangeless, rangeOptional } from '../varied.js';
import { componentsAnswer } from './components.js';
import { diameterAnswer } from './diameter.js';
import { edgesAnswer } from './edges.js';
import { girthAnswer } from './girth.js';
import { triangleAnswer } from './triangle.js';

/** Counting links takes longer than all the rest on a large dense graph, so the report leaves that to `edges`. */
const MOST_SITES_COUNTED = 200_000;
const MOST_LINKS_COUNTED = 1e8;

function quickToCount(graph: Graph): boolean {
  if (graph.size > MOST_SITES_COUNTED) return false;
  const around = graph.index().neighbourhood('out');
  const degrees = Array.from({ length: 64 }, (_, i) => around.count(Math.floor((i * graph.size) / 64)));
  return (degrees.reduce((a, b) => a + b) / 64) * graph.size <= 2 * MOST_LINKS_COUNTED;
}

/** The diameter's searches may visit each site this many times; or, in a small graph, this many sites in all. */
const SEARCHES = 48;
const VISITS = 3e7;

async function budgetedDiameter(input: Input): Promise<Answer> {
  const found = await runOnThreads(
    planDiameter(input.graph, {}, { budget: Math.max(VISITS, SEARCHES * input.graph.size) }),
    meterSearches(),
  );
  if (found.lower === found.upper) return diameterAnswer(input, found);
  const answer = diameterAnswer(input, found, '. "diskgraph diameter" searches until it is settled');
  return { ...answer, json: { ...answer.json, diameter: null } };
}

export const analyzeCommand: Subcommand = asking<object>({
  name: 'analyze',
  summary:
    'report on components, triangles, girth and diameter; with no range, help to choose one (the default command)',
  example: 'analyze sensors.csv --range 25',
  step: 'Measuring the spacing',
  prepare: rangeOptional,
  async answer(input, flags) {
    const { graph, dataset } = input;
    const { json } = flags;
    const bare = rangeless(input, flags);
    if (bare)
      return {
        ...overviewAnswer(input, bare),
        rule: `none yet; distances are ${describeSetting(bare.geometry, dataset.unit)}`,
      };
    const step = (number: number, name: string): void => showStep(`${name} (${number} of 4)`);
    step(1, 'Finding components');
    const components = componentsAnswer(input, false);
    step(2, 'Finding the shortest triangle');
    const cycles = new Cycles(graph, true);
    const triangle = triangleAnswer(input, cycles.triangle, 'Shortest triangle');
    step(3, 'Finding the girth');
    const girth = girthAnswer(input, cycles.shortest(false), false);
    const weightedGirth = girthAnswer(input, cycles.shortest(true), true);
    step(4, 'Finding the diameter');
    const parts = { components, triangle, girth, weightedGirth, diameter: await budgetedDiameter(input) };
    showStep('Counting links');
    const counted = !json && quickToCount(graph) ? edgesAnswer(input).lines : [];
    const ungapped = !json && graph instanceof GeometricGraph && graph.geometry.polygons && flags.gap === undefined;
    const advice = ungapped && components.json.count !== 1 ? gapAdvice(input, graph) : [];
    return {
      json: {
        model: graph.model,
        sites: graph.size,
        ...Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, part.json])),
      },
      lines: [...counted, ...Object.values(parts).flatMap((part) => part.lines), ...advice],
    };
  },
});
