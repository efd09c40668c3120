/**
 * The words above a picture: its title, which counts the components and so comes with their colours, and the sentences
 * that explain a view of space, a periodic box or panels.
 */
import { formatCount, plural, printable } from '../../base/words.js';
import { components } from '../../components/components.js';
import type { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Geometry } from '../../graphs/geometry.js';
import { graphOfGroup, groupLabel, spreadClasses } from '../groups.js';
import { isWithin, lowSideOf, tiltedBoxOf } from '../map/flatten.js';
import { type Colouring, colouringByGroup, componentColouring, componentNoun } from './colouring.js';

export interface ComponentSummary {
  title: string;
  colouring: Colouring;
}

/** Counts and colours the components of one group, or else of the whole graph. */
export function summarize(whole: GeometricGraph, name: string, groupNames: string[], group?: number): ComponentSummary {
  const { graph, sites } = group === undefined ? { graph: whole, sites: null } : graphOfGroup(whole, group);
  const { title, colouring } = summarizeShown(graph, name, groupNames, group);
  return {
    title,
    colouring: sites ? { ...colouring, classes: spreadClasses(colouring.classes, sites, whole.size) } : colouring,
  };
}

/** The same, for a graph that already holds only the sites of the picture. */
export function summarizeShown(
  graph: GeometricGraph,
  name: string,
  groupNames: string[],
  group?: number,
): ComponentSummary {
  const { directed, geometry } = graph;
  const parts = components(graph);
  const sideBySide = group === undefined && groupNames.length > 1;
  const which = sideBySide || groupNames.length === 0 ? '' : `, group ${groupLabel(groupNames[group ?? 0])}`;
  const within = `${sideBySide ? `${plural(groupNames.length, 'group')} and ` : ''}${plural(parts.count, componentNoun(directed))}`;
  const colouring =
    sideBySide && geometry.groups
      ? colouringByGroup(parts, geometry.groups, directed)
      : componentColouring(parts, directed);
  return {
    title: `${printable(name, 60)}${which}: ${plural(graph.size, 'site')} in ${within}`,
    colouring,
  };
}

/** Explains a picture of space or of a periodic box. It is empty for the plane and the sphere. */
export function describeSetting(geometry: Geometry): string {
  const { z, box } = geometry;
  return [
    z ? 'Seen from above, along z: balls that overlap in the picture may be apart.' : '',
    ...(geometry.boxVectors
      ? describeTiltedBox(geometry)
      : box
        ? [describeBox(geometry, box), box[2] < Infinity ? HIDDEN_SIDES : '']
        : []),
  ]
    .filter(Boolean)
    .join(' ');
}

const HIDDEN_SIDES = 'The periodic sides in z, and crossings of them, do not show.';

const round = (value: number): number => Number(value.toPrecision(7));

function describeWrapping(outside: number): string {
  const wrapped = outside > 0 ? ` ${plural(outside, 'site outside it is', 'sites outside it are')} wrapped in.` : '';
  return `what leaves one side enters the opposite one.${wrapped}`;
}

function describeTiltedBox(geometry: Geometry): string[] {
  const { edges, isReduced, hidesZ, outside } = tiltedBoxOf(geometry);
  const vectors = edges.map(
    (edge) =>
      `(${edge
        .slice(0, geometry.z ? 3 : 2)
        .map(round)
        .join(', ')})`,
  );
  return [
    `The box is tilted, and periodic along ${vectors.join(' and ')}: ${describeWrapping(outside)}`,
    isReduced ? 'Its own edges are too skew to draw, and these give the same images.' : '',
    hidesZ ? HIDDEN_SIDES : '',
  ];
}

function describeBox({ x, y }: Geometry, box: Float64Array): string {
  const axes = [x, y]
    .map((values, axis) => ({ name: 'xy'[axis], values, period: box[axis] }))
    .filter(({ period }) => period < Infinity)
    .map((axis) => ({ ...axis, low: lowSideOf(axis.values, axis.period) }));
  if (axes.length === 0) return '';
  const spans = axes.map(({ name, low, period }) => `${name} from ${round(low)} to ${round(low + period)}`);
  const isInside = (site: number): boolean =>
    axes.every(({ values, low, period }) => isWithin(values[site], low, period));
  const outside = x.reduce((count, _, site) => count + (isInside(site) ? 0 : 1), 0);
  return `The box is periodic, with ${spans.join(' and ')}: ${describeWrapping(outside)}`;
}

/** @param chooser - A phrase that tells the reader how to see one group alone. */
export function describePanels(shown: number, count: number, chooser: string): string {
  if (shown === count) return 'Each panel is one group, and all have one scale.';
  return `Only ${formatCount(shown)} of ${plural(count, 'group')} are shown, all at one scale: ${chooser}.`;
}
