/** `diskgraph girth`: a shortest cycle, by number of links or by length. */
import { plural } from '../../base/words.js';
import { shortestCycle } from '../../cycles/girth.js';
import type { Route } from '../../graphs/route.js';
import { robustGirth, type RobustOptions } from '../../robust/robust.js';
import { graphCommand, type Subcommand } from '../command.js';
import { addAssumeFlag, directionAssumed, robustAnswer } from '../flags/assume.js';
import type { Input } from '../input.js';
import type { Answer } from '../output/answer.js';

export function girthAnswer(input: Input, cycle: Route | null, weighted: boolean, through?: number): Answer {
  const label = through !== undefined ? `Cycle through ${input.show(through)}` : weighted ? 'Weighted girth' : 'Girth';
  if (!cycle) return { json: { girth: null, cycle: null }, lines: [[label, 'none: there is no cycle']] };
  const links = plural(cycle.hops, 'link');
  return {
    json: { girth: weighted ? cycle.length : cycle.hops, cycle: input.ids(cycle.sites) },
    lines: [[label, `${weighted ? `${input.length(cycle.length)}, in ${links}` : links}: ${input.route(cycle)}`]],
  };
}

export const girthCommand: Subcommand = graphCommand<RobustOptions & { weighted?: boolean; through?: string }>({
  name: 'girth',
  summary: 'find a shortest cycle',
  example: 'girth streets.csv --range 1 --weighted',
  step: 'Finding a shortest cycle',
  flags: (command) =>
    addAssumeFlag(command, ['weighted', 'through'])
      .option('--weighted', 'measure cycles by length, not by their number of links')
      .option('--through <id>', 'only cycles through this site'),
  prepare: directionAssumed,
  answer(input, { weighted = false, through: id, assume }) {
    if (assume)
      return robustAnswer(input, robustGirth(input.graph, { assume }), (cycle) => girthAnswer(input, cycle, false));
    const through = id === undefined ? undefined : input.site('--through', id);
    return girthAnswer(input, shortestCycle(input.graph, { weighted, through }), weighted, through);
  },
});
