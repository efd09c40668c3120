/** Adjacency lists in compressed sparse row form. */
import { FloatList, groupBy, IntList, lowerBound } from '../base/arrays.js';

/**
 * Links listed by source: those from s go to `targets[offsets[s] .. offsets[s + 1])`, in increasing order.
 * An undirected graph lists each link from both ends.
 */
export class Adjacency {
  readonly size: number;
  /** All -1 between calls of `induced`, so that a small subgraph is quick to take. */
  private places: Int32Array | null = null;
  private renumbered: { lists: Adjacency; vertexAt: Int32Array } | null = null;

  /** @param lengths - One for each target; null where every link has length 1. */
  constructor(
    readonly offsets: Int32Array,
    readonly targets: Int32Array,
    readonly lengths: Float64Array | null,
  ) {
    this.size = offsets.length - 1;
  }

  /** Sorts links into lists. Of links that repeat, the shortest is kept. There must be no loops. */
  static fromLinks(
    size: number,
    sources: Int32Array,
    targets: Int32Array,
    lengths: Float64Array | null,
    bothWays: boolean,
  ): Adjacency {
    const count = sources.length;
    const heads = bothWays ? joined(targets, sources) : targets;
    const { offsets, items } = groupBy(heads, size);
    const inwardLengths = lengths && new Float64Array(items.length);
    for (let i = 0; i < items.length; i++) {
      const link = items[i] < count ? items[i] : items[i] - count;
      if (lengths && inwardLengths) inwardLengths[i] = lengths[link];
      items[i] = items[i] < count ? sources[link] : targets[link];
    }
    return new Adjacency(offsets, items, inwardLengths).reversed().withoutRepeats();
  }

  /** The same lists, with their lengths or with every link of length 1. */
  measured(weighted: boolean): Adjacency {
    return weighted ? this : new Adjacency(this.offsets, this.targets, null);
  }

  degree(s: number): number {
    return this.offsets[s + 1] - this.offsets[s];
  }

  /** Where the link from s to t is listed, or -1. */
  indexOf(s: number, t: number): number {
    const at = lowerBound(this.targets, this.offsets[s], this.offsets[s + 1], t);
    return at < this.offsets[s + 1] && this.targets[at] === t ? at : -1;
  }

  /** The length of the link from s to t, or `Infinity`. */
  length(s: number, t: number): number {
    const at = this.indexOf(s, t);
    if (at < 0) return s === t ? 0 : Infinity;
    return this.lengths ? this.lengths[at] : 1;
  }

  /** The transpose: every link reversed. The lists come out sorted even if these are not. */
  reversed(): Adjacency {
    const { size, offsets, targets, lengths } = this;
    const ends = new Int32Array(size + 1);
    for (let i = 0; i < targets.length; i++) ends[targets[i]]++;
    for (let s = 1; s <= size; s++) ends[s] += ends[s - 1];
    const sources = new Int32Array(targets.length);
    const reversedLengths = lengths && new Float64Array(targets.length);
    for (let s = size - 1; s >= 0; s--) {
      for (let i = offsets[s]; i < offsets[s + 1]; i++) {
        const at = --ends[targets[i]];
        sources[at] = s;
        if (lengths && reversedLengths) reversedLengths[at] = lengths[i];
      }
    }
    return new Adjacency(ends, sources, reversedLengths);
  }

  /**
   * The same graph, numbered in depth-first order, and the old number of each vertex. Chains are then contiguous, so
   * long searches stay in the cache whatever order the vertices came in.
   */
  inDepthFirstOrder(symmetric: boolean): { lists: Adjacency; vertexAt: Int32Array } {
    if (this.renumbered) return this.renumbered;
    const { size, offsets, targets, lengths } = this;
    const vertexAt = new Int32Array(size);
    const numberOf = new Int32Array(size).fill(-1);
    const ends = new Int32Array(size + 1);
    const newTargets = new Int32Array(targets.length);
    const newLengths = lengths && new Float64Array(targets.length);
    const stack = new IntList();
    for (let root = 0, count = 0, used = 0; root < size; root++) {
      for (stack.push(root); stack.length > 0;) {
        const vertex = stack.pop();
        if (numberOf[vertex] >= 0) continue;
        numberOf[vertex] = count;
        vertexAt[count] = vertex;
        for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
          if (lengths && newLengths) newLengths[used] = lengths[i];
          newTargets[used++] = targets[i];
          stack.push(targets[i]);
        }
        ends[++count] = used;
      }
    }
    for (let i = 0; i < newTargets.length; i++) newTargets[i] = numberOf[newTargets[i]];
    const reversed = new Adjacency(ends, newTargets, newLengths).reversed();
    return (this.renumbered = { lists: symmetric ? reversed : reversed.reversed(), vertexAt });
  }

  /** The links among some vertices, numbered in the order given. */
  induced(vertices: Int32Array, symmetric: boolean): Adjacency {
    const { offsets, targets, lengths } = this;
    const places = (this.places ??= new Int32Array(this.size).fill(-1));
    vertices.forEach((vertex, place) => (places[vertex] = place));
    const ends = new Int32Array(vertices.length + 1);
    const [kept, keptLengths] = [new IntList(), new FloatList()];
    vertices.forEach((vertex, place) => {
      for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
        if (places[targets[i]] < 0) continue;
        kept.push(places[targets[i]]);
        if (lengths) keptLengths.push(lengths[i]);
      }
      ends[place + 1] = kept.length;
    });
    for (const vertex of vertices) places[vertex] = -1;
    const reversed = new Adjacency(ends, kept.view(), lengths && keptLengths.view()).reversed();
    return symmetric ? reversed : reversed.reversed();
  }

  /** The links that pass a test. */
  keeping(test: (s: number, t: number) => boolean): Adjacency {
    const { size, offsets, targets, lengths } = this;
    const ends = new Int32Array(size + 1);
    const keptTargets = new Int32Array(targets.length);
    const keptLengths = lengths && new Float64Array(targets.length);
    let kept = 0;
    for (let s = 0; s < size; ends[++s] = kept) {
      for (let i = offsets[s]; i < offsets[s + 1]; i++) {
        if (!test(s, targets[i])) continue;
        if (lengths && keptLengths) keptLengths[kept] = lengths[i];
        keptTargets[kept++] = targets[i];
      }
    }
    return new Adjacency(ends, keptTargets.subarray(0, kept), keptLengths && keptLengths.subarray(0, kept));
  }

  /** Whether the two list the same links with the same lengths. */
  equals(other: Adjacency): boolean {
    return (
      same(this.offsets, other.offsets) &&
      same(this.targets, other.targets) &&
      same(this.lengths ?? [], other.lengths ?? [])
    );
  }

  /** Compacts the lists in place. */
  private withoutRepeats(): Adjacency {
    const { size, offsets, targets, lengths } = this;
    let kept = 0;
    for (let s = 0, i = 0; s < size; s++) {
      for (offsets[s] = kept; i < offsets[s + 1]; i++) {
        const repeat = kept > offsets[s] && targets[kept - 1] === targets[i];
        if (!repeat) targets[kept++] = targets[i];
        if (lengths) lengths[kept - 1] = repeat ? Math.min(lengths[kept - 1], lengths[i]) : lengths[i];
      }
    }
    offsets[size] = kept;
    return new Adjacency(offsets, targets.subarray(0, kept), lengths && lengths.subarray(0, kept));
  }
}

function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}
