// Shapes of every type on a grid of integers, crossed and collapsed ones too, and their distances by a plain brute force.
import { shapeGraph } from '../../dist/index.js';
import { truthOf } from './brute.js';
import { range } from './random.js';

const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const along = (points) => range(Math.max(1, points.length - 1)).map((i) => [points[i], points[i + 1] ?? points[i]]);

/** Each part's edges, and whether they enclose an area. */
function partsOf({ type, coordinates, geometries }) {
  if (geometries) return geometries.flatMap(partsOf);
  if (type.startsWith('Multi')) return coordinates.flatMap((one) => partsOf({ type: type.slice(5), coordinates: one }));
  if (type === 'Polygon') return [{ area: true, edges: coordinates.flatMap((ring) => along([...ring, ring[0]])) }];
  return [{ area: false, edges: along(type === 'Point' ? [coordinates] : coordinates) }];
}

/** A quotient of small integers, so that two of them compare as the true squares do. */
function squaredToEdge(p, [a, b]) {
  const squared = (q) => (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2;
  const beyond = (q, other) => (p[0] - q[0]) * (other[0] - q[0]) + (p[1] - q[1]) * (other[1] - q[1]) <= 0;
  if (beyond(a, b) || beyond(b, a)) return Math.min(squared(a), squared(b));
  return cross(a, b, p) ** 2 / ((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

const holds = ({ area, edges }, p) =>
  area && edges.filter(([a, b]) => a[1] > p[1] !== b[1] > p[1] && cross(a, b, p) * (b[1] - a[1]) > 0).length % 2 === 1;

/** Past `most`, a distance may be given as `Infinity`. */
export function squaredDistances(shapes, most = Infinity) {
  const parts = shapes.map(partsOf);
  const edges = parts.map((some) => some.flatMap((part) => part.edges));
  const spans = edges.map((some) =>
    [0, 1]
      .map((axis) => some.flat().map((point) => point[axis]))
      .map((values) => [Math.min(...values), Math.max(...values)]),
  );
  const isFar = (s, t) =>
    spans[s].some(([low, high], axis) => low - most > spans[t][axis][1] || high + most < spans[t][axis][0]);
  const oneWay = (s, t) => {
    let least = Infinity;
    if (s === t || isFar(s, t)) return s === t ? 0 : least;
    for (const [a, b] of edges[s]) {
      if (parts[t].some((part) => holds(part, a))) return 0;
      for (const edge of edges[t]) {
        if (cross(a, b, edge[0]) * cross(a, b, edge[1]) < 0 && cross(...edge, a) * cross(...edge, b) < 0) return 0;
        least = Math.min(least, squaredToEdge(a, edge), squaredToEdge(b, edge));
      }
    }
    return least;
  };
  const table = range(shapes.length).map((s) => range(shapes.length).map((t) => oneWay(s, t)));
  return table.map((row, s) => row.map((squared, t) => Math.min(squared, table[t][s])));
}

export function randomShapes(random, n) {
  const side = Math.ceil(Math.sqrt(n) * random.pick([2, 6, 14]));
  const shape = (depth = 0) => {
    const [x, y, size] = [random.int(0, side), random.int(0, side), random.pick([1, 3, 3, 6, 20])];
    const points = (count, reach = size) =>
      range(count).map(() => [x + random.int(0, reach), y + random.int(0, reach)]);
    const frame = (inset) =>
      [0, 1, 3, 2, 0].map((k) => [x + (k & 1 ? size - inset : inset), y + (k & 2 ? size - inset : inset)]);
    const walk = () => {
      let at = [x, y];
      return range(110).map(() => (at = at.map((value) => value + random.int(-1, 1))));
    };
    const kinds = [
      () => ({ type: 'Point', coordinates: [x, y] }),
      () => ({ type: 'MultiPoint', coordinates: points(3, 2 * size) }),
      () => ({ type: 'LineString', coordinates: points(random.int(2, 4)) }),
      () => ({ type: 'Polygon', coordinates: [frame(0)] }),
      () => ({ type: 'Polygon', coordinates: [frame(0), frame(1)] }),
      () => ({ type: 'Polygon', coordinates: range(random.int(1, 2)).map(() => points(random.int(1, 6))) }),
      () => ({ type: 'MultiPolygon', coordinates: [[frame(0)], [points(4, 2 * size)]] }),
      () => ({ type: 'GeometryCollection', geometries: [shape(1), shape(1)] }),
    ];
    if (random.next() < 2 / (n + 10))
      return random.pick([
        { type: 'Polygon', coordinates: [walk()] },
        { type: 'LineString', coordinates: walk() },
      ]);
    return random.pick(kinds.slice(0, kinds.length - depth))();
  };
  return range(n).map(() => shape());
}

/** Crosses on a lattice, whose tips are 4 apart; and far off, three long lines that meet. */
function streetCorners(random, n) {
  const side = Math.ceil(Math.sqrt(1.3 * n));
  const lines = random.pick([0, 0, 3]);
  const corners = [
    [-20, 0],
    [-90, 0],
    [-50, 60],
  ];
  return random
    .shuffle(range(side * side))
    .slice(0, n)
    .map((cell, i) => {
      const [x, y] = [6 * (cell % side), 6 * Math.floor(cell / side)];
      if (i < lines) return { type: 'LineString', coordinates: [corners[i], corners[(i + 1) % 3]] };
      return {
        type: 'MultiLineString',
        coordinates: [
          [
            [x - 1, y],
            [x + 1, y],
          ],
          [
            [x, y - 1],
            [x, y + 1],
          ],
        ],
      };
    });
}

export function mapPositions(shape, move) {
  const within = (list) => (typeof list[0] === 'number' ? move(list) : list.map(within));
  if (shape.geometries) return { ...shape, geometries: shape.geometries.map((one) => mapPositions(one, move)) };
  return { ...shape, coordinates: within(shape.coordinates) };
}

/** Lengths are the graph's own here: other cases check the centroids. */
export function gapCase(random, n) {
  const streets = random.next() < 0.4;
  const shapes = streets ? streetCorners(random, n) : randomShapes(random, n);
  const [power, offset] = [random.pick(n > 30 ? [0, -1] : [0, -1, -200, 170]), random.pick([0, 0, 1e6])];
  const gap = streets ? 4 : random.pick([0, 1, 2, 5]);
  const squares = squaredDistances(shapes, n > 30 ? gap : Infinity);
  const scaled = (value) => Number(`${value}e${power}`);
  const polygons = shapes.map((shape) => mapPositions(shape, (point) => point.map((value) => scaled(value + offset))));
  const graph = shapeGraph({ polygons }, { gap: scaled(gap) });
  const truth = truthOf(
    n,
    (s, t) => squares[s][t] <= gap * gap,
    (s, t) => graph.length(s, t),
  );
  return { graph, truth, noise: 1e-9 * 10 ** power, polygons, squares, unit: 10 ** power };
}
