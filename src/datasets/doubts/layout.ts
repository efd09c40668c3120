/** Warnings that a table's layout was misread: links taken for sites, heights taken for radii, or a metric ignored. */
import { extent } from '../../base/arrays.js';
import { parseNumber } from '../../formats/cells/numbers.js';
import { textOf } from '../../formats/cells/cell.js';
import { printable } from '../../base/words.js';
import { choosesNoSize } from '../columns/find-columns.js';
import type { Doubt } from './reading.js';

/**
 * Warns if a table without a header looks like an edge list: two columns of integers from one small set, with few
 * repeated pairs, and then a length.
 */
export const headerlessLinks: Doubt = ({ table, choice }) => {
  if (!choice.guessed || table.width !== 3 || table.sample.length < 3) return undefined;
  const rows = table.sample.map((cells) => cells.map(textOf));
  if (!rows.every(([u, v, length]) => /^\d+$/.test(u) && /^\d+$/.test(v) && (u !== v || Number(length) === 0)))
    return undefined;
  const [firsts, seconds] = [0, 1].map((column) => new Set(rows.map((cells) => Number(cells[column]))));
  const ids = [...new Set([...firsts, ...seconds])];
  const [low, high] = [Math.min(...ids), Math.max(...ids)];
  const shared = firsts.size + seconds.size - ids.length;
  const consecutive = ids.length >= 0.9 * (high - low + 1) && ids.length <= rows.length + 1 && shared > 0;
  const sorted = rows.length >= 6 && firsts.size <= rows.length / 2 && (shared > 0 || firsts.size <= rows.length / 10);
  const lengthsVary = new Set(rows.map((cells) => cells[2])).size > 1;
  const distinct = new Set(rows.map(([u, v]) => `${u} ${v}`)).size >= 0.7 * rows.length;
  if (!distinct || !(consecutive || (sorted && lengthsVary))) return undefined;
  return 'the file has no header, and its rows look like id, id, distance, but are read as sites: if they are links, pass --format edges; if not, name the columns with --x and --y';
};

/**
 * Warns if the third column of a table without a header looks like z, as when it spreads about as widely as x and y.
 */
export const headerlessHeight: Doubt = ({ table, choice, options, points }) => {
  const { position } = choice;
  if (!choice.guessed || !points || position.geo || !('x' in position) || options.z !== undefined) return undefined;
  const third = position.y + 1;
  const sized = (options.radius ?? options.diameter) !== undefined && !choosesNoSize(table, options);
  if (third !== table.width - 1 || sized) return undefined;
  const [xs, ys, zs] = [position.x, position.y, third].map((column) =>
    extent(Float64Array.from(table.sample, (cells) => parseNumber(textOf(cells[column]), 'point'))),
  );
  const spread = ([low, high]: number[]): number => high - low;
  const wide = table.sample.length >= 10 && spread(zs) >= 0.5 * Math.min(spread(xs), spread(ys));
  if (!(spread(zs) > 0 && (wide || zs[0] < 0 || table.extension === 'xyz'))) return undefined;
  const [now, otherwise] = choice.size ? ['read as a radius', `--radius ${third + 1}`] : ['not used', '--z none'];
  return `the file has no header, and column ${third + 1} looks like a height, but is ${now}: pass --z ${third + 1} for sites in space; if it is none, ${otherwise} says so`;
};

const SHAPES: Record<string, string> = { MAN_2D: 'diamond', MAX_2D: 'square' };

export const otherMetric: Doubt = ({ table: { metric }, options }) => {
  if (metric === undefined || options.shape !== undefined || options.planar || options.geo) return undefined;
  const own = Object.hasOwn(SHAPES, metric) ? `pass --shape ${SHAPES[metric]} to link by the file's metric; ` : '';
  return `the file's EDGE_WEIGHT_TYPE is ${printable(metric)}, but distances here are straight lines between its coordinates: ${own}--planar says that those are meant`;
};
