/**
 * Builds the summary table, which has a row for each component or cluster: its size, centre and extent, in the file's
 * own coordinates.
 */
import { extent, groupBy, groupOf } from '../../base/arrays.js';
import type { PlainTable } from '../../formats/write/write-rows.js';
import { wrapIntoPeriod } from '../../geometry/box.js';
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';
import { hasPositions } from '../../graphs/geometric-graph.js';
import type { Polygons } from '../../shapes/polygons/polygons.js';
import type { Dataset } from '../dataset.js';
import { unwrapParts } from './unwrap.js';

type Span = [low: number, high: number];

/** @param labels - Each site's part, or -1 for none. */
export function summaryOf(
  { graph, places, outlines, ground }: Dataset,
  name: string,
  labels: Int32Array,
  count: number,
): PlainTable {
  const parts = groupBy(
    labels.map((label) => (label < 0 ? count : label)),
    count + 1,
  );
  function* rowsWith(cellsOf: (sites: Int32Array) => number[]): Generator<number[], void> {
    for (let part = 0; part < count; part++)
      yield [part, groupOf(parts, part).length, ...cellsOf(groupOf(parts, part))];
  }
  if (!hasPositions(graph)) return { header: [name, 'sites'], rows: rowsWith(() => []) };

  const { geometry } = graph;
  // Without --ground, shapes that are measured on the sphere are summarised in degrees.
  const polygons = (ground && outlines) ?? geometry.polygons;
  const { x, y, z, degrees } =
    places && (!polygons || ground) ? places : { ...geometry, degrees: geometry.sphereRadius !== null };
  // The sides of a tilted box do not cut the axes at one place, so its parts are made whole, and then lie in open space.
  const isTilted = geometry.boxVectors !== undefined;
  const axes = isTilted ? unwrapParts(geometry, labels, count) : z ? [x, y, z] : [x, y];
  const box = isTilted ? undefined : geometry.box;
  const periods = axes.map((_, axis) => (degrees && axis === 0 ? 360 : (box?.[axis] ?? Infinity)));
  const names = degrees ? ['lon', 'lat'] : ['x', 'y', 'z'].slice(0, axes.length);
  const sides = degrees ? ['west', 'east', 'south', 'north'] : names.flatMap((axis) => [`min_${axis}`, `max_${axis}`]);
  const fromZero = degrees && x.some((lon) => lon > 180) && x.every((lon) => lon >= 0);
  const cellsOf = (sites: Int32Array): number[] => {
    const extents = axes.map((values, axis) => extentOf(spansOf(polygons, values, axis, sites), periods[axis]));
    const centre = degrees
      ? centreOnSphere(x, y, sites)
      : axes.map((values, axis) => meanOf(values, sites, extents[axis], periods[axis]));
    if (degrees && fromZero) centre[0] = centre[0] < 0 ? Number((centre[0] + 360).toFixed(11)) : centre[0];
    else if (degrees) extents[0] = extents[0].map((lon) => (Math.abs(lon) > 180 ? wrapLongitude(lon) : lon)) as Span;
    return [...centre, ...extents.flat()];
  };
  return { header: [name, 'sites', ...names, ...sides], rows: rowsWith(cellsOf) };
}

/** The intervals that some sites cover along an axis: one for each point, or for each ring of a polygon. */
function* spansOf(
  polygons: Polygons | undefined,
  values: Float64Array,
  axis: number,
  sites: Int32Array,
): Generator<Span, void> {
  for (const site of sites) {
    if (!polygons) yield [values[site], values[site]];
    for (let ring = polygons?.shapeStart[site] ?? 0; polygons && ring < polygons.shapeStart[site + 1]; ring++) {
      const own = (axis === 0 ? polygons.x : polygons.y).subarray(
        polygons.ringStart[ring],
        polygons.ringStart[ring + 1],
      );
      yield extent(own);
    }
  }
}

/**
 * The shortest interval that covers all spans. On a periodic axis that is the complement of the widest gap, and low >
 * high if it wraps around.
 */
function extentOf(spans: Iterable<Span>, period: number): Span {
  const all: Span[] = [];
  const whole: Span = [Infinity, -Infinity];
  for (const span of spans) {
    whole[0] = Math.min(whole[0], span[0]);
    whole[1] = Math.max(whole[1], span[1]);
    if (period < Infinity) all.push(span);
  }
  if (whole[1] - whole[0] <= period / 2) return whole;
  const origin = whole[1] - whole[0] <= period ? whole[0] : 0;
  const moved = all.map(([low, high]): Span => {
    const start = low >= origin && low <= origin + period ? low : origin + wrapIntoPeriod(low - origin, period);
    return start === low ? [low, high] : [start, start + (high - low)];
  });
  moved.sort((a, b) => a[0] - b[0]);
  const last = moved.reduce((most, [, high]) => Math.max(most, high), -Infinity);
  let [covered, widest, reached]: [Span, number, number] = [
    [moved[0][0], last],
    moved[0][0] + period - last,
    Math.max(moved[0][1], last - period),
  ];
  for (const [low, high] of moved) {
    if (low - reached > Math.max(0, widest) + 1e-12 * period) [covered, widest] = [[low, reached], low - reached];
    reached = Math.max(reached, high);
  }
  return covered;
}

function meanOf(values: Float64Array, sites: Int32Array, [low, high]: Span, period: number): number {
  const along = (site: number): number =>
    period < Infinity ? wrapIntoPeriod(values[site] - low + 1e-9 * period, period) - 1e-9 * period : values[site] - low;
  const mean = low + sites.reduce((sum, site) => sum + along(site) / sites.length, 0);
  // If the extent wraps around, report the mean in [0, period) when the sites lie there, and otherwise on the nearer
  // side.
  const seam = high >= 0 && low <= period ? period : (low + high + period) / 2;
  return sites.length === 1
    ? values[sites[0]]
    : Number((low > high && mean >= seam ? mean - period : mean).toPrecision(14));
}

/** The direction of the mean of the unit vectors. */
function centreOnSphere(lon: Float64Array, lat: Float64Array, sites: Int32Array): number[] {
  let [x, y, z] = [0, 0, 0];
  for (const site of sites) {
    const parallel = Math.cos(lat[site] * RADIANS);
    x += parallel * Math.cos(lon[site] * RADIANS);
    y += parallel * Math.sin(lon[site] * RADIANS);
    z += Math.sin(lat[site] * RADIANS);
  }
  return [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((angle) => Number((angle / RADIANS).toFixed(11)));
}
