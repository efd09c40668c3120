/**
 * The distance on the unit sphere between two edges that are straight in longitude and latitude. Each is halved until its
 * pieces are as good as great circles, and pairs of pieces that cannot be the nearest are dropped.
 */
import type { Polygons } from './polygons.js';
import { norm, RADIANS } from '../../geometry/sphere.js';

/** A distance is right to this share of itself, or to `FINEST` radians. */
export const ARC_TOLERANCE = 5e-4;
export const FINEST = 1e-12;

interface Point {
  lon: number;
  lat: number;
  x: number;
  y: number;
  z: number;
}

function pointAt(lon: number, lat: number): Point {
  const parallel = Math.cos(lat);
  return { lon, lat, x: parallel * Math.cos(lon), y: parallel * Math.sin(lon), z: Math.sin(lat) };
}

function arc(a: Point, b: Point): number {
  return 2 * Math.atan2(norm(a.x - b.x, a.y - b.y, a.z - b.z), norm(a.x + b.x, a.y + b.y, a.z + b.z));
}

/** A piece of an edge, and the great circle through its ends. */
class Piece {
  /** How far the piece can stray from that arc. */
  readonly bow: number;
  /** The arc's unit normal; or 0 where it has no length. */
  private readonly normal: number[];

  constructor(
    readonly a: Point,
    readonly b: Point,
  ) {
    const [east, north] = [Math.abs(b.lon - a.lon), Math.abs(b.lat - a.lat)];
    const parallel = a.lat * b.lat <= 0 ? 1 : Math.cos(Math.min(Math.abs(a.lat), Math.abs(b.lat)));
    this.bow = east + north > 0.5 ? Math.PI : (east * (east * parallel + 2 * north)) / 6;
    // The difference loses less to rounding than the far end would.
    const [dx, dy, dz] = [b.x - a.x, b.y - a.y, b.z - a.z];
    const [x, y, z] = [a.y * dz - a.z * dy, a.z * dx - a.x * dz, a.x * dy - a.y * dx];
    const size = norm(x, y, z);
    this.normal = size > 1e-14 ? [x / size, y / size, z / size] : [0, 0, 0];
  }

  halves(): Piece[] {
    const middle = pointAt((this.a.lon + this.b.lon) / 2, (this.a.lat + this.b.lat) / 2);
    return [new Piece(this.a, middle), new Piece(middle, this.b)];
  }

  /** The sine of a point's angle above the great circle. */
  height(p: Point): number {
    const { a, normal } = this;
    return (p.x - a.x) * normal[0] + (p.y - a.y) * normal[1] + (p.z - a.z) * normal[2];
  }

  /** The distance from a point to the arc. */
  to(p: Point): number {
    const beside = this.ahead(p, this.a) > 0 && this.ahead(p, this.b) < 0;
    return beside ? Math.asin(Math.min(1, Math.abs(this.height(p)))) : Math.min(arc(p, this.a), arc(p, this.b));
  }

  /** Above 0 if p lies beyond an end, in the arc's direction. */
  private ahead(p: Point, end: Point): number {
    const [x, y, z] = this.normal;
    return (
      (p.x - end.x) * (y * end.z - z * end.y) +
      (p.y - end.y) * (z * end.x - x * end.z) +
      (p.z - end.z) * (x * end.y - y * end.x)
    );
  }
}

function betweenArcs(one: Piece, other: Piece): number {
  const least = Math.min(one.to(other.a), one.to(other.b), other.to(one.a), other.to(one.b));
  const straddle = one.height(other.a) * one.height(other.b) < 0 && other.height(one.a) * other.height(one.b) < 0;
  // Arcs of one great circle may seem to straddle each other, and so do those whose antipodes cross.
  return straddle && least < Math.min(arc(one.a, one.b), arc(other.a, other.b)) / 2 && crossWithin(one, other)
    ? 0
    : least;
}

/** Whether the point where `other` meets the great circle of `one` lies on its arc. */
function crossWithin(one: Piece, { a, b }: Piece): boolean {
  const share = one.height(a) / (one.height(a) - one.height(b));
  const [x, y, z] = [a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z)];
  const size = norm(x, y, z);
  return one.to({ lon: 0, lat: 0, x: x / size, y: y / size, z: z / size }) < FINEST;
}

/** In radians. It is `Infinity` where it is plainly above `most`, and otherwise does not depend on that. */
export function arcBetweenEdges({ x, y }: Polygons, i: number, j: number, most: number): number {
  const pieceOf = (edge: number): Piece =>
    new Piece(pointAt(x[edge] * RADIANS, y[edge] * RADIANS), pointAt(x[edge + 1] * RADIANS, y[edge + 1] * RADIANS));
  const pairOf = (one: Piece, other: Piece): { one: Piece; other: Piece; apart: number; bow: number } => {
    const bow = one.bow + other.bow;
    return { one, other, bow, apart: bow < Math.PI ? betweenArcs(one, other) : 0 };
  };
  const waiting = [pairOf(pieceOf(Math.min(i, j)), pieceOf(Math.max(i, j)))];
  if (waiting[0].apart - waiting[0].bow > most) return Infinity;
  let best = Infinity;
  for (let pair; (pair = waiting.pop());) {
    const { one, other, apart, bow } = pair;
    const enough = (ARC_TOLERANCE / 4) * apart + FINEST / 4;
    if (apart - bow >= best - enough) continue;
    if (bow <= enough) {
      best = Math.min(best, apart);
      continue;
    }
    const next =
      one.bow >= other.bow
        ? one.halves().map((half) => pairOf(half, other))
        : other.halves().map((half) => pairOf(one, half));
    waiting.push(...(next[0].apart < next[1].apart ? next.reverse() : next));
  }
  return best;
}
