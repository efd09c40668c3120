/**
 * `spanner`: a sparse subgraph that keeps every route nearly as short, for transmission graphs and disk graphs
 * (Spanner, section 3). Each site keeps a few of its incoming links, as in a Yao graph. cone-search.ts and
 * cell-search.ts are the two ways to choose them.
 */
import { gatherInts, identity, IntList } from '../base/arrays.js';
import { LimitError, OptionError, UnsupportedError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { Budget } from '../base/monitor.js';
import { checkOptions, show } from '../base/options.js';
import { reportItem } from '../base/progress.js';
import { firstDuplicates } from '../graphs/duplicates.js';
import { checkDisks, type GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { countLinks, linkBatches } from '../neighbours/links.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { CellSearch } from './cell-search.js';
import { ConeSearch } from './cone-search.js';
import { Cones, conesFor, stretchOf } from './cones.js';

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
 * With `times` or `between` a nearer site cannot stand in for a further one, so all links are kept, at a stretch of 1.
 *
 * @param graph - The graph.
 * @param options - The `stretch`, 1.5 by default.
 * @returns The links, as `sources` and `targets`, and the `stretch` that they guarantee.
 * @throws `OptionError` if `graph` is not a graph, or `stretch` is not above 1.
 * @throws `UnsupportedError` if the graph is not a disk or transmission graph in the open plane or on the sphere.
 * @throws `LimitError` if more than `limits.linksHeld` links could be kept.
 * @cost Õ(nL) for a fixed stretch.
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
  const cones = disks.disks.rule.contacts ? Infinity : conesFor(stretch, Math.max(1024, graph.size));
  if (Math.min(cones, graph.size) * graph.size > limits.linksHeld && countLinks(graph) > limits.linksHeld) {
    throw new LimitError(
      `a stretch of ${stretch} could keep more than the limit of ${limits.linksHeld} links: ${disks.disks.rule.contacts ? 'with times or between it keeps them all, so list them with "diskgraph edges" or linkBatches' : 'allow a larger stretch'}`,
    );
  }
  return cones === Infinity
    ? { ...allLinks(graph), stretch: 1 }
    : { ...coneLinks(disks, cones), stretch: stretchOf(cones) };
}

/**
 * Whether directions from a site lie in a plane, as they do on the sphere too, but not in space or in a periodic box.
 */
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

/** The links of the spanner with this many cones. */
export function coneLinks(graph: GeometricGraph, cones: number): LinkColumns {
  const { directed } = graph;
  const capacity = Math.min(cones + 1, 24) * graph.size;
  const [sources, targets] = [new IntList(capacity), new IntList(capacity)];
  const representatives = linkDuplicates(graph, sources, targets);
  const { tree } = (representatives.length === graph.size ? graph : graph.subgraph(representatives)).treeOfDisks();
  const choice = new LinkChoice(tree, cones);

  // Links are recorded as slots, and translated to sites below. Those chosen for slot q start at firstLink[q].
  const firstLink = new Int32Array(representatives.length + 1).fill(sources.length);
  for (let q = 0; q < representatives.length; q++) {
    reportItem('Choosing links', q, representatives.length);
    const chosen = choice.choose(q);
    for (let i = 0; i < chosen.length; i++) {
      const p = chosen.values[i];
      if (!directed && p < q && holds(sources.values, firstLink[p], firstLink[p + 1], q)) continue;
      sources.push(p);
      targets.push(q);
    }
    firstLink[q + 1] = sources.length;
  }

  const siteAt = gatherInts(representatives, tree.order);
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
function linkDuplicates(graph: GeometricGraph, sources: IntList, targets: IntList): Int32Array {
  const { r } = graph.geometry;
  const radiusOf = (site: number): number => (typeof r === 'number' ? r : r[graph.disks.originOf(site)]);
  const duplicates = firstDuplicates(graph, false);
  const last = identity(graph.size);
  const representative = identity(graph.size);
  duplicates.forEach((first, site) => {
    if (first === site) return;
    sources.push(last[first]);
    targets.push(site);
    last[first] = site;
    if (radiusOf(site) > radiusOf(representative[first])) representative[first] = site;
  });
  const representatives = new IntList(graph.size);
  duplicates.forEach((first, site) => {
    if (first !== site) return;
    representatives.push(representative[site]);
    if (!graph.directed || last[site] === site) return;
    sources.push(last[site]);
    targets.push(site);
  });
  return representatives.view();
}

/** The cone search may open, on average, `ALLOWANCE` nodes for each site and `PER_CONE` more for each cone. */
const ALLOWANCE = 64;
const PER_CONE = 6;
/**
 * When the cone search runs out of budget, the cell search takes this many sites, as the next ones are likely to be as
 * hard.
 */
const FALLBACK_SITES = 64;
/** The budget can save up the allowances of at most this many sites. */
const MOST_SAVED = 8;

/**
 * Chooses each site's links by the cone search, which is faster, or past its budget by the cell search, which has a
 * proven bound.
 */
class LinkChoice {
  private readonly cones: ConeSearch;
  private cells: CellSearch | null = null;
  private fallbackSitesLeft = 0;
  private readonly budget: Budget;

  constructor(
    private readonly tree: SiteTree,
    private readonly coneCount: number,
  ) {
    this.cones = new ConeSearch(tree, new Cones(coneCount));
    const allowance = ALLOWANCE + PER_CONE * coneCount;
    this.budget = new Budget(tree.disks.monitor, allowance, MOST_SAVED * allowance);
  }

  /** The slots whose links to q are kept. The next call overwrites them. */
  choose(q: number): IntList {
    const { cones, budget } = this;
    if (this.fallbackSitesLeft === 0) {
      budget.grant(1);
      if (cones.search(q, budget)) return cones.chosen;
      this.tree.disks.monitor.record('spanner: cells');
      this.fallbackSitesLeft = FALLBACK_SITES;
    }
    this.fallbackSitesLeft--;
    this.cells ??= new CellSearch(this.tree, this.coneCount);
    this.cells.search(q);
    return this.cells.chosen;
  }
}
