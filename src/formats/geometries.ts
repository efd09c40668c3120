/** Cells that hold a geometry: a GeoJSON object, or well-known text (OGC Simple Features). */
import { InputError } from '../errors.js';
import { parseNumber } from './numbers.js';
import { textOf } from './table.js';
import { printable, quoted } from '../words.js';

/** As in GeoJSON, but unchecked. */
export interface RawGeometry {
  type: string;
  coordinates: unknown;
}

const TYPES = ['Point', 'MultiPoint', 'LineString', 'MultiLineString', 'Polygon', 'MultiPolygon', 'GeometryCollection'];
const WKT_START =
  /^(?:SRID=\d+;\s*)?((?:multi)?(?:point|linestring|polygon)|geometrycollection)\s*(?:zm|z|m)?\s*(?=\(|empty)/i;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The GeoJSON type of a cell's geometry, or null if it holds none. */
export function geometryType(cell: unknown): string | null {
  const name = isObject(cell) ? cell.type : typeof cell === 'string' ? WKT_START.exec(cell.trim())?.[1] : null;
  return TYPES.find((type) => typeof name === 'string' && type.toLowerCase() === name.toLowerCase()) ?? null;
}

export function geometryOf(cell: unknown): RawGeometry {
  const type = geometryType(cell);
  if (type === null) {
    throw new InputError(
      textOf(cell) === '' ? 'it has no geometry: give it one' : `${quoted(textOf(cell))} is not a geometry: correct it`,
    );
  }
  return {
    type,
    coordinates: isObject(cell) ? cell.coordinates : parseWktBody(textOf(cell).replace(WKT_START, ''), type),
  };
}

/** Nested lists in brackets, whose leaves are positions. */
function parseWktBody(body: string, type: string): unknown {
  const malformed = (): InputError =>
    new InputError(`the well-known text ${quoted(body)} is malformed: check its brackets, commas and numbers`);
  if (/^empty$/i.test(body) || type === 'GeometryCollection') return [];
  const open: unknown[][] = [[]];
  let expectsItem = true;
  for (const [token] of body.matchAll(/[(),]|[^(),\s][^(),]*/g)) {
    const list = open[open.length - 1];
    if ((token === ')' || token === ',') === expectsItem || (open.length === 1 && list.length > 0) || open.length > 5)
      throw malformed();
    expectsItem = token === '(' || token === ',';
    if (token === '(') open.push(list[list.push([]) - 1] as unknown[]);
    else if (token === ')') open.pop();
    else if (token !== ',')
      list.push(
        token
          .trim()
          .split(/\s+/)
          .map((text) => parseNumber(text, 'point')),
      );
  }
  if (open.length !== 1 || open[0].length !== 1) throw malformed();
  const outer = open[0][0] as unknown[];
  if (type === 'Point') return outer.length === 1 ? outer[0] : outer;
  return type === 'MultiPoint' ? outer.map((point) => (Array.isArray(point) ? point.flat() : point)) : outer;
}

/** The first two coordinates of a cell's point. A third, the altitude, plays no part. */
export function pointOf(cell: unknown): [number, number] {
  const { type, coordinates } = geometryOf(cell);
  const single = type === 'MultiPoint' && Array.isArray(coordinates) && coordinates.length === 1;
  if (type !== 'Point' && !single)
    throw new InputError(`it is a ${printable(type)}, where a single point is needed: convert it to points`);
  const position: unknown = single ? coordinates[0] : coordinates;
  if (Array.isArray(position) && typeof position[0] === 'number' && typeof position[1] === 'number')
    return [position[0], position[1]];
  throw new InputError('its point does not have two numbers for coordinates: correct it');
}
