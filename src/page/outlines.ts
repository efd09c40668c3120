/** A shape taken out of its packed arrays, as GeoJSON. */
import type { RawGeometry } from '../formats/gis/geometries.js';
import { LINE, type Polygons } from '../shapes/polygons/polygons.js';

/** @param convert - From the coordinates that are held to those that are written. */
export function outlineOf(
  { x, y, shellOf, ringStart, shapeStart }: Polygons,
  shape: number,
  convert: (x: number, y: number) => number[],
): RawGeometry {
  const parts = { Polygon: [] as number[][][][], LineString: [] as number[][][], Point: [] as number[][] };
  for (let ring = shapeStart[shape]; ring < shapeStart[shape + 1]; ring++) {
    const from = ringStart[ring];
    const path = Array.from({ length: ringStart[ring + 1] - from }, (_, i) => convert(x[from + i], y[from + i]));
    if (shellOf[ring] === ring) parts.Polygon.push([path]);
    else if (shellOf[ring] !== LINE) parts.Polygon.at(-1)?.push(path);
    else if (path.length === 2 && x[from] === x[from + 1] && y[from] === y[from + 1]) parts.Point.push(path[0]);
    else parts.LineString.push(path);
  }
  const geometries = Object.entries(parts)
    .filter(([, list]) => list.length > 0)
    .map(([type, list]) =>
      list.length === 1 ? { type, coordinates: list[0] } : { type: `Multi${type}`, coordinates: list },
    );
  return geometries.length === 1 ? geometries[0] : { type: 'GeometryCollection', geometries };
}
