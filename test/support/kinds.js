// Seeded cases of every kind of graph, each with the truth about it.
import { diskGraph, explicitGraph, shapeGraph, transmissionGraph } from '../../dist/index.js';
import { flatMetric, greatCircle, planarLinks, truthOf } from './brute.js';
import { LAYOUTS } from './layouts.js';
import { gapCase } from './gaps.js';
import { range } from './random.js';
import { customCase, polygonCase } from './shapes.js';
import { tiltedCase } from './tilted.js';

/** A value with its decimal point moved. */
function shifted(value, exponent) {
  const [digits, power] = value.toExponential().split('e');
  return Number(`${digits}e${Number(power) + exponent}`);
}

/** Sites and options in the plane. Decimal scales and offsets turn integer ties into ties that doubles miss. */
export function planarInput(random, n, directed, layout = random.pick(LAYOUTS)) {
  const exponent = random.pick([0, 0, -1, -1, -2, 3, -30, 120, -170, 200, -305]);
  const offset = random.pick([0, 0, 0, 7, 1e6, -1e9]);
  const scaled = (value) => shifted(value, exponent);
  const raw = layout(random, n, directed ? 1 : 0.5);
  const sites = raw.map(([x, y, r]) => ({ x: scaled(x + offset), y: scaled(y), r: scaled(r) }));
  const options = random.pick([
    {},
    {},
    {},
    { gap: scaled(random.pick([0.25, 1])) },
    { range: scaled(random.pick([0, 1, 1, 1.5, 2, 5])) },
  ]);
  return { sites, options };
}

export function planarCase({ sites, options }, directed, build = directed ? transmissionGraph : diskGraph) {
  const length = (s, t) => Math.hypot(sites[s].x - sites[t].x, sites[s].y - sites[t].y);
  const truth = truthOf(sites.length, planarLinks(sites, options, directed), length);
  return { graph: build(sites, options), truth, sites, options, noise: 1e-320 };
}

/** A planar layout wrapped around a pole, the antimeridian or anywhere, from metres across to the whole globe. */
export function sphericalCase(random, n, directed, layout = random.pick(LAYOUTS), stretch = 1 + 1 / 997) {
  const radius = random.pick([6371008.8, 6371008.8, 1737400]);
  const raw = layout(random, n, directed ? 1 : 0.5);
  const width = Math.max(1, ...raw.map(([x, y]) => Math.hypot(x, y)));
  const scale = random.pick([1e-5, 1e-3, 0.05, 1, 3, 7]) / width;
  const [lon0, lat0] = [random.pick([180, 0, -179.99, 37]), random.pick([90, -90, 0, 60, 89.99, -33])].map(
    (d) => (d * Math.PI) / 180,
  );
  const wrap = random.pick([-180, 0]);
  const sites = raw.map(([x, y, r]) => {
    const [away, heading] = [scale * Math.hypot(x, y), Math.atan2(x, y)];
    const [up, east, north] = [Math.cos(away), Math.sin(away) * Math.sin(heading), Math.sin(away) * Math.cos(heading)];
    const [out, z] = [up * Math.cos(lat0) - north * Math.sin(lat0), up * Math.sin(lat0) + north * Math.cos(lat0)];
    const lon = ((lon0 + Math.atan2(east, out)) * 180) / Math.PI;
    const lat = (Math.atan2(z, Math.hypot(out, east)) * 180) / Math.PI;
    return { lon: ((lon - wrap + 720) % 360) + wrap, lat, r: r * scale * radius * stretch };
  });
  const options = {
    sphereRadius: radius,
    ...random.pick([{}, {}, { gap: 0.26 * scale * radius }, { range: stretch * scale * radius }]),
  };
  const length = (s, t) =>
    sites[s].lon === sites[t].lon && sites[s].lat === sites[t].lat ? 0 : greatCircle(sites[s], sites[t], radius);
  const graph = (directed ? transmissionGraph : diskGraph)(sites, options);
  // Within a micrometre of a tie either answer is right, and all algorithms must then agree with `linked`.
  const linked = (s, t) => {
    const reach = (options.range ?? sites[s].r + (directed ? 0 : sites[t].r)) + (options.gap ?? 0);
    const apart = length(s, t);
    return apart > 0 && Math.abs(apart - reach) < 1e-6 ? graph.linked(s, t) : apart <= reach;
  };
  return { graph, truth: truthOf(n, linked, length), sites, options, noise: 1e-6 };
}

export const DISK_KINDS = {
  'disks in the plane': (random, n) => planarCase(planarInput(random, n, false), false),
  'transmitters in the plane': (random, n) => planarCase(planarInput(random, n, true), true),
  'disks on the sphere': (random, n) => sphericalCase(random, n, false),
  'transmitters on the sphere': (random, n) => sphericalCase(random, n, true),
};

/**
 * A planar layout, stood up or scattered in space; and in a box whose sides make ties, or are shorter than the reach.
 * Some sites are moved out of the box by whole periods.
 */
export function flatInput(random, n, directed, { inSpace, inBox }, layout = random.pick(LAYOUTS)) {
  const exponent = random.pick([0, 0, -1, -1, -2, 3, -170, 200]);
  const lift = random.pick([
    ([x, y]) => [x, 0, y],
    ([x, y]) => [7, x, y],
    ([x, y]) => [x, y, random.int(0, 2)],
    ([x, y]) => [x % 5, y % 5, Math.floor(x / 5) + 2 * Math.floor(y / 5)],
  ]);
  const raw = layout(random, n, directed ? 1 : 0.5);
  const points = raw.map((site) => (inSpace ? lift(site) : site.slice(0, 2)));
  const box = range(inSpace ? 3 : 2).map((axis) => {
    const span = Math.ceil(
      Math.max(0, ...points.map((point) => point[axis])) - Math.min(0, ...points.map((point) => point[axis])),
    );
    return inBox
      ? random.pick([span + 1, span + 1, span + 1, span + 2, Math.ceil(span / 2) + 1, 3, Infinity])
      : Infinity;
  });
  const strays = random.pick([0, 0, 1, 1000]);
  const sites = points.map((point, i) => {
    const [x, y, z] = point.map((value, axis) =>
      shifted(value + (box[axis] < Infinity ? box[axis] * random.int(-strays, strays) : 0), exponent),
    );
    return { x, y, z, r: shifted(raw[i][2], exponent) };
  });
  const options = {
    ...random.pick([
      {},
      {},
      { gap: shifted(0.25, exponent) },
      { range: shifted(random.pick([1, 1, 1.5, 3]), exponent) },
    ]),
    ...(inSpace && { dimensions: 3 }),
    ...(inBox && { box: box.map((side) => (side < Infinity ? shifted(side, exponent) : side)) }),
  };
  return { sites, options };
}

export function flatCase({ sites, options }, directed) {
  const { linked, length, size } = flatMetric(sites, options, directed);
  const graph = (directed ? transmissionGraph : diskGraph)(sites, options);
  return { graph, truth: truthOf(sites.length, linked, length), sites, options, noise: size * 2 ** -52 + 1e-320 };
}

const inSpace = (directed) => (random, n) => flatCase(flatInput(random, n, directed, { inSpace: true }), directed);
const inBox = (directed) => (random, n) =>
  flatCase(flatInput(random, n, directed, { inSpace: random.next() < 0.5, inBox: true }), directed);

/** A case of any of these kinds, with its sites dealt into groups: at random, or in runs. */
export const grouped = (makers) => (random, n) => {
  const made = random.pick(makers)(random, n);
  const count = random.pick([1, 2, 2, 3, 1 + (n >> 2)]);
  const [spacing, inRuns] = [random.pick([1, -1e12]), random.next() < 0.6];
  const groups = range(n).map((i) => spacing * (inRuns ? Math.floor((count * i) / n) : random.int(0, count - 1)));
  const build = made.graph.model === 'shape' ? shapeGraph : made.graph.directed ? transmissionGraph : diskGraph;
  const options = { ...made.options, groups };
  const truth = truthOf(n, (s, t) => groups[s] === groups[t] && made.truth.linked(s, t), made.truth.length);
  return { ...made, graph: build(made.sites, options), truth, options };
};

/** Times with many ties at `within`, which doubles miss; or values for `between`; or both. Sometimes there are groups too. */
export function contactRule(random, n, timed) {
  const [exponent, offset] = [random.pick([0, -1, -1, -3, 40]), random.pick([0, 0, -7, 1.7e9])];
  const [span, inRuns] = [random.pick([1, 3, 6, 1 + (n >> 2)]), random.next() < 0.5];
  const ticks = range(n).map((i) => (inRuns ? Math.floor((span * i) / n) : random.int(0, span)));
  const times = ticks.map((tick) => shifted(tick + offset, exponent));
  const steps = random.pick([0, 1, 1, 2]);
  const individuals = random.pick([1, 2, 3, 40, 40]);
  const between = timed && random.next() < 0.5 ? undefined : range(n).map(() => -5 * random.int(1, individuals));
  const groups = random.next() < 0.2 ? range(n).map(() => random.int(0, 1)) : undefined;
  return {
    rule: { between, groups, ...(timed && { times, within: shifted(steps, exponent) }) },
    allows: (s, t) =>
      groups?.[s] === groups?.[t] &&
      (!between || between[s] !== between[t]) &&
      (!timed || Math.abs(ticks[s] - ticks[t]) <= steps),
  };
}

/** A case of any of these kinds, under such a rule. */
const withContacts = (makers, timed) => (random, n) => {
  const made = random.pick(makers)(random, n);
  const { rule, allows } = contactRule(random, n, timed);
  const build = made.graph.model === 'shape' ? shapeGraph : made.graph.directed ? transmissionGraph : diskGraph;
  const options = { ...made.options, ...rule };
  const truth = truthOf(n, (s, t) => allows(s, t) && made.truth.linked(s, t), made.truth.length);
  return { ...made, graph: build(made.sites, options), truth, options, allows };
};

const ballCase = (shape) => (random, n) => {
  const { sites, options } = planarInput(random, n, false);
  return planarCase({ sites, options: { ...options, shape } }, false, shapeGraph);
};

/** Random links, from a forest to nearly complete, with loops and repeats. Lengths ignore the triangle inequality. */
export function listedCase(random, n, directed) {
  const count = n === 0 ? 0 : Math.round(n * random.pick([0.8, 1.1, 1.1, 1.4, 2, 5]) * (directed ? 1.5 : 1));
  const [sources, targets] = [0, 1].map(() => range(count).map(() => random.int(0, n - 1)));
  const lengths = random.pick([undefined, ...[0, 1].map(() => range(count).map(() => random.pick([0, 1, 1, 2, 30])))]);
  const matrix = range(n).map(() => Array(n).fill(Infinity));
  sources.forEach((s, i) => {
    matrix[s][targets[i]] = Math.min(matrix[s][targets[i]], lengths?.[i] ?? 1);
    if (!directed) matrix[targets[i]][s] = matrix[s][targets[i]];
  });
  const truth = truthOf(
    n,
    (s, t) => matrix[s][t] < Infinity,
    (s, t) => matrix[s][t],
  );
  return { graph: explicitGraph({ sources, targets, lengths, size: n }, { directed }), truth, noise: 0 };
}

const flatOrCurved = (noun) => [DISK_KINDS[`${noun} in the plane`], DISK_KINDS[`${noun} on the sphere`]];

export const SPACE_KINDS = {
  'balls in space': inSpace(false),
  'transmitters in space': inSpace(true),
  'disks and balls in a box': inBox(false),
  'transmitters in a box': inBox(true),
  'disks and balls in a box that is tilted': (random, n) => tiltedCase(random, n, false),
  'transmitters in a box that is tilted': (random, n) => tiltedCase(random, n, true),
  'disks and shapes in groups': grouped([...flatOrCurved('disks'), inSpace(false), inBox(false), ballCase('square')]),
  'transmitters in groups': grouped([...flatOrCurved('transmitters'), inSpace(true), inBox(true)]),
};

const twoWay = [...flatOrCurved('disks'), inSpace(false), inBox(false), ballCase('square')];
const oneWay = [...flatOrCurved('transmitters'), inSpace(true), inBox(true)];

export const CONTACT_KINDS = {
  'sites with times': withContacts(twoWay, true),
  'sites with between': withContacts(twoWay, false),
  'transmitters with times': withContacts(oneWay, true),
  'transmitters with between': withContacts(oneWay, false),
};

export const KINDS = {
  ...DISK_KINDS,
  ...SPACE_KINDS,
  ...CONTACT_KINDS,
  squares: ballCase('square'),
  diamonds: ballCase('diamond'),
  polygons: (random, n) => polygonCase(random, n, false),
  'polygons in degrees': (random, n) => polygonCase(random, n, true),
  'shapes with a gap': gapCase,
  'shapes of your own': customCase,
  'links without coordinates': (random, n) => listedCase(random, n, false),
  'directed links without coordinates': (random, n) => listedCase(random, n, true),
};
