/** Builds an explicit graph from a file that lists links, and applies --range as a threshold on their lengths. */
import { InputError, OptionError } from '../../base/errors.js';
import { formatLength, plural, someOf } from '../../base/words.js';
import { type Distance, inUnit, parseDistance, parseUnit, type Unit } from '../../formats/cells/units.js';
import { LinkFile, type LinkList, type LinkSummary } from '../../formats/links/link-file.js';
import { Adjacency } from '../../graphs/adjacency.js';
import { ExplicitGraph, LinkCollector } from '../../graphs/explicit-graph.js';
import { checkNoValueColumns } from '../columns/value-columns.js';
import type { Dataset } from '../dataset.js';
import { otherCodePage } from '../doubts/code-page.js';
import { Ids } from '../ids.js';
import { flagsGiven, type ReadOptions, SITE_OPTIONS } from '../options.js';

export async function readLinks(list: LinkList, options: ReadOptions): Promise<Dataset> {
  checkOptions(list, options);
  checkNoValueColumns(options);
  const asked = options.range === undefined ? undefined : parseDistance('--range', options.range);
  const flagged = options.unit === undefined ? undefined : parseUnit('--unit', options.unit);
  const links = new LinkCollector();
  const file = new LinkFile(links, options, asked !== undefined);
  const listed = await list.readInto(file);
  const { format, columns = '', size, names = file.names.list } = listed;
  const { whole, mutual } = graphOf(links, listed);
  listed.check?.(countOf(whole), mutual);
  if (size === 0) throw new InputError('the file has no vertices');

  const lengthFault = !whole.lists.lengths && (links.measured > 0 || listed.namesLengths) ? file.lengthFault : '';
  if (asked && !whole.lists.lengths && countOf(whole) > 0)
    throw new OptionError(
      lengthFault
        ? `${lengthFault}, and --range needs one of 0 or more for every link: correct it`
        : 'the file has no coordinates, and its links have no lengths, so --range cannot apply: leave it out, or give each link a length',
    );
  const { loops } = whole.dropped;
  const repeats = mutual ? 0 : whole.dropped.repeats;
  const surprising = describeDropped(listed.hasDiagonal ? 0 : loops, repeats);
  if (surprising) file.warn(`dropped ${surprising}`);
  warnOfReading(file, lengthFault);

  const stated = lengthUnitOf(listed.unit, flagged);
  const { range, unit } = asked ? rangeIn(asked, stated, file) : { range: undefined, unit: stated ?? '' };
  const graph = range === undefined ? whole : linksWithin(whole, range);
  const all = plural(countOf(whole), whole.directed ? 'directed link' : 'undirected link');
  const dropped = describeDropped(loops, repeats);
  const rule = [
    range === undefined
      ? `the file's ${all}, ${whole.lists.lengths ? 'with its weights as lengths' : 'each of length 1'}`
      : `those of the file's ${all} whose length is at most ${formatLength(range, unit)}`,
    mutual && 'each is listed from both ends',
    dropped && `${dropped} dropped`,
  ];
  return {
    graph,
    ids: new Ids(size, names.length > 0 ? names : null),
    unit: whole.lists.lengths || flagged ? unit : '',
    format,
    columns,
    rule: rule.filter(Boolean).join('; '),
    skippedRows: Int32Array.from(file.skipped),
  };
}

function checkOptions({ lacksColumns }: LinkList, options: ReadOptions): void {
  const unfit = flagsGiven(
    options,
    SITE_OPTIONS.filter((name) => name !== 'range'),
  );
  if (unfit) throw new OptionError(`the file lists links, and has no coordinates, so ${unfit} cannot apply`);
  if (lacksColumns && [options.where ?? []].flat().length > 0)
    throw new OptionError(
      '--where chooses rows by their columns, and this format has none: save the links as CSV, or choose them by length with --range',
    );
}

function countOf({ lists, directed }: ExplicitGraph): number {
  return lists.targets.length / (directed ? 1 : 2);
}

/** Undirected links are mutual if the file lists each exactly once from each end, with one length. */
function graphOf(
  links: LinkCollector,
  { size, directed, fromBothEnds = false }: LinkSummary,
): { whole: ExplicitGraph; mutual: boolean } {
  const graph = links.graph(size, directed !== false, fromBothEnds);
  if (directed === 'unless-mutual' && isSymmetric(graph.lists))
    return { whole: links.graph(size, false, true), mutual: false };
  const { repeats } = graph.dropped;
  if (graph.directed || fromBothEnds || repeats === 0 || repeats !== countOf(graph))
    return { whole: graph, mutual: false };
  return { whole: graph, mutual: isSymmetric(links.graph(size, true, false).lists) };
}

function isSymmetric(lists: Adjacency): boolean {
  const { size, offsets, targets, lengths } = lists;
  for (let source = 0; source < size; source++) {
    for (let i = offsets[source]; i < offsets[source + 1]; i++) {
      if (lists.indexOf(targets[i], source) < 0) return false;
      if (lengths && lists.length(targets[i], source) !== lengths[i]) return false;
    }
  }
  return true;
}

function describeDropped(loops: number, repeats: number): string {
  return [loops > 0 && plural(loops, 'loop'), repeats > 0 && plural(repeats, 'repeated link')]
    .filter(Boolean)
    .join(' and ');
}

function warnOfReading(file: LinkFile, lengthFault: string): void {
  const { skipped, skippedLines, legacyNames } = file;
  if (skippedLines > 0)
    file.warn(
      `skipped ${plural(skippedLines, 'bad line')} (${someOf(skipped.slice(0, 20).map(String), 20, skippedLines)})`,
    );
  if (lengthFault) file.warn(`${lengthFault}, so every link counts as length 1: give each link a length of 0 or more`);
  const garbled = otherCodePage(legacyNames);
  if (garbled) file.warn(garbled);
}

function lengthUnitOf(named: Unit | undefined, flagged: Unit | undefined): Unit | undefined {
  if (named && flagged && named !== flagged)
    throw new OptionError(`--unit says ${flagged}, but the file names its lengths as ${named}: leave it out`);
  return named ?? flagged;
}

/** The warning for a distance that has a unit, against lengths that have none. */
export function unitDoubt(flag: string, unit: Unit): string {
  return `${flag} is given in ${unit}, but the file's lengths have no unit, so they count as metres: name theirs with --unit, as in --unit m or --unit km`;
}

/** The range in the unit of the lengths; and that unit, or '' if nothing has one. */
function rangeIn(asked: Distance, stated: Unit | undefined, file: LinkFile): { range: number; unit: string } {
  const range = inUnit(asked, stated ?? 'm');
  if (asked.unit && !stated) file.warn(unitDoubt('--range', asked.unit));
  return { range, unit: stated ?? (asked.unit ? 'm' : '') };
}

/** All the vertices, and the links that are no longer than `range`. */
function linksWithin(graph: ExplicitGraph, range: number): ExplicitGraph {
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
