/** Families that each break one shortcut. */
import { type Family, polar, TURN } from './family.js';

const uniform =
  (degree: number): Family =>
  (count, random) => {
    const side = Math.sqrt((count * Math.PI) / degree);
    return { count, range: 1, site: () => [side * random(), side * random()] };
  };

const mixed: Family = (count, random) => {
  const side = Math.sqrt(count) / 2;
  return { count, site: () => [side * random(), side * random(), (1 - random()) ** (-1 / 2.2)] };
};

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

const streets: Family = (n) => {
  const block = Math.round(n ** (1 / 3));
  const blocks = Math.round(Math.sqrt(n / (2 * block)));
  // For each street: all its sites, and those of the crossing street of the same number that are not at a corner.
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

/** A tight hub inside a rim, and two slanted rails; each pair is just out of reach. */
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

const giant: Family = (n) => {
  const side = Math.round(Math.sqrt(n));
  return {
    count: side * side + 1,
    site: (i) => (i === 0 ? [-1, -1, 2 * side] : [(i - 1) % side, Math.floor((i - 1) / side), 0.25]),
  };
};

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
