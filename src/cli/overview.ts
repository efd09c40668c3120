/** The first word to someone who has sites and no range yet. */
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { leastValueFor } from '../ranges/least-value.js';
import { milestonesOf, startingRange } from '../ranges/milestones.js';
import { roundUp } from '../ranges/round-values.js';
import { rowsOf, variationOf } from '../ranges/sweep.js';
import { asFlagValue, plural } from '../base/words.js';
import { sweepLines } from './commands/sweep.js';
import type { Answer } from './answer.js';
import type { Input } from './input.js';
import type { Line } from './layout.js';
import { showStep } from './progress/line.js';

/** The file and the flags of this run, to be typed again after another command. */
function sameInput({ args }: Input): string {
  return args
    .filter((word) => word !== '--json')
    .map(asFlagValue)
    .join(' ');
}

export function overviewAnswer(input: Input, graph: GeometricGraph): Answer {
  const variation = variationOf(graph);
  const { spanning } = variation;
  const rows = rowsOf(variation);
  const { value: range, link } = leastValueFor(spanning);
  const bottleneck = link < 0 ? null : input.ids([spanning.sources[link], spanning.targets[link]]);
  const json = { sites: graph.size, connect: { range, bottleneck }, sweep: rows };
  if (link < 0) return { json, lines: [['Links', 'no two sites can be linked, at any range']] };

  const milestones = milestonesOf(spanning, graph.geometry.groups);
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

/** The time for a connecting gap grows with these. */
const MOST_VERTICES = 1e6;

/** For shapes that are linked only where they meet, and that fall apart so. */
export function gapAdvice(input: Input, graph: GeometricGraph): Line[] {
  const sweep: Line = ['', `diskgraph sweep ${sameInput(input)}`];
  if ((graph.geometry.polygons?.x.length ?? 0) > MOST_VERTICES)
    return [['Next', '--gap D also links shapes that are up to D apart, edge to edge. To choose one:'], sweep];
  showStep('Finding the gap that joins all');
  const { value } = leastValueFor(variationOf(graph).spanning);
  if (value === 0) return [];
  const gap = input.flagValue(roundUp(value, 3));
  return [
    ['Next', `--gap D also links shapes that are up to D apart, edge to edge; all join up at ${gap}. To choose one:`],
    sweep,
    ['', `diskgraph draw ${sameInput(input)} --gap ${gap} --out map.html`],
  ];
}
