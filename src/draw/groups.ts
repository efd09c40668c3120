/**
 * Groups of sites (see --by): their names, and how one group, or any subset of the sites, becomes a graph of its own.
 */
import { extent, FloatList, gather, gatherInts, IntList } from '../base/arrays.js';
import { OptionError } from '../base/errors.js';
import { printable, quoted, someOf } from '../base/words.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import { readGroups } from '../graphs/input/setting.js';
import { graphOf } from '../graphs/shape-graph.js';
import { LINE, type Polygons } from '../shapes/polygons/polygons.js';

/** The name of each group: the given one, or else its number from 1. The list is empty if there are no groups. */
export function groupNamesOf({ groups }: Geometry, given?: string[]): string[] {
  if (!groups) return [];
  return given ?? Array.from({ length: extent(groups)[1] + 1 }, (_, group) => String(group + 1));
}

/** A group's name as it is shown. */
export function groupLabel(name: string, most = 60): string {
  return printable(name, most) || '(blank)';
}

/**
 * Finds the group that --group names. `sites` holds the sites that other flags name, keyed by flag, and they must be in
 * it.
 */
export function groupNamed(
  name: string,
  { groups }: Geometry,
  names: string[],
  sites: Record<string, number | undefined> = {},
): number {
  if (!groups) throw new OptionError('--group picks one group, and these sites have none: make them with --by COLUMN');
  const exact = names.indexOf(name);
  const group = exact >= 0 ? exact : names.findIndex((other) => other.normalize() === name.trim().normalize());
  if (group < 0) {
    const examples = someOf(names.slice(0, 5).map(quoted), 5, names.length);
    throw new OptionError(`--group: no group is named ${quoted(name)}: the groups are ${examples}`);
  }
  for (const [flag, site] of Object.entries(sites)) {
    if (site === undefined || groups[site] === group) continue;
    throw new OptionError(
      `--${flag} names a site of the group ${quoted(names[groups[site]])}, not of ${quoted(name)}: change --group, or leave it out`,
    );
  }
  return group;
}

/** One group's graph, whose site i is `sites[i]` of the whole. */
export function graphOfGroup(whole: GeometricGraph, group: number): { graph: GeometricGraph; sites: Int32Array } {
  const members = new IntList();
  whole.geometry.groups?.forEach((other, site) => other === group && members.push(site));
  const sites = members.view();
  return { graph: graphOf(pickSites({ ...whole.geometry, groups: undefined }, sites)), sites };
}

/** Scatters the colours of some sites into an array over all `size` sites. */
export function spreadClasses(classes: Uint8Array, sites: Int32Array, size: number): Uint8Array {
  const spread = new Uint8Array(size);
  sites.forEach((site, i) => (spread[site] = classes[i]));
  return spread;
}

/** The geometry of a subset of the sites. Site i of the result is `sites[i]` of the whole. */
export function pickSites(whole: Geometry, sites: Int32Array): Geometry {
  const { x, y, z, r, groups, times, between, inner, polygons, intersects } = whole;
  return {
    ...whole,
    x: gather(x, sites),
    y: gather(y, sites),
    z: z && gather(z, sites),
    r: typeof r === 'number' ? r : gather(r, sites),
    groups: groups && sites.length > 0 ? readGroups(gatherInts(groups, sites), sites.length) : undefined,
    times: times && gather(times, sites),
    between: between && gatherInts(between, sites),
    inner: inner && gather(inner, sites),
    polygons: polygons && pickPolygons(polygons, sites),
    intersects: intersects && ((s, t) => intersects(sites[s], sites[t])),
  };
}

function pickPolygons(all: Polygons, shapes: Int32Array): Polygons {
  const [x, y] = [new FloatList(), new FloatList()];
  const [ringOf, shellOf, ringStart, shapeStart] = [new IntList(), new IntList(), new IntList(), new IntList()];
  for (const shape of shapes) {
    const shift = shellOf.length - all.shapeStart[shape];
    shapeStart.push(shellOf.length);
    for (let ring = all.shapeStart[shape]; ring < all.shapeStart[shape + 1]; ring++) {
      ringStart.push(x.length);
      shellOf.push(all.shellOf[ring] === LINE ? LINE : all.shellOf[ring] + shift);
      for (let i = all.ringStart[ring]; i < all.ringStart[ring + 1]; i++) {
        x.push(all.x[i]);
        y.push(all.y[i]);
        ringOf.push(ring + shift);
      }
    }
  }
  shapeStart.push(shellOf.length);
  ringStart.push(x.length);
  return {
    ...all,
    x: x.view(),
    y: y.view(),
    ringOf: ringOf.view(),
    shellOf: shellOf.view(),
    ringStart: ringStart.view(),
    shapeStart: shapeStart.view(),
  };
}
