/** The two batched range searches in a transmission graph that Girth, section 5, calls (R1) and (R2). */
import { IntList } from '../base/arrays.js';
import { InputError } from '../base/errors.js';
import type { Graph } from '../graphs/graph.js';
import { checkBound, checkCount, checkOptions, checkSite } from '../base/options.js';
import { CanonicalIntervals, RadiusSearch } from './radius-search.js';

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
  /** The site to be covered. */
  site: number;
  /** The least radius that counts. Radii here include the gap. */
  minRadius: number;
  /** Only radii below this count. It may be `Infinity`. */
  maxRadius: number;
}

/** The constant of Girth, Lemma 4.2: a more crowded square holds a directed triangle. */
const ALPHA = 72;

/**
 * Range search (R1). Either lists, for every site s, all its links to sites with a radius of at least r_s / 2,
 * or shows a site with more than `limit` of them. At the default limit, 72, such a crowd holds a directed triangle,
 * unless `times` or `between` take links away.
 *
 * @param graph - The graph.
 * @param options - The `limit`.
 * @returns The links, of kind 'links', or a crowd, of kind 'crowded'.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if the graph is not a transmission graph.
 * @cost Õ(nL), for a fixed limit.
 * @example
 * ```ts
 * linksToLargeSites(transmissionGraph({ x: [0, 1], y: [0, 0], r: [4, 1] })).kind; // 'links'
 * ```
 */
export function linksToLargeSites(graph: Graph, options: { limit?: number } = {}): LargeSiteLinks {
  const { limit = ALPHA } = checkOptions('linksToLargeSites', options, ['limit']);
  const search = new RadiusSearch(graph, 'out');
  checkCount('limit', limit, 0);
  const list = (site: number): Int32Array => search.list(site, search.radiusOf(site) / 2, Infinity, limit + 1);
  const crowded = (centre: number, sites: Int32Array): LargeSiteLinks => ({
    kind: 'crowded',
    centre,
    side: 2 * search.radiusOf(centre),
    sites,
  });
  const offsets = new Int32Array(graph.size + 1);
  const targets = new IntList();
  for (let site = 0, sparse = false; site < graph.size; site++) {
    if (!sparse && search.budget.overdrawn) {
      // Queries are costly only near a dense group of sites. If sites are queried by decreasing radius, few queries
      // come near such a group before one of its own members is queried, and shows that the limit is passed.
      for (const centre of search.byRadius().reverse()) {
        const sites = centre < site ? null : list(centre);
        if (sites && sites.length > limit) return crowded(centre, sites);
      }
      sparse = true;
    }
    const sites = list(site);
    if (sites.length > limit) return crowded(site, sites);
    for (const target of sites) targets.push(target);
    offsets[site + 1] = targets.length;
  }
  return { kind: 'links', offsets, targets: targets.toArray() };
}

/**
 * Range search (R2). Finds the first query whose site lies in the disk of another site with a radius in the query's
 * interval. Returns the query's index and that other site, or null.
 *
 * @param graph - The graph.
 * @param queries - Sites, each with an interval of radii.
 * @returns `{ query, site }`, or null.
 * @throws `InputError` if `queries` is not a list.
 * @throws `OptionError` if `graph` is not a graph, or a site does not exist.
 * @throws `UnsupportedError` if the graph is not a transmission graph.
 * @cost Õ((n + q)L) for q queries.
 * @example
 * ```ts
 * const towers = transmissionGraph({ x: [0, 1], y: [0, 0], r: [4, 1] });
 * findCoveringSite(towers, [{ site: 1, minRadius: 2, maxRadius: 5 }]); // { query: 0, site: 0 }
 * ```
 */
export function findCoveringSite(graph: Graph, queries: Iterable<CoverQuery>): { query: number; site: number } | null {
  checkOptions('findCoveringSite', arguments[2], []);
  const search = new RadiusSearch(graph, 'in');
  if (typeof queries?.[Symbol.iterator] !== 'function')
    throw new InputError('give the queries as a list of { site, minRadius, maxRadius }');
  let query = 0;
  let intervals: CanonicalIntervals | null = null;
  for (const { site, minRadius, maxRadius } of queries) {
    checkSite('site', site, graph.size);
    checkBound('minRadius', minRadius);
    checkBound('maxRadius', maxRadius);
    if (search.budget.overdrawn) intervals ??= new CanonicalIntervals(search);
    const cover =
      intervals?.findCover(site, minRadius, maxRadius) ?? search.list(site, minRadius, maxRadius, 1).at(0) ?? -1;
    if (cover >= 0) return { query, site: cover };
    query++;
  }
  return null;
}
