/**
 * Computes the rows of the page's chart. A row holds the slider's value as `range`, even if that is a gap or a factor.
 */
import { axisFor } from '../../draw/sweep-chart.js';
import { multiplyDecimals } from '../../geometry/decimal.js';
import type { Geometry } from '../../graphs/geometry.js';
import { roundValues } from '../../ranges/round-values.js';
import { countsOf, rowsOf, type SweepRow, variationOf } from '../../ranges/sweep.js';
import { type Scenario, variedIn } from '../state/scenario.js';
import { ActiveGraph } from './active-graph.js';

/** When the radii are scaled, each value needs a graph of its own, so the chart has only these few factors. */
const FACTORS = [0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10];
const STEPS = 80;

const rising = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

export function sweepRowsOf(base: Geometry, scenario: Scenario): SweepRow[] {
  const { reach } = scenario.rule;
  const { graph, whole } = new ActiveGraph(base, scenario);
  if (graph.size === 0) return [];
  if (variedIn(whole) === 'radius scale') {
    const middle = typeof base.r === 'number' ? reach || 1 : 1;
    return rising([reach, ...FACTORS.map((factor) => multiplyDecimals(middle, factor))]).map((value) => ({
      range: value,
      ...countsOf(new ActiveGraph(base, { ...scenario, rule: { ...scenario.rule, reach: value } }).graph),
    }));
  }
  const variation = variationOf(graph);
  const values = [reach, ...roundValues(variation.spanning().thresholds)];
  if (base.polygons) values.push(0);
  if (variation.forestIsExact) {
    const axis = axisFor(rising(values));
    for (let step = 1; step < STEPS; step++) values.push(axis.valueAt(step / STEPS));
  }
  return rowsOf(variation, rising(values)).map(({ gap, range, ...counts }) => ({ range: range ?? gap, ...counts }));
}
