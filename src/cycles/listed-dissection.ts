/**
 * Nested dissection of an undirected graph without coordinates, by the separators of Plotkin, Rao and Smith (SODA 1994).
 *
 * They need no embedding. In a planar graph they have O(sqrt(n) log n) vertices, and take O(n^1.5) time to find. In any
 * other graph they still separate, but may be larger.
 */
import { IntList } from '../base/arrays.js';
import type { Monitor } from '../base/monitor.js';
import type { Adjacency } from '../graphs/adjacency.js';

/** Orders some vertices so that each separator comes before the components that it leaves. */
export function dissectListed(links: Adjacency, vertices: Int32Array, monitor: Monitor): Int32Array {
  const cutter = new Cutter(links, monitor);
  const order = new IntList(vertices.length);
  const waiting = cutter.componentsOf(vertices, []);
  for (let piece; (piece = waiting.pop());) {
    const separator = cutter.separatorOf(piece);
    for (const vertex of separator) order.push(vertex);
    for (const component of cutter.componentsOf(piece, separator)) waiting.push(component);
  }
  return order.view();
}

/** Every connected set of vertices here is in breadth-first order, as `componentsOf` gives it. */
class Cutter {
  private readonly unvisited: Uint8Array;
  /** The latest breadth-first tree that each vertex was in. */
  private readonly parent: Int32Array;
  private readonly depth: Int32Array;
  /** For a vertex of a branch set, that set's number in the current round; otherwise -1. */
  private readonly branchOf: Int32Array;

  constructor(
    private readonly links: Adjacency,
    private readonly monitor: Monitor,
  ) {
    this.unvisited = new Uint8Array(links.size);
    this.parent = new Int32Array(links.size);
    this.depth = new Int32Array(links.size);
    this.branchOf = new Int32Array(links.size).fill(-1);
  }

  componentsOf(vertices: Int32Array, without: number[]): Int32Array[] {
    const { unvisited, parent, depth } = this;
    const { offsets, targets } = this.links;
    for (const vertex of vertices) unvisited[vertex] = 1;
    for (const vertex of without) unvisited[vertex] = 0;
    const queue = new Int32Array(vertices.length);
    const components: Int32Array[] = [];
    let end = 0;
    for (const root of vertices) {
      if (unvisited[root] === 0) continue;
      const start = end;
      [queue[end++], unvisited[root], parent[root], depth[root]] = [root, 0, root, 0];
      for (let at = start; at < end; at++) {
        const vertex = queue[at];
        for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
          const next = targets[i];
          if (unvisited[next] === 0) continue;
          unvisited[next] = 0;
          parent[next] = vertex;
          depth[next] = depth[vertex] + 1;
          queue[end++] = next;
        }
      }
      components.push(queue.subarray(start, end));
    }
    this.monitor.countSteps(vertices.length);
    return components;
  }

  /**
   * Vertices that leave no component with more than half of a connected piece.
   *
   * Each round takes at least sqrt(n) vertices from the largest component. It cuts along a thin level of the
   * breadth-first tree, if there is one. If not, the tree is only O(sqrt(n) log n) deep, and a few of its paths become a
   * *branch set*: a connected set that is linked to every other branch set. Five of those would be a K5 minor, so a
   * planar graph has at most four at a time. One that no longer borders on the largest component is given up.
   */
  separatorOf(piece: Int32Array): number[] {
    const ratio = Math.ceil(Math.sqrt(piece.length));
    const levels: number[][] = [];
    let branches: number[][] = [];
    for (let large: Int32Array | undefined = piece; large;) {
      const contacts = this.contactsOf(large, branches);
      branches = branches.filter((_, branch) => contacts[branch] >= 0);
      let cut = this.thinLevelOf(large, ratio);
      if (cut) levels.push(cut);
      else {
        const tree: Set<number> = new Set<number>(large.subarray(0, ratio));
        for (let vertex of contacts)
          for (; vertex >= 0 && !tree.has(vertex); vertex = this.parent[vertex]) tree.add(vertex);
        branches.push((cut = [...tree]));
      }
      large = this.componentsOf(large, cut).find(({ length }) => 2 * length > piece.length);
    }
    return [...levels, ...branches].flat();
  }

  /** For each branch set, the first vertex of a component that is linked to it; or -1. */
  private contactsOf(component: Int32Array, branches: number[][]): Int32Array {
    const { branchOf } = this;
    const { offsets, targets } = this.links;
    const contacts = new Int32Array(branches.length).fill(-1);
    branches.forEach((vertices, branch) => vertices.forEach((vertex) => (branchOf[vertex] = branch)));
    for (const vertex of component) {
      for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
        const branch = branchOf[targets[i]];
        if (branch >= 0 && contacts[branch] < 0) contacts[branch] = vertex;
      }
    }
    for (const vertices of branches) for (const vertex of vertices) branchOf[vertex] = -1;
    return contacts;
  }

  /** The level that is smallest beside its smaller side, if that side is at least `ratio` times as large. */
  private thinLevelOf(component: Int32Array, ratio: number): number[] | null {
    const { depth } = this;
    let best: Int32Array | null = null;
    for (let start = 0, end = 0; start < component.length; start = end) {
      while (end < component.length && depth[component[end]] === depth[component[start]]) end++;
      const found = Math.min(start, component.length - end) / (end - start);
      if (found >= ratio) [best, ratio] = [component.subarray(start, end), found];
    }
    return best && [...best];
  }
}
