/** Families on which a heuristic passes its budget, so that the method behind it does the work. */
import { type Family, polar, TURN } from './family.js';

/** A town with two fifths of the sites, and one closed road that leaves and nears it along eight rays. */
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

/** A straight road along the edge between two of the 19 cones of the default spanner. */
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

/** A ring of sites without reach, among rings of disks that each come a different way into the middle. Found by the hunter. */
const nibbled: Family = (count, random) => {
  const site = (i: number): number[] => {
    const away = [3.6, 2, 1, 3.6][i % 4] * (1 - 0.8 * random());
    return [...polar(away, TURN * random()), i % 4 === 1 ? 0 : Math.max(0, away - 3.6) + 3.6 * random()];
  };
  return { count, site };
};

/** A tiny ring inside a slightly oval one, so that very many sites are almost equally near. Found by the hunter. */
const halo: Family = (count, random) => {
  const site = (i: number): number[] => {
    const [x, y] = polar(i % 2 === 0 ? 1e-6 : 0.2, TURN * random());
    return [x, 1.01 * y];
  };
  return { count, range: 1, site };
};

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
