/** From a file that lists links to a graph without coordinates. */
import { InputError, OptionError } from '../errors.js';
import { LinkFile } from '../formats/links/link-file.js';
import type { LinkList } from '../formats/links/link-list.js';
import { LinkCollector } from '../graphs/explicit-graph.js';
import { plural, someOf } from '../words.js';
import type { Dataset } from './dataset.js';
import { Ids } from './ids.js';
import { flagsGiven, type ReadOptions, SITE_OPTIONS } from './options.js';

export async function readLinks(list: LinkList, options: ReadOptions): Promise<Dataset> {
  const unfit = flagsGiven(options, SITE_OPTIONS);
  if (unfit) throw new OptionError(`the file lists links, and has no coordinates, so ${unfit} cannot apply`);
  const links = new LinkCollector();
  const file = new LinkFile(links, options);
  const { format, columns = '', size, directed, fromBothEnds = false, check } = await list.readInto(file);
  const graph = links.graph(size, directed, fromBothEnds);
  const { lists } = graph;
  const count = lists.targets.length / (directed ? 1 : 2);
  check?.(count);
  if (size === 0) throw new InputError('the file has no vertices');

  const { loops, repeats } = graph.dropped;
  const dropped = [loops > 0 && plural(loops, 'loop'), repeats > 0 && plural(repeats, 'repeated link')]
    .filter(Boolean)
    .join(' and ');
  if (dropped) file.warn(`dropped ${dropped}`);
  const { skipped, skippedLines, names } = file;
  if (skippedLines > 0)
    file.warn(
      `skipped ${plural(skippedLines, 'bad line')} (${someOf(skipped.slice(0, 20).map(String), 20, skippedLines)})`,
    );
  if (links.measured > 0 && !lists.lengths)
    file.warn('some links have no weight, or a negative one, so every link counts as length 1');
  const listed = plural(count, directed ? 'directed link' : 'undirected link');
  return {
    graph,
    ids: new Ids(size, names.list.length > 0 ? names.list : null),
    unit: '',
    format,
    columns,
    rule: `the file's ${listed}, ${lists.lengths ? 'with its weights as lengths' : 'each of length 1'}${dropped && `; ${dropped} dropped`}`,
    skippedRows: Int32Array.from(skipped),
  };
}
