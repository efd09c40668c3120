/**
 * Exact tests on the edges of shapes, on the printed decimals of their coordinates. An edge is named by its first
 * vertex. A `shift` is added to the x of the later argument. On the sphere it is a multiple of 360 degrees, so that
 * tests across the antimeridian are exact too.
 */
import { scaleDecimals, scaleShortDecimals } from '../../geometry/decimal.js';
import { ROUNDING } from '../../geometry/filter.js';
import { orientation } from './orientation.js';
import type { Polygons } from './polygons.js';

/** 1 if c, shifted, lies to the left of the line from a to b; -1 to its right; 0 on it. */
export function side(ax: number, ay: number, bx: number, by: number, cx: number, cy: number, shift: number): number {
  if (shift === 0) return orientation(ax, ay, bx, by, cx, cy);
  const area = (bx - ax) * (cy - ay) - (by - ay) * (cx + shift - ax);
  const spread = Math.abs(bx - ax) + Math.abs(cy - ay) + Math.abs(by - ay) + Math.abs(cx + shift - ax);
  const error = ROUNDING * 2000;
  if (Math.abs(area) > error * (spread + error)) return Math.sign(area);
  if (ax === bx) return Math.sign(ay - by) * compareShifted(cx, shift, ax) || 0;
  const [px, py, qx, qy, rx, ry, turns] = scaleDecimals([ax, ay, bx, by, cx, cy, shift]).integers;
  return signOf((qx - px) * (ry - py) - (qy - py) * (rx + turns - px));
}

function signOf(value: bigint): number {
  return value === 0n ? 0 : value > 0n ? 1 : -1;
}

/** The sign of a + shift - b. */
function compareShifted(a: number, shift: number, b: number): number {
  const difference = a + shift - b;
  if (shift === 0 || Math.abs(difference) > 1e-12 || (Number.isInteger(a) && Number.isInteger(b)))
    return Math.sign(difference);
  const [p, turns, q] = scaleDecimals([a, shift, b]).integers;
  return signOf(p + turns - q);
}

/** Whether two edges share a point. */
export function edgesTouch({ x, y }: Polygons, i: number, j: number, shift: number): boolean {
  const c = side(x[i], y[i], x[i + 1], y[i + 1], x[j], y[j], shift);
  const d = side(x[i], y[i], x[i + 1], y[i + 1], x[j + 1], y[j + 1], shift);
  if (c * d > 0) return false;
  const a = side(x[j], y[j], x[j + 1], y[j + 1], x[i], y[i], -shift);
  const b = side(x[j], y[j], x[j + 1], y[j + 1], x[i + 1], y[i + 1], -shift);
  if (a !== 0 || b !== 0 || c !== 0 || d !== 0) return a * b <= 0;
  // All four ends are on one line.
  return (
    Math.min(y[j], y[j + 1]) <= Math.max(y[i], y[i + 1]) &&
    Math.max(y[j], y[j + 1]) >= Math.min(y[i], y[i + 1]) &&
    compareShifted(Math.min(x[j], x[j + 1]), shift, Math.max(x[i], x[i + 1])) <= 0 &&
    compareShifted(Math.max(x[j], x[j + 1]), shift, Math.min(x[i], x[i + 1])) >= 0
  );
}

/** Whether each of two edges has its ends on different sides of the other. */
export function edgesCross({ x, y }: Polygons, i: number, j: number): boolean {
  const straddled = (edge: number, other: number): boolean =>
    orientation(x[edge], y[edge], x[edge + 1], y[edge + 1], x[other], y[other]) *
      orientation(x[edge], y[edge], x[edge + 1], y[edge + 1], x[other + 1], y[other + 1]) <
    0;
  return straddled(i, j) && straddled(j, i);
}

/** A straight path from p to q, shifted. */
export interface Path {
  px: number;
  py: number;
  qx: number;
  qy: number;
  shift: number;
}

/**
 * Whether a path crosses the segment from vertex i to j. Ties are broken by symbolic perturbation: the path is moved up
 * by an infinitesimal, and right by a far smaller one, so that it meets no vertex.
 */
export function crossesPath({ x, y }: Polygons, i: number, j: number, { px, py, qx, qy, shift }: Path): boolean {
  if (Math.max(y[i], y[j]) <= Math.min(py, qy) || Math.min(y[i], y[j]) > Math.max(py, qy)) return false;
  const vertexTie = Math.sign(px - qx) || Math.sign(qy - py);
  const a = side(px, py, qx, qy, x[i], y[i], -shift) || vertexTie;
  const b = side(px, py, qx, qy, x[j], y[j], -shift) || vertexTie;
  if (a === b) return false;
  const pathTie = Math.sign(x[j] - x[i]) || Math.sign(y[i] - y[j]);
  const p = side(x[i], y[i], x[j], y[j], px, py, shift) || pathTie;
  const q = side(x[i], y[i], x[j], y[j], qx, qy, shift) || pathTie;
  return p !== q;
}

/** The square of the distance from a vertex to an edge, rounded, after both are scaled. */
export function squaredToEdge({ x, y }: Polygons, vertex: number, edge: number, scale: number): number {
  const dx = (x[edge + 1] - x[edge]) * scale;
  const dy = (y[edge + 1] - y[edge]) * scale;
  const px = (x[vertex] - x[edge]) * scale;
  const py = (y[vertex] - y[edge]) * scale;
  const along = px * dx + py * dy;
  const length = dx * dx + dy * dy;
  if (along <= 0 || length < 1e-300) return px * px + py * py;
  if (along >= length) return (px - dx) * (px - dx) + (py - dy) * (py - dy);
  const area = px * dy - py * dx;
  return (area / length) * area;
}

const terms = new Float64Array(7);

/** Whether a vertex is within a gap of an edge, exactly. */
export function vertexWithin({ x, y }: Polygons, vertex: number, edge: number, gap: number): boolean {
  terms.set([x[edge], y[edge], x[edge + 1], y[edge + 1], x[vertex], y[vertex], gap]);
  const [ax, ay, bx, by, cx, cy, reach] = scaleShortDecimals(terms)
    ? Array.from(terms, BigInt)
    : scaleDecimals(terms).integers;
  const [dx, dy, px, py] = [bx - ax, by - ay, cx - ax, cy - ay];
  const along = px * dx + py * dy;
  const length = dx * dx + dy * dy;
  if (along <= 0n) return px * px + py * py <= reach * reach;
  if (along >= length) return (px - dx) ** 2n + (py - dy) ** 2n <= reach * reach;
  return (px * dy - py * dx) ** 2n <= reach * reach * length;
}
