/** A zip archive of data files: Shapefiles, a KMZ, or any other that is read. Several are its layers. */
import { InputError } from '../base/errors.js';
import { extensionOf } from '../base/words.js';
import type { Content, File } from './format.js';
import { chooseLayer } from './gis/layers.js';
import { type Source, startsWith } from './bytes/source.js';
import { geodatabaseRefusal } from './unread.js';
import type { Zip, ZipEntry } from './bytes/zip.js';

/** Reads a file within the archive. `layer` is what is left for that file to choose by. */
export type OpenMember = (bytes: Source, name: string, layer: string | number | undefined) => Promise<Content>;

/** Maps come before tables, which beside a map are mostly notes on it. */
const KINDS = [/^(shp|gpkg|kml|gpx|geojson|topojson)$/, /^(csv|tsv|parquet|jsonl?|graphml|edges|mtx|xyz)$/, /^txt$/];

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

export async function openArchive(zip: Zip, { options, extension }: File, open: OpenMember): Promise<Content> {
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
