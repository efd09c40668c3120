/** Families whose eccentricities are nearly equal, or lead one way, so that few bounds close them. */
import { type Family, polar, TURN } from './family.js';

/** Disks of any radius up to 0.3 in the unit square; with a hub, the first covers all. */
const dense =
  (hub: boolean): Family =>
  (count, random) => ({ count, site: (i) => [random(), random(), hub && i === 0 ? 5 : 0.3 * random()] });

/** Strong and weak transmitters by turns, one to a unit of area. */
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

export const EVEN_FAMILIES: Record<string, Family> = {
  'dense-unequal': dense(false),
  'dense-hub': dense(true),
  gateways,
  'ring-road': ringRoad,
  cascade,
};
