/** Distance patterns (Diameter, section 3): a site's hops to some portals, less its hops to the first of them. */
import { gatherInts, identity, IntList } from '../arrays.js';
import { InputError, OptionError, UnsupportedError } from '../errors.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { checkSite } from '../options.js';
import { Search } from '../reach/search.js';

/**
 * Sorts sites by pattern, one portal at a time, without ever holding all their distances. A pattern splits when its
 * sites disagree about a new portal; the new one shares its earlier entries with the one it came from.
 */
export class PatternSet {
  /** By place among the sites: the hops to the first portal, and the number of the pattern. */
  readonly base: Int32Array;
  readonly patternOf: Int32Array;
  /** For each portal, the entries of the patterns that existed by then. */
  private readonly columns: Int32Array[] = [];
  private readonly cameFrom = new IntList();

  constructor(private readonly sites: Int32Array) {
    this.base = new Int32Array(sites.length);
    this.patternOf = new Int32Array(sites.length);
    this.cameFrom.push(0);
  }

  get count(): number {
    return this.cameFrom.length;
  }

  /** Takes in the hops from one more portal, which must reach all the sites. */
  addPortal(hops: Int32Array): void {
    const { sites, base, patternOf, cameFrom } = this;
    if (this.columns.length === 0) for (let i = 0; i < sites.length; i++) base[i] = hops[sites[i]];
    const [entries, sibling] = [new IntList(2 * this.count), new IntList(2 * this.count)];
    // Each old pattern heads a list of those that it splits into: -1 while it is unseen, and 0 ends the list.
    entries.length = sibling.length = this.count;
    sibling.values.fill(-1);
    for (let i = 0; i < sites.length; i++) {
      const entry = hops[sites[i]] - base[i];
      let pattern = patternOf[i];
      if (sibling.values[pattern] < 0) {
        sibling.values[pattern] = 0;
        entries.values[pattern] = entry;
      }
      while (entries.values[pattern] !== entry) {
        if (sibling.values[pattern] === 0) {
          sibling.values[pattern] = cameFrom.length;
          cameFrom.push(patternOf[i]);
          entries.push(entry);
          sibling.push(0);
        }
        pattern = sibling.values[pattern];
      }
      patternOf[i] = pattern;
    }
    this.columns.push(entries.toArray());
  }

  /** Writes a pattern's entries, one for each portal. */
  read(pattern: number, into: Int32Array): Int32Array {
    for (let portal = this.columns.length - 1; portal >= 0; portal--) {
      while (pattern >= this.columns[portal].length) pattern = this.cameFrom.values[pattern];
      into[portal] = this.columns[portal][pattern];
    }
    return into;
  }
}

/** More hops than any graph has, and small enough to add. */
export const FAR = 2 ** 29;

/** The hops between some portals and some targets: | target 0: portal 0, portal 1, ... | target 1: ... | */
export class PortalHops {
  private readonly hops: Int32Array;
  /** The portal that last brought a target close. Targets near each other tend to share it. */
  private lucky = 0;

  constructor(private readonly portals: number, readonly targets: Int32Array) {
    this.hops = new Int32Array(portals * targets.length);
  }

  /** Takes in a search from a portal. Returns the hops to its farthest target. */
  record(portal: number, hops: Int32Array): number {
    let farthest = 0;
    for (let i = 0; i < this.targets.length; i++) {
      farthest = Math.max(farthest, (this.hops[i * this.portals + portal] = hops[this.targets[i]]));
    }
    return farthest;
  }

  /** The distance from a pattern to a target (equation 2); or, if that is at most `enough`, any number that is too. */
  distance(pattern: Int32Array, target: number, enough: number): number {
    const { hops, portals } = this;
    const at = target * portals;
    let least = portals === 0 ? FAR : hops[at + this.lucky] + pattern[this.lucky];
    for (let portal = 0; portal < portals && least > enough; portal++) {
      if (hops[at + portal] + pattern[portal] < least) least = hops[at + portal] + pattern[(this.lucky = portal)];
    }
    return least;
  }
}

export interface DistancePatterns {
  /** The distinct patterns. Entry i is the hops to portal i less the hops to portal 0. */
  patterns: Int32Array[];
  /** For each site: the number of its pattern, and its hops to portal 0. Both are -1 if it is not connected to the portals. */
  patternOf: Int32Array;
  base: Int32Array;
}

/**
 * Every site's pattern with respect to some portals, such as a cluster's representatives. In a disk graph few
 * patterns are distinct (Diameter, Lemma 3.1). This takes one search for each portal.
 *
 * @example
 * ```ts
 * distancePatterns(diskGraph({ x: [0, 1, 2, 3], y: [0, 0, 0, 0] }, { range: 1 }), [1, 2]).patterns.length; // 2
 * ```
 */
export function distancePatterns(graph: Graph, portals: ArrayLike<number>): DistancePatterns {
  if (!checkGraph(graph).symmetric) throw new UnsupportedError('distance patterns need links that go both ways');
  if (!(portals?.length > 0)) throw new OptionError('give a list of one or more portals');
  const index = graph.searchable();
  const slots = Array.from(portals, (site) => index.slotOf(checkSite('portal', site, graph.size)));
  const search = new Search(index);
  search.start([slots[0]]).finish();
  if (slots.some((slot) => search.hops[slot] < 0)) throw new InputError('the portals must all be in one component');
  const members = search.queue.slice(0, search.reached);
  const set = new PatternSet(members);
  for (const slot of slots) {
    search.start([slot]).finish();
    set.addPortal(search.hops);
  }
  const [patternOf, base] = [new Int32Array(graph.size).fill(-1), new Int32Array(graph.size).fill(-1)];
  gatherInts(index.siteAt, members).forEach((site, i) => ([patternOf[site], base[site]] = [set.patternOf[i], set.base[i]]));
  return { patterns: Array.from(identity(set.count), (pattern) => set.read(pattern, new Int32Array(slots.length))), patternOf, base };
}
