/** A table as the one layer, "sites" or "links", of a GeoPackage (OGC 12-128r18, version 1.3). */
import { LimitError } from '../../base/errors.js';
import type { OutputCell } from '../cells/cell.js';
import { isWgs84 } from '../crs/system.js';
import { GEOMETRY_TYPES, type RawGeometry } from '../gis/geometries.js';
import { linkGeometry, localPlane, type Places, siteGeometry } from './features.js';
import { type LinkOutput, type Names, type Output, siteColumns, sitesOf } from './output.js';
import { type Row, SqliteFile } from './sqlite-file.js';

const SYSTEMS =
  'srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT';
const CONTENTS =
  "table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER, CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id)";
const GEOMETRY_COLUMNS =
  'table_name TEXT NOT NULL, column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL, CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name), CONSTRAINT uk_gc_table_name UNIQUE (table_name), CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name), CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id)';
const WGS_84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

/** Every GeoPackage lists these. */
const REQUIRED_SYSTEMS: Row[] = [
  [-1, ['Undefined Cartesian SRS', null, 'NONE', -1, 'undefined', null]],
  [0, ['Undefined geographic SRS', null, 'NONE', 0, 'undefined', null]],
  [4326, ['WGS 84', null, 'EPSG', 4326, WGS_84, null]],
];
const OWN_SYSTEM = 100_000;
/** "GPKG" */
const APPLICATION = 0x47504b47;
/** SQLite's 2,000, less the key and the geometry. */
const MOST_COLUMNS = 1998;

interface Layer {
  columns: [name: string, type: string][];
  features: Iterable<[geometry: RawGeometry, cells: OutputCell[]]>;
}

function systemRow({ system, degrees, metres }: Places): Row {
  if (system ? isWgs84(system) : degrees) return REQUIRED_SYSTEMS[2];
  const wkt = system?.definition?.startsWith('{') ? undefined : system?.definition;
  if (system?.code) {
    const { authority, number } = system.code;
    return [number, [system.name, null, authority, number, wkt ?? 'undefined', null]];
  }
  if (!wkt && metres === undefined) return REQUIRED_SYSTEMS[degrees ? 1 : 0];
  return [OWN_SYSTEM, [system?.name ?? 'Plane', null, 'NONE', OWN_SYSTEM, wkt ?? localPlane(metres), null]];
}

function typeOf(cell: (site: number) => OutputCell, sites: Iterable<number>): string {
  let type = 'INTEGER';
  for (const site of sites) {
    const value = cell(site);
    if (typeof value === 'string') return 'TEXT';
    if (typeof value === 'boolean') return 'BOOLEAN';
    if (value !== null && !Number.isSafeInteger(value)) type = 'REAL';
  }
  return type;
}

function siteLayer(output: Output & { kind: 'sites' }, ids: Names, places: Places): Layer {
  const columns = [['id', (site: number): OutputCell => ids.at(site)] as const, ...siteColumns(output)];
  function* features(): Layer['features'] {
    for (const site of sitesOf(output, ids.size))
      yield [siteGeometry(places, site), columns.map(([, cell]) => cell(site))];
  }
  return {
    columns: columns.map(([name, cell], i) => [name, i === 0 ? 'TEXT' : typeOf(cell, sitesOf(output, ids.size))]),
    features: features(),
  };
}

function linkLayer({ batches, valueName, distance }: LinkOutput, ids: Names, places: Places): Layer {
  function* features(): Layer['features'] {
    for (const { sources, targets, lengths } of batches) {
      for (let i = 0; i < sources.length; i++) {
        const [s, t] = [sources[i], targets[i]];
        const cells = [ids.at(s), ids.at(t), Number.isFinite(lengths[i]) ? lengths[i] : null];
        yield [linkGeometry(places, s, t), distance ? [...cells, distance(s, t)] : cells];
      }
    }
  }
  const names = ['source', 'target', valueName, ...(distance ? ['distance'] : [])];
  return { columns: names.map((name, i) => [name, i < 2 ? 'TEXT' : 'REAL']), features: features() };
}

/** Names are quoted. SQL ignores their case, so one that is taken gets _1. */
function declarations(columns: Layer['columns']): string {
  const taken = new Set(['fid', 'geom']);
  const declare = ([given, type]: [string, string]): string => {
    const stem = given.replaceAll('\0', ' ') || 'column';
    let name = stem;
    for (let count = 1; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    taken.add(name.toLowerCase());
    return `"${name.replaceAll('"', '""')}" ${type}`;
  };
  return columns.map(declare).join(', ');
}

export function* writeGeoPackage(output: Output, ids: Names, places: Places): Generator<Uint8Array, void> {
  const layer = output.kind === 'sites' ? siteLayer(output, ids, places) : linkLayer(output, ids, places);
  if (layer.columns.length > MOST_COLUMNS)
    throw new LimitError(`a GeoPackage has room for ${MOST_COLUMNS} columns: name fewer with --keep`);
  const system = systemRow(places);
  const [systemId] = system;
  const extent: Envelope = [Infinity, -Infinity, Infinity, -Infinity];
  const types = new Set<string>();
  let [count, withZ] = [0, 0];
  function* rows(): Generator<Row, void> {
    for (const [geometry, cells] of layer.features) {
      const { blob, envelope, hasZ } = geometryBlob(geometry, systemId);
      envelope.forEach((bound, i) => (extent[i] = (i % 2 === 0 ? Math.min : Math.max)(extent[i], bound)));
      types.add(geometry.type.toUpperCase());
      if (hasZ) withZ++;
      yield [++count, [null, blob, ...cells.map((cell) => (typeof cell === 'boolean' ? Number(cell) : cell))]];
    }
  }

  const file = new SqliteFile();
  const name = output.kind;
  const root = file.addRows(rows());
  const type = types.size === 1 ? [...types][0] : 'GEOMETRY';
  file.addTable(name, `fid INTEGER PRIMARY KEY NOT NULL, geom ${type}, ${declarations(layer.columns)}`, root);
  const systems = [...new Map([system, ...REQUIRED_SYSTEMS])].sort(([a], [b]) => a - b);
  file.addTable('gpkg_spatial_ref_sys', SYSTEMS, file.addRows(systems));
  const [west, east, south, north] = extent.map((bound) => (count > 0 ? bound : null));
  const contents = [name, 'features', name, '', new Date().toISOString(), west, south, east, north, systemId];
  file.addKeyedRow('gpkg_contents', CONTENTS, contents, [[name], [name]]);
  // Heights are prohibited (0), mandatory (1) or optional (2).
  const z = withZ === 0 ? 0 : withZ === count ? 1 : 2;
  const column = [name, 'geom', type, systemId, z, 0];
  file.addKeyedRow('gpkg_geometry_columns', GEOMETRY_COLUMNS, column, [[name, 'geom'], [name]]);
  yield* file.finish(APPLICATION, 10300);
}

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

/** Encodes a geometry as GeoPackage stores it: a header (GeoPackage 1.3, 2.1.3), then ISO well-known binary. */
function geometryBlob(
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
