/**
 * From a file's coordinates to degrees of longitude and latitude, and back. The two conversions here need no library,
 * so every page has them; `proj4.ts` has the rest.
 */
import { RADIANS } from '../../geometry/sphere.js';

export type Pair = [number, number];

export interface ToDegrees {
  /** Longitude and latitude; or undefined for a position that is off the map. */
  inverse: (x: number, y: number) => Pair | undefined;
  forward: (lon: number, lat: number) => Pair;
  /** The body's equatorial radius, in the file's unit. */
  major: number;
  /** The square of the eccentricity of the ellipsoid that is mapped. */
  eccentricitySquared: number;
}

/** That of EPSG method 1024. */
const WEB_MERCATOR_RADIUS = 6_378_137;

export const FROM_WEB_MERCATOR: ToDegrees = {
  inverse(x, y) {
    const [east, north] = [x / WEB_MERCATOR_RADIUS, y / WEB_MERCATOR_RADIUS];
    if (!(Math.abs(east) <= 2 * Math.PI && Math.abs(north) <= 40)) return undefined;
    return [east / RADIANS, Math.atan(Math.sinh(north)) / RADIANS];
  },
  forward: (lon, lat) => [
    WEB_MERCATOR_RADIUS * lon * RADIANS,
    WEB_MERCATOR_RADIUS * Math.asinh(Math.tan(lat * RADIANS)),
  ],
  major: WEB_MERCATOR_RADIUS,
  eccentricitySquared: 0,
};

/** For an angular unit of so many degrees. */
export function fromAngles(factor: number): ToDegrees {
  return {
    inverse: (x, y) =>
      Math.abs(x * factor) <= 360 && Math.abs(y * factor) <= 90 ? [x * factor, y * factor] : undefined,
    forward: (lon, lat) => [lon / factor, lat / factor],
    major: 1 / (factor * RADIANS),
    eccentricitySquared: 0,
  };
}
