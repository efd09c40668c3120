// Plain algorithms on a matrix of links. They share no code with the library.
import { range } from './random.js';

/** The printed decimals of some numbers, as integers over one power of ten. */
export function exactIntegers(values) {
  const parts = values.map((value) => {
    const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(String(value));
    return [BigInt(sign + whole + fraction), Number(exponent) - fraction.length];
  });
  const least = parts.reduce((low, [digits, exponent]) => (digits === 0n ? low : Math.min(low, exponent)), 400);
  return parts.map(([digits, exponent]) => (digits === 0n ? 0n : digits * 10n ** BigInt(exponent - least)));
}

const abs = (value) => (value < 0n ? -value : value);
const BALLS = {
  disk: (dx, dy, reach) => dx * dx + dy * dy <= reach * reach,
  square: (dx, dy, reach) => abs(dx) <= reach && abs(dy) <= reach,
  diamond: (dx, dy, reach) => abs(dx) + abs(dy) <= reach,
};

export function planarLinks(sites, { range: all, gap = 0, shape = 'disk' }, directed) {
  const [common, extra, ...flat] = exactIntegers([all ?? 0, gap, ...sites.flatMap(({ x, y, r }) => [x, y, r ?? 0])]);
  return (s, t) => {
    const reach = (all === undefined ? flat[3 * s + 2] + (directed ? 0n : flat[3 * t + 2]) : common) + extra;
    return BALLS[shape](flat[3 * s] - flat[3 * t], flat[3 * s + 1] - flat[3 * t + 1], reach);
  };
}

/** Vincenty's formula on a sphere. */
export function greatCircle(a, b, radius = 6371008.8) {
  const [p, q, turn] = [a.lat, b.lat, b.lon - a.lon].map((degrees) => (degrees * Math.PI) / 180);
  const across = Math.hypot(
    Math.cos(q) * Math.sin(turn),
    Math.cos(p) * Math.sin(q) - Math.sin(p) * Math.cos(q) * Math.cos(turn),
  );
  return radius * Math.atan2(across, Math.sin(p) * Math.sin(q) + Math.cos(p) * Math.cos(q) * Math.cos(turn));
}

/** The truth about a graph: its lists of neighbours, and its lengths. */
export function truthOf(n, linked, length) {
  const matrix = range(n).map((s) => range(n).map((t) => s !== t && linked(s, t)));
  return { n, linked: (s, t) => matrix[s][t], length, out: range(n).map((s) => range(n).filter((t) => matrix[s][t])) };
}

export function hopsFrom({ n, out }, sources, avoid = -1) {
  const hops = Array(n).fill(-1);
  const queue = [...new Set(sources)];
  for (const source of queue) hops[source] = 0;
  for (const s of queue) {
    for (const t of out[s]) {
      if (hops[t] < 0 && t !== avoid) {
        hops[t] = hops[s] + 1;
        queue.push(t);
      }
    }
  }
  return hops;
}

export function lengthsFrom({ n, out }, weight, source, banned = () => false) {
  const best = Array(n).fill(Infinity);
  const done = Array(n).fill(false);
  best[source] = 0;
  for (;;) {
    let s = -1;
    for (let t = 0; t < n; t++) if (!done[t] && best[t] < Infinity && (s < 0 || best[t] < best[s])) s = t;
    if (s < 0) return best;
    done[s] = true;
    for (const t of out[s]) if (!banned(s, t)) best[t] = Math.min(best[t], best[s] + weight(s, t));
  }
}

/** Labels in the order of first sites. */
export function componentLabels(truth, weak) {
  const { n, linked } = truth;
  const graph = weak ? { n, out: range(n).map((s) => range(n).filter((t) => linked(s, t) || linked(t, s))) } : truth;
  const labels = Array(n).fill(-1);
  const reach = range(n).map((s) => (weak ? null : hopsFrom(graph, [s])));
  let count = 0;
  for (const s of range(n)) {
    if (labels[s] >= 0) continue;
    const hops = reach[s] ?? hopsFrom(graph, [s]);
    for (const t of range(n)) if (hops[t] >= 0 && (weak || reach[t][s] >= 0)) labels[t] = count;
    count++;
  }
  return labels;
}

export function leastPerimeter({ n, out, linked, length }) {
  let best = Infinity;
  for (let s = 0; s < n; s++) {
    for (const t of out[s])
      for (const u of out[t]) if (linked(u, s)) best = Math.min(best, length(s, t) + length(t, u) + length(u, s));
  }
  return best;
}

/** For each link out of the site, the best way back that is not its reverse. */
export function cycleThrough(truth, weight, site) {
  const ways = truth.out[site].map(
    (t) => weight(site, t) + lengthsFrom(truth, weight, t, (a, b) => a === site || (a === t && b === site))[site],
  );
  return Math.min(...ways);
}

export function girthOf(truth, weight) {
  return Math.min(...range(truth.n).map((site) => cycleThrough(truth, weight, site)));
}

export function cutSitesOf(truth) {
  return range(truth.n).filter((site) => {
    const hops = hopsFrom(truth, truth.out[site].slice(0, 1), site);
    return truth.out[site].some((t) => hops[t] < 0);
  });
}

/** Links and lengths in space, in a box or both, by trying the images on either side. Both are from exact integers. */
export function flatMetric(sites, { range: all, gap = 0, dimensions = 2, box = [] }, directed) {
  const axes = ['x', 'y', 'z'].slice(0, dimensions);
  const sides = axes.map((_, axis) => (box[axis] < Infinity ? box[axis] : 0));
  const size = Math.max(...sides, ...sites.flatMap((site) => axes.map((axis) => Math.abs(site[axis]))));
  const rows = sites.map((site) => [...axes.map((axis) => site[axis]), site.r ?? 0]);
  const [common, extra, unit, ...rest] = exactIntegers([all ?? 0, gap, size, ...sides, ...rows.flat()]);
  const at = (site, column) => rest[dimensions + site * (dimensions + 1) + column];
  const offsets = (s, t) =>
    axes.map((_, axis) => {
      const [apart, side] = [abs(at(s, axis) - at(t, axis)), rest[axis]];
      if (side === 0n) return apart;
      const [below, above] = [apart - (apart / side) * side, (apart / side + 1n) * side - apart];
      return below < above ? below : above;
    });
  const reach = (s, t) =>
    (all === undefined ? at(s, dimensions) + (directed ? 0n : at(t, dimensions)) : common) + extra;
  return {
    linked: (s, t) => offsets(s, t).reduce((sum, part) => sum + part * part, 0n) <= reach(s, t) ** 2n,
    length: (s, t) =>
      size * Math.hypot(...offsets(s, t).map((part) => (part && Number((part << 100n) / unit) / 2 ** 100) || 0)),
    size,
  };
}
