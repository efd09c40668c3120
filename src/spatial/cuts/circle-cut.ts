/**
 * A cut of O(sqrt n) cliques on every input (Diameter, Lemma 5.2), with circles for the paper's nested squares.
 *
 * Take a ball of radius R that holds at most a third of the sites, while its inner half holds a fixed share of them.
 * Between the two lie sqrt(n) circles. A disk smaller than their spacing meets O(1) of them. Larger disks, of radius s,
 * form O((R / s)^2) cliques there, each of which meets a share s / R of the circles. So the mean circle meets
 * O(sqrt n) cliques. One circle may leave more than two thirds outside, so this is repeated there, O(1) times.
 */
import { gatherInts, identity, select } from '../../base/arrays.js';
import { ROUNDING } from '../../geometry/metric.js';
import { type CutInput, crossingsByLevel, type Cut } from './cut.js';

type Point = [number, number, number];

const [OUTSIDE, CROSSED, INSIDE] = [0, 1, 2];

export function circleCut(crowd: CutInput): Cut {
  const { sites, radius } = crowd;
  const most = Math.floor((2 * sites.length) / 3);
  const groupOf = groupNumbers(crowd);
  const state = new Uint8Array(sites.length);
  let inside = 0;
  for (let outside = identity(sites.length); outside.length > most;) {
    const { centre, reach } = denseBall(crowd, outside, most - inside);
    const height = distances(crowd, outside, centre);
    const half = Float64Array.from(outside, (place, i) => radius[place] + ROUNDING * height[i]);
    const level = thinnestCircle(height, half, gatherInts(groupOf, outside), reach);
    outside.forEach((place, i) => {
      if (height[i] - half[i] <= level) state[place] = height[i] + half[i] < level ? INSIDE : CROSSED;
      if (state[place] === INSIDE) inside++;
    });
    outside = outside.filter((place) => state[place] === OUTSIDE);
  }
  const [first, crossed, second] = [INSIDE, CROSSED, OUTSIDE].map((part) => sites.filter((_, i) => state[i] === part));
  return { sites: crossed, cliques: crowd.group(crossed), sides: [first, second] };
}

/** The number of each place's group. */
function groupNumbers({ sites, group }: CutInput): Int32Array {
  const numbers = new Map<number, number>();
  group(sites).forEach((members, number) => members.forEach((site) => numbers.set(site, number)));
  return sites.map((site) => numbers.get(site) as number);
}

function positionOf({ disks, sites }: CutInput, place: number): Point {
  return [disks.x[sites[place]], disks.y[sites[place]], disks.spatial ? disks.z[sites[place]] : 0];
}

function distances({ disks, sites }: CutInput, places: Int32Array, [a, b, c]: Point): Float64Array {
  const { x, y, z, spatial } = disks;
  const result = new Float64Array(places.length);
  disks.monitor.countSteps(places.length);
  for (let i = 0; i < places.length; i++) {
    const site = sites[places[i]];
    result[i] = Math.sqrt((x[site] - a) ** 2 + (y[site] - b) ** 2 + (spatial ? (z[site] - c) ** 2 : 0));
  }
  return result;
}

/**
 * A ball with at most `room` sites strictly inside and at least one more on it, whose inner half holds a fixed share of
 * them. It moves to the fullest cell of the last ball, for as long as that halves its radius.
 */
function denseBall(crowd: CutInput, places: Int32Array, room: number): { centre: Point; reach: number } {
  let centre = positionOf(crowd, places[0]);
  for (let last = Infinity; ;) {
    const height = distances(crowd, places, centre);
    const order = identity(places.length);
    select(order, height, 0, places.length - 1, room);
    const reach = height[order[room]];
    if (reach === 0 || reach >= last / 2) return { centre, reach };
    last = reach;
    centre = fullestCell(crowd, gatherInts(places, order.subarray(0, room + 1)), centre, reach);
  }
}

/** Cells to a radius. The diagonal of one is under a quarter of it, also in space. */
const CELLS = 7;

/** One of the sites in the fullest cell of a ball. */
function fullestCell(crowd: CutInput, places: Int32Array, centre: Point, reach: number): Point {
  const width = 2 * CELLS + 3;
  const counts = new Int32Array(width ** 3);
  let [fullest, most] = [places[0], 0];
  for (const place of places) {
    const cell = positionOf(crowd, place).reduce(
      (number, value, axis) => number * width + Math.floor((CELLS * (value - centre[axis])) / reach + CELLS + 1.5),
      0,
    );
    if (++counts[cell] > most) [fullest, most] = [place, counts[cell]];
  }
  return positionOf(crowd, fullest);
}

/** The radius, from half of `reach` to all of it, whose circle meets the fewest groups for each site that it takes. */
function thinnestCircle(height: Float64Array, half: Float64Array, groupOf: Int32Array, reach: number): number {
  const last = Math.ceil(4 * Math.sqrt(height.length));
  const step = reach / 2 / last;
  if (!(step > 0)) return reach;

  const groups = groupOf.reduce((most, group) => Math.max(most, group + 1), 0);
  const [low, high] = [Infinity, -Infinity].map((none) => new Float64Array(groups).fill(none));
  const taken = new Int32Array(last + 2);
  groupOf.forEach((group, i) => {
    low[group] = Math.min(low[group], height[i] - half[i]);
    high[group] = Math.max(high[group], height[i] + half[i]);
    taken[Math.min(last + 1, Math.max(0, Math.ceil((height[i] - half[i] - reach / 2) / step)))]++;
  });
  const present = identity(groups).filter((group) => low[group] <= high[group]);
  const middles = Float64Array.from(present, (group) => (low[group] + high[group]) / 2);
  const halves = Float64Array.from(present, (group) => (high[group] - low[group]) / 2);
  const crossed = crossingsByLevel(middles, halves, reach / 2, step, last);

  let [thinnest, least] = [last, Infinity];
  for (let level = 0, sum = 0; level <= last; level++) {
    sum += taken[level];
    if ((crossed[level] + 1) / sum < least) [thinnest, least] = [level, (crossed[level] + 1) / sum];
  }
  return Math.min(reach, reach / 2 + thinnest * step);
}
