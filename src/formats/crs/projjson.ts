/** Coordinate systems in PROJJSON, as GeoParquet has them. */
import { parseCode } from './codes.js';
import { bodyRadius, type CoordinateSystem, degreesIn, projectionKind } from './system.js';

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

function traitsOf(crs: unknown): Pick<CoordinateSystem, 'kind' | 'factor' | 'radius'> {
  const type = textAt(crs, 'type');
  const factor = factorOf(at(crs, 'coordinate_system', 'axis', 0, 'unit'));
  if (type.endsWith('ProjectedCRS')) {
    const parameters = at(crs, 'conversion', 'parameters');
    const shifted = Array.isArray(parameters) && parameters.some((parameter) => at(parameter, 'value') !== 0);
    return { kind: projectionKind(textAt(crs, 'name'), textAt(crs, 'conversion', 'method', 'name'), shifted), factor };
  }
  if (type === 'EngineeringCRS')
    return { kind: 'local', factor: /^undefined/i.test(textAt(crs, 'name')) ? undefined : factor };
  if (type === 'VerticalCRS') return { kind: 'vertical' };
  if (!/Geo(graphic|detic)CRS$/.test(type)) return { kind: 'unknown' };
  if (textAt(crs, 'coordinate_system', 'subtype') === 'Cartesian') return { kind: 'geocentric', factor };
  const ellipsoid = at(at(crs, 'datum') ?? at(crs, 'datum_ensemble'), 'ellipsoid');
  const major = Number(at(ellipsoid, 'semi_major_axis') ?? at(ellipsoid, 'radius'));
  const inverse = at(ellipsoid, 'inverse_flattening') ?? major / (major - Number(at(ellipsoid, 'semi_minor_axis')));
  return { kind: 'geographic', factor: factor ? degreesIn(factor) : 1, radius: bodyRadius(major, Number(inverse)) };
}

export function systemOfProjJson(text: string): CoordinateSystem | undefined {
  let crs: unknown;
  try {
    crs = JSON.parse(text);
  } catch {
    return undefined;
  }
  for (let inner: unknown; (inner = at(crs, 'source_crs') ?? at(crs, 'components', 0));) crs = inner;
  const code = parseCode(`${textAt(crs, 'id', 'authority')}:${textAt(crs, 'id', 'code')}`);
  return { ...traitsOf(crs), name: textAt(crs, 'name') || 'unnamed', code, definition: text };
}
