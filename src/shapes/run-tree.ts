/**
 * The *run tree*: a bounding volume hierarchy of oriented boxes (an OBB tree). Each leaf is a *run* of consecutive
 * vertices, which may be a whole shape, a piece of a ring, or a single edge.
 */
import { IntList, select } from '../base/arrays.js';
import { firstVertex, lastVertex, type Polygons } from './polygons/polygons.js';
import { BOX, extentAlong, fitBox, scaleOf, spanBox, orientBox } from './oriented-boxes.js';

export const MIXED = -1;

/** Nodes are in preorder: the children of node k are k + 1 and `right[k]`. A leaf is one run, and its `right` is 0. */
export interface RunTree {
  boxes: Float64Array;
  right: Int32Array;
  /** The shape that all of a node belongs to, or `MIXED`. */
  owner: Int32Array;
  /** The first and last vertex of a leaf, or of a node whose runs make one chain; otherwise -1. */
  first: Int32Array;
  last: Int32Array;
  /** 1 for a node that has only whole rings. */
  closed: Uint8Array;
}

/** As a length of runs, this makes each shape one. */
export const WHOLE = Infinity;

/** Some shapes, cut into runs of at most so many edges. Each run is a tree by itself. */
export function runsOf(p: Polygons, shapes: ArrayLike<number>, edges: number): RunTree {
  const [owner, first, last] = [new IntList(), new IntList(), new IntList()];
  const add = (shape: number, from: number, to: number): void => {
    owner.push(shape);
    first.push(from);
    last.push(to);
  };
  for (let i = 0; i < shapes.length; i++) {
    const shape = shapes[i];
    if (edges === WHOLE) add(shape, firstVertex(p, shape), lastVertex(p, shape));
    for (let ring = p.shapeStart[shape]; edges !== WHOLE && ring < p.shapeStart[shape + 1]; ring++) {
      const end = p.ringStart[ring + 1] - 1;
      for (let from = p.ringStart[ring]; from < end; from += edges) add(shape, from, Math.min(end, from + edges));
    }
  }
  const boxes = new Float64Array(BOX * owner.length);
  const scale = scaleOf(p);
  const closed = new Uint8Array(owner.length).map((_, run) => areWholeRings(p, first.values[run], last.values[run]));
  for (let run = 0; run < owner.length; run++) fitBox(p, first.values[run], last.values[run], scale, boxes, BOX * run);
  return {
    boxes,
    right: new Int32Array(owner.length),
    owner: owner.view(),
    first: first.view(),
    last: last.view(),
    closed,
  };
}

function areWholeRings({ ringStart, ringOf }: Polygons, first: number, last: number): number {
  return +(first >= 0 && ringStart[ringOf[first]] === first && ringStart[ringOf[last] + 1] === last + 1);
}

/**
 * One tree over some of the runs. It reorders `chosen`.
 * @param scratch - Room for a number for each run.
 */
export function buildRunTree(p: Polygons, runs: RunTree, chosen: Int32Array, scratch?: Float64Array): RunTree {
  return new Builder(p, runs, chosen, scratch ?? new Float64Array(runs.owner.length)).tree;
}

class Builder {
  readonly tree: RunTree;

  constructor(
    private readonly polygons: Polygons,
    private readonly runs: RunTree,
    private readonly order: Int32Array,
    private readonly keys: Float64Array,
  ) {
    const nodes = 2 * order.length - 1;
    const [right, owner, first, last] = [0, 1, 2, 3].map(() => new Int32Array(nodes));
    this.tree = { boxes: new Float64Array(BOX * nodes), right, owner, first, last, closed: new Uint8Array(nodes) };
    this.build(0, 0, order.length);
  }

  private build(node: number, from: number, to: number): void {
    const { tree, runs, order, keys } = this;
    if (to - from === 1) {
      const run = order[from];
      for (let k = 0; k < BOX; k++) tree.boxes[BOX * node + k] = runs.boxes[BOX * run + k];
      tree.owner[node] = runs.owner[run];
      tree.first[node] = runs.first[run];
      tree.last[node] = runs.last[run];
      tree.closed[node] = runs.closed[run];
      return;
    }
    this.orient(BOX * node, from, to);
    const across = this.span(BOX * node, from, to);
    const [cos, sin] = [tree.boxes[BOX * node + 2], tree.boxes[BOX * node + 3]];
    const [x, y] = across ? [-sin, cos] : [cos, sin];
    const { ringOf } = this.polygons;
    let oneRing = true;
    for (let i = from + 1; i < to && oneRing; i++)
      oneRing = ringOf[runs.first[order[i]]] === ringOf[runs.first[order[from]]];
    // Within one ring, runs keep their order, so that nodes are chains.
    for (let i = from; i < to; i++)
      keys[order[i]] = oneRing ? order[i] : x * runs.boxes[BOX * order[i]] + y * runs.boxes[BOX * order[i] + 1];
    const middle = (from + to) >>> 1;
    select(order, keys, from, to - 1, middle);
    const right = (tree.right[node] = node + 2 * (middle - from));
    this.build(node + 1, from, middle);
    this.build(right, middle, to);
    tree.owner[node] = tree.owner[node + 1] === tree.owner[right] ? tree.owner[right] : MIXED;
    const chained = tree.last[node + 1] === tree.first[right] && tree.first[right] >= 0;
    tree.first[node] = chained ? tree.first[node + 1] : -1;
    tree.last[node] = chained ? tree.last[right] : -1;
    tree.closed[node] =
      (tree.closed[node + 1] & tree.closed[right]) | areWholeRings(this.polygons, tree.first[node], tree.last[node]);
  }

  /** Orients a node's box along the principal axis of the corners of its runs' boxes. */
  private orient(at: number, from: number, to: number): void {
    const { order } = this;
    const { boxes } = this.runs;
    const origin = BOX * order[from];
    let [sumX, sumY, xx, xy, yy] = [0, 0, 0, 0, 0];
    for (let i = from; i < to; i++) {
      const run = BOX * order[i];
      const dx = boxes[run] - boxes[origin];
      const dy = boxes[run + 1] - boxes[origin + 1];
      const excess = boxes[run + 4] * boxes[run + 4] - boxes[run + 5] * boxes[run + 5];
      sumX += dx;
      sumY += dy;
      xx += dx * dx + excess * boxes[run + 2] * boxes[run + 2];
      xy += dx * dy + excess * boxes[run + 2] * boxes[run + 3];
      yy += dy * dy + excess * boxes[run + 3] * boxes[run + 3];
    }
    const count = to - from;
    orientBox(this.tree.boxes, at, xx - (sumX * sumX) / count, xy - (sumX * sumY) / count, yy - (sumY * sumY) / count);
  }

  /** Sizes a node's box. Returns whether to split it across: long runs side by side cannot be parted along their length. */
  private span(at: number, from: number, to: number): boolean {
    const { order } = this;
    const { boxes } = this.runs;
    const [cos, sin] = [this.tree.boxes[at + 2], this.tree.boxes[at + 3]];
    const [x, y] = [boxes[BOX * order[from]], boxes[BOX * order[from] + 1]];
    let [u0, u1, v0, v1, lengths, widths] = [0, 0, 0, 0, 0, 0];
    for (let i = from; i < to; i++) {
      const run = BOX * order[i];
      const u = (boxes[run] - x) * cos + (boxes[run + 1] - y) * sin;
      const v = (boxes[run + 1] - y) * cos - (boxes[run] - x) * sin;
      const length = extentAlong(boxes, run, cos, sin);
      const width = extentAlong(boxes, run, -sin, cos);
      if (u - length < u0) u0 = u - length;
      if (u + length > u1) u1 = u + length;
      if (v - width < v0) v0 = v - width;
      if (v + width > v1) v1 = v + width;
      lengths += length;
      widths += width;
    }
    spanBox(this.tree.boxes, at, x, y, u0, u1, v0, v1);
    // The share of the box's length, and of its width, that a run takes on average.
    const along = (2 * lengths) / (to - from) / (u1 - u0);
    const across = (2 * widths) / (to - from) / (v1 - v0);
    return along > 0.25 && across < along;
  }
}
