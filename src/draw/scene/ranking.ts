/** The sites that matter most to an index of connectivity: which they are and why, in words, for the text and the map. */
import { quoted } from '../../base/words.js';
import type { Graph } from '../../graphs/graph.js';
import type { Importance } from '../../importance/importance.js';
import { defaultWeights } from '../../importance/weights.js';
import { roundLength } from '../lengths.js';
import type { Ranking } from './overlay-request.js';

const LEADERS = 5;

/** A percentage to three digits. */
export function formatShare(percent: number): string {
  return percent > 0 && percent < 0.001 ? '<0.001%' : `${Number(Math.max(0, percent).toPrecision(3))}%`;
}

/** The few sites of the greatest loss, in order. Of those that differ by rounding alone, the earlier comes first. */
export function leadersOf({ loss }: Importance): number[] {
  const leaders: number[] = [];
  loss.forEach((value, site) => {
    if (!(value > 0)) return;
    leaders.splice(leaders.findLastIndex((other) => value <= loss[other] * (1 + 1e-12)) + 1, 0, site);
    leaders.length = Math.min(leaders.length, LEADERS);
  });
  return leaders;
}

/** Names the greatest of the three fractions of a site's loss. */
export function reasonFor({ intra, flux, connector }: Importance, site: number): string {
  if (connector[site] > Math.max(intra[site], flux[site])) return 'its place between others';
  return intra[site] >= flux[site] ? 'its own size' : 'its size and its reach to others';
}

export function describeIndex(graph: Graph, { index, halfDistance = 0, column }: Ranking, unit: string): string {
  const size = defaultWeights(graph).some((weight) => weight !== 1)
    ? 'weighted by area'
    : 'with a weight of 1 for each site';
  const name =
    index === 'pc'
      ? `the probability of connectivity (PC), for a chance of one half at ${roundLength(halfDistance, unit, 7)}`
      : 'the integral index of connectivity (IIC)';
  return `${name}, ${column === undefined ? size : `weighted by ${quoted(column)}`}`;
}
