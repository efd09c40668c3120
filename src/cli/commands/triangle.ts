/** `diskgraph triangle`: any triangle, or one of least perimeter. */
import { formatLength } from '../../base/words.js';
import { triangleOf } from '../../cycles/triangles.js';
import { parseDistance } from '../../formats/cells/units.js';
import type { Route } from '../../graphs/route.js';
import { type RobustOptions, robustTriangle } from '../../robust/robust.js';
import { graphCommand, type Subcommand } from '../command.js';
import { addAssumeFlag, directionAssumed, robustAnswer } from '../flags/assume.js';
import type { Input } from '../input.js';
import type { Answer } from '../output/answer.js';

export function triangleAnswer(input: Input, triangle: Route | null, label: string, none = 'none'): Answer {
  return {
    json: { cycle: triangle && input.ids(triangle.sites), length: triangle && triangle.length },
    lines: [[label, triangle ? `perimeter ${input.length(triangle.length)}: ${input.route(triangle)}` : none]],
  };
}

export const triangleCommand: Subcommand = graphCommand<RobustOptions & { shortest?: boolean; maxLength?: string }>({
  name: 'triangle',
  summary: 'find three sites that are linked in a cycle',
  example: 'triangle trees.csv --shortest',
  step: 'Finding a triangle',
  flags: (command) =>
    addAssumeFlag(command, ['shortest', 'maxLength'])
      .option('--shortest', 'find one of least perimeter')
      .option('--max-length <distance>', 'only one whose perimeter is at most this'),
  prepare: (flags) => ({
    ...directionAssumed(flags),
    ownDistances: parseDistance('--max-length', flags.maxLength ?? 0).unit !== undefined,
  }),
  answer(input, flags) {
    if (flags.assume)
      return robustAnswer(input, robustTriangle(input.graph, { assume: flags.assume }), (cycle) =>
        triangleAnswer(input, cycle, 'Triangle'),
      );
    const maxLength = flags.maxLength === undefined ? Infinity : input.distance('--max-length', flags.maxLength);
    const found = triangleOf(input.graph, maxLength, !flags.shortest);
    const none = maxLength < Infinity ? `none with a perimeter of at most ${formatLength(maxLength, input.dataset.unit)}` : 'none';
    return triangleAnswer(input, found, flags.shortest ? 'Shortest triangle' : 'Triangle', none);
  },
});
