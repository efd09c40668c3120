/** `diskgraph eccentricities`: each site's greatest distance in hops, and from those the diameter and the radius. */
import { extent } from '../../base/arrays.js';
import { plural } from '../../base/words.js';
import { components } from '../../components/components.js';
import { eccentricitiesAsync } from '../../parallel/threads.js';
import { graphCommand, type Subcommand } from '../command.js';
import { addDistanceFlags, type DistanceFlags, distanceOptions } from '../flags/searches.js';

export const eccentricitiesCommand: Subcommand = graphCommand<DistanceFlags>({
  name: 'eccentricities',
  summary: "find each site's most hops to any site that it reaches",
  example: 'eccentricities sensors.csv --range 25 --out eccentricities.csv',
  step: 'Finding eccentricities',
  rows: 'sites',
  out: 'id,eccentricity for each site',
  flags: addDistanceFlags,
  async answer(input, flags) {
    const values = await eccentricitiesAsync(input.graph, distanceOptions(flags, input.progress));
    const { count, labels, sizes } = components(input.graph);
    const largest = sizes.indexOf(extent(sizes)[1]);
    const centre = values.reduce(
      (best, value, site) => (labels[site] === largest && value < values[best] ? site : best),
      labels.indexOf(largest),
    );
    const [, diameter] = extent(values);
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
});
