/**
 * Finds the shapes that a GIS would call invalid. Their links are right without any repair, but their centroids need
 * the even-odd rule, and the user is warned.
 */
import { edgesCross } from './polygons/edges.js';
import { LINE, type Polygons } from './polygons/polygons.js';
import { orientation } from './polygons/orientation.js';
import type { RunTree } from './run-tree.js';
import type { ShapePairs } from './shape-pairs.js';

export type Flaw = 'crossed' | 'unclosed' | 'flat' | 'stray';

/** A shape may take so much work for each of its edges. What is not found by then goes uncounted. */
const WORK_PER_EDGE = 64;

/** The first flaw found in a shape, or null. Rings that touch, and parts that overlap, are not flaws. */
export function flawOf(pairs: ShapePairs, shape: number): Flaw | null {
  const { polygons: p, search } = pairs;
  const [from, to] = [p.shapeStart[shape], p.shapeStart[shape + 1]];
  let simple = true;
  for (let ring = from; ring < to; ring++) {
    if (p.shellOf[ring] === LINE) continue;
    if (isFlat(p, ring)) return 'flat';
    simple &&= p.shellOf[ring] === ring && isStar(p, ring);
  }
  if (simple) return null;

  const before = search.work;
  const isSpent = (): boolean => search.work - before > 1e4 + WORK_PER_EDGE * pairs.edgeCount(shape);
  let flaw: Flaw | null = null;
  const noteCrossing = (i: number, j: number): boolean => {
    const part = p.shellOf[p.ringOf[i]];
    if (Math.abs(i - j) > 1 && part !== LINE && part === p.shellOf[p.ringOf[j]] && edgesCross(p, i, j))
      flaw = 'crossed';
    return flaw !== null;
  };
  const within = (tree: RunTree, node: number): boolean =>
    tree.right[node] === 0
      ? search.runPairs(tree, node, tree, node, 0, noteCrossing)
      : within(tree, node + 1) ||
        within(tree, tree.right[node]) ||
        isSpent() ||
        search.pairs(tree, node + 1, tree, tree.right[node], 0, noteCrossing);
  search.setGap(0);
  within(pairs.treeOf(shape), pairs.rootOf(shape));
  for (let ring = from; ring < to && !flaw && !isSpent(); ring++)
    if (p.shellOf[ring] !== LINE && p.shellOf[ring] !== ring && isStray(pairs, shape, ring)) flaw = 'stray';
  pairs.monitor.countSteps(search.work - before);
  return flaw;
}

function isFlat({ x, y, ringStart }: Polygons, ring: number): boolean {
  const [from, to] = [ringStart[ring], ringStart[ring + 1]];
  let other = from;
  while (other < to - 1 && x[other] === x[from] && y[other] === y[from]) other++;
  for (let i = other + 1; i < to; i++)
    if (orientation(x[from], y[from], x[other], y[other], x[i], y[i]) !== 0) return false;
  return true;
}

/** Whether a ring goes once around the mean of its vertices, always turning left. Most small ones do, and then cannot cross. */
function isStar({ x, y, ringStart }: Polygons, ring: number): boolean {
  const [from, last] = [ringStart[ring], ringStart[ring + 1] - 1];
  let [centreX, centreY, rises] = [0, 0, 0];
  for (let i = from; i < last; i++) {
    centreX += x[i];
    centreY += y[i];
  }
  centreX /= last - from;
  centreY /= last - from;
  for (let i = from; i < last; i++) {
    if (!((x[i] - centreX) * (y[i + 1] - centreY) > (y[i] - centreY) * (x[i + 1] - centreX))) return false;
    if (y[i] <= centreY && y[i + 1] > centreY) rises++;
  }
  return rises === 1;
}

/** Whether a hole lies outside its part, or in another hole. It may touch other rings, so three of its vertices are asked. */
function isStray(pairs: ShapePairs, shape: number, hole: number): boolean {
  const { ringOf, shellOf, ringStart } = pairs.polygons;
  const counts = (edge: number): boolean => ringOf[edge] !== hole && shellOf[ringOf[edge]] === shellOf[hole];
  const edges = ringStart[hole + 1] - ringStart[hole] - 1;
  return ![0, 1, 2].some((third) => pairs.holds(shape, ringStart[hole] + Math.floor((third * edges) / 3), 0, counts));
}
