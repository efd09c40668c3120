/** The names of sites. Millions of them are kept as bytes, not as strings. */
import { IntList } from '../arrays.js';
import { InputError, LimitError, OptionError } from '../errors.js';
import { decode, encode } from './encoding.js';
import { printable, quoted, someOf } from './words.js';

/** A growing list of texts: text i is `bytes[ends[i - 1] .. ends[i])`. */
export class TextList {
  bytes = new Uint8Array(256);
  readonly ends = new IntList();
  private used = 0;

  static of(texts: Iterable<string>): TextList {
    const list = new TextList();
    for (const text of texts) list.push(text);
    return list;
  }

  get length(): number {
    return this.ends.length;
  }

  pushBytes(source: Uint8Array, from: number, to: number): void {
    if (this.used + to - from > this.bytes.length) this.grow(this.used + to - from);
    const { bytes } = this;
    let at = this.used;
    for (let i = from; i < to; i++) bytes[at++] = source[i];
    this.ends.push((this.used = at));
  }

  push(text: string): void {
    const bytes = encode(text);
    this.pushBytes(bytes, 0, bytes.length);
  }

  at(index: number): string {
    return decode(this.bytes.subarray(this.startOf(index), this.ends.values[index]));
  }

  startOf(index: number): number {
    return index === 0 ? 0 : this.ends.values[index - 1];
  }

  private grow(needed: number): void {
    if (needed >= 2 ** 31) throw new LimitError('a column holds more than the limit of 2 GiB of text: use shorter ids');
    const larger = new Uint8Array(Math.min(2 ** 31 - 1, 2 * needed));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** A hash table from texts to their first place in a list. Texts are equal if their bytes are. */
export class TextIndex {
  /** One more than a place in the list; 0 where empty. */
  private table = new Int32Array(1024);
  private count = 0;

  constructor(readonly list: TextList) {}

  /** The place of the text `bytes[from .. to)`, or -1. */
  find(bytes: Uint8Array, from: number, to: number): number {
    return this.table[this.bucketOf(bytes, from, to)] - 1;
  }

  /** Enters a text of the list unless an equal one is there. Returns the place of the one that is. */
  enter(place: number): number {
    if (2 * this.count > this.table.length) this.grow();
    const { list } = this;
    const bucket = this.bucketOf(list.bytes, list.startOf(place), list.ends.values[place]);
    if (this.table[bucket] === 0) {
      this.table[bucket] = place + 1;
      this.count++;
    }
    return this.table[bucket] - 1;
  }

  /** The place of a text, which is added to the list if it is new. */
  intern(bytes: Uint8Array, from: number, to: number): number {
    const place = this.find(bytes, from, to);
    if (place >= 0) return place;
    this.list.pushBytes(bytes, from, to);
    return this.enter(this.list.length - 1);
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(4 * old.length);
    this.count = 0;
    for (const entry of old) if (entry > 0) this.enter(entry - 1);
  }

  private bucketOf(bytes: Uint8Array, from: number, to: number): number {
    const { table, list } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    for (let bucket = hash ^ (hash >>> 15); ; bucket++) {
      const entry = table[(bucket &= table.length - 1)];
      if (entry === 0) return bucket;
      const shift = list.startOf(entry - 1) - from;
      if (list.ends.values[entry - 1] - shift !== to) continue;
      let i = from;
      while (i < to && bytes[i] === list.bytes[i + shift]) i++;
      if (i === to) return bucket;
    }
  }
}

/** Each site's id: a text from the file, or its 1-based row number. */
export class Ids {
  private index: TextIndex | null = null;
  /** For each id that repeats, the first site with it and a later one. */
  private readonly repeats = new Map<number, number>();

  /** @internal */
  constructor(readonly size: number, private readonly texts: TextList | null = null) {}

  static of(ids: Iterable<string>): Ids {
    const texts = TextList.of(ids);
    return new Ids(texts.length, texts);
  }

  /** Whether the ids are just 1, 2, 3 and so on, for want of any others. */
  get areRowNumbers(): boolean {
    return this.texts === null;
  }

  at(site: number): string {
    return this.texts ? this.texts.at(site) : String(site + 1);
  }

  /** The one site with this id. `what` says, for a message, where the id was given. */
  siteOf(id: string, what = 'id'): number {
    const site = this.find(id.trim());
    if (site < 0) {
      const examples = someOf(Array.from({ length: Math.min(3, this.size) }, (_, i) => printable(this.at(i))), 3, this.size);
      const kind = this.texts ? 'ids' : 'ids, which are row numbers here,';
      throw new OptionError(`${what}: no site has the id ${quoted(id)}: the ${kind} are ${examples || 'none'}`);
    }
    if (this.repeats.has(site)) throw new InputError(`${what}: ${this.describeRepeat(site)}`);
    return site;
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
