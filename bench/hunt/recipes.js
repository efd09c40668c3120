// A recipe is plain data that makes an input of any size: a few crowds, each with a place, a form and a rule for radii.
import * as dg from '../../dist/index.js';
import { seededRandom } from '../../dist/generate/workloads.js';

const TURN = 2 * Math.PI;
const polar = (away, angle) => [away * Math.cos(angle), away * Math.sin(angle)];

/** Points within about a unit of the origin, from two numbers in [0, 1), a parameter in [0, 1) and the crowd's size. */
const FORMS = {
  disk: (u, v) => polar(Math.sqrt(u), TURN * v),
  annulus: (u, v, p) => polar(1 - p * u, TURN * v),
  arc: (u, _, p) => polar(1, TURN * u * Math.min(1, 2 * p + 0.01)),
  line: (u) => [2 * u - 1, 0],
  rails: (u, v, p) => [2 * u - 1, v < 0.5 ? -p : p],
  parabola: (u) => [2 * u - 1, (2 * u - 1) ** 2],
  spiral: (u, _, p) => polar(2 ** (-40 * p * u), 200 * u),
  rays: (u, v, p) => polar(u, (TURN * Math.floor(v * (3 + 60 * p))) / Math.ceil(3 + 60 * p)),
  flower: (u, _, p) => polar(1 + 0.2 * Math.sin(TURN * u * Math.ceil(20 * p)), TURN * u),
  clumps: (u, v, p) => polar(1, Math.floor(u * Math.sqrt(1e4 * p))).map((value) => value + 1e-6 * v),
  lattice: (u, _, __, count) => {
    const side = Math.ceil(Math.sqrt(count));
    return [(Math.floor(u * count) % side) / side, Math.floor((u * count) / side) / side];
  },
};

/** A radius from the crowd's `reach`, the distance `toTarget` to the first crowd, and the crowd's spacing. */
const RADII = {
  zero: () => 0,
  equal: ({ reach }) => reach,
  spaced: ({ reach, spacing }) => Math.min(2, reach) * spacing,
  uniform: ({ reach, u }) => reach * u,
  heavy: ({ reach, spacing, u }) => (Math.min(2, reach) * spacing) / Math.sqrt(1e-9 + u),
  grazing: ({ toTarget, miss }) => toTarget * (1 - miss),
  hiding: ({ toTarget, miss, u }) => toTarget * (1 - miss) * Math.min(1, 0.3 + 1.4 * u),
  nibbling: ({ toTarget, u, targetSize }) => toTarget + targetSize * u,
};

const pick = (random, items) => items[Math.floor(random() * items.length)];
const logUniform = (random, low, high) => low * (high / low) ** random();
const round = (value) => Number(value.toPrecision(3));

const CROWD_GENES = {
  form: (random) => pick(random, Object.keys(FORMS)),
  radii: (random) => pick(random, Object.keys(RADII)),
  share: (random) => round(logUniform(random, 0.2, 1)),
  size: (random) => round(random() < 0.6 ? logUniform(random, 0.1, 10) : logUniform(random, 1e-7, 1)),
  away: (random) => (random() < 0.5 ? 0 : round(logUniform(random, 0.1, 30))),
  turn: (random) => round(TURN * random()),
  squash: (random) => (random() < 0.6 ? 1 : round(logUniform(random, 0.01, 1))),
  parameter: (random) => round(random()),
  reach: (random) => round(logUniform(random, 0.01, 10)),
  miss: (random) => round(logUniform(random, 1e-9, 0.1)),
  ordered: (random) => random() < 0.5,
};

export const MODELS = ['disk', 'transmission', 'unit', 'square', 'diamond'];

const newCrowd = (random) =>
  Object.fromEntries(Object.entries(CROWD_GENES).map(([name, gene]) => [name, gene(random)]));

export function newRecipe(random, models) {
  const crowds = Array.from({ length: pick(random, [1, 2, 2, 2, 3]) }, () => newCrowd(random));
  return { model: pick(random, models), sphere: random() < 0.25, reversed: random() < 0.5, crowds };
}

/** Changes a gene or a few, or takes a crowd from another recipe. */
export function mutate(random, recipe, other, models) {
  const child = structuredClone(recipe);
  const { crowds } = child;
  do {
    const [crowd, gene, choice] = [pick(random, crowds), pick(random, Object.keys(CROWD_GENES)), random()];
    if (choice < 0.4) crowd[gene] = CROWD_GENES[gene](random);
    else if (choice < 0.75 && typeof crowd[gene] === 'number')
      crowd[gene] = round(
        Math.min(['parameter', 'miss'].includes(gene) ? 1 : 30, crowd[gene] * 2 ** (2 * random() - 1)),
      );
    else if (choice < 0.85 && crowds.length < 4) crowds.push(structuredClone(pick(random, other.crowds)));
    else if (choice < 0.9 && crowds.length > 1) crowds.splice(crowds.indexOf(crowd), 1);
    else if (choice < 0.95) child.model = pick(random, models);
    else child.sphere = !child.sphere;
  } while (random() < 0.5);
  return child;
}

function pointsOf({ form, size, away, turn, squash, parameter, ordered }, count, random) {
  return Array.from({ length: count }, (_, i) => {
    const [a, b] = FORMS[form](ordered ? (i + 0.5) / count : random(), random(), parameter, count);
    const [x, y] = [away + size * a, size * squash * b];
    return [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
  });
}

/** About n sites as { x, y, r }, or as { lon, lat, r } on a sphere of radius 1,000. */
export function sitesOf({ model, sphere, crowds }, n, seed = 1) {
  const random = seededRandom(seed);
  const total = crowds.reduce((sum, { share }) => sum + share, 0);
  const curved = sphere && !['square', 'diamond'].includes(model);
  const place = ([x, y]) => (curved ? { lon: 20 + x * 0.09, lat: 50 + y * 0.0573 } : { x, y });
  const [target] = crowds;
  const middle = place(polar(target.away, target.turn));
  const distance = (site) => {
    if (curved) return dg.diskGraph([site, middle], { range: 0, sphereRadius: 1000 }).length(0, 1);
    const [dx, dy] = [Math.abs(site.x - middle.x), Math.abs(site.y - middle.y)];
    return model === 'square' ? Math.max(dx, dy) : model === 'diamond' ? dx + dy : Math.hypot(dx, dy);
  };
  return crowds.flatMap((crowd) => {
    const count = Math.ceil((n * crowd.share) / total);
    const spacing = crowd.size / Math.sqrt(count);
    return pointsOf(crowd, count, random).map((point) => {
      const site = place(point);
      const toTarget = Math.max(0, distance(site) - target.size);
      const { reach, miss } = crowd;
      return {
        ...site,
        r: RADII[crowd.radii]({ reach, miss, spacing, toTarget, targetSize: target.size, u: random() }),
      };
    });
  });
}

export function graphOf(recipe, n, seed) {
  const { model, crowds } = recipe;
  const sites = sitesOf(recipe, n, seed);
  if (recipe.reversed) sites.reverse();
  if (model === 'square' || model === 'diamond') return dg.shapeGraph(sites, { shape: model });
  const options = 'lon' in sites[0] ? { sphereRadius: 1000 } : {};
  if (model === 'transmission') return dg.transmissionGraph(sites, options);
  return dg.diskGraph(sites, model === 'unit' ? { ...options, range: 2 * sites.at(-1).r || crowds[0].reach } : options);
}
