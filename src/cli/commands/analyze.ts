/**
 * `diskgraph analyze`, the default command: several answers in one report, or help in choosing a range if there is
 * none.
 */
import { statSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { asFlagValue, plural } from '../../base/words.js';
import { Cycles } from '../../cycles/girth.js';
import { readFile } from '../../datasets/files/read-file.js';
import type { ReadOptions } from '../../datasets/options.js';
import { describeSetting } from '../../datasets/rule.js';
import { planDiameter } from '../../eccentricity/diameter.js';
import { type GeometricGraph, hasPositions } from '../../graphs/geometric-graph.js';
import type { Graph } from '../../graphs/graph.js';
import { neighbourhoodOf } from '../../graphs/indexes/neighbourhood.js';
import { runOnThreads } from '../../parallel/threads.js';
import { leastValueFor } from '../../ranges/least-value.js';
import { milestonesOf, startingRange } from '../../ranges/milestones.js';
import { roundUp } from '../../ranges/round-values.js';
import { rowsOf, variationOf } from '../../ranges/sweep.js';
import { graphCommand, type Subcommand } from '../command.js';
import { rangeless, rangeOptional } from '../flags/vary.js';
import { Input } from '../input.js';
import type { Answer, Line } from '../output/answer.js';
import { componentsAnswer } from './components.js';
import { diameterAnswer } from './diameter.js';
import { edgesAnswer } from './edges.js';
import { girthAnswer } from './girth.js';
import { sweepLines } from './sweep.js';
import { triangleAnswer } from './triangle.js';

/** The file and the flags of this run, quoted for use in a suggested command. */
function sameInput({ args }: Input): string {
  return args
    .filter((word) => word !== '--json')
    .map(asFlagValue)
    .join(' ');
}

/** The report for sites that have no range yet: their spacing, the ranges at which they join up, and one to start with. */
function overviewAnswer(input: Input, graph: GeometricGraph): Answer {
  const variation = variationOf(graph);
  const spanning = variation.spanning();
  const rows = rowsOf(variation);
  const { value: range, link } = leastValueFor(spanning);
  const bottleneck = link < 0 ? null : input.ids([spanning.sources[link], spanning.targets[link]]);
  const json = { sites: graph.size, connect: { range, bottleneck }, sweep: rows };
  if (link < 0) return { json, lines: [['Links', 'no two sites can be linked, at any range']] };

  const milestones = milestonesOf(spanning);
  const about = (value: number): string => input.flagValue(Number(value.toPrecision(3)));
  const [close, usual, far] = milestones.spacing.map(about);
  const outliers = milestones.outliers.map(
    ({ site, size, value }) =>
      `${size === 1 ? '' : `${plural(size, 'site')} around `}${input.dataset.ids.areRowNumbers ? 'row ' : ''}${input.show(site)}, at ${input.flagValue(roundUp(value, 3))}`,
  );
  const start = `${sameInput(input)} --range ${input.flagValue(startingRange(milestones))}`;
  const [half, most, all] = [milestones.half, milestones.nineTenths, roundUp(range, 3)].map((value) =>
    input.flagValue(value),
  );
  const lines: Line[] = [
    ['Spacing', `a site's nearest neighbour is typically ${usual} away; for eight in ten, from ${close} to ${far}`],
    ['Joining up', `half of the sites at range ${half}, nine tenths at ${most}, and all at ${all}`],
    ['Last to join', outliers.join('; ')],
    ...sweepLines(input, rows, 'range'),
    ['Next', 'there are no radii, so choose a range. To start:'],
    ['', `diskgraph analyze ${start}`],
    ['', `diskgraph draw ${start} --out map.html`],
  ];
  return { json, lines: lines.filter(([, text]) => text !== '') };
}

/** With more vertices than this, the connecting gap takes too long to find just for advice. */
const MOST_VERTICES = 1e6;

/**
 * The shapes as `connect` measures them. In Web Mercator they touch on the map, but gaps are on the ground, so the file
 * is read again; undefined if that cannot be done.
 */
async function forGaps(input: Input, flags: ReadOptions): Promise<Input | undefined> {
  const { dataset, name, warn, progress, args } = input;
  if (dataset.places?.system?.kind !== 'web-mercator' || dataset.unit) return input;
  if (!statSync(name, { throwIfNoEntry: false })?.isFile()) return undefined;
  try {
    return new Input(await readFile(name, { ...flags, positionsOnly: true }), name, warn, progress, args);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Suggests --gap, for shapes that are linked only where they meet and so form several components. */
async function gapAdvice(input: Input, graph: GeometricGraph, flags: ReadOptions): Promise<Line[]> {
  const sweep: Line = ['', `diskgraph sweep ${sameInput(input)}`];
  const measured = (graph.geometry.polygons?.x.length ?? 0) > MOST_VERTICES ? undefined : await forGaps(input, flags);
  if (!measured)
    return [['Next', '--gap D also links shapes that are up to D apart, edge to edge. To choose one:'], sweep];
  input.progress.showStep('Finding the gap that joins all');
  const { value } = leastValueFor(variationOf(measured.graph).spanning());
  if (value === 0) return [];
  const gap = measured.flagValue(roundUp(value, 3));
  return [
    ['Next', `--gap D also links shapes that are up to D apart, edge to edge; all join up at ${gap}. To choose one:`],
    sweep,
    ['', `diskgraph draw ${sameInput(input)} --gap ${gap} --out map.html`],
  ];
}

/** Counting links takes longer than all the rest on a large dense graph, so the report leaves that to `edges`. */
const MOST_SITES_COUNTED = 200_000;
const MOST_LINKS_COUNTED = 1e8;

function quickToCount(graph: Graph): boolean {
  if (graph.size > MOST_SITES_COUNTED) return false;
  const around = neighbourhoodOf(graph.index(), 'out');
  const degrees = Array.from({ length: 64 }, (_, i) => around.count(Math.floor((i * graph.size) / 64)));
  return (degrees.reduce((a, b) => a + b) / 64) * graph.size <= 2 * MOST_LINKS_COUNTED;
}

/** The budget for the diameter: this many visits for each site, or this many visits in all if that is more. */
const SEARCHES = 48;
const VISITS = 3e7;

async function budgetedDiameter(input: Input): Promise<Answer> {
  const found = await runOnThreads(
    planDiameter(input.graph, {}, { budget: Math.max(VISITS, SEARCHES * input.graph.size) }),
    input.progress.trackSearches(),
  );
  if (found.lower === found.upper) return diameterAnswer(input, found);
  const answer = diameterAnswer(input, found, '. "diskgraph diameter" searches until it is settled');
  return { ...answer, json: { ...answer.json, diameter: null } };
}

export const analyzeCommand: Subcommand = graphCommand<object>({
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
        rule: `none yet; distances are ${describeSetting(bare.geometry, dataset.unit)}${dataset.restriction?.replace('and only', 'and sites link only') ?? ''}`,
      };
    const step = (number: number, name: string): void => input.progress.showStep(`${name} (${number} of 4)`);
    step(1, 'Finding components');
    const components = componentsAnswer(input);
    step(2, 'Finding the shortest triangle');
    const cycles = new Cycles(graph, true);
    const triangle = triangleAnswer(input, cycles.triangle, 'Shortest triangle');
    step(3, 'Finding the girth');
    const girth = girthAnswer(input, cycles.shortest(false), false);
    const weightedGirth = girthAnswer(input, cycles.shortest(true), true);
    step(4, 'Finding the diameter');
    const parts = { components, triangle, girth, weightedGirth, diameter: await budgetedDiameter(input) };
    input.progress.showStep('Counting links');
    const counted = !json && quickToCount(graph) ? edgesAnswer(input).lines : [];
    const ungapped = !json && hasPositions(graph) && graph.geometry.polygons && flags.gap === undefined;
    const advice = ungapped && components.json.count !== 1 ? await gapAdvice(input, graph, flags) : [];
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
