/** What distances need to know of a coordinate reference system. */

/** A `world` projection spans so much of the globe that its scale is far from 1. A `local` plane has no place on it. */
export type SystemKind =
  'geographic' | 'projected' | 'web-mercator' | 'world' | 'local' | 'geocentric' | 'vertical' | 'unknown';

export interface Code {
  authority: string;
  number: number;
}

export interface CoordinateSystem {
  kind: SystemKind;
  name: string;
  /** The degrees, if it is geographic, or else the metres in one of its units. */
  factor?: number;
  /** In metres, of a body other than the Earth. */
  radius?: number;
  code?: Code;
  /** Its well-known text or PROJJSON, if it was given so. */
  definition?: string;
}

/** What a definition says of its projection. Angles are in degrees, and lengths in metres. */
export interface Conversion {
  method: string;
  parameters: { name: string; value: number }[];
  /** The semi-axes of the ellipsoid. */
  major: number;
  minor: number;
  /** The prime meridian, east of Greenwich. */
  meridian: number;
  /** Those of the two axes, such as "east". */
  directions: string[];
  /** The PROJ string that GDAL adds where well-known text cannot say all. */
  extension?: string;
}

const WEB_MERCATOR = /pseudo.?mercator|web.?mercator|mercator.auxiliary.sphere|popular.visuali|google.*mercator/i;
const WORLD =
  /^mercator|plate.carr|equirect|cylindrical|mollweide|robinson|sinusoidal|(equal|natural).earth|eckert|winkel|grinten|gall|behrmann|goode|aitoff|patterson|miller|wagner|hammer|craster|quartic|loximuthal|^times/i;

/** @param shifted - Whether it has a false origin, a centre other than (0, 0), or another unit or body than Web Mercator. */
export function projectionKind(name: string, method: string, shifted: boolean): SystemKind {
  if (WEB_MERCATOR.test(`${name} ${method}`)) return shifted ? 'world' : 'web-mercator';
  return WORLD.test(method) ? 'world' : 'projected';
}

/** The mean radius of an ellipsoid, unless that is one of the Earth's. */
export function bodyRadius(major: number, inverseFlattening: number): number | undefined {
  if (!(major > 0) || Math.abs(major - 6.375e6) < 2.5e4) return undefined;
  return inverseFlattening > 1 ? major * (1 - 1 / (3 * inverseFlattening)) : major;
}

/** Definitions round the radians in a degree or a grad, some to few digits. */
export function degreesIn(radians: number): number {
  const degrees = (radians * 180) / Math.PI;
  return [1, 0.9].find((usual) => Math.abs(degrees - usual) < 1e-5) ?? degrees;
}

/** Whether it is the longitude and latitude that GeoJSON means by itself. */
export function isWgs84({ kind, name, code, factor }: CoordinateSystem): boolean {
  if (kind !== 'geographic' || factor !== 1) return false;
  return code ? [4326, 4979].includes(code.number) : /^(GCS.)?WGS.?(19)?84( \(CRS84\))?$/i.test(name);
}
