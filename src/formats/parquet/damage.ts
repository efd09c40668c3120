/**
 * Finds damage in a Parquet file. Few writers add checksums, but the footer states much twice over: the rows of the
 * file, of each row group and of each column; each column's name and type; and the bounds of its values.
 */
import { type ColumnMetaData, type FileMetaData, parquetSchema, type SchemaTree } from 'hyparquet';
import { InputError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import { damaged } from '../bytes/source.js';

/** The file contradicts itself. Other faults may be only a feature that we cannot read. */
export class Damage extends InputError {
  constructor(reason: string) {
    super(damaged('Parquet file', printable(reason, 120)).message);
  }
}

function leavesOf(node: SchemaTree, inList: boolean): { node: SchemaTree; repeated: boolean }[] {
  return node.children.flatMap((child) => {
    const repeated = inList || child.element.repetition_type === 'REPEATED';
    return child.children.length > 0 || !child.element.type ? leavesOf(child, repeated) : [{ node: child, repeated }];
  });
}

/** Returns the number of rows, once all parts of the footer agree on it. */
export function countRows(metadata: FileMetaData): number {
  const leaves = leavesOf(parquetSchema(metadata), false);
  let total = 0;
  for (const { num_rows: stated, columns } of metadata.row_groups) {
    const rows = Number(stated);
    if (!(rows >= 0)) throw new Damage('its rows are not counted');
    if (columns.length !== leaves.length) throw new Damage('a row group lacks a column, or has one too many');
    const chunks = new Map(columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema.join('\0'), chunk]));
    for (const { node, repeated } of leaves) {
      const chunk = chunks.get(node.path.join('\0'));
      // An encrypted column has no metadata here.
      if (!chunk && chunks.has(undefined)) continue;
      if (!chunk || chunk.type !== node.element.type) throw new Damage('a column differs from the schema');
      const entries = Number(chunk.num_values);
      if (!(repeated && rows > 0 ? entries >= rows : entries === rows))
        throw new Damage('a column does not have its stated rows');
    }
    total += rows;
  }
  // Some writers leave the file's own count at 0.
  if (Number(metadata.num_rows) !== total && !(metadata.num_rows === 0n && total > 0))
    throw new Damage('its row groups do not add up to its rows');
  return total;
}

/**
 * Checks a page of floating-point numbers against the bounds that its chunk states. Writers have disagreed on the order
 * of other types, and on NaN.
 */
export function checkBounds(
  values: (index: number) => unknown,
  count: number,
  { type, statistics }: ColumnMetaData,
): void {
  const { min_value: least, max_value: greatest } = statistics ?? {};
  if ((type !== 'DOUBLE' && type !== 'FLOAT') || typeof least !== 'number' || typeof greatest !== 'number') return;
  let outside = false;
  for (let i = 0; i < count; i++) {
    const value = values(i) as number;
    if (Number.isNaN(value)) return;
    outside ||= (value < least || value > greatest) && Number.isFinite(value);
  }
  if (outside) throw new Damage('a number lies outside the stated bounds of its column');
}
