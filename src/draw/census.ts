/** The sites and components that a picture is of, counted and coloured. */
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { plural, printable } from '../base/words.js';
import { components } from '../components/components.js';
import { type Colouring, colouringByGroup, componentColouring, componentNoun } from './colouring.js';
import { graphOfGroup, groupLabel, spreadClasses } from './groups.js';

export interface Census {
  title: string;
  colouring: Colouring;
}

/** Of one group, or else of the whole graph. */
export function censusOf(whole: GeometricGraph, name: string, groupNames: string[], group?: number): Census {
  const { graph, sites } = group === undefined ? { graph: whole, sites: null } : graphOfGroup(whole, group);
  const { title, colouring } = censusOfShown(graph, name, groupNames, group);
  return {
    title,
    colouring: sites ? { ...colouring, classes: spreadClasses(colouring.classes, sites, whole.size) } : colouring,
  };
}

/** Of a graph that holds just the sites of the picture. */
export function censusOfShown(graph: GeometricGraph, name: string, groupNames: string[], group?: number): Census {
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
