/** The two batched range searches of Girth, section 5, on the site tree and its radius bounds. */
import { gatherInts, IntList } from '../arrays.js';
import { InputError, UnsupportedError } from '../errors.js';
import { checkDisks } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { checkBound, checkCount, checkSite } from '../options.js';
import { RadiusWindow } from '../spatial/tree-queries.js';

/** The outcome of {@link linksToLargeSites}. */
export type LargeSiteLinks =
  | {
      kind: 'links';
      /** The links from site s go to `targets[offsets[s] .. offsets[s + 1])`, in increasing order. */
      offsets: Int32Array;
      targets: Int32Array;
    }
  | {
      kind: 'crowded';
      /** The square of side `side` around this site holds all of `sites`. */
      centre: number;
      side: number;
      /** `limit + 1` sites in the centre's disk, each with a radius of at least `side / 4`. */
      sites: Int32Array;
    };

/** A question for {@link findCoveringSite}: is `site` in another site's disk whose radius is in [minRadius, maxRadius)? */
export interface CoverQuery {
  site: number;
  minRadius: number;
  maxRadius: number;
}

/** The constant of Girth, Lemma 4.2: a more crowded square holds a directed triangle. */
const ALPHA = 72;

/** Lists neighbours by their radii, where a site's radius includes the gap. */
class RadiusSearch {
  readonly radiusOf: (site: number) => number;
  /** Up to `cap` neighbours with a radius in [least, below), as sites. */
  readonly list: (site: number, least: number, below: number, cap: number) => Int32Array;

  constructor(graph: Graph, direction: 'out' | 'in') {
    const need = 'this range search is about the disks of a transmission graph, which transmissionGraph makes';
    const towers = checkDisks(graph, need);
    if (!towers.directed) throw new UnsupportedError(need);
    const { geometry, disks } = towers;
    const { r, gap } = geometry;
    const network = towers.network();
    const around = network.neighbourhood(direction);
    const window = new RadiusWindow();
    const { scale, uniform, tiny } = disks.frame;
    const largest = disks.r.reduce((a, b) => Math.max(a, b), 0);
    const radiusOf = (this.radiusOf = (site: number): number => (typeof r === 'number' ? r : r[site]) + gap);

    this.list = (site, least, below, cap) => {
      const fits = (other: number): boolean => radiusOf(other) >= least && radiusOf(other) < below;
      if (uniform && !fits(site)) return new Int32Array(0);
      // The index holds rounded radii, so its window errs outward and the input's radii decide.
      window.least = uniform ? -Infinity : Math.min(largest, (least * (1 - 2 ** -50) - gap) * scale) - tiny;
      window.most = uniform ? Infinity : (below * (1 + 2 ** -50) - gap) * scale + tiny;
      for (let wanted = cap; ; wanted *= 4) {
        const count = around.within(network.slotOf(site), window, wanted);
        const sites = gatherInts(network.siteAt, around.found.subarray(0, count)).filter(fits);
        if (count < wanted || sites.length >= cap) return sites.subarray(0, cap).sort();
      }
    };
  }
}

/**
 * Range search (R1). Either lists, for every site s, all its links to sites with a radius of at least r_s / 2,
 * or shows a site with more than `limit` of them. At the default limit, 72, such a crowd holds a directed triangle.
 *
 * @example
 * ```ts
 * linksToLargeSites(transmissionGraph({ x: [0, 1], y: [0, 0], r: [4, 1] })).kind; // 'links'
 * ```
 */
export function linksToLargeSites(graph: Graph, { limit = ALPHA }: { limit?: number } = {}): LargeSiteLinks {
  const search = new RadiusSearch(graph, 'out');
  checkCount('limit', limit, 0);
  const offsets = new Int32Array(graph.size + 1);
  const targets = new IntList();
  for (let site = 0; site < graph.size; site++) {
    const radius = search.radiusOf(site);
    const sites = search.list(site, radius / 2, Infinity, limit + 1);
    if (sites.length > limit) return { kind: 'crowded', centre: site, side: 2 * radius, sites };
    for (const target of sites) targets.push(target);
    offsets[site + 1] = targets.length;
  }
  return { kind: 'links', offsets, targets: targets.toArray() };
}

/**
 * Range search (R2). Finds the first query whose site lies in the disk of another site with a radius in the query's
 * interval. Returns the query's index and that other site, or null.
 *
 * @example
 * ```ts
 * const towers = transmissionGraph({ x: [0, 1], y: [0, 0], r: [4, 1] });
 * findCoveringSite(towers, [{ site: 1, minRadius: 2, maxRadius: 5 }]); // { query: 0, site: 0 }
 * ```
 */
export function findCoveringSite(graph: Graph, queries: Iterable<CoverQuery>): { query: number; site: number } | null {
  const search = new RadiusSearch(graph, 'in');
  if (typeof queries?.[Symbol.iterator] !== 'function')
    throw new InputError('give the queries as a list of { site, minRadius, maxRadius }');
  let query = 0;
  for (const { site, minRadius, maxRadius } of queries) {
    checkSite('site', site, graph.size);
    const sites = search.list(site, checkBound('minRadius', minRadius), checkBound('maxRadius', maxRadius), 1);
    if (sites.length > 0) return { query, site: sites[0] };
    query++;
  }
  return null;
}
