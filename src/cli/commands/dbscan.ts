/** `diskgraph dbscan`: density-based clusters, with each site marked as core, border or noise. */
import { formatCount, plural } from '../../base/words.js';
import { dbscan } from '../../components/dbscan.js';
import { largestAndIsolated } from '../../components/labels.js';
import { summaryOf } from '../../datasets/results/summary.js';
import { graphCommand, type Subcommand } from '../command.js';
import { numberFlag } from '../flags/common.js';
import { addSummaryFlags, prepareSummary, type SummaryFlags } from '../flags/values.js';

export const dbscanCommand: Subcommand = graphCommand<{ minSites: number } & SummaryFlags>({
  name: 'dbscan',
  summary: 'find dense clusters, and the noise between them',
  example: 'dbscan cells.csv --range 20 --min-sites 5 --out clusters.csv',
  step: 'Finding clusters',
  rows: 'sites',
  out: 'id,cluster,role for each site',
  summarizes: 'cluster',
  flags: (command) =>
    addSummaryFlags(
      command.requiredOption(
        '--min-sites <k>',
        'a site is core if it and its neighbours number at least this',
        numberFlag,
      ),
    ),
  prepare: prepareSummary,
  answer(input, { minSites, full }) {
    const { graph, dataset } = input;
    input.checkCounting();
    const { count, labels, core, sizes, noise } = dbscan(graph, { minSites });
    const { largest } = largestAndIsolated(sizes);
    const cores = core.reduce((a, b) => a + b, 0);
    return {
      json: { count, largest, noise },
      lines: [
        [
          'Clusters',
          count === 0
            ? `none: no site has ${plural(minSites - 1, 'neighbour')}`
            : `${formatCount(count)}: the largest has ${plural(largest, 'site')}`,
        ],
        [
          'Sites',
          `${formatCount(cores)} core, ${formatCount(graph.size - cores - noise)} border, ${formatCount(noise)} noise`,
        ],
      ],
      table: {
        kind: 'sites',
        columns: {
          cluster: (site) => (labels[site] < 0 ? null : labels[site]),
          role: (site) => (core[site] ? 'core' : labels[site] < 0 ? 'noise' : 'border'),
        },
      },
      summary: () => summaryOf(dataset, 'cluster', labels, count, full),
    };
  },
});
