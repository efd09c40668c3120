/** Cells that hold a geometry: a GeoJSON object, or well-known text or binary (OGC Simple Features). */
import { InputError } from '../../base/errors.js';
import { printable, quoted } from '../../base/words.js';
import { hasSeveralPoints, hexHeader, parseHexWkb } from './hex-wkb.js';
import { parseNumber } from '../cells/numbers.js';
import { textOf } from '../table/table.js';

/** As in GeoJSON, but unchecked. */
export interface RawGeometry {
  type: string;
  coordinates?: unknown;
  geometries?: unknown;
}

/** In the order of their codes in well-known binary, from 1. */
export const GEOMETRY_TYPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];
const WKT_START =
  /^(?:SRID=\d+;\s*)?((?:multi)?(?:point|linestring|polygon)|geometrycollection)\s*(?:zm|z|m)?\s*(?=\(|empty)/i;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The GeoJSON type of a cell's geometry, or null if it holds none. */
export function geometryType(cell: unknown): string | null {
  const written = typeof cell === 'string' ? (WKT_START.exec(cell.trim())?.[1] ?? hexHeader(cell)?.type) : null;
  const name = isObject(cell) ? cell.type : written;
  return GEOMETRY_TYPES.find((type) => typeof name === 'string' && type.toLowerCase() === name.toLowerCase()) ?? null;
}

/** The n of a cell that starts with `SRID=n;`, or has it in binary. To PostGIS, 0 means none. */
export function sridOf(cell: unknown): number | undefined {
  if (typeof cell !== 'string') return undefined;
  return (hexHeader(cell)?.srid ?? Number(/^\s*SRID=(\d+);/i.exec(cell)?.[1])) || undefined;
}

export function geometryOf(cell: unknown): RawGeometry {
  if (hexHeader(cell)) return parseHexWkb(textOf(cell));
  const type = geometryType(cell);
  if (type === null) {
    throw new InputError(
      textOf(cell) === '' ? 'it has no geometry: give it one' : `${quoted(textOf(cell))} is not a geometry: correct it`,
    );
  }
  if (isObject(cell)) return { type, coordinates: cell.coordinates, geometries: cell.geometries };
  const body = textOf(cell).replace(WKT_START, '');
  return type === 'GeometryCollection'
    ? { type, geometries: membersOf(body) }
    : { type, coordinates: parseWktBody(body, type) };
}

function malformed(body: string): InputError {
  return new InputError(`the well-known text ${quoted(body)} is malformed: check its brackets, commas and numbers`);
}

/** The geometries in a collection, and in those within it. */
function membersOf(body: string): RawGeometry[] {
  const members = body
    .replace(/geometrycollection\s*(zm|z|m)?\s*(empty)?/gi, '')
    .split(/(?<![a-z])(?=(?:multi)?(?:point|linestring|polygon))/i);
  const count = (text: string, sign: string): number => text.split(sign).length;
  if (count(body, '(') !== count(body, ')') || !/^([\s(),]*|empty)$/i.test(members[0])) throw malformed(body);
  return members.slice(1).map((text) => {
    // A member ends where its brackets close. Those of the collections may follow.
    let [end, depth] = [text.search(/\(|empty/i), 0];
    if (text[end] !== '(') end += 5;
    else
      do depth += text[end] === '(' ? 1 : text[end] === ')' ? -1 : 0;
      while (++end < text.length && depth > 0);
    if (!/^[\s(),]*$/.test(text.slice(end))) throw malformed(body);
    return geometryOf(text.slice(0, end));
  });
}

/** Nested lists in brackets, whose leaves are positions. */
function parseWktBody(body: string, type: string): unknown {
  if (/^empty$/i.test(body)) return [];
  const open: unknown[][] = [[]];
  let expectsItem = true;
  for (const [token] of body.matchAll(/[(),]|[^(),\s][^(),]*/g)) {
    const list = open[open.length - 1];
    if ((token === ')' || token === ',') === expectsItem || (open.length === 1 && list.length > 0) || open.length > 5)
      throw malformed(body);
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
  if (open.length !== 1 || open[0].length !== 1) throw malformed(body);
  const outer = open[0][0] as unknown[];
  if (type === 'Point') return outer.length === 1 ? outer[0] : outer;
  return type === 'MultiPoint' ? outer.map((point) => (Array.isArray(point) ? point.flat() : point)) : outer;
}

/** Whether a cell is a Point, or a MultiPoint with one. */
export function isOnePoint(cell: unknown): boolean {
  if (geometryType(cell) !== 'MultiPoint') return geometryType(cell) === 'Point';
  if (hexHeader(cell)) return !hasSeveralPoints(textOf(cell));
  return isObject(cell) ? Array.isArray(cell.coordinates) && cell.coordinates.length <= 1 : !textOf(cell).includes(',');
}

/** The first two coordinates of a cell's point. A third, the altitude, plays no part. */
export function pointOf(cell: unknown): [number, number] {
  const { type, coordinates } = geometryOf(cell);
  const single = type === 'MultiPoint' && Array.isArray(coordinates) && coordinates.length === 1;
  if (type !== 'Point' && !single)
    throw new InputError(
      `it is a ${printable(type)}, where a single point is needed: to link shapes, pass --gap D in place of a range or radius`,
    );
  const position: unknown = single ? coordinates[0] : coordinates;
  if (Array.isArray(position) && typeof position[0] === 'number' && typeof position[1] === 'number')
    return [position[0], position[1]];
  throw new InputError('its point does not have two numbers for coordinates: correct it');
}
