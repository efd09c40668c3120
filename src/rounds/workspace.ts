import { identity } from '../base/arrays.js';
import { firstDuplicates } from '../graphs/duplicates.js';
import { hasPositions } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { searchIndexOf } from '../graphs/indexes/grid-index.js';
import type { Direction, SearchIndex } from '../graphs/indexes/questions.js';
import { Search } from '../paths/search.js';

/**
 * What jobs of many searches run on. Everything here is in slots. It depends on the input alone, so each thread
 * builds its own and they all agree.
 */
export class Workspace {
  /** The graph whose sites are the slots. */
  readonly graph: Graph;
  readonly size: number;
  /** The input site in each slot. */
  readonly siteAt: Int32Array;
  /** For each input site, the one that stands for it; null if all stand for themselves. */
  readonly twins: Int32Array | null = null;
  /** The graph as it is indexed, and the site of it in each slot. */
  readonly indexed: Graph;
  readonly index: SearchIndex;
  private readonly searches: Partial<Record<Direction, Search>> = {};

  /** @param mergeTwins - Whether to keep only one of each set of identical disks, which have the same distances to all others. */
  constructor(
    readonly input: Graph,
    readonly mergeTwins: boolean,
  ) {
    const twins = mergeTwins && hasPositions(input) && input.disks.rule.round ? firstDuplicates(input, true) : null;
    const kept = twins?.some((first, site) => first !== site)
      ? identity(input.size).filter((site) => twins[site] === site)
      : null;
    if (kept) this.twins = twins;
    this.indexed = kept ? input.subgraph(kept) : input;
    this.index = searchIndexOf(this.indexed);
    this.graph = this.indexed.inSearchOrder();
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
}

/** Hops within some slots alone, by place among them. */
export class InnerSearch {
  private readonly search: Search;
  private readonly hops: Int32Array;

  constructor(workspace: Workspace, slots: Int32Array) {
    this.search = new Search(searchIndexOf(workspace.graph.subgraph(slots)));
    this.hops = new Int32Array(slots.length);
  }

  /** -1 where unreached. The next call overwrites the result. */
  from(place: number): Int32Array {
    const { search, hops } = this;
    const { siteAt } = search.graph;
    search.start([search.graph.slotOf(place)]).finish();
    for (let slot = 0; slot < hops.length; slot++) hops[siteAt[slot]] = search.hops[slot];
    return hops;
  }
}
