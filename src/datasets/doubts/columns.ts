/** Warnings about columns and rows that were ignored or taken at face value, but probably change the answer. */
import { asFlagValue, plural, quoted } from '../../base/words.js';
import { parseAngle } from '../../formats/cells/angles.js';
import { textOf } from '../../formats/cells/cell.js';
import { parseNumber } from '../../formats/cells/numbers.js';
import { plainName } from '../../formats/table/column-names.js';
import { labelOf, nameOf } from '../../formats/table/table.js';
import { isInSky } from '../columns/choose-columns.js';
import { allColumns, candidates } from '../columns/find-columns.js';
import { SummaryWatch } from '../columns/watches.js';
import { COORDINATE_OPTIONS, flagsGiven } from '../options.js';
import { groupsOverlap } from './overlap.js';
import type { Doubt } from './reading.js';

export const unusedHeight: Doubt = ({ table, collected }) => {
  const [watch] = collected.watches.heights;
  if (!watch) return undefined;
  const mark = collected.collector.mark ?? 'point';
  const heights = new Set([...watch.values].map((text) => parseNumber(text, mark)).filter(Number.isFinite));
  if (heights.size < 2) return undefined;
  return `column ${labelOf(table, watch.index)} varies and is not used, so the sites are flattened: pass --z ${asFlagValue(nameOf(table, watch.index))} to link them in space, or --z none to keep them flat`;
};

/**
 * Warns of an unused column such as "image" that has several values, each on several rows, if their sites overlap.
 * Sites of different times should not link wherever they lie.
 */
export const unusedGroups: Doubt = ({ table, collected, places }) => {
  const watch = collected.watches.groups.find((one) => {
    const filled = one.runs(collected.collector.size).reduce((sum, { from, to }) => sum + to - from, 0);
    return one.numbers.size > 1 && one.numbers.size <= 0.75 * filled && (one.isTime || groupsOverlap(one, places));
  });
  if (!watch) return undefined;
  const count = `${watch.sitesSeen < Infinity ? 'at least ' : ''}${plural(watch.numbers.size, 'value')}`;
  return `column ${labelOf(table, watch.index)} has ${count}, and their sites are laid over each other: pass --by ${asFlagValue(nameOf(table, watch.index))} to link only within each, or --by none if they share one field`;
};

/** Warns if pixels, or a place on Earth, were taken from a table that also has valid positions in the sky. */
export const unusedSky: Doubt = ({ table, choice: { position }, options }) => {
  if (!('x' in position) || isInSky(position) || table.coordinates) return undefined;
  if (flagsGiven(options, [...COORDINATE_OPTIONS, 'planar', 'geo'])) return undefined;
  const [ra, dec] = (['ra', 'dec'] as const).map((role) =>
    candidates(table, [role]).indices.find((index) => {
      const texts = table.sample.map((cells) => textOf(cells[index])).filter(Boolean);
      const angles = texts.map((text) => Number(parseAngle(text, 'lon')) || parseNumber(text, 'point'));
      const valid = angles.filter((angle, i) => Math.abs(angle) <= (role === 'ra' ? 360 : 90) || /\dh/.test(texts[i]));
      return valid.length > 0.8 * texts.length;
    }),
  );
  if (ra === undefined || dec === undefined) return undefined;
  const flags = `--ra ${asFlagValue(nameOf(table, ra))} --dec ${asFlagValue(nameOf(table, dec))}`;
  return `the positions are columns ${labelOf(table, position.x)} and ${labelOf(table, position.y)}, but the file also has right ascension and declination: pass ${flags} to measure in the sky; if not, ${position.geo ? '--geo' : '--planar'} says so`;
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

/** Warns if all latitudes are whole degrees, and another column seems to hold their minutes. */
export const unusedMinutes: Doubt = ({ table, choice: { position }, points }) => {
  if (!position.geo || !points?.y.every(Number.isInteger)) return undefined;
  const column = allColumns(table).find((index) =>
    /^lat(itude)?(m|mins?|minutes?)$/.test(plainName(nameOf(table, index))),
  );
  if (column === undefined) return undefined;
  return `column ${labelOf(table, column)} looks like minutes, which are not used, so the sites stand at whole degrees: join degrees and minutes in one column, as in 50°10′, and name it with --lat and --lon`;
};

/**
 * Warns of a row such as "Total". A real site may have that name, so only the first row, the last three, and subtotals
 * count.
 */
export const summaryRow: Doubt = ({ table, choice: { id }, collected: { watches, collector, rest } }) => {
  // The ids are already in memory, so only the first and the last three are inspected.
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
