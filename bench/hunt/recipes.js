// A recipe is plain data that makes an input of any size: a few crowds, each with a place, a form and a rule for radii;
// or a lifelike family, with a factor on its reach.
import * as dg from '../../dist/index.js';
import { LIFELIKE_FAMILIES } from '../../dist/generate/lifelike.js';
import { seededRandom, workload } from '../../dist/generate/workloads.js';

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
  depth: (random) => round(logUniform(random, 1e-3, 1)),
  ordered: (random) => random() < 0.5,
};

export const MODELS = ['disk', 'transmission', 'unit', 'square', 'diamond'];
/** Each site becomes a triangle within its disk, or a line across it. */
export const SHAPES = ['polygon', 'line'];

const SPACES = [
  'plane',
  'plane',
  'plane',
  'sphere',
  'space',
  'box',
  'tilted box',
  'box in space',
  'tilted box in space',
];

/** The recipe's space, or the plane if its model does not exist there. */
function spaceOf({ model, space }) {
  if (model === 'square' || model === 'diamond') return 'plane';
  return SHAPES.includes(model) && space !== 'sphere' ? 'plane' : space;
}

/** The models in which a lifelike family can be built. */
function modelsOf(family) {
  const { shape, range } = workload(family, 100, 1);
  return shape === 'polygon' ? ['polygon'] : range === undefined ? ['disk', 'transmission'] : ['unit'];
}

/** Whether the bounds of docs/bounds.md cover a recipe. They leave out shapes, space, and links as long as a box. */
export function hasProvenBounds(recipe) {
  if (SHAPES.includes(recipe.model)) return false;
  return recipe.family ? !workload(recipe.family, 100, 1).dimensions : ['plane', 'sphere'].includes(spaceOf(recipe));
}

const newCrowd = (random) =>
  Object.fromEntries(Object.entries(CROWD_GENES).map(([name, gene]) => [name, gene(random)]));

export function newRecipe(random, models) {
  const model = pick(random, models);
  const families = Object.keys(LIFELIKE_FAMILIES).filter((family) => modelsOf(family).includes(model));
  if (families.length > 0 && random() < 0.25)
    return { model, family: pick(random, families), factor: round(logUniform(random, 0.5, 4)) };
  const crowds = Array.from({ length: pick(random, [1, 2, 2, 2, 3]) }, () => newCrowd(random));
  return {
    model,
    space: pick(random, SPACES),
    side: round(logUniform(random, 1, 30)),
    reversed: random() < 0.5,
    crowds,
  };
}

/** Changes a gene or a few, or takes a crowd from another recipe. */
export function mutate(random, recipe, other, models) {
  if (recipe.family) return { ...recipe, factor: round(Math.min(30, recipe.factor * 2 ** (2 * random() - 1))) };
  const child = structuredClone(recipe);
  const { crowds } = child;
  do {
    const [crowd, gene, choice] = [pick(random, crowds), pick(random, Object.keys(CROWD_GENES)), random()];
    if (choice < 0.4) crowd[gene] = CROWD_GENES[gene](random);
    else if (choice < 0.75 && typeof crowd[gene] === 'number')
      crowd[gene] = round(
        Math.min(['parameter', 'miss'].includes(gene) ? 1 : 30, crowd[gene] * 2 ** (2 * random() - 1)),
      );
    else if (choice < 0.85 && crowds.length < 4) crowds.push(structuredClone(pick(random, other.crowds ?? crowds)));
    else if (choice < 0.9 && crowds.length > 1) crowds.splice(crowds.indexOf(crowd), 1);
    else if (choice < 0.95) child.model = pick(random, models);
    else [child.space, child.side] = [pick(random, SPACES), round(logUniform(random, 1, 30))];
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

/** About n sites as { x, y, r }, with z in space, or as { lon, lat, r } on a sphere of radius 1,000. */
export function sitesOf(recipe, n, seed = 1) {
  const { model, crowds } = recipe;
  const random = seededRandom(seed);
  const total = crowds.reduce((sum, { share }) => sum + share, 0);
  const curved = spaceOf(recipe) === 'sphere';
  const deep = spaceOf(recipe).endsWith('space');
  const place = ([x, y]) => (curved ? { lon: 20 + x * 0.09, lat: 50 + y * 0.0573 } : { x, y });
  const [target] = crowds;
  const middle = place(polar(target.away, target.turn));
  const distance = (site) => {
    if (curved) return dg.diskGraph([site, middle], { range: 0, sphereRadius: 1000 }).length(0, 1);
    const [dx, dy] = [Math.abs(site.x - middle.x), Math.abs(site.y - middle.y)];
    return model === 'square' ? Math.max(dx, dy) : model === 'diamond' ? dx + dy : Math.hypot(dx, dy, site.z ?? 0);
  };
  return crowds.flatMap((crowd) => {
    const count = Math.ceil((n * crowd.share) / total);
    const spacing = crowd.size * Math.max(1 / Math.sqrt(count), deep ? Math.cbrt(crowd.depth / count) : 0);
    return pointsOf(crowd, count, random).map((point) => {
      const site = place(point);
      if (deep) site.z = crowd.size * crowd.depth * (2 * random() - 1);
      const toTarget = Math.max(0, distance(site) - target.size);
      const { reach, miss } = crowd;
      return {
        ...site,
        r: RADII[crowd.radii]({ reach, miss, spacing, toTarget, targetSize: target.size, u: random() }),
      };
    });
  });
}

function optionsOf(space, side) {
  if (space === 'sphere') return { sphereRadius: 1000 };
  const dimensions = space.endsWith('space') ? 3 : 2;
  if (!space.includes('box')) return { dimensions };
  const tilt = space.startsWith('tilted') ? 0.4 * side : 0;
  const axes = [0, 1, 2].slice(0, dimensions);
  return { dimensions, box: axes.map((edge) => axes.map((axis) => (axis === edge ? side : axis < edge ? tilt : 0))) };
}

function shapeOf(model, { x, y, lon = x, lat = y, r }, index) {
  const radius = x === undefined ? Math.min(10, 0.0573 * r) : r;
  const corner = (turns) => polar(radius, index + TURN * turns).map((offset, axis) => offset + [lon, lat][axis]);
  if (radius < 1e-12) return { type: 'Point', coordinates: [lon, lat] };
  if (model === 'line') return { type: 'LineString', coordinates: [0, 1 / 2].map(corner) };
  return { type: 'Polygon', coordinates: [[0, 1 / 3, 2 / 3, 0].map(corner)] };
}

function lifelikeInput({ family, factor }, n, seed = 1) {
  const { count, site, shape, geo, gap, range, dimensions, box } = workload(family, n, seed);
  const rows = Array.from({ length: count }, (_, i) => site(i));
  if (shape === 'polygon') {
    const ringOf = (flat) => Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2));
    const sites = rows.map((flat) => ({ type: 'Polygon', coordinates: [ringOf(flat)] }));
    return { sites, options: { geo, gap: gap * factor } };
  }
  const sites = rows.map((row) => ({
    ...(geo ? { lon: row[0], lat: row[1] } : { x: row[0], y: row[1] }),
    ...(dimensions === 3 && { z: row[2] }),
    ...(range === undefined && { r: row.at(-1) * factor }),
  }));
  return { sites, options: { dimensions, box, range: range && range * factor } };
}

/** The sites or shapes of a recipe, and the options that link them. A lifelike family of shapes has n vertices. */
export function inputOf(recipe, n, seed) {
  if (recipe.family) return lifelikeInput(recipe, n, seed);
  const { model, crowds } = recipe;
  const sites = sitesOf(recipe, n, seed);
  if (recipe.reversed) sites.reverse();
  if (model === 'square' || model === 'diamond') return { sites, options: { shape: model } };
  const options = optionsOf(spaceOf(recipe), recipe.side);
  if (SHAPES.includes(model))
    return { sites: sites.map((site, i) => shapeOf(model, site, i)), options: { sphereRadius: options.sphereRadius } };
  if (model !== 'unit') return { sites, options };
  const range = 2 * sites.at(-1).r || crowds[0].reach;
  for (const site of sites) delete site.r;
  return { sites, options: { ...options, range } };
}

export function graphOf({ model }, { sites, options }) {
  if (SHAPES.includes(model)) return dg.shapeGraph({ polygons: sites }, options);
  if (options.shape) return dg.shapeGraph(sites, options);
  return (model === 'transmission' ? dg.transmissionGraph : dg.diskGraph)(sites, options);
}
