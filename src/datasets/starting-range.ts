/** Supplies a range for drawing a file that gives neither radii nor a range. */
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { milestonesOf, startingRange } from '../ranges/milestones.js';
import { spanningByRange } from '../spanning/forests.js';
import type { Dataset } from './dataset.js';
import { describeRule } from './rule.js';

/** Rebuilds the graph with a range, chosen from its minimum spanning tree, at which its structure is visible. */
export function withStartingRange(dataset: Dataset, points: GeometricGraph): Dataset & { graph: GeometricGraph } {
  const graph = points.relinked({ r: startingRange(milestonesOf(spanningByRange(points), points.geometry.groups)) });
  return { ...dataset, graph, rule: describeRule(graph.geometry, dataset.unit) + (dataset.restriction ?? '') };
}
