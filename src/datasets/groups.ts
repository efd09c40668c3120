/** The groups that --by makes of a table's rows. */
import { TextIndex, TextList } from '../base/texts.js';

export interface NamedGroups {
  /** Each site's group, numbered from 0 in the order of their first sites. */
  groups: Int32Array;
  names: string[];
}

/** Sites are in one group if they agree in all of these columns. */
export function groupsOf(columns: TextList[]): NamedGroups | undefined {
  if (columns.length === 0) return undefined;
  const groups = new Int32Array(columns[0].length);
  let firstSites: number[] = [];
  for (const column of columns) {
    const values = new TextIndex(new TextList());
    const numbers = new Map<number, number>();
    firstSites = [];
    for (let site = 0, [lastKey, number] = [-1, -1]; site < groups.length; site++) {
      const key =
        groups[site] * groups.length + values.intern(column.bytes, column.startOf(site), column.ends.values[site]);
      if (key !== lastKey) number = numbers.get(key) ?? numbers.size;
      if (number === numbers.size) {
        numbers.set(key, number);
        firstSites.push(site);
      }
      lastKey = key;
      groups[site] = number;
    }
  }
  return { groups, names: firstSites.map((site) => columns.map((column) => column.at(site)).join(', ')) };
}
