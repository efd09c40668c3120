/** Geometries as GeoPackage stores them: a header (GeoPackage 1.3, 2.1.3), then ISO well-known binary. */
import { GEOMETRY_TYPES, type RawGeometry } from '../gis/geometries.js';

/** Least x, greatest x, least y, greatest y. */
export type Envelope = [number, number, number, number];

function membersOf({ type, coordinates, geometries }: RawGeometry): RawGeometry[] | undefined {
  if (type === 'GeometryCollection') return geometries as RawGeometry[];
  if (!type.startsWith('Multi')) return undefined;
  return (coordinates as unknown[]).map((part) => ({ type: type.slice(5), coordinates: part }));
}

/** Goes through a geometry in the order of its binary form. */
function walk(
  geometry: RawGeometry,
  visit: { type(code: number): void; count(count: number): void; position(position: number[]): void },
): void {
  const nested = (list: unknown, depth: number): void => {
    if (depth === 0) return visit.position(list as number[]);
    visit.count((list as unknown[]).length);
    for (const item of list as unknown[]) nested(item, depth - 1);
  };
  const index = GEOMETRY_TYPES.indexOf(geometry.type);
  visit.type(index + 1);
  const members = membersOf(geometry);
  if (!members) return nested(geometry.coordinates, index);
  visit.count(members.length);
  for (const member of members) walk(member, visit);
}

export function geometryBlob(
  geometry: RawGeometry,
  systemId: number,
): { blob: Uint8Array; envelope: Envelope; hasZ: boolean } {
  const envelope: Envelope = [Infinity, -Infinity, Infinity, -Infinity];
  let [size, positions, heights] = [0, 0, 0];
  walk(geometry, {
    type: () => (size += 5),
    count: () => (size += 4),
    position(position) {
      positions++;
      if (typeof position[2] === 'number') heights++;
      for (let axis = 0; axis < 2 && axis < position.length; axis++) {
        envelope[2 * axis] = Math.min(envelope[2 * axis], position[axis]);
        envelope[2 * axis + 1] = Math.max(envelope[2 * axis + 1], position[axis]);
      }
    },
  });
  const axes = heights > 0 ? 3 : 2;
  const bounds = geometry.type === 'Point' ? [] : envelope;
  const blob = new Uint8Array(8 + 8 * bounds.length + size + 8 * axes * positions);
  const view = new DataView(blob.buffer);
  let at = 4;
  const integer = (value: number): void => view.setInt32((at += 4) - 4, value, true);
  const double = (value: number): void => view.setFloat64((at += 8) - 8, value, true);
  // "GP", version 0, and the flags: bit 0 for little-endian, bit 1 for an envelope in x and y.
  blob.set([0x47, 0x50, 0, bounds.length > 0 ? 3 : 1]);
  integer(systemId);
  for (const bound of bounds) double(bound);
  walk(geometry, {
    type(code) {
      blob[at++] = 1;
      integer(axes === 3 ? 1000 + code : code);
    },
    count: integer,
    position(position) {
      for (let axis = 0; axis < axes; axis++) double(position[axis] ?? (position.length > 0 ? 0 : NaN));
    },
  });
  return { blob, envelope, hasZ: axes === 3 };
}
