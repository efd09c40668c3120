/** `diskgraph components`: the connected components, or the strong or weak ones of a directed graph. */
import { formatCount, plural } from '../../base/words.js';
import { components } from '../../components/components.js';
import { largestAndIsolated } from '../../components/labels.js';
import { summaryOf } from '../../datasets/results/summary.js';
import type { Graph } from '../../graphs/graph.js';
import { graphCommand, type Subcommand } from '../command.js';
import type { Input } from '../input.js';
import type { Answer, Line } from '../output/answer.js';

function wrapsLine(wraps: boolean[] | null, { symmetric, geometry }: Graph): Line {
  if (!wraps) return ['Wraps', `not defined, as ${symmetric ? 'a link can be half a side long' : 'links are one-way'}`];
  const axes = (geometry?.boxVectors ? ['a', 'b', 'c'] : ['x', 'y', 'z']).filter((_, edge) => wraps[edge]);
  return [
    'Wraps',
    axes.length > 0 ? `a cycle winds around the box along ${axes.join(' and ')}` : 'no cycle winds around the box',
  ];
}

export function componentsAnswer({ graph, dataset }: Input, weak: boolean): Answer {
  const { count, labels, sizes, wraps } = components(graph, { weak });
  const { largest, isolated } = largestAndIsolated(sizes);
  const label = !graph.directed ? 'Components' : weak ? 'Weak components' : 'Strong components';
  const share = `${Math.floor((1000 * largest) / graph.size) / 10 || 'under 0.1'}%`;
  const alone = isolated === 0 ? 'no site stands alone' : `${plural(isolated, 'site stands', 'sites stand')} alone`;
  const detail =
    count === 1 ? 'all sites are connected' : `the largest has ${plural(largest, 'site')} (${share}), and ${alone}`;
  return {
    json: { count, largest, isolated, ...(wraps !== undefined && { wraps }) },
    lines: [[label, `${formatCount(count)}: ${detail}`], ...(wraps === undefined ? [] : [wrapsLine(wraps, graph)])],
    table: { kind: 'sites', columns: { component: (site) => labels[site] } },
    summary: () => summaryOf(dataset, 'component', labels, count),
  };
}

export const componentsCommand: Subcommand = graphCommand<{ weak?: boolean }>({
  name: 'components',
  summary: 'find the connected components (the strong ones, where links have a direction)',
  example: 'components sensors.csv --range 25 --out components.csv',
  step: 'Finding components',
  rows: 'sites',
  out: 'id,component for each site',
  summarizes: 'component',
  flags: (command) => command.option('--weak', 'ignore the direction of links'),
  answer: (input, { weak = false }) => componentsAnswer(input, weak),
});
