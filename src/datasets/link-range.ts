/** The unit of a file's lengths, and --range as a threshold on them. */
import { OptionError } from '../base/errors.js';
import type { LinkFile } from '../formats/links/link-file.js';
import { type Distance, inUnit, type Unit } from '../formats/cells/units.js';
import { Adjacency } from '../graphs/adjacency.js';
import { ExplicitGraph } from '../graphs/explicit-graph.js';

export function lengthUnitOf(named: Unit | undefined, flagged: Unit | undefined): Unit | undefined {
  if (named && flagged && named !== flagged)
    throw new OptionError(`--unit says ${flagged}, but the file names its lengths as ${named}: leave it out`);
  return named ?? flagged;
}

/** The warning for a distance that has a unit, against lengths that have none. */
export function unitDoubt(flag: string, unit: Unit): string {
  return `${flag} is given in ${unit}, but the file's lengths have no unit, so they count as metres: name theirs with --unit, as in --unit m or --unit km`;
}

/** The range in the unit of the lengths; and that unit, or '' if nothing has one. */
export function rangeIn(asked: Distance, stated: Unit | undefined, file: LinkFile): { range: number; unit: string } {
  const range = inUnit(asked, stated ?? 'm');
  if (asked.unit && !stated) file.warn(unitDoubt('--range', asked.unit));
  return { range, unit: stated ?? (asked.unit ? 'm' : '') };
}

/** All the vertices, and the links that are no longer than `range`. */
export function linksWithin(graph: ExplicitGraph, range: number): ExplicitGraph {
  const { size, offsets, targets, lengths } = graph.lists;
  if (!lengths) return graph;
  const count = lengths.reduce((sum, length) => sum + (length <= range ? 1 : 0), 0) / (graph.directed ? 1 : 2);
  const [from, to, kept] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  for (let source = 0, link = 0; source < size; source++) {
    for (let i = offsets[source]; i < offsets[source + 1]; i++) {
      if (lengths[i] > range || (!graph.directed && targets[i] < source)) continue;
      from[link] = source;
      to[link] = targets[i];
      kept[link++] = lengths[i];
    }
  }
  return new ExplicitGraph(Adjacency.fromLinks(size, from, to, kept, !graph.directed), graph.directed, graph.dropped);
}
