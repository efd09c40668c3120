/** Doubts about columns that were not asked for. */
import { plainName, wordsOf } from '../../formats/table/column-names.js';
import { parseNumber } from '../../formats/cells/numbers.js';
import { labelOf, nameOf, type Table, textOf } from '../../formats/table/table.js';
import { SummaryWatch, ValueWatch } from '../columns/watches.js';
import { asFlagValue, plural, quoted } from '../../base/words.js';
import type { SiteColumnChoice } from '../columns/choose-columns.js';
import { allColumns, candidates } from '../columns/find-columns.js';
import type { ReadOptions } from '../options.js';
import type { Doubt } from './reading.js';

export interface Watches {
  heights: ValueWatch[];
  groups: ValueWatch[];
  labels: SummaryWatch[];
}

/** Names of columns within whose values positions start afresh; and of those that part sites in time. */
const PLACES =
  /^(metadata|sub)?(image|img|plot|plt|quadrat|sample|slide|section|specimen|fov|roi|well|scene|stack|replicate|library|parcelle|file|imagefile|tile|core|series|fieldofview)s?(id|no|nr|num|number|name|index|idx|code|label|cn)?$|^(filename.*|metadatasite|origident|field)$/;
const TIMES = /^(position|metadata)?(frame|timestep|timepoint|snapshot)s?(id|no|nr|num|number|index|idx)?$/;
/** These are times in a table of tracks, and anything on a map. */
const LOCAL_TIMES = /^(t|time|step|slice|positiont|timeindex)(s|ms|sec|min)?$/;

export function watchesFor(table: Table, choice: SiteColumnChoice, options: ReadOptions): Watches {
  const { position, z, size, id, by } = choice;
  const taken = [...('x' in position ? [position.x, position.y] : [position.geometry]), z, size?.index];
  const free = allColumns(table).filter((index) => !taken.includes(index));
  const isNamed = (pattern: RegExp, index: number): boolean => pattern.test(plainName(nameOf(table, index)));
  // A user who chose among such columns is asked only about frames, which part the sites of each image again.
  const patterns =
    options.by === undefined
      ? [TIMES, ...(position.geo ? [] : [PLACES, LOCAL_TIMES])]
      : by.length > 0 && !by.some((index) => isNamed(TIMES, index) || isNamed(LOCAL_TIMES, index))
        ? [TIMES]
        : [];
  const isGroup = (index: number): boolean => patterns.some((pattern) => isNamed(pattern, index));
  const flat = !position.geo && z === null && options.z === undefined && 'x' in position;
  const height = flat ? heightColumn(table, position.x) : undefined;
  const firstText = free.find((index) => table.sample.some((cells) => startsWithLetter(textOf(cells[index]))));
  const labels = new Set([0, firstText].filter((index) => index !== id));
  return {
    heights: height !== undefined && free.includes(height) ? [new ValueWatch(height)] : [],
    groups: free.filter(isGroup).map((index) => new ValueWatch(index)),
    labels: free.filter((index) => labels.has(index)).map((index) => new SummaryWatch(index)),
  };
}

/** Numbers are ruled out first, as the class of all letters is slow to compile. */
function startsWithLetter(text: string): boolean {
  return text >= 'A' && (/^[a-z]/i.test(text) || /^\p{L}/u.test(text));
}

/** The column that is named like x's, but with z; or else any that is named z. */
function heightColumn(table: Table, x: number): number | undefined {
  const words = wordsOf(nameOf(table, x));
  const twin = words.map((word) => word.replace(/^x(?=$|pos|coord)|(?<=pos|coord)x$/, 'z')).join('');
  const isTwin = (index: number): boolean => index !== x && twin !== '' && plainName(nameOf(table, index)) === twin;
  return allColumns(table).find(isTwin) ?? candidates(table, ['z']).indices.at(0);
}

export const unusedHeight: Doubt = ({ table, collected }) => {
  const [watch] = collected.watches.heights;
  if (!watch) return undefined;
  const mark = collected.collector.mark ?? 'point';
  const heights = new Set([...watch.values].map((text) => parseNumber(text, mark)).filter(Number.isFinite));
  if (heights.size < 2) return undefined;
  return `column ${labelOf(table, watch.index)} varies and is not used, so the sites are flattened: pass --z ${asFlagValue(nameOf(table, watch.index))} to link them in space, or --z none to keep them flat`;
};

/** A column of groups has several values, each on several rows. */
export const unusedGroups: Doubt = ({ table, collected }) => {
  const watch = collected.watches.groups.find(({ values, rowsSeen, empty }) => {
    const filled = Math.min(rowsSeen, collected.collector.size) - empty;
    return values.size > 1 && values.size <= 0.75 * filled;
  });
  if (!watch) return undefined;
  const count = `${watch.rowsSeen < Infinity ? 'at least ' : ''}${plural(watch.values.size, 'value')}`;
  return `column ${labelOf(table, watch.index)} has ${count}, and their sites are laid over each other: pass --by ${asFlagValue(nameOf(table, watch.index))} to link only within each, or --by none if they share one field`;
};

/** Logs, photographs and gazetteers put N or S, and E or W, in a column of their own. */
export const unusedHemisphere: Doubt = ({ table, choice: { position } }) => {
  if (!position.geo || !('x' in position)) return undefined;
  for (const [axis, index] of [position.x, position.y].entries()) {
    if (table.sample.some((cells) => /^-|[NSEW]/i.test(textOf(cells[index])))) continue;
    const column = allColumns(table).find((other) => {
      const letters = new Set(table.sample.map((cells) => textOf(cells[other]).toUpperCase()));
      const named = Math.abs(other - index) === 1 || /lat|lon|hemi|^(ns|ew)$/.test(plainName(nameOf(table, other)));
      return named && [...letters].sort().join('') === ['EW', 'NS'][axis];
    });
    if (column !== undefined)
      return `column ${labelOf(table, column)} gives hemispheres, which are not used, so both are laid over each other: put the letter or a sign in column ${labelOf(table, index)}, or read one with --where`;
  }
  return undefined;
};

/** Whole degrees, with their minutes in another column. */
export const unusedMinutes: Doubt = ({ table, choice: { position }, points }) => {
  if (!position.geo || !points?.y.every(Number.isInteger)) return undefined;
  const column = allColumns(table).find((index) =>
    /^lat(itude)?(m|mins?|minutes?)$/.test(plainName(nameOf(table, index))),
  );
  if (column === undefined) return undefined;
  return `column ${labelOf(table, column)} looks like minutes, which are not used, so the sites stand at whole degrees: join degrees and minutes in one column, as in 50°10′, and name it with --lat and --lon`;
};

/** A site may be named Total, so a summary is doubted only at either end of its table. */
export const summaryRow: Doubt = ({ table, choice: { id }, collected: { watches, collector, rest } }) => {
  // The ids are kept anyway, so only their ends need a look.
  const ids = new SummaryWatch(id ?? 0);
  for (const site of id === null ? [] : [0, collector.size - 3, collector.size - 2, collector.size - 1])
    if (site >= 0) ids.see(rest.ids.at(site), site + 1);
  const watch = [ids, ...watches.labels].find(
    ({ last }) => last && (last.site === 0 || last.site >= collector.size - 3 || /^(sub|grand)/i.test(last.text)),
  );
  if (!watch?.last) return undefined;
  const { text, site } = watch.last;
  const condition = asFlagValue(`${nameOf(table, watch.index) || watch.index + 1}!=${text}`);
  return `row ${collector.rowNumbers?.values[site] ?? site + 1} says ${quoted(text)}, and is read as a site: if it sums up the others, leave it out with --where ${condition}`;
};
