/**
 * The families of generated inputs, in three tables; lifelike.ts has a fourth. Each family defeats some shortcut;
 * docs/families.md says which.
 */

/** One generated input. Its sites are made one at a time, so that they need not all be in memory. */
export interface Workload {
  count: number;
  /** The link range, in a family without radii. */
  range?: number;
  /** What the sites are, if not disks. */
  shape?: 'diamond' | 'polygon';
  /** The gap within which polygons are linked. */
  gap?: number;
  /** Present if the sites have a z, after x and y. */
  dimensions?: 3;
  /** The sides of a periodic box. */
  box?: number[];
  /** Whether x and y are longitude and latitude. The range and the gap are then in metres. */
  geo?: boolean;
  /**
   * Returns the coordinates and perhaps r; for a polygon, x and y of each vertex of its closed ring. It must be called
   * once for each site, in order.
   */
  site: (index: number) => number[];
}

/** Makes an input of about n sites. */
export type Family = (n: number, random: () => number) => Workload;

export const TURN = 2 * Math.PI;

export const polar = (radius: number, angle: number): number[] => [radius * Math.cos(angle), radius * Math.sin(angle)];

/** Uniform in a square, at this mean degree. */
const uniform =
  (degree: number): Family =>
  (count, random) => {
    const side = Math.sqrt((count * Math.PI) / degree);
    return { count, range: 1, site: () => [side * random(), side * random()] };
  };

/** Uniform in a square, with radii from a Pareto distribution. */
const mixed: Family = (count, random) => {
  const side = Math.sqrt(count) / 2;
  return { count, site: () => [side * random(), side * random(), (1 - random()) ** (-1 / 2.2)] };
};

/** Clusters of very different sizes, each densest at its centre. */
const towns: Family = (count, random) => {
  const side = Math.sqrt(count) / 8;
  const centres = Array.from({ length: Math.ceil(count / 500) }, () => [side * random(), side * random()]);
  const site = (): number[] => {
    const centre = centres[Math.floor(centres.length * random() ** 2)];
    return polar(2 * random() ** 3, TURN * random()).map((offset, axis) => centre[axis] + offset);
  };
  return { count, range: 1, site };
};

const lattice: Family = (n) => {
  const side = Math.round(Math.sqrt(n));
  return { count: side * side, range: 0.1, site: (i) => [(i % side) / 10, Math.floor(i / side) / 10] };
};

/** A square grid of streets, with sites one unit apart along them. Its only cycles go around whole blocks. */
const streets: Family = (n) => {
  const block = Math.round(n ** (1 / 3));
  const blocks = Math.round(Math.sqrt(n / (2 * block)));
  // Each street's sites are numbered together with those of the crossing street of the same number, less the crossings.
  const perBlock = 2 * block - 1;
  const perStreet = blocks * perBlock + 1;
  const site = (i: number): number[] => {
    const street = Math.floor(i / perStreet) * block;
    const within = (i % perStreet) % perBlock;
    const along = Math.floor((i % perStreet) / perBlock) * block + Math.ceil(within / 2);
    return within > 0 && within % 2 === 0 ? [along, street] : [street, along];
  };
  return { count: (blocks + 1) * perStreet, range: 1, site };
};

const ring: Family = (count) => ({ count, range: 1, site: (i) => polar((0.9 * count) / TURN, (TURN * i) / count) });

const band: Family = (count, random) => {
  const radius = count / (TURN * 3 * 20);
  return { count, range: 1, site: () => polar(radius + 3 * random(), TURN * random()) };
};

/**
 * A tight cluster inside a circle of sites, and two slanted parallel rows. Each pair of groups is just out of reach.
 */
const nearMiss: Family = (count, random) => {
  const miss = 1 + 1e-8;
  const site = (i: number): number[] => {
    const [angle, along] = [TURN * random(), 0.5 * random()];
    if (i % 4 < 2) return i % 4 === 0 ? [1e-9 * random(), 1e-9 * random()] : polar(miss, angle);
    const away = i % 4 === 2 ? 0 : miss;
    return [5 + 0.6 * along - 0.8 * away, 0.8 * along + 0.6 * away];
  };
  return { count, range: 1, site };
};

/** A lattice of disjoint disks, and one disk that meets them all. */
const giant: Family = (n) => {
  const side = Math.round(Math.sqrt(n));
  return {
    count: side * side + 1,
    site: (i) => (i === 0 ? [-1, -1, 2 * side] : [(i - 1) % side, Math.floor((i - 1) / side), 0.25]),
  };
};

/** A lattice of pairs of small disks, under up to 200 disks that each have four times the radius of the last. */
const nested: Family = (n) => {
  const levels = Math.min(200, Math.floor((2 * n) / 3));
  const side = Math.round(Math.sqrt((n - levels) / 2));
  const site = (i: number): number[] => {
    if (i < levels) return [-4 * side * 4 ** i, 0, 6 * side * 4 ** i];
    const [pair, second] = [(i - levels) >> 1, (i - levels) % 2];
    return [(pair % side) + second / 8, Math.floor(pair / side), 0.125 + second / 4];
  };
  return { count: levels + 2 * side * side, site };
};

const stacked: Family = (count) => ({ count, range: 1, site: (i) => [i % 10, 0] });

/** The families on which speed is usually measured. */
export const PLAIN_FAMILIES: Record<string, Family> = {
  'uniform-1': uniform(1),
  'uniform-4.5': uniform(4.5),
  'uniform-20': uniform(20),
  'uniform-200': uniform(200),
  'uniform-2000': uniform(2000),
  mixed,
  towns,
  lattice,
  streets,
  ring,
  band,
  'near-miss': nearMiss,
  giant,
  nested,
  stacked,
};

/**
 * A dense cluster with two fifths of the sites, and one closed road that runs away from it and back along eight rays.
 */
const compass: Family = (count, random) => {
  const stops = [[0, 0]];
  for (let ray = 0; ray < 8; ray++)
    for (const away of ray % 2 === 0 ? [0.1, 1] : [1, 0.1]) stops.push(polar(away, (TURN * ray) / 8));
  stops.push([0, 0]);
  const lengths = stops.slice(1).map(([x, y], leg) => Math.hypot(x - stops[leg][0], y - stops[leg][1]));
  const onRoad = Math.ceil(0.6 * count);
  const scale = onRoad / lengths.reduce((sum, length) => sum + length);
  const site = (i: number): number[] => {
    if (i >= onRoad) return [0.01 * random(), 0.01 * random()];
    let [leg, along] = [0, i / scale];
    while (along > lengths[leg]) along -= lengths[leg++];
    return stops[leg].map((from, axis) => scale * (from + ((stops[leg + 1][axis] - from) * along) / lengths[leg]));
  };
  return { count, range: 1.1, site };
};

/** A zone with three fifths of the sites. Half of the disks around it stop just short of it, and hide among smaller ones. */
const keepOut =
  (zone: number, inner: number, clearance: number): Family =>
  (count, random) => {
    const site = (i: number): number[] => {
      if (i % 5 < 3) return [...polar(zone * Math.sqrt(random()), TURN * random()), inner];
      const away = 10 + 10 * random();
      const share = random() < 0.5 ? 1 : 0.3 + 0.7 * random();
      return [...polar(away, TURN * random()), share * (away - zone - clearance)];
    };
    return { count, site };
  };

/** A straight row of sites along the boundary between two of the 19 cones of the default spanner. */
const coneRoad: Family = (count) => ({
  count,
  range: 2,
  site: (i) => polar(i / count, (TURN * 3.381966) / 19 - TURN / 4 + 1e-7),
});

/** Two slanted rows of diamonds, just out of each other's reach. */
const diamondRows: Family = (count, random) => {
  const site = (i: number): number[] => {
    const along = 0.3 * random();
    const row = i % 2 === 0 ? 0 : 0.5000001;
    return [row + along, row - along];
  };
  return { count, range: 1, shape: 'diamond', site };
};

/** A ring of sites of radius 0, among disks that each reach a different distance into it. `npm run hunt` found it. */
const nibbled: Family = (count, random) => {
  const site = (i: number): number[] => {
    const away = [3.6, 2, 1, 3.6][i % 4] * (1 - 0.8 * random());
    return [...polar(away, TURN * random()), i % 4 === 1 ? 0 : Math.max(0, away - 3.6) + 3.6 * random()];
  };
  return { count, site };
};

/** A tiny ring inside a slightly oval one, so that very many sites are almost equally near. `npm run hunt` found it. */
const halo: Family = (count, random) => {
  const site = (i: number): number[] => {
    const [x, y] = polar(i % 2 === 0 ? 1e-6 : 0.2, TURN * random());
    return [x, 1.01 * y];
  };
  return { count, range: 1, site };
};

/** Families on which a heuristic exceeds its budget, so that its fallback does the work. */
export const HARD_FAMILIES: Record<string, Family> = {
  compass,
  'keep-out': keepOut(1e-3, 0, 0.009),
  'keep-out-linked': keepOut(1e-3, 2e-3, 0.009),
  'keep-out-wide': keepOut(1, 1e-7, 1e-6),
  'cone-road': coneRoad,
  'diamond-rows': diamondRows,
  nibbled,
  halo,
};

/** Disks of any radius up to 0.3 in the unit square. With `hub`, the first disk covers all the others. */
const dense =
  (hub: boolean): Family =>
  (count, random) => ({ count, site: (i) => [random(), random(), hub && i === 0 ? 5 : 0.3 * random()] });

/** Strong and weak transmitters alternately, at a density of one for each unit of area. */
const gateways: Family = (count, random) => {
  const side = Math.sqrt(count);
  return { count, site: (i) => [side * random(), side * random(), i % 2 === 0 ? 3 : 0.5] };
};

const ringRoad: Family = (count, random) => ({
  count,
  range: 0.1,
  site: () => polar(1 + 0.001 * random(), TURN * random()),
});

/** Each transmitter reaches the next, and is just too weak to reach the one before. */
const cascade: Family = (count) => ({
  count,
  site: (i) => [i * (4 * count - i), 0, 4 * count - 2 * i - 1],
});

/**
 * Families on which a search bounds few other eccentricities, because those are nearly equal or the links are one-way.
 */
export const EVEN_FAMILIES: Record<string, Family> = {
  'dense-unequal': dense(false),
  'dense-hub': dense(true),
  gateways,
  'ring-road': ringRoad,
  cascade,
};
