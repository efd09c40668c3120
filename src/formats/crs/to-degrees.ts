/** From a file's coordinates to degrees of longitude and latitude, and back. */
import { InputError } from '../../base/errors.js';
import { RADIANS } from '../../geometry/sphere.js';

export interface ToDegrees {
  lon: (x: number) => number;
  lat: (y: number) => number;
  x: (lon: number) => number;
  y: (lat: number) => number;
  /** The longest edge, in the file's unit, that strays at most so many metres when only its ends are converted. */
  step: (tolerance: number) => number;
}

/** That of EPSG method 1024. */
export const WEB_MERCATOR_RADIUS = 6_378_137;

function onMap(value: number, most: number): number {
  if (Math.abs(value) <= most * WEB_MERCATOR_RADIUS) return value / WEB_MERCATOR_RADIUS;
  throw new InputError(`${value} is off the map of Web Mercator: name the right system with --crs, or pass --planar`);
}

export const FROM_WEB_MERCATOR: ToDegrees = {
  lon: (x) => onMap(x, 2 * Math.PI) / RADIANS,
  lat: (y) => Math.atan(Math.sinh(onMap(y, 40))) / RADIANS,
  x: (lon) => WEB_MERCATOR_RADIUS * lon * RADIANS,
  y: (lat) => WEB_MERCATOR_RADIUS * Math.asinh(Math.tan(lat * RADIANS)),
  // An edge of length l on the map strays at most l² sin(lat) cos(lat) / 8R, which is greatest at 45 degrees.
  step: (tolerance) => Math.sqrt(16 * WEB_MERCATOR_RADIUS * tolerance),
};

/** For an angular unit of so many degrees. */
export function fromAngles(factor: number): ToDegrees {
  const [forth, back] = [(angle: number): number => angle * factor, (angle: number): number => angle / factor];
  return { lon: forth, lat: forth, x: back, y: back, step: () => Infinity };
}

function isPosition(value: unknown): value is number[] {
  return Array.isArray(value) && typeof value[0] === 'number' && typeof value[1] === 'number';
}

/** A geometry in degrees, with its edges cut into steps. Whatever is malformed is left for its reader to refuse. */
export function geometryInDegrees<Shape>(geometry: Shape, map: ToDegrees, step: number): Shape {
  const { type, coordinates, geometries } = (geometry ?? {}) as Record<string, unknown>;
  if (Array.isArray(geometries))
    return { type, geometries: geometries.map((member: unknown) => geometryInDegrees(member, map, step)) } as Shape;
  const convert = (list: unknown, depth: number): unknown => {
    if (isPosition(list)) return [map.lon(list[0]), map.lat(list[1])];
    if (!Array.isArray(list) || depth > 3) return list;
    const ends = list.map((item) => convert(item, depth + 1));
    if (type === 'MultiPoint' || !list.every(isPosition)) return ends;
    const path: unknown[] = [];
    list.forEach(([x, y], i) => {
      path.push(ends[i]);
      const [toX, toY] = list[i + 1] ?? (type === 'Polygon' || type === 'MultiPolygon' ? list[0] : [x, y]);
      const steps = Math.ceil(Math.hypot(toX - x, toY - y) / step);
      for (let k = 1; k < steps; k++)
        path.push([map.lon(x + ((toX - x) * k) / steps), map.lat(y + ((toY - y) * k) / steps)]);
    });
    return path;
  };
  return { type, coordinates: convert(coordinates, 0) } as Shape;
}
