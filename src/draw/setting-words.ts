/** How to read a picture of space, of a box or of groups. */
import type { Geometry } from '../graphs/geometry.js';
import { formatCount, plural } from '../base/words.js';
import { isWithin, lowSideOf } from './box.js';

/** Empty in the open plane and on the sphere. */
export function describeSetting(geometry: Geometry): string {
  const { z, box } = geometry;
  return [
    z ? 'Seen from above, along z: balls that overlap in the picture may be apart.' : '',
    box ? describeBox(geometry, box) : '',
    box && box[2] < Infinity ? 'The periodic sides in z, and crossings of them, do not show.' : '',
  ]
    .filter(Boolean)
    .join(' ');
}

function describeBox({ x, y }: Geometry, box: Float64Array): string {
  const axes = [x, y]
    .map((values, axis) => ({ name: 'xy'[axis], values, period: box[axis] }))
    .filter(({ period }) => period < Infinity)
    .map((axis) => ({ ...axis, low: lowSideOf(axis.values, axis.period) }));
  if (axes.length === 0) return '';
  const round = (value: number): number => Number(value.toPrecision(7));
  const spans = axes.map(({ name, low, period }) => `${name} from ${round(low)} to ${round(low + period)}`);
  const isInside = (site: number): boolean =>
    axes.every(({ values, low, period }) => isWithin(values[site], low, period));
  const outside = x.reduce((count, _, site) => count + (isInside(site) ? 0 : 1), 0);
  const wrapped = outside > 0 ? ` ${plural(outside, 'site outside it is', 'sites outside it are')} wrapped in.` : '';
  return `The box is periodic, with ${spans.join(' and ')}: what leaves one side enters the opposite one.${wrapped}`;
}

/** @param chooser - How to see one group alone. */
export function describePanels(shown: number, count: number, chooser: string): string {
  if (shown === count) return 'Each panel is one group, and all have one scale.';
  return `Only ${formatCount(shown)} of ${plural(count, 'group')} are shown, all at one scale: ${chooser}.`;
}
