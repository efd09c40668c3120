/** Every format that is read, in the order in which they are tried. Heavy readers load only when their format is met. */
import { InputError } from '../errors.js';
import { decode, encode } from '../texts.js';
import { extensionOf } from '../words.js';
import { asText } from './encoding.js';
import type { Content, File, Format, FormatOptions, LinkFormat, TextFile } from './format.js';
import { isJson, openJson } from './json/json.js';
import { hasSeparators, linkFormatOf } from './links/detect.js';
import { openSeparatedEdges } from './links/edge-header.js';
import { readEdgeList } from './links/edge-list.js';
import type { LinkFile } from './links/link-file.js';
import type { Listed } from './links/link-list.js';
import { openMatrixMarket } from './links/matrix-market.js';
import { readDimacs, readMetis } from './links/numbered.js';
import { isLammpsDump, openLammpsDump } from './particles/lammps.js';
import { isXyz, openXyz } from './particles/xyz.js';
import { type Source, startsWith } from './source.js';
import { openTextTable } from './text/text-table.js';
import { isTsplib, openTsplib } from './tsplib.js';

const starts =
  (...prefix: number[]) =>
  ({ magic }: File): boolean =>
    startsWith(magic, prefix);

const refuse = (reason: string) => (): never => {
  throw new InputError(reason);
};

const BINARY: Format<File>[] = [
  { matches: starts(0x50, 0x4b, 3, 4), open: async (file) => (await import('./zipped.js')).openZipped(file) },
  { matches: starts(0x93, ...encode('NUMPY')), open: async (file) => (await import('./npy/npy.js')).openNpy(file) },
  {
    matches: (file) => starts(0x50, 0x41, 0x52, 0x31)(file) && file.magic[4] < 32,
    open: async (file) => (await import('./parquet/parquet.js')).openParquet(file),
  },
  {
    matches: starts(0xd0, 0xcf, 0x11, 0xe0),
    open: refuse('the file is an old or encrypted Excel workbook: save it as xlsx or CSV'),
  },
];

const links = (format: LinkFormat, read: (text: TextFile, file: LinkFile) => Promise<Listed>): Format<TextFile> => ({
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
    matches: ({ head }) => /^\s*<(\?xml|!|\w+[ >][^]*<\/)/i.test(head),
    open: refuse('the file is XML or HTML, but not GraphML: save the sites as CSV or GeoJSON'),
  },
  { matches: isLammpsDump, open: openLammpsDump },
  { matches: isXyz, open: openXyz },
  { matches: isTsplib, open: openTsplib },
  { matches: isJson, open: openJson },
  { matches: (text) => linkFormatOf(text) === 'edges', open: openSeparatedEdges },
  { matches: () => true, open: openTextTable },
];

const HEAD = 16_384;

/** Tells a file's format from its content, and looks at its first rows. */
export async function openContent(
  source: Source,
  name: string,
  options: FormatOptions,
  chosen: readonly string[],
): Promise<Content> {
  const file = { bytes: source, magic: await source.peek(128), extension: extensionOf(name), options, chosen };
  const binary = BINARY.find(({ matches }) => matches(file));
  if (binary) return binary.open(file);

  const { text: bytes, encoding } = await asText(source, options.encoding);
  const head = decode(await bytes.peek(HEAD));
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
