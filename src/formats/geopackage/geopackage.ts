/** Reads the feature and attribute tables of an OGC GeoPackage, through SQLite. */
import { InputError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { damaged, viewOf } from '../bytes/source.js';
import { textOf } from '../cells/cell.js';
import { identifySystem } from '../crs/identify.js';
import type { File } from '../format.js';
import { chooseLayer, featureTable, rowOrFault } from '../gis/features.js';
import { parseWkb, type RawGeometry } from '../gis/geometries.js';
import type { Table } from '../table/table.js';
import { APPLICATION_ID, type Database, type Envelope, identifier, isWkt1, type SqlValue } from './database.js';

/** The bytes of the envelope, by bits 1 to 3 of the flags. */
const ENVELOPES = [0, 32, 48, 48, 64];

function liesOutside(coordinates: unknown[], envelope: Envelope): boolean {
  const x = coordinates[0];
  const y = coordinates[1] as number;
  if (typeof x === 'number') return x < envelope[0] || x > envelope[1] || y < envelope[2] || y > envelope[3];
  for (let i = 0; i < coordinates.length; i++) if (liesOutside(coordinates[i] as unknown[], envelope)) return true;
  return false;
}

/** The envelope in a geometry's header, with room for a writer that rounded it; or undefined if it is a placeholder. */
function envelopeIn(blob: Uint8Array): Envelope | undefined {
  const view = viewOf(blob);
  const little = (blob[3] & 1) === 1;
  const west = view.getFloat64(8, little);
  const east = view.getFloat64(16, little);
  const south = view.getFloat64(24, little);
  const north = view.getFloat64(32, little);
  const slack = 1e-6 * Math.max(-west, east, -south, north);
  if (!(west <= east && south <= north && slack > 0)) return undefined;
  return [west - slack, east + slack, south - slack, north + slack];
}

/**
 * Decodes "GP", a version, flags, the system's id, an envelope, and well-known binary. SQLite has no checksums, so only
 * the envelope can show that coordinates were overwritten.
 */
function geometryIn(cell: SqlValue): RawGeometry | null {
  if (cell === null) return null;
  if (!(cell instanceof Uint8Array) || cell[0] !== 0x47 || cell[1] !== 0x50) throw new RangeError('no header');
  const envelopeSize = ENVELOPES.at((cell[3] >> 1) & 7) ?? cell.length;
  const geometry = parseWkb(cell.subarray(8 + envelopeSize));
  const envelope = envelopeSize > 0 && envelopeIn(cell);
  if (envelope && liesOutside((geometry.coordinates ?? []) as unknown[], envelope))
    throw new RangeError('a position outside the envelope');
  return geometry;
}

/** Says how a name is stored: as a 'table', 'view' or 'virtual' table, or not at all. */
function kindOf(database: Database, name: string): string | undefined {
  const sql =
    "SELECT iif(type = 'table' AND rootpage = 0, 'virtual', type) AS kind FROM sqlite_schema WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE";
  return [...database.rows(sql, [name])].at(0)?.kind as string | undefined;
}

/** One of the tables that describe the others, as texts by column. */
function catalogue(database: Database, name: string): Partial<Record<string, string>>[] {
  if (kindOf(database, name) !== 'table') return [];
  return Array.from(database.rows(`SELECT * FROM ${name}`), (row) =>
    Object.fromEntries(Object.entries(row).map(([column, cell]) => [column.toLowerCase(), textOf(cell)])),
  );
}

/**
 * A system's code or definition, or ''. Like GDAL, this goes by a known EPSG code, and otherwise by the definition, which
 * is then at hand to be written back. The ids 0 and -1 stand for an undefined system, geographic and Cartesian; GDAL
 * has one of its own.
 */
function systemOf(database: Database, id: string | undefined): string {
  const system = catalogue(database, 'gpkg_spatial_ref_sys').find((row) => row.srs_id === id);
  if (!system || id === '0' || id === '-1' || /^undefined/i.test(system.srs_name ?? '')) return '';
  const wkt = [system.definition_12_063, system.definition].find((text) => text?.includes('['));
  const name = `${system.organization}:${system.organization_coordsys_id}`;
  const { code, kind } = identifySystem(name);
  if (!code) return wkt ?? '';
  if (!wkt || (code.authority === 'EPSG' && kind !== 'unknown')) return name;
  if (identifySystem(wkt).code) return wkt;
  const { authority, number } = code;
  const clause = isWkt1(wkt) ? `AUTHORITY["${authority}","${number}"]` : `ID["${authority}",${number}]`;
  return wkt.replace(/\]\s*$/, `,${clause}]`);
}

function notGeoPackage(database: Database): InputError {
  if (kindOf(database, 'tiles'))
    return new InputError('the file is MBTiles, which holds map tiles: use the data that they were made from');
  const [header] = database.rows('PRAGMA application_id');
  if (header.application_id === APPLICATION_ID) return damaged('GeoPackage', 'its list of layers is missing');
  return new InputError(
    'the file is an SQLite or SpatiaLite database, but not a GeoPackage: convert it with ogr2ogr out.gpkg FILE',
  );
}

function layerOf(database: Database, asked: string | number | undefined): string {
  if (!kindOf(database, 'gpkg_contents')) throw notGeoPackage(database);
  const layers = catalogue(database, 'gpkg_contents')
    .map((row) => ({ name: row.table_name ?? '', kind: row.data_type?.toLowerCase() ?? '' }))
    .filter(({ kind }) => ['features', 'attributes', 'aspatial'].includes(kind));
  if (layers.length === 0 && catalogue(database, 'gpkg_geometry_columns').length > 0)
    throw damaged('GeoPackage', 'its list of layers lacks one');
  const withFeatures = layers.filter(({ kind }) => kind === 'features');
  const { name } = chooseLayer(layers, asked, withFeatures);
  const kind = kindOf(database, name);
  if (!kind) throw damaged('GeoPackage', `the layer ${quoted(name)} is missing`);
  // A view is a program, which may never end, or call functions that only GDAL has.
  if (kind !== 'table')
    throw new InputError(
      `${quoted(name)} is a view, or another table that is not stored plainly: copy it with ogr2ogr out.gpkg FILE LAYER`,
    );
  return name;
}

/** Selects a text as its bytes, since the library would end it at a NUL, and leaves out a blob. */
function attributeSql(name: string): string {
  const column = identifier(name);
  return `CASE typeof(${column}) WHEN 'text' THEN CAST(${column} AS BLOB) WHEN 'blob' THEN NULL ELSE ${column} END`;
}

function tableOf(database: Database, layer: string): Table {
  // Columns that are generated and not stored are marked 2.
  const columns = [...database.rows('SELECT name, type FROM pragma_table_xinfo(?) WHERE hidden <> 2', [layer])];
  const header = columns.map(({ name }) => textOf(name));
  const isBoolean = columns.map(({ type }) => textOf(type).toUpperCase() === 'BOOLEAN');
  const declared = catalogue(database, 'gpkg_geometry_columns').find(
    (row) => row.table_name?.toLowerCase() === layer.toLowerCase(),
  );
  const column = header.findIndex((name) => name.toLowerCase() === declared?.column_name?.toLowerCase());
  if (declared && column < 0) throw damaged('GeoPackage', `the geometries of ${quoted(layer)} are missing`);
  const placed = declared && { geometry: { column, geo: false }, crs: systemOf(database, declared.srs_id) };

  const cellOf = (stored: SqlValue, index: number): unknown => {
    if (index === column) return geometryIn(stored);
    if (stored instanceof Uint8Array) return decode(stored);
    return isBoolean[index] && typeof stored === 'number' ? stored !== 0 : stored;
  };
  return featureTable({ format: 'GeoPackage', layer, header, ...placed }, function* (collector) {
    const wanted = collector?.wantedIndices() ?? [...header.keys()];
    const keys = wanted.map((index) => `c${index}`);
    const selected = wanted.map(
      (index, k) => `${(index === column ? identifier : attributeSql)(header[index])} AS ${keys[k]}`,
    );
    // An index that covers the columns would give the rows in its own order.
    for (const row of database.rows(`SELECT ${selected.join() || 'NULL'} FROM ${identifier(layer)} NOT INDEXED`))
      yield rowOrFault(() => {
        const cells = header.map((): unknown => null);
        for (let k = 0; k < wanted.length; k++) cells[wanted[k]] = cellOf(row[keys[k]], wanted[k]);
        return cells;
      });
  });
}

export async function openGeoPackage({ bytes, options, openDatabase }: File): Promise<Table> {
  if (!openDatabase) throw new InputError('a GeoPackage cannot be read here: save it as CSV');
  const database = await openDatabase(bytes);
  try {
    return { ...tableOf(database, layerOf(database, options.layer)), close: () => database.close() };
  } catch (error) {
    database.close();
    throw error;
  }
}
