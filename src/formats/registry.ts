/**
 * Lists every format that is read, in the order in which they are tried, and opens a file with the first that matches.
 * To add a format, add an entry to `BINARY` or `TEXT`. Heavy readers are imported only when their format is met, and
 * scripts/build-page.js lists their paths to keep them out of the page.
 */
import { InputError, OptionError } from '../base/errors.js';
import { decode, encode } from '../base/texts.js';
import { extensionOf, quoted } from '../base/words.js';
import { asText } from './bytes/encoding.js';
import type { Content, File, Format, TextFile } from './format.js';
import type { FormatOptions, LinkFormat } from './options.js';
import { isJson, openJson } from './json/json.js';
import { hasSeparators, linkFormatOf } from './links/detect.js';
import { openSeparatedEdges } from './links/edge-layout.js';
import { readEdgeList } from './links/edge-list.js';
import type { LinkFile, LinkSummary } from './links/link-file.js';
import { openMatrixMarket } from './links/matrix-market.js';
import { readDimacs, readMetis } from './links/dimacs-metis.js';
import { isGro, openGro } from './particles/gro.js';
import { isLammpsData, openLammpsData } from './particles/lammps-data.js';
import { isLammpsDump, openLammpsDump } from './particles/lammps-dump.js';
import { isPdb, openPdb } from './particles/pdb.js';
import { isXyz, openXyz } from './particles/xyz.js';
import { damaged, type Source, startsWith } from './bytes/source.js';
import { isIpac, openIpac } from './text/ipac.js';
import { openTextTable } from './text/text-table.js';
import { isTsplib, openTsplib } from './text/tsplib.js';
import { isUnreadText, refuseText, refuseUnread, refuseXml } from './unread.js';

const starts =
  (...prefix: number[]) =>
  ({ magic }: File): boolean =>
    startsWith(magic, prefix);

const refuse = (reason: string) => (): never => {
  throw new InputError(reason);
};

/** Whether the root element has this name. */
const rootIs =
  (name: RegExp) =>
  ({ head }: TextFile): boolean =>
    name.test(
      /^\s*<(?:[\w.-]+:)?(\w+)/.exec(head.replace(/<\?[^]*?\?>|<!-{2}[^]*?-->|<!DOCTYPE[^>]*>/g, ''))?.[1] ?? '',
    );

const isShapefile = (file: File): boolean => starts(0, 0, 0x27, 0x0a)(file) || /^(dbf|prj|cpg)$/.test(file.extension);

const isTopojson = ({ head, extension }: TextFile): boolean =>
  /^\s*\{/.test(head) &&
  !/"type"\s*:\s*"Feature/.test(head) &&
  (/"type"\s*:\s*"Topology"/.test(head)
    ? /"(arcs|objects)"\s*:/.test(head)
    : extension === 'topojson' || /"arcs"\s*:(\s*\[){3}/.test(head));

const BINARY: Format<File>[] = [
  {
    matches: starts(0x50, 0x4b, 3, 4),
    open: async (file) =>
      (await import('./zipped.js')).openZipped(file, (bytes, name, options) =>
        openAny(bytes, name, options, file.chosen, file.openDatabase),
      ),
  },
  { matches: isShapefile, open: async (file) => (await import('./shapefile/shapefile.js')).openShapefile(file) },
  {
    matches: starts(...encode('SQLite format 3\0')),
    open: async (file) => (await import('./geopackage/geopackage.js')).openGeoPackage(file),
  },
  { matches: starts(0x93, ...encode('NUMPY')), open: async (file) => (await import('./npy.js')).openNpy(file) },
  {
    matches: (file) => starts(0x50, 0x41, 0x52, 0x31)(file) && file.magic[4] < 32,
    open: async (file) => (await import('./parquet/parquet.js')).openParquet(file),
  },
  {
    matches: starts(0xd0, 0xcf, 0x11, 0xe0),
    open: refuse('the file is an old or encrypted Excel workbook: save it as xlsx or CSV'),
  },
];

const links = (
  format: LinkFormat,
  read: (text: TextFile, file: LinkFile) => Promise<LinkSummary>,
): Format<TextFile> => ({
  matches: (text) => linkFormatOf(text) === format && !(format === 'edges' && hasSeparators(text)),
  open: (text) => ({ lacksColumns: true, readInto: (file) => read(text, file) }),
});

const TEXT: Format<TextFile>[] = [
  links('graphml', async (text, file) => (await import('./links/graphml.js')).readGraphml(text, file)),
  links('dimacs', readDimacs),
  links('metis', readMetis),
  links('edges', readEdgeList),
  { matches: (text) => linkFormatOf(text) === 'mtx', open: openMatrixMarket },
  {
    matches: rootIs(/^(kml|Document|Folder|Placemark)$/),
    open: async (text) => (await import('./xml/kml.js')).openKml(text),
  },
  { matches: rootIs(/^gpx$/), open: async (text) => (await import('./xml/gpx.js')).openGpx(text) },
  {
    matches: ({ head }) => /^\s*<(\?xml|!|[\w:]+[ >][^]*<\/)/i.test(head),
    open: refuseXml,
  },
  { matches: isLammpsDump, open: openLammpsDump },
  { matches: isLammpsData, open: openLammpsData },
  { matches: isGro, open: openGro },
  { matches: isPdb, open: openPdb },
  { matches: isXyz, open: openXyz },
  { matches: isTsplib, open: openTsplib },
  { matches: isIpac, open: openIpac },
  { matches: isUnreadText, open: refuseText },
  { matches: isTopojson, open: async (text) => (await import('./gis/topojson.js')).openTopojson(text) },
  { matches: isJson, open: openJson },
  { matches: (text) => linkFormatOf(text) === 'edges', open: openSeparatedEdges },
  { matches: () => true, open: openTextTable },
];

/** Refuses a file that is named as a GeoPackage or as Parquet, and is neither that nor text. */
function refuseLostSignature({ extension, magic }: File): void {
  if (!/^(gpkg|(geo)?parquet)$/.test(extension) || magic.length === 0) return;
  const isCut = ['SQLite format 3', 'PAR1'].some((signature) => signature.startsWith(decode(magic)));
  if (isCut || magic.includes(0))
    throw damaged(extension === 'gpkg' ? 'GeoPackage' : 'Parquet file', 'it does not start as one');
}

const HEAD = 16_384;

/** Detects a file's format from its content, and reads its first rows. */
export async function openContent(
  source: Source,
  name: string,
  options: FormatOptions,
  chosen: readonly string[],
  openDatabase?: File['openDatabase'],
): Promise<Content> {
  const content = await openAny(source, name, options, chosen, openDatabase);
  if (!('readInto' in content) && content.layer !== undefined)
    return { ...content, format: `${content.format}, layer ${quoted(content.layer)}` };
  if (options.layer !== undefined)
    throw new OptionError('--layer: the file has no layers to choose from: leave the flag out');
  return content;
}

async function openAny(
  source: Source,
  name: string,
  options: FormatOptions,
  chosen: readonly string[],
  openDatabase: File['openDatabase'],
): Promise<Content> {
  const file = {
    bytes: source,
    magic: await source.peek(512),
    extension: extensionOf(name),
    options,
    chosen,
    openDatabase,
  };
  const binary = BINARY.find(({ matches }) => matches(file));
  if (binary) return binary.open(file);
  refuseUnread(file);
  refuseLostSignature(file);

  const { text: bytes, encoding } = await asText(source, options.encoding);
  // Transcoding at most halves a text.
  bytes.leastSize ||= source.leastSize / 2;
  const head = decode(await bytes.peek(HEAD)).replaceAll('\0', ' ');
  if (head.trim() === '' && head.length < HEAD) throw new InputError('the file is empty');
  const text = { ...file, bytes, head, encoding };
  const content = await (TEXT.find(({ matches }) => matches(text)) as Format<TextFile>).open(text);
  if ('readInto' in content) return content;
  return {
    ...content,
    extension: file.extension,
    format: `${content.format}${encoding && `, ${encoding}`}`,
    listsLinks: content.listsLinks || linkFormatOf(text) === 'edges',
  };
}
