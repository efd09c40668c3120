/**
 * Line charts against a distance, and that of a sweep: the components, the isolated sites and the largest component, against the
 * range or the gap.
 */
import { escapeMarkup } from '../base/markup.js';
import { formatCount, plural, printable } from '../base/words.js';
import type { SweepRow, Varied } from '../ranges/sweep.js';
import { niceStep, roundLength } from './lengths.js';
import { DARK, FONT, MUTED } from './pen.js';

export const SERIES = [
  { key: 'components', label: 'components', colour: '#d55e00', dashes: '' },
  { key: 'isolated', label: 'sites alone', colour: '#777777', dashes: '5 5' },
  { key: 'largest', label: 'sites in the largest component', colour: '#0072b2', dashes: '' },
] as const;

/** Maps values to positions along a chart's axis, from 0 to 1, and back. */
export interface ValueAxis {
  logarithmic: boolean;
  shareOf: (value: number) => number;
  valueAt: (share: number) => number;
  ticks: number[];
}

/** Values that lie far apart get a logarithmic axis, with 0 a step before the least. */
export function axisFor(values: number[]): ValueAxis {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  const [least, most] = [positive.at(0) ?? 1, positive.at(-1) ?? 1];
  if (positive.length < 3 || positive[positive.length >> 1] > most / 6) {
    const step = niceStep(most / 4);
    const ticks = Array.from({ length: Math.floor(most / step + 1e-9) + 1 }, (_, i) =>
      Number((i * step).toPrecision(12)),
    );
    return { logarithmic: false, shareOf: (value) => value / most, valueAt: (share) => share * most, ticks };
  }
  const first = Math.log10(least) - (values.includes(0) ? 0.08 * Math.log10(most / least) : 0);
  const width = Math.log10(most) - first;
  const decades = Array.from({ length: Math.ceil(width) + 2 }, (_, i) => Math.floor(first) + i);
  const ticks = decades
    .filter((decade) => decade % Math.ceil(width / 8) === 0)
    .flatMap((decade) => (width < 3 ? [1, 2, 5] : [1]).map((factor) => Number(`${factor}e${decade}`)))
    .filter((tick) => tick >= least && tick <= most);
  return {
    logarithmic: true,
    shareOf: (value) => (value > 0 ? (Math.log10(value) - first) / width : 0),
    valueAt: (share) => 10 ** (first + share * width),
    ticks: values.includes(0) ? [0, ...ticks] : ticks,
  };
}

/** One series as the points of a polyline, in a box of this size with its origin at the top left. */
export function seriesPoints(
  rows: SweepRow[],
  key: (typeof SERIES)[number]['key'],
  axis: ValueAxis,
  sites: number,
  width: number,
  height: number,
): string[] {
  return rows
    .map((row) => [axis.shareOf(row.range ?? row.gap ?? 0) * width, height * (1 - row[key] / Math.max(1, sites))])
    .sort((a, b) => a[0] - b[0])
    .map((point) => point.map((value) => value.toFixed(1)).join(','));
}

/** One line of a chart. Its points are in increasing order. Without a label it is left out of the legend. */
export interface Series {
  label: string;
  colour: string;
  dashes: string;
  points: [distance: number, value: number][];
}

export interface Chart {
  title: string;
  /** What the distances are, and their unit. */
  across: string;
  unit: string;
  series: Series[];
  /** The value at the top of the plot, and whether values are whole numbers. */
  top: number;
  isCount: boolean;
}

const [WIDTH, PLOT_RIGHT, PLOT_HEIGHT, LEGEND_TOP, LEGEND_ROW] = [760, 720, 310, 56, 18];
/** About the width of a character, which is all that can be known without the reader's font. */
const CHARACTER = 7;

const text = (x: number, y: number, words: string, more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escapeMarkup(words)}</text>`;

const line = ({ colour, dashes }: Series): string =>
  `fill="none" stroke="${colour}" stroke-width="2"${dashes && ` stroke-dasharray="${dashes}"`}`;

/** The legend's entries, in as many rows as they need, and where the last row is. */
function legendOf(series: Series[], left: number): { entries: string[]; y: number } {
  let [x, y] = [left, LEGEND_TOP];
  const entries = series
    .filter(({ label }) => label !== '')
    .map((one) => {
      const width = 52 + CHARACTER * one.label.length;
      if (x + width > WIDTH) [x, y] = [left, y + LEGEND_ROW];
      const entry = `<path d="M${x} ${y}h22" ${line(one)}/>${text(x + 28, y + 4, one.label)}`;
      x += width;
      return entry;
    });
  return { entries, y };
}

export function drawChart({ title, across, unit, series, top, isCount }: Chart): string {
  const axis = axisFor([...new Set(series.flatMap(({ points }) => points.map(([distance]) => distance)))]);
  const step = Math.max(isCount ? 1 : 0, niceStep(top / 4));
  const levels = Array.from({ length: Math.floor(top / step) + 1 }, (_, i) => Number((i * step).toPrecision(12)));
  const labelOf = isCount ? formatCount : String;
  const left = Math.max(80, 16 + CHARACTER * labelOf(levels[levels.length - 1]).length);
  const width = PLOT_RIGHT - left;
  const heightOf = (value: number): number => PLOT_HEIGHT * (1 - value / top);
  const legend = legendOf(series, left);
  const height = legend.y + PLOT_HEIGHT + 94;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="${FONT}" font-size="12" fill="${MUTED}" stroke-linejoin="round">`,
    `<title>${escapeMarkup(title)}</title><rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(16, 30, title, `font-size="16" font-weight="bold" fill="${DARK}"`),
    ...legend.entries,
    `<g transform="translate(${left} ${legend.y + 28})">`,
    ...levels.map(
      (level) =>
        `<path d="M0 ${heightOf(level).toFixed(1)}h${width}" stroke="#e4e4e4"/>${text(-8, heightOf(level) + 4, labelOf(level), 'text-anchor="end"')}`,
    ),
    ...axis.ticks.map((tick) => {
      const x = axis.shareOf(tick) * width;
      return `<path d="M${x.toFixed(1)} ${PLOT_HEIGHT}v5" stroke="${MUTED}"/>${text(x, PLOT_HEIGHT + 20, roundLength(tick, unit), 'text-anchor="middle"')}`;
    }),
    text(
      width / 2,
      PLOT_HEIGHT + 46,
      `${across}${axis.logarithmic ? ', on a logarithmic scale' : ''}`,
      'text-anchor="middle"',
    ),
    ...series.map((one) => {
      const points = one.points.map(
        ([distance, value]) => `${(axis.shareOf(distance) * width).toFixed(1)},${heightOf(value).toFixed(1)}`,
      );
      const dots =
        points.length > 60
          ? []
          : points.map((point) => `<circle transform="translate(${point})" r="2.5" fill="${one.colour}"/>`);
      return `<polyline points="${points.join(' ')}" ${line(one)}/>${dots.join('')}`;
    }),
    '</g></svg>\n',
  ].join('\n');
}

export function drawSweep(rows: SweepRow[], vary: Varied, sites: number, unit: string, name: string): string {
  const sorted = rows.toSorted((a, b) => (a[vary] ?? 0) - (b[vary] ?? 0));
  return drawChart({
    title: `Components against the ${vary}: ${printable(name, 50)}, ${plural(sites, 'site')}`,
    across: vary,
    unit,
    series: SERIES.map((one): Series => ({ ...one, points: sorted.map((row) => [row[vary] ?? 0, row[one.key]]) })),
    top: Math.max(1, sites),
    isCount: true,
  });
}
