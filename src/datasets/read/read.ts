/**
 * The entry point for reading. It opens a file in any format, decides whether it holds points, shapes or links, and
 * calls the matching reader. The page uses it too, built without SQLite, which alone here needs Node.
 */
import { InputError, OptionError } from '../../base/errors.js';
import type { Source } from '../../formats/bytes/source.js';
import type { Content } from '../../formats/format.js';
import { openContent } from '../../formats/registry.js';
import { type Table, withCellParts } from '../../formats/table/table.js';
import { chooseSiteColumns } from '../columns/choose-columns.js';
import { finderFor } from '../columns/find-cell.js';
import type { Dataset } from '../dataset.js';
import { nearMissDoubt } from '../doubts/links.js';
import { openDatabase } from '../files/sqlite.js';
import { chosenNames, COORDINATE_OPTIONS, flagsGiven, type ReadOptions } from '../options.js';
import { isLinkTable, readLinkTable } from './link-table.js';
import { readLinks } from './read-links.js';
import { readPolygons } from './read-polygons.js';
import { readSites } from './read-sites.js';

/** @param name - The file's name. Its extension matters only where the content leaves the format open. */
export async function readDataset(source: Source, given: ReadOptions, name = ''): Promise<Dataset> {
  try {
    return await readContent((options) => openContent(source, name, options, chosenNames(options), openDatabase), given);
  } finally {
    await source.close();
  }
}

/** Reads what `open` gives: the content of a file, or a table that is already in memory. */
export async function readContent(
  open: (options: ReadOptions) => Content | Promise<Content>,
  given: ReadOptions,
): Promise<Dataset> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    if (given.strict) throw strictError(message);
    warnings.push(message);
    given.onWarning?.(message);
  };
  const options = { ...given, onWarning, comments: given.comments !== false && !given.noComments };
  let close: Table['close'];
  try {
    const content = await open(options);
    if ('readInto' in content) return { ...(await readLinks(content, options)), warnings };
    close = content.close;
    const dataset = await readTable(withCellParts(content, chosenNames(options)), options);
    const nearMisses = options.gap === undefined && !options.unlinked && nearMissDoubt(dataset.graph);
    if (nearMisses) onWarning(nearMisses);
    return {
      ...dataset,
      rule: dataset.rule + (dataset.restriction ?? ''),
      warnings,
      columnsShowing: finderFor(content),
    };
  } finally {
    close?.();
  }
}

export function strictError(warning: string): InputError {
  return new InputError(`${warning} (--strict makes this warning an error)`);
}

async function readTable(table: Table, options: ReadOptions): Promise<Dataset> {
  const chosen = flagsGiven(options, [...COORDINATE_OPTIONS, 'geometry']) !== '';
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
    ? readPolygons(table, position.geometry, choice, options)
    : readSites(table, choice, options);
}
