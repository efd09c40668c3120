/** What GeoParquet adds: a note on which column is the geometry, and on how it is stored. */
import type { FileMetaData } from 'hyparquet';
import { GEOMETRY_TYPES } from '../gis/geometries.js';

interface GeoMetadata {
  primary_column: string;
  columns: Record<string, { encoding?: string; crs?: object | string | null }>;
}

export interface GeometryColumn {
  name: string;
  /** PROJJSON; '' for no known system; absent for longitude and latitude. */
  crs?: string;
  /** Turns a cell into GeoJSON, where the column is not in well-known binary. */
  fromNative?: (cell: unknown) => unknown;
}

/** The native encodings nest lists as GeoJSON does, around structs of x, y and perhaps z. */
function coordinatesOf(cell: unknown): unknown {
  if (Array.isArray(cell)) return cell.map(coordinatesOf);
  const { x, y, z } = cell as { x: number; y: number; z?: number };
  return z === undefined ? [x, y] : [x, y, z];
}

/** A column without a `crs` is in longitude and latitude; one whose `crs` is null is in no known system. */
export function geometryColumn({ key_value_metadata: pairs }: FileMetaData): GeometryColumn | undefined {
  const text = pairs?.find(({ key }) => key === 'geo')?.value;
  if (!text) return undefined;
  const { primary_column: name, columns } = JSON.parse(text) as GeoMetadata;
  const { crs, encoding } = columns[name];

  const type = GEOMETRY_TYPES.find((known) => known.toLowerCase() === encoding);
  const stated = crs === null ? '' : typeof crs === 'object' ? JSON.stringify(crs) : crs;
  return {
    name,
    crs: stated,
    fromNative: type ? (cell) => cell && { type, coordinates: coordinatesOf(cell) } : undefined,
  };
}
