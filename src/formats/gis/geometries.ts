/**
 * Recognises and parses a cell that holds a geometry. It may be a GeoJSON object, well-known text (WKT), or well-known
 * binary (WKB), as OGC Simple Features defines them. PostGIS exports WKB to CSV and JSON as hexadecimal digits.
 */
import { InputError } from '../../base/errors.js';
import { printable, quoted } from '../../base/words.js';
import { viewOf } from '../bytes/source.js';
import { textOf } from '../cells/cell.js';
import { parseNumber } from '../cells/numbers.js';

/** A geometry in the form of GeoJSON, whose coordinates have not been validated. */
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

/** The spatial reference id (SRID) in a cell's `SRID=n;` prefix or WKB header. In PostGIS, 0 means none. */
export function sridOf(cell: unknown): number | undefined {
  if (typeof cell !== 'string') return undefined;
  return (hexHeader(cell)?.srid ?? Number(/^\s*SRID=(\d+);/i.exec(cell)?.[1])) || undefined;
}

/** A cell's geometry, without its empty parts. */
export function geometryOf(cell: unknown): RawGeometry {
  return withoutEmptyParts(parseGeometry(cell));
}

/** How many levels of a type's coordinates are lists of parts or rings, any of which may be empty. */
const PART_LEVELS = new Map(Object.entries({ Polygon: 1, MultiPoint: 1, MultiLineString: 1, MultiPolygon: 2 }));

const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0;

function withoutEmptyLists(list: unknown, levels: number): unknown {
  if (!Array.isArray(list) || levels === 0) return list;
  const parts: unknown[] = levels > 1 ? list.map((part) => withoutEmptyLists(part, levels - 1)) : list;
  return parts.some(isEmptyList) ? parts.filter((part) => !isEmptyList(part)) : parts;
}

/** Whatever is malformed stays, for the reader of shapes to report. */
function withoutEmptyParts(geometry: RawGeometry): RawGeometry {
  const { type, coordinates, geometries } = geometry;
  if (type !== 'GeometryCollection' || !Array.isArray(geometries)) {
    const kept = withoutEmptyLists(coordinates, PART_LEVELS.get(type) ?? 0);
    return kept === coordinates ? geometry : { type, coordinates: kept };
  }
  const members = (geometries as (RawGeometry | null)[]).map((member) => member && withoutEmptyParts(member));
  return { type, geometries: members.filter((member) => !isEmptyList(member?.coordinates ?? member?.geometries)) };
}

function parseGeometry(cell: unknown): RawGeometry {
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
    else if (/^empty\s*$/i.test(token) && open.length > 1) list.push([]);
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
  try {
    const { coordinates } = geometryOf(cell);
    return Array.isArray(coordinates) && coordinates.length <= 1;
  } catch (error) {
    // A malformed cell is reported when its row is read.
    if (error instanceof InputError) return true;
    throw error;
  }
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

const TYPES = (
  'Geometry Point LineString Polygon MultiPoint MultiLineString MultiPolygon GeometryCollection CircularString ' +
  'CompoundCurve CurvePolygon MultiCurve MultiSurface Curve Surface PolyhedralSurface TIN Triangle'
).split(' ');
const MOST_NESTED = 32;

export interface WkbHeader {
  /** As GeoJSON names it, if it has that type. */
  type: string;
  /** 0 if there is none. */
  srid: number;
}

/** Parses the first nine bytes of WKB; undefined if they do not start a geometry. */
function wkbHeader(bytes: Uint8Array): WkbHeader | undefined {
  const reader = new WkbReader(viewOf(bytes));
  const code = reader.header();
  return code > 0 ? { type: TYPES[code], srid: reader.srid } : undefined;
}

/** Parses ISO or PostGIS extended WKB. It keeps z and drops m. Throws a RangeError if the bytes are damaged. */
export function parseWkb(bytes: Uint8Array): RawGeometry {
  return new WkbReader(viewOf(bytes)).geometry(0);
}

class WkbReader {
  srid = 0;
  private at = 0;
  private little = true;
  private hasZ = false;
  private hasM = false;

  constructor(private readonly view: DataView) {}

  geometry(depth: number): RawGeometry {
    const code = this.header();
    const type = TYPES[code];
    if (code === 0 || depth > MOST_NESTED) throw new RangeError('an unknown geometry');
    if (code > 7)
      throw new InputError(
        `it is a ${type}, which is not read: convert the layer with ogr2ogr -nlt ${code < 15 ? 'CONVERT_TO_LINEAR' : 'MULTIPOLYGON'} out.gpkg FILE`,
      );
    const line = (): number[][] => this.list(() => this.position());
    if (type === 'Point') {
      const position = this.position();
      return { type, coordinates: Number.isNaN(position[0]) ? [] : position };
    }
    if (type === 'LineString') return { type, coordinates: line() };
    if (type === 'Polygon') return { type, coordinates: this.list(line) };
    const members = this.list(() => this.geometry(depth + 1));
    if (type === 'GeometryCollection') return { type, geometries: members };
    if (members.some((member) => `Multi${member.type}` !== type)) throw new RangeError('a part of another type');
    return {
      type,
      coordinates: withoutEmptyLists(
        members.map(({ coordinates }) => coordinates),
        1,
      ),
    };
  }

  /**
   * Returns the type's code, or 0 if it is unknown. ISO adds 1000 to it for z, and 2000 for m. The extended form sets the top
   * three bits for z, m and an SRID.
   */
  header(): number {
    const order = this.view.getUint8(this.at++);
    if (order > 1) return 0;
    this.little = order === 1;
    const word = this.integer();
    const code = word & 0x0fffffff;
    const thousands = Math.floor(code / 1000);
    this.hasZ = word >>> 31 === 1 || (thousands & 1) === 1;
    this.hasM = (word & 0x40000000) !== 0 || (thousands & 2) === 2;
    if (word & 0x20000000) this.srid = this.integer();
    return thousands > 3 || code % 1000 >= TYPES.length ? 0 : code % 1000;
  }

  private integer(): number {
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.little);
  }

  private list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.integer(); left > 0; left--) items.push(item());
    return items;
  }

  private position(): number[] {
    const { view, at, little, hasZ, hasM } = this;
    const x = view.getFloat64(at, little);
    const y = view.getFloat64(at + 8, little);
    this.at += 16 + (hasZ ? 8 : 0) + (hasM ? 8 : 0);
    return hasZ ? [x, y, view.getFloat64(at + 16, little)] : [x, y];
  }
}

/** The first nine bytes of hexadecimal WKB: the byte order, the type, and four more, which may be an SRID. */
const START = /^\s*(?:\\x)?(0[01][\da-f]{16})/i;
/**
 * Lengths in hexadecimal digits: of a 2D point, the shortest non-empty geometry; and of a point with an SRID, z and m.
 */
const [SHORTEST, LONGEST_POINT] = [42, 82];

function bytesOf(digits: string): Uint8Array {
  // The codes of 0 to 9 end in their values, and those of a to f, in either case, in their values less 9.
  const valueAt = (at: number): number => (digits.charCodeAt(at) & 15) + 9 * (digits.charCodeAt(at) >> 6);
  return new Uint8Array(digits.length >> 1).map((_, i) => 16 * valueAt(2 * i) + valueAt(2 * i + 1));
}

function digitsOf(cell: string): string {
  return cell.trim().replace(/^\\x/i, '');
}

/**
 * The header of a cell of hexadecimal WKB, or undefined. The length is checked too, since a zero-padded number can
 * start the same way.
 */
export function hexHeader(cell: unknown): WkbHeader | undefined {
  if (typeof cell !== 'string' || cell.length < SHORTEST) return undefined;
  const start = START.exec(cell)?.[1];
  const header = start === undefined ? undefined : wkbHeader(bytesOf(start));
  return header?.type === 'Point' && digitsOf(cell).length > LONGEST_POINT ? undefined : header;
}

function parseHexWkb(cell: string): RawGeometry {
  const digits = digitsOf(cell);
  try {
    if (digits.length % 2 === 0 && !/[^\da-f]/i.test(digits)) return parseWkb(bytesOf(digits));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new InputError(`the well-known binary ${quoted(digits)} is damaged or cut off: export it again`);
}
