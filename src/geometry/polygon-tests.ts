/** Exact tests on polygons. Boxes compare doubles, which are in the same order as their decimals. */
import { endEdge, firstEdge, LEAF_EDGES, PolygonPacker, type Polygons } from './polygons.js';
import { orientation } from './predicates.js';

/** A test on the edges that start at two vertices. */
type EdgeTest = (polygons: Polygons, i: number, j: number) => boolean;

function turn({ x, y }: Polygons, edge: number, vertex: number): number {
  return orientation(x[edge], y[edge], x[edge + 1], y[edge + 1], x[vertex], y[vertex]);
}

/** For edges whose boxes overlap, which settles the case of both on one line. */
const touch: EdgeTest = (p, i, j) => turn(p, i, j) * turn(p, i, j + 1) <= 0 && turn(p, j, i) * turn(p, j, i + 1) <= 0;

const crossWithinPart: EdgeTest = (p, i, j) =>
  i + 1 < j &&
  p.shellOf[p.ringOf[i]] === p.shellOf[p.ringOf[j]] &&
  turn(p, i, j) * turn(p, i, j + 1) < 0 &&
  turn(p, j, i) * turn(p, j, i + 1) < 0;

/** The first edge of shape s that passes the test with an edge of shape t; or -1. The recursion is as deep as the two trees. */
function findEdgePair(p: Polygons, s: number, t: number, test: EdgeTest): number {
  const { boxes } = p;
  const [baseS, baseT] = [p.boxStart[s], p.boxStart[t]];
  const visit = (a: number, fromA: number, toA: number, b: number, fromB: number, toB: number): number => {
    if (boxesApart(boxes, baseS + 4 * a, baseT + 4 * b)) return -1;
    if (toA - fromA <= LEAF_EDGES && toB - fromB <= LEAF_EDGES) return findInLeaves(p, fromA, toA, fromB, toB, test);
    if (toA - fromA >= toB - fromB) {
      const found = visit(2 * a, fromA, (fromA + toA) >> 1, b, fromB, toB);
      return found >= 0 ? found : visit(2 * a + 1, (fromA + toA) >> 1, toA, b, fromB, toB);
    }
    const found = visit(a, fromA, toA, 2 * b, fromB, (fromB + toB) >> 1);
    return found >= 0 ? found : visit(a, fromA, toA, 2 * b + 1, (fromB + toB) >> 1, toB);
  };
  return visit(1, firstEdge(p, s), endEdge(p, s), 1, firstEdge(p, t), endEdge(p, t));
}

function boxesApart(boxes: Float64Array, a: number, b: number): boolean {
  return (
    boxes[a] > boxes[b + 1] || boxes[b] > boxes[a + 1] || boxes[a + 2] > boxes[b + 3] || boxes[b + 2] > boxes[a + 3]
  );
}

function findInLeaves(p: Polygons, fromA: number, toA: number, fromB: number, toB: number, test: EdgeTest): number {
  const { x, y, ringOf } = p;
  for (let i = fromA; i < toA; i++) {
    if (ringOf[i] !== ringOf[i + 1]) continue;
    const left = Math.min(x[i], x[i + 1]);
    const right = Math.max(x[i], x[i + 1]);
    const bottom = Math.min(y[i], y[i + 1]);
    const top = Math.max(y[i], y[i + 1]);
    for (let j = fromB; j < toB; j++) {
      if ((x[j] < left && x[j + 1] < left) || (x[j] > right && x[j + 1] > right)) continue;
      if ((y[j] < bottom && y[j + 1] < bottom) || (y[j] > top && y[j + 1] > top)) continue;
      if (ringOf[j] === ringOf[j + 1] && test(p, i, j)) return i;
    }
  }
  return -1;
}

/** How often a shape's rings wind around a point: not 0 inside it, and NaN on an edge. `counts` can leave rings out. */
export function winding(
  p: Polygons,
  shape: number,
  px: number,
  py: number,
  counts?: (ring: number) => boolean,
): number {
  const { x, y, ringOf, boxes } = p;
  const visit = (node: number, from: number, to: number): number => {
    const at = p.boxStart[shape] + 4 * node;
    if (boxes[at + 1] < px || boxes[at + 2] > py || boxes[at + 3] < py) return 0;
    if (to - from > LEAF_EDGES)
      return visit(2 * node, from, (from + to) >> 1) + visit(2 * node + 1, (from + to) >> 1, to);
    let turns = 0;
    for (let i = from; i < to; i++) {
      if (
        (y[i] < py && y[i + 1] < py) ||
        (y[i] > py && y[i + 1] > py) ||
        ringOf[i] !== ringOf[i + 1] ||
        counts?.(ringOf[i]) === false
      )
        continue;
      const side = orientation(x[i], y[i], x[i + 1], y[i + 1], px, py);
      if (side === 0 && Math.min(x[i], x[i + 1]) <= px && px <= Math.max(x[i], x[i + 1])) return NaN;
      if (y[i] <= py && y[i + 1] > py && side > 0) turns++;
      else if (y[i] > py && y[i + 1] <= py && side < 0) turns--;
    }
    return turns;
  };
  return visit(1, firstEdge(p, shape), endEdge(p, shape));
}

/** Whether the first vertex of some part of `inner` is in `outer`. */
function holdsPart(p: Polygons, outer: number, inner: number): boolean {
  for (let ring = p.shapeStart[inner]; ring < p.shapeStart[inner + 1]; ring++) {
    if (p.shellOf[ring] === ring && winding(p, outer, p.x[p.ringStart[ring]], p.y[p.ringStart[ring]]) !== 0)
      return true;
  }
  return false;
}

/** Whether two closed shapes share a point: their edges touch, or a part of one lies within the other. */
export function polygonsMeet(p: Polygons, s: number, t: number): boolean {
  if (boxesApart(p.boxes, p.boxStart[s] + 4, p.boxStart[t] + 4)) return false;
  return findEdgePair(p, s, t, touch) >= 0 || holdsPart(p, s, t) || holdsPart(p, t, s);
}

/** The same in longitude and latitude, where -180 and 180 are one meridian. */
export function polygonsMeetOnGlobe(p: Polygons, s: number, t: number): boolean {
  if (polygonsMeet(p, s, t)) return true;
  const west = (shape: number): number => p.boxes[p.boxStart[shape] + 4];
  const east = (shape: number): number => p.boxes[p.boxStart[shape] + 5];
  return (east(s) - 360 >= west(t) && meetTurned(p, s, t)) || (east(t) - 360 >= west(s) && meetTurned(p, t, s));
}

/** Whether s meets t after a full turn to the west. */
function meetTurned(p: Polygons, s: number, t: number): boolean {
  const pair = new PolygonPacker();
  for (const shape of [s, t]) {
    for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
      // Rounding to twelve places, about 0.1 micrometres, drops the noise that the subtraction adds.
      for (let i = p.ringStart[ring]; i < p.ringStart[ring + 1]; i++)
        pair.addVertex(shape === s ? Number((p.x[i] - 360).toFixed(12)) : p.x[i], p.y[i]);
      pair.endRing(p.shellOf[ring] !== ring);
    }
    pair.endShape();
  }
  return polygonsMeet(pair.polygons(false), 0, 1);
}

/** What makes a shape invalid, and how to mend it; or ''. Rings may touch, and parts may overlap. */
export function polygonFault(p: Polygons, shape: number): string {
  const { x, y, ringStart, shellOf } = p;
  const near = (vertex: number): string => `near (${x[vertex]}, ${y[vertex]})`;
  const crossing = findEdgePair(p, shape, shape, crossWithinPart);
  if (crossing >= 0) return `the polygon's edges cross ${near(crossing)}: repair it, as with a GIS's "make valid"`;
  for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
    const [from, to] = [ringStart[ring], ringStart[ring + 1]];
    let edge = from;
    while (edge < to - 2 && x[edge] === x[edge + 1] && y[edge] === y[edge + 1]) edge++;
    let off = from;
    while (off < to && turn(p, edge, off) === 0) off++;
    if (off === to) return `a ring of the polygon has no area, ${near(from)}: remove it`;
    for (let i = from; shellOf[ring] !== ring && i < to; i++) {
      const turns = winding(p, shape, x[i], y[i], (other) => other !== ring && shellOf[other] === shellOf[ring]);
      if (turns <= 0)
        return `a hole lies outside the polygon, or in another hole, ${near(i)}: make it a part of a MultiPolygon, or remove it`;
      if (turns > 0) break;
    }
  }
  return '';
}
