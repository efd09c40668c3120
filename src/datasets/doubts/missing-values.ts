/** Warnings about placeholders for missing data, such as the position (0, 0) or the value -9999. */
import { extent } from '../../base/arrays.js';
import { asFlagValue, plural } from '../../base/words.js';
import { labelOf, nameOf } from '../../formats/table/table.js';
import type { Doubt, Reading } from './reading.js';

function leaveOut({ table }: Reading, column: number | null | undefined, value: number): string {
  if (column === null || column === undefined) return 'remove them, or leave them out with --where';
  return `leave them out with --where ${asFlagValue(`${nameOf(table, column) || column + 1}!=${value}`)}`;
}

/** The distance from `value` to the interval spanned by the sites that `counts` accepts, and that interval's width. */
function gapTo(value: number, values: Float64Array, counts: (site: number) => boolean): [gap: number, spread: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let site = 0; site < values.length; site++) {
    if (!counts(site)) continue;
    low = Math.min(low, values[site]);
    high = Math.max(high, values[site]);
  }
  return [Math.max(0, low - value, value - high), high - low];
}

function countAt(x: Float64Array, y: Float64Array, z: Float64Array | undefined, site: number): number {
  const [atX, atY] = [x[site], y[site]];
  let count = 0;
  for (let i = 0; i < x.length; i++) if (x[i] === atX && y[i] === atY && (!z || z[i] === z[site])) count++;
  return count;
}

/** The first sites at (0, 0) and at (-1, -1); -1 where there is none. */
function firstsAt(x: Float64Array, y: Float64Array): number[] {
  const firsts = [-1, -1];
  for (let site = x.length - 1; site >= 0; site--)
    if (x[site] === y[site] && (x[site] === 0 || x[site] === -1)) firsts[x[site] === 0 ? 0 : 1] = site;
  return firsts;
}

/**
 * Warns of sites at (0, 0) or (-1, -1) if they are far from all others, or if more coincide there than at an ordinary
 * position.
 */
export const placeholderPosition: Doubt = (reading) => {
  const { points, choice, collected } = reading;
  if (!points) return undefined;
  const { x, y, z } = points;
  for (const first of firstsAt(x, y)) {
    const value = x[first] + 0;
    if (first < 0) continue;
    const isElsewhere = (site: number): boolean => x[site] !== value || y[site] !== value;
    const count = countAt(x, y, z, first);
    const other = x.findIndex((_, site) => isElsewhere(site));
    if (other < 0) continue;
    const [[gapX, width], [gapY, height]] = [x, y].map((values) => gapTo(value, values, isElsewhere));
    const [gap, spread] = [Math.max(gapX, gapY), Math.max(width, height)];
    const usual = Math.max(countAt(x, y, z, other), collected.named?.names.length ?? 1);
    const doubted = choice.position.geo
      ? count > usual || (gap > Math.max(5, spread) && x.length > 2)
      : count > 2 * usual || (x.length - count >= 3 && gap > (count > 1 ? 2 : 10) * spread && spread > 0);
    if (!doubted) continue;
    const column = 'y' in choice.position ? choice.position.y : undefined;
    return `${plural(count, 'site is', 'sites are')} at (${value}, ${value}), which often stands for an unknown position: if so, ${leaveOut(reading, column, value)}`;
  }
  return undefined;
};

function isSentinel(value: number): boolean {
  return /^(-9{2,}|9{3,})(\.9+)?$|^(-?3276[78]|65535|-?214748364[78]|4294967295|-?(1|3\.40\d*|9\.969\d*)e\+[23]\d)$/.test(
    String(value),
  );
}

/**
 * Warns of a value like -9999 if it is the only negative one in its column, or is further from the rest than their own
 * spread.
 */
export const sentinelValue: Doubt = (reading) => {
  const { table, points, choice } = reading;
  const { position } = choice;
  const columns = 'x' in position ? [position.x, position.y, choice.z, choice.size?.index] : [];
  for (const [i, values] of (points ? [points.x, points.y, points.z, points.r] : []).entries()) {
    if (!values || values.length < 2) continue;
    for (const value of extent(values).filter(isSentinel)) {
      const [gap, spread] = gapTo(value, values, (site) => values[site] !== value);
      const onlyNegative = value < 0 && gap >= -value;
      const alone =
        position.geo && i < 2 ? gap > 4 * spread + 20 : onlyNegative || (gap > spread && gap > Math.abs(value) / 4);
      const count = values.reduce((sum, other) => sum + (other === value ? 1 : 0), 0);
      // An image 1,000 pixels wide has edges at 0 and 999, so a frequent 999 beside one other value is no evidence.
      if (!alone || !(spread > 0 || (spread === 0 && (value < 0 || 3 * count < values.length)))) continue;
      const column = columns[i];
      const where = typeof column === 'number' ? `column ${labelOf(table, column)}` : ['x', 'y', 'z', 'the radius'][i];
      return `${plural(count, 'site has', 'sites have')} ${value} for ${where}, which often stands for a missing value: if so, ${leaveOut(reading, column, value)}`;
    }
  }
  return undefined;
};
