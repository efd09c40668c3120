/**
 * Reads JSON, JSON Lines, GeoJSON and GeoJSON sequences (RFC 8142), without building the whole document. A first pass
 * infers a schema (schema.ts), from which layout.ts locates the table. Later passes extract its rows (picker.ts).
 */
import { InputError } from '../../base/errors.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import { arrayTable, columnTable, pairTable, splitTable } from './array-table.js';
import { isFeature, layoutOf } from './layout.js';
import { SchemaBuilder } from './schema.js';
import { type Pass, passesOver, Utf8Check } from './passes.js';
import { geoJsonTable, recordTable } from './record-table.js';

/** JSON below a comment or a code fence counts too, so that the error is about JSON. */
export function isJson({ head }: TextFile): boolean {
  const text = head.replace(/^(\s*(\/\/|\/\*|```).*)+/, '');
  const arraysOnLines = /^\s*\[ *("[^"\r\n]*"|-?[\d.]+) *,.*\] *[\r\n]\s*\[/;
  // eslint-disable-next-line no-control-regex -- RFC 8142 starts each text with a record separator.
  return /^[\s\x1e]*(\{\s*["}]|\[\s*[[{\]])/.test(text) || arraysOnLines.test(text);
}

export async function openJson(text: TextFile): Promise<Table> {
  const check = new Utf8Check();
  const pass = passesOver(text, check);
  const builder = new SchemaBuilder();
  try {
    await pass(builder);
  } catch (error) {
    // In these code pages, the second byte of a character may be that of a backslash.
    if (!(check.failed && error instanceof InputError && /backslash|closing quote|stands where/.test(error.problem)))
      throw error;
    throw new InputError(
      `${error.problem}; but it is not in UTF-8, so if it is Japanese or Chinese, pass --encoding shift_jis, gbk or big5`,
    );
  }
  return { ...(await tableOf(text, pass, builder)), legacy: check.failed };
}

async function tableOf({ chosen, options }: TextFile, pass: Pass, builder: SchemaBuilder): Promise<Table> {
  const file = { pass, chosen, options, isSequence: builder.texts > 1 };
  const numbered = Object.entries(options).some(
    ([name, value]) => /^(x|lon|ra)$/.test(name) && /^\d+$/.test(`${value}`),
  );
  const layout = layoutOf(builder.root, file.isSequence, { chosen, numbered });
  const { kind, schema } = layout;
  if (kind === 'columns') return columnTable(file, layout);
  if (kind === 'split') return splitTable(file, layout);
  if (kind === 'pairs') return pairTable(file, layout);
  if (kind === 'features' || kind === 'positions' || isFeature(schema)) return geoJsonTable(file, layout);
  if (schema.kind === null) throw new InputError('the file has no rows of data');
  return schema.kind === 'array' ? arrayTable(file, layout) : recordTable(file, layout);
}
