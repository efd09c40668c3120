/** Which maps the canvas shows, and where they lie on it at any zoom. */
import type { ZoomTransform } from 'd3-zoom';
import { groupsToShow, type Plate, platesOf } from '../draw/atlas.js';
import { FlatMap, View } from '../draw/map.js';
import type { PageData } from '../draw/page-data.js';
import { overlapOf, type Rect } from '../draw/pen.js';
import { describePanels } from '../draw/setting-words.js';
import type { Geometry } from '../graphs/geometry.js';
import { gridOf, HEADING, mostPanelsIn, type Sheet, sheetOf } from '../draw/sheet.js';
import { onMap } from './placing.js';
import { type Edit, latestOf, widened } from './plan.js';

export class Layout {
  private plates: Plate[] = [];
  /** The plates with the edits made. Their frames and projections stay those of the sites as read. */
  private edited: Plate[] | null = null;
  private edits: readonly Edit[] = [];
  private geometry: Geometry;
  private shown: number[] | null = null;
  /** Sites whose groups must be among the panels. */
  private wanted: number[] = [];
  private readonly panelled: boolean;

  /** @param group - The one to show alone. */
  constructor(
    readonly data: PageData,
    readonly group: number | undefined,
  ) {
    this.panelled = group === undefined && data.groupNames.length > 1;
    this.geometry = data.geometry;
  }

  /** @param geometry - The sites with these edits made. */
  edit(edits: readonly Edit[], geometry: Geometry): void {
    if (edits !== this.edits) [this.edits, this.geometry, this.edited] = [edits, geometry, null];
  }

  /** Makes room for the groups of these sites. Returns whether the panels must change for it. */
  include(sites: number[]): boolean {
    const { groups } = this.geometry;
    if (!groups || !this.panelled || sites.length === 0) return false;
    const lacking = sites.some((site) => !this.shown?.includes(groups[site]));
    if (lacking) this.wanted = sites;
    return lacking;
  }

  /** Empty unless groups are side by side. */
  get note(): string {
    const chooser = 'choose a group to see it alone';
    return this.panelled ? describePanels(this.plates.length, this.data.groupNames.length, chooser) : '';
  }

  sheetIn(rect: Rect, transform: ZoomTransform): Sheet {
    // The zoom buttons are to the right of the panels, and the scale bar is below.
    const room = { x: 12, y: 6, width: rect.width - 68, height: rect.height - 36 };
    const plates = this.platesFor(mostPanelsIn(room));
    const [{ map, box }] = plates;
    const zoomed = (view: View, through: Rect): View =>
      new View(view.map, through, view.scale * transform.k, ...transform.apply([view.shiftX, view.shiftY]));
    if (!this.panelled) return sheetOf(zoomed(View.fitting(map, box, rect, 24), rect));

    const belowHeading = { ...rect, y: HEADING, height: rect.height - HEADING };
    const views = gridOf(plates, room).views.map((view) => {
      const [x, y] = transform.apply([view.rect.x, view.rect.y]);
      const [width, height] = [view.rect.width * transform.k, view.rect.height * transform.k];
      return zoomed(view, overlapOf({ x, y, width, height }, belowHeading));
    });
    return { rect, views: views.filter((view) => view.rect.width > 1 && view.rect.height > 1), panelled: true };
  }

  private platesFor(most: number): Plate[] {
    const { geometry, groupNames } = this.data;
    const wanted = this.wanted.filter((site) => site < this.geometry.x.length);
    const shown = this.panelled ? groupsToShow(this.geometry, groupNames.length, most, wanted) : [this.group ?? 0];
    if (String(shown) !== String(this.shown))
      [this.shown, this.plates, this.edited] = [shown, platesOf(geometry, shown), null];
    return (this.edited ??= this.edits.length === 0 ? this.plates : this.withEdits());
  }

  /** Only edited sites are projected again. All the plates share one pair of columns. */
  private withEdits(): Plate[] {
    const { groups, x: all } = this.geometry;
    const [x, y] = [this.plates[0].map.x, this.plates[0].map.y].map((values) => widened(values, all.length));
    const latest = latestOf(this.edits);
    return this.plates.map(({ map, box }) => {
      const own = latest.filter(({ group = 0 }) => group === map.group);
      for (const edit of own) [x[edit.site], y[edit.site]] = onMap(map, edit);
      const added = own.map(({ site }) => site).filter((site) => site >= map.x.length);
      const sites = new Int32Array(map.sites.length + added.length);
      sites.set(map.sites);
      sites.set(added, map.sites.length);
      return { map: new FlatMap({ ...map, x, y }, sites, groups), box };
    });
  }
}
