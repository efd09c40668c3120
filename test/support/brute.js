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
    const dx = abs(flat[3 * s] - flat[3 * t]);
    return dx <= reach && BALLS[shape](dx, flat[3 * s + 1] - flat[3 * t + 1], reach);
  };
}

const radians = (degrees) => (degrees * Math.PI) / 180;

/** Vincenty's formula on a sphere. */
export function greatCircle(a, b, radius = 6371008.8) {
  const p = radians(a.lat);
  const q = radians(b.lat);
  const turn = radians(b.lon - a.lon);
  const across = Math.hypot(
    Math.cos(q) * Math.sin(turn),
    Math.cos(p) * Math.sin(q) - Math.sin(p) * Math.cos(q) * Math.cos(turn),
  );
  return radius * Math.atan2(across, Math.sin(p) * Math.sin(q) + Math.cos(p) * Math.cos(q) * Math.cos(turn));
}

/** The truth about a graph: its lists of neighbours, and its lengths. Each pair is asked about once. */
export function truthOf(n, linked, length) {
  const matrix = new Uint8Array(n * n);
  const out = range(n).map(() => []);
  for (let s = 0; s < n; s++) {
    for (let t = 0; t < n; t++) {
      if (s === t || !linked(s, t)) continue;
      matrix[s * n + t] = 1;
      out[s].push(t);
    }
  }
  const lengths = range(n).map(() => null);
  return {
    n,
    out,
    linked: (s, t) => t >= 0 && t < n && matrix[s * n + t] === 1,
    length: (s, t) => ((lengths[s] ??= Array(n))[t] ??= length(s, t)),
  };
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

/** Dijkstra's algorithm. Past `most`, a length may be given as too long. */
export function lengthsFrom({ n, out }, weight, source, banned = () => false, most = Infinity) {
  const best = Array(n).fill(Infinity);
  const open = [source];
  best[source] = 0;
  while (open.length > 0) {
    let nearest = 0;
    for (let i = 1; i < open.length; i++) if (best[open[i]] < best[open[nearest]]) nearest = i;
    const [s] = open.splice(nearest, 1);
    if (best[s] > most) break;
    for (const t of out[s]) {
      if (banned(s, t)) continue;
      if (best[t] === Infinity) open.push(t);
      best[t] = Math.min(best[t], best[s] + weight(s, t));
    }
  }
  return best;
}

/** Labels in the order of first sites. */
export function componentLabels(truth, weak) {
  const { n, out } = truth;
  const back = range(n).map(() => []);
  out.forEach((list, s) => list.forEach((t) => back[t].push(s)));
  const ways = weak ? [out.map((list, s) => list.concat(back[s]))] : [out, back];
  const labels = Array(n).fill(-1);
  let count = 0;
  for (const s of range(n)) {
    if (labels[s] >= 0) continue;
    const searches = ways.map((lists) => hopsFrom({ n, out: lists }, [s]));
    for (let t = 0; t < n; t++) if (searches.every((hops) => hops[t] >= 0)) labels[t] = count;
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

/** For each link out of the site, the best way back that is not its reverse; or `least`, if none is shorter. */
export function cycleThrough(truth, weight, site, least = Infinity) {
  for (const t of truth.out[site]) {
    const banned = (a, b) => a === site || (a === t && b === site);
    least = Math.min(least, weight(site, t) + lengthsFrom(truth, weight, t, banned, least - weight(site, t))[site]);
  }
  return least;
}

export function girthOf(truth, weight) {
  return range(truth.n).reduce((least, site) => cycleThrough(truth, weight, site, least), Infinity);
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
  const offset = (s, t, axis) => {
    const apart = abs(at(s, axis) - at(t, axis));
    const side = rest[axis];
    if (side === 0n) return apart;
    const below = apart % side;
    const above = side - below;
    return below < above ? below : above;
  };
  const offsets = (s, t) => axes.map((_, axis) => offset(s, t, axis));
  const reach = (s, t) =>
    (all === undefined ? at(s, dimensions) + (directed ? 0n : at(t, dimensions)) : common) + extra;
  return {
    linked(s, t) {
      const most = reach(s, t);
      let left = most * most;
      for (let axis = 0; axis < dimensions && left >= 0n; axis++) {
        const part = offset(s, t, axis);
        left -= part * part;
      }
      return left >= 0n;
    },
    length: (s, t) =>
      size * Math.hypot(...offsets(s, t).map((part) => (part && Number((part << 100n) / unit) / 2 ** 100) || 0)),
    size,
  };
}

/** Lays each component out by the nearest images, and sees along which edges of the box a link does not fit. */
export function windingsOf(truth, turns, edges) {
  const wraps = range(edges).map(() => false);
  const laid = [];
  for (const root of range(truth.n)) {
    const queue = laid[root] ? [] : [root];
    laid[root] ??= wraps.map(() => 0);
    for (const s of queue) {
      for (const t of truth.out[s]) {
        const wanted = turns(s, t).map((count, edge) => laid[s][edge] + count);
        if (!laid[t]) queue.push(t);
        laid[t] ??= wanted;
        wanted.forEach((count, edge) => (wraps[edge] ||= count !== laid[t][edge]));
      }
    }
  }
  return wraps;
}
