/** Comments in an edge list that may be links between names such as #ai. */
import { encode } from '../../base/texts.js';
import { namesColumns } from '../table/column-names.js';
import { isNumeric } from '../cells/numbers.js';
import type { Words } from '../text/lines.js';
import type { EdgeLayout } from './edge-layout.js';
import type { LinkFile } from './link-file.js';

const MOST_SUSPECTS = 1000;

/** A comment's sign with a name right behind it. */
const TAGGED = /^[#%][^\s#%!=*-]/;

export class CommentWatch {
  private readonly suspects: { line: number; ends: string[]; sure: boolean }[] = [];

  constructor(
    private readonly file: LinkFile,
    private readonly layout: EdgeLayout,
  ) {}

  /** Takes a line whose first or second word starts a comment. It is a suspect if it has the shape of a link. */
  see(words: Words): void {
    if (this.suspects.length >= MOST_SUSPECTS || words.count < 2) return;
    const { numbered, measured, width } = this.layout;
    const ends = [words.text(0), words.text(1)];
    const bare = ends.map((name) => name.replace(/^[#%]/, ''));
    const tagged = ends.map((name) => TAGGED.test(name));
    if (!tagged[/^[#%]/.test(ends[0]) ? 0 : 1] || ends[0].endsWith(':') || namesColumns(bare, [])) return;
    if (numbered && !bare.every((name) => /^\d+$/.test(name)) && !tagged.every(Boolean)) return;
    const dictionary = /^\{.*\}$/.test(words.text(2, words.count - 1));
    const weighted = isNumeric(words.text(2)) && (words.count === 3 || words.count === width);
    if (words.count > 2 && !dictionary && !weighted) return;
    const amongLinks = this.file.links.count > 0;
    this.suspects.push({
      line: words.line,
      ends,
      sure: tagged[1] || dictionary || (weighted && measured && amongLinks),
    });
  }

  /** Two words of prose have the shape of a link too, so one of them must be a name that the file uses elsewhere. */
  warn(): void {
    const { file, suspects } = this;
    const isVertex = (name: string): boolean => {
      const bytes = encode(name.normalize());
      return file.names.find(bytes, 0, bytes.length) >= 0;
    };
    const found = suspects.find(
      ({ line, ends, sure }) =>
        sure ||
        ends.some(isVertex) ||
        suspects.some((other) => other.sure && other.line > line && other.ends.includes(ends[0])),
    );
    if (found)
      file.warn(
        `line ${found.line} was skipped as a comment, though it looks like a link: to keep it, pass --no-comments`,
      );
  }
}
