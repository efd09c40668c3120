/** Maintains the 2-core of a graph, and its directed counterpart, while the girth search deletes vertices. */
import type { Adjacency } from '../graphs/adjacency.js';

/**
 * The vertices that can still lie on a cycle of three or more links. A vertex is deleted when it has no incoming link,
 * no outgoing link, or only one neighbour. In an undirected graph, what remains is the 2-core.
 */
export class Core {
  readonly deleted: Uint8Array;
  private readonly out: Side;
  private readonly in: Side;
  private readonly stack: Int32Array;

  /** @param backward - The reversed links; `forward` itself in an undirected graph. */
  constructor(
    private readonly forward: Adjacency,
    private readonly backward: Adjacency,
  ) {
    this.deleted = new Uint8Array(forward.size);
    this.stack = new Int32Array(forward.size);
    this.out = sideOf(forward);
    this.in = backward === forward ? this.out : sideOf(backward);
    for (let vertex = 0; vertex < forward.size; vertex++) {
      if (this.deleted[vertex] === 0 && this.isDeadEnd(vertex)) this.remove(vertex);
    }
  }

  /** Removes a vertex, and all that this leaves as dead ends. */
  remove(vertex: number): void {
    this.deleted[vertex] = 1;
    this.stack[0] = vertex;
    for (let height = 1; height > 0;) {
      const next = this.stack[--height];
      height = this.detach(next, this.forward, this.in, height);
      if (this.backward !== this.forward) height = this.detach(next, this.backward, this.out, height);
    }
  }

  private detach(vertex: number, { offsets, targets }: Adjacency, side: Side, height: number): number {
    for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
      const other = targets[i];
      side.degree[other]--;
      side.xor[other] ^= vertex;
      if (this.deleted[other] === 1 || !this.isDeadEnd(other)) continue;
      this.deleted[other] = 1;
      this.stack[height++] = other;
    }
    return height;
  }

  private isDeadEnd(vertex: number): boolean {
    const outs = this.out.degree[vertex];
    const ins = this.in.degree[vertex];
    return outs === 0 || ins === 0 || (outs === 1 && ins === 1 && this.out.xor[vertex] === this.in.xor[vertex]);
  }
}

/**
 * The remaining in-neighbours, or out-neighbours, of each vertex: how many there are, and the exclusive or of their
 * numbers. When only one is left, the exclusive or is that neighbour.
 */
interface Side {
  degree: Int32Array;
  xor: Int32Array;
}

function sideOf({ size, offsets, targets }: Adjacency): Side {
  const degree = new Int32Array(size);
  const xor = new Int32Array(size);
  for (let vertex = 0; vertex < size; vertex++) {
    degree[vertex] = offsets[vertex + 1] - offsets[vertex];
    for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) xor[vertex] ^= targets[i];
  }
  return { degree, xor };
}
