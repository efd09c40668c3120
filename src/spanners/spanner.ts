/** Yao-graph spanners (Spanner, section 3), for transmission graphs and disk graphs. */
import { gatherInts, identity, IntList } from '../base/arrays.js';
import { LimitError, OptionError, UnsupportedError } from '../base/errors.js';
import { checkDisks, type GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { countLinks, linkBatches } from '../neighbours/links.js';
import { firstDuplicates } from '../graphs/duplicates.js';
import { limits } from '../base/limits.js';
import { checkOptions, show } from '../base/options.js';
import { reportItem } from '../base/progress.js';
import { conesFor, stretchOf } from './cones.js';
import { LinkChoice } from './link-choice.js';

/** Links as two columns. An undirected link is listed once, from its lower end. */
export interface LinkColumns {
  /** The site that each link starts at. */
  sources: Int32Array;
  /** The site that each link ends at. */
  targets: Int32Array;
}

/** The result of `spanner`: the links kept, and what they guarantee. */
export interface Spanner extends LinkColumns {
  /** No route is longer in the spanner than this many times its length in the graph. At most the stretch asked for. */
  stretch: number;
}

/** The options of `spanner`. */
export interface SpannerOptions {
  /** Any number above 1. The default is 1.5. */
  stretch?: number;
}

/**
 * A few of the graph's links that keep every route nearly as short (Spanner, Theorem 2.1): at most k + 1 for each
 * site, where k is the least number with 1 / (1 - 2 sin(pi / k)) <= stretch. For a stretch of 1.5, k is 19.
 *
 * @example
 * ```ts
 * spanner(diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 2 }), { stretch: 1.5 }).sources.length; // 2
 * ```
 */
export function spanner(graph: Graph, options: SpannerOptions = {}): Spanner {
  const { stretch = 1.5 } = checkOptions('spanner', options, ['stretch']);
  const disks = checkDisks(
    graph,
    "a spanner's guarantee rests on a nearer site being linked whenever a further one is, which holds only for disks",
  );
  if (!hasCones(disks))
    throw new UnsupportedError(
      'a spanner\'s guarantee rests on cones of directions in a plane, which neither space nor a periodic box has: list the links with "diskgraph edges" or linkBatches',
    );
  if (typeof stretch !== 'number' || !(stretch > 1))
    throw new OptionError(`stretch must be a number above 1, not ${show(stretch)}`);
  // With more cones than sites, keeping every link is within the bound too.
  const cones = conesFor(stretch, Math.max(1024, graph.size));
  if (Math.min(cones, graph.size) * graph.size > limits.linksHeld && countLinks(graph) > limits.linksHeld) {
    throw new LimitError(
      `a stretch of ${stretch} could keep more than the limit of ${limits.linksHeld} links: allow a larger stretch`,
    );
  }
  return cones === Infinity
    ? { ...allLinks(graph), stretch: 1 }
    : { ...coneLinks(disks, cones), stretch: stretchOf(cones) };
}

export function hasCones({ geometry }: GeometricGraph): boolean {
  return !geometry.z && !geometry.box;
}

function allLinks(graph: Graph): LinkColumns {
  const count = countLinks(graph);
  const all = { sources: new Int32Array(count), targets: new Int32Array(count) };
  let at = 0;
  for (const { sources, targets } of linkBatches(graph)) {
    all.sources.set(sources, at);
    all.targets.set(targets, at);
    at += sources.length;
  }
  return all;
}

export function coneLinks(graph: GeometricGraph, cones: number): LinkColumns {
  const { directed } = graph;
  const capacity = Math.min(cones + 1, 24) * graph.size;
  const [sources, targets] = [new IntList(capacity), new IntList(capacity)];
  const leaders = linkTwins(graph, sources, targets);
  const { tree } = (leaders.length === graph.size ? graph : graph.subgraph(leaders)).treeOfDisks();
  const choice = new LinkChoice(tree, cones);

  // Links are first noted in slots. The links chosen for slot q start at firstLink[q].
  const firstLink = new Int32Array(leaders.length + 1).fill(sources.length);
  for (let q = 0; q < leaders.length; q++) {
    reportItem('Choosing links', q, leaders.length);
    const chosen = choice.choose(q);
    for (let i = 0; i < chosen.length; i++) {
      const p = chosen.values[i];
      if (!directed && p < q && holds(sources.values, firstLink[p], firstLink[p + 1], q)) continue;
      sources.push(p);
      targets.push(q);
    }
    firstLink[q + 1] = sources.length;
  }

  const siteAt = gatherInts(leaders, tree.order);
  const links = { sources: sources.view(), targets: targets.view() };
  for (let i = 0; i < links.sources.length; i++) {
    const s = i < firstLink[0] ? links.sources[i] : siteAt[links.sources[i]];
    const t = i < firstLink[0] ? links.targets[i] : siteAt[links.targets[i]];
    links.sources[i] = directed ? s : Math.min(s, t);
    links.targets[i] = directed ? t : Math.max(s, t);
  }
  return links;
}

function holds(values: Int32Array, from: number, to: number, value: number): boolean {
  for (let i = from; i < to; i++) if (values[i] === value) return true;
  return false;
}

/**
 * Joins the sites at each position by links of length 0: in a chain, which a directed graph closes to a ring.
 * Returns the largest site at each position, which has all the links that any of the others has.
 */
function linkTwins(graph: GeometricGraph, sources: IntList, targets: IntList): Int32Array {
  const { r } = graph.geometry;
  const radiusOf = (site: number): number => (typeof r === 'number' ? r : r[graph.disks.originOf(site)]);
  const twins = firstDuplicates(graph, false);
  const last = identity(graph.size);
  const leader = identity(graph.size);
  twins.forEach((first, site) => {
    if (first === site) return;
    sources.push(last[first]);
    targets.push(site);
    last[first] = site;
    if (radiusOf(site) > radiusOf(leader[first])) leader[first] = site;
  });
  const leaders = new IntList(graph.size);
  twins.forEach((first, site) => {
    if (first !== site) return;
    leaders.push(leader[site]);
    if (!graph.directed || last[site] === site) return;
    sources.push(last[site]);
    targets.push(site);
  });
  return leaders.view();
}
