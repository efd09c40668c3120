/** A table as the one layer, "sites" or "links", of a GeoPackage (OGC 12-128r18, version 1.3). */
import { LimitError } from '../../base/errors.js';
import { encode } from '../../base/texts.js';
import type { OutputCell } from '../cells/cell.js';
import { isWgs84 } from '../crs/system.js';
import {
  APPLICATION_ID,
  type BuildDatabase,
  type Execute,
  identifier,
  isWkt1,
  type Envelope,
  type SqlValue,
} from '../geopackage/database.js';
import { GEOMETRY_TYPES, type RawGeometry } from '../gis/geometries.js';
import { linkGeometry, localPlane, type Places, siteGeometry } from './features.js';
import { type LinkOutput, type Output, siteColumns, sitesOf } from './output.js';
import type { Names } from './site-texts.js';
import { wktOfProjJson } from './wkt-of-projjson.js';

const SYSTEMS =
  'srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT';
const CONTENTS =
  "table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER, CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id)";
const GEOMETRY_COLUMNS =
  'table_name TEXT NOT NULL, column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL, CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name), CONSTRAINT uk_gc_table_name UNIQUE (table_name), CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name), CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id)';
const EXTENSIONS =
  'table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name)';
/** The extension that adds a column for well-known text of version 2. */
const WKT_2 = [
  'gpkg_spatial_ref_sys',
  'definition_12_063',
  'gpkg_crs_wkt',
  'http://www.geopackage.org/spec120/#extension_crs_wkt',
  'read-write',
];
const WGS_84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

type SystemRow = [name: string, id: number, authority: string, code: number, wkt?: string];

/** Every GeoPackage lists these. */
const REQUIRED_SYSTEMS: SystemRow[] = [
  ['Undefined Cartesian SRS', -1, 'NONE', -1],
  ['Undefined geographic SRS', 0, 'NONE', 0],
  ['WGS 84', 4326, 'EPSG', 4326, WGS_84],
];
const OWN_SYSTEM = 100_000;
/** SQLite's 2,000, less the key and the geometry. */
const MOST_COLUMNS = 1998;

interface Layer {
  columns: [name: string, type: string][];
  features: Iterable<[geometry: RawGeometry, cells: OutputCell[]]>;
}

function systemRow({ system, degrees, metres }: Places): SystemRow {
  if (system ? isWgs84(system) : degrees) return REQUIRED_SYSTEMS[2];
  const wkt = system?.definition?.startsWith('{') ? wktOfProjJson(system.definition) : system?.definition;
  if (system?.code) {
    const { authority, number } = system.code;
    const isTaken = REQUIRED_SYSTEMS.some(([, id]) => id === number);
    return [system.name, isTaken ? OWN_SYSTEM : number, authority, number, wkt];
  }
  if (!wkt && metres === undefined) return REQUIRED_SYSTEMS[degrees ? 1 : 0];
  return [system?.name ?? 'Plane', OWN_SYSTEM, 'NONE', OWN_SYSTEM, wkt ?? localPlane(metres)];
}

function addTable(execute: Execute, name: string, columns: string, rows: SqlValue[][]): void {
  execute(`CREATE TABLE ${name} (${columns})`);
  execute(`INSERT INTO ${name} VALUES (${rows[0].map(() => '?').join()})`, rows);
}

function addSystems(execute: Execute, system: SystemRow): void {
  const systems = [...new Set([...REQUIRED_SYSTEMS, system])];
  const extended = systems.some(([, , , , wkt]) => wkt && !isWkt1(wkt));
  const rows = systems.map(([name, id, authority, code, wkt = 'undefined']) => {
    const [first, second] = isWkt1(wkt) ? [wkt, 'undefined'] : ['undefined', wkt];
    return [name, id, authority, code, first, null, ...(extended ? [second] : [])];
  });
  addTable(execute, 'gpkg_spatial_ref_sys', extended ? `${SYSTEMS}, definition_12_063 TEXT NOT NULL` : SYSTEMS, rows);
  if (extended) addTable(execute, 'gpkg_extensions', EXTENSIONS, [WKT_2]);
}

/** One text makes a column TEXT, since in any other SQLite would turn "007" into 7. */
function typeOf(cell: (site: number) => OutputCell, sites: Iterable<number>): string {
  let type = 'INTEGER';
  for (const site of sites) {
    const value = cell(site);
    if (typeof value === 'string') return 'TEXT';
    if (typeof value === 'boolean') type = 'BOOLEAN';
    else if (type === 'INTEGER' && value !== null && !Number.isSafeInteger(value)) type = 'REAL';
  }
  return type;
}

/** The library would end a text at a NUL, and miscount one with half a surrogate pair. Those are bound as bytes. */
function boundText(cell: OutputCell): SqlValue {
  if (cell === null) return null;
  const text = String(cell);
  return /[\0\p{Surrogate}]/u.test(text) ? encode(text) : text;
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
    const stem = given.replace(/[\0\p{Surrogate}]/gu, ' ') || 'column';
    let name = stem;
    for (let count = 1; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    taken.add(name.toLowerCase());
    return `${identifier(name)} ${type}`;
  };
  return columns.map(declare).join(', ');
}

export function* writeGeoPackage(
  output: Output,
  ids: Names,
  places: Places,
  build: BuildDatabase,
): Generator<Uint8Array, void> {
  const layer = output.kind === 'sites' ? siteLayer(output, ids, places) : linkLayer(output, ids, places);
  if (layer.columns.length > MOST_COLUMNS)
    throw new LimitError(`a GeoPackage has room for ${MOST_COLUMNS} columns: name fewer with --keep`);
  yield* build((execute) => {
    execute(`PRAGMA application_id = ${APPLICATION_ID}`);
    execute('PRAGMA user_version = 10300');
    const system = systemRow(places);
    addSystems(execute, system);
    addLayer(execute, output.kind, layer, system[1]);
  });
}

function addLayer(execute: Execute, name: string, layer: Layer, systemId: number): void {
  const extent: Envelope = [Infinity, -Infinity, Infinity, -Infinity];
  const types = new Set<string>();
  const isText = layer.columns.map(([, type]) => type === 'TEXT');
  let [count, withZ] = [0, 0];
  function* rows(): Generator<SqlValue[], void> {
    for (const [geometry, cells] of layer.features) {
      const { blob, envelope, hasZ } = geometryBlob(geometry, systemId);
      envelope.forEach((bound, i) => (extent[i] = (i % 2 === 0 ? Math.min : Math.max)(extent[i], bound)));
      types.add(geometry.type.toUpperCase());
      if (hasZ) withZ++;
      yield [++count, blob, ...cells.map((cell, i) => (isText[i] ? boundText(cell) : cell))];
    }
  }
  const creation = (type: string): string =>
    `CREATE TABLE ${name} (fid INTEGER PRIMARY KEY NOT NULL, geom ${type}, ${declarations(layer.columns)})`;
  execute(creation('GEOMETRY'));
  execute(
    `INSERT INTO ${name} VALUES (?, ?, ${isText.map((text) => (text ? 'CAST(? AS TEXT)' : '?')).join()})`,
    rows(),
  );

  const type = types.size === 1 ? [...types][0] : 'GEOMETRY';
  const [west, east, south, north] = extent.map((bound) => (count > 0 ? bound : null));
  const contents = [name, 'features', name, '', new Date().toISOString(), west, south, east, north, systemId];
  addTable(execute, 'gpkg_contents', CONTENTS, [contents]);
  // Heights are prohibited (0), mandatory (1) or optional (2).
  const z = withZ === 0 ? 0 : withZ === count ? 1 : 2;
  addTable(execute, 'gpkg_geometry_columns', GEOMETRY_COLUMNS, [[name, 'geom', type, systemId, z, 0]]);
  // The type is known only now. It does not affect what is stored, so the declaration can be edited in place.
  execute('PRAGMA writable_schema = ON');
  execute('UPDATE sqlite_schema SET sql = ? WHERE name = ?', [[creation(type), name]]);
}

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
