/**
 * Builds the summary table, which has a row for each component or cluster: its size, centre and extent, in the file's
 * own coordinates; the totals of any columns of numbers; and in a full summary, its group, gyration and area.
 */
import { extent, groupBy, groupOf } from '../../base/arrays.js';
import { OptionError } from '../../base/errors.js';
import { takeName } from '../../base/words.js';
import type { PlainTable } from '../../formats/write/write-rows.js';
import { wrapIntoPeriod } from '../../geometry/box.js';
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';
import { hasPositions } from '../../graphs/geometric-graph.js';
import type { Geometry } from '../../graphs/geometry.js';
import type { Polygons } from '../../shapes/polygons/polygons.js';
import type { Dataset } from '../dataset.js';
import { areasOf } from '../../graphs/areas.js';
import { gyrationOf, gyrationOnSphere } from './measures.js';
import { unwrapParts } from './unwrap.js';

type Span = [low: number, high: number];

type Column = [name: string, cell: (sites: Int32Array) => number | string];

/** @param labels - Each site's part, or -1 for none. */
export function summaryOf(dataset: Dataset, name: string, labels: Int32Array, count: number, full = false): PlainTable {
  const { graph, places, outlines, ground, numbers = [] } = dataset;
  const parts = groupBy(
    labels.map((label) => (label < 0 ? count : label)),
    count + 1,
  );
  const taken = new Set<string>();
  const added = numbers.map(({ name, values }): Column => [
    takeName(`sum_${name}`, taken),
    (sites) => totalOf(sites, (site) => values[site]),
  ]);
  function* rowsWith(cellsOf: (sites: Int32Array) => number[]): Generator<(number | string)[], void> {
    for (let part = 0; part < count; part++) {
      const sites = groupOf(parts, part);
      yield [part, sites.length, ...cellsOf(sites), ...added.map(([, cell]) => cell(sites))];
    }
  }
  if (!hasPositions(graph)) {
    if (full) throw new OptionError('--full measures the sites, and this file has no coordinates: leave it out');
    return { header: [name, 'sites'], rows: rowsWith(() => []) };
  }

  const { geometry } = graph;
  let unwrapped: Float64Array[] | undefined;
  const whole = (): Float64Array[] => (unwrapped ??= unwrapParts(geometry, labels, count));
  if (full) added.push(...fullColumns(geometry, dataset.groupNames, whole));
  // Without --ground, shapes that are measured on the sphere are summarised in degrees.
  const polygons = (ground && outlines) ?? geometry.polygons;
  const { x, y, z, degrees } =
    places && (!polygons || ground) ? places : { ...geometry, degrees: geometry.sphereRadius !== null };
  // The sides of a tilted box do not cut the axes at one place, so its parts are made whole, and then lie in open space.
  const isTilted = geometry.boxVectors !== undefined;
  const axes = isTilted ? whole() : z ? [x, y, z] : [x, y];
  const box = isTilted ? undefined : geometry.box;
  const periods = axes.map((_, axis) => (degrees && axis === 0 ? 360 : (box?.[axis] ?? Infinity)));
  const names = degrees ? ['lon', 'lat'] : ['x', 'y', 'z'].slice(0, axes.length);
  const sides = degrees ? ['west', 'east', 'south', 'north'] : names.flatMap((axis) => [`min_${axis}`, `max_${axis}`]);
  const fromZero = degrees && x.some((lon) => lon > 180) && x.every((lon) => lon >= 0);
  const centreAlong = (axis: number, sites: Int32Array, [low, high]: Span): number => {
    const period = periods[axis];
    const mean = meanOf(axes[axis], sites, [low, high], period);
    if (high - low + (low > high ? period : 0) <= period / 2) return mean;
    // So long a part may overlap itself along the axis, and then the widest gap is not where it ends.
    const values = whole()[axis];
    const followed = totalOf(sites, (site) => values[site] / sites.length);
    const turns = (followed - mean) / period;
    return Math.abs(turns - Math.round(turns)) < 1e-9 ? mean : Number(followed.toPrecision(14));
  };
  const cellsOf = (sites: Int32Array): number[] => {
    const extents = axes.map((values, axis) => extentOf(spansOf(polygons, values, axis, sites), periods[axis]));
    const centre = degrees ? centreOnSphere(x, y, sites) : extents.map((span, axis) => centreAlong(axis, sites, span));
    if (degrees && fromZero) centre[0] = centre[0] < 0 ? Number((centre[0] + 360).toFixed(11)) : centre[0];
    else if (degrees) extents[0] = extents[0].map((lon) => (Math.abs(lon) > 180 ? wrapLongitude(lon) : lon)) as Span;
    return [...centre, ...extents.flat()];
  };
  return { header: [name, 'sites', ...names, ...sides, ...added.map(([title]) => title)], rows: rowsWith(cellsOf) };
}

/** @param whole - Gives the coordinates with each part in one piece. */
function fullColumns(geometry: Geometry, groupNames: string[] | undefined, whole: () => Float64Array[]): Column[] {
  const { x, y, groups, sphereRadius } = geometry;
  const areaOf = areasOf(geometry);
  const rounded = (value: number): number => Number(value.toPrecision(12));
  const gyration = (sites: Int32Array): number =>
    sphereRadius === null
      ? gyrationOf(whole(), sites)
      : sphereRadius * gyrationOnSphere(geometry, sites, centreOnSphere(x, y, sites));
  const columns: Column[] = [['gyration', (sites) => rounded(gyration(sites))]];
  if (groups && groupNames) columns.unshift(['group', (sites) => groupNames[groups[sites[0]]]]);
  if (areaOf) columns.push(['area', (sites) => rounded(totalOf(sites, areaOf))]);
  return columns;
}

/** Neumaier's compensated sum, so that rounding errors do not grow with the number of sites. */
function totalOf(sites: Int32Array, valueOf: (site: number) => number): number {
  let [sum, lost] = [0, 0];
  for (const site of sites) {
    const value = valueOf(site);
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return Number.isFinite(sum) ? sum + lost : sum;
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
