// Polygons and custom shapes on a grid of integers, where a plain test is exact. They touch at corners and along sides.
import { shapeGraph } from '../../dist/index.js';
import { greatCircle, truthOf } from './brute.js';
import { range } from './random.js';

const box = (w, h, x = 0, y = 0) => [
  [x, y],
  [x + w, y],
  [x + w, y + h],
  [x, y + h],
];
const comb = [
  [0, 0],
  [11, 0],
  ...range(6).flatMap((i) => [
    [11 - 2 * i, 3],
    [10 - 2 * i, 3],
    ...(i < 5
      ? [
          [10 - 2 * i, 1],
          [9 - 2 * i, 1],
        ]
      : []),
  ]),
];

/** Each is a list of parts, and each part a list of open rings. */
const TEMPLATES = [
  [[box(1, 1)]],
  [[box(2, 2)]],
  [[box(3, 3)]],
  [[box(9, 1)]],
  [
    [
      [
        [0, 0],
        [3, 1],
        [0, 3],
      ],
    ],
  ],
  [
    [
      [
        [0, 0],
        [6, 3],
        [2, 2],
      ],
    ],
  ],
  [
    [
      [
        [0, 0],
        [4, 0],
        [4, 1],
        [1, 1],
        [1, 4],
        [0, 4],
      ],
    ],
  ],
  [[box(8, 8), box(6, 6, 1, 1)]],
  [[box(1, 1)], [box(2, 1, 5, 3)]],
  [[comb]],
  [[box(7, 7), box(5, 5, 1, 1)], [box(1, 1, 3, 3)]],
];

const cross = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
const edgesOf = (ring) => ring.map((a, i) => [a, ring[(i + 1) % ring.length]]);
const onEdge = (p, [a, b]) =>
  cross(a, b, p) === 0 && (p[0] - a[0]) * (p[0] - b[0]) <= 0 && (p[1] - a[1]) * (p[1] - b[1]) <= 0;
const holds = (edges, p) =>
  edges.some((edge) => onEdge(p, edge)) ||
  edges.filter(([a, b]) => a[1] > p[1] !== b[1] > p[1] && cross(a, b, p) === Math.sign(b[1] - a[1])).length % 2 === 1;
const meet = (one, other) =>
  one.some(([a]) => holds(other, a)) ||
  other.some(([a]) => holds(one, a)) ||
  one.some(([a, b]) =>
    other.some(([c, d]) => cross(a, b, c) * cross(a, b, d) < 0 && cross(c, d, a) * cross(c, d, b) < 0),
  );

function centroidOf(parts) {
  const sum = [0, 0, 0];
  parts.forEach((rings) =>
    rings.forEach((ring, i) => {
      const terms = edgesOf(ring).map(([a, b]) =>
        [1, (a[0] + b[0]) / 3, (a[1] + b[1]) / 3].map((value) => value * (a[0] * b[1] - a[1] * b[0])),
      );
      const sign = Math.sign(terms.reduce((area, [part]) => area + part, 0)) * (i === 0 ? 1 : -1);
      for (const term of terms) term.forEach((value, k) => (sum[k] += sign * value));
    }),
  );
  return [sum[1] / sum[0], sum[2] / sum[0]];
}

/** Shapes strewn at random; or bricks that touch only along their sides, beside three large shapes that all meet. */
function layOut(random, n) {
  const moved = (parts, dx, dy, size = 1, flip = random.int(0, 1)) =>
    parts.map((rings) =>
      rings.map((ring) => ring.map((point) => [size * point[flip] + dx, size * point[1 - flip] + dy])),
    );
  if (random.next() < 0.4) {
    const side = Math.ceil(Math.sqrt(1.3 * n));
    const octagon = [
      [
        [
          [1, 0],
          [2, 0],
          [3, 1],
          [3, 2],
          [2, 3],
          [1, 3],
          [0, 2],
          [0, 1],
        ],
      ],
    ];
    const large = random.int(0, 1) * 3;
    return random
      .shuffle(range(side * side))
      .slice(0, n)
      .map((cell, i) =>
        i < large
          ? moved([[box(1, 1)]], -70 + 20 * (i & 1), 20 * (i >> 1), 20)
          : moved(octagon, 3 * (cell % side), 3 * Math.floor(cell / side)),
      );
  }
  const side = Math.ceil(Math.sqrt(n) * random.pick([2, 4, 7]));
  const templates = random.pick([TEMPLATES, TEMPLATES, TEMPLATES.slice(1, 3)]);
  return range(n).map(() => moved(random.pick(templates), random.int(0, side), random.int(0, side)));
}

function linksOf(shapes) {
  const edges = shapes.map((parts) => parts.flat().flatMap(edgesOf));
  const [xs, ys] = [0, 1].map((axis) =>
    edges.map((some) => some.map(([a]) => a[axis])).map((all) => ({ low: Math.min(...all), high: Math.max(...all) })),
  );
  const overlap = (one, other) => one.low <= other.high && other.low <= one.high;
  return (s, t) => overlap(xs[s], xs[t]) && overlap(ys[s], ys[t]) && meet(edges[s], edges[t]);
}

export function polygonCase(random, n, geo) {
  const shapes = layOut(random, n);
  const power = random.pick(geo ? [-1, -3] : [0, -1, -1, -200, 170]);
  const offset = random.pick(geo ? [0, 70, -80].map((degrees) => degrees * 10 ** -power) : [0, 0, 1000]);
  const placed = (value) => Number(`${value + offset}e${power}`);
  const polygons = shapes
    .map((parts) => parts.map((rings) => rings.map((ring) => [...ring, ring[0]].map((point) => point.map(placed)))))
    .map((parts) =>
      parts.length > 1 ? { type: 'MultiPolygon', coordinates: parts } : { type: 'Polygon', coordinates: parts[0] },
    );
  const centres = shapes.map(centroidOf);
  const degrees = centres.map(([x, y]) => ({ lon: placed(x), lat: placed(y) }));
  const length = (s, t) =>
    geo
      ? greatCircle(degrees[s], degrees[t])
      : Math.hypot(centres[s][0] - centres[t][0], centres[s][1] - centres[t][1]) * 10 ** power;
  return {
    graph: shapeGraph({ polygons }, { geo }),
    truth: truthOf(n, linksOf(shapes), length),
    noise: geo ? 1e-6 : 1e-12 * 10 ** power,
  };
}

/** The same shapes, known only by a test and loose radii around a corner. */
export function customCase(random, n) {
  const shapes = layOut(random, n);
  const sites = shapes
    .map((parts) => parts.flat(2))
    .map(([[x, y], ...rest]) => ({
      x,
      y,
      inner: 0,
      outer: Math.max(...rest.map((p) => Math.hypot(p[0] - x, p[1] - y))),
    }));
  const truth = truthOf(n, linksOf(shapes), (s, t) => Math.hypot(sites[s].x - sites[t].x, sites[s].y - sites[t].y));
  return { graph: shapeGraph(sites, { intersects: (s, t) => s < t && truth.linked(s, t) }), truth, noise: 0 };
}
