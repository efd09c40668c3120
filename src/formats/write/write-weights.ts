/** Links as spatial weights, in GeoDa's GAL and GWT, which libpysal and spdep read too. */
import { LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { formatCount } from '../../base/words.js';
import { type Batch, type Chunk, type LinkOutput, rowsOf, sitesOf } from './output.js';
import { linkIdText, type Names } from './site-texts.js';

const [LINE_FEED, SPACE] = [10, 32];

/** The first line: a flag that is always 0, the number of sites, and the names of the GIS layer and of its id field. */
function header(ids: Names): string {
  return `0 ${ids.size} sites id\n`;
}

/** A site's links are those from `offsets[site]` to `offsets[site + 1]`. There are no weights unless they were asked for. */
interface SparseRows {
  offsets: Int32Array;
  ends: Int32Array;
  weights: Float64Array;
}

/** Copies the links, with their weights as `lengths`. */
function heldLinks({ batches, distance }: LinkOutput, weighted: boolean): Batch[] {
  const held: Batch[] = [];
  let count = 0;
  for (const { sources, targets, lengths } of batches) {
    count += sources.length;
    if (count > limits.linksHeld)
      throw new LimitError(`GAL and GWT have a limit of ${formatCount(limits.linksHeld)} links: write .csv`);
    const weights = lengths.slice(0, weighted ? sources.length : 0);
    for (let i = 0; distance && i < weights.length; i++) weights[i] = distance(sources[i], targets[i]);
    held.push({ sources: sources.slice(), targets: targets.slice(), lengths: weights });
  }
  return held;
}

/** Each site's links, in the order of their targets, by a counting sort. An undirected link is listed from both ends. */
function linksBySite(output: LinkOutput, size: number, weighted: boolean): SparseRows {
  const { directed } = output;
  const held = heldLinks(output, weighted);
  const offsets = new Int32Array(size + 1);
  for (const { sources, targets } of held) {
    for (let i = 0; i < sources.length; i++) {
      offsets[sources[i] + 1]++;
      if (!directed) offsets[targets[i] + 1]++;
    }
  }
  for (let site = 0; site < size; site++) offsets[site + 1] += offsets[site];

  const next = offsets.slice();
  const [ends, weights] = [new Int32Array(offsets[size]), new Float64Array(weighted ? offsets[size] : 0)];
  const add = (source: number, target: number, weight: number): void => {
    if (weighted) weights[next[source]] = weight;
    ends[next[source]++] = target;
  };
  for (const { sources, targets, lengths } of held) {
    for (let i = 0; i < sources.length; i++) {
      const weight = weighted ? lengths[i] : 1;
      add(sources[i], targets[i], weight);
      if (!directed) add(targets[i], sources[i], weight);
    }
  }
  const rows = { offsets, ends, weights };
  for (let site = 0; site < size; site++) sortRow(rows, offsets[site], offsets[site + 1]);
  return rows;
}

/** Links that came in order leave every row sorted already. */
function sortRow({ ends, weights }: SparseRows, from: number, to: number): void {
  let sorted = from + 1;
  while (sorted < to && ends[sorted - 1] <= ends[sorted]) sorted++;
  if (sorted >= to) return;
  const order = Array.from({ length: to - from }, (_, i) => from + i).sort((a, b) => ends[a] - ends[b]);
  for (const column of weights.length > 0 ? [ends, weights] : [ends]) {
    const values = order.map((link) => column[link]);
    column.set(values, from);
  }
}

/** Two lines for every site: its id and its number of neighbours, and then their ids. */
export function* writeGal(output: LinkOutput, ids: Names): Generator<Chunk, void> {
  const { offsets, ends } = linksBySite(output, ids.size, false);
  const id = linkIdText(ids, String);
  yield header(ids);
  yield* rowsOf(sitesOf({}, ids.size), (out, site) => {
    const [from, to] = [offsets[site], offsets[site + 1]];
    id.prefetch?.(ends, from, to);
    id.write(out, site);
    out
      .byte(SPACE)
      .number(to - from)
      .byte(LINE_FEED);
    for (let link = from; link < to; link++) id.write(link > from ? out.byte(SPACE) : out, ends[link]);
    out.byte(LINE_FEED);
  });
}

/** A line for each link: its two ids, and its distance from edge to edge if the table has that, or else its length. */
export function* writeGwt(output: LinkOutput, ids: Names): Generator<Chunk, void> {
  const { offsets, ends, weights } = linksBySite(output, ids.size, true);
  const id = linkIdText(ids, String);
  yield header(ids);
  yield* rowsOf(sitesOf({}, ids.size), (out, site) => {
    id.prefetch?.(ends, offsets[site], offsets[site + 1]);
    for (let link = offsets[site]; link < offsets[site + 1]; link++) {
      id.write(out, site);
      id.write(out.byte(SPACE), ends[link]);
      out.byte(SPACE).number(weights[link]).byte(LINE_FEED);
    }
  });
}
