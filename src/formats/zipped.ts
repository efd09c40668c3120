/**
 * Opens a zip archive as whichever format its entries show: an Excel workbook, a NumPy .npz, or an archive of data
 * files such as Shapefiles or a KMZ. Of several data files it takes the one that --layer names, or else the one table
 * that has coordinates.
 */
import { InputError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { extensionOf, quoted, someOf } from '../base/words.js';
import { type Source, startsWith, tooLarge } from './bytes/source.js';
import { Zip, type ZipEntry } from './bytes/zip.js';
import { isCoordinate, textOf } from './cells/cell.js';
import type { Content, File } from './format.js';
import { chooseLayer } from './gis/features.js';
import { geometryType } from './gis/geometries.js';
import { openNpy } from './npy.js';
import type { FormatOptions } from './options.js';
import { plainName, readHeader, type Role } from './table/column-names.js';
import type { Table } from './table/table.js';
import { geodatabaseRefusal } from './unread.js';
import { workbookEntry } from './xlsx/workbook.js';
import { openXlsx } from './xlsx/xlsx.js';
import { openKmz } from './xml/kml.js';

export async function openZipped(file: File, openMember: OpenMember): Promise<Content> {
  const zip = new Zip(await file.bytes.whole());
  const workbook = await workbookEntry(zip);
  if (workbook) return openXlsx(zip, workbook, file);

  const names = zip.entries.map(({ name }) => name);
  if (names.length > 0 && names.every((name) => name.endsWith('.npy'))) {
    if (names.length === 1) return openNpy({ bytes: zip.open(zip.entries[0]) });
    const arrays = names.slice(0, 6).map((name) => quoted(name.slice(0, -4)));
    throw new InputError(
      `the .npz file holds several arrays (${someOf(arrays, 6, names.length)}): save the sites alone with numpy.save, joining columns with numpy.column_stack`,
    );
  }
  if (zip.find('xl/workbook.bin')) throw new InputError('the file is a binary Excel workbook: save it as xlsx or CSV');
  if (zip.find('content.xml'))
    throw new InputError('the file is an OpenDocument, not an Excel workbook: save it as xlsx or CSV');
  return openArchive(zip, file, openMember);
}

/** Opens a file within the archive. */
export type OpenMember = (bytes: Source, name: string, options: FormatOptions) => Promise<Content>;

/** The extensions to look for, in order of preference. A table beside a GIS file is usually just its documentation. */
const KINDS = [
  /^(shp|gpkg|kml|gpx|geojson|topojson)$/,
  /^(csv|tsv|parquet|jsonl?|graphml|edges|mtx|xyz|gro|pdb)$/,
  /^txt$/,
];
const DOCUMENTATION = /^(read_?me|licen[cs]e|copying|citations?|rights)$/i;
const POSITIONS: Role[][] = [['x', 'y'], ['lon', 'lat'], ['ra', 'dec'], ['wkt']];

/** A data file, under the name that --layer knows it by. */
interface Member {
  name: string;
  entry: ZipEntry;
}

const stemOf = (path: string): string => path.replace(/\.[^./]*$/, '');
const baseOf = (path: string): string => stemOf(path.slice(path.lastIndexOf('/') + 1));

function sourceOf(zip: Zip, entry: ZipEntry): Source {
  const source = zip.open(entry);
  source.reopen = (): Promise<Source> => Promise.resolve(zip.open(entry));
  source.sibling = (ending): Promise<Source | undefined> => {
    const found = zip.find((ending.startsWith('.') ? stemOf(entry.name) : entry.name) + ending);
    return Promise.resolve(found && zip.open(found));
  };
  return source;
}

/** A member goes by its base name, or by its path where that would be ambiguous. */
function membersOf(entries: ZipEntry[], others: Member[] = []): Member[] {
  const names = [...others.map(({ name }) => name), ...entries.map(({ name }) => baseOf(name))];
  const unique = new Set(names).size === names.length;
  return entries.map((entry) => ({ name: unique ? baseOf(entry.name) : entry.name, entry }));
}

async function openArchive(zip: Zip, file: File, open: OpenMember): Promise<Content> {
  const { options } = file;
  const entries = zip.entries.filter(({ name }) => !/(^|\/)(__MACOSX\/|\._)|\.gz$/.test(name));
  if (entries.some(({ name }) => extensionOf(name) === 'gdbtable')) throw geodatabaseRefusal();
  const [maps, tables, texts] = KINDS.map((kind) => entries.filter(({ name }) => kind.test(extensionOf(name))));
  const kml = maps.filter(({ name }) => extensionOf(name) === 'kml');
  if (kml.some(isMainKml) || (file.extension === 'kmz' && kml.length > 0)) return readKmz(zip, kml, options);

  const preferred = membersOf([maps, tables, texts].find(({ length }) => length > 0) ?? []);
  if (preferred.length === 0)
    throw new InputError(
      'the file is a zip archive, but not an Excel workbook, and holds no map or table that is read: unpack it, and pass the file inside',
    );
  const spare = membersOf(maps.length === 0 && tables.length > 0 ? texts : [], preferred).filter(isData);
  const members = [...preferred, ...spare];
  const isLayer = members.length > 1 || extensionOf(members[0].entry.name) === 'shp';
  const looksInside = isLayer && maps.length === 0 && options.layer === undefined;
  const likely = looksInside ? await likelyTables(zip, preferred, spare, file, open) : members;
  const { name, entry } = isLayer ? chooseLayer(members, options.layer, likely) : members[0];
  const source = sourceOf(zip, entry);
  if (await isZip(source)) throw new InputError('the zip archive holds another: unpack it, and pass the file inside');
  const content = await open(source, entry.name, isLayer ? { ...options, layer: undefined } : options);
  if ('readInto' in content) return content;
  return { ...content, format: `zipped ${content.format}`, layer: isLayer ? name : content.layer };
}

const isMainKml = ({ name }: ZipEntry): boolean => name.toLowerCase() === 'doc.kml';
const isData = ({ entry }: Member): boolean => !DOCUMENTATION.test(baseOf(entry.name));
const isZip = async (source: Source): Promise<boolean> => startsWith(await source.peek(4), [0x50, 0x4b, 3, 4]);

async function readKmz(zip: Zip, entries: ZipEntry[], options: FormatOptions): Promise<Table> {
  if (entries.reduce((total, { size }) => total + size, 0) > limits.documentBytes)
    throw tooLarge(limits.documentBytes, 'convert it with ogr2ogr out.gpkg FILE');
  const ordered = [...entries.filter(isMainKml), ...entries.filter((entry) => !isMainKml(entry) && entry.size > 0)];
  const files = ordered.map((entry) => ({ path: entry.name, bytes: zip.open(entry) }));
  return { ...(await openKmz(files, options)), format: 'zipped KML' };
}

/**
 * The tables that may hold the sites: those with coordinates, and with the columns that the user named. The spare ones
 * count only where none of the preferred ones could be a graph.
 */
async function likelyTables(
  zip: Zip,
  preferred: Member[],
  spare: Member[],
  { options, chosen }: File,
  open: OpenMember,
): Promise<Member[]> {
  const named = chosen.map(plainName);
  for (const members of [preferred.filter(isData), spare]) {
    const scores: number[] = [];
    let mayBeMeant = false;
    for (const { entry } of members) {
      const source = sourceOf(zip, entry);
      // Damage to the archive is refused here, so that it cannot hide a table.
      await source.peek(2 ** 16);
      const content = (await isZip(source))
        ? undefined
        : await open(source, entry.name, { ...options, onWarning: undefined }).catch(unlessUnreadable);
      const table = content && !('readInto' in content) ? content : undefined;
      const header = table?.header?.map(plainName) ?? [];
      const hasNamed = named.length > 0 && named.every((name) => header.includes(name));
      scores.push((hasNamed ? 2 : 0) + (table && hasCoordinates(table) ? 1 : 0));
      mayBeMeant ||= content !== undefined && (!table || mayHoldGraph(table));
    }
    const best = scores.reduce((a, b) => Math.max(a, b), 0);
    if (best > 0) return members.filter((_, i) => scores[i] === best);
    if (mayBeMeant) break;
  }
  return preferred.filter(isData);
}

function unlessUnreadable(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

function hasRoles({ header }: Table, roles: Role[]): boolean {
  const names = readHeader(header ?? []);
  return roles.every((role) => names.some((name) => name.role === role));
}

/** Whether a table lists links, or has numbers and no header to say what they are. */
function mayHoldGraph(table: Table): boolean {
  if (table.listsLinks || hasRoles(table, ['source', 'target'])) return true;
  return !table.header && table.sample.some((cells) => cells.some((cell) => isCoordinate(textOf(cell))));
}

function hasCoordinates(table: Table): boolean {
  if (table.sample.length === 0) return false;
  if (table.geometry || table.coordinates || POSITIONS.some((roles) => hasRoles(table, roles))) return true;
  return table.sample.slice(0, 5).some((cells) => cells.some((cell) => geometryType(cell) !== null));
}
