/**
 * `Scene` is everything that a picture shows. A budget limits how much of it is drawn, and notes say what was left out.
 */
import { formatCount } from '../../base/words.js';
import type { Ids } from '../../datasets/ids.js';
import type { Geometry } from '../../graphs/geometry.js';
import { MUTED } from '../pen.js';
import type { Colouring, LegendEntry } from './colouring.js';
import type { LinkSample } from './link-sample.js';
import type { Overlay } from './overlay.js';

/** How much of each thing a picture may hold. What is past this is thinned, and the picture says so. */
export interface DrawingBudget {
  /** With more sites than this, those that other dots would hide are not drawn. */
  dots: number;
  links: number;
  shapes: number;
  vertices: number;
  arrows: number;
  /** Rings around sites. */
  marks: number;
}

/** These keep a file under 20 MB: a link takes about 25 bytes, 65 with its arrow; a shape up to 400; a vertex 13. */
export const FIGURE_BUDGET: DrawingBudget = {
  dots: 120_000,
  links: 150_000,
  shapes: 7000,
  vertices: 250_000,
  arrows: 20_000,
  marks: 15_000,
};

/** The budget of one panel among several. */
export function shareOf(budget: DrawingBudget, panels: number): DrawingBudget {
  const share = { ...budget };
  for (const thing of Object.keys(share) as (keyof DrawingBudget)[]) share[thing] /= panels;
  return share;
}

/** Everything that a picture shows. */
export interface Scene {
  geometry: Geometry;
  ids: Ids;
  unit: string;
  /** Empty if there are no groups. */
  groupNames: string[];
  /** The sites that are switched off on the page. They are drawn, but not counted. */
  off: number[];
  /** The colours by component. An overlay's own colouring takes precedence. */
  colouring: Colouring;
  overlay: Overlay;
  /** Null if links are not shown. */
  links: LinkSample | null;
  shapes: boolean;
  /** Coastlines and borders, where they fit. True by default. */
  land?: boolean;
  budget: DrawingBudget;
}

export function coloursOf({ overlay, colouring }: Scene): Colouring {
  return overlay.colouring ?? colouring;
}

export function legendOf(scene: Scene): LegendEntry[] {
  const oneWay: LegendEntry[] = scene.links?.oneWay.includes(1)
    ? [{ colours: [MUTED], label: 'one-way link', key: 'arrow' }]
    : [];
  return [...coloursOf(scene).legend, ...oneWay, ...(scene.overlay.legend ? [scene.overlay.legend] : [])];
}

class Tally {
  drawn = 0;
  all = 0;

  add(drawn: number, all: number): void {
    this.drawn += drawn;
    this.all += all;
  }

  note(what: string): string {
    return this.drawn < this.all ? `Thinned: ${formatCount(this.drawn)} of ${formatCount(this.all)} ${what}.` : '';
  }
}

/** Counts what a picture leaves out, over all its panels, and words the notes that say so. */
export class Omissions {
  readonly shapes = new Tally();
  /** This counts only the links in the sample. */
  readonly links = new Tally();
  readonly sites = new Tally();
  readonly marks = new Tally();
  smallShapes = false;
  outlines = false;
  arrows = false;

  /** @param linkTotal - About how many links there are, if the sample has only some. */
  notes(shape: string, linkTotal: number | null): string[] {
    const { shapes, links, sites, marks } = this;
    return [
      this.smallShapes && shapes.all === 0 ? `The ${shape}s are too small to see at this scale.` : '',
      shapes.note(`${shape}s are drawn`),
      this.outlines ? 'Thinned: outlines are simplified.' : '',
      linkTotal === null
        ? links.note('links are drawn')
        : `Thinned: ${formatCount(links.drawn)} of about ${formatCount(Number(linkTotal.toPrecision(2)))} links are drawn.`,
      this.arrows ? 'Thinned: not every one-way link has its arrow.' : '',
      sites.note('sites are drawn, and the rest lie under them'),
      marks.note('marked sites are ringed'),
    ].filter((note) => note !== '');
  }
}
