/** Tells a table's format from its content. */
import { InputError } from '../errors.js';
import { decode } from '../texts.js';
import { asText } from './encoding.js';
import { isJson, openJson } from './json.js';
import { chosenNames, type ReadOptions } from './options.js';
import { type Source, startsWith } from './source.js';
import type { Table } from './table.js';
import { headLines, openTextTable } from './text-table.js';
import { isTsplib, openTsplib } from './tsplib.js';

export async function openTable(source: Source, options: ReadOptions): Promise<Table> {
  return (await openBinaryTable(source, options)) ?? openTextAsTable(await startText(source), options);
}

/** Null if the file is neither a workbook nor Parquet. */
export async function openBinaryTable(source: Source, options: ReadOptions): Promise<Table | null> {
  const magic = await source.peek(5);
  if (startsWith(magic, [0x50, 0x4b, 3, 4]))
    return (await import('./xlsx.js')).openXlsx(await source.whole(), chosenNames(options), options.sheet);
  if (startsWith(magic, [0x50, 0x41, 0x52, 0x31]) && magic[4] < 32)
    return (await import('./parquet.js')).openParquet(await source.whole());
  if (startsWith(magic, [0xd0, 0xcf, 0x11, 0xe0]))
    throw new InputError('the file is an old or encrypted Excel workbook: save it as xlsx or CSV');
  return null;
}

/** A text file that has been looked into, and not yet read. */
export interface Text {
  bytes: Source;
  head: string;
  /** '' for UTF-8. */
  encoding: string;
}

const HEAD = 16_384;

export async function startText(source: Source): Promise<Text> {
  const { text: bytes, encoding } = await asText(source);
  const head = decode(await bytes.peek(HEAD));
  if (head.trim() === '' && head.length < HEAD) throw new InputError('the file is empty');
  return { bytes, head, encoding };
}

export async function openTextAsTable({ bytes, head, encoding }: Text, options: ReadOptions): Promise<Table> {
  if (/^\s*<(\?xml|!|\w+[ >][^]*<\/)/i.test(head))
    throw new InputError('the file is XML or HTML, but not GraphML: save the sites as CSV or GeoJSON');
  const table = isTsplib(head)
    ? openTsplib(bytes, await headLines(bytes))
    : await (isJson(head) ? openJson : openTextTable)(bytes, chosenNames(options));
  return encoding ? { ...table, format: `${table.format}, ${encoding}` } : table;
}
