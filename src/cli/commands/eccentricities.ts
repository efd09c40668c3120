import type { DistanceOptions } from '../../eccentricity/diameter.js';
import { plural } from '../../words.js';
import { eccentricitiesAsync, type ThreadOptions } from '../../parallel/threads.js';
import { components } from '../../reach/components.js';
import type { Question } from '../question.js';
import { addDistanceFlags, withProgress } from '../searches.js';

export const eccentricitiesCommand: Question<DistanceOptions & ThreadOptions> = {
  name: 'eccentricities',
  summary: "find each site's most hops to any site that it reaches",
  example: 'eccentricities sensors.csv --range 25 --out eccentricities.csv',
  out: 'id,eccentricity for each site',
  flags: addDistanceFlags,
  async answer(input, flags) {
    const values = await eccentricitiesAsync(input.graph, {
      approx: flags.approx,
      method: flags.method,
      ...withProgress(flags),
    });
    const { count, labels, sizes } = components(input.graph);
    const largest = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
    const centre = values.reduce(
      (best, value, site) => (labels[site] === largest && value < values[best] ? site : best),
      labels.indexOf(largest),
    );
    const diameter = values.reduce((a, b) => Math.max(a, b));
    const hops = (value: number): string => `${plural(value, 'hop')}${flags.approx ? ', or up to 2 fewer' : ''}`;
    return {
      json: { diameter, radius: values[centre] },
      lines: [
        ['Diameter', hops(diameter)],
        [
          'Radius',
          `${hops(values[centre])}, from ${input.show(centre)}${count > 1 ? ' (in the largest component)' : ''}`,
        ],
      ],
      table: { kind: 'sites', columns: { eccentricity: (site) => values[site] } },
    };
  },
};
