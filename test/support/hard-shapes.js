// Shapes whose enclosing disks or boxes say little about which of them meet.
import { mapPositions } from './gaps.js';
import { range } from './random.js';

export const box = (x, y, w, h) => [0, 1, 3, 2, 0].map((k) => [k & 1 ? x + w : x, k & 2 ? y + h : y]);
export const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
export const line = (...coordinates) => ({ type: 'LineString', coordinates });
const polar = (angle, distance) => [distance * Math.cos(angle), distance * Math.sin(angle)];

export const HARD_SHAPES = {
  strips: (n) => range(n).map((i) => polygon(box(0, i, n, 0.5))),
  'staggered lines': (n, random) =>
    range(n)
      .map((i) => [n * random.next(), i])
      .map(([x, y]) => line([x, y], [x + n, y])),
  crossings: (n) => range(n / 20).map((i) => polygon(i % 2 ? box(0, i, n / 20, 0.5) : box(i, 0, 0.5, n / 20))),
  islands: (n) => {
    const side = Math.ceil(Math.sqrt(n / 2));
    const cell = (i, shift) => box(4 * (i % side) + shift, 4 * Math.floor(i / side) + shift, 1, 1);
    return [
      { type: 'MultiPolygon', coordinates: range(n / 2).map((i) => [cell(i, 0)]) },
      ...range(n / 2).map((i) => polygon(cell(i, 2))),
    ];
  },
  viewshed: (n, random) => [
    polygon(range(n).map((i) => polar((2 * Math.PI * i) / n, 0.2 + random.next()))),
    ...range(n / 4).map(() => ({ type: 'Point', coordinates: polar(7 * random.next(), 1.2 * random.next()) })),
  ],
  frames: (n) =>
    range(n / 8).map((i) => polygon(...[1, 0.5].map((r) => box(-i - r, -i - r, 2 * (i + r), 2 * (i + r))))),
};

export function turned(shapes) {
  return shapes.map((shape) => mapPositions(shape, ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]));
}
