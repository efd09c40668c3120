/** The flag --vary, and how a file is read for the commands that choose the range or the gap themselves. */
import { Option } from 'commander';
import type { ReadOptions } from '../../datasets/options.js';
import { type GeometricGraph, hasPositions } from '../../graphs/geometric-graph.js';
import type { Varied } from '../../ranges/sweep.js';
import type { Input } from '../input.js';

export function varyOption(): Option {
  return new Option(
    '--vary <what>',
    'default: the range, which ignores radii; for polygons and lines, the gap',
  ).choices(['range', 'gap']);
}

export function readingFor({ vary }: { vary?: Varied }): ReadOptions {
  return vary === 'gap' ? { radiiOptional: true, ownDistances: true } : { positionsOnly: true, range: undefined };
}

export function warnOfRadii({ dataset, warn }: Input, { vary }: { vary?: Varied }): void {
  if (vary === undefined && dataset.unusedSize)
    warn(
      `the radii in column ${dataset.unusedSize} are ignored, as a range is between centres: --vary gap measures from edge to edge, and --vary range says that centres are meant`,
    );
}

/**
 * The read options of a command that can choose a range itself. With --gap, --shape or --model the user has begun to
 * state a rule, so radii or a range are then required.
 */
export function rangeOptional({ gap, shape, model }: ReadOptions): ReadOptions {
  return { radiiOptional: (gap ?? shape ?? model) === undefined };
}

/** Returns the graph if its sites have no radii and no --range was given. */
export function rangeless({ graph }: Input, { range }: ReadOptions): GeometricGraph | undefined {
  return hasPositions(graph) && graph.geometry.r === 0 && range === undefined ? graph : undefined;
}
