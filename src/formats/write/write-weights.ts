/** Links as spatial weights, in GeoDa's GAL and GWT, which libpysal and spdep read too. */
import { FloatList, IntList } from '../../base/arrays.js';
import { LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { formatCount } from '../../base/words.js';
import { type LinkOutput, type Names, rowsOf, sitesOf } from './output.js';

/** The first line: a flag that is always 0, the number of sites, and the names of the GIS layer and of its id field. */
function header(ids: Names): string {
  return `0 ${ids.size} sites id\n`;
}

/** Gives each site's links, in the order of their targets. An undirected link is listed from both ends. */
function linksBySite(
  { batches, directed, distance }: LinkOutput,
  size: number,
  weighted: boolean,
): (site: number) => [target: number, weight: number][] {
  // Each site's links form a linked list: `latest[site]` is its head, `earlier` gives the next, and -1 ends it.
  const latest = new Int32Array(size).fill(-1);
  const [earlier, ends, weights] = [new IntList(), new IntList(), new FloatList()];
  const add = (source: number, target: number, weight: number): void => {
    earlier.push(latest[source]);
    latest[source] = ends.length;
    ends.push(target);
    if (weighted) weights.push(weight);
  };
  let count = 0;
  for (const { sources, targets, lengths } of batches) {
    count += sources.length;
    if (count > limits.linksHeld)
      throw new LimitError(`GAL and GWT have a limit of ${formatCount(limits.linksHeld)} links: write .csv`);
    for (let i = 0; i < sources.length; i++) {
      const weight = weighted && distance ? distance(sources[i], targets[i]) : lengths[i];
      add(sources[i], targets[i], weight);
      if (!directed) add(targets[i], sources[i], weight);
    }
  }
  return (site) => {
    const links: [number, number][] = [];
    for (let link = latest[site]; link >= 0; link = earlier.values[link])
      links.push([ends.values[link], weighted ? weights.values[link] : 1]);
    return links.sort(([a], [b]) => a - b);
  };
}

/** Two lines for every site: its id and its number of neighbours, and then their ids. */
export function* writeGal(output: LinkOutput, ids: Names): Generator<string, void> {
  const linksOf = linksBySite(output, ids.size, false);
  yield header(ids);
  yield* rowsOf(sitesOf({}, ids.size), (site) => {
    const neighbours = linksOf(site).map(([target]) => ids.at(target));
    return `${ids.at(site)} ${neighbours.length}\n${neighbours.join(' ')}\n`;
  });
}

/** A line for each link: its two ids, and its distance from edge to edge if the table has that, or else its length. */
export function* writeGwt(output: LinkOutput, ids: Names): Generator<string, void> {
  const linksOf = linksBySite(output, ids.size, true);
  yield header(ids);
  yield* rowsOf(sitesOf({}, ids.size), (site) =>
    linksOf(site).reduce((text, [target, weight]) => `${text}${ids.at(site)} ${ids.at(target)} ${weight}\n`, ''),
  );
}
