/** `diskgraph importance`: how much of the network's connectivity goes with each site. */
import { describeIndex, formatShare, leadersOf, reasonFor } from '../../draw/scene/ranking.js';
import { formatRounded } from '../../base/words.js';
import { graphCommand, type Subcommand } from '../command.js';
import {
  addImportanceFlags,
  findImportance,
  type ImportanceFlags,
  prepareImportance,
  rankingOf,
} from '../flags/importance.js';
import { type Line, tableLines } from '../output/answer.js';

const PARTS = ['loss', 'intra', 'flux', 'connector'] as const;

export const importanceCommand: Subcommand = graphCommand<ImportanceFlags>({
  name: 'importance',
  summary: 'rank the sites by the connectivity that goes with each (IIC or PC)',
  example: 'importance patches.shp --half-distance 500m --keep all --out ranked.gpkg',
  step: 'Ranking sites',
  rows: 'sites',
  out: 'id,loss,intra,flux,connector for each site',
  flags: addImportanceFlags,
  prepare: prepareImportance,
  async answer(input, flags) {
    const { ranking, dataset } = rankingOf(input, flags);
    const found = await findImportance(input, dataset.graph, ranking, flags);
    const { index, numerator, equivalent } = found;
    const leaders = leadersOf(found);
    const rows = leaders.map((site) => [input.show(site), ...PARTS.map((part) => formatShare(found[part][site]))]);
    const ranks = tableLines('Matter most', ['id', ...PARTS], rows, rows.length).map(([label, text], row): Line => [
      label,
      `${text}  ${row === 0 ? 'mainly for' : reasonFor(found, leaders[row - 1])}`,
    ]);
    const key =
      "A site's loss is the share of the index that goes with it: within itself (intra), on its routes to others (flux), and on others' routes through it (connector).";
    return {
      json: { index, numerator, equivalent },
      rule: dataset.rule,
      lines: [
        ['Index', describeIndex(dataset.graph, ranking, dataset.unit)],
        ['Numerator', numerator < 1e10 ? formatRounded(numerator) : numerator.toExponential(3)],
        ['Equivalent', `${formatRounded(equivalent)}, the weight of a single site with the same index`],
        ...ranks,
        ['', key],
      ],
      table: {
        kind: 'sites',
        columns: Object.fromEntries(PARTS.map((part) => [part, (site: number): number => found[part][site]])),
      },
    };
  },
});
