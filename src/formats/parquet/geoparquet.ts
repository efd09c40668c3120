/** What GeoParquet adds: a note on which column is the geometry, and on how it is stored. */
import type { FileMetaData } from 'hyparquet';
import { isGeographic } from '../json/crs.js';

interface GeoMetadata {
  primary_column: string;
  columns: Record<
    string,
    { encoding?: string; crs?: { type?: string; id?: { authority: string; code: string | number } } | null }
  >;
}

export interface GeometryColumn {
  name: string;
  geo: boolean;
  /** Turns a cell into GeoJSON, where the column is not in well-known binary. */
  fromNative?: (cell: unknown) => unknown;
}

const TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];

/** The native encodings nest lists as GeoJSON does, around structs of x and y. */
function coordinatesOf(cell: unknown): unknown {
  if (Array.isArray(cell)) return cell.map(coordinatesOf);
  const { x, y } = cell as { x: number; y: number };
  return [x, y];
}

/** A column without a `crs` is in longitude and latitude; one whose `crs` is null is in no known system. */
export function geometryColumn({ key_value_metadata: pairs }: FileMetaData): GeometryColumn | undefined {
  const text = pairs?.find(({ key }) => key === 'geo')?.value;
  if (!text) return undefined;
  const { primary_column: name, columns } = JSON.parse(text) as GeoMetadata;
  const { crs, encoding } = columns[name];
  const geo =
    crs === undefined || crs?.type === 'GeographicCRS' || isGeographic(`${crs?.id?.authority}:${crs?.id?.code}`);
  const type = TYPES.find((known) => known.toLowerCase() === encoding);
  return { name, geo, fromNative: type ? (cell) => cell && { type, coordinates: coordinatesOf(cell) } : undefined };
}
