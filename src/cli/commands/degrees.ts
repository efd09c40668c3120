/** `diskgraph degrees`: the number of neighbours of each site. */
import { extent, sumOf } from '../../base/arrays.js';
import { formatCount } from '../../base/words.js';
import { degrees } from '../../neighbours/links.js';
import { graphCommand, type Subcommand } from '../command.js';
import type { Line } from '../output/answer.js';

export const degreesCommand: Subcommand = graphCommand<object>({
  name: 'degrees',
  summary: "count each site's neighbours",
  example: 'degrees sensors.csv --range 25 --out degrees.csv',
  step: 'Counting neighbours',
  rows: 'sites',
  out: 'id,degree for each site; where links have a direction, id,out,in',
  answer(input) {
    const { graph } = input;
    input.checkCounting();
    const out = degrees(graph);
    const into = graph.symmetric ? out : degrees(graph, { direction: 'in' });
    const [least, most] = extent(out);
    const mean = sumOf(out) / graph.size;
    const line = (label: string, counts: Int32Array): Line => [
      label,
      `from ${extent(counts).map(formatCount).join(' to ')}, and ${mean >= 1000 ? formatCount(Math.round(mean)) : Number(mean.toPrecision(4))} on average`,
    ];
    const columns: Record<string, (site: number) => number> = graph.directed
      ? { out: (site) => out[site], in: (site) => into[site] }
      : { degree: (site) => out[site] };
    return {
      json: { least, mean, most },
      lines: graph.directed ? [line('Links out', out), line('Links in', into)] : [line('Degrees', out)],
      table: { kind: 'sites', columns },
    };
  },
});
