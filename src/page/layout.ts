/** Which maps the canvas shows, and where they lie on it at any zoom. */
import type { ZoomTransform } from 'd3-zoom';
import { groupsToShow, type Plate, platesOf } from '../draw/atlas.js';
import { View } from '../draw/map.js';
import type { PageData } from '../draw/page-data.js';
import { overlapOf, type Rect } from '../draw/pen.js';
import { describePanels } from '../draw/setting-words.js';
import { gridOf, HEADING, mostPanelsIn, type Sheet, sheetOf } from '../draw/sheet.js';

export class Layout {
  private plates: Plate[] = [];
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
  }

  /** Makes room for the groups of these sites. Returns whether the panels must change for it. */
  include(sites: number[]): boolean {
    const { groups } = this.data.geometry;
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
    const [{ map, box }] = this.platesFor(mostPanelsIn(room));
    const zoomed = (view: View, through: Rect): View =>
      new View(view.map, through, view.scale * transform.k, ...transform.apply([view.shiftX, view.shiftY]));
    if (!this.panelled) return sheetOf(zoomed(View.fitting(map, box, rect, 24), rect));

    const belowHeading = { ...rect, y: HEADING, height: rect.height - HEADING };
    const views = gridOf(this.plates, room).views.map((view) => {
      const [x, y] = transform.apply([view.rect.x, view.rect.y]);
      const [width, height] = [view.rect.width * transform.k, view.rect.height * transform.k];
      return zoomed(view, overlapOf({ x, y, width, height }, belowHeading));
    });
    return { rect, views: views.filter((view) => view.rect.width > 1 && view.rect.height > 1), panelled: true };
  }

  private platesFor(most: number): Plate[] {
    const { geometry, groupNames } = this.data;
    const shown = this.panelled ? groupsToShow(geometry, groupNames.length, most, this.wanted) : [this.group ?? 0];
    if (String(shown) !== String(this.shown)) [this.shown, this.plates] = [shown, platesOf(geometry, shown)];
    return this.plates;
  }
}
