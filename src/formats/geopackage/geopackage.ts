/** The feature and attribute tables of an OGC GeoPackage. */
import { InputError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import { damaged } from '../bytes/source.js';
import { parseCode, systemOfCode } from '../crs/codes.js';
import type { File } from '../format.js';
import { parseWkb, type RawGeometry } from '../gis/geometries.js';
import { chooseLayer, featureTable, MOST_HELD, rowOrFault } from '../gis/features.js';
import type { Table } from '../table/table.js';
import { textOf } from '../cells/cell.js';
import { Database } from './sqlite.js';

/** The bytes of the envelope, by bits 1 to 3 of the flags. */
const ENVELOPES = [0, 32, 48, 48, 64];

/** "GP", a version, flags, the system's id, an envelope, and well-known binary. */
function geometryIn(cell: unknown): RawGeometry | null {
  if (cell === null) return null;
  if (!(cell instanceof Uint8Array) || cell[0] !== 0x47 || cell[1] !== 0x50) throw new RangeError('no header');
  return parseWkb(cell.subarray(8 + (ENVELOPES.at((cell[3] >> 1) & 7) ?? cell.length)));
}

/** One of the tables that describe the others, as texts by column. */
function catalogue(database: Database, name: string): Partial<Record<string, string>>[] {
  const table = database.table(name);
  if (!table) return [];
  return Array.from(table.rows(), (row) =>
    Object.fromEntries(table.columns.map((column, i) => [column.name.toLowerCase(), textOf(row[i])])),
  );
}

/**
 * A system's code if that is known here, and else its definition; or ''. The ids 0 and -1 stand for an undefined system,
 * geographic and Cartesian; GDAL has one of its own.
 */
function systemOf(database: Database, id: string | undefined): string {
  const system = catalogue(database, 'gpkg_spatial_ref_sys').find((row) => row.srs_id === id);
  if (!system || id === '0' || id === '-1' || /^undefined/i.test(system.srs_name ?? '')) return '';
  const wkt = [system.definition, system.definition_12_063].find((text) => text?.includes('['));
  const name = `${system.organization}:${system.organization_coordsys_id}`;
  const code = parseCode(name);
  if (!code) return wkt ?? '';
  return wkt && systemOfCode(code).kind === 'unknown' ? wkt : name;
}

async function refuseUnsaved({ bytes }: File): Promise<void> {
  const log = await bytes.sibling?.('-wal');
  const pending = log && (await log.peek(1)).length > 0;
  await log?.close();
  if (pending)
    throw new InputError(
      'the GeoPackage has changes that are still in the -wal file beside it: close the program that has it open, or copy it with ogr2ogr out.gpkg FILE',
    );
}

export async function openGeoPackage(file: File): Promise<Table> {
  await refuseUnsaved(file);
  const database = new Database(await file.bytes.whole(MOST_HELD));
  if (!database.table('gpkg_contents'))
    throw new InputError(
      database.table('tiles')
        ? 'the file is MBTiles, which holds map tiles: use the data that they were made from'
        : 'the file is an SQLite or SpatiaLite database, but not a GeoPackage: convert it with ogr2ogr out.gpkg FILE',
    );
  const layers = catalogue(database, 'gpkg_contents')
    .map((row) => ({ name: row.table_name ?? '', kind: row.data_type?.toLowerCase() ?? '' }))
    .filter(({ kind }) => ['features', 'attributes', 'aspatial'].includes(kind));
  const { name: layer } = chooseLayer(
    layers,
    file.options.layer,
    layers.filter(({ kind }) => kind === 'features'),
  );
  const table = database.table(layer);
  if (!table) throw damaged('GeoPackage', `the layer ${quoted(layer)} is missing`);
  const header = table.columns.map(({ name }) => name);
  const declared = catalogue(database, 'gpkg_geometry_columns').find(
    (row) => row.table_name?.toLowerCase() === layer.toLowerCase(),
  );
  const column = header.findIndex((name) => name.toLowerCase() === declared?.column_name?.toLowerCase());
  const crs = systemOf(database, declared?.srs_id);
  const plain = (cell: unknown, i: number): unknown => {
    if (cell instanceof Uint8Array) return null;
    return table.columns[i].type === 'BOOLEAN' && typeof cell === 'number' ? cell !== 0 : cell;
  };
  const placed = column >= 0 && { geometry: { column, geo: false }, crs };
  return featureTable({ format: 'GeoPackage', layer, header, ...placed }, function* (collector) {
    const shapes = collector?.wantedIndices().includes(column) ?? true;
    for (const row of table.rows())
      yield rowOrFault(() => row.map((cell, i) => (i === column && shapes ? geometryIn(cell) : plain(cell, i))));
  });
}
