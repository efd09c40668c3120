/** Each polygon's reference point, and the disks around it that hold the polygon and that it holds. */
import { winding } from './polygon-tests.js';
import { type Polygons, ringMoments } from './polygons.js';
import { ROUNDING } from './predicates.js';
import { RADIANS, wrapLongitude } from './sphere.js';

export interface PolygonDisks {
  x: Float64Array;
  y: Float64Array;
  inner: Float64Array;
  outer: Float64Array;
}

/**
 * The reference point is the centroid of the polygon's area, as drawn in its own coordinates.
 *
 * On the sphere, a degree of longitude is taken at its longest within the polygon for the outer radius, and at its
 * shortest for the inner one.
 */
export function polygonDisks(p: Polygons, sphereRadius: number | null): PolygonDisks {
  const size = p.shapeStart.length - 1;
  const disks = {
    x: new Float64Array(size),
    y: new Float64Array(size),
    inner: new Float64Array(size),
    outer: new Float64Array(size),
  };
  const curved = sphereRadius !== null;
  const metres = curved ? sphereRadius * RADIANS : 1;
  for (let shape = 0; shape < size; shape++) {
    const box = p.boxStart[shape] + 4;
    const south = p.boxes[box + 2];
    const north = p.boxes[box + 3];
    const unit = Math.max(p.boxes[box + 1] - p.boxes[box], north - south);
    const [x, y] = centroid(p, shape, unit, curved);
    const longest = curved ? Math.cos(Math.max(0, south, -north) * RADIANS) + 1e-15 : 1;
    const shortest = curved ? Math.max(0, Math.cos(Math.max(-south, north) * RADIANS) - 1e-15) : 1;
    const blur = ROUNDING * (Math.abs(x) + Math.abs(y) + unit) + 1e-320;
    disks.x[shape] = curved ? wrapLongitude(x) : x;
    disks.y[shape] = y;
    disks.outer[shape] = metres * (farthest(p, shape, x, y, unit, longest, curved) + blur);
    if (winding(p, shape, x, y) > 0)
      disks.inner[shape] = metres * Math.max(0, nearest(p, shape, x, y, unit, shortest) - blur);
  }
  return disks;
}

/** The whole turns that bring a ring's part beside the shape's first, if the shape was cut at the antimeridian. */
function turnsFor(p: Polygons, shape: number, ring: number, curved: boolean): number {
  return curved
    ? 360 * Math.round((p.x[p.ringStart[p.shapeStart[shape]]] - p.x[p.ringStart[p.shellOf[ring]]]) / 360)
    : 0;
}

function centroid(p: Polygons, shape: number, unit: number, curved: boolean): [number, number] {
  const { x, y, ringStart, boxes } = p;
  const first = ringStart[p.shapeStart[shape]];
  let [area, sumX, sumY] = [0, 0, 0];
  for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
    const from = ringStart[ring];
    const moments = ringMoments(x, y, from, ringStart[ring + 1], unit);
    area += moments.area;
    sumX += moments.x + (moments.area * (x[from] + turnsFor(p, shape, ring, curved) - x[first])) / unit;
    sumY += moments.y + (moments.area * (y[from] - y[first])) / unit;
  }
  // In a sliver, rounding can cancel the area.
  if (!(area > 0 && Math.abs(sumX) <= 2 * area)) return [x[first], y[first]];
  const box = p.boxStart[shape] + 4;
  return [
    x[first] + (sumX / area) * unit,
    Math.min(boxes[box + 3], Math.max(boxes[box + 2], y[first] + (sumY / area) * unit)),
  ];
}

function farthest(
  p: Polygons,
  shape: number,
  x: number,
  y: number,
  unit: number,
  stretch: number,
  curved: boolean,
): number {
  let most = 0;
  for (let ring = p.shapeStart[shape]; ring < p.shapeStart[shape + 1]; ring++) {
    const centre = x - turnsFor(p, shape, ring, curved);
    for (let i = p.ringStart[ring]; i < p.ringStart[ring + 1]; i++) {
      const dx = (stretch * (p.x[i] - centre)) / unit;
      const dy = (p.y[i] - y) / unit;
      most = Math.max(most, dx * dx + dy * dy);
    }
  }
  return Math.sqrt(most) * unit;
}

function nearest(p: Polygons, shape: number, x: number, y: number, unit: number, stretch: number): number {
  let least = Infinity;
  for (let i = p.ringStart[p.shapeStart[shape]]; i < p.ringStart[p.shapeStart[shape + 1]] - 1; i++) {
    if (p.ringOf[i] !== p.ringOf[i + 1]) continue;
    const ax = (stretch * (p.x[i] - x)) / unit;
    const ay = (p.y[i] - y) / unit;
    const dx = (stretch * (p.x[i + 1] - p.x[i])) / unit;
    const dy = (p.y[i + 1] - p.y[i]) / unit;
    const along = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy + 1e-300)));
    least = Math.min(least, (ax + along * dx) ** 2 + (ay + along * dy) ** 2);
  }
  return Math.sqrt(least) * unit;
}
