/** `diskgraph spanner`: a sparse subgraph that keeps every distance within a given factor. */
import { formatRounded, plural } from '../../base/words.js';
import { sortedBatches } from '../../neighbours/links.js';
import { roundUp } from '../../ranges/round-values.js';
import { spanner } from '../../spanners/spanner.js';
import { measureStretch } from '../../spanners/stretch.js';
import { graphCommand, type Subcommand } from '../command.js';
import { numberFlag } from '../flags/common.js';
import type { Answer } from '../output/answer.js';

export const spannerCommand: Subcommand = graphCommand<{ stretch: number; measure?: boolean }>({
  name: 'spanner',
  summary: 'keep a few links that leave every route nearly as short',
  example: 'spanner towers.csv --stretch 1.5 --out backbone.csv',
  step: 'Building the spanner',
  rows: 'links',
  out: 'source,target,length for each link kept',
  flags: (command) =>
    command
      .option('--stretch <factor>', 'how many times longer a route may get; above 1', numberFlag, 1.5)
      .option('--measure', 'also measure the real stretch, which looks at every link'),
  answer({ graph, progress }, flags) {
    const kept = spanner(graph, { stretch: flags.stretch });
    const edges = kept.sources.length;
    const answer: Answer = {
      json: { edges, stretch: kept.stretch },
      lines: [
        ['Spanner', `${plural(edges, 'link')}, ${Number((edges / graph.size).toPrecision(3))} a site`],
        ['Stretch', `at most ${roundUp(kept.stretch, 4)}`],
      ],
      table: { kind: 'links', valueName: 'length', directed: graph.directed, batches: sortedBatches(graph, kept) },
      links: edges,
    };
    if (flags.measure) {
      progress.showStep('Measuring the stretch');
      const measured = measureStretch(graph, kept);
      answer.json.measuredStretch = measured;
      answer.lines.push(['Measured', formatRounded(measured)]);
    }
    return answer;
  },
});
