/** `diskgraph sweep`: how the components change as the range or the gap grows, as a table or a chart. */
import { basename } from 'node:path';
import { extensionOf, formatCount } from '../../base/words.js';
import { checkPlainName, writeRows } from '../../formats/write/write-rows.js';
import { rowsOf, type SweepRow, variationOf, type Varied } from '../../ranges/sweep.js';
import { graphCommand, type Subcommand } from '../command.js';
import { listFlag } from '../flags/common.js';
import { readingFor, varyOption, warnOfRadii } from '../flags/vary.js';
import type { Input } from '../input.js';
import { type Line, tableLines } from '../output/answer.js';

const MOST_SHOWN = 26;
const BAR = 30;

/** A row for each value, with a bar for the share of the sites in the largest component. */
export function sweepLines(input: Input, rows: SweepRow[], vary: Varied): Line[] {
  const stride = Math.ceil(rows.length / MOST_SHOWN);
  const shown = rows.filter((_, i) => i % stride === 0 || i === rows.length - 1);
  const cells = shown.map((row) => {
    const filled = Math.floor((BAR * row.largest) / input.graph.size);
    return [
      input.flagValue(row[vary] ?? 0),
      ...[row.components, row.isolated, row.largest].map(formatCount),
      `${'█'.repeat(filled)}${'·'.repeat(BAR - filled)}`,
    ];
  });
  return tableLines('Sweep', [vary, 'components', 'isolated', 'largest'], cells, rows.length);
}

export const sweepCommand: Subcommand = graphCommand<{ at?: string[]; vary?: Varied }>({
  name: 'sweep',
  summary: 'show how the components change with the range',
  example: 'sweep sensors.csv --at 10,20,50 --out sweep.svg',
  step: 'Sweeping',
  out: 'range,components,largest,isolated for each value; or a chart (.svg)',
  flags: (command) =>
    command
      .option('--at <distances>', 'parted by commas (default: round values that show the transition)', listFlag)
      .addOption(varyOption()),
  prepare(flags) {
    if (flags.out !== undefined && extensionOf(flags.out) !== 'svg') checkPlainName('--out', flags.out);
    return readingFor(flags);
  },
  async answer(input, flags) {
    const { graph, dataset } = input;
    const { out } = flags;
    warnOfRadii(input, flags);
    const at = flags.at?.flatMap((list) => list.split(',')).map((text) => input.distance('--at', text));
    const variation = variationOf(graph, flags.vary);
    const { vary } = variation;
    const rows = rowsOf(variation, at);
    const answer = { json: { sweep: rows }, lines: sweepLines(input, rows, vary) };
    if (out === undefined) return answer;
    if (extensionOf(out) !== 'svg') {
      const header = [vary, 'components', 'largest', 'isolated'];
      return {
        ...answer,
        content: writeRows(out, {
          header,
          rows: rows.map((row) => [row[vary] ?? 0, row.components, row.largest, row.isolated]),
        }),
      };
    }
    const { drawSweep } = await import('../../draw/index.js');
    return { ...answer, content: [drawSweep(rows, vary, graph.size, dataset.unit, basename(input.name))] };
  },
});
