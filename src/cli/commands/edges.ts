import { LimitError } from '../../errors.js';
import { countLinks, linkBatches } from '../../graphs/links.js';
import { formatCount } from '../../words.js';
import { limits } from '../../limits.js';
import type { Answer, Input, Question } from '../question.js';

export function edgesAnswer({ graph }: Input): Answer {
  const edges = countLinks(graph);
  const mean = Number((((graph.directed ? 1 : 2) * edges) / graph.size).toPrecision(3));
  return {
    json: { edges },
    lines: [
      [
        'Links',
        `${formatCount(edges)}: on average, a site ${graph.directed ? 'links to' : 'is linked to'} ${mean >= 1000 ? formatCount(mean) : mean} others`,
      ],
    ],
    table: { kind: 'links', valueName: 'length', directed: graph.directed, batches: linkBatches(graph) },
  };
}

export const edgesCommand: Question<object> = {
  name: 'edges',
  summary: 'count the links, or write them all',
  example: 'edges towns.csv --range 10km --out links.csv',
  out: 'source,target,length for each link',
  answer(input, { out }) {
    const answer = edgesAnswer(input);
    const edges = answer.json.edges as number;
    if (out !== undefined && edges > limits.linksWritten) {
      throw new LimitError(
        `${formatCount(edges)} links are more than the limit of ${formatCount(limits.linksWritten)} for one file: "diskgraph spanner" writes a sparse stand-in`,
      );
    }
    return answer;
  },
};
