/**
 * Takes shapes from a map to longitude and latitude. An edge that is straight on the map bends there, so it is cut into
 * pieces, as many as its bend needs. Longitudes run on across the antimeridian, and a ring around a pole is closed
 * through that pole.
 */
import { InputError } from '../../base/errors.js';
import type { Pair, ToDegrees } from '../../formats/crs/to-degrees.js';
import type { RawGeometry } from '../../formats/gis/geometries.js';
import { RADIANS } from '../../geometry/sphere.js';
import { LINE, type Polygons } from '../../shapes/polygons/polygons.js';

/** No piece is longer on the map than this many radii of the body, so that two samples show its bend. */
const LONGEST = 0.05;

/** About this many vertices may be added, and one more for each that there is. Past that, the tolerance gives way. */
const BUDGET = 500_000;

/** A piece is cut into at most so many at a time, as its bend may be uneven. */
const MOST_CUTS = 16;
const DEEPEST = 12;

interface Vertex {
  x: number;
  y: number;
  lon: number;
  lat: number;
}

/** The same meridian as `lon`, within half a turn of `near`. */
function turnedTo(lon: number, near: number): number {
  return lon + 360 * Math.round((near - lon) / 360);
}

function longitudesOf(path: Pair[]): Pair {
  return path.reduce<Pair>(([west, east], [lon]) => [Math.min(west, lon), Math.max(east, lon)], [Infinity, -Infinity]);
}

function shifted(path: Pair[], shift: number): Pair[] {
  return shift === 0 ? path : path.map(([lon, lat]) => [lon + shift, lat]);
}

/** The even-odd rule. */
function encloses(ring: Pair[], [lon, lat]: Pair): boolean {
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const [[ax, ay], [bx, by]] = [ring[i - 1], ring[i]];
    if (ay > lat !== by > lat && lon < ax + ((lat - ay) * (bx - ax)) / (by - ay)) inside = !inside;
  }
  return inside;
}

/** The degrees of longitude that a ring gains on its way round: 0, unless it goes around a pole. */
function windingOf(ring: Pair[]): number {
  return 360 * Math.round((ring[ring.length - 1][0] - ring[0][0]) / 360);
}

/** Cuts a line into parts whose longitudes stay within a whole turn of 0. */
function withinOneTurn(line: Pair[]): Pair[][] {
  const parts: Pair[][] = [[]];
  let shift = 0;
  line.forEach(([lon, lat], i) => {
    if (Math.abs(lon + shift) > 360) {
      shift = -360 * Math.round(lon / 360);
      parts.push([[line[i - 1][0] + shift, line[i - 1][1]]]);
    }
    parts[parts.length - 1].push([lon + shift, lat]);
  });
  return parts;
}

export class ShapeUnprojector {
  /** How far a piece may stray from its edge, in radians. It is more than was asked if the budget requires that. */
  readonly tolerance: number;

  constructor(
    private readonly polygons: Polygons,
    private readonly map: ToDegrees,
    /** The error for a position that is off the map. */
    private readonly offMap: (x: number, y: number) => Error,
    tolerance: number,
  ) {
    this.tolerance = tolerance;
    // A piece that strays by d needs sqrt(d / tolerance) cuts. An edge that is too short to need any is not sampled.
    const { x, y, ringStart } = polygons;
    const short = Math.sqrt(tolerance) * map.major;
    let roots = 0;
    for (let ring = 0; ring + 1 < ringStart.length; ring++) {
      for (let i = ringStart[ring] + 1; i < ringStart[ring + 1]; i++) {
        if (Math.abs(x[i] - x[i - 1]) + Math.abs(y[i] - y[i - 1]) <= short) continue;
        const [a, b] = [this.vertexAt(x[i - 1], y[i - 1]), this.vertexAt(x[i], y[i])];
        this.eachPiece(a, b, this.leastPieces(a, b), (from, to) => (roots += Math.sqrt(this.strayOf(from, to))));
      }
    }
    this.tolerance = Math.max(tolerance, (roots / (BUDGET + x.length)) ** 2);
  }

  geometryOf(shape: number): RawGeometry {
    const { shapeStart, shellOf } = this.polygons;
    const [areas, lines]: [Pair[][][], Pair[][]] = [[], []];
    for (let ring = shapeStart[shape]; ring < shapeStart[shape + 1]; ring++) {
      const path = this.pathOf(ring);
      if (shellOf[ring] === LINE) lines.push(...withinOneTurn(path));
      else if (shellOf[ring] === ring) areas.push([path]);
      else areas[areas.length - 1].push(path);
    }
    const geometries = [
      { type: 'MultiPolygon', coordinates: areas.map((rings) => this.areaOf(rings)) },
      { type: 'MultiLineString', coordinates: lines },
    ];
    return { type: 'GeometryCollection', geometries };
  }

  /** Gives a shell and its holes longitudes that agree, and that lie within a whole turn of 0. */
  private areaOf([outline, ...holes]: Pair[][]): Pair[][] {
    const isPolar = windingOf(outline) !== 0;
    const closed = isPolar ? this.throughPole(outline) : outline;
    const [west, east] = longitudesOf(closed);
    const shift = Math.max(-west, east) > 360 ? -360 * Math.round((west + east) / 720) : 0;
    const shell = shifted(closed, shift);
    const placed = holes.map((hole) => {
      const [low, high] = longitudesOf(hole);
      const nearest = 360 * Math.round((west + east + 2 * shift - low - high) / 720);
      if (!isPolar) return shifted(hole, nearest);
      const ends = hole.filter(([lon]) => lon === low || lon === high);
      const fitting = [nearest, nearest - 360, nearest + 360].find((turn) =>
        shifted(ends, turn).every((end) => encloses(shell, end)),
      );
      return fitting === undefined ? undefined : shifted(hole, fitting);
    });
    if (Math.max(-west - shift, east + shift) > 360 || placed.includes(undefined) || holes.some(windingOf))
      throw new InputError(
        'it winds around a pole in a way that longitude and latitude cannot hold: cut it in two through the pole, or measure on the map, with --planar in place of --ground',
      );
    return [shell, ...(placed as Pair[][])];
  }

  /** Closes a ring that winds around a pole, along the meridian of its vertex that is nearest to that pole. */
  private throughPole(ring: Pair[]): Pair[] {
    const isInside = (lat: number): boolean => {
      const onMap = ring.map((place) => this.map.forward(...place));
      return encloses(onMap, this.map.forward(0, lat));
    };
    const mean = ring.reduce((sum, [, lat]) => sum + lat, 0);
    const nearer = mean > 0 ? 90 : -90;
    const pole = ring.some(([, lat]) => Math.abs(lat - nearer) < 1e-3) || isInside(nearer) ? nearer : -nearer;
    const first = ring.reduce((best, [, lat], i) => (lat * pole > ring[best][1] * pole ? i : best), 0);
    const path = [...ring.slice(first), ...shifted(ring.slice(1, first + 1), windingOf(ring))];
    return [...path, [path[path.length - 1][0], pole], [path[0][0], pole], path[0]];
  }

  private pathOf(ring: number): Pair[] {
    const { x, y, ringStart } = this.polygons;
    let last = this.vertexAt(x[ringStart[ring]], y[ringStart[ring]]);
    const path: Pair[] = [[last.lon, last.lat]];
    const follow = (a: Vertex, b: Vertex, depth: number): void => {
      const cuts = depth < DEEPEST ? Math.ceil(Math.sqrt(this.strayOf(a, b) / this.tolerance)) : 1;
      if (cuts > 1) this.eachPiece(a, b, Math.min(cuts, MOST_CUTS), (from, to) => follow(from, to, depth + 1));
      else path.push([turnedTo(b.lon, path[path.length - 1][0]), b.lat]);
    };
    for (let i = ringStart[ring] + 1; i < ringStart[ring + 1]; i++) {
      const next = this.vertexAt(x[i], y[i]);
      this.eachPiece(last, next, this.leastPieces(last, next), (from, to) => follow(from, to, 0));
      last = next;
    }
    return path;
  }

  private vertexAt(x: number, y: number): Vertex {
    const place = this.map.inverse(x, y);
    if (!place) throw this.offMap(x, y);
    return { x, y, lon: place[0], lat: place[1] };
  }

  private between(a: Vertex, b: Vertex, share: number): Vertex {
    return this.vertexAt(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share);
  }

  private leastPieces(a: Vertex, b: Vertex): number {
    return Math.ceil((Math.abs(b.x - a.x) + Math.abs(b.y - a.y)) / (LONGEST * this.map.major));
  }

  private eachPiece(a: Vertex, b: Vertex, count: number, visit: (from: Vertex, to: Vertex) => unknown): void {
    let from = a;
    for (let i = 1; i < count; i++) visit(from, (from = this.between(a, b, i / count)));
    visit(from, b);
  }

  /** How far a piece strays, in radians, from the line that is straight in longitude and latitude. */
  private strayOf(a: Vertex, b: Vertex): number {
    const parallel = Math.cos(Math.min(Math.abs(a.lat), Math.abs(b.lat)) * RADIANS);
    const [turn, north] = [(turnedTo(b.lon, a.lon) - a.lon) * RADIANS, (b.lat - a.lat) * RADIANS];
    const length = Math.sqrt((turn * parallel) ** 2 + north ** 2);
    // The bend is about the length times an eighth of the angles crossed, so most edges need no samples.
    if (length * (Math.abs(turn) + Math.abs(north)) <= this.tolerance) return 0;
    const strayAt = (share: number): number => {
      const { lon, lat } = this.between(a, b, share);
      const across = (turnedTo(lon, a.lon) - a.lon) * north - (lat - a.lat) * turn;
      return (Math.abs(across) * RADIANS * parallel) / length;
    };
    // A parabola has three quarters of its height at the quarter points. An S-bend shows there too.
    return (Math.max(strayAt(0.25), strayAt(0.75)) * 4) / 3;
  }
}
