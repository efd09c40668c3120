/** The line chart of pair counts against the range, or of the radial distribution where there is one. */
import { formatCount, plural, printable } from '../base/words.js';
import type { NamedPairRow } from '../ranges/pair-counts.js';
import { STRONG } from './scene/colouring.js';
import { drawChart, type Series } from './sweep-chart.js';

const DASHES = ['', '5 5'];
const MOST_SERIES = STRONG.length * DASHES.length;

/** Each pair of types is a series. Of too many, those with the most pairs are drawn. */
export function drawPairs(rows: NamedPairRow[], sites: number, unit: string, name: string): string {
  const isRadial = rows.some(({ g }) => typeof g === 'number');
  const byTypes = new Map<string, Map<number, NamedPairRow>>();
  for (const row of rows.toSorted((a, b) => a.range - b.range)) {
    const key = JSON.stringify([row.first, row.second]);
    byTypes.set(key, (byTypes.get(key) ?? new Map<number, NamedPairRow>()).set(row.range, row));
  }
  const all = Array.from(byTypes.values(), (byRange) => [...byRange.values()]);
  const drawn = all.sort((a, b) => b[b.length - 1].pairs - a[a.length - 1].pairs).slice(0, MOST_SERIES);
  const series = drawn.map((line, i): Series => {
    const { first, second = '' } = line[0];
    return {
      label: first === undefined ? '' : `${printable(first, 14)} – ${printable(second, 14)}`,
      colour: STRONG[i % STRONG.length],
      dashes: DASHES[Math.floor(i / STRONG.length)],
      // The radial distribution belongs to a shell, and is drawn at its middle.
      points: line.flatMap(({ range, pairs, g }, shell): Series['points'] => {
        if (!isRadial) return [[range, pairs]];
        return typeof g === 'number' ? [[((line[shell - 1]?.range ?? 0) + range) / 2, g]] : [];
      }),
    };
  });
  const some =
    drawn.length < all.length ? ` (the ${drawn.length} commonest of ${formatCount(all.length)} pairs of types)` : '';
  return drawChart({
    title: `${isRadial ? 'Radial distribution, g' : 'Pairs within each range'}: ${printable(name, 40)}, ${plural(sites, 'site')}`,
    across: `${isRadial ? 'distance, at the middle of each shell' : 'range'}${some}`,
    unit,
    series,
    top: series.reduce((top, { points }) => points.reduce((most, [, value]) => Math.max(most, value), top), 1),
    isCount: !isRadial,
  });
}
