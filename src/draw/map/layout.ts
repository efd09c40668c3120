import { groupBy, groupOf, identity } from '../../base/arrays.js';
import type { Geometry } from '../../graphs/geometry.js';
import type { Rect } from '../pen.js';
import { flatten, project } from './flatten.js';
import { FlatMap, View } from './view.js';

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

export interface Sheet {
  rect: Rect;
  views: View[];
  /** Whether the views are panels, each with a frame and its group's name above it. */
  panelled: boolean;
}

/** The room above a panel for its name. */
export const HEADING = 20;
const GUTTER = 10;
const MARGIN = 7;
/** A panel smaller than this is not legible. */
const LEAST_WIDTH = 125;
const LEAST_HEIGHT = 90;

export function sheetOf(view: View): Sheet {
  return { rect: view.rect, views: [view], panelled: false };
}

/** How many legible panels fit across and down. */
function roomIn({ width, height }: Rect): [number, number] {
  return [(width + GUTTER) / (LEAST_WIDTH + GUTTER), (height + GUTTER) / (LEAST_HEIGHT + HEADING + GUTTER)].map(
    (count) => Math.max(1, Math.floor(count)),
  ) as [number, number];
}

export function mostPanelsIn(rect: Rect): number {
  const [columns, rows] = roomIn(rect);
  return columns * rows;
}

/** The grid that shows the plates largest. It starts at the top of the rectangle, and may not need all its height. */
export function gridOf(plates: Plate[], rect: Rect): Sheet {
  const size = sizeOf(plates);
  const [mostColumns, mostRows] = roomIn(rect);
  const fewest = Math.min(mostColumns, Math.ceil(plates.length / mostRows));
  const grids = Array.from({ length: Math.min(mostColumns, plates.length) - fewest + 1 }, (_, i) => {
    const [columns, rows] = [fewest + i, Math.ceil(plates.length / (fewest + i))];
    const width = (rect.width + GUTTER) / columns - GUTTER;
    const room = Math.max(3 * MARGIN, (rect.height + GUTTER) / rows - GUTTER - HEADING);
    const scale = Math.min((width - 2 * MARGIN) / size.width, (room - 2 * MARGIN) / size.height);
    const height = Math.min(room, Math.max(LEAST_HEIGHT, scale * size.height + 2 * MARGIN));
    return { columns, rows, width, height, scale };
  });
  const { columns, rows, width, height } = grids.reduce((best, grid) => (grid.scale >= best.scale ? grid : best));
  const pitch = HEADING + height + GUTTER;
  const views = plates.map(({ map, box }, i) => {
    const around = { x: box.x + (box.width - size.width) / 2, y: box.y + (box.height - size.height) / 2, ...size };
    const [x, y] = [rect.x + (i % columns) * (width + GUTTER), rect.y + Math.floor(i / columns) * pitch + HEADING];
    return View.fitting(map, around, { x, y, width, height }, MARGIN);
  });
  return { rect: { ...rect, height: rows * pitch - GUTTER }, views, panelled: true };
}

/** The sites in view. */
export function visibleIn({ views }: Sheet): Int32Array {
  const lists = views.map((view) => view.visible());
  const sites = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let count = 0;
  for (const list of lists) {
    sites.set(list, count);
    count += list.length;
  }
  return sites;
}
