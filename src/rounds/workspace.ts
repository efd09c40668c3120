/** The graph, index and reusable searches that the jobs of one thread run on. */
import { identity } from '../base/arrays.js';
import { firstDuplicates } from '../graphs/duplicates.js';
import { hasPositions } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import type { Direction, SearchIndex } from '../graphs/indexes/questions.js';
import { inSearchOrder, searchIndexOf } from '../graphs/indexes/search-index.js';
import { Search } from '../paths/search.js';
import { ListingExpander } from './listing-expander.js';

/** So few searches of the whole graph do not repay the listing of neighbours. */
const FEW_SEARCHES = 3;

/**
 * Jobs refer to sites by their slots in this workspace. It is built deterministically from the input, so each thread
 * builds its own, and all agree on the slots.
 */
export class Workspace {
  /** The graph renumbered so that site i is slot i. */
  readonly graph: Graph;
  readonly size: number;
  /** The input site in each slot. */
  readonly siteAt: Int32Array;
  /** For each input site, the first site with an identical disk. It is null if no sites were merged. */
  readonly duplicates: Int32Array | null = null;
  /** The input without its merged duplicates, and the index of that graph. */
  readonly indexed: Graph;
  readonly index: SearchIndex;
  private readonly searches: Partial<Record<Direction, Search>> = {};
  private readonly listingSearches: Partial<Record<Direction, Search>> = {};
  /** How many sites `searchAgainFrom` has visited without lists. */
  private visited = 0;

  /**
   * @param mergeDuplicates - Whether to keep only one of each set of identical disks. They have the same distances to
   * all others.
   */
  constructor(
    readonly input: Graph,
    readonly mergeDuplicates: boolean,
  ) {
    const duplicates =
      mergeDuplicates && hasPositions(input) && input.disks.rule.round ? firstDuplicates(input, true) : null;
    const kept = duplicates?.some((first, site) => first !== site)
      ? identity(input.size).filter((site) => duplicates[site] === site)
      : null;
    if (kept) this.duplicates = duplicates;
    this.indexed = kept ? input.subgraph(kept) : input;
    this.index = searchIndexOf(this.indexed);
    this.graph = inSearchOrder(this.indexed);
    this.size = this.index.size;
    this.siteAt = kept ? this.index.siteAt.map((site) => kept[site]) : this.index.siteAt;
  }

  search(direction: Direction = 'out'): Search {
    return (this.searches[direction] ??= new Search(this.index, direction));
  }

  /** Searches all that a slot reaches, or all that reaches it. */
  searchFrom(slot: number, direction: Direction = 'out'): Search {
    const search = this.search(direction).start([slot]);
    search.finish();
    return search;
  }

  /**
   * The same, for one of many searches. In space and in boxes, all but the first few keep short lists of neighbours. The order within a
   * level then depends on what this thread has searched before, so no result may depend on it.
   */
  searchAgainFrom(slot: number, direction: Direction = 'out'): Search {
    const { graph, index } = this;
    const gains = graph.disks && (graph.disks.spatial || graph.disks.box);
    if (!gains || this.visited < graph.monitor.scaleBudget(FEW_SEARCHES * this.size)) {
      const search = this.searchFrom(slot, direction);
      this.visited += search.reached;
      return search;
    }
    const search = (this.listingSearches[direction] ??= new Search({
      size: index.size,
      monitor: index.monitor,
      siteAt: index.siteAt,
      slotOf: (site) => index.slotOf(site),
      disks: index.disks,
      expander: () => new ListingExpander(graph, direction, index.expander(direction)),
    }));
    search.start([slot]).finish();
    return search;
  }
}

/** Breadth-first search in the subgraph induced by some slots. A slot's *place* is its position in their list. */
export class SubgraphSearch {
  private readonly search: Search;
  private readonly hops: Int32Array;

  constructor(workspace: Workspace, slots: Int32Array) {
    this.search = new Search(searchIndexOf(workspace.graph.subgraph(slots)));
    this.hops = new Int32Array(slots.length);
  }

  /** The hops from one place to each, or -1 where it is unreached. The next call overwrites the result. */
  from(place: number): Int32Array {
    const { search, hops } = this;
    const { siteAt } = search.graph;
    search.start([search.graph.slotOf(place)]).finish();
    for (let slot = 0; slot < hops.length; slot++) hops[siteAt[slot]] = search.hops[slot];
    return hops;
  }
}
