/** The left-right planarity test (de Fraysseix and Rosenstiehl, as set out by Brandes), in linear time and without recursion. */
import { groupBy, type Groups } from '../base/arrays.js';
import { UnsupportedError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Adjacency } from '../graphs/adjacency.js';
import { LinkCollector } from '../graphs/explicit-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { countLinks, links } from '../neighbours/links.js';

/**
 * Whether an undirected graph can be drawn without crossings.
 *
 * @param graph - The graph.
 * @returns True if it can.
 * @throws `OptionError` if `graph` is not a graph.
 * @throws `UnsupportedError` if the graph is directed.
 * @cost O(n + m).
 * @example
 * ```ts
 * isPlanar(explicitGraph([[3, 4, 5], [3, 4, 5], [3, 4, 5], [0, 1, 2], [0, 1, 2], [0, 1, 2]])); // false
 * ```
 */
export function isPlanar(graph: Graph): boolean {
  checkOptions('isPlanar', arguments[1], []);
  if (checkGraph(graph).directed)
    throw new UnsupportedError('planarity is tested on undirected graphs: build this one without directions');
  if (graph.lists) return nonPlanarVertex(graph.lists) < 0;
  if (countLinks(graph) > 3 * graph.size) return false;
  const listed = new LinkCollector();
  for (const { source, target } of links(graph)) listed.add(source, target);
  return isPlanar(listed.graph(graph.size, false, false));
}

/** A vertex of some component that is not planar; or -1. */
export function nonPlanarVertex(lists: Adjacency): number {
  const forest = orient(lists);
  const test = new LeftRight(forest);
  return forest.height.findIndex((height, root) => height === 0 && !test.passes(root));
}

/** A depth-first forest. Each link becomes one arc: down a tree link, or back up to an ancestor. */
interface Forest {
  height: Int32Array;
  /** The arc down to each vertex; -1 at a root. */
  entry: Int32Array;
  head: Int32Array;
  /** Each arc's lowpoint: the least height that a back arc reaches from it or from the subtree below it. */
  low: Int32Array;
  /** Each vertex's outgoing arcs by nesting depth, so that those that must lie outermost come first. */
  arcs: Groups;
}

/** The first phase: orients the links by depth-first search, and computes lowpoints and nesting depths. */
function orient({ size, offsets, targets }: Adjacency): Forest {
  const height = new Int32Array(size).fill(-1);
  const entry = new Int32Array(size).fill(-1);
  const [tail, head, low, second, nesting] = Array.from({ length: 5 }, () => new Int32Array(targets.length / 2));
  const next = offsets.slice();

  // Once an arc's subtree has been searched, this sets its nesting depth, and updates the lowest and second lowest
  // return points of the tree arc above it.
  const finish = (arc: number): void => {
    const above = entry[tail[arc]];
    nesting[arc] = 2 * low[arc] + (second[arc] < height[tail[arc]] ? 1 : 0);
    if (above < 0) return;
    if (low[arc] < low[above]) {
      second[above] = Math.min(low[above], second[arc]);
      low[above] = low[arc];
    } else second[above] = Math.min(second[above], low[arc] > low[above] ? low[arc] : second[arc]);
  };

  for (let root = 0, count = 0; root < size; root++) {
    if (height[root] >= 0) continue;
    height[root] = 0;
    for (let vertex = root; vertex !== root || next[root] < offsets[root + 1];) {
      if (next[vertex] === offsets[vertex + 1]) {
        finish(entry[vertex]);
        vertex = tail[entry[vertex]];
        continue;
      }
      const other = targets[next[vertex]++];
      if (height[other] >= 0 && height[other] >= height[vertex] - 1) continue;
      const arc = count++;
      tail[arc] = vertex;
      head[arc] = other;
      low[arc] = second[arc] = height[vertex];
      if (height[other] >= 0) {
        low[arc] = height[other];
        finish(arc);
      } else {
        entry[other] = arc;
        height[other] = height[vertex] + 1;
        vertex = other;
      }
    }
  }
  return { height, entry, head, low, arcs: groupBy(tail, size, groupBy(nesting, 2 * size).items) };
}

/** An interval is two numbers: its lowest and its highest back arc, both -1 if it is empty. */
const LOW = 0;
const HIGH = 1;
const LEFT = 0;
const RIGHT = 2;

/**
 * Keeps a stack of conflict pairs: two intervals of back arcs that must lie on opposite sides of the tree.
 *
 *     pairs: | left low, left high, right low, right high | ...
 */
class LeftRight {
  private readonly pairs: Int32Array;
  private top = 0;
  private readonly merged = new Int32Array(4);
  /** The next lower back arc in the same interval. */
  private readonly below: Int32Array;
  /** The height of the stack when each arc was taken. */
  private readonly bottom: Int32Array;
  private readonly path: Int32Array;
  private readonly next: Int32Array;

  constructor(private readonly forest: Forest) {
    this.pairs = new Int32Array(4 * forest.head.length + 4);
    this.below = new Int32Array(forest.head.length).fill(-1);
    this.bottom = new Int32Array(forest.head.length);
    this.path = new Int32Array(forest.height.length);
    this.next = forest.arcs.offsets.slice();
  }

  passes(root: number): boolean {
    const { path, next, pairs } = this;
    const {
      entry,
      head,
      low,
      arcs: { offsets, items },
    } = this.forest;
    path[0] = root;
    for (let depth = 0; depth > 0 || next[root] < offsets[root + 1];) {
      let arc = entry[path[depth]];
      if (next[path[depth]] === offsets[path[depth] + 1]) this.dropArcsTo(--depth);
      else {
        arc = items[next[path[depth]]++];
        this.bottom[arc] = this.top;
        if (entry[head[arc]] === arc) {
          path[++depth] = head[arc];
          continue;
        }
        pairs[this.top++] = pairs[this.top++] = -1;
        pairs[this.top++] = pairs[this.top++] = arc;
      }
      const vertex = path[depth];
      if (low[arc] < depth && arc !== items[offsets[vertex]] && !this.constrain(arc, entry[vertex])) return false;
    }
    return true;
  }

  /**
   * Puts the back arcs from an arc's subtree on one side, and those of its earlier siblings that conflict with them on
   * the other. Returns false if that is impossible, and the graph is then not planar.
   */
  private constrain(arc: number, above: number): boolean {
    const { pairs, merged } = this;
    const { low } = this.forest;
    merged.fill(-1);
    while (this.top > this.bottom[arc]) {
      const pair = (this.top -= 4);
      if (pairs[pair + LEFT] >= 0 && pairs[pair + RIGHT] >= 0) return false;
      const interval = pairs[pair + LEFT] >= 0 ? pair + LEFT : pair + RIGHT;
      // Back arcs that return to the lowpoint of the parent arc add no constraint.
      if (low[pairs[interval + LOW]] > low[above]) this.append(RIGHT, interval);
    }
    const crosses = (interval: number): boolean =>
      pairs[interval + HIGH] >= 0 && low[pairs[interval + HIGH]] > low[arc];
    while (this.top > 0 && (crosses(this.top - 4 + LEFT) || crosses(this.top - 4 + RIGHT))) {
      const pair = (this.top -= 4);
      if (crosses(pair + LEFT) && crosses(pair + RIGHT)) return false;
      const crossing = crosses(pair + LEFT) ? LEFT : RIGHT;
      this.append(RIGHT, pair + RIGHT - crossing);
      this.append(LEFT, pair + crossing);
    }
    if (merged[LEFT] >= 0 || merged[RIGHT] >= 0) for (let i = 0; i < 4; i++) pairs[this.top++] = merged[i];
    return true;
  }

  /** Appends an interval of the stack to the low end of one side of the merged pair. */
  private append(side: number, interval: number): void {
    const { pairs, merged } = this;
    if (pairs[interval + HIGH] < 0) return;
    if (merged[side + HIGH] < 0) merged[side + HIGH] = pairs[interval + HIGH];
    else this.below[merged[side + LOW]] = pairs[interval + HIGH];
    merged[side + LOW] = pairs[interval + LOW];
  }

  /** Removes the back arcs that end at this height, as the search climbs back to it. */
  private dropArcsTo(height: number): void {
    const { pairs, below } = this;
    const { low } = this.forest;
    for (; this.top > 0; this.top -= 4) {
      for (let interval = this.top - 4; interval < this.top; interval += 2) {
        while (pairs[interval + HIGH] >= 0 && low[pairs[interval + HIGH]] === height)
          pairs[interval + HIGH] = below[pairs[interval + HIGH]];
        if (pairs[interval + HIGH] < 0) pairs[interval + LOW] = -1;
      }
      if (pairs[this.top - 4 + LEFT] >= 0 || pairs[this.top - 4 + RIGHT] >= 0) return;
    }
  }
}
