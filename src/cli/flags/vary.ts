import { Option } from 'commander';
import type { ReadOptions } from '../../datasets/options.js';
import { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Varied } from '../../ranges/sweep.js';
import type { Input } from '../input.js';

export function varyOption(): Option {
  return new Option(
    '--vary <what>',
    'default: the range, which ignores radii; for polygons and lines, the gap',
  ).choices(['range', 'gap']);
}

export function readingFor({ vary }: { vary?: Varied }): ReadOptions {
  return vary === 'gap' ? { radiiOptional: true } : { positionsOnly: true, range: undefined };
}

export function warnOfRadii({ dataset, warn }: Input, { vary }: { vary?: Varied }): void {
  if (vary === undefined && dataset.unusedSize)
    warn(
      `the radii in column ${dataset.unusedSize} are ignored, as a range is between centres: --vary gap measures from edge to edge, and --vary range says that centres are meant`,
    );
}

/** Reading for a command that can choose a range itself. Any other part of a rule asks for radii or a range beside it. */
export function rangeOptional({ gap, shape, model }: ReadOptions): ReadOptions {
  return { radiiOptional: (gap ?? shape ?? model) === undefined };
}

/** The graph, if its sites came with neither radii nor a range. */
export function rangeless({ graph }: Input, { range }: ReadOptions): GeometricGraph | undefined {
  return graph instanceof GeometricGraph && graph.geometry.r === 0 && range === undefined ? graph : undefined;
}
