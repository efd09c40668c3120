import type { Diameter } from '../../eccentricity/diameter.js';
import { formatCount, plural } from '../../base/words.js';
import { diameterAsync } from '../../parallel/threads.js';
import type { Answer } from '../answer.js';
import type { Input } from '../input.js';
import { asking } from '../question.js';
import type { Subcommand } from '../subcommand.js';
import { addDistanceFlags, type DistanceFlags, distanceOptions } from '../searches.js';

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

export const diameterCommand: Subcommand = asking<DistanceFlags>({
  name: 'diameter',
  summary: 'find the most hops between two connected sites',
  example: 'diameter sensors.csv --range 25',
  step: 'Finding the diameter',
  flags: addDistanceFlags,
  answer: async (input, flags) => diameterAnswer(input, await diameterAsync(input.graph, distanceOptions(flags))),
});
