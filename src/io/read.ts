/** Tells a file's format from its content, and reads it. Nothing here needs Node, so the page uses it too. */
import { InputError } from '../errors.js';
import type { Dataset } from './dataset.js';
import { asText, decode } from './encoding.js';
import { chosenNames, type ReadOptions } from './options.js';
import { readSites } from './read-sites.js';
import type { Source } from './source.js';
import type { Table } from './table.js';
import { headLines, openTextTable } from './text-table.js';
import { isTsplib, openTsplib } from './tsplib.js';

export async function readDataset(source: Source, options: ReadOptions): Promise<Dataset> {
  try {
    return await readSites(await openTable(source, options), options);
  } finally {
    await source.close();
  }
}

export async function openTable(source: Source, options: ReadOptions): Promise<Table> {
  const { text, encoding } = await asText(source);
  const head = decode(await text.peek(4096));
  if (head.trim() === '') throw new InputError('the file is empty');
  const table = isTsplib(head) ? openTsplib(text, await headLines(text)) : await openTextTable(text, chosenNames(options));
  return encoding ? { ...table, format: `${table.format}, ${encoding}` } : table;
}
