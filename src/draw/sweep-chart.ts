/**
 * The line chart of a sweep: the components, the isolated sites and the largest component, against the range or the
 * gap.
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

const [WIDTH, HEIGHT, LEFT, TOP, PLOT_WIDTH, PLOT_HEIGHT] = [760, 460, 80, 84, 640, 310];

export function drawSweep(rows: SweepRow[], vary: Varied, sites: number, unit: string, name: string): string {
  const axis = axisFor(rows.map((row) => row[vary] ?? 0));
  const text = (x: number, y: number, words: string, more = ''): string =>
    `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escapeMarkup(words)}</text>`;
  const step = Math.max(1, niceStep(Math.max(1, sites) / 4));
  const levels = Array.from({ length: Math.floor(sites / step) + 1 }, (_, i) => i * step);
  const heightOf = (count: number): number => PLOT_HEIGHT * (1 - count / Math.max(1, sites));
  const title = `Components against the ${vary}: ${printable(name, 50)}, ${plural(sites, 'site')}`;
  const line = ({ colour, dashes }: (typeof SERIES)[number]): string =>
    `fill="none" stroke="${colour}" stroke-width="2"${dashes && ` stroke-dasharray="${dashes}"`}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="${FONT}" font-size="12" fill="${MUTED}" stroke-linejoin="round">`,
    `<title>${escapeMarkup(title)}</title><rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(16, 30, title, `font-size="16" font-weight="bold" fill="${DARK}"`),
    ...SERIES.map(
      (series, i) =>
        `<path d="M${LEFT + 130 * i} 56h22" ${line(series)}/>${text(LEFT + 130 * i + 28, 60, series.label)}`,
    ),
    `<g transform="translate(${LEFT} ${TOP})">`,
    ...levels.map(
      (count) =>
        `<path d="M0 ${heightOf(count).toFixed(1)}h${PLOT_WIDTH}" stroke="#e4e4e4"/>${text(-8, heightOf(count) + 4, formatCount(count), 'text-anchor="end"')}`,
    ),
    ...axis.ticks.map((tick) => {
      const x = axis.shareOf(tick) * PLOT_WIDTH;
      return `<path d="M${x.toFixed(1)} ${PLOT_HEIGHT}v5" stroke="${MUTED}"/>${text(x, PLOT_HEIGHT + 20, roundLength(tick, unit), 'text-anchor="middle"')}`;
    }),
    text(
      PLOT_WIDTH / 2,
      PLOT_HEIGHT + 46,
      `${vary}${axis.logarithmic ? ', on a logarithmic scale' : ''}`,
      'text-anchor="middle"',
    ),
    ...SERIES.map((series) => {
      const points = seriesPoints(rows, series.key, axis, sites, PLOT_WIDTH, PLOT_HEIGHT);
      const dots =
        rows.length > 60
          ? []
          : points.map((point) => `<circle transform="translate(${point})" r="2.5" fill="${series.colour}"/>`);
      return `<polyline points="${points.join(' ')}" ${line(series)}/>${dots.join('')}`;
    }),
    '</g></svg>\n',
  ].join('\n');
}
