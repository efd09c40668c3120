/**
 * The cycle of least length through one site (Girth, Theorem 3.3), without listing links.
 *
 * A search from the site labels each slot with its *branch*: the site's neighbour on its route. The cycle is two routes
 * of different branches and the link between their ends. In a directed graph the way back comes from a second search,
 * against the links. Each slot looks for such a link as it is settled, so the searches stop at the best cycle's reach.
 */
import { LinearBounds } from '../graphs/indexes/linear-bounds.js';
import type { Direction, GraphIndex, Lists } from '../graphs/indexes/questions.js';
import { chainTo } from '../graphs/route.js';
import { Dijkstra } from '../paths/dijkstra.js';
import { MISSES } from '../spatial/pruning/query.js';
import { DENSE, RangeQuery } from '../spatial/tree/range-query.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';

/** In place of a branch: nothing is settled there, or a node holds several branches. */
const NONE = -1;
const MIXED = -2;

/** The settled slots of one search, as the ends of links that close a cycle. */
interface Ends {
  add(slot: number): void;
  /** The end outside a branch with the least length from s and then home, if that is below `bound`; or else -1. */
  nearest(s: number, branch: number, bound: number): number;
}

interface Side {
  search: Dijkstra;
  branch: Int32Array;
  ends: Ends;
}

/** The other slots of the shortest cycle through this one, in order, or null. */
export function lightestCycleThrough(index: GraphIndex, home: number): number[] | null {
  const out = sideOf(index, home, 'out');
  const back = index.symmetric ? out : sideOf(index, home, 'in');
  let best = Infinity;
  let [last, first] = [-1, -1];
  /** The way out ends at u, and the way back starts at v, which may be the same slot. */
  const offer = (u: number, v: number): void => {
    const length = out.search.distance[u] + (u === v ? 0 : index.length(u, v)) + back.search.distance[v];
    if (length < best) [best, last, first] = [length, u, v];
  };

  // Where links go both ways, no slot of a cycle is further than half its length.
  const share = index.symmetric ? 0.5 : 1;
  for (;;) {
    const forward = out.search.least() <= back.search.least();
    const { search, branch, ends } = forward ? out : back;
    const other = forward ? back : out;
    if (search.least() >= share * best) break;
    const s = search.settle(share * best);
    const before = search.parent[s];
    if (s === home) {
      // The other search starts at once, so that both know the way home.
      if (other.search !== search) other.search.settle(Infinity);
      continue;
    }
    branch[s] = before === home ? s : branch[before];
    ends.add(s);
    // A link at the site itself that is not in the tree closes a cycle too.
    if (before !== home && forward && index.linked(s, home)) offer(s, home);
    if (before !== home && !forward && index.linked(home, s)) offer(home, s);
    const meets = other.branch[s] !== NONE && other.branch[s] !== branch[s];
    const end = meets ? s : other.ends.nearest(s, branch[s], best - search.distance[s]);
    if (end >= 0) offer(forward ? s : end, forward ? end : s);
  }
  if (last < 0) return null;
  const wayBack = chainTo(back.search.parent, first).slice(1).reverse();
  return withoutLoops(chainTo(out.search.parent, last).slice(1).concat(wayBack));
}

/** The two ways of a directed cycle may share slots. What lies between two visits is cut out, and the ends stay. */
function withoutLoops(walk: number[]): number[] {
  const lastVisit = new Map(walk.map((slot, at) => [slot, at]));
  const path: number[] = [];
  for (let at = 0; at < walk.length; at = (lastVisit.get(walk[at]) as number) + 1) path.push(walk[at]);
  return path;
}

function sideOf(index: GraphIndex, home: number, direction: Direction): Side {
  const search = new Dijkstra(index, [home], direction);
  const branch = new Int32Array(index.size).fill(NONE);
  const towards = direction === 'out' && !index.symmetric ? 'in' : 'out';
  const ends = index.tree
    ? new TreeEnds(index.tree, towards, search, branch)
    : listEnds(index.lists as Lists, towards, search, branch);
  return { search, branch, ends };
}

function listEnds(lists: Lists, direction: Direction, { distance }: Dijkstra, branches: Int32Array): Ends {
  const { offsets, targets, lengths } = lists(direction);
  const nearest = (s: number, branch: number, bound: number): number => {
    let end = -1;
    for (let i = offsets[s]; i < offsets[s + 1]; i++) {
      const t = targets[i];
      const length = (lengths ? lengths[i] : 1) + distance[t];
      if (length < bound && branches[t] !== NONE && branches[t] !== branch) [bound, end] = [length, t];
    }
    return end;
  };
  return { add: () => undefined, nearest };
}

/** Passes over nodes that hold only the query's own branch, and those that are too far from home. */
class TreeEnds implements Ends {
  /** For each node, the one branch of its settled slots, and their least distance. */
  private readonly nodeBranch: Int32Array;
  private readonly closest: Float64Array;
  /** The distances with their signs changed, so that bounds from above serve. */
  private readonly negated: Float64Array;
  private readonly linear: LinearBounds;
  private readonly query: RangeQuery;

  constructor(
    private readonly tree: SiteTree,
    direction: Direction,
    private readonly search: Dijkstra,
    private readonly branches: Int32Array,
  ) {
    this.nodeBranch = new Int32Array(tree.nodeCount).fill(NONE);
    this.closest = new Float64Array(tree.nodeCount);
    this.negated = new Float64Array(tree.disks.size).fill(-Infinity);
    this.linear = new LinearBounds(tree, this.negated, search.parent, -1);
    this.query = new RangeQuery(tree, direction, null, DENSE);
  }

  add(slot: number): void {
    const { nodeBranch, tree } = this;
    const branch = this.branches[slot];
    const distance = this.search.distance[slot];
    this.negated[slot] = -distance;
    this.linear.touch(tree.leafOf[slot]);
    for (let node = tree.leafOf[slot]; node >= 0; node = tree.parent[node]) {
      if (nodeBranch[node] === branch || nodeBranch[node] === MIXED) break;
      // Slots are settled in order of distance, so a node's first is its closest.
      if (nodeBranch[node] === NONE) this.closest[node] = distance;
      nodeBranch[node] = nodeBranch[node] === NONE ? branch : MIXED;
    }
  }

  nearest(s: number, branch: number, bound: number): number {
    const { query, tree, nodeBranch, branches } = this;
    const { disks } = tree;
    let end = -1;
    let node = query.aim(s);
    query.limit(Math.max(0, bound));
    for (; node >= 0; node = query.next()) {
      if (nodeBranch[node] === NONE || nodeBranch[node] === branch || query.examine(node) === MISSES) continue;
      if (Math.sqrt(query.toBox(node)) / disks.metric.scale + this.closest[node] >= bound) continue;
      if (bound < Infinity && this.linear.excludes(query, node, -bound)) continue;
      if (tree.right[node] !== 0) query.openNearFirst(node);
      else {
        for (let t = tree.start[node]; t < tree.end[node]; t++) {
          if (branches[t] === NONE || branches[t] === branch || !query.hits(t)) continue;
          const length = disks.length(s, t) + this.search.distance[t];
          if (length < bound) [bound, end] = [length, t];
        }
      }
    }
    return end;
  }
}
