/** Tells a file's format from its content, and reads it. Nothing here needs Node, so the page uses it too. */
import { InputError } from '../errors.js';
import { decode } from '../texts.js';
import { chooseSiteColumns } from './choose-columns.js';
import type { Dataset } from './dataset.js';
import { asText } from './encoding.js';
import { isJson, openJson } from './json.js';
import { chosenNames, type ReadOptions } from './options.js';
import { readPolygons } from './read-polygons.js';
import { readSites } from './read-sites.js';
import { type Source, startsWith } from './source.js';
import type { Table } from './table.js';
import { headLines, openTextTable } from './text-table.js';
import { isTsplib, openTsplib } from './tsplib.js';

export async function readDataset(source: Source, options: ReadOptions): Promise<Dataset> {
  try {
    const table = await openTable(source, options);
    const choice = chooseSiteColumns(table, options);
    const { position } = choice;
    if ('polygons' in position && position.polygons) return await readPolygons(table, position.geometry, position.geo, choice.id, options);
    return await readSites(table, choice, options);
  } finally {
    await source.close();
  }
}

export async function openTable(source: Source, options: ReadOptions): Promise<Table> {
  const chosen = chosenNames(options);
  const magic = await source.peek(5);
  if (startsWith(magic, [0x50, 0x4b, 3, 4])) return (await import('./xlsx.js')).openXlsx(await source.whole(), chosen, options.sheet);
  if (startsWith(magic, [0x50, 0x41, 0x52, 0x31]) && magic[4] < 32) return (await import('./parquet.js')).openParquet(await source.whole());
  if (startsWith(magic, [0xd0, 0xcf, 0x11, 0xe0])) throw new InputError('the file is an old or encrypted Excel workbook: save it as xlsx or CSV');

  const { text, encoding } = await asText(source);
  const table = await openText(text, chosen);
  return encoding ? { ...table, format: `${table.format}, ${encoding}` } : table;
}

async function openText(text: Source, chosen: readonly string[]): Promise<Table> {
  const head = decode(await text.peek(4096));
  if (head.trim() === '' && head.length < 4096) throw new InputError('the file is empty');
  if (isJson(head)) return openJson(text, chosen);
  if (/^\s*<[?!a-z]/i.test(head)) throw new InputError('the file is XML or HTML, but not GraphML: save the sites as CSV or GeoJSON');
  return isTsplib(head) ? openTsplib(text, await headLines(text)) : openTextTable(text, chosen);
}
