/** Coordinate systems in PROJJSON, as GeoParquet has them. */
import { parseCode } from './codes.js';
import { bodyRadius, type Conversion, type CoordinateSystem, degreesIn, projectionKind } from './system.js';

function at(value: unknown, ...keys: (string | number)[]): unknown {
  return keys.reduce((inner, key) => (inner as Record<string, unknown> | null | undefined)?.[key], value);
}

function textAt(value: unknown, ...keys: string[]): string {
  const found = at(value, ...keys);
  return typeof found === 'string' || typeof found === 'number' ? String(found) : '';
}

/** In metres or radians. */
function factorOf(unit: unknown): number | undefined {
  const factor = unit === 'metre' ? 1 : unit === 'degree' ? Math.PI / 180 : at(unit, 'conversion_factor');
  return typeof factor === 'number' && factor > 0 && factor < Infinity ? factor : undefined;
}

function listAt(value: unknown, ...keys: string[]): unknown[] {
  const found = at(value, ...keys);
  return Array.isArray(found) ? found : [];
}

/** A bare number, or a value with a unit, in degrees or metres. */
function amountOf(amount: unknown): number {
  const unit = at(amount, 'unit');
  const factor = factorOf(unit) ?? 1;
  const isAngle = unit === 'degree' || textAt(unit, 'type') === 'AngularUnit';
  return Number(at(amount, 'value') ?? amount) * (isAngle ? degreesIn(factor) : factor);
}

function datumOf(crs: unknown): Pick<Conversion, 'major' | 'minor' | 'meridian'> {
  const datum = at(crs, 'datum') ?? at(crs, 'datum_ensemble');
  const ellipsoid = at(datum, 'ellipsoid');
  const major = amountOf(at(ellipsoid, 'semi_major_axis') ?? at(ellipsoid, 'radius'));
  const inverse = Number(at(ellipsoid, 'inverse_flattening'));
  return {
    major,
    minor: inverse ? major - major / inverse : amountOf(at(ellipsoid, 'semi_minor_axis') ?? major),
    meridian: amountOf(at(datum, 'prime_meridian', 'longitude') ?? 0),
  };
}

function radiusOf({ major, minor }: Pick<Conversion, 'major' | 'minor'>): number | undefined {
  return bodyRadius(major, major / (major - minor));
}

function conversionOf(crs: unknown): Conversion {
  return {
    ...datumOf(at(crs, 'base_crs')),
    method: textAt(crs, 'conversion', 'method', 'name'),
    parameters: listAt(crs, 'conversion', 'parameters').map((one) => ({
      name: textAt(one, 'name'),
      value: amountOf(one),
    })),
    directions: listAt(crs, 'coordinate_system', 'axis')
      .slice(0, 2)
      .map((axis) => textAt(axis, 'direction')),
  };
}

function traitsOf(crs: unknown): Pick<CoordinateSystem, 'kind' | 'factor' | 'radius'> {
  const type = textAt(crs, 'type');
  const factor = factorOf(at(crs, 'coordinate_system', 'axis', 0, 'unit'));
  if (type.endsWith('ProjectedCRS')) {
    const conversion = conversionOf(crs);
    const radius = radiusOf(conversion);
    const shifted = conversion.parameters.some(({ value }) => value !== 0) || (factor ?? 1) !== 1 || !!radius;
    return { kind: projectionKind(textAt(crs, 'name'), conversion.method, shifted), factor, radius };
  }
  if (type === 'EngineeringCRS')
    return { kind: 'local', factor: /^undefined/i.test(textAt(crs, 'name')) ? undefined : factor };
  if (type === 'VerticalCRS') return { kind: 'vertical' };
  if (!/Geo(graphic|detic)CRS$/.test(type)) return { kind: 'unknown' };
  if (textAt(crs, 'coordinate_system', 'subtype') === 'Cartesian') return { kind: 'geocentric', factor };
  return { kind: 'geographic', factor: factor ? degreesIn(factor) : 1, radius: radiusOf(datumOf(crs)) };
}

function horizontalPart(text: string): unknown {
  let crs: unknown;
  try {
    crs = JSON.parse(text);
  } catch {
    return undefined;
  }
  for (let inner: unknown; (inner = at(crs, 'source_crs') ?? at(crs, 'components', 0));) crs = inner;
  return crs;
}

export function conversionOfProjJson(text: string): Conversion {
  return conversionOf(horizontalPart(text));
}

export function systemOfProjJson(text: string): CoordinateSystem | undefined {
  const crs = horizontalPart(text);
  if (crs === undefined) return undefined;
  const code = parseCode(`${textAt(crs, 'id', 'authority')}:${textAt(crs, 'id', 'code')}`);
  return { ...traitsOf(crs), name: textAt(crs, 'name') || 'unnamed', code, definition: text };
}
