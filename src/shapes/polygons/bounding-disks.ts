/** Each shape's reference point, and the disks around it that hold the shape and that it holds. */
import { ROUNDING } from '../../geometry/filter.js';
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';
import { evenOddMoments } from './even-odd.js';
import { firstVertex, lastVertex, LINE, type Moments, type Polygons, ringMoments, ringSpan } from './polygons.js';

export interface PolygonDisks {
  x: Float64Array;
  y: Float64Array;
  /** Where the reference point lies outside its shape, this is below 0: the shape has a point within that distance. */
  inner: Float64Array;
  outer: Float64Array;
}

/**
 * The reference point is the centroid of the shape's area, as drawn in its own coordinates; without area, that of its
 * lines, or else of its points.
 *
 * On the sphere, a degree of longitude is taken at its longest within the shape for the outer radius, and at its
 * shortest for the inner one.
 *
 * @param flawed - 1 for each shape whose rings do not simply bound its area.
 */
export function polygonDisks(p: Polygons, sphereRadius: number | null, flawed: Uint8Array): PolygonDisks {
  const size = p.shapeStart.length - 1;
  const [xs, ys, inner, outer] = [0, 1, 2, 3].map(() => new Float64Array(size));
  const metres = sphereRadius === null ? 1 : sphereRadius * RADIANS;
  for (let shape = 0; shape < size; shape++) {
    const [from, to] = [firstVertex(p, shape), lastVertex(p, shape) + 1];
    const unit = ringSpan(p.x, p.y, from, to);
    const [south, north] = p.curved ? latitudesOf(p.y, from, to) : [-Infinity, Infinity];
    const centre = centroid(p, shape, unit, flawed[shape] === 1);
    const [x, y] = [centre[0], Math.min(north, Math.max(south, centre[1]))];
    const longest = p.curved ? Math.cos(Math.max(0, south, -north) * RADIANS) + 1e-15 : 1;
    const shortest = p.curved ? Math.max(0, Math.cos(Math.max(-south, north) * RADIANS) - 1e-15) : 1;
    const error = ROUNDING * (Math.abs(x) + Math.abs(y) + 2 * unit) + 1e-320;
    const [least, most] = vertexDistances(p, shape, x, y, unit, longest);
    const depth = depthOf(p, shape, x, y, unit, shortest);
    xs[shape] = p.curved ? wrapLongitude(x % 360) : x;
    ys[shape] = y;
    outer[shape] = metres * (most + error);
    inner[shape] = metres * (depth > error ? depth - error : -least - error);
  }
  return { x: xs, y: ys, inner, outer };
}

function latitudesOf(y: Float64Array, from: number, to: number): [number, number] {
  let [south, north] = [90, -90];
  for (let i = from; i < to; i++) {
    south = Math.min(south, y[i]);
    north = Math.max(north, y[i]);
  }
  return [south, north];
}

/** The whole turns that bring a ring's part beside the shape's first, if the shape was cut at the antimeridian. */
function turnsFor(p: Polygons, shape: number, ring: number): number {
  const part = p.shellOf[ring] === LINE ? ring : p.shellOf[ring];
  return p.curved ? 360 * Math.round((p.x[firstVertex(p, shape)] - p.x[p.ringStart[part]]) / 360) : 0;
}

/** A ring's moments about its first vertex, in one dimension: 2 for area, 1 for length, and 0 for a point. */
function momentsOf(p: Polygons, ring: number, unit: number, dimension: number, flawed: boolean): Moments {
  const { x, y, ringStart, shellOf } = p;
  const [from, to] = [ringStart[ring], ringStart[ring + 1]];
  const sum = { area: dimension === 0 ? 1 : 0, x: 0, y: 0 };
  if (dimension === 2 && shellOf[ring] !== LINE) {
    if (!flawed) return ringMoments(x, y, from, to, unit);
    let end = ring + 1;
    while (shellOf[end] === ring) end++;
    if (shellOf[ring] === ring)
      return evenOddMoments(p, from, ringStart[end], unit) ?? ringMoments(x, y, from, to, unit);
  }
  for (let i = from; dimension === 1 && i < to - 1; i++) {
    const length = Math.hypot(x[i + 1] - x[i], y[i + 1] - y[i]) / unit;
    sum.area += length;
    sum.x += (length * (x[i] - x[from] + (x[i + 1] - x[from]))) / 2 / unit;
    sum.y += (length * (y[i] - y[from] + (y[i + 1] - y[from]))) / 2 / unit;
  }
  return sum;
}

function centroid(p: Polygons, shape: number, unit: number, flawed: boolean): [number, number] {
  const { x, y } = p;
  const first = firstVertex(p, shape);
  for (let dimension = 2; ; dimension--) {
    let [size, sumX, sumY] = [0, 0, 0];
    for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
      const from = p.ringStart[ring];
      const moments = momentsOf(p, ring, unit, dimension, flawed);
      size += moments.area;
      sumX += moments.x + (moments.area * (x[from] + turnsFor(p, shape, ring) - x[first])) / unit;
      sumY += moments.y + (moments.area * (y[from] - y[first])) / unit;
    }
    // In a sliver, rounding can cancel the area.
    const sound = size > (dimension === 2 ? 1e-17 : 0) && Math.max(Math.abs(sumX), Math.abs(sumY)) <= 2 * size;
    if (sound || dimension === 0) return [x[first] + (sumX / size) * unit, y[first] + (sumY / size) * unit];
  }
}

/** The distances from a point to a shape's nearest and furthest vertex, with x stretched. */
function vertexDistances(
  p: Polygons,
  shape: number,
  x: number,
  y: number,
  unit: number,
  stretch: number,
): [number, number] {
  let [least, most] = [Infinity, 0];
  const [perX, perY] = [stretch / unit, 1 / unit];
  for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
    const centre = x - turnsFor(p, shape, ring);
    for (let i = p.ringStart[ring], to = p.ringStart[ring + 1]; i < to; i++) {
      const dx = (p.x[i] - centre) * perX;
      const dy = (p.y[i] - y) * perY;
      const squared = dx * dx + dy * dy;
      if (squared < least) least = squared;
      if (squared > most) most = squared;
    }
  }
  return [Math.sqrt(least) * unit, Math.sqrt(most) * unit];
}

/** How far a point inside a shape is from its edges, with x stretched; 0 outside. */
function depthOf(p: Polygons, shape: number, x: number, y: number, unit: number, stretch: number): number {
  let [least, inside, odd] = [Infinity, false, false];
  const [perX, perY] = [stretch / unit, 1 / unit];
  for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
    if (p.shellOf[ring] === LINE) continue;
    for (let i = p.ringStart[ring], last = p.ringStart[ring + 1] - 1; i < last; i++) {
      const ax = (p.x[i] - x) * perX;
      const ay = (p.y[i] - y) * perY;
      const dx = (p.x[i + 1] - p.x[i]) * perX;
      const dy = (p.y[i + 1] - p.y[i]) * perY;
      const along = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy + 1e-300)));
      const [nearX, nearY] = [ax + along * dx, ay + along * dy];
      least = Math.min(least, nearX * nearX + nearY * nearY);
      if (p.y[i] > y !== p.y[i + 1] > y && ax * dy > ay * dx === dy > 0) odd = !odd;
    }
    if (p.shellOf[ring + 1] !== p.shellOf[ring]) [inside, odd] = [inside || odd, false];
  }
  return inside ? Math.sqrt(least) * unit : 0;
}
