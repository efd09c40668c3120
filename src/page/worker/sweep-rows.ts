import { axisFor } from '../../draw/sweep-chart.js';
import type { Geometry } from '../../graphs/geometry.js';
import { roundValues } from '../../ranges/round-values.js';
import { countsOf, rowsOf, type SweepRow, variationOf } from '../../ranges/sweep.js';
import { type Plan, variedIn } from '../state/scenario.js';
import { LiveGraph } from './active-graph.js';

/** Where each value takes a graph of its own, there are only these, around the middle of the slider. */
const FACTORS = [0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10];
const STEPS = 80;

const rising = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

export function sweepRowsOf(base: Geometry, plan: Plan): SweepRow[] {
  const { reach } = plan.rule;
  const { graph, whole } = new LiveGraph(base, plan);
  if (graph.size === 0) return [];
  if (variedIn(whole) === 'radius scale') {
    const middle = typeof base.r === 'number' ? reach || 1 : 1;
    return rising([reach, ...FACTORS.map((factor) => factor * middle)]).map((value) => ({
      range: value,
      ...countsOf(new LiveGraph(base, { ...plan, rule: { ...plan.rule, reach: value } }).graph),
    }));
  }
  const variation = variationOf(graph);
  const values = [reach, ...roundValues(variation.spanning.thresholds)];
  if (base.polygons) values.push(0);
  if (variation.forestIsExact) {
    const axis = axisFor(rising(values));
    for (let step = 1; step < STEPS; step++) values.push(axis.valueAt(step / STEPS));
  }
  return rowsOf(variation, rising(values)).map(({ gap, range, ...counts }) => ({ range: range ?? gap, ...counts }));
}
