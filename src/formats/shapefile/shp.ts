/** The geometries of a Shapefile, as in ESRI's Shapefile Technical Description. */
import { InputError } from '../../base/errors.js';
import { damaged, viewOf } from '../bytes/source.js';
import type { RawGeometry } from '../gis/geometries.js';
import { nestRings } from './rings.js';

const HEADER = 100;
const [POINT, LINE, POLYGON, MULTIPOINT, MULTIPATCH] = [1, 3, 5, 8, 31];

/** The content of each record. An edited file has stale bytes between records, which only the .shx tells apart. */
export function* recordsOf(shp: Uint8Array, shx: Uint8Array | undefined): Generator<DataView, void> {
  const view = viewOf(shp);
  if (shp.length < HEADER || view.getInt32(0) !== 9994) throw damaged('.shp file', 'it has no header');
  // Offsets and lengths count 16-bit words.
  const recordAt = (at: number): DataView => {
    const end = at + 8 > shp.length ? Infinity : at + 8 + 2 * view.getUint32(at + 4);
    if (at < HEADER || end > shp.length) throw damaged('.shp file', 'a record lies outside it');
    return viewOf(shp.subarray(at + 8, end));
  };
  if (shx) {
    const index = viewOf(shx);
    if (shx.length < HEADER || shx.length < 2 * index.getUint32(24)) throw damaged('.shx file', 'it ends early');
    for (let at = HEADER; at + 8 <= 2 * index.getUint32(24); at += 8) yield recordAt(2 * index.getUint32(at));
    return;
  }
  for (let at = HEADER; at < 2 * view.getUint32(24);) {
    const record = recordAt(at);
    at += 8 + record.byteLength;
    yield record;
  }
}

/** Null for a null shape. Adding 10 to a type gives it heights, and 20 measures, which are dropped. */
export function shapeOf(record: DataView): RawGeometry | null {
  const number = (at: number): number => record.getFloat64(at, true);
  const integer = (at: number): number => record.getUint32(at, true);
  const code = integer(0);
  if (code === 0) return null;
  if (code === MULTIPATCH)
    throw new InputError(
      'it is a MultiPatch, which is not read: convert the layer with ogr2ogr -nlt MULTIPOLYGON out.gpkg FILE',
    );
  const kind = code % 10;
  const hasZ = code > 10 && code < 20;
  if (code > 28 || ![POINT, LINE, POLYGON, MULTIPOINT].includes(kind)) throw new RangeError('an unknown shape');
  if (kind === POINT) return { type: 'Point', coordinates: [number(4), number(12), ...(hasZ ? [number(20)] : [])] };

  // The record holds the type, a bounding box, the counts, each part's start, all x and y, the range of z, and all z.
  const partCount = kind === MULTIPOINT ? 0 : integer(36);
  const count = integer(kind === MULTIPOINT ? 36 : 40);
  const xyAt = kind === MULTIPOINT ? 40 : 44 + 4 * partCount;
  const zAt = xyAt + 16 * count + 16;
  const positions = (from: number, to: number): number[][] => {
    if (from > to || to > count) throw new RangeError('parts out of order');
    const list: number[][] = [];
    for (let i = from; i < to; i++) {
      const x = number(xyAt + 16 * i);
      const y = number(xyAt + 16 * i + 8);
      list.push(hasZ ? [x, y, number(zAt + 8 * i)] : [x, y]);
    }
    return list;
  };
  if (kind === MULTIPOINT) return { type: 'MultiPoint', coordinates: positions(0, count) };
  const parts: number[][][] = [];
  for (let i = 0; i < partCount; i++) {
    const part = positions(integer(44 + 4 * i), i + 1 < partCount ? integer(48 + 4 * i) : count);
    if (part.length > 0) parts.push(part);
  }
  const [type, members] = kind === LINE ? ['LineString', parts] : ['Polygon', nestRings(parts)];
  return members.length === 1 ? { type, coordinates: members[0] } : { type: `Multi${type}`, coordinates: members };
}
