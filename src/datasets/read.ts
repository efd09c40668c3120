/** Tells what a file holds, and reads it. Nothing here needs Node, so the page uses it too. */
import { OptionError } from '../errors.js';
import { openContent } from '../formats/registry.js';
import type { Source } from '../formats/source.js';
import type { Table } from '../formats/table.js';
import { chooseSiteColumns } from './choose-columns.js';
import type { Dataset } from './dataset.js';
import { isLinkTable, readLinkTable } from './link-table.js';
import { chosenNames, flagsGiven, type ReadOptions } from './options.js';
import { readLinks } from './read-links.js';
import { readPolygons } from './read-polygons.js';
import { readSites } from './read-sites.js';

/** @param name - The file's name. Its extension matters only where the content leaves the format open. */
export async function readDataset(source: Source, options: ReadOptions, name = ''): Promise<Dataset> {
  try {
    const content = await openContent(source, name, options, chosenNames(options));
    return await ('readInto' in content ? readLinks(content, options) : readTable(content, options));
  } finally {
    await source.close();
  }
}

async function readTable(table: Table, options: ReadOptions): Promise<Dataset> {
  const chosen = flagsGiven(options, ['x', 'y', 'lon', 'lat', 'geometry']) !== '';
  if (
    table.listsLinks ||
    (!chosen && (isLinkTable(table) || (options.directed !== undefined && table.header === null)))
  )
    return readLinks({ readInto: (file) => readLinkTable(table, file) }, options);
  if (options.directed)
    throw new OptionError(
      '--directed and --assume are for files that list links: for sites, pass --model transmission',
    );
  const choice = chooseSiteColumns(table, options);
  const { position } = choice;
  return 'polygons' in position && position.polygons
    ? readPolygons(table, position.geometry, position.geo, choice, options)
    : readSites(table, choice, options);
}
