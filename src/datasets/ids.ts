/** Maps between sites' numbers and the ids by which users know them. */
import { InputError, OptionError } from '../base/errors.js';
import { encode, TextIndex, type TextList } from '../base/texts.js';
import { printable, quoted, someOf } from '../base/words.js';

/** Each site's id: a text from the file, or its 1-based row number. */
export class Ids {
  private index: TextIndex | null = null;
  /** For each id that repeats, the first site with it and a later one. */
  private readonly repeats = new Map<number, number>();

  /** The number of sites. */
  readonly size: number;

  /** @internal */
  readonly texts: TextList | null;

  /** @internal */
  constructor(size: number, texts: TextList | null = null) {
    this.size = size;
    this.texts = texts;
  }

  /** Whether the file has no ids, so that the row numbers 1, 2, 3 and so on serve instead. */
  get areRowNumbers(): boolean {
    return this.texts === null;
  }

  /** The id of a site, which is counted from 0. */
  at(site: number): string {
    return this.texts ? this.texts.at(site) : String(site + 1);
  }

  /** Whether any site has this id. */
  has(id: string): boolean {
    return this.find(id.trim()) >= 0;
  }

  /** The one site with this id. `what` says, for a message, where the id was given. */
  siteOf(id: string, what = 'id'): number {
    const site = this.find(id.trim());
    if (site < 0) throw new OptionError(`${what}: ${this.faultOf(id)}`);
    if (this.repeats.has(site)) throw new InputError(`${what}: ${this.faultOf(id)}`);
    return site;
  }

  /** Why an id does not name exactly one site; or '' if it does. */
  faultOf(id: string): string {
    const site = this.find(id.trim());
    if (site >= 0) return this.repeats.has(site) ? this.describeRepeat(site) : '';
    const examples = someOf(
      Array.from({ length: Math.min(3, this.size) }, (_, i) => printable(this.at(i))),
      3,
      this.size,
    );
    return `no site has the id ${quoted(id)}: the ids${this.texts ? '' : ', which are row numbers here,'} are ${examples || 'none'}`;
  }

  /** The ids, in the order of their sites. */
  *[Symbol.iterator](): Generator<string, void> {
    for (let site = 0; site < this.size; site++) yield this.at(site);
  }

  /** A message about an id that several sites share, or null if all differ. */
  duplicate(): string | null {
    if (this.texts) this.indexOf(this.texts);
    const [site] = this.repeats.keys();
    return site === undefined ? null : this.describeRepeat(site);
  }

  private describeRepeat(site: number): string {
    const rows = `${site + 1} and ${(this.repeats.get(site) as number) + 1}`;
    return `the id ${quoted(this.at(site))} is a duplicate: sites ${rows} both have it. Make the ids unique, or choose another column with --id`;
  }

  private find(id: string): number {
    if (!this.texts) return /^[1-9]\d*$/.test(id) && Number(id) <= this.size ? Number(id) - 1 : -1;
    const bytes = encode(id);
    const site = this.indexOf(this.texts).find(bytes, 0, bytes.length);
    return site >= 0 || id === id.normalize() ? site : this.find(id.normalize());
  }

  private indexOf(texts: TextList): TextIndex {
    if (this.index) return this.index;
    this.index = new TextIndex(texts);
    for (let site = 0; site < this.size; site++) {
      const first = this.index.enter(site);
      if (first !== site && !this.repeats.has(first)) this.repeats.set(first, site);
    }
    return this.index;
  }
}
