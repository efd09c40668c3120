/** Chooses the links to draw: all of those in view or, if they are too many, a uniform sample. */
import { IntList } from '../../base/arrays.js';
import type { Graph } from '../../graphs/graph.js';
import { neighbourhoodOf } from '../../graphs/indexes/neighbourhood.js';
import type { LinkColumns } from '../../spanners/spanner.js';

export interface LinkSample extends LinkColumns {
  /** For each link, 1 if the graph lacks the reverse link. */
  oneWay: Uint8Array;
  /** About how many links are in view, or null if the sample has them all. */
  total: number | null;
}

/**
 * Hashes two integers to [0, 1). It stands in for random numbers, so that a picture is the same every time. Callers
 * that hash a single number pass a negative `b` of their own as a salt.
 */
export function unitHash(a: number, b = 0): number {
  let bits = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0xc2b2ae35);
  return (Math.imul(bits ^ (bits >>> 15), 0x27d4eb2f) >>> 0) / 2 ** 32;
}

/** The number of links is estimated from the degrees of about this many sites. */
const DEGREE_SAMPLE = 3000;
/** At most this many neighbours are listed for each link that is drawn. */
const LISTED_PER_DRAWN = 40;

/**
 * Samples up to about `most` of the links that end at a visible site, from `listed` if given and else from the graph. A
 * two-way link counts once.
 */
export function linksInView(
  graph: Graph,
  listed: LinkColumns | undefined,
  visible: Int32Array,
  most: number,
): LinkSample {
  const shown = new Uint8Array(graph.size);
  for (const site of visible) shown[site] = 1;
  if (!listed) return sampleLinks(graph, visible, shown, most);
  const inView = (_: number, i: number): boolean => shown[listed.sources[i]] + shown[listed.targets[i]] > 0;
  const links = { sources: listed.sources.filter(inView), targets: listed.targets.filter(inView) };
  return thinned(graph, links, most, links.sources.length);
}

function sampleLinks(graph: Graph, visible: Int32Array, shown: Uint8Array, most: number): LinkSample {
  const network = graph.index();
  const around = neighbourhoodOf(network, 'out');
  const sampled = visible.filter((site) => unitHash(site, -2) * visible.length < DEGREE_SAMPLE);
  const ends =
    (sampled.reduce((sum, site) => sum + around.count(network.slotOf(site)), 0) * visible.length) /
    Math.max(1, sampled.length);
  const expected = graph.symmetric ? ends / 2 : ends;
  const siteShare = Math.min(1, (LISTED_PER_DRAWN * most) / ends);
  const linkShare = Math.min(1, most / (expected * siteShare));

  const [sources, targets] = [new IntList(), new IntList()];
  let met = 0;
  for (const source of visible) {
    if (unitHash(source, -3) >= siteShare) continue;
    const slot = network.slotOf(source);
    for (let i = 0, count = around.all(slot, Infinity); i < count; i++) {
      const target = network.siteAt[around.found[i]];
      if (target < source && shown[target] === 1 && (graph.symmetric || network.linked(around.found[i], slot)))
        continue;
      met++;
      if (unitHash(source, target) >= linkShare || sources.length >= 8 * most) continue;
      sources.push(source);
      targets.push(target);
    }
  }
  // The estimate may have missed a site of very high degree, so the sample is thinned again if it is too large.
  return thinned(graph, { sources: sources.view(), targets: targets.view() }, 1.1 * most, Math.round(met / siteShare));
}

function thinned(graph: Graph, links: LinkColumns, most: number, total: number): LinkSample {
  const kept = (_: number, i: number): boolean => unitHash(i, -4) * links.sources.length < most;
  const [sources, targets] = [links.sources.filter(kept), links.targets.filter(kept)];
  const oneWay = Uint8Array.from(sources, (source, i) =>
    graph.symmetric || graph.hasLink(targets[i], source) ? 0 : 1,
  );
  return { sources, targets, oneWay, total: sources.length < total ? total : null };
}
