/**
 * Distance patterns (Diameter, section 3).
 *
 * Fix some sites p0, p1, ..., the *portals*, through which routes enter a cluster. The *pattern* of a site s is the
 * vector of hops(s, pi) - hops(s, p0), and its *base* is hops(s, p0). The shortest route from s through a portal to a
 * target t then has
 *
 *     base + min over i of (pattern[i] + hops(pi, t))
 *
 * hops. The minimum depends only on the pattern, and few patterns are distinct, so many sites share the work of finding
 * it.
 */
import { gatherInts, identity, IntList } from '../base/arrays.js';
import { InputError, OptionError, UnsupportedError } from '../base/errors.js';
import type { Monitor } from '../base/monitor.js';
import { checkOptions, checkSite } from '../base/options.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { searchIndexOf } from '../graphs/indexes/search-index.js';
import { Search } from '../paths/search.js';

/** Stands for an infinite number of hops. It exceeds any real count, and a sum of two still fits in 32 bits. */
export const FAR = 2 ** 29;

/**
 * Groups sites by pattern, through partition refinement, without storing every site's hops to every portal. Portals are
 * added one at a time. A pattern splits when its sites differ at the new portal, and each new pattern shares its
 * earlier entries with the one that it split from.
 */
export class PatternSet {
  /** For each of the sites, in their order: its hops to the first portal, and the number of its pattern. */
  readonly base: Int32Array;
  readonly patternOf: Int32Array;
  /** For each portal, the entries of the patterns that existed by then. */
  private readonly columns: Int32Array[] = [];
  /** For each pattern, the one that it split from. */
  private readonly cameFrom = new IntList();
  /** A hash table of the patterns split off at the current portal. Older ones count as empty buckets. */
  private readonly splits: Int32Array;

  constructor(private readonly sites: Int32Array) {
    this.base = new Int32Array(sites.length);
    this.patternOf = new Int32Array(sites.length);
    this.splits = new Int32Array(2 ** (33 - Math.clz32(sites.length)));
    this.cameFrom.push(0);
  }

  get count(): number {
    return this.cameFrom.length;
  }

  /** Adds a portal, given the hops from it to every slot. It must reach all the sites. */
  addPortal(hops: Int32Array): void {
    const { sites, base, patternOf } = this;
    if (this.columns.length === 0) for (let i = 0; i < sites.length; i++) base[i] = hops[sites[i]];
    const entries = new IntList(2 * this.count);
    entries.length = this.count;
    entries.values.fill(FAR);
    const firstNew = this.count;
    for (let i = 0; i < sites.length; i++) {
      const entry = hops[sites[i]] - base[i];
      if (entries.values[patternOf[i]] === FAR) entries.values[patternOf[i]] = entry;
      else if (entries.values[patternOf[i]] !== entry)
        patternOf[i] = this.split(patternOf[i], entry, entries, firstNew);
    }
    this.columns.push(entries.toArray());
  }

  /** Finds or creates the pattern that agrees with `old` at the earlier portals, and has `entry` at the new one. */
  private split(old: number, entry: number, entries: IntList, firstNew: number): number {
    const { splits, cameFrom } = this;
    const hash = Math.imul(Math.imul(old, 0x85ebca6b) + entry, 0x9e3779b1);
    for (let bucket = hash ^ (hash >>> 15); ; bucket++) {
      const pattern = splits[(bucket &= splits.length - 1)];
      if (pattern >= firstNew && (cameFrom.values[pattern] !== old || entries.values[pattern] !== entry)) continue;
      if (pattern >= firstNew) return pattern;
      cameFrom.push(old);
      entries.push(entry);
      return (splits[bucket] = cameFrom.length - 1);
    }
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

/**
 * A table of the hops between some portals and some targets.
 *
 *     | target 0: portal 0, portal 1, ... | target 1: portal 0, portal 1, ... | ...
 */
export class PortalHops {
  /** How many entries `distance` has read. */
  entriesRead = 0;
  private readonly hops: Int32Array;
  /** The portal that gave the last minimum. It is tried first, because nearby targets tend to share it. */
  private lastPortal = 0;

  constructor(
    private readonly portals: number,
    readonly targets: Int32Array,
    private readonly monitor: Monitor,
  ) {
    this.hops = new Int32Array(portals * targets.length);
  }

  /** Records the hops from a portal to the targets, and returns the greatest of them. */
  record(portal: number, hops: Int32Array): number {
    let farthest = 0;
    for (let i = 0; i < this.targets.length; i++) {
      farthest = Math.max(farthest, (this.hops[i * this.portals + portal] = hops[this.targets[i]]));
    }
    return farthest;
  }

  /**
   * The distance from a pattern to a target (Diameter, equation 2). It stops early on finding a value of at most
   * `enough`, and returns that value, which need not be the least.
   */
  distance(pattern: Int32Array, target: number, enough: number): number {
    const { hops, portals } = this;
    const at = target * portals;
    let least = portals === 0 ? FAR : hops[at + this.lastPortal] + pattern[this.lastPortal];
    let portal = 0;
    for (; portal < portals && least > enough; portal++) {
      if (hops[at + portal] + pattern[portal] >= least) continue;
      least = hops[at + portal] + pattern[portal];
      this.lastPortal = portal;
    }
    this.entriesRead += portal + 1;
    this.monitor.countSteps((portal + 1) / 16);
    return least;
  }
}

/** The result of `distancePatterns`. */
export interface DistancePatterns {
  /** The distinct patterns. Entry i is the hops to portal i less the hops to portal 0. */
  patterns: Int32Array[];
  /** For each site, the number of its pattern; -1 if it is not connected to the portals. */
  patternOf: Int32Array;
  /** For each site, its hops to portal 0; -1 if it is not connected to the portals. */
  base: Int32Array;
}

/**
 * Every site's pattern with respect to some portals, such as a cluster's representatives. In a disk graph few
 * patterns are distinct (Diameter, Lemma 3.1). This takes one search for each portal.
 *
 * @param graph - The graph.
 * @param portals - The indices of the portals.
 * @returns The distinct `patterns`, and each site's `patternOf` and `base`.
 * @throws `InputError` if the portals are not all in one component.
 * @throws `OptionError` if `graph` is not a graph, or the portals are not one or more sites.
 * @throws `UnsupportedError` if links are one-way.
 * @cost One breadth-first search for each portal.
 * @example
 * ```ts
 * distancePatterns(diskGraph({ x: [0, 1, 2, 3], y: [0, 0, 0, 0] }, { range: 1 }), [1, 2]).patterns.length; // 2
 * ```
 */
export function distancePatterns(graph: Graph, portals: ArrayLike<number>): DistancePatterns {
  checkOptions('distancePatterns', arguments[2], []);
  if (!checkGraph(graph).symmetric) throw new UnsupportedError('distance patterns need links that go both ways');
  if (!(portals?.length > 0)) throw new OptionError('give a list of one or more portals');
  const index = searchIndexOf(graph);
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
  gatherInts(index.siteAt, members).forEach(
    (site, i) => ([patternOf[site], base[site]] = [set.patternOf[i], set.base[i]]),
  );
  return {
    patterns: Array.from(identity(set.count), (pattern) => set.read(pattern, new Int32Array(slots.length))),
    patternOf,
    base,
  };
}
