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
import { passesOver } from './passes.js';
import { geoJsonTable, recordTable } from './record-table.js';

/** JSON below a comment or a code fence counts too, so that the error is about JSON. */
export function isJson({ head }: TextFile): boolean {
  const text = head.replace(/^(\s*(\/\/|\/\*|```).*)+/, '');
  const arraysOnLines = /^\s*\[ *("[^"\r\n]*"|-?[\d.]+) *,.*\] *[\r\n]\s*\[/;
  // eslint-disable-next-line no-control-regex -- RFC 8142 starts each text with a record separator.
  return /^[\s\x1e]*(\{\s*["}]|\[\s*[[{\]])/.test(text) || arraysOnLines.test(text);
}

export async function openJson(text: TextFile): Promise<Table> {
  const { chosen, options } = text;
  const pass = passesOver(text);
  const builder = new SchemaBuilder();
  await pass(builder);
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
