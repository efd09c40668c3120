/** The maps of a picture: one of all the sites, or one for each group that is shown. */
import { groupBy, groupOf, identity } from '../base/arrays.js';
import type { Geometry } from '../graphs/geometry.js';
import { flatten, project } from './flatten.js';
import { FlatMap } from './map.js';
import type { Rect } from './pen.js';

export interface Plate {
  map: FlatMap;
  /** The part of the map to show. */
  box: Rect;
}

/** Groups share one frame unless it is this many times as wide or high as the largest needs. */
const SHARED = 1.6;

/** The first groups, up to `most` of `count`; but those of the wanted sites, whichever they are. */
export function groupsToShow({ groups }: Geometry, count: number, most: number, wanted: number[]): number[] {
  const shown = new Set(groups ? wanted.map((site) => groups[site]) : []);
  for (let group = 0; group < count && shown.size < most; group++) shown.add(group);
  return [...shown].sort((a, b) => a - b);
}

/** Groups that lie in one place, as frames do, get one frame. Those that lie apart, as plots do, are each centred. */
export function platesOf(geometry: Geometry, shown: number[]): Plate[] {
  const { x, groups, sphereRadius } = geometry;
  const all = identity(x.length);
  const plateOf = (map: FlatMap): Plate => ({ map, box: map.wholeBox(geometry) });
  if (!groups) return [plateOf(new FlatMap(flatten(geometry, all), all))];

  const isShown = new Set(shown);
  const sites = all.filter((site) => isShown.has(groups[site]));
  const members = groupBy(groups, Math.max(...shown) + 1, sites);
  const flat = flatten(geometry, sites);
  const plates = shown.map((group) => plateOf(new FlatMap(flat, groupOf(members, group), groups)));
  const { box } = plateOf(new FlatMap(flat, sites));
  const largest = sizeOf(plates);
  if (Math.max(box.width, box.height) <= SHARED * Math.max(largest.width, largest.height))
    return plates.map(({ map }) => ({ map, box }));
  if (sphereRadius === null) return plates;
  // Groups share no site, so their projections can share the columns.
  return plates.map(({ map }) => plateOf(new FlatMap(project(geometry, map.sites, flat), map.sites, groups)));
}

/** The least size that holds any one of the plates. */
export function sizeOf(plates: Plate[]): Pick<Rect, 'width' | 'height'> {
  return {
    width: Math.max(...plates.map(({ box }) => box.width)),
    height: Math.max(...plates.map(({ box }) => box.height)),
  };
}
