import { InputError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { describeColumns, namedColumn } from './columns/find-columns.js';
import type { Ids } from './ids.js';
import { openContent } from '../formats/registry.js';
import type { Source } from '../formats/bytes/source.js';
import { Collector } from '../formats/table/collector.js';
import type { CollectOptions, WantedText } from '../formats/table/wants.js';
import { labelOf, type Table } from '../formats/table/table.js';
import { unguardedId } from '../formats/write/formulas.js';

/** The columns named source and target; or, without a header, the first two. */
export function endColumns(table: Table): WantedText[] {
  return (['source', 'target'] as const).map((role, place) => {
    const index = table.header ? namedColumn(table, [role], `the ${role}`, 'a header that names just one') : place;
    if (index === undefined || index >= table.width)
      throw new InputError(
        `the table has no ${role} column: name two columns source and target (${describeColumns(table)})`,
      );
    return { index, label: labelOf(table, index), required: true };
  });
}

/** The id that a cell stands for. In CSV it is taken first as diskgraph writes it, and elsewhere first as it is. */
function idIn(cell: string, table: Table, ids: Ids): string {
  const bare = unguardedId(cell);
  return bare !== cell && ids.has(bare) && (table.delimited || !ids.has(cell)) ? bare : cell;
}

/** A table of pairs of ids, as sites. */
export async function readPairs(
  source: Source,
  ids: Ids,
  options: CollectOptions,
): Promise<{ sources: Int32Array; targets: Int32Array }> {
  try {
    const table = await openContent(source, '', {}, []);
    if ('readInto' in table) throw new InputError('the pairs must be a table with the columns source and target');
    const texts = endColumns(table).map((wanted) => ({
      ...wanted,
      required: !ids.has(''),
      fault: (cell: string) => ids.faultOf(idIn(cell, table, ids)),
    }));
    const collector = await new Collector(table, { texts, most: limits.sites }, options).collect();
    const [sources, targets] = collector.texts.map((list) =>
      Int32Array.from({ length: list.length }, (_, i) => ids.siteOf(idIn(list.at(i), table, ids))),
    );
    return { sources, targets };
  } finally {
    await source.close();
  }
}
