import { GeometricGraph } from '../../graphs/geometric-graph.js';
import { sortedBatches } from '../../graphs/links.js';
import { connectingTree } from '../../reach/connect.js';
import type { Question } from '../question.js';

export const connectCommand: Question<object> = {
  name: 'connect',
  summary: 'find the least range that connects all sites',
  example: 'connect sensors.csv --out tree.csv',
  out: 'source,target,length for each link of a minimum spanning tree',
  prepare: () => ({ positionsOnly: true }),
  answer(input) {
    const tree = connectingTree(input.graph);
    const { range, bottleneck } = tree;
    const grouped = input.graph instanceof GeometricGraph && input.graph.geometry.groups !== undefined;
    return {
      json: { range, bottleneck: bottleneck && input.ids(bottleneck) },
      lines: [
        // Every digit is shown, so that it can be passed back as --range.
        ['Connecting range', `${range} ${input.dataset.unit}${grouped ? ' (for each group by itself)' : ''}`],
        [
          'Bottleneck',
          bottleneck
            ? bottleneck.map((site) => input.show(site)).join(' – ')
            : `none: there is one site${grouped ? ' in each group' : ''}`,
        ],
      ],
      table: { kind: 'links', valueName: 'length', directed: false, batches: sortedBatches(input.graph, tree) },
    };
  },
};
