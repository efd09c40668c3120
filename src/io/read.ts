/** Tells what a file holds, and reads it. Nothing here needs Node, so the page uses it too. */
import { OptionError } from '../errors.js';
import { checkChoice } from '../options.js';
import { chooseSiteColumns } from './choose-columns.js';
import type { Dataset } from './dataset.js';
import { isLinkTable, readEdgeList, readLinkTable } from './links/edge-list.js';
import { readDimacs, readMetis } from './links/numbered.js';
import { openBinaryTable, openTextAsTable, startText, type Text } from './open-table.js';
import { flagsGiven, type LinkFormat, LINK_FORMATS, type ReadOptions, SITE_OPTIONS } from './options.js';
import { readPolygons } from './read-polygons.js';
import { readSites } from './read-sites.js';
import type { Source } from './source.js';
import type { Table } from './table.js';
import { extensionOf } from './words.js';

/** @param name - The file's name. Its extension matters only where the content leaves the format open. */
export async function readDataset(source: Source, options: ReadOptions, name = ''): Promise<Dataset> {
  try {
    const workbook = await openBinaryTable(source, options);
    if (workbook) return await readTable(workbook, options, false);
    const text = await startText(source);
    const format = linkFormatOf(text.head, name, options);
    // An edge list may be separated by commas, and is then a table like any other.
    const table =
      format === null ||
      (format === 'edges' && /^[^\s#%{][^\s{]* ?[,;]/m.test(text.head.replace(/^[^#%\r\n].*\{.*/gm, '')));
    return await (table
      ? readTable(await openTextAsTable(text, options), options, format !== null)
      : readLinks(text, format, options));
  } finally {
    await source.close();
  }
}

const EXTENSIONS = new Map<string, LinkFormat>([
  ['edges', 'edges'],
  ['edgelist', 'edges'],
  ['col', 'dimacs'],
  ['clq', 'dimacs'],
  ['graph', 'metis'],
  ['metis', 'metis'],
]);

function linkFormatOf(head: string, name: string, options: ReadOptions): LinkFormat | null {
  if (options.format !== undefined) return checkChoice('--format', options.format, LINK_FORMATS);
  if (/^\s*</.test(head) && /<(\w+:)?graphml[\s>]/.test(head)) return 'graphml';
  if (/^\s*[cp]\s/.test(head) && /^p\s+(edges?|col|sp)\s+\d+\s+\d+/m.test(head)) return 'dimacs';
  if (/^#\s*(Nodes:\s*\d+\s+Edges:|FromNodeId)/im.test(head) || /^\S+ \S+ \{(\}|')/.test(head)) return 'edges';
  return EXTENSIONS.get(extensionOf(name)) ?? null;
}

function checkNoSiteOptions(options: ReadOptions): void {
  const unfit = flagsGiven(options, SITE_OPTIONS);
  if (unfit) throw new OptionError(`the file lists links, and has no coordinates, so ${unfit} cannot apply`);
}

async function readLinks({ bytes, head, encoding }: Text, format: LinkFormat, options: ReadOptions): Promise<Dataset> {
  checkNoSiteOptions(options);
  if (format === 'graphml') return (await import('./links/graphml.js')).readGraphml(bytes, head, encoding, options);
  return format === 'edges'
    ? readEdgeList(bytes, head, options)
    : (format === 'dimacs' ? readDimacs : readMetis)(bytes, options);
}

async function readTable(table: Table, options: ReadOptions, knownLinks: boolean): Promise<Dataset> {
  const chosen = flagsGiven(options, ['x', 'y', 'lon', 'lat', 'geometry']) !== '';
  if (knownLinks || (!chosen && (isLinkTable(table) || (options.directed !== undefined && table.header === null)))) {
    checkNoSiteOptions(options);
    return readLinkTable(table, options);
  }
  if (options.directed)
    throw new OptionError(
      '--directed and --assume are for files that list links: for sites, pass --model transmission',
    );
  const choice = chooseSiteColumns(table, options);
  const { position } = choice;
  return 'polygons' in position && position.polygons
    ? readPolygons(table, position.geometry, position.geo, choice.id, options)
    : readSites(table, choice, options);
}
