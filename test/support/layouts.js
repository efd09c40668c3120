// Planar layouts rich in ties, duplicates, collinear sites and long cycles. Most are in small integers.
import { range } from './random.js';

const lattice = (random, n) => {
  const side = Math.ceil(Math.sqrt(n) * random.pick([0.6, 1, 1.5, 3]));
  const radii = random.pick([[1], [2], [0, 1], [0.5], [1, 2, 3], [0, 0.5, 1, 5], [2.5, 5]]);
  return range(n).map(() => [random.int(0, side), random.int(0, side), random.pick(radii)]);
};

/** Distinct lattice points that reach only their four neighbours, so there is no triangle. */
const maze = (random, n, unit) => {
  const side = Math.ceil(Math.sqrt(n * random.pick([1.1, 1.3, 1.6])));
  const radii = random.pick([[1], [1, 1.2, 1.4], [1, 1, 1, 1.25, 0.8]]);
  return random
    .shuffle(range(side * side))
    .slice(0, n)
    .map((i) => [i % side, Math.floor(i / side), unit * random.pick(radii)]);
};

/** The only triangle is far longer than the maze's cycles. */
const mazeAndTriangle = (random, n, unit) =>
  [
    [-90, 0],
    [-70, 0],
    [-80, 15],
  ]
    .slice(0, n)
    .map(([x, y]) => [x, y, 25 * unit])
    .concat(maze(random, Math.max(0, n - 3), unit));

const line = (random, n) =>
  range(n)
    .map(() => random.int(0, n))
    .map((t) => [3 * t, 4 * t, random.pick([0, 2.5, 5, 5, 10])]);

const scattered = (random, n) => {
  const side = Math.sqrt(n) * random.pick([0.5, 1, 1.5, 2.5]);
  const radius = random.pick([
    () => 1,
    () => 0.8 + 0.4 * random.next(),
    () => 0.3 / (0.01 + random.next()),
    () => 2 * random.next(),
  ]);
  return range(n).map(() => [side * random.next(), side * random.next(), radius()]);
};

/** Rings of different scales, side by side: a small ring is shorter than a large triangle. */
const rings = (random, n, unit) => {
  const sites = [];
  for (let left = 0; sites.length < n;) {
    const count = Math.min(n - sites.length, random.pick([3, 3, 4, 5, 6, 9, 30]));
    const size = count === 3 ? random.pick([4, 9]) : random.pick([0.1, 0.5, 1]);
    const step = 2 * size * Math.sin(Math.PI / Math.max(2, count));
    for (const angle of range(count).map((i) => (2 * Math.PI * i) / count)) {
      sites.push([
        left + size * (1 + Math.cos(angle)),
        size * Math.sin(angle),
        unit * step * (1.02 + 0.25 * random.next()),
      ]);
    }
    left += size * random.pick([2.5, 4, 6]) + random.pick([0, 20]);
  }
  return sites;
};

/** Disks that shrink along a loop, so that most links go one way. */
const oneWay = (random, n, unit) => {
  let [x, y, heading, step] = [0, 0, 0, 1];
  const loop = random.int(5, 12);
  return range(n).map((i) => {
    step = 1 + 0.6 * Math.sin((2 * Math.PI * i) / loop) * random.next();
    const site = [x, y, unit * step * 1.01];
    heading += (2 * Math.PI) / loop + (i % loop === 0 ? random.next() : 0);
    [x, y] = [x + step * Math.cos(heading), y + step * Math.sin(heading)];
    return site;
  });
};

const scales = (random, n) =>
  range(n)
    .map(() => 4 ** random.int(0, 12))
    .map((size) => [random.int(-3, 3) * size, random.int(-3, 3) * size, random.int(0, 3) * size]);

export const LAYOUTS = [
  lattice,
  lattice,
  maze,
  maze,
  mazeAndTriangle,
  line,
  scattered,
  scattered,
  rings,
  rings,
  oneWay,
  scales,
];

/** A hub in a rim, and two rails, at any rotation. A few pairs reach; the rest miss by `miss`. */
export function nearMisses(random, n, unit, miss) {
  const turn = random.pick([0, Math.PI / 4, random.next() * 7]);
  const hub = random.pick([0, 1e-9, 1e-3]);
  const uneven = random.pick([0, 0, 0.3]);
  return range(n).map((i) => {
    const apart = 1 + (random.next() < 2 / n ? -miss : miss);
    const [angle, along, shift] = [7 * random.next(), 0.5 * random.next(), uneven * random.next()];
    const [x, y, r] = [
      [hub * Math.cos(angle), hub * Math.sin(angle), unit],
      [(hub + apart) * Math.cos(angle), (hub + apart) * Math.sin(angle), unit],
      [5 + along, -shift, unit + shift],
      [5 + along, apart, unit],
    ][i % 4];
    return [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn), r];
  });
}

/**
 * A zone of small sites, and two tight bunches of disks that graze it: a few touch its nearest site, and the others miss
 * that by a little or by much. Distances are in the norm of the shape.
 */
export function grazers(random, n, unit, shape) {
  const norm = { square: Math.max, diamond: (a, b) => a + b }[shape] ?? Math.hypot;
  const [zone, bunch] = [random.pick([1e-4, 0.01, 1]), random.pick([0.01, 1, 3])];
  const [inner, miss] = [random.pick([0, 0, zone / 8, zone]), random.pick([1e-3, 1e-6])];
  const small = range(n >> 1).map(() => [zone * random.next(), zone * random.next(), inner]);
  const headings = [7 * random.next(), (random.int(0, 7) * Math.PI) / 4];
  const large = range(n - small.length).map(() => {
    const heading = random.pick(headings);
    const [x, y] = [Math.cos(heading), Math.sin(heading)].map((along) => 20 * along + bunch * random.next());
    const nearest = Math.min(30, ...small.map(([a, b]) => norm(Math.abs(a - x), Math.abs(b - y))));
    const share = random.next() < 3 / n ? 1 + miss : random.pick([1 - miss, 1 - miss, random.next()]);
    return [x, y, share * (nearest - (unit === 1 ? 0 : inner))];
  });
  return random.shuffle([...small, ...large]);
}
