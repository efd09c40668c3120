// Seeded cases of every kind of graph, each with the truth about it.
import { diskGraph, explicitGraph, shapeGraph, transmissionGraph } from '../../dist/index.js';
import { greatCircle, planarLinks, truthOf } from './brute.js';
import { LAYOUTS } from './layouts.js';
import { range } from './random.js';
import { customCase, polygonCase } from './shapes.js';

/** Sites and options in the plane. Decimal scales and offsets turn integer ties into ties that doubles miss. */
export function planarInput(random, n, directed, layout = random.pick(LAYOUTS)) {
  const exponent = random.pick([0, 0, -1, -1, -2, 3, -30, 120, -170, 200, -305]);
  const offset = random.pick([0, 0, 0, 7, 1e6, -1e9]);
  const scaled = (value) => {
    const [digits, power] = value.toExponential().split('e');
    return Number(`${digits}e${Number(power) + exponent}`);
  };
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
    return length(s, t) > 0 && Math.abs(length(s, t) - reach) < 1e-6 ? graph.linked(s, t) : length(s, t) <= reach;
  };
  return { graph, truth: truthOf(n, linked, length), sites, options, noise: 1e-6 };
}

export const DISK_KINDS = {
  'disks in the plane': (random, n) => planarCase(planarInput(random, n, false), false),
  'transmitters in the plane': (random, n) => planarCase(planarInput(random, n, true), true),
  'disks on the sphere': (random, n) => sphericalCase(random, n, false),
  'transmitters on the sphere': (random, n) => sphericalCase(random, n, true),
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

export const KINDS = {
  ...DISK_KINDS,
  squares: ballCase('square'),
  diamonds: ballCase('diamond'),
  polygons: (random, n) => polygonCase(random, n, false),
  'polygons in degrees': (random, n) => polygonCase(random, n, true),
  'shapes of your own': customCase,
  'links without coordinates': (random, n) => listedCase(random, n, false),
  'directed links without coordinates': (random, n) => listedCase(random, n, true),
};
