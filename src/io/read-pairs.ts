import { InputError } from '../errors.js';
import { limits } from '../limits.js';
import { describeColumns, namedColumn } from './choose-columns.js';
import type { Ids } from './ids.js';
import { openTable } from './open-table.js';
import type { Source } from './source.js';
import { type CollectOptions, Collector, labelOf, type Table, type WantedText } from './table.js';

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

/** A table of pairs of ids, as sites. */
export async function readPairs(
  source: Source,
  ids: Ids,
  options: CollectOptions,
): Promise<{ sources: Int32Array; targets: Int32Array }> {
  try {
    const table = await openTable(source, {});
    const texts = endColumns(table).map((wanted) => ({ ...wanted, fault: (id: string) => ids.faultOf(id) }));
    const collector = await new Collector(table, { texts, most: limits.sites }, options).collect();
    const [sources, targets] = collector.texts.map((list) =>
      Int32Array.from({ length: list.length }, (_, i) => ids.siteOf(list.at(i))),
    );
    return { sources, targets };
  } finally {
    await source.close();
  }
}
