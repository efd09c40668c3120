/** `diskgraph path`: a shortest path between two sites, by hops or by length. */
import { plural } from '../../base/words.js';
import { shortestPath } from '../../paths/shortest-path.js';
import { graphCommand, type Subcommand } from '../command.js';

export const pathCommand: Subcommand = graphCommand<{ from: string; to: string; weighted?: boolean }>({
  name: 'path',
  summary: 'find a route between two sites',
  example: 'path airfields.csv --range 300nmi --from EGLL --to KJFK --weighted',
  step: 'Finding a route',
  flags: (command) =>
    command
      .requiredOption('--from <id>', 'where it starts')
      .requiredOption('--to <id>', 'where it ends')
      .option('--weighted', 'the least length, not the fewest hops'),
  answer(input, { from, to, weighted }) {
    const [start, end] = [input.site('--from', from), input.site('--to', to)];
    const path = shortestPath(input.graph, start, end, { weighted });
    const label = weighted ? 'Shortest path' : 'Fewest hops';
    if (!path)
      return {
        json: { path: null, hops: null, length: null },
        lines: [[label, `none: ${input.show(start)} cannot reach ${input.show(end)}`]],
      };
    return {
      json: { path: input.ids(path.sites), hops: path.hops, length: path.length },
      lines: [[label, `${plural(path.hops, 'hop')}, length ${input.length(path.length)}: ${input.route(path)}`]],
    };
  },
});
