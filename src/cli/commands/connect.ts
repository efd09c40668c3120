import { GeometricGraph } from '../../graphs/geometric-graph.js';
import { sortedBatches } from '../../graphs/links.js';
import { connectingTree } from '../../reach/connect.js';
import { connectingGapTree, edgeDistance } from '../../reach/gaps.js';
import type { Question } from '../question.js';

export const connectCommand: Question<object> = {
  name: 'connect',
  summary: 'find the least range that connects all sites, or the least gap for polygons and lines',
  example: 'connect sensors.csv --out tree.csv',
  out: 'source,target,length for each link of a minimum spanning tree',
  prepare: () => ({ positionsOnly: true }),
  answer(input) {
    const { graph } = input;
    const geometry = graph instanceof GeometricGraph ? graph.geometry : undefined;
    const tree = geometry?.polygons ? connectingGapTree(graph) : connectingTree(graph);
    const [name, value] = 'gap' in tree ? ['gap', tree.gap] : ['range', tree.range];
    const distance = 'gap' in tree ? (s: number, t: number): number => edgeDistance(graph, s, t) : undefined;
    const { bottleneck } = tree;
    const grouped = geometry?.groups !== undefined;
    return {
      json: { [name]: value, bottleneck: bottleneck && input.ids(bottleneck) },
      lines: [
        // Every digit is shown, so that it can be passed back.
        [`Connecting ${name}`, `${value} ${input.dataset.unit}${grouped ? ' (for each group by itself)' : ''}`],
        [
          'Bottleneck',
          bottleneck
            ? bottleneck.map((site) => input.show(site)).join(' – ')
            : `none: there is one site${grouped ? ' in each group' : ''}`,
        ],
      ],
      table: { kind: 'links', valueName: 'length', distance, directed: false, batches: sortedBatches(graph, tree) },
    };
  },
};
