/** `diskgraph diameter`: the greatest distance, in hops, between two connected sites. */
import { formatCount, plural } from '../../base/words.js';
import type { Diameter } from '../../eccentricity/diameter.js';
import { diameterAsync } from '../../parallel/threads.js';
import { graphCommand, type Subcommand } from '../command.js';
import { addDistanceFlags, type DistanceFlags, distanceOptions } from '../flags/searches.js';
import type { Input } from '../input.js';
import type { Answer } from '../output/answer.js';

export function diameterAnswer(input: Input, { diameter, lower, upper, ends, connected }: Diameter, more = ''): Answer {
  const [from, to] = (ends ?? []).map((site) => input.show(site));
  const hops =
    lower === upper
      ? `${plural(lower, 'hop')}, from ${from} to ${to}`
      : `${formatCount(lower)} to ${plural(upper, 'hop')}; it is ${formatCount(lower)} from ${from} to ${to}`;
  return {
    json: { diameter, lower, upper, ends: ends && input.ids(ends), connected },
    lines: [['Diameter', `${hops}${connected ? '' : ' (among the pairs that are connected)'}${more}`]],
  };
}

export const diameterCommand: Subcommand = graphCommand<DistanceFlags>({
  name: 'diameter',
  summary: 'find the most hops between two connected sites',
  example: 'diameter sensors.csv --range 25',
  step: 'Finding the diameter',
  flags: addDistanceFlags,
  answer: async (input, flags) =>
    diameterAnswer(input, await diameterAsync(input.graph, distanceOptions(flags, input.progress))),
});
