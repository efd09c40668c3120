/** What a picture leaves out, added up over its panels. */
import { formatCount } from '../base/words.js';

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

export class Omissions {
  readonly shapes = new Tally();
  /** Of the links in the sample. */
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
