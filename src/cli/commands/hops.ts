/** `diskgraph hops`: a breadth-first search from one or more sites. */
import { Option } from 'commander';
import { extent } from '../../base/arrays.js';
import { formatCount, plural, someOf } from '../../base/words.js';
import type { LinkOutput } from '../../formats/write/output.js';
import type { Graph } from '../../graphs/graph.js';
import { type BfsOptions, bfsTree, ignoresMethod } from '../../paths/bfs.js';
import { graphCommand, type Subcommand } from '../command.js';
import { listFlag, numberFlag } from '../flags/common.js';

/** The links of the search tree, from each site's parent to it. Their lengths are computed only if they are written. */
function treeLinks(graph: Graph, parent: Int32Array): LinkOutput {
  function* batches(): LinkOutput['batches'] {
    const targets = parent.map((_, site) => site).filter((site) => parent[site] >= 0);
    const sources = targets.map((site) => parent[site]);
    yield { sources, targets, lengths: Float64Array.from(targets, (site) => graph.measure(parent[site], site)) };
  }
  return { kind: 'links', valueName: 'length', directed: graph.directed, batches: batches() };
}

export const hopsCommand: Subcommand = graphCommand<BfsOptions & { from: string[] }>({
  name: 'hops',
  summary: 'count the hops from a site to all others',
  example: 'hops sensors.csv --range 25 --from gateway --out hops.csv',
  step: 'Counting hops',
  rows: 'sites',
  out: 'id,hops,parent for each site; as .graphml, the tree too',
  flags: (command) =>
    command
      .requiredOption('--from <id>', 'the source; repeat it for the nearest of several', listFlag)
      .option('--max-hops <n>', 'go no further than this', numberFlag)
      .addOption(new Option('--method <method>', 'default: direct').choices(['direct', 'spanner'])),
  answer(input, { from, method, maxHops }) {
    const sources = from.map((id) => input.site('--from', id));
    const { hops, parent } = bfsTree(input.graph, sources, {
      method: ignoresMethod(input.graph) ? undefined : method,
      maxHops,
    });
    const reached = hops.reduce((count, level) => count + (level >= 0 ? 1 : 0), 0);
    const [, eccentricity] = extent(hops);
    const { ids } = input.dataset;
    return {
      json: { reached, eccentricity },
      lines: [
        [
          'Reached',
          `${formatCount(reached)} of ${plural(hops.length, 'site')}, from ${someOf(
            sources.map((site) => input.show(site)),
            8,
          )}`,
        ],
        ['Farthest', `${plural(eccentricity, 'hop')} away: ${input.show(hops.indexOf(eccentricity))}`],
      ],
      table: {
        kind: 'sites',
        links: treeLinks(input.graph, parent),
        columns: {
          hops: (site) => (hops[site] < 0 ? null : hops[site]),
          parent: (site) => (parent[site] < 0 ? null : ids.at(parent[site])),
        },
      },
    };
  },
});
