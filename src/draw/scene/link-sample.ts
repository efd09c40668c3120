import { IntList } from '../../base/arrays.js';
import type { Graph } from '../../graphs/graph.js';
import type { LinkColumns } from '../../spanners/spanner.js';

export interface LinkSample extends LinkColumns {
  /** 1 for a link that is not reversed. */
  oneWay: Uint8Array;
  /** If only some are here: about how many there are. */
  total: number | null;
}

/** A fixed number in [0, 1) for each pair, so that a picture is the same every time. */
export function chance(a: number, b = 0): number {
  let bits = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0xc2b2ae35);
  return (Math.imul(bits ^ (bits >>> 15), 0x27d4eb2f) >>> 0) / 2 ** 32;
}

/** How many sites are asked for their degree, and how many neighbours may be listed for each link drawn. */
const POLLED = 3000;
const EFFORT = 40;

/** At most about `most` of the links at the visible sites: of those listed, or else of the graph's. A two-way link counts once. */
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
  const around = network.neighbourhood('out');
  const polled = visible.filter((site) => chance(site, -2) * visible.length < POLLED);
  const ends =
    (polled.reduce((sum, site) => sum + around.count(network.slotOf(site)), 0) * visible.length) /
    Math.max(1, polled.length);
  const expected = graph.symmetric ? ends / 2 : ends;
  const siteShare = Math.min(1, (EFFORT * most) / ends);
  const linkShare = Math.min(1, most / (expected * siteShare));

  const [sources, targets] = [new IntList(), new IntList()];
  let met = 0;
  for (const source of visible) {
    if (chance(source, -3) >= siteShare) continue;
    const slot = network.slotOf(source);
    for (let i = 0, count = around.all(slot, Infinity); i < count; i++) {
      const target = network.siteAt[around.found[i]];
      if (target < source && shown[target] === 1 && (graph.symmetric || network.linked(around.found[i], slot)))
        continue;
      met++;
      if (chance(source, target) >= linkShare || sources.length >= 8 * most) continue;
      sources.push(source);
      targets.push(target);
    }
  }
  // The poll may have missed a hub, so the count is checked again.
  return thinned(graph, { sources: sources.view(), targets: targets.view() }, 1.1 * most, Math.round(met / siteShare));
}

function thinned(graph: Graph, links: LinkColumns, most: number, total: number): LinkSample {
  const kept = (_: number, i: number): boolean => chance(i, -4) * links.sources.length < most;
  const [sources, targets] = [links.sources.filter(kept), links.targets.filter(kept)];
  const oneWay = Uint8Array.from(sources, (source, i) =>
    graph.symmetric || graph.hasLink(targets[i], source) ? 0 : 1,
  );
  return { sources, targets, oneWay, total: sources.length < total ? total : null };
}
