/** Reads edge lists as NetworkX and SNAP write them. */
import { encode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { isNumeric } from '../cells/numbers.js';
import type { TextFile } from '../format.js';
import { namesColumns } from '../table/column-names.js';
import { forEachLine, type Words } from '../text/lines.js';
import { type EdgeLayout, edgeLayoutOf, isComment } from './edge-layout.js';
import { badLength, lengthAt, type LengthName, lengthName, parseLength } from './lengths.js';
import type { LinkFile, LinkSummary } from './link-file.js';

const HASH = 35;
const BRACE = 123;
const SPACED = 'has more than two names: if a name has spaces, put tabs between the names, or save the links as CSV';
const ENTRY = /['"]([^'"]*)['"]: *(?:np\.\w+\()?['"]?([^,})'"]*)/g;

/** A line is "u v", "u v weight", "u v {'weight': w}", or "u" alone for an isolated vertex. */
export async function readEdgeList(text: TextFile, file: LinkFile): Promise<LinkSummary> {
  const layout = edgeLayoutOf(text, file.prefersDistance);
  const reader = new EdgeReader(file, layout);
  await forEachLine(text.bytes, layout.byTabs, (words) => reader.read(words));
  reader.finish();

  const { head } = text;
  const { named } = reader;
  const directed = file.options.directed ?? false;
  const size = file.names.list.length;
  const check = (links: number, mutual: boolean): void => {
    const [, nodes, edges] = /^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)/im.exec(head) ?? [];
    if (nodes) file.checkCount('vertices', Number(nodes), size);
    if (edges) file.checkCount('links', Number(edges), file.links.count, links);
    // SNAP writes this above undirected graphs too, so it settles nothing.
    if (!directed && !mutual && /^#\s*Directed graph/im.test(head))
      file.warn('a comment calls the graph directed: pass --directed to read it so');
  };
  const columns = named && `length = ${quoted(named.name)}`;
  return { format: 'edge list', columns, size, directed, unit: named?.unit, namesLengths: Boolean(named), check };
}

class EdgeReader {
  /** What the lengths are called, by a header or in dictionaries. */
  named: LengthName | undefined;
  private readonly comments: CommentWatch | null;
  private readonly keys = new Map<string, LengthName | null>();
  private headerLine = 0;
  private firstLinkLine = 0;
  private doubtedLabels = false;

  constructor(
    private readonly file: LinkFile,
    private readonly layout: EdgeLayout,
  ) {
    this.named = layout.named;
    this.comments = file.options.comments === false ? null : new CommentWatch(file, layout);
  }

  read(words: Words): void {
    const { file, layout, comments } = this;
    const { count, lead } = words;
    if (count === 0) return;
    if (comments && isComment(lead === '/' ? words.text(0) : lead)) return comments.see(words);
    if (layout.header && this.headerLine === 0) {
      this.headerLine = words.line;
      return;
    }
    if (count === 1 && layout.byTabs && !layout.spacedNames && words.text(0).includes(' '))
      return file.reject(words, 'has a space where other lines have a tab: use tabs throughout');
    if (count === 1 || this.startsComment(words, 1)) {
      file.vertexOf(words, 0);
      return comments?.see(words);
    }
    const length = this.lengthOf(words);
    if (typeof length === 'string') return file.reject(words, length);
    this.firstLinkLine ||= words.line;
    file.add(file.vertexOf(words, 0), file.vertexOf(words, 1), length, words.line);
  }

  /**
   * Finishes the file. If a word of the supposed header turned out to be a vertex, that line was a link, and is added
   * now.
   */
  finish(): void {
    const { file, layout } = this;
    const isVertex = (bytes: Uint8Array): boolean => file.names.find(bytes, 0, bytes.length) >= 0;
    if (layout.header?.length === 2 && layout.header.map(encode).some(isVertex))
      file.add(file.vertexNamed(layout.header[0]), file.vertexNamed(layout.header[1]), NaN, this.headerLine);
    this.comments?.warn();
  }

  private startsComment({ bytes, spans }: Words, word: number): boolean {
    return this.comments !== null && bytes[spans[2 * word]] === HASH;
  }

  /** Returns the link's length, or NaN if it has none, or a message if the line is bad. */
  private lengthOf(words: Words): number | string {
    const { column, mark } = this.layout;
    if (words.count === 2 || this.startsComment(words, 2)) return NaN;
    if (words.bytes[words.spans[4]] === BRACE) return this.lengthInDictionary(words);
    for (let word = 3; word < words.count && !this.startsComment(words, word); word++)
      if (words.bytes[words.spans[2 * word]] === BRACE && !this.layout.byTabs) return SPACED;
    return lengthAt(words, column, mark) ?? this.explainWord(words);
  }

  /** Text in the place of a length is a mistyped number, a label, or a part of a name with spaces. */
  private explainWord(words: Words): number | string {
    const { column, byTabs, numbered, measured, width, header } = this.layout;
    const text = words.text(column);
    const mayBeName = !byTabs && !numbered && words.count !== header?.length;
    if (!mayBeName) return measured ? this.file.noteBadLength(`line ${words.line}`, text) : NaN;
    if (measured && words.count === 3)
      return /^[-+.\d]/.test(text)
        ? this.file.noteBadLength(`line ${words.line}`, text)
        : `${badLength(text)}; or it ${SPACED}`;
    if (measured || words.count !== width) return SPACED;
    if (!this.doubtedLabels)
      this.file.warn(
        `line ${words.line}: only the first two words of ${quoted(words.text(0, words.count - 1))} were taken for names: if a name has spaces, put tabs between the names`,
      );
    this.doubtedLabels = true;
    return NaN;
  }

  /** One key gives all the lengths of a file, so that weights and lengths are never mixed. */
  private lengthInDictionary(words: Words): number | string {
    const dictionary = words.text(2, words.count - 1);
    let best: LengthName | undefined;
    let text = '';
    for (let entry; (entry = ENTRY.exec(dictionary));) {
      const key = this.keyNamed(entry[1]);
      if (key && (key.rank > (best?.rank ?? 0) || (key.rank === best?.rank && key === this.named)))
        [best, text] = [key, entry[2].trim()];
    }
    if (!best) return NaN;
    if (this.named && best.rank > this.named.rank && this.firstLinkLine > 0) {
      this.named = best;
      this.file.noteUnusableLength(`line ${this.firstLinkLine}`, NaN);
      return NaN;
    }
    this.named ??= best;
    if (best.rank < this.named.rank || best.unit !== this.named.unit) return NaN;
    return parseLength(text) ?? (this.layout.measured ? this.file.noteBadLength(`line ${words.line}`, text) : NaN);
  }

  private keyNamed(name: string): LengthName | null {
    let key = this.keys.get(name);
    if (key === undefined) {
      key = lengthName(name, this.file.prefersDistance);
      if (this.keys.size < 1000) this.keys.set(name, key);
    }
    return key;
  }
}

const MOST_SUSPECTS = 1000;

/** A comment marker followed directly by a name, as in a hashtag. */
const TAGGED = /^[#%][^\s#%!=*-]/;

/** Warns of lines that were skipped as comments, but may be links between names such as #ai. */
class CommentWatch {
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

  /**
   * A two-word comment also looks like a link, so an uncertain suspect counts only if one of its words is a vertex
   * elsewhere.
   */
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
