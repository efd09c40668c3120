/**
 * Opens a zip archive as whichever format its entries show: an Excel workbook, a NumPy .npz, or an archive of data
 * files such as Shapefiles or a KMZ. If it holds several data files, --layer chooses one.
 */
import { InputError } from '../base/errors.js';
import { extensionOf, quoted, someOf } from '../base/words.js';
import { type Source, startsWith } from './bytes/source.js';
import { Zip, type ZipEntry } from './bytes/zip.js';
import type { Content, File } from './format.js';
import { chooseLayer } from './gis/features.js';
import { openNpy } from './npy.js';
import { geodatabaseRefusal } from './unread.js';
import { workbookEntry } from './xlsx/workbook.js';
import { openXlsx } from './xlsx/xlsx.js';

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

/** Opens a file within the archive. `layer` is passed on only if it was not used to choose that file. */
export type OpenMember = (bytes: Source, name: string, layer: string | number | undefined) => Promise<Content>;

/** The extensions to look for, in order of preference. A table beside a GIS file is usually just its documentation. */
const KINDS = [
  /^(shp|gpkg|kml|gpx|geojson|topojson)$/,
  /^(csv|tsv|parquet|jsonl?|graphml|edges|mtx|xyz|gro|pdb)$/,
  /^txt$/,
];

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

async function openArchive(zip: Zip, { options, extension }: File, open: OpenMember): Promise<Content> {
  const entries = zip.entries.filter(({ name }) => !/(^|\/)(__MACOSX\/|\._)|\.gz$/.test(name));
  if (entries.some(({ name }) => extensionOf(name) === 'gdbtable')) throw geodatabaseRefusal();
  const kinds = KINDS.map((kind) => entries.filter(({ name }) => kind.test(extensionOf(name))));
  let members = kinds.find(({ length }) => length > 0);
  if (!members)
    throw new InputError(
      'the file is a zip archive, but not an Excel workbook, and holds no map or table that is read: unpack it, and pass the file inside',
    );
  const main = members.find(({ name }) => name.toLowerCase() === 'doc.kml');
  if (main || extension === 'kmz') members = [main ?? members[0]];

  const unique = new Set(members.map(({ name }) => baseOf(name))).size === members.length;
  const layers = members.map((entry) => ({ name: unique ? baseOf(entry.name) : entry.name, entry }));
  const isLayer = members.length > 1 || extensionOf(members[0].name) === 'shp';
  const { name, entry } = isLayer ? chooseLayer(layers, options.layer) : layers[0];
  const source = sourceOf(zip, entry);
  if (startsWith(await source.peek(4), [0x50, 0x4b, 3, 4]))
    throw new InputError('the zip archive holds another: unpack it, and pass the file inside');
  const content = await open(source, entry.name, isLayer ? undefined : options.layer);
  if ('readInto' in content) return content;
  return { ...content, format: `zipped ${content.format}`, layer: isLayer ? name : content.layer };
}
