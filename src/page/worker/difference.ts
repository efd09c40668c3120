/** Describes in words what an edit of one site did to the components, the cut sites and the index of connectivity. */
import { formatCount, plural } from '../../base/words.js';
import { components } from '../../components/components.js';
import { cutSites } from '../../components/cut-sites.js';
import { componentNoun } from '../../draw/scene/colouring.js';
import { requestAmong } from '../../draw/scene/around.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import { rank } from '../../draw/scene/overlay.js';
import { formatShare } from '../../draw/scene/ranking.js';
import type { Geometry } from '../../graphs/geometry.js';
import { ActiveGraph } from './active-graph.js';

interface Partition {
  /** A site's component, or -1 if it is switched off or absent. */
  labelOf: (site: number) => number;
  sizes: Int32Array;
  sites: Int32Array;
}

function partitionOf({ graph, placeOf, sites }: ActiveGraph): Partition {
  const { labels, sizes } = components(graph);
  return { labelOf: (site) => (placeOf[site] >= 0 ? labels[placeOf[site]] : -1), sizes, sites };
}

/**
 * Counts the components of `apart` that meet the site's component in `together`. The site's own component in `apart`
 * counts through it only if it was alone there, since a site that moves from one component to another joins nothing.
 */
function piecesOf(together: Partition, apart: Partition, site: number): number {
  const label = together.labelOf(site);
  const pieces = new Set<number>();
  for (const other of together.sites) {
    const piece = apart.labelOf(other);
    if (piece >= 0 && together.labelOf(other) === label && (other !== site || apart.sizes[piece] === 1))
      pieces.add(piece);
  }
  return pieces.size;
}

function describeCuts(before: ActiveGraph, after: ActiveGraph): string[] {
  if (!before.graph.symmetric || !after.graph.symmetric) return [];
  const [was, now] = [cutSites(before.graph).length, cutSites(after.graph).length];
  return [`cut sites ${was === now ? 'stay at' : `go from ${formatCount(was)} to`} ${formatCount(now)}`];
}

/** The share of the index that an edit took or added and, after earlier edits, how it stands to that of the file's sites. */
export function describeLoss(
  base: Geometry,
  before: ActiveGraph,
  after: ActiveGraph,
  request: OverlayRequest,
): string[] {
  const name = (request.ranking?.index ?? 'iic').toUpperCase();
  // A radius of its own for one site gives all sites an area, so that the index no longer measures the same thing.
  const isComparable = (other: ActiveGraph): boolean => typeof other.whole.r === typeof after.whole.r;
  const numeratorOf = ({ graph, sites }: ActiveGraph): number => {
    const { ranking = { index: 'iic' } } = requestAmong(request, sites);
    return graph.size === 0 || ranking.weights?.every((weight) => weight === 0) ? 0 : rank(graph, ranking).numerator;
  };
  if (!after.graph.symmetric || !before.graph.symmetric || !isComparable(before)) return [];
  const [was, now] = [numeratorOf(before), numeratorOf(after)];
  const share = formatShare((100 * Math.abs(now - was)) / was);
  const clauses =
    was === 0 ? [] : [now === was ? `${name} stays the same` : `${name} ${now < was ? 'falls' : 'rises'} by ${share}`];
  if (before.scenario.edits.length === 0 || after.scenario.edits.length === 0) return clauses;
  const unedited = new ActiveGraph(base, { ...after.scenario, edits: [] });
  const first = isComparable(unedited) ? numeratorOf(unedited) : 0;
  return first > 0
    ? [...clauses, `it is now ${formatShare((100 * now) / first)} of what it was before any edit`]
    : clauses;
}

export function describeDifference(before: ActiveGraph, after: ActiveGraph, site: number): string {
  const [was, now] = [partitionOf(before), partitionOf(after)];
  const [joined, split] = [piecesOf(now, was, site), piecesOf(was, now, site)];
  const sizeIn = ({ sizes, labelOf }: Partition): number => sizes[labelOf(site)] ?? 0;
  const noun = componentNoun(after.graph.directed);
  const clauses: string[] = [];
  if (joined > 1) clauses.push(`joins ${plural(joined, noun)}, ${plural(sizeIn(now), 'site')}`);
  if (split > 1) clauses.push(`splits a ${noun} of ${plural(sizeIn(was), 'site')} into ${formatCount(split)}`);
  const staysWith = (other: number): boolean =>
    other !== site && was.labelOf(other) === was.labelOf(site) && now.labelOf(other) === now.labelOf(site);
  if (sizeIn(was) > 1 && sizeIn(now) > 1 && !now.sites.some(staysWith))
    clauses.push(`it leaves a ${noun} of ${plural(sizeIn(was), 'site')} for one of ${formatCount(sizeIn(now))}`);
  if (clauses.length === 0) {
    clauses.push(`no ${noun}s join or split`);
    if (sizeIn(now) > 0)
      clauses.push(sizeIn(now) === 1 ? 'it is alone' : `it is in one of ${plural(sizeIn(now), 'site')}`);
  }
  return [...clauses, ...describeCuts(before, after)].join('; ');
}
