/** Well-known binary, in the ISO form and PostGIS's extended one. Heights are kept, and measures dropped. */
import { InputError } from '../../base/errors.js';
import { viewOf } from '../bytes.js';
import type { RawGeometry } from './geometries.js';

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

/** What the first nine bytes say; undefined if they start no geometry. */
export function wkbHeader(bytes: Uint8Array): WkbHeader | undefined {
  const reader = new WkbReader(viewOf(bytes));
  const code = reader.header();
  return code > 0 ? { type: TYPES[code], srid: reader.srid } : undefined;
}

/** Throws a RangeError if the bytes are damaged. */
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
      coordinates: members.map(({ coordinates }) => coordinates as unknown[]).filter(({ length }) => length > 0),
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
