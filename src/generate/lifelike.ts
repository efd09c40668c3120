/** Families of generated inputs that resemble real data: simulations, scans, tracks and maps. docs/families.md lists them. */
import { RADIANS } from '../geometry/sphere.js';
import { type Family, polar, TURN } from './families.js';

/** A standard normal deviate, by the Box-Muller transform. */
const normal = (random: () => number): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(TURN * random());

const METRES_IN_A_DEGREE = 111_200;

/** Turns metres east and north of 10 degrees east, at this latitude, into longitude and latitude. */
function inDegrees(latitude: number, [east, north]: number[]): number[] {
  return [10 + east / (METRES_IN_A_DEGREE * Math.cos(latitude * RADIANS)), latitude + north / METRES_IN_A_DEGREE];
}

/** Uniform in a periodic unit cube, at a mean degree of 12. */
const liquid: Family = (count, random) => ({
  count,
  dimensions: 3,
  box: [1, 1, 1],
  range: Math.cbrt(12 / 4.19 / count),
  site: () => [random(), random(), random()],
});

/** Spheres with log-normal radii in a periodic cube, one for each unit of volume. */
const packing: Family = (count, random) => {
  const side = Math.cbrt(count);
  const site = (): number[] => [side * random(), side * random(), side * random(), 0.36 * Math.exp(normal(random) / 2)];
  return { count, dimensions: 3, box: [side, side, side], site };
};

const CONCENTRATION = 8;

/** The radius, as a share of the whole, that holds this share of the mass of a Navarro-Frenk-White halo. By bisection. */
function radiusHolding(share: number): number {
  const massWithin = (radius: number): number => Math.log(1 + radius) - radius / (1 + radius);
  const wanted = share * massWithin(CONCENTRATION);
  let radius = 0;
  for (let step = CONCENTRATION / 2; step > 1e-8; step /= 2) if (massWithin(radius + step) < wanted) radius += step;
  return radius / CONCENTRATION;
}

/** Three fifths of the particles in 300 halos of 200 times the mean density, linked at a fifth of the mean spacing. */
const halos: Family = (count, random) => {
  const all = Array.from({ length: 300 }, (_, i) => ({
    centre: [random(), random(), random()],
    share: 0.0955 / (i + 1),
  }));
  const site = (): number[] => {
    let draw = random();
    const halo = all.find(({ share }) => (draw -= share) < 0);
    if (!halo) return [random(), random(), random()];
    const away = radiusHolding(random()) * Math.cbrt(halo.share / 838);
    const z = 2 * random() - 1;
    const direction = [...polar(Math.sqrt(1 - z * z), TURN * random()), z];
    return direction.map((part, axis) => (halo.centre[axis] + away * part + 1) % 1);
  };
  return { count, dimensions: 3, box: [1, 1, 1], range: 0.2 / Math.cbrt(count), site };
};

/** A laser scan of the ground and four walls from one spot, in projected coordinates, to the millimetre. */
const scan: Family = (count, random) => {
  const site = (): number[] => {
    const [east, north] = polar(1, TURN * random());
    const slope = Math.tan(-1.1 + 1.4 * random());
    const away = Math.min(15 / Math.max(Math.abs(east), Math.abs(north)), slope < 0 ? -1.6 / slope : Infinity);
    const exact = [5e5 + away * east, 55e5 + away * north, 101.6 + away * slope];
    return exact.map((metres) => Math.round(1000 * metres + 3 * normal(random)) / 1000);
  };
  return { count, dimensions: 3, range: 0.3, site };
};

/** A commuter's fixes: seven tenths at stops, and the rest on the way from one to the next. */
const commute: Family = (count, random) => {
  const stops = Array.from({ length: 12 }, (_, i) => polar(1500 + 1500 * random(), (TURN * i) / 12));
  const site = (): number[] => {
    const stop = Math.floor(11 * random() ** 2);
    const along = random() < 0.7 ? 0 : random();
    const fix = stops[stop].map((from, axis) => from + (stops[stop + 1][axis] - from) * along + 8 * normal(random));
    return inDegrees(52.5, fix);
  };
  return { count, geo: true, range: 25, site };
};

/** A loop of 600 fixes. All the others are at ten stops along it. */
const circuit: Family = (count, random) => {
  const site = (i: number): number[] =>
    i < 600
      ? polar(1910, (TURN * i) / 600)
      : polar(1910, (TURN * ((i % 10) + 0.5)) / 10).map((metres) => metres + 10 * normal(random));
  return { count, range: 25, site };
};

/** Touching disks, as floating point places them, so that every link is a near tie. */
const hexagonal: Family = (count) => {
  const side = Math.round(Math.sqrt(count));
  const site = (i: number): number[] => {
    const row = Math.floor(i / side);
    return [(i % side) + (row % 2) / 2, (row * Math.sqrt(3)) / 2];
  };
  return { count, range: 1, site };
};

/** Access points, and as many clients of radius 0. */
const clients: Family = (count, random) => ({
  count,
  site: (i) => [random(), random(), i % 2 === 0 ? Math.sqrt(40 / Math.PI / count) : 0],
});

/** What a raster of 32-bit floats holds where it has no data. */
const NO_DATA = -3.4028235e38;

/** Uniform in projected coordinates, but for the first site. */
const noData: Family = (count, random) => {
  const side = 10 * Math.sqrt(count);
  const site = (i: number): number[] =>
    i === 0 ? [NO_DATA, NO_DATA] : [5e5 + side * random(), 55e5 + side * random()];
  return { count, range: 16, site };
};

/** Closes a ring that is given in metres, and flattens it. With `geo`, it is placed at 50 degrees north. */
function ringOf(vertices: number[][], geo: boolean): number[] {
  return [...vertices, vertices[0]].flatMap((vertex) => (geo ? inDegrees(50, vertex) : vertex));
}

/** Ragged patches of 100 to 20,000 vertices, with about n vertices in all. */
const habitat =
  (geo: boolean): Family =>
  (n, random) => {
    const sizes: number[] = [];
    for (let left = n; left > 0; left -= sizes[sizes.length - 1])
      sizes.push(Math.floor(Math.min(20_000, 100 / random() ** 0.8)));
    const site = (i: number): number[] => {
      const centre = [90 * Math.sqrt(n) * random(), 90 * Math.sqrt(n) * random()];
      const radius = 14 * Math.sqrt(sizes[i]) * (1 + random());
      const waves = Array.from({ length: 9 }, (_, octave) => ({
        frequency: Math.floor(2 ** octave * (2 + random())),
        phase: TURN * random(),
        height: 0.25 / 1.7 ** octave,
      }));
      const vertices = Array.from({ length: sizes[i] }, (_, vertex) => {
        const angle = (TURN * vertex) / sizes[i];
        let swell = 0;
        for (const { frequency, phase, height } of waves) swell += height * Math.sin(frequency * angle + phase);
        return polar(radius * Math.exp(swell), angle).map((offset, axis) => centre[axis] + offset);
      });
      return ringOf(vertices, geo);
    };
    return { count: sizes.length, shape: 'polygon', geo, gap: 10_000, site };
  };

/** The two banks of a river, 200 m apart for 50 km, with about n vertices in all. */
const river =
  (geo: boolean): Family =>
  (n) => {
    const site = (bank: number): number[] => {
      const side = bank === 0 ? 1 : -1;
      const shore = Array.from({ length: Math.ceil(n / 2) }, (_, i) => [
        (1e5 * i) / n,
        100 * side + 500 * Math.sin((20 * i) / n),
      ]);
      return ringOf([...shore, [5e4, 5000 * side], [0, 5000 * side]], geo);
    };
    return { count: 2, shape: 'polygon', geo, gap: 190, site };
  };

export const LIFELIKE_FAMILIES: Record<string, Family> = {
  liquid,
  packing,
  halos,
  scan,
  commute,
  circuit,
  hexagonal,
  clients,
  'no-data': noData,
  habitat: habitat(true),
  'habitat-plane': habitat(false),
  river: river(true),
  'river-plane': river(false),
};
