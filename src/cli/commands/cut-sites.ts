/** `diskgraph cut-sites`: the articulation points, whose removal splits a component. */
import { formatCount, someOf } from '../../base/words.js';
import { cutSites } from '../../components/cut-sites.js';
import { graphCommand, type Subcommand } from '../command.js';

export const cutSitesCommand: Subcommand = graphCommand<object>({
  name: 'cut-sites',
  summary: 'find the sites whose loss splits the network',
  example: 'cut-sites sensors.csv --range 25 --out weak-points.csv',
  step: 'Finding cut sites',
  rows: 'sites',
  out: 'the id of each',
  answer(input) {
    const sites = cutSites(input.graph);
    const some = someOf(
      Array.from(sites.subarray(0, 12), (site) => input.show(site)),
      12,
      sites.length,
    );
    return {
      json: { count: sites.length },
      lines: [
        [
          'Cut sites',
          sites.length === 0 ? 'none: no single loss splits a component' : `${formatCount(sites.length)}: ${some}`,
        ],
      ],
      table: { kind: 'sites', columns: {}, only: sites },
    };
  },
});
