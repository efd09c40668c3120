/** `diskgraph connect`: the least range or gap that connects all sites, and a spanning tree that attains it. */
import { OptionError } from '../../base/errors.js';
import { plural } from '../../base/words.js';
import { sortedBatches } from '../../neighbours/links.js';
import { connectingTree } from '../../ranges/connect.js';
import { connectingGapTree, edgeDistance } from '../../ranges/gaps.js';
import { reachingTree } from '../../ranges/reaching.js';
import type { Varied } from '../../ranges/sweep.js';
import { graphCommand, type Subcommand } from '../command.js';
import { numberFlag } from '../flags/common.js';
import { readingFor, varyOption, warnOfRadii } from '../flags/vary.js';

export const connectCommand: Subcommand = graphCommand<{ vary?: Varied; from?: string; maxHops?: number }>({
  name: 'connect',
  summary: 'find the least range, or gap, that connects all sites',
  example: 'connect sensors.csv --out tree.csv',
  step: 'Connecting the sites',
  rows: 'links',
  out: 'source,target,length for each link of a minimum spanning tree',
  flags: (command) =>
    command
      .addOption(varyOption())
      .option('--from <id>', 'with --max-hops: the site that all must be near, such as a gateway')
      .option('--max-hops <n>', 'with --from: the most hops to any site', numberFlag),
  prepare(flags) {
    if ((flags.from === undefined) !== (flags.maxHops === undefined))
      throw new OptionError('pass both --from and --max-hops, or neither');
    if (flags.from !== undefined && flags.vary === 'gap')
      throw new OptionError('--max-hops finds a range: leave out --vary gap');
    return readingFor(flags);
  },
  answer(input, flags) {
    const { graph } = input;
    const { from, maxHops = 0 } = flags;
    const { geometry } = graph;
    const source = from === undefined ? undefined : input.site('--from', from);
    const byGap = (flags.vary ?? (geometry?.polygons ? 'gap' : 'range')) === 'gap';
    warnOfRadii(input, flags);
    if (flags.gap !== undefined && !byGap)
      input.warn('--gap is ignored, as the range is the whole distance between centres: leave it out');
    const tree =
      source !== undefined
        ? reachingTree(graph, source, { maxHops })
        : byGap
          ? connectingGapTree(graph)
          : connectingTree(graph);
    const [name, value] = 'gap' in tree ? ['gap', tree.gap] : ['range', tree.range];
    const distance = 'gap' in tree ? (s: number, t: number): number => edgeDistance(graph, s, t) : undefined;
    const { bottleneck } = tree;
    const grouped = geometry?.groups !== undefined;
    const scope =
      source !== undefined
        ? ` (all sites${grouped ? ' of its group' : ''} within ${plural(maxHops, 'hop')} of ${input.show(source)})`
        : grouped
          ? ' (for each group by itself)'
          : '';
    return {
      json: { [name]: value, bottleneck: bottleneck && input.ids(bottleneck) },
      lines: [
        // Every digit is shown, so that the value can be passed back as --range or --gap.
        [`Connecting ${name}`, `${`${value} ${input.dataset.unit}`.trim()}${scope}`],
        [
          'Bottleneck',
          bottleneck
            ? bottleneck.map((site) => input.show(site)).join(' – ')
            : `none: there is one site${grouped ? ' in each group' : ''}`,
        ],
      ],
      table: { kind: 'links', valueName: 'length', distance, directed: false, batches: sortedBatches(graph, tree) },
      links: tree.sources.length,
    };
  },
});
